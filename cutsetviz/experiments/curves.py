"""Error curves: readings of single runs, and their means with a band."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Literal, NamedTuple

import numpy as np

from cutsetviz.experiments.errors import error_measures, flattened, mean_half_width
from cutsetviz.experiments.pooling import Pool, Pooled
from cutsetviz.experiments.racers import Instance
from cutsetviz.model.network import Floats
from cutsetviz.model.settings import Measure
from cutsetviz.sampling.estimates import Estimates, Tally, t_quantile

Cost = Literal["samples", "seconds"]

# Two runs can give an interval of any width; beyond this factor it says nothing more.
_WIDEST_BAND = 100
# The first run's chains stay with a point, to be drawn, only where that takes little memory.
_MOST_SUMS_KEPT = 2000


class Band(NamedTuple):
    """A mean over runs, with its 90% interval. For a single run all three are equal."""

    mean: float
    low: float
    high: float


@dataclass(frozen=True)
class Reading:
    """One run at one moment. The arrays cover the states of the unobserved variables.

    `variance` is the MSE that the spread of its chains suggests. `chains` is kept for pooling.
    """

    seconds: float
    errors: Mapping[Measure, float]
    estimate: Floats
    half_widths: Floats | None
    effective_samples: float | None
    disagreeing: tuple[int, ...]
    variance: float | None = None
    chains: Tally | None = None


@dataclass(frozen=True)
class Point:
    """All runs after the same number of samples. `first` is the run with the user's seed.

    `curve` is the error as measured, and `errors` is the best judgement of it: see `Pool.errors`.
    Without the exact answer, the MSE `is_estimate`. `mse_of_runs` is the runs' plain mean.
    Unless it `is_timed`, its seconds say more of its code than of its method, and are not ranked.
    """

    samples: int
    seconds: float
    errors: Mapping[Measure, Band]
    effective_samples: float | None
    first: Reading
    disagreeing: tuple[int, ...]
    curve: Mapping[Measure, Band] = field(default_factory=dict)
    is_estimate: bool = False
    is_pooled: bool = False
    mse_of_runs: float | None = None
    is_timed: bool = True


def take_reading(instance: Instance, estimates: Estimates, seconds: float, chains: int) -> Reading:
    estimate = flattened(estimates.marginals, instance.variables)
    errors: dict[Measure, float] = {}
    if instance.exact is not None:
        errors = error_measures(instance.exact, estimate, len(instance.variables))
    half_widths = effective = variance = None
    if estimates.intervals is not None:
        half_widths = flattened(estimates.intervals, instance.variables)
        errors["interval"], variance = mean_half_width(half_widths), 0.0
        if errors["interval"]:
            standard_errors = half_widths / t_quantile(chains)
            effective = effective_samples(estimate, standard_errors)
            variance = float(np.mean(standard_errors**2))
    disagreeing = estimates.disagreeing
    return Reading(seconds, errors, estimate, half_widths, effective, disagreeing, variance)


def effective_samples(estimate: Floats, standard_errors: Floats) -> float:
    """How many independent draws from the posterior would, by counting, be as precise.

    A mixture estimator can beat counting, so this may exceed the number of samples.
    """
    return float(np.sum(estimate * (1 - estimate)) / np.sum(standard_errors**2))


def average(samples: int, readings: Sequence[Reading], instance: Instance) -> Point:
    """`instance` is the first run's. Readings that have kept their chains share its evidence."""
    measures = [m for m in readings[0].errors if all(m in each.errors for each in readings)]
    of_runs = {m: band([each.errors[m] for each in readings]) for m in measures}
    mse_of_runs = of_runs["mse"].mean if "mse" in of_runs else None
    variances = [each.variance for each in readings if each.variance is not None]
    if instance.exact is None and len(variances) == len(readings):
        of_runs["mse"] = band(variances)
    curve, errors = dict(of_runs), dict(of_runs)
    tallies = [each.chains for each in readings if each.chains is not None]
    if is_pooled := len(tallies) == len(readings) > 1:
        pool = Pool(tallies)
        if instance.exact is not None:
            measured, steadied = pool.errors(instance.exact, len(instance.variables))
        else:
            measured = steadied = {"mse": mse} if (mse := pool.estimated_mse()) else {}
        curve |= {m: _band_of(each, pool.size, of_runs.get(m)) for m, each in measured.items()}
        errors |= {m: _band_of(each, pool.size, of_runs.get(m)) for m, each in steadied.items()}
    sizes = [each.effective_samples for each in readings if each.effective_samples is not None]
    is_small = bool(tallies) and tallies[0].sums.size <= _MOST_SUMS_KEPT
    return Point(
        samples=samples,
        seconds=float(np.mean([each.seconds for each in readings])),
        errors=errors,
        effective_samples=float(np.median(sizes)) if sizes else None,
        first=readings[0] if is_small else replace(readings[0], chains=None),
        disagreeing=max((each.disagreeing for each in readings), key=len),
        curve=curve,
        is_estimate=instance.exact is None,
        is_pooled=is_pooled,
        mse_of_runs=mse_of_runs,
    )


def band(values: Sequence[float]) -> Band:
    mean = float(np.mean(values))
    if len(values) == 1 or not 0 < mean < math.inf:
        return Band(mean, mean, mean)
    relative_error = float(np.std(np.divide(values, mean), ddof=1)) / math.sqrt(len(values))
    return _around(mean, t_quantile(len(values)) * relative_error)


def _band_of(pooled: Pooled, chains: int, of_runs: Band | None) -> Band:
    if pooled.relative_error is not None:
        return _around(pooled.value, t_quantile(chains) * pooled.relative_error)
    is_spread = of_runs is not None and 0 < of_runs.low < math.inf
    return _around(
        pooled.value, math.log(of_runs.high / of_runs.mean) if of_runs and is_spread else 0
    )


def _around(mean: float, log_factor: float) -> Band:
    """The interval is taken on the logarithm of the mean, since errors are positive and skewed."""
    factor = math.exp(min(log_factor, math.log(_WIDEST_BAND)))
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
