"""Where variables are drawn. y grows downward, and neighbours are about a card's size apart."""

import json
import math
import subprocess
import sys
import warnings
from collections.abc import Callable
from functools import lru_cache
from pathlib import Path

import numpy as np

from cutsetviz.model.network import Floats, Network
from cutsetviz.model.overlaps import moved_apart
from cutsetviz.model.project import Positions

Notify = Callable[[str], object]

_WORKER = Path(__file__).with_name("graphviz_worker.py")
_TIME_LIMIT = 8.0
_COLUMN, _ROW = 200.0, 130.0

# Layers show cause and effect, but beyond these sizes they are slow and far too wide.
_MOST_LAYERED_VARIABLES, _MOST_LAYERED_ARCS = 120, 300
_MOST_LEFT_AS_LAID_OUT = 16
_SCREEN_ASPECT = 1.5
_SHARE_COVERED = 0.55
_SPREADING_ROUNDS = 200


class _LayoutError(Exception):
    """Graphviz gave no layout. The message says why."""


def automatic_positions(network: Network, notify: Notify = warnings.warn) -> Positions:
    """If Graphviz fails, the variables go in rows and `notify` is told why."""
    try:
        points = _points(len(network), network.arcs)
    except _LayoutError as error:
        notify(
            f"The automatic layout failed ({error}), so the variables are in plain rows that "
            "ignore the arcs."
        )
        points = _pairs(_rows(len(network)))
    return dict(zip(network.names, points, strict=True))


def completed_positions(
    network: Network, stored: Positions, notify: Notify = warnings.warn
) -> Positions:
    """The stored positions, none hiding another, with any variables that lack one underneath."""
    if len(set(stored.values())) < max(min(2, len(network)), len(stored) / 2):
        return automatic_positions(network, notify)
    stored = moved_apart(stored)
    missing = [name for name in network.names if name not in stored]
    if not missing:
        return stored
    xs, ys = zip(*stored.values(), strict=True)
    spots = _rows(len(missing)) + np.array([min(xs), max(ys) + _ROW])
    return {**stored, **dict(zip(missing, _pairs(spots), strict=True))}


@lru_cache(maxsize=32)  # it keeps no exception, so a failed layout is tried again
def _points(count: int, arcs: tuple[tuple[int, int], ...]) -> tuple[tuple[float, float], ...]:
    if not arcs:
        return _pairs(_rows(count))
    layered = count <= _MOST_LAYERED_VARIABLES and len(arcs) <= _MOST_LAYERED_ARCS
    points = _graphviz(count, arcs, "dot" if layered else "sfdp")
    if count > _MOST_LEFT_AS_LAID_OUT:
        points = _spread(points, cell=(_COLUMN, _ROW / 2) if layered else (_ROW, _ROW))
    return _pairs(points.round())


def _graphviz(count: int, arcs: tuple[tuple[int, int], ...], program: str) -> Floats:
    """In this process Graphviz would hold the GIL and freeze every user."""
    request = json.dumps({"count": count, "edges": arcs, "program": program})
    try:
        answer = subprocess.run(
            [sys.executable, "-P", str(_WORKER)],
            input=request,
            capture_output=True,
            text=True,
            errors="replace",
            timeout=_TIME_LIMIT,
            check=True,
        )
        return np.array(json.loads(answer.stdout))
    except subprocess.TimeoutExpired:
        raise _LayoutError(f"Graphviz took over {_TIME_LIMIT:g} seconds") from None
    except subprocess.CalledProcessError as error:
        last_line = error.stderr.strip().rpartition("\n")[2] or f"exit code {error.returncode}"
        raise _LayoutError(f"Graphviz stopped: {last_line}") from None
    except (OSError, ValueError) as error:
        raise _LayoutError(f"Graphviz gave no answer: {error}") from None


def _pairs(points: Floats) -> tuple[tuple[float, float], ...]:
    return tuple((x, y) for x, y in points.tolist())


def _rows(count: int) -> Floats:
    rows, columns = np.divmod(np.arange(count), max(1, math.ceil(math.sqrt(count))))
    return np.column_stack([columns * _COLUMN, rows * _ROW])


def _spread(points: Floats, cell: tuple[float, float]) -> Floats:
    """Even the layout out over a screen-shaped area, until every variable has a cell to itself."""
    from scipy.spatial import KDTree  # slow to import, and the bundled examples never need it

    height = math.sqrt(len(points) * cell[0] * cell[1] / _SHARE_COVERED / _SCREEN_ASPECT)
    room = np.array([height * _SCREEN_ASPECT, height]) / cell
    spans = (points - points.min(axis=0)) / np.maximum(np.ptp(points, axis=0), 1)
    ranks = points.argsort(axis=0, kind="stable").argsort(axis=0) / len(points)
    cells = (spans + ranks) / 2 * room + np.random.default_rng(0).normal(0, 0.01, points.shape)
    for _ in range(_SPREADING_ROUNDS):
        pairs = KDTree(cells).query_pairs(0.98, p=np.inf, output_type="ndarray")
        if not len(pairs):
            break
        apart = cells[pairs[:, 0]] - cells[pairs[:, 1]]
        reach = np.maximum(np.abs(apart).max(axis=1, keepdims=True), 1e-9)
        push = apart / reach * (1.05 - reach) / 2
        np.add.at(cells, pairs[:, 0], push)
        np.subtract.at(cells, pairs[:, 1], push)
        cells = cells.clip(0, room)
    return np.asarray(cells * cell)
