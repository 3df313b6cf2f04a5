"""Cutsets and checks that the tests of several samplers share."""

import numpy as np
from scipy import stats

from cutsetviz.model.evidence import unobserved
from cutsetviz.sampling.estimates import CONFIDENCE
from cutsetviz.sampling.options import Options
from cutsetviz.sampling.plan import make_plan
from cutsetviz.sampling.samplers import make_sampler
from cutsetviz.structure.loop_cutset import greedy_loop_cutset
from cutsetviz.structure.w_cutset import set_cover_w_cutset

CUTSETS = {
    "gibbs": unobserved,
    "loop": greedy_loop_cutset,
    "w=2": lambda network, evidence: set_cover_w_cutset(network, evidence, 2),
}


def plan_for(sampler, network, evidence):
    return make_plan(network, evidence, CUTSETS[sampler](network, evidence))


def sampled(method, network, evidence, cutset, length, seed=0, threads=1, **options):
    sampler = make_sampler(
        method, network, evidence, cutset, seed, Options(**options), threads=threads
    )
    sampler.advance(length)
    return sampler


def assert_within_standard_errors(sampler, marginals):
    """No probability is so far off that chance would explain it once in 10,000 runs."""
    estimates, truth = sampler.estimates(), np.concatenate(marginals)
    errors = np.abs(np.concatenate(estimates.marginals) - truth)
    student = stats.t(sampler.count - 1)
    standard_errors = np.concatenate(estimates.intervals) / student.ppf((1 + CONFIDENCE) / 2)
    # The spread of the chains says nothing of a tuple too rare for any of them to have met.
    unseen = 10 / (estimates.effective_samples or sampler.samples)
    assert (errors <= student.isf(1e-4 / (2 * len(truth))) * standard_errors + unseen).all()
    assert estimates.disagreeing == ()
