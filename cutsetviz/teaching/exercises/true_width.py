"""The least induced width over all orders (Definition 2.4), for small graphs.

The rest of the app uses a min-fill order, which a student can sometimes beat.
"""

from itertools import combinations

from cutsetviz.structure.elimination import min_fill
from cutsetviz.structure.moral import Graph, bits, members
from cutsetviz.teaching.exercises.exercise import UnsuitableError

_MOST_DEAD_ENDS = 20_000


def best_order(graph: Graph) -> tuple[int, tuple[int, ...]]:
    """The least width, and an order that has it, first eliminated first."""
    greedy = min_fill(graph)
    width, order = greedy.width, greedy.order
    while width and (narrower := _order_within(graph, width - 1, set())) is not None:
        width, order = width - 1, narrower
    return width, order


def eliminated(graph: Graph, vertex: int) -> Graph:
    """The graph without the vertex, and with its neighbours joined."""
    around = graph[vertex]
    return {
        v: (edges | around) & ~bits([v, vertex]) if around >> v & 1 else edges
        for v, edges in graph.items()
        if v != vertex
    }


def unjoined_neighbours(graph: Graph, vertex: int) -> list[tuple[int, int]]:
    """The fill-in edges that eliminating the vertex adds."""
    return [(a, b) for a, b in combinations(members(graph[vertex]), 2) if not graph[a] >> b & 1]


def _order_within(graph: Graph, w: int, dead_ends: set[int]) -> tuple[int, ...] | None:
    """What is left depends on which vertices are gone, and not on the order in which they went."""
    if len(graph) <= w + 1:
        return tuple(graph)
    if bits(graph) in dead_ends:
        return None
    if len(dead_ends) > _MOST_DEAD_ENDS:
        raise UnsuitableError("It has too many elimination orders to prove its width.")
    candidates = [v for v in graph if graph[v].bit_count() <= w]
    safe = [v for v in candidates if _is_almost_simplicial(graph, v)]
    for vertex in safe[:1] or candidates:
        if (rest := _order_within(eliminated(graph, vertex), w, dead_ends)) is not None:
            return (vertex, *rest)
    dead_ends.add(bits(graph))
    return None


def _is_almost_simplicial(graph: Graph, vertex: int) -> bool:
    """If all fill-in edges share an end, eliminating only contracts an edge, which never widens."""
    fill = unjoined_neighbours(graph, vertex)
    return not fill or any(all(end in edge for edge in fill) for end in fill[0])
