"""Loop-cutsets (Definition 2.2), with the evidence counted towards them."""

import math
from collections.abc import Collection, Iterable

from cutsetviz.model.network import Network

# A deterministic variable in a cutset can freeze the chain, so it is priced above any other.
_DETERMINISTIC_SURCHARGE = 1.5

_SplitGraph = dict[int, set[int]]


class _Parts:
    """Union-find over the variables. Importing networkx for its own would delay the app's start."""

    def __init__(self, count: int) -> None:
        self._leaders = list(range(count))

    def leader(self, variable: int) -> int:
        leaders = self._leaders
        while leaders[variable] != variable:
            leaders[variable] = leaders[leaders[variable]]
            variable = leaders[variable]
        return variable

    def join(self, a: int, b: int) -> None:
        self._leaders[self.leader(b)] = self.leader(a)


def is_loop_cutset(network: Network, fixed: Collection[int]) -> bool:
    """Whether every loop has a fixed vertex that is not a sink of it."""
    # Fixing a variable blocks its outgoing arcs only; its parents stay coupled.
    parts = _Parts(len(network))
    for parent, child in network.arcs:
        if parent not in fixed:
            if parts.leader(parent) == parts.leader(child):
                return False
            parts.join(parent, child)
    return True


def greedy_loop_cutset(network: Network, evidence: Collection[int]) -> tuple[int, ...]:
    """Unobserved variables that cut every loop the evidence leaves. None of them is redundant.

    Becker and Geiger's greedy feedback vertex set of the split graph, in which variable v is an
    entry ~v joined to an exit v, and only exits may be picked. It runs with variables priced by
    their states and priced alike, each with and without discounting the neighbours of a pick.
    The cheapest of the four results is kept.
    """
    by_states = [_price(network, v) for v in range(len(network))]
    candidates = [
        without_redundant(network, evidence, _greedy_picks(network, evidence, prices, discounting))
        for prices in (by_states, [1.0] * len(network))
        for discounting in (True, False)
    ]
    return min(candidates, key=lambda cutset: math.fsum(by_states[v] for v in cutset))


def _price(network: Network, variable: int) -> float:
    surcharge = _DETERMINISTIC_SURCHARGE if network.variables[variable].is_deterministic else 1
    return math.log(network.sizes[variable]) * surcharge


def _greedy_picks(
    network: Network, evidence: Collection[int], prices: list[float], discounting: bool
) -> list[int]:
    graph: _SplitGraph = {}
    for v in range(len(network)):
        graph[v], graph[~v] = {~v}, {v}
    for parent, child in network.arcs:
        graph[parent].add(~child)
        graph[~child].add(parent)
    _remove(graph, [*evidence, *(v for v in graph if len(graph[v]) <= 1)])

    price = list(prices)
    picks = []
    while graph:
        degree = {v: len(around) for v, around in graph.items() if v >= 0}
        picks.append(min(degree, key=lambda v: (price[v] / degree[v], v)))
        rate = price[picks[-1]] / degree[picks[-1]]
        _remove(graph, picks[-1:])
        if discounting:
            for v in degree.keys() & graph.keys():
                price[v] -= rate * (degree[v] - len(graph[v]))
    return picks


def _remove(graph: _SplitGraph, vertices: Iterable[int]) -> None:
    """Remove these vertices, then every vertex that is left dangling."""
    doomed = list(vertices)
    while doomed:
        vertex = doomed.pop()
        for neighbour in graph.pop(vertex, ()):
            graph[neighbour].remove(vertex)
            if len(graph[neighbour]) <= 1:
                doomed.append(neighbour)


def without_redundant(
    network: Network, evidence: Collection[int], picks: list[int]
) -> tuple[int, ...]:
    """The picks of a loop-cutset, less those that it can do without. Late picks go first."""
    fixed = {*evidence, *picks}
    parts = _Parts(len(network))
    for parent, child in network.arcs:
        if parent not in fixed:
            parts.join(parent, child)
    for pick in reversed(picks):
        ends = [pick, *network.children[pick]]
        if len(set(map(parts.leader, ends))) == len(ends):  # its arcs would close no loop
            for child in network.children[pick]:
                parts.join(pick, child)
            fixed.remove(pick)
    return tuple(sorted(fixed.difference(evidence)))
