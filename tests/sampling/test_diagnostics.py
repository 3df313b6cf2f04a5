"""No run is far off in silence, and few healthy runs are doubted."""

import json
import math
from pathlib import Path

import numpy as np
import pytest

from cutsetviz import infer, load
from cutsetviz.cli import main
from cutsetviz.formats.sources.examples import load_example
from cutsetviz.model.network import Network, Variable
from cutsetviz.sampling import opinions
from tests.oracle import joint, posteriors, random_network
from tests.shared_data import shared_path

STUCK = Path(__file__).parents[1] / "cases" / "stuck"
CASES = sorted(path.name.removesuffix(".expected.json") for path in STUCK.glob("*.expected.json"))
RUNS = [
    {"method": "gibbs"},
    {"method": "gibbs", "chains": 1},
    {"method": "gibbs", "chains": 400},
    {"method": "loop-cutset"},
    {"method": "w-cutset", "w": 1, "chains": 1},
    {"method": "lw"},
]


@pytest.fixture(params=["exact", "sampled"])
def judges(request, monkeypatch):
    """The second stands for a network on which nothing exact can be had."""
    if request.param == "sampled":
        for limit in ("_EXACT_WORK", "_MOST_LISTED", "_MOST_SOLVED", "_WIDEST"):
            monkeypatch.setattr(opinions, limit, -1)
    return request.param


def stuck_case(name):
    case = json.loads((STUCK / f"{name}.expected.json").read_text(encoding="utf-8"))
    own, _, public = case["network"].partition("/networks/")
    return load(shared_path(public) if public else STUCK / own), case


def is_far_off(result, truth):
    for name, probabilities in truth.items():
        gaps = np.abs(np.subtract(list(result.marginals[name].values()), probabilities))
        half_widths = np.array(list(result.interval[name].values())) if result.interval else 0
        if np.any((gaps > 0.02) & (gaps > 4 * half_widths)):
            return True
    return False


def sharp_problem(seed):
    """A random network in which many entries are zero or nearly so, with possible evidence."""
    rng = np.random.default_rng(seed)
    slip = rng.choice([0, 1e-9, 1e-4])
    network = Network(
        Variable(v.name, v.states, v.parents, (v.table + slip) / (1 + slip * len(v.states)))
        for v in random_network(rng, 10, zeros=0.75).variables
    )
    table = joint(network)
    world = np.unravel_index(rng.choice(table.size, p=table.ravel()), table.shape)
    fixed = {v: int(world[v]) for v in range(len(network)) if rng.random() < 0.2}
    evidence = {network.names[v]: network.variables[v].states[s] for v, s in fixed.items()}
    return network, evidence, dict(zip(network.names, posteriors(network, fixed), strict=True))


@pytest.mark.parametrize("name", CASES)
def test_no_known_trap_is_silent(name, judges):
    network, case = stuck_case(name)
    seeds = range(2 if len(network) > 20 else 8)
    runs = [infer(network, case["evidence"], seed=s, **run) for run in case["runs"] for s in seeds]
    far_off = [result for result in runs if is_far_off(result, case["marginals"])]
    assert far_off and all(result.warnings for result in far_off)


@pytest.mark.parametrize("run", RUNS, ids=str)
def test_no_run_on_a_random_network_with_zeros_is_silent(run, judges):
    caught = 0
    for seed in range(25):
        network, evidence, truth = sharp_problem(seed)
        result = infer(network, evidence, seed=seed, **run)
        assert result.warnings or not is_far_off(result, truth), seed
        caught += bool(result.warnings)
    assert caught or run["method"] != "gibbs"


def test_few_healthy_runs_warn(judges):
    runs = [
        infer(each.network, each.evidence.named(each.network), seed=seed, **run)
        for each in map(load_example, ("figure1", "figure4", "sprinkler", "grid", "car"))
        for run in (*RUNS, {"method": "cutset-lw"}, {"method": "loop-cutset", "chains": 3})
        for seed in range(2)
        if run.get("chains") != 400 or each.key != "car"  # its 25 samples a chain are too few
    ]
    assert sum(bool(result.warnings) for result in runs) <= 0.05 * len(runs)


@pytest.mark.parametrize(
    ("name", "words", "remedy"),
    [
        ("rare-copy", "use the method auto", "auto"),
        ("thirty-agree", "use the method auto", "auto"),
        ("five-agree", "use exact inference", "exact"),
        ("thirty-agree", "use the method conditioning", "conditioning"),
    ],
)
def test_a_warning_names_the_variables_and_a_remedy_that_works(name, words, remedy):
    network, case = stuck_case(name)
    (warning,) = infer(network, case["evidence"], method="gibbs").warnings
    assert "Proved" in warning and words in warning
    assert any(variable in warning for variable in case["marginals"])
    cured = infer(network, case["evidence"], method=remedy)
    assert not cured.warnings and not is_far_off(cured, case["marginals"])


def test_only_what_is_proved_is_called_so(judges):
    network, case = stuck_case("five-nearly-agree")
    (warning,) = infer(network, case["evidence"], method="gibbs").warnings
    assert "islands" not in warning and "Suspected" in warning
    assert ("Proved" in warning) == (judges == "exact")


def test_only_an_exact_value_has_a_half_width_of_zero(capsys):
    network, case = stuck_case("five-agree")
    result = infer(network, case["evidence"], method="gibbs")
    assert result.marginals["A"]["yes"] == 1
    assert result.interval["A"]["yes"] == pytest.approx(math.log(10) / 10_000, rel=1e-3)
    assert main(["infer", "asia", "--method", "loop-cutset"]) == 0
    printed = capsys.readouterr().out
    assert "exact" in printed and "+/- 0.000000" not in printed
