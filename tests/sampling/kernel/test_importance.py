"""Likelihood weighting, on all variables and on a cutset, and AIS-BN."""

import numpy as np
import pytest
from hypothesis import given
from numpy.testing import assert_allclose, assert_array_equal

from cutsetviz.errors import TooLargeError
from cutsetviz.model.evidence import Evidence, unobserved
from cutsetviz.model.network import Network, Variable
from cutsetviz.sampling.estimates import Tally, summarise_batches
from cutsetviz.sampling.kernel import circuit
from cutsetviz.sampling.samplers import make_sampler
from cutsetviz.sampling.stream import Purpose, counters, inverse_cdf, to_uniform
from tests.networks import FIGURE_1, public_case
from tests.oracle import joint, posteriors, problems
from tests.sampling.checks import CUTSETS, assert_within_standard_errors, sampled
from tests.sampling.test_underflow import tug_of_war

METHODS = ["lw", "cutset-lw", "ais-bn"]


def by_definition(network, evidence, cutset, samples):
    """The first batch's weighted sums and total weight, with every conditional by brute force."""
    uniforms = iter(to_uniform(counters(0, 0, Purpose.DRAWS, samples * len(cutset))))
    sums, total = np.zeros(sum(network.sizes)), 0.0
    for _ in range(samples):
        own, fixed, weight = iter([next(uniforms) for _ in cutset]), {}, 1.0
        for v in (v for v in network.topological_order if v in evidence or v in cutset):
            if weight > 0:
                conditional = posteriors(network, fixed)[v]
                fixed[v] = (
                    evidence[v] if v in evidence else int(inverse_cdf(conditional, next(own)))
                )
                weight *= conditional[fixed[v]] if v in evidence else 1
        if weight > 0:
            terms = [p * (v not in evidence) for v, p in enumerate(posteriors(network, fixed))]
            sums, total = sums + weight * np.concatenate(terms), total + weight
    return sums, total


def assert_follows_definition(method, network, evidence, cutset):
    tally = sampled(method, network, evidence, cutset, length=3).tally().in_units(np.zeros(20))
    sums, total = by_definition(network, evidence, cutset, samples=3)
    assert_allclose(tally.sums[0], sums, rtol=1e-9, atol=1e-15)
    assert tally.weights[0] == pytest.approx(total, rel=1e-9)


@given(problems())
def test_weighting_on_a_cutset_follows_its_definition(problem):
    assert_follows_definition("cutset-lw", *problem)


@given(problems())
def test_so_it_does_on_logarithms(problem):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(circuit, "needs_logarithms", lambda network, evidence: True)
        assert_follows_definition("cutset-lw", *problem)


@given(problems())
def test_so_does_plain_likelihood_weighting(problem):
    assert_follows_definition("lw", *problem[:2], unobserved(*problem[:2]))


@pytest.mark.parametrize("method", METHODS)
@given(problems())
def test_estimates_converge_to_brute_force_and_weights_to_the_evidence(method, problem):
    network, evidence, _ = problem
    sampler = sampled(method, *problem, length=3000)
    assert_within_standard_errors(sampler, posteriors(network, evidence))
    tally = sampler.tally()
    means = tally.weights * np.exp(tally.log_scales) / (3000 - sampler.learning_samples / 20)
    slack = 7 * means.std(ddof=1) / np.sqrt(20) + 1e-4 * means.mean()
    assert means.mean() == pytest.approx(joint(network, evidence).sum(), abs=slack)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("name", ["cpcs54", "cpcs360b", "hailfinder", "alarm"])
def test_estimates_converge_to_the_reference(name, method):
    network, evidence, marginals = public_case(name)
    cutset = CUTSETS["w=2"](network, evidence)
    assert_within_standard_errors(sampled(method, network, evidence, cutset, 4000), marginals)


def test_ais_bn_learns_to_outdo_likelihood_weighting_on_unlikely_evidence():
    network, evidence, _ = public_case("cpcs179")
    plain, adaptive = (sampled(method, network, evidence, (), 3000) for method in ("lw", "ais-bn"))
    assert (plain.learning_samples, adaptive.learning_samples) == (0, 25_000)
    assert adaptive.estimates().effective_samples > 10 * plain.estimates().effective_samples


def test_ais_bn_counts_its_learning_samples_until_as_many_have_followed():
    sampler = make_sampler("ais-bn", FIGURE_1, Evidence(FIGURE_1), (), seed=0)
    # Without evidence every weight is 1, so the effective samples are those that count.
    for length, counted in ((1, 20), (1250, 25_000), (2499, 49_980), (2500, 25_000)):
        sampler.advance(length - sampler.length)
        assert sampler.estimates().effective_samples == pytest.approx(counted)


@pytest.mark.parametrize("method", METHODS)
def test_neither_threads_nor_pauses_change_a_batch(method):
    problem = (FIGURE_1, Evidence(FIGURE_1, [(6, 1)]), (1, 3))
    paused = sampled(method, *problem, length=1, threads=2)
    for length in (200, 1049, 250):
        paused.advance(length)
    assert_array_equal(paused.tally().sums, sampled(method, *problem, length=1500).tally().sums)


@pytest.mark.parametrize("method", METHODS)
def test_hundreds_of_findings_do_not_underflow(method):
    sampler = sampled(method, *tug_of_war(through_hidden=False), (0,), length=500)
    estimates = sampler.estimates()
    assert estimates.marginals[0][0] == pytest.approx(0.3, abs=3 * estimates.intervals[0][0])


def test_there_is_no_estimate_while_every_weight_is_zero():
    rare = Variable("Rare", "01", [], [1 - 1e-12, 1e-12])
    network = Network([rare, Variable("Copy", "01", ["Rare"], np.eye(2))])
    assert sampled("lw", network, Evidence(network, [(1, 1)]), (), 100).estimates() is None


def test_one_heavy_batch_does_not_narrow_the_interval():
    coin = Network([Variable("Coin", "01", [], [0.5, 0.5])])
    sums, ones = np.array([[1.0, 0.0], [0.0, 1.0], [0.0, 1.0]]), np.ones(3)
    estimates = summarise_batches(coin, Evidence(coin), Tally(sums, ones, ones, np.r_[90.0, 0, 0]))
    assert estimates.effective_samples == pytest.approx(1)
    assert estimates.intervals[0][0] > 1


@pytest.mark.parametrize("method", METHODS)
def test_batches_over_the_budget_are_refused(method):
    with pytest.raises(TooLargeError, match="fewer chains"):
        make_sampler(method, FIGURE_1, Evidence(FIGURE_1), (1,), seed=0, budget=1000)
