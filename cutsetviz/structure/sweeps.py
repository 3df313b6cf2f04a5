"""Orders that cross a graph from one end to the other, like a wave.

A greedy order eats into a grid from all sides, and the fronts meet in one huge cluster. A sweep
has a single front, which on an n by n grid never holds more than n vertices.
"""

from cutsetviz.structure.moral import Graph, ascending, bits, connected_parts, members


def sweeps(graph: Graph) -> list[list[int]]:
    """Four orders: from either end, with the waves read either way. Parts are taken in turn."""
    orders: list[list[int]] = [[], [], [], []]
    for part in connected_parts(graph, bits(graph)):
        waves = _waves(graph, min(ascending(part), key=lambda v: graph[v].bit_count()))
        for along, against in (orders[:2], orders[2:]):
            waves = _waves(graph, min(waves[-1], key=lambda v: graph[v].bit_count()))
            along += (v for wave in waves for v in wave)
            against += (v for wave in waves for v in reversed(wave))
    return orders


def _waves(graph: Graph, start: int) -> list[list[int]]:
    """The vertices by their distance from `start`, each wave lined up along the one before."""
    waves, seen = [[start]], {start}
    while True:
        behind: dict[int, list[int]] = {}
        for place, vertex in enumerate(waves[-1]):
            for v in members(graph[vertex]):
                if v not in seen:
                    behind.setdefault(v, []).append(place)
        if not behind:
            return waves
        waves.append(sorted(behind, key=lambda v: (behind[v][0], behind[v][-1])))
        seen.update(behind)
