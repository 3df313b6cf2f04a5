import dataclasses
import math
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

import cutsetviz
from cutsetviz import CutsetvizError, Network, Variable, find_cutset, infer, load, trace
from cutsetviz.api import naming as api_naming
from cutsetviz.formats.stored.project import format_project
from cutsetviz.inference import belief_propagation
from cutsetviz.model.evidence import Evidence
from cutsetviz.model.project import Project
from cutsetviz.model.settings import Settings
from cutsetviz.sampling.events import Estimate
from cutsetviz.sampling.methods import METHODS
from cutsetviz.sampling.plan import make_plan
from cutsetviz.sampling.stepper import chain_events

ROOT = Path(__file__).parents[2]
FIGURE_1, SEEN = load("figure1"), {"E": "e1"}


def flat(distributions):
    return np.array([p for each in distributions.values() for p in each.values()])


def test_the_public_names_and_the_heavy_libraries_load_only_when_used():
    code = """if True:
        import sys, cutsetviz.cli
        print("numpy" in sys.modules)
        asia = cutsetviz.load("asia")
        cutsetviz.infer(asia), cutsetviz.find_cutset(asia), cutsetviz.find_cutset(asia, w=1)
        print(*{"networkx", "numba", "scipy"} & set(sys.modules))
    """
    assert subprocess.check_output([sys.executable, "-c", code], cwd=ROOT).strip() == b"False"
    assert all(callable(getattr(cutsetviz, name)) for name in dir(cutsetviz))
    assert not hasattr(cutsetviz, "make_plan")


# Neither method can solve the wells: tests/experiments/test_examples.py checks their answer.
@pytest.mark.parametrize("key", [key for key in cutsetviz.examples() if key != "wells"])
def test_conditioning_equals_exact_inference_on_every_example(key):
    exact, conditioned = (infer(load(key), method=each) for each in ("exact", "conditioning"))
    assert flat(conditioned.marginals) == pytest.approx(flat(exact.marginals), abs=1e-12)
    assert conditioned.cutset == find_cutset(load(key)).cutset


@pytest.mark.parametrize("method", [name for name in METHODS if METHODS[name].is_sampler])
def test_a_sampler_is_within_its_own_error_bars(method):
    result = infer(FIGURE_1, SEEN, method=method, w=1 if method == "w-cutset" else None)
    errors = np.abs(flat(result.marginals) - flat(infer(FIGURE_1, SEEN).marginals))
    # Three half-widths are 5.2 standard errors.
    assert (errors <= 3 * flat(result.interval) + 1e-12).all()
    assert (result.samples, result.warnings) == (10_000, ())
    if METHODS[method].is_markov_chain:
        assert result.log_p_evidence is result.log_p_evidence_interval is None
    else:
        truth = infer(FIGURE_1, SEEN).log_p_evidence
        assert abs(result.log_p_evidence - truth) <= 3 * result.log_p_evidence_interval + 1e-12
    with pytest.raises(dataclasses.FrozenInstanceError):
        result.samples = 0


@pytest.mark.parametrize(("samples", "lengths"), [(1, [1]), (2, [1, 1]), (11, [4, 4, 3])])
def test_exactly_the_samples_asked_for_are_averaged(samples, lengths):
    result = infer(
        FIGURE_1, method="w-cutset", cutset=["B", "D"], samples=samples, chains=3, seed=4
    )
    plan = make_plan(FIGURE_1, Evidence(FIGURE_1), map(FIGURE_1.index, "BD"))
    terms = [
        np.concatenate([event.terms[v] for v in range(len(FIGURE_1))])
        for chain, length in enumerate(lengths)
        for event in chain_events(plan, 4, length, chain)
        if isinstance(event, Estimate)
    ]
    assert result.samples == len(terms) == samples
    assert flat(result.marginals) == pytest.approx(np.mean(terms, axis=0), abs=1e-12)
    assert (result.interval is None) == (samples == 1)


def test_threads_change_no_estimate_and_the_seed_does():
    def run(**settings):
        result = infer(FIGURE_1, SEEN, method="gibbs", samples=5003, chains=50, **settings)
        return result.marginals, result.interval

    assert run(threads=1) == run(threads=3) != run(seed=1)


@pytest.mark.parametrize(
    "option",
    [{"scan": "random"}, {"estimator": "histogram"}, {"burn_in": 7}, {"start": "random"}],
    ids=str,
)
def test_each_option_changes_the_run_and_keeps_it_within_its_error_bars(option):
    usual, result = (infer(FIGURE_1, SEEN, method="gibbs", **each) for each in ({}, option))
    errors = np.abs(flat(result.marginals) - flat(infer(FIGURE_1, SEEN).marginals))
    assert (errors <= 3 * flat(result.interval)).all()
    assert (result.marginals != usual.marginals, result.warnings) == (True, ())


def test_the_memo_changes_no_estimate():
    on, off = (infer(load("car"), method="loop-cutset", memo=memo) for memo in (True, False))
    assert (on.marginals, on.interval) == (off.marginals, off.interval)


def test_belief_propagation_is_exact_once_the_loops_are_cut():
    seen = {"Cloudy": "yes", "WetGrass": "yes"}
    beliefs, exact = (infer(load("sprinkler"), seen, method=each) for each in ("ibp", "exact"))
    assert flat(beliefs.marginals) == pytest.approx(flat(exact.marginals), abs=1e-12)


