"""A chain as a graph: its likeliest tuples, the moves between them, and its narrowest crossing."""

import math
from collections import Counter
from contextlib import suppress
from dataclasses import dataclass
from itertools import combinations, pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from cutsetviz.errors import TooLargeError
from cutsetviz.experiments import results
from cutsetviz.experiments.cache import shared
from cutsetviz.experiments.why.draws import Draws, draws
from cutsetviz.model.evidence import Evidence
from cutsetviz.model.network import Floats, Network
from cutsetviz.sampling.kernel.program import Integers
from cutsetviz.sampling.plan import Plan
from cutsetviz.sampling.tuples import islands, tuple_logs

MOST_DOTS, MOST_ISLANDS = 100, 6
LEFT_OUT = -1

_MOST_TUPLES, _MOST_PAIRS = 2**15, 10**6
_MOST_BYTES = 10**8
_COVERED, _FEW = 0.98, 8


class Crossing(NamedTuple):
    """A division of one island. `rate` counts the moves across it, either way, in a sample."""

    beyond: NDArray[np.bool_]
    mass: float
    rate: float


@dataclass(frozen=True)
class Moves:
    """A dot for each row of `tuples`, likeliest first, in the order of `Plan.cutset`.

    `chances[i, j]` is how often a sample moves from i to j, for each time that it is at i. Times
    i's probability it is the flow, which is the same both ways. `walk` has the dots that each
    sample of the first chain passes, after a list with only its start. `masses` has the probability
    of every island, largest first, and `island_of` points into it. `marks` has, for each island
    that is drawn, the place of a variable whose value tells it from all others, if there is one.

    Without `masses` the tuples were too many to list. Then probabilities are shares of the samples
    drawn, `known` counts the tuples met, and a move leads to the next dot that a chain reached.
    """

    tuples: Integers
    probabilities: Floats
    chances: Floats
    walk: list[list[int]]
    known: int
    island_of: Integers
    masses: Floats | None = None
    crossing: Crossing | None = None
    marks: tuple[int | None, ...] = ()


@shared(16, "The listing of the tuples")
def moves(network: Network, evidence: Evidence, cutset: results.Cutset, seed: int) -> Moves:
    drawn = draws(network, evidence, cutset, seed)
    with suppress(TooLargeError):
        return exact_moves(results.plan(network, evidence, cutset), drawn)
    return observed_moves(drawn)


def exact_moves(plan: Plan, drawn: Draws, most_dots: int = MOST_DOTS) -> Moves:
    """A move changes one variable, and a sample offers each variable one."""
    sizes = [plan.network.sizes[v] for v in plan.cutset]
    count = math.prod(sizes)
    varying = [v for v, size in zip(plan.cutset, sizes, strict=True) if size > 1]
    if count > _MOST_TUPLES or count * sum(sizes) > 2 * _MOST_PAIRS:
        raise TooLargeError("The tuples are too many to list.")
    if varying and results.width(plan.network, plan.evidence) is None:
        raise TooLargeError("The network is too wide.")
    table = (
        tuple_logs(plan.network, plan.evidence, varying, _MOST_BYTES) if varying else np.zeros(1)
    )
    logs, labels = table.ravel(), islands(table > -np.inf).ravel()
    ranks = np.argsort(-_masses(logs, labels), kind="stable")
    labels = np.where(labels >= 0, np.argsort(ranks)[labels], LEFT_OUT)
    strides = np.array([math.prod(sizes[k + 1 :]) for k in range(len(sizes))], dtype=np.int64)
    tuples = np.arange(count)[:, None] // strides % np.array(sizes, dtype=np.int64)
    walk, pairs = _passed(drawn.tuples[:, 0] * strides), _pairs(table)
    parents, downwards = _widest_ways(logs, labels, pairs)
    chosen = _likeliest(logs, labels, parents, walk, most_dots)
    dots = np.full(count, LEFT_OUT)
    dots[chosen] = np.arange(len(chosen))
    chances = np.zeros((len(chosen), len(chosen)))
    is_drawn = (dots[pairs.first] >= 0) & (dots[pairs.second] >= 0)
    first, second, totals = pairs.first[is_drawn], pairs.second[is_drawn], pairs.totals[is_drawn]
    chances[dots[first], dots[second]] = np.exp(logs[second] - totals)
    chances[dots[second], dots[first]] = np.exp(logs[first] - totals)
    crossing = _narrowest(logs, labels, pairs, parents, downwards)
    return Moves(
        tuples[chosen],
        np.exp(logs[chosen]),
        chances,
        [dots[passed].tolist() for passed in walk],
        int(np.count_nonzero(labels >= 0)),
        labels[chosen],
        _masses(logs, labels),
        crossing and crossing._replace(beyond=crossing.beyond[chosen]),
        tuple(_mark(tuples, labels, island) for island in range(labels[chosen].max() + 1)),
    )


def observed_moves(drawn: Draws, most_dots: int = MOST_DOTS) -> Moves:
    chains = [list(map(tuple, chain)) for chain in drawn.tuples.swapaxes(0, 1).tolist()]
    # Ties go to the first chain's earliest samples, which are the ones that are played.
    visits = Counter(each for chain in chains for each in chain[1:])
    tuples, counts = zip(*visits.most_common(most_dots), strict=True)
    dots = {each: dot for dot, each in enumerate(tuples)}
    crossed = np.zeros((len(dots), len(dots)))
    for chain in chains:
        for source, target in pairwise(dots[each] for each in chain[1:] if each in dots):
            crossed[source, target] += source != target
    return Moves(
        np.array(tuples, dtype=np.int64),
        np.array(counts) / visits.total(),
        (crossed + crossed.T) / 2 / np.array(counts)[:, None],
        [[dots.get(each, LEFT_OUT)] for each in chains[0]],
        len(visits),
        np.zeros(len(dots), dtype=np.int64),
    )


