"""Set cover (3.5) in nearly linear time: a few decompositions, and many picks from each.

`w_cutset.py` decomposes again after every pick. That takes too long on thousands of variables, and
for the many cutsets that are tried in the search for one that mixes well.
"""

from collections.abc import Callable, Collection, Container, Iterable
from heapq import heappop, heappush

from cutsetviz.checkpoints import checkpoint
from cutsetviz.structure.greedy_orders import Adjacency, min_fill_steps

Rank = Callable[[int, int], tuple[float, ...]]
"""From a vertex and the number of oversized clusters that hold it. The least is picked first."""

_STAGE = 0.6
"""The share of the width that a stage leaves."""


def adjacency(cliques: Iterable[Collection[int]], fixed: Container[int]) -> Adjacency:
    """The graph that joins the vertices of each clique, without the fixed ones."""
    graph: Adjacency = {}
    for clique in cliques:
        free = {v for v in clique if v not in fixed}
        for v in free:
            graph.setdefault(v, set()).update(free - {v})
    return graph


def without(graph: Adjacency, vertices: Iterable[int]) -> Adjacency:
    gone = set(vertices)
    return {v: around - gone for v, around in graph.items() if v not in gone}


def staged_cutset(graph: Adjacency, w: int, rank: Rank) -> set[int]:
    """Vertices without which the min-fill width is at most w."""
    picks = _picks(graph, w, rank)
    needed = _needed(without(graph, ()), _breadth_first(graph, set(picks)), w)
    if len(needed) < len(picks) and w > 2:  # min-fill may miss the order that peeling found
        needed += _picks(without(graph, needed), w, rank)
    return set(needed if len(needed) < len(picks) else picks)


def _picks(graph: Adjacency, w: int, rank: Rank) -> list[int]:
    picks: list[int] = []
    while (size := max(map(len, clusters := _clusters(graph)), default=0)) > w + 1:
        room = max(w, int((size - 1) * _STAGE)) + 1
        stage = _cover([cluster for cluster in clusters if len(cluster) > room], room, rank)
        graph = without(graph, stage)
        picks += stage
    return picks


def _clusters(graph: Adjacency) -> list[frozenset[int]]:
    """The maximal cliques of min-fill's order."""
    steps = [(v, frozenset(around)) for v, around in min_fill_steps(without(graph, ()))]
    inner = {around for _, around in steps}
    return [cluster for v, around in steps if (cluster := around | {v}) not in inner]


def _cover(clusters: list[frozenset[int]], room: int, rank: Rank) -> list[int]:
    """Greedy picks, until no cluster is larger than `room`."""
    excess = [len(cluster) - room for cluster in clusters]
    holders: dict[int, list[int]] = {}
    for number, cluster in enumerate(clusters):
        for v in cluster:
            holders.setdefault(v, []).append(number)
    counts = {v: len(numbers) for v, numbers in holders.items()}
    queue = sorted((rank(v, count), v, count) for v, count in counts.items())
    picks = []
    while queue:
        _, vertex, count = heappop(queue)
        if count == counts[vertex]:
            picks.append(vertex)
            for number in holders[vertex]:
                excess[number] -= 1
                for v in () if excess[number] else clusters[number]:
                    counts[v] -= 1
        elif counts[vertex]:
            heappush(queue, (rank(vertex, counts[vertex]), vertex, counts[vertex]))
    return picks


def _breadth_first(graph: Adjacency, picks: set[int]) -> list[int]:
    """Picks that follow each other lie close together, so the graph peels away around them."""
    reached: dict[int, None] = {}
    for start in graph:
        queue = [] if start in reached else [start]
        reached[start] = None
        for vertex in queue:
            new = sorted(v for v in graph[vertex] if v not in reached)
            reached.update(dict.fromkeys(new))
            queue += new
    return [v for v in reached if v in picks]


def _needed(graph: Adjacency, picks: list[int], w: int) -> list[int]:
    """Those that cannot be put back, tried in turn. The graph has them all, and is used up.

    What peels away while half of the picks are in doubt is peeled once for that whole half.
    """
    checkpoint()
    if len(picks) <= 1:
        _peel(graph, w, ())
        return picks if graph else []
    _peel(graph, w, set(picks))
    first, second = picks[: len(picks) // 2], picks[len(picks) // 2 :]
    kept = _needed(without(graph, second), first, w)
    return kept + _needed(without(graph, kept), second, w)


def _peel(graph: Adjacency, w: int, spared: Container[int]) -> None:
    """Eliminate vertices of at most w neighbours while there are any, fewest new edges first."""

    def rank(v: int) -> tuple[int, int, int]:
        around = graph[v]
        return sum(len(around - graph[each]) - 1 for each in around), len(around), v

    queue = sorted(rank(v) for v, around in graph.items() if len(around) <= w and v not in spared)
    while queue:
        _, degree, vertex = heappop(queue)
        if vertex in graph and len(graph[vertex]) == degree:
            around = graph.pop(vertex)
            for v in around:
                graph[v] |= around
                graph[v] -= {v, vertex}
            for v in around:
                if len(graph[v]) <= w and v not in spared:
                    heappush(queue, rank(v))