def test_beliefs_that_have_not_settled_come_with_a_warning(monkeypatch):
    monkeypatch.setattr(belief_propagation, "MOST_ITERATIONS", 2)
    (warning,) = infer(FIGURE_1, {"G": "g0"}, method="ibp").warnings
    assert "not converged after 2 iterations" in warning


def test_unlikely_evidence_gives_likelihood_weighting_a_warning_or_an_error():
    rare = Variable("Rare", "01", [], [0.999, 0.001])
    network = Network([rare, Variable("Copy", "01", ["Rare"], np.eye(2))])
    (warning,) = infer(network, {"Copy": "1"}, method="lw").warnings
    assert "A few samples carry nearly all the weight" in warning
    with pytest.raises(CutsetvizError, match="every weight is zero"):
        infer(network, {"Copy": "1"}, method="lw", samples=5)


def test_a_project_file_gives_the_network_that_the_app_runs(tmp_path):
    project = Project(FIGURE_1, findings=SEEN, settings=Settings(determinism=0.5))
    (tmp_path / "saved.json").write_text(format_project(project), encoding="utf-8")
    assert load(tmp_path / "saved.json") == project.network != FIGURE_1


def test_a_timed_run_lasts_its_time_and_can_be_repeated_by_its_count():
    done = []
    timed = infer(FIGURE_1, method="gibbs", seconds=0.02, progress=done.append)
    assert timed.seconds >= 0.02
    assert done == sorted(done) and done[-1] == 1
    assert infer(FIGURE_1, method="gibbs", samples=timed.samples).marginals == timed.marginals


def test_a_trace_is_the_first_chain_of_infer():
    last = trace(FIGURE_1, SEEN, w=1, samples=5, seed=3).events[-1]
    result = infer(FIGURE_1, SEEN, method="w-cutset", w=1, samples=5, chains=1, seed=3)
    assert list(last["estimates"]) == [name for name in FIGURE_1.names if name != "E"]
    for name, estimate in last["estimates"].items():
        assert estimate == pytest.approx(result.marginals[name], abs=1e-12)


def test_a_message_too_small_for_a_double_carries_its_scale():
    copy = [[0.9, 0.1], [0.1, 0.9]]
    chain = [Variable("A", "01", [], [0.5, 0.5]), Variable("B", "01", "A", copy)]
    chain.append(Variable("C", "01", "B", copy))
    seen = [Variable(f"S{k}", "01", "C", [[0.01, 0.99]] * 2) for k in range(200)]
    message = trace(Network(chain + seen), {each.name: "0" for each in seen}).events[1]
    logs = np.log(message["table"]) + message["log_scale"]
    assert logs == pytest.approx([200 * math.log(0.01)] * 2)


def test_an_endless_trace_is_refused(monkeypatch):
    monkeypatch.setattr(api_naming, "_MOST_TRACE_ENTRIES", 1000)
    with pytest.raises(CutsetvizError, match="Trace fewer samples"):
        trace(FIGURE_1, samples=10**30)


@pytest.mark.parametrize("method", METHODS)
def test_nothing_left_to_infer_is_no_error(method):
    coin = Network([Variable("Coin", ["heads", "tails"], [], [0.25, 0.75])])
    counting = 5 * math.sqrt(0.25 * 0.75 / 10_000) if method in ("lw", "ais-bn") else 1e-12
    assert infer(coin, method=method).marginals["Coin"]["tails"] == pytest.approx(
        0.75, abs=counting
    )
    assert infer(coin, {"Coin": "tails"}, method=method).marginals["Coin"] == {
        "heads": 0,
        "tails": 1,
    }
    assert infer(Network([]), method=method).marginals == {}


@pytest.mark.parametrize(
    ("settings", "warning"),
    [
        ({"method": "lw", "burn_in": 5}, "lw does not use 'burn_in'"),
        ({"samples": 5}, "exact does not use 'samples'"),
        ({"method": "gibbs", "cutset": ["B"]}, "gibbs does not use 'cutset'"),
        ({"method": "loop-cutset", "cutset": ["G"]}, "it is not a loop-cutset"),
        ({"method": "w-cutset", "cutset": ["G"], "w": 1}, "width 2, more than w = 1"),
    ],
)
def test_a_setting_that_does_not_do_what_it_seems_to_is_reported(settings, warning):
    (only,) = infer(FIGURE_1, **settings).warnings
    assert warning in only


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: load(3), "Give a path or an example's name"),
        (lambda: infer("figure1"), "Get one from load"),
        (lambda: infer(FIGURE_1, {"E": 1}), "all as text"),
        (lambda: infer(FIGURE_1, ["E"]), "must map names"),
        (lambda: infer(FIGURE_1, method="gibbs", samples=1.5), "'samples' must be a whole number"),
        (lambda: infer(FIGURE_1, method="gibbs", samples=1, seconds=1), "not both"),
        (lambda: infer(FIGURE_1, method="w-cutset", cutset="B"), "must be a list of names"),
        (lambda: infer(FIGURE_1, method="gibbs", memo="no"), "True or False"),
        (lambda: infer(FIGURE_1, method="gibbs", progress=True), "'progress' must be a function"),
        (lambda: find_cutset(FIGURE_1, w=True), "'w' must be a whole number"),
        (lambda: trace(FIGURE_1, w=1, cutset=["B"]), "not both"),
    ],
)
def test_bad_arguments_are_explained(call, message):
    with pytest.raises(CutsetvizError, match=message):
        call()


def test_a_files_notices_are_python_warnings():
    with pytest.warns(UserWarning, match="sum"):
        load(ROOT / "tests/cases/rounded-row-sums.net")
