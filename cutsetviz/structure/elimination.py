"""Min-fill elimination orders and their induced width (Definitions 2.4 and 2.5)."""

from collections.abc import Container, Iterable, Iterator
from dataclasses import dataclass, field
from functools import cached_property
from heapq import heappop, heappush

from cutsetviz.checkpoints import checkpoint
from cutsetviz.model.network import Network
from cutsetviz.structure.moral import Graph, bits, members, moral_graph
from cutsetviz.structure.width_bounds import contraction_bound

# Elimination goes through common neighbours one by one, which is faster on sets than on bits.
_Adjacency = dict[int, set[int]]


@dataclass(frozen=True)
class Elimination:
    """An order, first eliminated first, and the neighbours each vertex had when its turn came."""

    order: tuple[int, ...]
    neighbours: tuple[int, ...]
    graph: Graph = field(compare=False, repr=False)

    @cached_property
    def width(self) -> int:
        """The induced width of this order: an upper bound on the graph's. 0 if it is empty."""
        return max((each.bit_count() for each in self.neighbours), default=0)

    @cached_property
    def is_least(self) -> bool:
        """Whether a lower bound proves that no order of the graph is narrower."""
        return self.width <= contraction_bound(self.graph)


def width_words(elimination: Elimination) -> str:
    """The graph's induced width as far as it is known: "8" if proved, else "at most 22"."""
    return f"{elimination.width}" if elimination.is_least else f"at most {elimination.width}"


def min_fill(graph: Graph, spared: Container[int] = ()) -> Elimination:
    """Always eliminate the vertex that adds the fewest edges; ties go by degree, then position.

    The `spared` vertices stay in the graph to the end, and are not part of the order.
    """
    steps = dict(_min_fill_steps(graph, spared))
    return Elimination(tuple(steps), tuple(map(bits, steps.values())), graph)


def first_too_wide(graph: Graph, w: int) -> int | None:
    """The first vertex of the min-fill order with more than w neighbours at its turn, if any."""
    return next((v for v, around in _min_fill_steps(graph) if len(around) > w), None)


def adjusted_elimination(network: Network, fixed: Iterable[int]) -> Elimination:
    """The min-fill order of the moral graph without `fixed`; its width is the adjusted width."""
    return min_fill(moral_graph(network, fixed))


def _min_fill_steps(graph: Graph, spared: Container[int] = ()) -> Iterator[tuple[int, set[int]]]:
    # A rank is (fill, degree, vertex) as the digits of one number, which a heap compares faster.
    base = max(graph, default=0) + 1
    adjacent = {v: set(members(around)) for v, around in graph.items()}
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


def _missing_edges(adjacent: _Adjacency, around: set[int]) -> int:
    twice_missing = len(around) * (len(around) - 1)
    for other in around:
        twice_missing -= len(adjacent[other] & around)
    return twice_missing // 2


def _eliminate(adjacent: _Adjacency, fill: dict[int, int], vertex: int) -> set[int]:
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
