"""The heuristics of 3.5 for w-cutsets, and the nested w-cutsets of 4.4.

Each picks nothing if the best order found is narrow enough. Otherwise it leaves a min-fill width
of at most w, and ends by dropping the picks that it can do without.
"""

from collections import Counter
from collections.abc import Callable, Iterator, Mapping
from functools import partial
from itertools import chain
from types import MappingProxyType

from cutsetviz.checkpoints import checkpoint
from cutsetviz.model.evidence import Evidence
from cutsetviz.model.network import Network
from cutsetviz.structure.cluster_tree import joined_cliques
from cutsetviz.structure.elimination import (
    adjusted_elimination,
    first_too_wide,
    min_fill,
    min_fill_elimination,
)
from cutsetviz.structure.moral import Graph, ascending, bits, connected_parts, members, moral_graph
from cutsetviz.structure.staged_cover import adjacency, staged_cutset

MOST_NESTED = 750
"""Unobserved variables. The nested search takes time that grows with their square."""


def nested_w_cutsets(network: Network, evidence: Evidence) -> Iterator[tuple[int, tuple[int, ...]]]:
    """(w, cutset) from the network's own width, where the cutset is empty, down to w = 0.

    Each leaves an adjusted induced width of at most w. It contains the one before it, unless the
    network is so large that each w has a search of its own.
    """
    width = adjusted_elimination(network, evidence).width
    yield width, ()
    if _is_large(network, evidence):
        yield from ((w, _in_stages(network, evidence, w)) for w in reversed(range(width)))
        return
    rest = _Rest(moral_graph(network, evidence))
    cutset: list[int] = []
    # The picks are judged by min-fill, so they begin at its width.
    for w in range(min_fill_elimination(network, evidence).width - 1, -1, -1):
        cutset += rest.narrow(partial(_best_cover, network, w, rest), w)
        if w < width:
            yield w, tuple(sorted(cutset))


def set_cover_w_cutset(network: Network, evidence: Evidence, w: int) -> tuple[int, ...]:
    """Bidyuk and Dechter 2004: the one of `nested_w_cutsets` for this w, which is at least 0."""
    if _is_large(network, evidence):
        # Only a search for orders can beat min-fill, and never at a width of 2 or less.
        fits = w > 2 and adjusted_elimination(network, evidence).width <= w
        return () if fits else _in_stages(network, evidence, w)
    return next(cutset for bound, cutset in nested_w_cutsets(network, evidence) if bound <= w)


def degree_greedy_w_cutset(network: Network, evidence: Evidence, w: int) -> tuple[int, ...]:
    """Bidyuk and Dechter 2003: take the variable with the most neighbours until the rest fits."""
    if adjusted_elimination(network, evidence).width <= w:
        return ()
    rest = _Rest(moral_graph(network, evidence))

    def busiest() -> int | None:
        if not rest.oversized_clusters(w):
            return None
        return max(ascending(rest.vertices), key=lambda v: (rest.degree(v), -v))

    return rest.narrow(busiest, w)


def elimination_order_w_cutset(network: Network, evidence: Evidence, w: int) -> tuple[int, ...]:
    """Larrosa and Dechter 2003: take a variable that has over w neighbours when its turn comes.

    The order starts again after each pick, so that the last one is min-fill's for the rest.
    """
    if adjusted_elimination(network, evidence).width <= w:
        return ()
    rest = _Rest(moral_graph(network, evidence))
    return rest.narrow(lambda: first_too_wide(rest.graph_on(rest.vertices), w), w)


W_CUTSET_FINDERS: Mapping[str, Callable[[Network, Evidence, int], tuple[int, ...]]] = (
    MappingProxyType(
        {
            "set-cover": set_cover_w_cutset,
            "degree-greedy": degree_greedy_w_cutset,
            "elimination-order": elimination_order_w_cutset,
        }
    )
)


class _Rest:
    """The graph without the picks so far. `vertices` is the bit set of those that are left.

    Min-fill treats each connected part alone, so a part that a pick leaves untouched is not
    decomposed again.
    """

    def __init__(self, graph: Graph) -> None:
        self._graph = graph
        self.vertices = bits(graph)
        self._clusters_of: dict[int, list[int]] = {}

    def degree(self, vertex: int) -> int:
        return (self._graph[vertex] & self.vertices).bit_count()

    def graph_on(self, vertices: int) -> Graph:
        return {v: self._graph[v] & vertices for v in ascending(vertices)}

    def oversized_clusters(self, w: int) -> list[int]:
        """The clusters of more than w + 1 variables, as bit sets."""
        self._clusters_of = {
            part: self._clusters_of.get(part) or joined_cliques(min_fill(self.graph_on(part)))[0]
            for part in self._parts_larger_than(w + 1)
        }
        clusters = chain.from_iterable(self._clusters_of.values())
        return [cluster for cluster in clusters if cluster.bit_count() > w + 1]

    def narrow(self, choose: Callable[[], int | None], w: int) -> tuple[int, ...]:
        """Remove what `choose` picks until it picks nothing, then put back what w allows."""
        picks: list[int] = []
        while (pick := choose()) is not None:
            checkpoint()
            picks.append(pick)
            self.vertices ^= 1 << pick
        for pick in reversed(picks[:-1]):  # the last was picked because the rest was too wide
            self.vertices ^= 1 << pick
            changed = (part for part in self._parts_larger_than(w + 1) if part >> pick & 1)
            if all(first_too_wide(self.graph_on(part), w) is None for part in changed):
                picks.remove(pick)
            else:
                self.vertices ^= 1 << pick
        return tuple(sorted(picks))

    def _parts_larger_than(self, size: int) -> Iterator[int]:
        parts = connected_parts(self._graph, self.vertices)
        return (part for part in parts if part.bit_count() > size)


def _is_large(network: Network, evidence: Evidence) -> bool:
    return len(network) - len(evidence) > MOST_NESTED


def _in_stages(network: Network, evidence: Evidence, w: int) -> tuple[int, ...]:
    graph = adjacency(network.families, evidence)

    def rank(v: int, clusters: int) -> tuple[float, ...]:
        return network.variables[v].is_deterministic, -clusters, -len(graph[v])

    return tuple(sorted(staged_cutset(graph, w, rank)))


def _best_cover(network: Network, w: int, rest: _Rest) -> int | None:
    """The variable in most clusters larger than w + 1, in a fresh decomposition."""
    oversized = Counter(chain.from_iterable(map(members, rest.oversized_clusters(w))))

    def merit(v: int) -> tuple[bool, int, int, int]:
        # A deterministic variable in a cutset can freeze the chain, so it is the last resort.
        return not network.variables[v].is_deterministic, oversized[v], rest.degree(v), -v

    return max(oversized, key=merit, default=None)
