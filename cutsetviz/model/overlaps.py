"""Moving apart variables that a file stores at the same position, or very nearly."""

import itertools
import math
from collections.abc import Iterator

import numpy as np

from cutsetviz.model.project import Positions

Point = tuple[float, float]

# As shares of the usual distance between neighbours, since files use any unit.
_HIDING, _CLEAR = 0.1, 0.75
_MOST_MEASURED = 200


def moved_apart(positions: Positions) -> Positions:
    """Of variables that hide each other the first stays, and the others go to free spots nearby.

    >>> moved_apart({"A": (0, 0), "B": (0, 100), "C": (0, 100)})["C"]
    (100.0, 100.0)
    """
    if len(set(positions.values())) < 2:
        return positions
    taken, hidden = _Spots(_usual_distance(positions)), []
    for name, point in positions.items():
        if taken.any_near(point, _HIDING):
            hidden.append(name)
        else:
            taken.add(point)
    moved: dict[str, Point] = {}
    # A pile shares one search, which goes on where it left off.
    searches: dict[tuple[int, int], Iterator[Point]] = {}
    for name in hidden:
        spots = searches.setdefault(
            taken.cell(positions[name]), _around(positions[name], taken.unit)
        )
        moved[name] = next(spot for spot in spots if not taken.any_near(spot, _CLEAR))
        taken.add(moved[name])
    return {**positions, **moved}


class _Spots:
    """Points in a grid, so that those within one unit of a place are quick to find."""

    def __init__(self, unit: float) -> None:
        self.unit = unit
        self._cells: dict[tuple[int, int], list[Point]] = {}

    def cell(self, point: Point) -> tuple[int, int]:
        return int(point[0] // self.unit), int(point[1] // self.unit)

    def add(self, point: Point) -> None:
        self._cells.setdefault(self.cell(point), []).append(point)

    def any_near(self, point: Point, units: float) -> bool:
        column, row = self.cell(point)
        cells = itertools.product(range(column - 1, column + 2), range(row - 1, row + 2))
        others = (other for cell in cells for other in self._cells.get(cell, ()))
        return any(math.dist(point, other) < units * self.unit for other in others)


def _usual_distance(positions: Positions) -> float:
    """From a variable to its nearest neighbour. Near misses are many in a small drawing."""
    points = np.array(sorted(set(positions.values())), dtype=float)
    sample = points[:: math.ceil(len(points) / _MOST_MEASURED)]
    nearest = [np.partition(np.hypot(*(points - point).T), 1)[1] for point in sample]
    # Any smaller step could vanish when it is added to a coordinate.
    smallest = max(float(np.abs(points).max()), 1.0) * 1e-9
    return max(float(np.quantile(nearest, 0.75, method="higher")), smallest)


def _around(centre: Point, step: float) -> Iterator[Point]:
    """Ring after ring, sideways first, which keeps parents above their children."""
    for ring in itertools.count(1):
        sides = range(-ring, ring + 1)
        offsets = {each for k in sides for r in (ring, -ring) for each in ((r, k), (k, r))}
        for across, down in sorted(offsets, key=lambda o: (abs(o[1]), abs(o[0]), -o[0], -o[1])):
            yield centre[0] + across * step, centre[1] + down * step