class _Pairs(NamedTuple):
    """Possible tuples that differ in one variable, and ln P of the values that they share."""

    first: Integers
    second: Integers
    totals: Floats

    def log_flows(self, logs: Floats) -> Floats:
        return np.asarray(logs[self.first] + logs[self.second] - self.totals)


def _pairs(table: Floats) -> _Pairs:
    logs, numbers = table.ravel(), np.arange(table.size).reshape(table.shape)
    found = []
    for axis, size in enumerate(table.shape):
        lines = np.moveaxis(numbers, axis, -1).reshape(-1, size)
        ends = np.array(list(combinations(range(size), 2)), dtype=np.int64).reshape(-1, 2)
        totals = np.repeat(np.logaddexp.reduce(logs[lines], axis=1), len(ends))
        first, second = lines[:, ends[:, 0]].ravel(), lines[:, ends[:, 1]].ravel()
        possible = (logs[first] > -np.inf) & (logs[second] > -np.inf)
        found.append((first[possible], second[possible], totals[possible]))
    return _Pairs(*map(np.concatenate, zip(*found, strict=True)))


def _widest_ways(logs: Floats, labels: Integers, pairs: _Pairs) -> tuple[Integers, list[int]]:
    """In the largest islands, each tuple's next on the way of most flow to its island's likeliest.

    The list has these tuples, each after its next.
    """
    from scipy.sparse import csgraph, csr_array  # late, because SciPy is slow to load

    ends = (pairs.first.astype(np.int32), pairs.second.astype(np.int32))
    tree = csgraph.minimum_spanning_tree(
        csr_array((1 - pairs.log_flows(logs), ends), shape=(len(logs), len(logs)))
    )
    parents, downwards = np.full(len(logs), LEFT_OUT), []
    for island in range(min(MOST_ISLANDS, labels.max() + 1)):
        top = int(np.where(labels == island, logs, -np.inf).argmax())
        order, before = csgraph.breadth_first_order(tree, top, directed=False)
        parents[order[1:]] = before[order[1:]]
        downwards += order.tolist()
    return parents, downwards


def _masses(logs: Floats, labels: Integers) -> Floats:
    return np.bincount(labels[labels >= 0], np.exp(logs[labels >= 0])).astype(float)


def _mark(tuples: Integers, labels: Integers, island: int) -> int | None:
    own, others = tuples[labels == island], tuples[(labels >= 0) & (labels != island)]
    tells = (own == own[0]).all(axis=0) & (others != own[0]).all(axis=0)
    return int(tells.argmax()) if tells.any() else None


def _likeliest(
    logs: Floats, labels: Integers, parents: Integers, walk: list[list[int]], most: int
) -> Integers:
    """Nearly all of each island's probability, and then what the walk meets, as far as `most`.

    Each comes with the tuples that join it up, without which one island would look like several.
    """
    shown = np.flatnonzero((labels >= 0) & (labels < MOST_ISLANDS))
    ranked = shown[np.argsort(-logs[shown], kind="stable")]
    is_wanted = np.zeros(len(logs), dtype=bool)
    for island in np.unique(labels[shown]):
        own = ranked[labels[ranked] == island]
        weights = np.exp(logs[own] - logs[own[0]])
        is_wanted[own] = weights.cumsum() - weights < _COVERED * weights.sum()
    wanted = ranked[is_wanted[ranked] | (len(ranked) <= _FEW)].tolist()
    met = [each for passed in walk for each in passed if labels[each] < MOST_ISLANDS]
    chosen = set(shown[parents[shown] == LEFT_OUT].tolist())
    for each in [*wanted, *met]:
        if len(chosen) >= most:
            break
        while each not in chosen:
            chosen.add(each)
            each = int(parents[each])
    return np.asarray(ranked[np.isin(ranked, list(chosen))])


def _narrowest(
    logs: Floats, labels: Integers, pairs: _Pairs, parents: Integers, downwards: list[int]
) -> Crossing | None:
    """Of the divisions that cut one widest way, that with the most probability for its flow."""
    below = np.exp(logs)
    for each in reversed(downwards):
        if parents[each] != LEFT_OUT:
            below[parents[each]] += below[each]
    is_way = (parents[pairs.first] == pairs.second) | (parents[pairs.second] == pairs.first)
    if not is_way.any():
        return None
    flows = pairs.log_flows(logs)
    lower = np.where(parents[pairs.first] == pairs.second, pairs.first, pairs.second)[is_way]
    wholes = _masses(logs, labels)[labels[lower]]
    masses = np.minimum(below[lower], wholes - below[lower]).clip(0)
    # A corner that holds next to nothing harms no estimate, however hard it is to leave.
    best = int(np.where(masses > 0.01, np.log(masses.clip(0.01)) - flows[is_way], -np.inf).argmax())
    beyond = np.zeros(len(logs), dtype=bool)
    for each in downwards:
        beyond[each] = each == lower[best] or (parents[each] != LEFT_OUT and beyond[parents[each]])
    rate = 2 * np.exp(flows[beyond[pairs.first] != beyond[pairs.second]]).sum()
    return Crossing(beyond, float(masses[best]), float(rate))


def _passed(places: Integers) -> list[list[int]]:
    """The tuples within each sweep: its first variables have their new values, the rest their old.

    `places` has a row for each sample, which adds up to the number of its tuple.
    """
    passed = [[int(places[0].sum())]]
    for before, after in pairwise(places):
        changes = (after - before)[after != before]
        passed.append((before.sum() + changes.cumsum()).tolist() or [int(after.sum())])
    return passed
