"""Random networks that are small and tidy enough to work on by hand."""

import numpy as np

from cutsetviz.model.network import Network, Variable
from cutsetviz.model.project import Project

_NAMES = "ABCDEFGHJK"  # "I" would read as a word
_SHAPES = ((2, 3, 3), (1, 2, 3, 2), (2, 3, 2, 2), (2, 3, 3, 2), (3, 3, 3), (1, 3, 3, 2))
_COLUMN, _ROW = 130.0, 100.0
_ARC_FROM_ABOVE, _ARC_FROM_LEFT = 0.7, 0.2


def small_project(rng: np.random.Generator) -> Project:
    """Rows of binary variables with tables in tenths, and a finding on one of the last row.

    Arcs join only near neighbours, so none passes behind a variable.
    """
    shape = _SHAPES[rng.integers(len(_SHAPES))]
    cells = [(k - (count - 1) / 2, row) for row, count in enumerate(shape) for k in range(count)]
    places = dict(zip(_NAMES, cells, strict=False))
    variables = []
    for name, (x, row) in places.items():
        above = [p for p, (px, py) in places.items() if py == row - 1 and abs(px - x) <= 1]
        parents = [p for p in above if rng.random() < _ARC_FROM_ABOVE] or above[:1]
        left = [p for p, place in places.items() if place == (x - 1, row)]
        if len(parents) < 2 and rng.random() < _ARC_FROM_LEFT:
            parents += left
        tenths = rng.integers(1, 10, size=(2,) * len(parents))
        variables.append(Variable(name, "01", parents, np.stack([tenths, 10 - tenths], -1) / 10))
    positions = {name: (x * _COLUMN, row * _ROW) for name, (x, row) in places.items()}
    observed = variables[-1 - rng.integers(shape[-1])]
    findings = {observed.name: observed.states[rng.integers(2)]}
    return Project(Network(variables, "Exercise"), positions, findings)
