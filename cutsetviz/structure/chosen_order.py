"""Eliminating in an order that someone has begun, and the turns at which its tree grows."""

from collections.abc import Iterator, Sequence
from itertools import combinations
from typing import NamedTuple

from cutsetviz.checkpoints import checkpoint
from cutsetviz.structure.cluster_tree import ClusterTree
from cutsetviz.structure.elimination import Elimination, min_fill
from cutsetviz.structure.moral import bits, members


class Turn(NamedTuple):
    """What summing out one variable adds to the graph and to the tree.

    `cluster` holds the variable and its neighbours, and `is_new` if no earlier turn made it.
    `linked` are the clusters whose results are first needed now, and which are joined to it.
    """

    variable: int
    neighbours: tuple[int, ...]
    fill: tuple[tuple[int, int], ...]
    cluster: int
    is_new: bool
    linked: tuple[int, ...]


def beginning_with(first: Sequence[int], best: Elimination) -> Elimination:
    """An order of the graph of `best`: the vertices `first`, then min-fill's.

    As long as they are the first of `best`, it is `best`.
    """
    if tuple(first) == best.order[: len(first)]:
        return best
    graph, neighbours = dict(best.graph), []
    for vertex in first:
        checkpoint()
        neighbours.append(around := graph.pop(vertex))
        for other in members(around):
            graph[other] = (graph[other] | around) & ~bits((vertex, other))
    rest = min_fill(graph)
    return Elimination((*first, *rest.order), (*neighbours, *rest.neighbours), best.graph)


def turns(elimination: Elimination, tree: ClusterTree) -> Iterator[Turn]:
    """Between them, they make each cluster and each edge of the elimination's `tree` once."""
    rank = {v: k for k, v in enumerate(elimination.order)}
    holders: dict[int, list[int]] = {v: [] for v in rank}
    due: dict[int, list[tuple[int, int]]] = {v: [] for v in rank}
    for c, cluster in enumerate(tree.clusters):
        for v in cluster:
            holders[v].append(c)
    for edge in tree.edges:
        due[min(tree.separator(*edge), key=rank.__getitem__)].append(edge)

    graph, scopes = dict(elimination.graph), [bits(cluster) for cluster in tree.clusters]
    for v, around in zip(elimination.order, elimination.neighbours, strict=True):
        checkpoint()
        neighbours = members(around)
        fill = tuple((a, b) for a, b in combinations(neighbours, 2) if not graph[a] >> b & 1)
        for other in neighbours:
            graph[other] |= around
        home = next(
            c for c in holders[v] if not around & ~scopes[c] and all(c in edge for edge in due[v])
        )
        linked = tuple(c for edge in due[v] for c in edge if c != home)
        yield Turn(v, neighbours, fill, home, scopes[home] == around | 1 << v, linked)
