"""The example networks whose tables are worked out from a few numbers, and their pictures."""

from collections.abc import Mapping, Sequence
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


def _drifting(name: str, number: int, states: Sequence[str], stays: float) -> Variable:
    """One of a numbered series, each of which tends to keep the state of the one before."""
    count = len(states)
    if number == 1:
        return Variable(f"{name}1", states, [], np.full(count, 1 / count))
    table = np.where(np.eye(count), stays, round((1 - stays) / (count - 1), 6))
    return Variable(f"{name}{number}", states, [f"{name}{number - 1}"], table)


def _scored(
    name: str, states: tuple[str, str], scores: Mapping[str, Sequence[float]], base: float = 0
) -> Variable:
    """Each parent's state adds its score to the log odds of the first state."""
    log_odds = base + sum(np.ix_(*map(np.array, scores.values())))
    first = np.round(1 / (1 + np.exp(-log_odds)), 2).clip(0.01, 0.99)
    return Variable(name, states, scores, np.stack([first, np.round(1 - first, 2)], axis=-1))


def skater() -> Drawn:
    """The judges matter little, but join everything. Form and nerve are strongly tied.

    So a w-cutset that reaches into form and nerve mixes slowly, and one that leaves judges out
    pays five times as much for each, and gains little.
    """
    judges = {name[0]: name for name in ("Ada", "Bo", "Cy", "Di", "Ed", "Flo", "Gus")}
    panels = "BCD ACE ADF ABG BEF CFG DEG"  # every two judges meet, and the arcs are short
    tastes = {"harsh": -0.6, "strict": -0.3, "fair": 0, "kind": 0.3, "soft": 0.6}
    placed = [
        (Variable(judge, tastes, [], [0.15, 0.2, 0.3, 0.2, 0.15]), 150 * k, 0)
        for k, judge in enumerate(judges.values())
    ]
    for k, panel in enumerate(panels.split()):
        form = _drifting("Form", k + 1, ("good", "poor"), 0.95)
        nerve = _drifting("Nerve", k + 1, ("calm", "tense"), 0.95)
        scores = {judges[initial]: tuple(tastes.values()) for initial in panel}
        scores |= {form.name: (1, -1), nerve.name: (0.6, -0.6)}
        mark = _scored(f"Mark{k + 1}", ("high", "low"), scores)
        placed += [(form, 150 * k - 30, 320), (nerve, 150 * k + 45, 405), (mark, 150 * k, 220)]
    return _drawn(*placed)


def wells() -> Drawn:
    """Every two wells meet in some test, so one cluster has to hold all thirteen."""
    names = "Ash Bay Cob Dun Elm Fen Gap Hay Ivy Jay Kew Lea Mow"
    named = {name[0]: name for name in names.split()}
    pools = "ADEG BCFG BEHI ACHJ AFIK BDJK ABLM CDIL CEKM DFHM EFJL GHKL GIJM"
    levels = {"none": 0, "low": 0.7, "mid": 1.5, "high": 3}
    readings = {"low": -1, "true": 0, "high": 1}
    # The rows zigzag, so that the names have room in half a page.
    placed = [
        (Variable(well, levels, [], [0.6, 0.2, 0.1, 0.1]), 100 * k, k % 2 * 55)
        for k, well in enumerate(named.values())
    ]
    for k, pool in enumerate(pools.split()):
        kit = _drifting("Kit", k + 1, tuple(readings), 0.98)
        scores = {named[initial]: tuple(levels.values()) for initial in pool}
        scores[kit.name] = tuple(readings.values())
        day = _scored(f"Day{k + 1}", ("fail", "pass"), scores, base=-2.5)
        placed += [(kit, 100 * k, 460 + k % 2 * 55), (day, 100 * k, 310 + k % 2 * 55)]
    return _drawn(*placed)


def stairs() -> Drawn:
    """The light is on if exactly one switch was flipped, so neither can change alone."""
    on_if_they_differ = [[[0, 1], [1, 0]], [[1, 0], [0, 1]]]
    home, flipped = ("home", "out"), ("flipped", "not")
    return _drawn(
        (Variable("Ann", home, [], [0.5, 0.5]), 70, 0),
        (Variable("Ben", home, [], [0.5, 0.5]), 530, 0),
        (noisy_or("Radio", 0.1, {"Ann": 0.5, "Ben": 0.5}), 300, 60),
        (Variable("Upstairs", flipped, ["Ann"], [[0.6, 0.4], [0.2, 0.8]]), 190, 190),
        (Variable("Downstairs", flipped, ["Ben"], [[0.6, 0.4], [0.2, 0.8]]), 410, 190),
        (noisy_or("Creak", 0.2, {"Ann": 0.4, "Upstairs": 0.3}), 0, 340),
        (noisy_or("Bark", 0.2, {"Ben": 0.4, "Downstairs": 0.3}), 600, 340),
        (Variable("Light", ("on", "off"), ["Upstairs", "Downstairs"], on_if_they_differ), 300, 340),
    )
