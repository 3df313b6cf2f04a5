"""Exact cutset conditioning (equation 8): every tuple of the cutset, weighted by P(c, e)."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import product

import numpy as np

from cutsetviz.errors import TooLargeError
from cutsetviz.inference.budget import (
    MEMORY_BUDGET,
    propagation_bytes,
    readable_count,
    require_memory,
    smaller_w,
    table_entries,
)
from cutsetviz.inference.exact import Posterior, as_posterior, one_hot, propagate
from cutsetviz.inference.support import Support
from cutsetviz.model.network import Floats, Network
from cutsetviz.sampling.events import Condition, ConditioningEvent, Weigh
from cutsetviz.sampling.messages import MessageBoard
from cutsetviz.sampling.plan import Plan

# Table entries, over all tuples, that NumPy gets through in under a minute.
_MOST_ENTRIES = 3 * 10**9
# Tuples are taken in blocks of about this many entries, which hides the cost of a NumPy call.
_BLOCK_ENTRIES = 2**24
_MOST_SEARCHED = 500


def conditioning_events(plan: Plan) -> Iterator[ConditioningEvent]:
    """For each tuple: a Condition, the messages that it needs, and a Weigh.

    The cutset is counted through in file order, its last variable fastest.
    """
    board = MessageBoard(plan, dict.fromkeys(plan.cutset, 0), MEMORY_BUDGET)
    mixture = _Mixture()
    for number, state in enumerate(_tuples(plan.network, sorted(plan.cutset)), start=1):
        stale = [edge for v, value in state.items() for edge in board.assign(v, value)]
        yield Condition(number, state, tuple(sorted(stale)))
        yield from board.update_totals(plan.tree.roots, "inward")
        log_joint = board.log_joint()
        terms: dict[int, Floats] = {}
        if log_joint > -math.inf:
            terms = one_hot(plan.network, state) | (yield from board.marginals())
            mixture.add(log_joint, terms)
        yield Weigh(number, state, log_joint, terms, mixture.means, mixture.log_total)


def conditioned_posterior(plan: Plan) -> Posterior:
    """The sum that `conditioning_events` ends with, computed for a block of tuples at a time.

    Where there are too many tuples, zeros in the tables may still leave few that are possible.
    """
    network = plan.network
    per_tuple = len(network) + sum(table_entries(network, each) for each in plan.tree.clusters)
    most = max(1, _MOST_ENTRIES // max(1, per_tuple))
    if table_entries(network, plan.cutset) > most:
        possible = Support(network, plan.evidence, plan.cutset).tuples(min(most, _MOST_SEARCHED))
        if possible is None:
            raise _too_many_tuples(plan, most)
        return posterior_over(plan, possible)
    # The variables of a block keep their axes in every table, instead of being fixed in turn.
    # One with a single state would gain nothing by that, and NumPy allows only 64 axes.
    varying, block = [v for v in sorted(plan.cutset) if network.sizes[v] > 1], list[int]()
    while varying and per_tuple * table_entries(network, [*block, varying[-1]]) <= _BLOCK_ENTRIES:
        block.append(varying.pop())
    return posterior_over(plan, _tuples(network, sorted(set(plan.cutset) - set(block))), block)


def posterior_over(
    plan: Plan, tuples: Iterable[Mapping[int, int]], block: Sequence[int] = ()
) -> Posterior:
    """Equation 8 over these tuples of the cutset, which leave out the variables of `block`."""
    network = plan.network
    tree = plan.tree.widened(block)
    require_memory(
        propagation_bytes(network, tree, messages_per_edge=1),
        MEMORY_BUDGET,
        f"Conditioning at adjusted width {plan.tree.width}",
        smaller_w(network, plan.tree),
    )
    mixture = _Mixture()
    for state in tuples:
        log_joint, marginals = propagate(network, tree, {**plan.evidence, **state})
        if log_joint > -math.inf:
            mixture.add(log_joint, one_hot(network, state) | marginals)
    return as_posterior(network, plan.evidence, mixture.log_total, mixture.means)


class _Mixture:
    """A weighted mean of distributions, whose weights are given as logarithms."""

    def __init__(self) -> None:
        self.log_total = -math.inf
        self.means: dict[int, Floats] = {}

    def add(self, log_weight: float, terms: Mapping[int, Floats]) -> None:
        log_total = float(np.logaddexp(self.log_total, log_weight))
        old, new = math.exp(self.log_total - log_total), math.exp(log_weight - log_total)
        self.means = {v: old * self.means.get(v, 0.0) + new * terms[v] for v in sorted(terms)}
        self.log_total = log_total


def _tuples(network: Network, variables: Sequence[int]) -> Iterator[dict[int, int]]:
    for values in product(*(range(network.sizes[v]) for v in variables)):
        yield dict(zip(variables, values, strict=True))


def _too_many_tuples(plan: Plan, most: int) -> TooLargeError:
    tuples = table_entries(plan.network, plan.cutset)
    return TooLargeError(
        f"Conditioning on these {len(plan.cutset)} variables means solving the network for "
        f"{readable_count(tuples)} tuples, and the limit at this width is {most:,}. "
        "Sample the cutset instead, or use exact inference."
    )
