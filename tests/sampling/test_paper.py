"""What the paper finds about error bounds and about networks with zeros, in seeded runs."""

import numpy as np
import pytest

from cutsetviz.inference.exact import exact_posterior
from cutsetviz.model.evidence import Evidence
from cutsetviz.model.generators import GENERATORS
from cutsetviz.structure.loop_cutset import greedy_loop_cutset
from tests.networks import FIGURE_1, positions, public_case
from tests.sampling.checks import assert_within_standard_errors, sampled

SAMPLERS = ("gibbs", "loop-cutset", "lw", "cutset-lw", "ais-bn")


@pytest.mark.parametrize(
    ("method", "options"),
    [("gibbs", {"scan": "random"}), *((method, {}) for method in SAMPLERS)],
    ids=str,
)
def test_nine_intervals_in_ten_cover_the_truth(method, options):
    evidence, runs = Evidence(FIGURE_1, [(4, 1), (6, 0)]), 200
    truth = exact_posterior(FIGURE_1, evidence).marginals
    covered = []
    for seed in range(runs):
        sampler = sampled(
            method, FIGURE_1, evidence, positions(FIGURE_1, "AD"), 300, seed, **options
        )
        estimates = sampler.estimates()
        marginals, intervals = estimates.marginals, estimates.intervals
        covered.append([abs(marginals[v] - truth[v])[0] <= intervals[v][0] for v in (0, 1, 5)])
    assert np.mean(covered, axis=0) == pytest.approx(0.9, abs=4 * np.sqrt(0.9 * 0.1 / runs))


def coding_case():
    coding = GENERATORS["coding"]
    network, evidence, _ = coding.build(coding.paper_values, seed=0)
    return network, evidence, exact_posterior(network, evidence).marginals


@pytest.mark.parametrize("start", ["ibp", "random"])
@pytest.mark.parametrize(
    "case", [coding_case, lambda: public_case("hailfinder")], ids=["coding", "hailfinder"]
)
def test_gibbs_fails_where_loop_cutset_sampling_converges(case, start):
    network, evidence, truth = case()
    cutset = greedy_loop_cutset(network, evidence)

    def mse(sampler):
        return np.mean((np.concatenate(sampler.estimates().marginals) - np.concatenate(truth)) ** 2)

    gibbs = sampled("gibbs", network, evidence, (), 500, start=start)
    early = mse(gibbs)
    gibbs.advance(9500)
    loop = sampled("loop-cutset", network, evidence, cutset, 10_000, start=start)
    # Twenty times the samples would divide the error of a chain that mixes by twenty.
    assert mse(gibbs) > early / 2
    assert gibbs.estimates().disagreeing
    assert mse(loop) < mse(gibbs) / 100
    assert_within_standard_errors(loop, truth)
