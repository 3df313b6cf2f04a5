"""The example networks whose tables are worked out from a few numbers, and their pictures."""

from collections.abc import Mapping
from itertools import product
from math import prod

import numpy as np

from cutsetviz.model.network import Network, Variable
from cutsetviz.model.project import Positions

Drawn = tuple[Network, Positions]

_YES_NO = ("yes", "no")


def noisy_or(name: str, leak: float, causes: Mapping[str, float] | None = None) -> Variable:
    """It happens by itself with chance `leak`, and through each present cause with its own."""
    causes = causes or {}
    spared = [(1 - leak) * prod(row) for row in product(*((1 - p, 1) for p in causes.values()))]
    yes = np.round(1 - np.array(spared), 3).reshape([2] * len(causes))
    return Variable(name, _YES_NO, causes, np.stack([yes, np.round(1 - yes, 3)], axis=-1))


def _drawn(*placed: tuple[Variable, float, float]) -> Drawn:
    network = Network(variable for variable, _, _ in placed)
    return network, {variable.name: (x, y) for variable, x, y in placed}


def late() -> Drawn:
    """Strong ties below the two causes slow Gibbs down, and the cutset sums them out."""
    return _drawn(
        (noisy_or("Storm", 0.4), 100, 0),
        (noisy_or("Party", 0.25), 420, 0),
        (noisy_or("Flood", 0.1, {"Storm": 0.3}), 0, 130),
        (noisy_or("Crash", 0.2, {"Storm": 0.3}), 200, 130),
        (noisy_or("Tired", 0.25, {"Party": 0.35}), 540, 130),
        (noisy_or("Traffic", 0.05, {"Flood": 0.85, "Crash": 0.85}), 100, 260),
        (noisy_or("Overslept", 0.05, {"Party": 0.2, "Tired": 0.85}), 420, 260),
        (noisy_or("Late", 0.05, {"Traffic": 0.8, "Overslept": 0.8}), 260, 390),
    )
