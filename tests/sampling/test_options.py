"""The scans, estimators, burn-in and starts of a Markov chain."""

import numpy as np
import pytest
from hypothesis import given
from numpy.testing import assert_allclose, assert_array_equal

from cutsetviz.inference.belief_propagation import iterative_belief_propagation
from cutsetviz.inference.exact import one_hot
from cutsetviz.model.evidence import Evidence
from cutsetviz.sampling.kernel.scans import random_picks
from cutsetviz.sampling.start import starting_states
from cutsetviz.sampling.stream import Purpose, counters, inverse_cdf, to_uniform
from tests.networks import FIGURE_1, public_case
from tests.oracle import posteriors, problems
from tests.sampling.checks import CUTSETS, assert_within_standard_errors, sampled

SEEN = Evidence(FIGURE_1, [(4, 1), (6, 0)])


@pytest.mark.parametrize(
    ("scan", "estimator"),
    [("random", "mixture"), ("random", "histogram"), ("systematic", "histogram")],
)
@given(problems())
def test_a_chain_follows_the_definition_of_its_scan_and_estimator(scan, estimator, problem):
    network, evidence, _ = problem
    chains = sampled("w-cutset", *problem, length=0, scan=scan, estimator=estimator)
    cutset, samples = chains.plan.cutset, 2
    state = dict(zip(cutset, chains.states()[0].tolist(), strict=True))

    def conditional(v):
        return posteriors(network, {**evidence, **{u: state[u] for u in cutset if u != v}})[v]

    uniforms = iter(to_uniform(counters(0, 0, Purpose.DRAWS, samples * len(cutset))))
    sums = 0.0
    for picks in random_picks(0, len(cutset), 0, samples):
        for v in [cutset[pick] for pick in picks] if scan == "random" else cutset:
            state[v] = int(inverse_cdf(conditional(v), next(uniforms)))
        own = (
            {v: conditional(v) for v in cutset}
            if estimator == "mixture"
            else one_hot(network, state)
        )
        terms = dict(enumerate(posteriors(network, {**evidence, **state}))) | own
        sums += np.concatenate([term * (v not in evidence) for v, term in terms.items()])
        chains.advance(1)
        assert chains.states()[0].tolist() == list(state.values())
        assert_allclose(chains.sums()[0], sums, rtol=1e-9, atol=1e-15)


@pytest.mark.parametrize(
    "options",
    [{"scan": "random"}, {"estimator": "histogram"}, {"burn_in": 500}, {"start": "random"}],
    ids=str,
)
@pytest.mark.parametrize(("name", "sampler"), [("cpcs54", "gibbs"), ("alarm", "w=2")])
def test_every_option_converges_to_the_reference(name, sampler, options):
    network, evidence, marginals = public_case(name)
    cutset = CUTSETS[sampler](network, evidence)
    chains = sampled("w-cutset", network, evidence, cutset, 5000, **options)
    assert_within_standard_errors(chains, marginals)


def test_a_random_scan_picks_every_variable_alike():
    picks = random_picks(seed=0, variables=5, skipped=0, samples=4000)
    assert_allclose(np.bincount(picks.ravel()), 4000, atol=5 * np.sqrt(20_000 * 0.2 * 0.8))


def test_burn_in_discards_exactly_the_first_samples():
    whole = sampled("gibbs", FIGURE_1, SEEN, (), 30)
    burnt = sampled("gibbs", FIGURE_1, SEEN, (), 30, burn_in=30)
    assert burnt.estimates() is None
    assert not burnt.sums().any()
    discarded = whole.sums()
    for chains in (whole, burnt):
        chains.advance(12)
    assert_array_equal(burnt.states(), whole.states())
    assert_allclose(burnt.sums(), whole.sums() - discarded)
    assert burnt.estimates().marginals[0] == pytest.approx(burnt.sums()[:, :2].mean(axis=0) / 12)
    assert burnt.samples == 42 * 20


@pytest.mark.parametrize("rule", ["ibp", "random"])
def test_starts_follow_the_beliefs_or_else_the_tables(rule):
    network, evidence, _ = public_case("cpcs54")
    beliefs = iterative_belief_propagation(network, evidence).marginals
    roots = [v for v in range(len(network)) if not network.parents[v]]
    p = np.array([(beliefs[v] if rule == "ibp" else network.variables[v].table)[1] for v in roots])
    shares = starting_states(network, evidence, 0, 4000, rule)[:, roots].mean(axis=0)
    assert (np.abs(shares - p) <= 4.5 * np.sqrt(p * (1 - p) / 4000)).all()
