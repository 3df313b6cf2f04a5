"""Uncertain evidence, against the definition: multiply the joint table by the likelihoods."""

import doctest
import json
import math
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from cutsetviz import CutsetvizError, find_cutset, infer, load, trace
from cutsetviz.sampling.methods import METHODS
from tests.oracle import joint, problems, random_network

CASES = Path(__file__).parents[1] / "cases"
WEIGHTS = st.sampled_from([0, 1e-9, 0.05, 0.3, 0.8, 1, 2.5, 4e7])


def weighted(network, evidence, likelihood):
    table = joint(network, evidence)
    for name, numbers in likelihood.items():
        axes = list(range(table.ndim))
        table = np.einsum(table, axes, np.array(numbers, float), [network.index(name)], axes)
    return table


def gap(result, network, table):
    assert tuple(result.marginals) == network.names
    return max(
        abs(np.einsum(table, range(table.ndim), [v]) / table.sum() - [*each.values()]).max()
        for v, each in enumerate(result.marginals.values())
    )


@settings(max_examples=60)
@given(problems(), st.data())
def test_exact_answers_and_p_of_e_follow_the_definition(problem, data):
    network, evidence, _ = problem
    names = data.draw(st.lists(st.sampled_from(network.names), unique=True, min_size=1, max_size=3))
    likelihood = {
        n: [data.draw(WEIGHTS) for _ in range(network.sizes[network.index(n)])] for n in names
    }
    table = weighted(network, evidence, likelihood)
    for method in ("exact", "conditioning"):
        arguments = {"likelihood": likelihood, "method": method}
        if not table.any():
            with pytest.raises(CutsetvizError, match="impossible"):
                infer(network, evidence.named(network), **arguments)
            continue
        result = infer(network, evidence.named(network), **arguments)
        assert gap(result, network, table) < 1e-9
        assert result.log_p_evidence == pytest.approx(math.log(table.sum()), abs=1e-9)


@pytest.mark.parametrize("method", METHODS)
def test_every_method_takes_them(method):
    network = random_network(np.random.default_rng(5), 7)
    ternary, binary = network.sizes.index(3), network.sizes.index(2)
    likelihood = {network.names[ternary]: [0, 1, 1], network.names[binary]: np.array([0.5, 6])}
    observed = max({*range(7)} - {ternary, binary})
    evidence = {network.names[observed]: "s0"}
    table = weighted(network, {observed: 0}, likelihood)
    result = infer(network, evidence, likelihood=likelihood, method=method, samples=40_000)
    assert gap(infer(network, evidence), network, table) > 0.2
    assert result.marginals[network.names[ternary]]["s0"] == 0
    if result.interval:
        assert tuple(result.interval) == network.names
    # Belief propagation is only approximate here. The next test holds it to the exact answer.
    widest = max(max(each.values()) for each in result.interval.values()) if result.interval else 0
    assert widest < 0.02
    assert gap(result, network, table) < (0.05 if method == "ibp" else 3 * widest + 1e-9)
    if result.log_p_evidence is not None:
        slack = 3 * (result.log_p_evidence_interval or 0) + 1e-9
        assert result.log_p_evidence == pytest.approx(math.log(table.sum()), abs=slack)
    assert set(result.cutset) <= set(network.names)


def test_belief_propagation_is_exact_where_the_loop_is_cut():
    network, likelihood = load("sprinkler"), {"WetGrass": [0.9, 0.2], "Rain": [3, 1]}
    result = infer(network, {"Cloudy": "yes"}, likelihood=likelihood, method="ibp")
    assert gap(result, network, weighted(network, {0: 0}, likelihood)) < 1e-6


def test_the_unsure_birdwatcher():
    case = json.loads((CASES / "uncertain" / "soft-evidence-likelihood.expected.json").read_text())
    network = load(CASES / "uncertain" / case["network"])
    result = infer(network, case["evidence"], likelihood=case["likelihoods"])
    assert result.log_p_evidence == pytest.approx(case["log_p_evidence"])
    for name, expected in case["marginals"].items():
        assert list(result.marginals[name].values()) == pytest.approx(expected)


@pytest.mark.parametrize("scale", [1e-300, 1e300])
def test_the_scale_changes_only_p_of_e(scale):
    network = load("asia")
    plain, scaled = ({"XRay": [0.8 * s, 0.3 * s], "TB": [s, 0.5 * s]} for s in (1, scale))
    table = weighted(network, {}, plain)
    result = infer(network, likelihood=scaled)
    assert gap(result, network, table) < 1e-12
    assert result.log_p_evidence == pytest.approx(math.log(table.sum()) + 2 * math.log(scale))
    assert gap(infer(network, likelihood=scaled, method="lw"), network, table) < 0.03


def test_it_cuts_no_loop():
    network = load("sprinkler")
    assert find_cutset(network, {"Cloudy": "yes"}).cutset == ()
    assert find_cutset(network, likelihood={"Cloudy": [0.9, 0.1]}) == find_cutset(network)


def test_a_trace_has_them_in_its_joint_probabilities():
    network, likelihood = load("sprinkler"), {"Rain": [5, 2]}
    result = trace(network, likelihood=likelihood, cutset=["Cloudy"])
    joints = {e["value"]: e["log_probability"] for e in result.events if e["kind"] == "joint"}
    expected = np.log(weighted(network, {}, likelihood).sum(axis=(1, 2, 3)))
    assert [joints["yes"], joints["no"]] == pytest.approx(expected)
    assert "Report" not in repr(result)


@pytest.mark.parametrize(
    ("likelihood", "message"),
    [
        ([0.8, 0.3], "must map names"),
        ({"Rian": [1, 2]}, "Did you mean 'Rain'"),
        ({"Rain": "12"}, "'Rain' must be a list"),
        ({"Rain": {"yes": 1, "no": 2}}, "'Rain' must be a list"),
        ({"Rain": [1]}, r"\(yes, no\), so 2, but it has 1"),
        ({"Rain": [0, 0]}, "zero for every state"),
        ({"Rain": [1e300, 1e-300]}, "too far apart"),
        *(({"Rain": [1, x]}, "gives 'no'") for x in (-1, math.nan, math.inf, "1", None, 10**400)),
    ],
)
@pytest.mark.parametrize("function", [infer, find_cutset, trace])
def test_a_bad_one_is_refused_by_name(function, likelihood, message):
    with pytest.raises(CutsetvizError, match=message):
        function(load("sprinkler"), likelihood=likelihood)


def test_the_manuals_example_holds():
    outcome = doctest.testfile(
        str(CASES.parents[1] / "docs" / "evidence.md"), False, encoding="utf-8"
    )
    assert outcome.attempted and not outcome.failed


@given(problems(), st.data())
def test_cutsets_and_widths_stay_as_they_were(problem, data):
    network, evidence, _ = problem
    v, w = data.draw(st.integers(0, len(network) - 1)), data.draw(st.sampled_from([None, 0, 1, 2]))
    given = network, evidence.named(network)
    likelihood = {network.names[v]: list(range(1, network.sizes[v] + 1))}
    assert find_cutset(*given, likelihood=likelihood, w=w) == find_cutset(*given, w=w)
