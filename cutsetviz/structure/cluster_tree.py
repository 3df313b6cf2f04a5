"""The cluster tree (join tree) of an elimination order (2.2.1)."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass
from functools import cached_property

from cutsetviz.structure.elimination import Elimination
from cutsetviz.structure.moral import members


@dataclass(frozen=True)
class ClusterTree:
    """Clusters with the running-intersection property, numbered in depth-first order.

    Fixing variables usually cuts the graph into parts, so this is a forest: each part has its
    own root, the cluster that holds the part's first variable.
    """

    clusters: tuple[tuple[int, ...], ...]
    parents: tuple[int | None, ...]

    def __len__(self) -> int:
        return len(self.clusters)

    @property
    def width(self) -> int:
        return max(map(len, self.clusters), default=1) - 1

    @cached_property
    def children(self) -> tuple[tuple[int, ...], ...]:
        children: list[list[int]] = [[] for _ in self.clusters]
        for child, parent in self.edges:
            children[parent].append(child)
        return tuple(map(tuple, children))

    @cached_property
    def neighbours(self) -> tuple[tuple[int, ...], ...]:
        return tuple(
            children if parent is None else (parent, *children)
            for parent, children in zip(self.parents, self.children, strict=True)
        )

    @cached_property
    def edges(self) -> tuple[tuple[int, int], ...]:
        """(child, parent) pairs."""
        return tuple((c, parent) for c, parent in enumerate(self.parents) if parent is not None)

    @cached_property
    def roots(self) -> tuple[int, ...]:
        return tuple(c for c, parent in enumerate(self.parents) if parent is None)

    @cached_property
    def root_of(self) -> tuple[int, ...]:
        roots: list[int] = []
        for cluster, parent in enumerate(self.parents):
            roots.append(cluster if parent is None else roots[parent])
        return tuple(roots)

    def separator(self, a: int, b: int) -> tuple[int, ...]:
        return tuple(v for v in self.clusters[a] if v in self.clusters[b])

    def covering(self, variables: Iterable[int]) -> int:
        """The smallest cluster that holds all these variables, which must form a clique."""
        holders = set.intersection(*(self.holders[v] for v in variables))
        return min(holders, key=lambda cluster: (len(self.clusters[cluster]), cluster))

    def spanning(self, clusters: Iterable[int]) -> tuple[int, ...]:
        """These clusters and all on the paths between them, within each part."""
        by_root: dict[int, set[int]] = {}
        for cluster in clusters:
            by_root.setdefault(self.root_of[cluster], set()).add(cluster)
        spanned: set[int] = set()
        for frontier in by_root.values():
            # The highest number cannot be an ancestor of the others, so its path leads upward.
            while len(frontier) > 1:
                last = max(frontier)
                frontier.remove(last)
                spanned.add(last)
                parent = self.parents[last]
                assert parent is not None
                frontier.add(parent)
            spanned |= frontier
        return tuple(sorted(spanned))

    def leading_away(
        self, clusters: Iterable[int], held: Collection[tuple[int, int]]
    ) -> set[tuple[int, int]]:
        """The `held` (source, target) messages that a change in these clusters makes stale."""
        suspects = [(c, target) for c in clusters for target in self.neighbours[c]] if held else []
        stale = set()
        while suspects:
            source, target = edge = suspects.pop()
            if edge in held and edge not in stale:
                stale.add(edge)
                suspects += [(target, each) for each in self.neighbours[target] if each != source]
        return stale

    def widened(self, variables: Collection[int]) -> "ClusterTree":
        """One connected tree that has these further variables in every cluster."""
        if not variables:
            return self
        clusters = tuple(tuple(sorted([*each, *variables])) for each in self.clusters or [()])
        return ClusterTree(clusters, (None, *(parent or 0 for parent in self.parents[1:])))

    @cached_property
    def holders(self) -> dict[int, set[int]]:
        """For each variable, the clusters that have it."""
        holders: dict[int, set[int]] = {}
        for cluster, variables in enumerate(self.clusters):
            for variable in variables:
                holders.setdefault(variable, set()).add(cluster)
        return holders


def cluster_tree(elimination: Elimination) -> ClusterTree:
    """The maximal cliques of the induced graph, joined into a tree for each connected part."""
    cliques, links = joined_cliques(elimination)
    scopes = [members(clique) for clique in cliques]
    adjacent: list[list[int]] = [[] for _ in cliques]
    for a, b in links:
        adjacent[a].append(b)
        adjacent[b].append(a)

    number: dict[int, int] = {}
    parents: list[int | None] = []
    for root in sorted(range(len(scopes)), key=scopes.__getitem__):
        stack: list[tuple[int, int | None]] = [(root, None)]
        while stack:
            clique, parent = stack.pop()
            if clique not in number:
                number[clique] = len(number)
                parents.append(parent)
                below = sorted(adjacent[clique], key=scopes.__getitem__, reverse=True)
                stack.extend((other, number[clique]) for other in below)
    return ClusterTree(tuple(scopes[clique] for clique in number), tuple(parents))


def joined_cliques(elimination: Elimination) -> tuple[list[int], list[tuple[int, int]]]:
    """The induced graph's maximal cliques as bit sets, and the links of a join forest on them."""
    turn = {vertex: position for position, vertex in enumerate(elimination.order)}
    cliques: list[int] = []
    links: list[tuple[int, int]] = []
    clique_of: dict[int, int] = {}
    for vertex, around in zip(elimination.order[::-1], elimination.neighbours[::-1], strict=True):
        host = clique_of[min(members(around), key=turn.__getitem__)] if around else None
        if host is not None and cliques[host] == around:
            cliques[host] |= 1 << vertex
            clique_of[vertex] = host
        else:
            clique_of[vertex] = len(cliques)
            cliques.append(around | 1 << vertex)
            if host is not None:
                links.append((clique_of[vertex], host))
    return cliques, links
