"""The kernel against the stepper, and its estimates against the truth."""

import re

import numpy as np
import pytest
from hypothesis import given
from numpy.testing import assert_allclose, assert_array_equal
from scipy import stats

from cutsetviz import load
from cutsetviz.errors import TooLargeError
from cutsetviz.formats.sources.examples import load_example
from cutsetviz.inference.compiling import compiled
from cutsetviz.inference.exact import exact_posterior
from cutsetviz.model.evidence import Evidence
from cutsetviz.sampling.events import Estimate
from cutsetviz.sampling.kernel import circuit
from cutsetviz.sampling.kernel.chains import Chains
from cutsetviz.sampling.plan import make_plan
from cutsetviz.sampling.samplers import make_sampler
from cutsetviz.sampling.start import starting_states
from cutsetviz.sampling.stepper import chain_events
from cutsetviz.structure.w_cutset import set_cover_w_cutset
from tests.networks import FIGURE_1, grid, public_case
from tests.oracle import posteriors, problems
from tests.sampling.checks import CUTSETS, assert_within_standard_errors, plan_for
from tests.shared_data import shared_path


def run(plan, length, count=20, seed=0):
    chains = Chains(plan, seed, count)
    chains.advance(length)
    return chains


def assert_kernel_follows_stepper(plan, chain, samples):
    chains = Chains(plan, seed=7, count=chain + 1)
    for event in chain_events(plan, 7, samples, chain):
        if isinstance(event, Estimate):
            chains.advance(1)
            assert dict(zip(plan.cutset, chains.states()[chain], strict=True)) == event.state
            means = np.split(chains.sums()[chain] / event.number, np.cumsum(plan.network.sizes))
            for v, estimate in event.estimates.items():
                assert_allclose(means[v], estimate, rtol=1e-9, atol=1e-100)
    assert chains.length == samples


@given(problems())
def test_the_kernel_draws_and_estimates_as_the_stepper_does(problem):
    assert_kernel_follows_stepper(make_plan(*problem), chain=0, samples=6)


@given(problems())
def test_so_it_does_when_it_works_on_logarithms(problem):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(circuit, "needs_logarithms", lambda network, evidence: True)
        assert_kernel_follows_stepper(make_plan(*problem), chain=0, samples=4)


@given(problems())
def test_so_does_gibbs_in_a_later_block_of_chains(problem):
    assert_kernel_follows_stepper(plan_for("gibbs", *problem[:2]), chain=22, samples=4)


@pytest.mark.parametrize("sampler", CUTSETS)
@pytest.mark.parametrize("name", ["hailfinder", "cpcs54", "cpcs179", "cpcs360b", "win95pts"])
def test_so_it_does_on_public_networks(name, sampler):
    assert_kernel_follows_stepper(plan_for(sampler, *public_case(name)[:2]), chain=1, samples=3)


@given(problems(zeros=[0.0]))
def test_estimates_converge_to_brute_force(problem):
    network, evidence, _ = problem
    assert_within_standard_errors(run(make_plan(*problem), 4000), posteriors(network, evidence))


@pytest.mark.parametrize(
    ("name", "sampler"),
    [
        ("cpcs54", "gibbs"),
        ("cpcs54", "loop"),
        ("cpcs179", "w=2"),
        ("cpcs360b", "loop"),
        ("cpcs422b", "w=2"),
        ("hailfinder", "loop"),
        ("hailfinder", "w=2"),
        ("alarm", "w=2"),
    ],
)
def test_estimates_converge_to_the_reference(name, sampler):
    network, evidence, marginals = public_case(name)
    assert_within_standard_errors(run(plan_for(sampler, network, evidence), 1500), marginals)


def test_neither_threads_nor_pauses_nor_other_chains_change_a_chain():
    plan = plan_for("loop", FIGURE_1, Evidence(FIGURE_1))
    chains = Chains(plan, seed=0, count=45, threads=3)
    for length in (1, 30, 69):
        chains.advance(length)
    assert_array_equal(chains.sums(), run(plan, 100, count=45).sums())
    assert_array_equal(chains.sums()[:3], run(plan, 100, count=3).sums())
    assert not np.array_equal(chains.sums(), run(plan, 100, count=45, seed=1).sums())


def test_the_w_that_a_refusal_suggests_fits_thirty_runs_in_a_gigabyte():
    network = load(shared_path("classic/munin1.bif.gz"))
    with pytest.raises(TooLargeError, match="would need about") as refusal:
        exact_posterior(network, Evidence(network), budget=10**8)
    w = int(re.search(r"such as w = (\d+)", str(refusal.value))[1])
    cutset = set_cover_w_cutset(network, Evidence(network), w)
    make_sampler("w-cutset", network, Evidence(network), cutset, 0, budget=10**9 // 30)
    assert w > 0


@pytest.mark.parametrize("name", ["hailfinder", "pigs", "link", "munin1"])
@pytest.mark.parametrize(("case", "rule"), [(1, "ibp"), (2, "ibp"), (2, "random")])
def test_every_chain_starts_from_a_possible_state(name, case, rule):
    network, evidence, _ = public_case(name, case)
    states = starting_states(network, evidence, seed=0, chains=20, rule=rule)
    assert all((states[:, v] == state).all() for v, state in evidence.items())
    for variable, family in zip(network.variables, network.families, strict=True):
        assert variable.table[tuple(states[:, v] for v in family)].all()
    assert len(np.unique(states, axis=0)) == 20
    assert_array_equal(starting_states(network, evidence, 0, 2, rule), states[:2])


def test_a_function_is_compiled_even_where_it_cannot_be_cached():
    without_a_file = eval("lambda x: 2 * x")
    assert compiled(without_a_file, "i8(i8)")(21) == 42


def test_chains_over_the_budget_are_refused():
    network = grid(25, 25)
    with pytest.raises(TooLargeError, match="Choose a smaller w"):
        Chains(make_plan(network, Evidence(network), [0]), seed=0)


def test_intervals_are_equation_35_and_findings_are_certain():
    chains = run(plan_for("gibbs", FIGURE_1, Evidence(FIGURE_1, [(4, 1)])), 50)
    estimates, means = chains.estimates(), chains.sums()[:, 0] / 50
    low, high = stats.t.interval(0.9, 19, loc=means.mean(), scale=stats.sem(means))
    assert estimates.marginals[0][0] == pytest.approx((low + high) / 2)
    assert estimates.intervals[0][0] == pytest.approx((high - low) / 2)
    assert (estimates.marginals[4].tolist(), estimates.intervals[4].tolist()) == ([0, 1], [0, 0])
    assert run(chains.plan, 50, count=1).estimates().intervals is None


@pytest.mark.parametrize("length", [50, 5000])
def test_gibbs_chains_on_hailfinder_are_seen_to_disagree(length):
    network, evidence, _ = public_case("hailfinder")
    disagreeing = run(plan_for("gibbs", network, evidence), length).estimates().disagreeing
    assert network.index("Scenario") in disagreeing


@pytest.mark.parametrize("count", [2, 20])
@pytest.mark.parametrize("key", ["figure1", "sprinkler", "grid"])
def test_chains_that_mix_never_disagree_however_short(key, count):
    example = load_example(key)
    for seed in range(10):
        chains = Chains(plan_for("gibbs", example.network, example.evidence), seed, count)
        while chains.length < 3000:
            chains.advance(1 + chains.length // 2)
            assert chains.estimates().disagreeing == ()
