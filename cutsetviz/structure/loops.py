"""The loops that a set of fixed variables leaves uncut (Definition 2.2)."""

from collections.abc import Collection, Iterator
from typing import NamedTuple

from cutsetviz.model.network import Network
from cutsetviz.structure.loop_cutset import is_loop_cutset

_Skeleton = dict[int, list[int]]


class Loop(NamedTuple):
    """The variables in order round the loop, and those into which both of its arcs point."""

    variables: tuple[int, ...]
    sinks: tuple[int, ...]


def surviving_loop(network: Network, fixed: Collection[int]) -> Loop | None:
    """A shortest uncut loop through a fixed variable, which is then a sink, or else any shortest.

    None if `fixed` is a loop-cutset.
    """
    skeleton = _skeleton(network, fixed)
    for starts in ([v for v in skeleton if v in fixed], list(skeleton)):
        cycles = filter(None, (_shortest_cycle(skeleton, start) for start in starts))
        if shortest := min(cycles, key=len, default=None):
            return _as_loop(network, shortest)
    return None


def surviving_loops(network: Network, fixed: Collection[int]) -> Iterator[Loop]:
    """A shortest uncut loop through each variable that lies on one."""
    skeleton = _skeleton(network, fixed)
    for start in skeleton:
        if cycle := _shortest_cycle(skeleton, start):
            yield _as_loop(network, cycle)


def looping_arcs(network: Network, fixed: Collection[int]) -> list[tuple[int, int]]:
    """The arcs that lie on any uncut loop."""
    skeleton = _skeleton(network, fixed)
    return [(a, b) for a, b in network.arcs if b in skeleton.get(a, ())]


def _skeleton(network: Network, fixed: Collection[int]) -> _Skeleton:
    """The arcs that no fixed variable blocks and that lie on a loop, without their directions."""
    if is_loop_cutset(network, fixed):
        return {}
    import networkx as nx  # late, because it is slow to load

    graph = nx.Graph(arc for arc in network.arcs if arc[0] not in fixed)
    graph.remove_edges_from(list(nx.bridges(graph)))
    return {v: sorted(graph[v]) for v in sorted(graph) if graph[v]}


def _shortest_cycle(skeleton: _Skeleton, start: int) -> tuple[int, ...] | None:
    """Search breadth first until two paths that left `start` by different edges meet."""
    paths: dict[int, tuple[int, ...]] = {v: (v,) for v in skeleton[start]}
    level = list(paths)
    while level:
        cycles, reached = [], []
        for vertex in level:
            for other in skeleton[vertex]:
                if other in paths:
                    if paths[other][0] != paths[vertex][0]:
                        cycles.append((start, *paths[vertex], *reversed(paths[other])))
                elif other != start:
                    paths[other] = (*paths[vertex], other)
                    reached.append(other)
        if cycles:
            return min(cycles, key=len)
        level = reached
    return None


def _as_loop(network: Network, cycle: tuple[int, ...]) -> Loop:
    sinks = (
        v
        for k, v in enumerate(cycle)
        if {cycle[k - 1], cycle[(k + 1) % len(cycle)]} <= set(network.parents[v])
    )
    return Loop(cycle, tuple(sinks))
