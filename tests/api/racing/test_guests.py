"""Race your own: a right function is scored fairly, and a wrong one is told how."""

import itertools
import re
from collections import Counter
from functools import partial

import numpy as np
import pytest

from cutsetviz import CutsetvizError, infer, load, mixing, race
from cutsetviz.cli import main
from cutsetviz.formats.sources.examples import load_example
from tests.api.racing.students import gibbs, weighting
from tests.test_architecture import PACKAGE, import_graph
from tests.titled import garden

TITLED = garden().drawn
FIGURE_1, SEEN = load("figure1"), {"E": "e1"}
EXACT = infer(FIGURE_1, SEEN).marginals
BRIEFLY = {"samples": 100, "repeats": 1, "chains": 2}


def always(estimate):
    def mine(network, evidence, rng):
        return itertools.repeat(estimate)

    return mine


def test_a_right_gibbs_sampler_has_the_error_that_the_theory_gives():
    result = race(FIGURE_1, SEEN, racers=["gibbs", "loop", gibbs])
    assert (result.samples, result.warnings) == (2000, ())
    constant = mixing(FIGURE_1, SEEN, gibbs=True).error_constant
    # With 200 chains, the relative standard error is at most sqrt(2 / 200).
    assert result.mse["gibbs (2)"] * 2000 == pytest.approx(constant, rel=0.3)
    assert [set(place) for place in result.ranking["samples"]] == [{"loop"}, {"gibbs", "gibbs (2)"}]
    assert sorted(itertools.chain(*result.ranking["seconds"])) == ["gibbs", "loop"]


def test_the_score_is_that_of_the_chains_mean_after_as_many_samples():
    draws = []

    def coin(network, evidence, rng):
        for _ in itertools.count():
            draws.append(p := rng.random())
            yield EXACT | {"A": [p, 1 - p]}

    table = race(FIGURE_1, SEEN, racers=[coin], **BRIEFLY).to_pandas()
    assert (len(draws), table.samples.iloc[0], table.samples.iloc[-1]) == (100, 2, 100)
    states = sum(len(each) for name, each in EXACT.items() if name != "E")
    gap = np.mean(draws[:2]) - next(iter(EXACT["A"].values()))
    assert table.mse.iloc[0] == pytest.approx(2 * gap**2 / states)


def test_every_call_has_random_numbers_of_its_own():
    firsts = set()

    def spy(network, evidence, rng):
        firsts.add(rng.random())
        return itertools.repeat(EXACT)

    race(FIGURE_1, SEEN, racers=[spy], samples=100)
    assert len(firsts) == 200


def test_the_seed_settles_the_score():
    first, again, other = (
        race(FIGURE_1, SEEN, racers=[gibbs], seed=seed, **BRIEFLY).mse for seed in (1, 1, 2)
    )
    assert first == again != other


@pytest.mark.parametrize(
    ("mistake", "words"),
    [
        ("no children", "Its estimates are the priors"),
        ("no evidence", f"D = d0 settles at 0.5.., but the exact answer is {EXACT['D']['d0']:.3f}"),
        ("stale values", "wrong about D.* the latest value"),
        ("latest only", "only its latest sample"),
        ("never moves", "never uses what it draws"),
        ("own seed", "a seed of its own"),
    ],
)
def test_a_wrong_sampler_is_told_how(mistake, words):
    (warning,) = race(FIGURE_1, SEEN, racers=[partial(gibbs, mistake=mistake)]).warnings
    assert re.search(f"^gibbs.*{words}", warning)


@pytest.mark.parametrize("key", ["sprinkler", "late"])
@pytest.mark.parametrize(("samples", "repeats"), [(320, 1), (600, 3)])
def test_a_right_sampler_is_not_accused_after_a_short_run(key, samples, repeats):
    example = load_example(key)
    problem = (load(key), example.evidence.named(example.network))
    for seed in range(3):
        budget = {"samples": samples, "repeats": repeats, "seed": seed}
        assert race(*problem, racers=[gibbs, weighting], **budget).warnings == ()


def test_a_right_sampler_on_islands_is_said_to_be_stuck():
    result = race(load("asia"), {"XRay": "positive"}, racers=[gibbs], samples=1000, repeats=4)
    assert "islands" in result.warnings[0]


def test_states_may_go_by_name_and_an_exact_answer_has_no_error():
    result = race(FIGURE_1, SEEN, racers=[always(EXACT)], samples=400, repeats=1)
    assert (result.mse, result.warnings) == ({"mine": 0}, ())
    certain = always(EXACT | {"A": Counter({"a1": 1})})
    (warning,) = race(FIGURE_1, SEEN, racers=[certain], samples=400, repeats=1).warnings
    assert "wrong about A: A = a0 settles at 0.000" in warning and "the same answer" in warning


