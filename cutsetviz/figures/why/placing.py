"""Places for a chain's tuples: the longer from one to another, the further apart."""

import numpy as np

from cutsetviz.model.network import Floats

_DOUBLINGS = 11
_PIXELS_FOR_A_DOUBLING = 42
_ROUNDS, _MOST_STRETCH, _GAP, _FEW = 80, 1.7, 5, 6
_SLIGHT_STRETCH = 1.25


def placed(chances: Floats, radii: Floats, width: float, height: float) -> Floats:
    """The centres of dots that keep within this box and, if it has the room, clear of each other.

    `chances` is as in `Moves`.
    """
    half = np.array([width, height]) / 2
    if len(radii) == 1:
        return np.array([half])
    touching = radii[:, None] + radii
    points = _least_stress(_PIXELS_FOR_A_DOUBLING * _times_apart(chances) + touching + _GAP)
    points = points @ np.linalg.svd(points - points.mean(axis=0), full_matrices=False)[2].T
    points *= np.where(points[0] > points.mean(axis=0), -1, 1)  # the likeliest to the upper left
    if height > width:
        points = points[:, ::-1]
    points -= (points.min(axis=0) + points.max(axis=0)) / 2
    limits = (half - radii[:, None]).clip(0)
    fits = (limits / np.abs(points).clip(1e-9)).min(axis=0)
    # A crowd needs all the room, but a few dots read best near their true distances.
    stretch = _MOST_STRETCH if len(radii) > _FEW else _SLIGHT_STRETCH
    points *= np.minimum(fits, stretch * min(fits.min(), 1))
    for _ in range(_ROUNDS):
        offsets, distances = _offsets(points)
        overlaps = (touching + _GAP - distances).clip(0) * radii / touching
        np.fill_diagonal(overlaps, 0)
        points += ((overlaps / distances)[..., None] * offsets).sum(axis=1)
        points = points.clip(-limits, limits)
    return np.asarray(points + half)


def _times_apart(chances: Floats) -> Floats:
    """For how many doublings of time a walk from one dot can be told from a walk from the other."""
    leaving = chances.sum(axis=1)
    halvings = int(np.ceil(np.log2(max(1, leaving.max())))) + 2
    step = np.eye(len(chances)) + (chances - np.diag(leaving)) / 2**halvings
    walk = np.linalg.matrix_power(step, 2 ** (halvings - 2))
    apart = np.zeros_like(walk)
    for _ in range(_DOUBLINGS):
        apart += np.array([np.abs(walk - row).sum(axis=1) for row in walk]) / 2
        walk = walk @ walk
    return apart


def _least_stress(wanted: Floats) -> Floats:
    """Classical scaling, refined by stress majorisation."""
    count = len(wanted)
    centring = np.eye(count) - 1 / count
    values, vectors = np.linalg.eigh(-centring @ wanted**2 @ centring / 2)
    points = vectors[:, -2:] * np.sqrt(values[-2:].clip(0))
    # Dots that start in one place would never part.
    points += np.random.default_rng(0).normal(size=points.shape)
    for _ in range(_ROUNDS):
        offsets, distances = _offsets(points)
        points = ((wanted / distances)[..., None] * offsets).mean(axis=1)
    return np.asarray(points)


def _offsets(points: Floats) -> tuple[Floats, Floats]:
    offsets = points[:, None] - points
    return offsets, np.hypot(offsets[..., 0], offsets[..., 1]).clip(1e-9)
