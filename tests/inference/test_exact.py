"""Everything that is computed exactly, against brute force and the public references."""

import math
import tracemalloc
from itertools import islice, product

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal

import cutsetviz
from cutsetviz.errors import ImpossibleEvidenceError, TooLargeError
from cutsetviz.inference.budget import MEMORY_BUDGET, propagation_bytes
from cutsetviz.inference.exact import exact_posterior
from cutsetviz.inference.support import require_possible
from cutsetviz.model.evidence import Evidence, unobserved
from cutsetviz.model.network import Network, Variable
from cutsetviz.sampling import conditioning
from cutsetviz.sampling.conditioning import conditioned_posterior, conditioning_events
from cutsetviz.sampling.events import Weigh
from cutsetviz.sampling.plan import make_plan
from cutsetviz.sampling.start import starting_states
from cutsetviz.sampling.tuples import islands, tuple_posterior
from cutsetviz.structure.loop_cutset import greedy_loop_cutset
from tests.networks import grid, public_case
from tests.oracle import joint, posteriors, problems, random_network
from tests.shared_data import reference

PAPER = ["cpcs54", "cpcs179", "cpcs360b", "cpcs422b", "hailfinder"]
RENUMBERED = ["BN_78", "BN_80", "BN_82", "BN_86", "BN_88"]
CLASSIC = [
    "asia",
    "alarm",
    "child",
    "insurance",
    "hepar2",
    "win95pts",
    "andes",
    "pathfinder",
    "pigs",
    "link",
]


def assert_posterior(posterior, marginals, log_p_evidence, tolerance=1e-12):
    ours, theirs = np.concatenate(posterior.marginals), np.concatenate(marginals)
    assert_allclose(ours, theirs, rtol=0, atol=tolerance)
    assert posterior.log_p_evidence == pytest.approx(log_p_evidence, rel=0, abs=tolerance)


def brute_force(network, evidence):
    return posteriors(network, evidence), math.log(joint(network, evidence).sum())


def peak_bytes(action):
    tracemalloc.start()
    try:
        action()
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


@given(problems())
def test_exact_inference_equals_brute_force_and_keeps_zeros(problem):
    network, evidence, _ = problem
    posterior = exact_posterior(network, evidence)
    marginals, log_p_evidence = brute_force(network, evidence)
    assert_posterior(posterior, marginals, log_p_evidence)
    assert_array_equal(np.concatenate(posterior.marginals) == 0, np.concatenate(marginals) == 0)


@pytest.mark.parametrize("name", PAPER + RENUMBERED + CLASSIC)
def test_exact_inference_equals_every_reference(name):
    for number, case in enumerate(reference(name)["cases"]):
        network, evidence, marginals = public_case(name, number)
        assert_posterior(
            exact_posterior(network, evidence), marginals, case["log_p_evidence"], 1e-8
        )


@pytest.mark.parametrize(("name", "budget"), [("grid", MEMORY_BUDGET), ("munin1", 10**8)])
def test_a_network_over_the_budget_is_refused_before_its_tables_are_allocated(name, budget):
    network = grid(24, 24) if name == "grid" else public_case(name, 0)[0]
    evidence = Evidence(network)

    def refused():
        with pytest.raises(TooLargeError, match=r"over the budget of (2 GB|100 MB)"):
            exact_posterior(network, evidence, budget)

    assert peak_bytes(refused) < 20e6


def test_munin1_fits_and_equals_its_reference():
    network, evidence, marginals = public_case("munin1", 2)
    log_p_evidence = reference("munin1")["cases"][2]["log_p_evidence"]
    assert_posterior(exact_posterior(network, evidence), marginals, log_p_evidence, 1e-8)


def test_the_stated_memory_covers_what_is_used():
    network = grid(15, 16)
    evidence = Evidence(network)
    stated = propagation_bytes(network, make_plan(network, evidence, ()).tree, messages_per_edge=1)
    assert stated / 4 < peak_bytes(lambda: exact_posterior(network, evidence)) <= stated


@given(st.integers(0, 2**32))
def test_evidence_is_refused_exactly_when_its_probability_is_zero(seed):
    rng = np.random.default_rng(seed)
    network = random_network(rng, 9, zeros=0.6)
    evidence = Evidence(network, [(v, int(rng.integers(network.sizes[v]))) for v in range(3)])
    jobs = [
        lambda: require_possible(network, evidence),
        lambda: exact_posterior(network, evidence),
        lambda: conditioned_posterior(make_plan(network, evidence, [4, 5])),
        lambda: tuple_posterior(network, evidence, [4, 5]),
        lambda: starting_states(network, evidence, seed, 3),
    ]
    refusals = 0
    for job in jobs:
        try:
            job()
        except ImpossibleEvidenceError:
            refusals += 1
    assert refusals == (0 if joint(network, evidence).any() else len(jobs))


def test_impossible_evidence_names_only_the_findings_that_clash():
    coins = [Variable(name, "ht", [], [0.5, 0.5]) for name in "AB"]
    network = Network([*coins, Variable("Copy", "ht", "A", np.eye(2))])
    evidence = Evidence(network, [(0, 0), (1, 0), (2, 1)])
    with pytest.raises(ImpossibleEvidenceError, match="impossible: A = h, Copy = t have"):
        exact_posterior(network, evidence)


