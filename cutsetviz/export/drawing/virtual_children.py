"""Where the small box of an uncertain finding hangs, as in web/graph/virtual_children.js."""

import cmath
from collections.abc import Iterator, Sequence

import numpy as np

from cutsetviz.export.drawing.geometry import Box
from cutsetviz.figures.look import LOOK
from cutsetviz.model.network import Network

_CLEARANCE = 6


def hung(
    network: Network, boxes: Sequence[Box], sizes: Sequence[tuple[float, float]], frame: Box
) -> list[Box]:
    """`boxes`, and one of each size for the virtual children, which follow them in `network`."""
    arcs = [[boxes[v].centre for v in arc] for arc in network.arcs if arc[1] < len(boxes)]
    taken, lines = list(boxes), np.array(arcs, dtype=complex).reshape(-1, 2)
    for v, size in enumerate(sizes, start=len(boxes)):
        home = boxes[network.parents[v][0]]
        costs = {
            spot: effort + _cost(spot, home, taken, lines, frame)
            for spot, effort in _spots_beside(home, *size)
        }
        taken.append(min(costs, key=costs.__getitem__))
    return taken


def _spots_beside(home: Box, width: float, height: float) -> Iterator[tuple[Box, float]]:
    around = Box(home.x, home.y, home.width + width, home.height + height)
    for gap in LOOK["virtualGaps"]:
        for k in range(LOOK["virtualDirections"]):
            way = 1j * cmath.exp(-2j * cmath.pi * k / LOOK["virtualDirections"])
            reach = gap * min(1, height / LOOK["virtualHeight"])
            centre = around.border(home.centre + 1e4 * way) + reach * way
            # Under a pill, its tag would hide the arc.
            effort = gap / 48 - way.imag / 2 + (home.height <= 48 and way.imag > 0.5)
            yield Box(centre.real, centre.imag, width, height), effort


def _cost(spot: Box, home: Box, taken: Sequence[Box], lines: np.ndarray, frame: Box) -> float:
    """Leaving the picture is worst, then hiding a variable, then lying on an edge."""
    centres, halves = np.array(taken)[:, :2], np.array(taken)[:, 2:4] / 2
    depths = halves + np.divide(spot[2:4], 2) + _CLEARANCE - abs(centres - spot[:2])
    neck = (home.border(spot.centre) + spot.border(home.centre)) / 2
    passed = (abs(centres - (neck.real, neck.imag)) <= halves).all(axis=1)
    probes = spot.centre + np.array([[-1], [0], [1]]) * (spot.width - spot.height) / 2
    starts, ways = lines[:, 0], lines[:, 1] - lines[:, 0]
    along = (((probes - starts) * ways.conj()).real / np.maximum(abs(ways) ** 2, 1)).clip(0, 1)
    crossed = (abs(starts + along * ways - probes) < spot.height / 2 + _CLEARANCE).any(axis=0)
    is_outside = (
        2 * abs(spot.x - frame.x) > frame.width - spot.width
        or 2 * abs(spot.y - frame.y) > frame.height - spot.height
    )
    hidden = depths.clip(0).prod(axis=1).sum()
    return float(1000 * is_outside + hidden / 20 + 20 * passed.sum() + 3 * crossed.sum())
