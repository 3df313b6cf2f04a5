"""Who won, in words."""

import math
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from cutsetviz.experiments.curves import Band, Cost, Point, error_at
from cutsetviz.experiments.errors import MEASURE_NAMES
from cutsetviz.model.names import in_words
from cutsetviz.model.settings import Measure

_BASELINE = "Gibbs"
# Two timings of the same work can differ by this factor, which no band of errors shows.
_TIMING_NOISE = 1.15


class Standing(NamedTuple):
    """The errors after `amount` of the cost. `late` are those who had no estimate by then."""

    amount: float
    errors: dict[str, Band]
    late: list[str]


def judged_by(measure: Measure) -> Measure:
    """A narrow interval is no merit: a chain that is stuck has the narrowest."""
    return "mse" if measure == "interval" else measure


def standing(
    curves: Mapping[str, Sequence[Point]], measure: Measure, cost: Cost
) -> Standing | None:
    """At the largest cost that every curve has reached."""
    curves = {name: each for name, each in curves.items() if each and measure in each[-1].errors}
    curves = {name: each for name, each in curves.items() if cost == "samples" or each[-1].is_timed}
    if not curves:
        return None
    # An exact answer stays exact, so its curve goes on for ever.
    inexact = [each for each in curves.values() if each[-1].errors[measure].mean > 0]
    amount = min(getattr(each[-1], cost) for each in inexact or curves.values())
    reached = {name: error_at(each, measure, cost, amount) for name, each in curves.items()}
    errors = {name: comparable(error, cost) for name, error in reached.items() if error}
    return Standing(amount, errors, [name for name in curves if name not in errors])


def comparable(error: Band, cost: Cost) -> Band:
    """The band, widened by the clock's own noise where the cost is time."""
    if cost == "samples" or not 0 < error.low <= error.high < math.inf:
        return error
    factor = math.exp(math.hypot(math.log(error.high / error.mean), math.log(_TIMING_NOISE)))
    return Band(error.mean, error.mean / factor, error.mean * factor)


def places(errors: Mapping[str, Band]) -> list[list[str]]:
    """Best first. Those whose bands reach the band of the best among them share a place."""
    found: list[list[str]] = []
    for name in sorted(errors, key=lambda name: errors[name].mean):
        if found and errors[name].low <= errors[found[-1][0]].high:
            found[-1].append(name)
        else:
            found.append([name])
    return found


def verdict(curves: Mapping[str, Sequence[Point]], measure: Measure, cost: Cost) -> str | None:
    """None without two curves."""
    found = standing(curves, measure, cost)
    if found is None or len(found.errors) + len(found.late) < 2:
        return None
    amount, errors, late = found
    at = (
        f"Per sample (after {amount:,})"
        if cost == "samples"
        else f"Per second (after {amount:.2g} s)"
    )
    if len(errors) == 1:
        return f"{at}: only {next(iter(errors))} has an estimate by then."
    is_estimate = any(each[-1].is_estimate for each in curves.values() if each)
    unranked = f" No estimate by then from {in_words(late)}." if late else ""
    return f"{at}: {ranking(errors, measure, is_estimate)}{unranked}"


def ranking(errors: Mapping[str, Band], measure: Measure, is_estimate: bool = False) -> str:
    """
    >>> ranking({"Gibbs": Band(8, 6, 10), "Loop-cutset": Band(2, 1, 3)}, "mse")
    'Loop-cutset wins. Its MSE is 4.0 times lower than that of Gibbs.'
    """
    leaders, *others = places(errors)
    best, behind = errors[leaders[0]], [name for place in others for name in place]
    if best.mean == 0:
        if is_estimate:
            return f"no spread yet to judge {in_words(leaders)} by."
        return f"{in_words(leaders)} {'is' if len(leaders) == 1 else 'are'} exact."
    if len(leaders) == 1:
        outcome, owner = f"{leaders[0]} {'looks best' if is_estimate else 'wins'}.", "Its"
    else:
        outcome, owner = f"too close to call between {in_words(leaders)}.", "The lowest"
    compared = dict.fromkeys(behind[:2] + [name for name in behind if name == _BASELINE])
    ratios = [f"{_times(errors[n].mean / best.mean)} lower than that of {n}" for n in compared]
    name = "estimated " * is_estimate + MEASURE_NAMES[measure]
    return f"{outcome} {owner} {name} is {in_words(ratios)}." if ratios else outcome


def _times(ratio: float) -> str:
    if ratio == math.inf:
        return "infinitely"
    return f"{ratio:.1f} times" if ratio < 10 else f"{float(f'{ratio:.2g}'):,.0f} times"