@given(problems(), st.sampled_from([1, 100, 10**6]))
def test_conditioning_equals_brute_force_in_blocks_of_any_size(problem, block):
    network, evidence, _ = problem
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(conditioning, "_BLOCK_ENTRIES", block)
        posterior = conditioned_posterior(make_plan(*problem))
    assert_posterior(posterior, *brute_force(network, evidence))


@pytest.mark.parametrize("name", ["cpcs54", "cpcs179", "hailfinder"])
def test_loop_cutset_conditioning_equals_the_reference(name):
    network, evidence, marginals = public_case(name)
    plan = make_plan(network, evidence, greedy_loop_cutset(network, evidence))
    log_p_evidence = reference(name)["cases"][2]["log_p_evidence"]
    assert_posterior(conditioned_posterior(plan), marginals, log_p_evidence, 1e-8)


def test_conditioning_takes_more_one_state_variables_than_an_array_has_axes():
    constants = [Variable(f"K{k}", "0", [], [1]) for k in range(70)]
    network = Network([*constants, Variable("Coin", "ht", ["K0"], [[0.3, 0.7]])])
    posterior = conditioned_posterior(make_plan(network, Evidence(network), range(70)))
    assert_posterior(posterior, [[1]] * 70 + [[0.3, 0.7]], 0)


def test_too_many_tuples_are_refused_with_their_count_but_can_be_stepped_through():
    network = grid(8, 8)
    plan = make_plan(network, Evidence(network), range(40))
    with pytest.raises(TooLargeError, match=f"{2**40:,} tuples"):
        conditioned_posterior(plan)
    weighed = (event for event in conditioning_events(plan) if isinstance(event, Weigh))
    assert [event.log_probability for event in islice(weighed, 3)] == pytest.approx(
        [-40 * math.log(2)] * 3
    )


@given(problems())
def test_each_tuple_is_weighed_as_equation_8_says(problem):
    network, evidence, cutset = problem
    weighed = [e for e in conditioning_events(make_plan(*problem)) if isinstance(e, Weigh)]
    every_tuple = list(product(*(range(network.sizes[v]) for v in cutset)))
    assert [tuple(event.state.values()) for event in weighed] == every_tuple
    so_far = np.zeros(network.sizes)
    for number, event in enumerate(weighed, start=1):
        table = joint(network, {**evidence, **event.state})
        so_far += table
        assert event.number == number
        assert math.exp(event.log_probability) == pytest.approx(table.sum(), rel=1e-12, abs=0)
        assert math.exp(event.log_total) == pytest.approx(so_far.sum(), rel=1e-12, abs=0)
        for shown, weights in ((event.terms, table), (event.estimates, so_far)):
            assert set(shown) == set(unobserved(network, evidence) if weights.any() else ())
            for v, distribution in shown.items():
                expected = np.einsum(weights, range(len(network)), [v]) / weights.sum()
                assert_allclose(distribution, expected, atol=1e-12)


@given(problems(), st.randoms(use_true_random=False))
def test_the_tuple_posterior_has_its_axes_as_given(problem, random):
    network, evidence, cutset = problem
    variables = random.sample(cutset, len(cutset))
    table = joint(network, evidence)
    expected = np.einsum(table, range(len(network)), variables) / table.sum()
    assert_allclose(
        tuple_posterior(network, evidence, variables), expected, rtol=1e-12, strict=True
    )


@given(st.integers(0, 2**32), st.lists(st.integers(1, 4), max_size=4))
def test_islands_are_what_single_changes_connect(seed, shape):
    possible = np.asarray(np.random.default_rng(seed).random(shape) < 0.3)
    cells = [cell for cell in np.ndindex(*shape) if possible[cell]]
    moves = nx.empty_graph(cells)
    moves.add_edges_from((a, b) for a in cells for b in cells if np.not_equal(a, b).sum() == 1)
    expected = np.full(shape, -1)
    for label, island in enumerate(sorted(nx.connected_components(moves), key=min)):
        for cell in island:
            expected[cell] = label
    assert_array_equal(islands(possible.astype(float)), expected)


def test_a_cluster_may_hold_more_one_state_variables_than_numpy_has_axes():
    groups = [[f"R{k}" for k in range(first, 70, 7)] for first in range(7)]
    table = np.reshape([[0.6, 0.4], [0.5, 0.5]], (1,) * 20 + (2, 2))
    network = Network(
        [
            *(Variable(f"R{k}", ["only"], [], np.ones(1)) for k in range(70)),
            Variable("A", "ab", [], np.array([0.3, 0.7])),
            *(
                Variable(f"C{i}{j}", "xy", [*groups[i], *groups[j], "A"], table)
                for i in range(7)
                for j in range(i)
            ),
        ]
    )
    for method, tolerance in (("exact", 1e-12), ("conditioning", 1e-12), ("gibbs", 0.05)):
        found = cutsetviz.infer(network, {"C10": "x"}, method=method).marginals
        assert found["A"]["a"] == pytest.approx(0.18 / 0.53, abs=tolerance)
        assert found["R0"] == {"only": pytest.approx(1)}
    with pytest.raises(TooLargeError, match="only one state"):
        cutsetviz.trace(network, cutset=["A"])
