"""Guided weighting and the jump, on the kernel itself, against the joint distribution."""

import itertools

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from cutsetviz.model.evidence import Evidence
from cutsetviz.sampling.beyond.barren import barren_variables, pruned_cutset
from cutsetviz.sampling.beyond.jumps import Jumper, JumpingChains
from cutsetviz.sampling.beyond.weighting import GuidedWeighting, guided_program, make_guide
from cutsetviz.sampling.kernel.layout import LANES
from cutsetviz.sampling.kernel.sampler import cpu_clock
from cutsetviz.sampling.options import Options
from cutsetviz.sampling.stream import lattice_steps, to_share
from tests.oracle import joint, posteriors, problems, random_network

OPTIONS, BUDGET = Options(), 10**9


def weighed_tuples(guide):
    """Every tuple of the core's cutset, with its P(c, e) and the kernel's weight for it."""
    network, cutset = guide.whole.network, guide.core.cutset
    tuples = list(itertools.product(*(range(network.sizes[v]) for v in cutset)))
    table = np.einsum(joint(network, guide.whole.evidence), range(len(network)), cutset)
    jumper = Jumper(guide, 0, range(LANES), OPTIONS, BUDGET)
    _, log_unit = guided_program(guide, OPTIONS, BUDGET)
    weights = []
    for each in tuples:
        states = np.zeros((len(network), LANES))
        states[list(cutset)] = np.array(each).reshape(-1, 1)
        weights.append(np.exp(jumper.log_weights(states)[0] + log_unit))
    return tuples, table.ravel(), np.array(weights)


def sharp_guide(seed):
    rng = np.random.default_rng(seed)
    network = random_network(rng, 8, zeros=0.3)
    table = joint(network)
    world = np.unravel_index(rng.choice(table.size, p=table.ravel()), table.shape)
    order = network.topological_order
    evidence = Evidence(network, [(v, int(world[v])) for v in order[-2:]])
    return make_guide(network, evidence, 3).on(order[1:6:2])


@given(problems())
def test_exactly_the_possible_tuples_have_weight_and_their_proposals_add_up_to_at_most_1(problem):
    network, evidence, cutset = problem
    _, joints, weights = weighed_tuples(make_guide(network, evidence, 9).on(cutset))
    assert ((weights > 0) == (joints > 0)).all()
    proposed = (joints[joints > 0] / weights[joints > 0]).sum()
    has_dead_ends = not all(variable.table.all() for variable in network.variables)
    assert proposed <= 1 + 1e-9 if has_dead_ends else proposed == pytest.approx(1)


@pytest.mark.parametrize("seed", range(6))
def test_the_kernel_s_jumps_follow_a_matrix_that_is_ergodic_and_keeps_the_posterior(seed):
    guide = sharp_guide(seed)
    tuples, joints, weights = weighed_tuples(guide)
    tuples = [each for each, p in zip(tuples, joints, strict=True) if p > 0]
    joints, weights = joints[joints > 0], weights[joints > 0]
    moves = joints / weights * np.minimum(1, weights / weights[:, None])
    moves += np.diag(1 - moves.sum(axis=1))
    assert (moves > 0).all()
    np.testing.assert_allclose(joints @ moves, joints, rtol=1e-12)

    cutset, jumper = list(guide.core.cutset), Jumper(guide, seed, range(LANES), OPTIONS, BUDGET)
    for row in {int(weights.argmin()), int(weights.argmax())}:
        counts, rounds = np.zeros(len(tuples)), 1000
        for _ in range(rounds):
            states = np.zeros((len(guide.whole.network), LANES))
            states[cutset] = np.array(tuples[row]).reshape(-1, 1)
            jumper.jump(states, jumper.log_weights(states))
            for lane in states[cutset].T.astype(int).tolist():
                counts[tuples.index(tuple(lane))] += 1
        expected = moves[row] * rounds * LANES
        assert (np.abs(counts - expected) <= 5 * np.sqrt(expected) + 2).all()


@given(problems(), st.booleans())
def test_estimates_and_p_of_e_are_within_their_errors(problem, is_chain):
    network, evidence, cutset = problem
    guide = make_guide(network, evidence, 9).on(cutset)
    kind = JumpingChains if is_chain and cutset else GuidedWeighting
    sampler = kind(guide, 1, OPTIONS, cpu_clock, BUDGET, 1)
    sampler.period = 2
    sampler.advance(100)
    estimates = sampler.estimates()
    for found, half_width, truth in zip(
        estimates.marginals, estimates.intervals, posteriors(network, evidence), strict=True
    ):
        # Four half-widths are 6.9 standard errors. Ten samples' share covers a state never met.
        assert (np.abs(found - truth) <= 4 * half_width + 10 / sampler.samples).all()
    if log_evidence := sampler.log_evidence(sampler.tally(), sampler.samples):
        gap = abs(log_evidence.value - np.log(joint(network, evidence).sum()))
        assert gap <= 4 * log_evidence.half_width + 10 / sampler.samples


def test_lattice_points_are_far_more_even_than_independent_ones():
    count = 4096
    points = to_share(np.arange(count, dtype=np.uint64)[:, None] * lattice_steps(40))
    gaps = (points < 0.3).mean(axis=0) - 0.3
    assert (gaps**2).mean() < 0.3 * 0.7 / count / 30


@given(problems())
def test_pruned_gibbs_samples_the_findings_ancestors(problem):
    network, evidence, _ = problem
    barren = barren_variables(network, evidence)
    assert all(child in barren for v in barren for child in network.children[v])
    kept = set(range(len(network))) - barren - set(evidence)
    assert all(set(network.children[v]) - barren for v in kept)
    assert set(pruned_cutset(network, evidence, 0)) - barren == kept