@pytest.mark.parametrize(
    ("estimate", "words"),
    [
        ([0.5, 0.5], r"At sample 1, the racer mine yielded list.*\{'A': \[0.5, 0.5\]"),
        (None, "yielded NoneType"),
        ({"A": [1, 0]}, "no estimate of B, C, D, F, G"),
        ({name.lower(): each for name, each in EXACT.items()}, "no variable 'a'. Did you mean 'A'"),
        (EXACT | {"B": [1, 0, 0]}, "3 numbers for 'B'.*2 states: b0, b1"),
        (EXACT | {"B": [[1, 0]]}, r"the shape \(1, 2\) for 'B'"),
        (EXACT | {"B": 0.5}, "0.5 for 'B'. It needs a probability for each"),
        (EXACT | {"B": "b1"}, "'b1' for 'B'"),
        (EXACT | {"B": {0: 0.5, 1: 0.5}}, "unknown state 0 for 'B'"),
        (EXACT | {"B": [3, 4]}, "sum to 7, not 1"),
        (EXACT | {"B": [1.5, -0.5]}, "-0.5 for 'B', which is not a probability"),
        (EXACT | {"B": [np.nan, 1]}, "nan for 'B'.*every weight is zero"),
    ],
)
def test_a_wrong_shape_is_named(estimate, words):
    with pytest.raises(CutsetvizError, match=words):
        race(FIGURE_1, SEEN, racers=[always(estimate)], **BRIEFLY)


@pytest.mark.parametrize(
    ("racers", "words"),
    [
        ([lambda network, evidence: None], r"three arguments: \(network, evidence, rng\)"),
        ([lambda network, evidence, rng: EXACT], "returned dict. It must `yield`"),
        ([lambda network, evidence, rng: iter([EXACT] * 3)], "stopped after 3 samples"),
        ([gibbs(FIGURE_1, SEEN, None)], "without calling it"),
        (gibbs(FIGURE_1, SEEN, None), "must be a list"),
        (gibbs, "must be a list"),
    ],
)
def test_a_function_of_the_wrong_kind_is_refused(racers, words):
    with pytest.raises(CutsetvizError, match=words):
        race(FIGURE_1, SEEN, racers=racers, **BRIEFLY)


def test_the_functions_own_exception_reaches_its_author():
    def broken(network, evidence, rng):
        yield evidence["nobody"]

    with pytest.raises(KeyError, match="nobody") as caught:
        race(FIGURE_1, SEEN, racers=[broken], **BRIEFLY)
    assert caught.traceback[-1].name == "broken"


def test_a_function_gets_identifiers_and_an_observed_child_for_each_likelihood():
    name, seen = TITLED.names[0], []

    def spy(network, evidence, rng):
        seen.append((network.names, dict(evidence)))
        yield from weighting(network, evidence, rng)

    unsure = {name: [0.9, 0.1]}
    assert race(TITLED, likelihood=unsure, racers=[spy], samples=1000, repeats=3).warnings == ()
    (*real, child), evidence = seen[0]
    assert (tuple(real), list(evidence)) == (TITLED.names, [child])


def test_without_an_exact_answer_a_function_cannot_be_scored():
    days = {f"Day{day}": "pass" for day in range(1, 14)}
    with pytest.raises(CutsetvizError, match="against the exact answer, and there is none"):
        race(load("wells"), days, racers=[gibbs], **BRIEFLY)


def test_many_functions_get_their_own_names_and_looks():
    figure = race(FIGURE_1, SEEN, racers=["gibbs", *[gibbs] * 5], **BRIEFLY).to_plotly()
    keys = [trace for trace in figure.data if trace.showlegend]
    assert len({each.name for each in keys}) == 6
    assert len({(each.line.color, each.line.dash) for each in keys}) == 6


def test_the_app_cannot_reach_the_code_that_calls_a_function():
    graph = import_graph()
    reached = {path for path in graph if path.is_relative_to(PACKAGE / "ui")}
    while further := set().union(*(graph[path] for path in reached)) - reached:
        reached |= further
    assert PACKAGE / "experiments" / "race.py" in reached
    assert PACKAGE / "api" / "racing" / "guests.py" in graph.keys() - reached


def test_no_text_can_name_a_function(capsys):
    assert main(["race", "asia", "--racers", "guest 0"]) == 2
    assert "no racer 'guest 0'" in capsys.readouterr().err
