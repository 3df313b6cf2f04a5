"""Runs Graphviz on a request from standard input. `layout.py` starts it as a script."""

import json
import sys
from statistics import fmean

# In points, as Graphviz spaces the boxes below.
_COLUMN, _ROW = 187.0, 130.0
_SWEEPS = 4


def centres(count: int, edges: list[list[int]], program: str) -> list[tuple[float, float]]:
    try:
        import pygraphviz
    except ImportError:  # it has no wheels for ARM Windows
        return _without_graphviz(count, edges, program)
    # Vertices are numbers, so no name that a user typed ever reaches the DOT language.
    graph = pygraphviz.AGraph(directed=program == "dot", nodesep=0.6, ranksep=0.8)
    graph.node_attr.update(label="", shape="box", width=2, height=1)
    graph.add_nodes_from(range(count))
    graph.add_edges_from(edges)
    graph.layout(prog=program)
    points = (graph.get_node(v).attr["pos"].split(",") for v in range(count))
    return [(float(x), -float(y)) for x, y in points]


def _without_graphviz(
    count: int, edges: list[list[int]], program: str
) -> list[tuple[float, float]]:
    import networkx as nx

    graph = nx.empty_graph(count, nx.DiGraph)
    graph.add_edges_from(edges)
    if program != "dot":
        spots = nx.spring_layout(graph.to_undirected(), seed=0, scale=_ROW * count**0.5)
        return [(float(spots[v][0]), float(spots[v][1])) for v in range(count)]
    layers = list(nx.topological_generations(graph))
    xs = dict.fromkeys(graph, 0.0)
    # Sorting a layer by where its neighbours are takes out most crossings.
    for layer in (layers + layers[::-1]) * _SWEEPS:
        layer.sort(key=lambda v: fmean([xs[u] for u in nx.all_neighbors(graph, v)] or [0]))
        xs.update({v: (k - (len(layer) - 1) / 2) * _COLUMN for k, v in enumerate(layer)})
    ys = {v: row * _ROW for row, layer in enumerate(layers) for v in layer}
    return [(xs[v], ys[v]) for v in range(count)]


if __name__ == "__main__":
    json.dump(centres(**json.load(sys.stdin)), sys.stdout)
