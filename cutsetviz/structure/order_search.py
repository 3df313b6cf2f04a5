"""The search for an elimination order that beats min-fill's.

Its effort is counted in work done, never in seconds, so it ends alike on every machine.
"""

import math
from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from itertools import chain, takewhile
from random import Random
from typing import NamedTuple

from cutsetviz.structure.greedy_orders import weighted_steps
from cutsetviz.structure.moral import Graph, bits, members, without

Steps = dict[int, int]
"""An order's vertices in turn, each with the bit set of its neighbours at its turn."""

FITTING_ENTRIES = 250 * 10**6
"""The table entries that the memory budget holds."""

# A unit of work is one pair of neighbours looked at. A search is given one for every so many
# table entries, so that it does not cost more than the inference that it might speed up.
_ENTRIES_PER_UNIT = 256
_LEAST_WORK, _MOST_WORK = 6_000, 250_000
_HOPELESS_ENTRIES = 2**40  # restarts gain a unit or two of width, which would be no help here
_NOISE = 0.5


class _Merit(NamedTuple):
    """Smaller is better. Where variables have many states, a narrow order may still not fit."""

    is_too_large: bool
    width: int
    entries: int


def better_steps(
    graph: Graph, sizes: Sequence[int], first: Steps, floor: int, hints: Iterable[Sequence[int]]
) -> Steps | None:
    """An order that is narrower than `first`, or that is no wider and fits where it does not.

    No order is narrower than `floor`. The `hints` are orders to try, and may have other vertices.
    """
    start = best = _merit(first, sizes)
    if start[:2] == (False, floor):
        return None
    # A vertex whose neighbours are all joined can go first at no loss.
    opening = dict(takewhile(lambda step: _is_clique(graph, step[1]), first.items()))
    core = without(graph, opening)
    swept = (eliminated(core, [v for v in hint if v in core]).items() for hint in hints)
    found = first
    for candidate in chain(swept, _restarts(core, sizes, start.entries)):
        steps = opening | dict(takewhile(lambda s: s[1].bit_count() <= start.width, candidate))
        if len(steps) == len(graph) and (merit := _merit(steps, sizes)) < best:
            found, best = steps, merit
            if best[:2] == (False, floor):
                break
    return found if best[:2] < start[:2] else None


def eliminated(graph: Graph, order: Sequence[int]) -> Steps:
    """The steps of an order of all the vertices.

    >>> eliminated({0: 0b110, 1: 0b001, 2: 0b001}, [0, 1, 2]) == {0: 0b110, 1: 0b100, 2: 0}
    True
    """
    turn = {vertex: position for position, vertex in enumerate(order)}
    steps = {vertex: graph[vertex] for vertex in order}
    left = bits(order)
    for vertex in order:
        left ^= 1 << vertex
        steps[vertex] &= left
        if around := steps[vertex]:
            # The neighbour that goes next hands the new edges on to the others in its own turn.
            steps[min(members(around), key=turn.__getitem__)] |= around
    return steps


def peak_entries(steps: Steps, sizes: Sequence[int]) -> int:
    """The table entries that exact inference holds at once: its messages, and a cluster's work."""

    def entries(vertices: int) -> int:
        return math.prod(sizes[v] for v in members(vertices))

    sent = {vertex: entries(around) if around else 0 for vertex, around in steps.items()}
    tables = {around | 1 << v: sizes[v] * max(sent[v], 1) for v, around in steps.items()}
    # A step whose table is an earlier step's result belongs to the same cluster.
    kept_inside = sum(tables.get(around, 0) for around in set(steps.values()))
    return sum(sent.values()) - kept_inside + 3 * max(tables.values(), default=1)


def _merit(steps: Steps, sizes: Sequence[int]) -> _Merit:
    entries = peak_entries(steps, sizes)
    width = max((around.bit_count() for around in steps.values()), default=0)
    return _Merit(entries > FITTING_ENTRIES, width, entries)


def _is_clique(graph: Graph, vertices: int) -> bool:
    return all(vertices & ~graph[v] == 1 << v for v in members(vertices))


def _restarts(
    graph: Graph, sizes: Sequence[int], entries: int
) -> Iterator[Iterator[tuple[int, int]]]:
    """Min-fill again and again, with noise, and every other time weighted by numbers of states."""
    worthwhile = entries // _ENTRIES_PER_UNIT if entries < _HOPELESS_ENTRIES else 0
    work = min(_LEAST_WORK + worthwhile, _MOST_WORK)
    rng = Random(0)  # its `random()` is promised to stay the same in every version of Python

    def restart(is_weighted: bool) -> Iterator[tuple[int, int]]:
        nonlocal work
        work -= sum(around.bit_count() for around in graph.values())
        noise = {v: 1 + _NOISE * rng.random() for v in graph}
        cost = partial(_weighted_fill, sizes, noise) if is_weighted else partial(_fill, noise)
        for vertex, around in weighted_steps(graph, cost):
            work -= len(around) ** 2
            yield vertex, bits(around)

    for attempt in range(len(graph)):  # a small graph has few orders worth trying
        if work <= 0:
            return
        yield restart(is_weighted=attempt % 2 == 0)


def _fill(noise: dict[int, float], vertex: int, fill: int, around: set[int]) -> float:
    """The edges added for each edge removed."""
    return fill and noise[vertex] * fill / len(around)


def _weighted_fill(
    sizes: Sequence[int], noise: dict[int, float], vertex: int, fill: int, around: set[int]
) -> float:
    """It is better to be rid of a variable with many states than to join it to others."""
    joined = sum(sizes[v] for v in around)
    return fill and noise[vertex] * fill * joined / (len(around) * sizes[vertex])
