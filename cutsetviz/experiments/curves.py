"""Error curves: readings of single runs, and their means with a band."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np

from cutsetviz.experiments.errors import error_measures, flattened, mean_half_width
from cutsetviz.experiments.racers import Instance
from cutsetviz.model.network import Floats
from cutsetviz.model.settings import Measure
from cutsetviz.sampling.estimates import Estimates, t_quantile

Cost = Literal["samples", "seconds"]

# Two runs can give an interval of any width; beyond this factor it says nothing more.
_WIDEST_BAND = 100


class Band(NamedTuple):
    """A mean over runs, with its 90% interval. For a single run all three are equal."""

    mean: float
    low: float
    high: float


@dataclass(frozen=True)
class Reading:
    """One run at one moment. The arrays cover the states of the unobserved variables."""

    seconds: float
    errors: Mapping[Measure, float]
    estimate: Floats
    half_widths: Floats | None
    effective_samples: float | None
    disagreeing: tuple[int, ...]


@dataclass(frozen=True)
class Point:
    """All runs after the same number of samples. `first` is the run with the user's seed."""

    samples: int
    seconds: float
    errors: Mapping[Measure, Band]
    effective_samples: float | None
    first: Reading
    disagreeing: tuple[int, ...]


def take_reading(instance: Instance, estimates: Estimates, seconds: float, chains: int) -> Reading:
    estimate = flattened(estimates.marginals, instance.variables)
    errors: dict[Measure, float] = {}
    if instance.exact is not None:
        errors = error_measures(instance.exact, estimate, len(instance.variables))
    half_widths = effective = None
    if estimates.intervals is not None:
        half_widths = flattened(estimates.intervals, instance.variables)
        errors["interval"] = mean_half_width(half_widths)
        if errors["interval"]:
            effective = effective_samples(estimate, half_widths / t_quantile(chains))
    return Reading(seconds, errors, estimate, half_widths, effective, estimates.disagreeing)


def effective_samples(estimate: Floats, standard_errors: Floats) -> float:
    """How many independent draws from the posterior would, by counting, be as precise.

    A mixture estimator can beat counting, so this may exceed the number of samples.
    """
    return float(np.sum(estimate * (1 - estimate)) / np.sum(standard_errors**2))


def average(samples: int, readings: Sequence[Reading]) -> Point:
    measures = [m for m in readings[0].errors if all(m in each.errors for each in readings)]
    sizes = [each.effective_samples for each in readings if each.effective_samples is not None]
    return Point(
        samples=samples,
        seconds=float(np.mean([each.seconds for each in readings])),
        errors={m: band([each.errors[m] for each in readings]) for m in measures},
        effective_samples=float(np.median(sizes)) if sizes else None,
        first=readings[0],
        disagreeing=max((each.disagreeing for each in readings), key=len),
    )


def band(values: Sequence[float]) -> Band:
    """The interval is taken on the logarithm of the mean, since errors are positive and skewed."""
    mean = float(np.mean(values))
    if len(values) == 1 or not 0 < mean < math.inf:
        return Band(mean, mean, mean)
    relative_error = float(np.std(np.divide(values, mean), ddof=1)) / math.sqrt(len(values))
    factor = min(math.exp(t_quantile(len(values)) * relative_error), _WIDEST_BAND)
    return Band(mean, mean / factor, mean * factor)


def error_at(points: Sequence[Point], measure: Measure, cost: Cost, amount: float) -> Band | None:
    """The error after this much, interpolated on log-log axes; None before the first point."""
    known = [point for point in points if measure in point.errors]
    before = [point for point in known if getattr(point, cost) <= amount]
    if not before:
        return None
    left = before[-1].errors[measure]
    if len(before) == len(known):
        return left
    right = known[len(before)].errors[measure]
    if not all(0 < each.mean < math.inf for each in (left, right)):
        return left
    start, end = getattr(before[-1], cost), getattr(known[len(before)], cost)
    share = math.log(amount / start) / math.log(end / start)
    return Band(*(a ** (1 - share) * b**share for a, b in zip(left, right, strict=True)))
