"""Lower bounds on the induced width, which prove that an order cannot be beaten."""

from heapq import heapify, heappop, heappush

from cutsetviz.structure.moral import Graph, members
from cutsetviz.structure.sweeps import sweeps


def lower_bound(graph: Graph) -> int:
    """No elimination order is narrower than this."""
    return max(contraction_bound(graph), grid_bound(graph))


def contraction_bound(graph: Graph) -> int:
    """The bound known as minor-min-width.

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


def grid_bound(graph: Graph) -> int:
    """The shorter side of a grid that covers the graph, which is that grid's width; else 0.

    A sweep lists a grid diagonal by diagonal, which suggests a cell for each vertex. Every edge
    of the grid is then checked.
    """
    count = len(graph)
    shapes = [(rows, count // rows) for rows in range(2, count // 2 + 1) if count % rows == 0]
    edges = sum(around.bit_count() for around in graph.values()) // 2
    shapes = [(rows, columns) for rows, columns in shapes if 2 * count - rows - columns <= edges]
    order = sweeps(graph)[0] if shapes else []
    return max((min(shape) for shape in shapes if _is_grid(graph, order, *shape)), default=0)


def _is_grid(graph: Graph, order: list[int], rows: int, columns: int) -> bool:
    cells = (
        (row, diagonal - row)
        for diagonal in range(rows + columns - 1)
        for row in range(max(0, diagonal - columns + 1), min(diagonal + 1, rows))
    )
    at: dict[tuple[int, int], int] = {}
    for (row, column), vertex in zip(cells, order, strict=True):
        earlier = (at[cell] for cell in ((row - 1, column), (row, column - 1)) if cell in at)
        if not all(graph[vertex] >> v & 1 for v in earlier):
            return False
        at[row, column] = vertex
    return True
