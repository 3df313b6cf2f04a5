"""The moral graph (Definition 2.1).

Sets of vertices are integers used as bit sets, because a cutset search takes hundreds of subgraphs
and looks its earlier results up by their vertices.
"""

from collections.abc import Collection, Iterable, Iterator
from functools import lru_cache
from itertools import combinations

from cutsetviz.model.network import Network

Graph = dict[int, int]
"""An undirected graph: each vertex with the bit set of its neighbours."""


def bits(vertices: Iterable[int]) -> int:
    """The bit set of these vertices."""
    result = 0
    for vertex in vertices:
        result |= 1 << vertex
    return result


def ascending(bit_set: int) -> tuple[int, ...]:
    """The vertices of a bit set, in ascending order.

    >>> ascending(bits([5, 2]))
    (2, 5)
    """
    result = []
    while bit_set:
        highest = bit_set.bit_length() - 1
        result.append(highest)
        bit_set ^= 1 << highest
    return tuple(reversed(result))


members = lru_cache(maxsize=2**14)(ascending)
"""The same for small sets, which successive triangulations meet again and again."""


def moral_graph(network: Network, fixed: Iterable[int] = ()) -> Graph:
    """Join every family into a clique, then remove the `fixed` variables (Definition 2.5)."""
    return without(clique_graph(network.families), fixed)


def clique_graph(cliques: Iterable[Collection[int]]) -> Graph:
    """The graph in which two vertices are joined if one of these sets holds them both."""
    graph: Graph = {}
    for vertices in cliques:
        clique = bits(vertices)
        for vertex in vertices:
            graph[vertex] = graph.get(vertex, 0) | clique & ~(1 << vertex)
    return dict(sorted(graph.items()))


def without(graph: Graph, vertices: Iterable[int]) -> Graph:
    """The graph that is left when these vertices are removed."""
    removed = set(vertices)
    kept = ~bits(removed)
    return {v: neighbours & kept for v, neighbours in graph.items() if v not in removed}


def connected_parts(graph: Graph, vertices: int) -> Iterator[int]:
    """The connected parts of the graph on this bit set of vertices, as bit sets.

    >>> [members(part) for part in connected_parts(clique_graph([(0, 1), (1, 2)]), bits([0, 2]))]
    [(2,), (0,)]
    """
    while vertices:
        before, frontier = vertices, 1 << vertices.bit_length() - 1
        while frontier:
            vertex = frontier.bit_length() - 1
            vertices ^= 1 << vertex
            frontier = (frontier | graph[vertex]) & vertices
        yield before ^ vertices


def marrying_edges(network: Network) -> dict[tuple[int, int], int]:
    """The moral graph's edges that are not arcs, each with a child that its two ends share."""
    arcs = {tuple(sorted(arc)) for arc in network.arcs}
    edges: dict[tuple[int, int], int] = {}
    for child, parents in enumerate(network.parents):
        for pair in combinations(sorted(parents), 2):
            if pair not in arcs:
                edges.setdefault(pair, child)
    return edges
