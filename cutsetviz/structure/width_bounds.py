"""Lower bounds on the induced width, which prove that an order cannot be beaten."""

from heapq import heapify, heappop, heappush

from cutsetviz.structure.moral import Graph, members


def contraction_bound(graph: Graph) -> int:
    """No order is narrower than this (minor-min-width).

    Whichever vertex goes first has at least the least degree, and merging two neighbours never
    widens a graph. So merge the sparsest vertex into the neighbour that shares least with it,
    again and again, and keep the largest least degree.

    >>> from cutsetviz.structure.moral import clique_graph
    >>> contraction_bound(clique_graph([(0, 1), (1, 2), (2, 3), (3, 0)]))
    2
    """
    adjacent = {v: set(members(around)) for v, around in graph.items()}
    queue = [(len(around), v) for v, around in adjacent.items()]
    heapify(queue)
    bound = 0
    while len(adjacent) > bound + 1:
        degree, vertex = heappop(queue)
        if vertex not in adjacent or len(adjacent[vertex]) != degree:
            continue  # superseded by a later entry
        bound = max(bound, degree)
        around = adjacent.pop(vertex)
        if not around:
            continue
        _, host = min((len(adjacent[v] & around), v) for v in around)
        adjacent[host] |= around - {host}
        for v in around:
            adjacent[v].remove(vertex)
            if v != host:
                adjacent[v].add(host)
            heappush(queue, (len(adjacent[v]), v))
    return bound
