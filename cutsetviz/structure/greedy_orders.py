"""Elimination orders that always take the vertex that looks cheapest now."""

from collections.abc import Callable, Container, Iterator
from heapq import heappop, heappush

from cutsetviz.checkpoints import checkpoint
from cutsetviz.structure.moral import Graph, members

Step = tuple[int, set[int]]
"""A vertex, and its neighbours at its turn."""
Cost = Callable[[int, int, set[int]], float]
"""From a vertex, the number of edges that eliminating it would add, and its neighbours."""

# Elimination goes through common neighbours one by one, which is faster on sets than on bits.
Adjacency = dict[int, set[int]]


def as_sets(graph: Graph) -> Adjacency:
    return {v: set(members(around)) for v, around in graph.items()}


def min_fill_steps(adjacent: Adjacency, spared: Container[int] = ()) -> Iterator[Step]:
    """Always eliminate the vertex that adds the fewest edges; ties go by degree, then position.

    The graph is used up.
    """
    # A rank is (fill, degree, vertex) as the digits of one number, which a heap compares faster.
    base = max(adjacent, default=0) + 1
    fill = {v: _missing_edges(adjacent, around) for v, around in adjacent.items()}
    ranks = {v: (fill[v] * base + len(around)) * base + v for v, around in adjacent.items()}
    queue = sorted(ranks.values())
    while adjacent and queue:
        rank = heappop(queue)
        vertex = rank % base
        if ranks[vertex] != rank or vertex in spared:
            continue  # superseded by a later entry
        ranks[vertex] = -1
        if fill[vertex]:  # the other steps take no time to speak of
            checkpoint()
        yield vertex, adjacent[vertex]
        for v in _eliminate(adjacent, fill, vertex):
            rank = (fill[v] * base + len(adjacent[v])) * base + v
            if rank != ranks[v]:
                ranks[v] = rank
                heappush(queue, rank)


def weighted_steps(graph: Graph, cost: Cost) -> Iterator[Step]:
    """Always eliminate the vertex of least cost; ties go by position."""
    adjacent = as_sets(graph)
    fill = {v: _missing_edges(adjacent, around) for v, around in adjacent.items()}
    costs = {v: cost(v, fill[v], around) for v, around in adjacent.items()}
    queue = sorted((each, v) for v, each in costs.items())
    while adjacent:
        least, vertex = heappop(queue)
        if vertex not in adjacent or costs[vertex] != least:
            continue  # superseded by a later entry
        checkpoint()
        yield vertex, adjacent[vertex]
        for v in _eliminate(adjacent, fill, vertex):
            costs[v] = cost(v, fill[v], adjacent[v])
            heappush(queue, (costs[v], v))


def _missing_edges(adjacent: Adjacency, around: set[int]) -> int:
    twice_missing = len(around) * (len(around) - 1)
    for other in around:
        twice_missing -= len(adjacent[other] & around)
    return twice_missing // 2


def _eliminate(adjacent: Adjacency, fill: dict[int, int], vertex: int) -> set[int]:
    """Join the vertex's neighbours and remove it, keeping `fill` exact. Return who was affected."""
    around = adjacent.pop(vertex)
    affected, unvisited = around.copy(), around.copy()
    while fill[vertex]:  # it is a common neighbour of each new edge's ends, so this counts down
        a = unvisited.pop()
        of_a = adjacent[a]
        for b in unvisited - of_a:
            of_b = adjacent[b]
            common = of_a & of_b
            for third in common:
                fill[third] -= 1
            affected |= common
            fill[a] += len(of_a) - len(common)
            fill[b] += len(of_b) - len(common)
            of_a.add(b)
            of_b.add(a)
    for a in around:
        fill[a] -= len(adjacent[a]) - len(around)
        adjacent[a].remove(vertex)
    affected.discard(vertex)
    return affected
