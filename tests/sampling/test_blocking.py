"""Blocking Gibbs against the joint distribution, and its kernel against its NumPy twin."""

import itertools

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from cutsetviz import infer
from cutsetviz.model.evidence import Evidence, unobserved
from cutsetviz.sampling.blocking import block_order, block_plans, blocking_events
from cutsetviz.sampling.events import Draw, Estimate
from cutsetviz.sampling.messages import MessageBoard
from cutsetviz.sampling.options import Options
from cutsetviz.sampling.samplers import make_sampler
from tests.oracle import joint, posteriors, problems, random_network
from tests.sampling.test_diagnostics import is_far_off, stuck_case

WIDTHS = st.integers(0, 3)


@given(problems(), WIDTHS)
def test_the_blocks_share_out_the_variables_within_the_width(problem, w):
    network, evidence, _ = problem
    plans = block_plans(network, evidence, w)
    drawn = sorted(v for plan in plans for v in block_order(plan))
    assert tuple(drawn) == unobserved(network, evidence)
    assert all(plan.tree.width <= w for plan in plans)


@given(problems(), WIDTHS, st.integers(0, 99))
def test_each_draw_is_from_the_true_conditional_and_the_kernel_draws_the_same(problem, w, seed):
    network, evidence, _ = problem
    free = unobserved(network, evidence)
    if not free:
        return
    sampler = make_sampler("blocked", network, evidence, (), seed, Options(chains=2, width=w))
    for event in blocking_events(block_plans(network, evidence, w), seed, 3, chain=1):
        if isinstance(event, Draw):
            truth = posteriors(network, {**evidence, **event.given})[event.variable]
            np.testing.assert_allclose(event.distribution, truth, atol=1e-12)
        elif isinstance(event, Estimate):
            sampler.advance(1)
            assert sampler.states()[1].tolist() == [event.state[v] for v in free]
            sums = np.split(sampler.sums()[1], np.cumsum(network.sizes))
            for v in free:
                np.testing.assert_allclose(sums[v] / event.number, event.estimates[v], atol=1e-12)


def block_move(plan, worlds):
    """The transition matrix of one block's joint draw, over these states of all variables."""
    moves = np.zeros((len(worlds), len(worlds)))
    for row, start in enumerate(worlds):
        given = {v: start[v] for v in plan.cutset}
        board = MessageBoard(plan, given, 10**9)
        list(board.marginals())
        for column, end in enumerate(worlds):
            if all(end[v] == state for v, state in given.items()):
                drawn, moves[row, column] = dict(given), 1.0
                for v in block_order(plan):
                    moves[row, column] *= board.conditional(v, drawn)[end[v]]
                    drawn[v] = end[v]
    return moves


def test_a_block_s_move_leaves_the_posterior_invariant():
    for seed, w in itertools.product(range(4), (0, 1)):
        network = random_network(np.random.default_rng(seed), 6, zeros=0.2)
        last = network.topological_order[-1]
        evidence = Evidence(network, [(last, int(posteriors(network, {})[last].argmax()))])
        table = joint(network, evidence)
        worlds = [tuple(each) for each in np.argwhere(table > 0).tolist()]
        posterior = table[table > 0] / table.sum()
        for plan in block_plans(network, evidence, w):
            moves = block_move(plan, worlds)
            np.testing.assert_allclose(moves.sum(axis=1), 1, atol=1e-12)
            np.testing.assert_allclose(posterior @ moves, posterior, atol=1e-12)


def test_a_block_crosses_the_gate_that_traps_gibbs():
    network, case = stuck_case("gibbs-frozen-chains")
    assert infer(network, case["evidence"], method="gibbs").warnings
    result = infer(network, case["evidence"], method="blocked", w=1)
    assert not result.warnings and not is_far_off(result, case["marginals"])


def test_blocks_that_part_tied_variables_get_a_warning():
    network, case = stuck_case("five-agree")
    (warning,) = infer(network, case["evidence"], method="blocked", w=1).warnings
    assert "never redrawn together" in warning and "use the method auto" in warning
