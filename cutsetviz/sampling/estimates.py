"""Posterior estimates from several chains, with their error bars (4.1.1 and 4.5)."""

from dataclasses import dataclass
from itertools import accumulate, pairwise
from typing import NamedTuple

import numpy as np

from cutsetviz.model.evidence import Evidence
from cutsetviz.model.network import Floats, Network

CONFIDENCE = 0.9

# Chains clearly disagree on a probability when all three hold. Two of them are this far apart:
_VISIBLE_GAP = 0.1
# each is worth fewer independent samples than this:
_FEW_EFFECTIVE_SAMPLES = 50
# and shortness is no excuse, because a chain takes this many samples to forget its past.
_LONG_MEMORY = 30

# Beside a weight of 1, anything smaller has lost digits to underflow.
_NEGLIGIBLE_WEIGHT = 1e-290


@dataclass(frozen=True)
class Estimates:
    """Equations 28 and 29 for every variable, observed ones one-hot.

    `intervals` has the half-widths of equation 35 in the same shape, or is None for one chain.
    `disagreeing` lists the variables on which the chains clearly disagree, the worst first.
    `effective_samples` is what an importance sampler's weighted samples are worth, by Kish's rule.
    """

    marginals: tuple[Floats, ...]
    intervals: tuple[Floats, ...] | None
    disagreeing: tuple[int, ...]
    effective_samples: float | None = None


class LogEvidence(NamedTuple):
    """An estimate of ln P(e), and the half-width of its interval if there are several batches."""

    value: float
    half_width: float | None


class Tally(NamedTuple):
    """A row for each chain: its weighted sums, its total weight, and its total squared weight.

    A chain's weights are in units of exp(`log_scales`). Those of a Markov chain are all 1.
    """

    sums: Floats
    weights: Floats
    squares: Floats
    log_scales: Floats

    def in_units(self, log_scales: Floats) -> "Tally":
        """The same tally in units that are at least as large."""
        factors = np.exp(self.log_scales - np.maximum(log_scales, np.finfo(float).min))
        sums = self.sums * factors[:, None]
        return Tally(sums, self.weights * factors, self.squares * factors**2, log_scales)

    def plus(self, other: "Tally") -> "Tally":
        units = np.maximum(self.log_scales, other.log_scales)
        a, b = self.in_units(units), other.in_units(units)
        return Tally(a.sums + b.sums, a.weights + b.weights, a.squares + b.squares, units)


def summarise_chains(network: Network, evidence: Evidence, tally: Tally) -> Estimates | None:
    """The estimates of Markov chains, or None unless each has a sample."""
    if not tally.weights.all():
        return None
    marginals, count = _pooled(network, evidence, tally), len(tally.weights)
    if count == 1:
        return Estimates(marginals, None, ())
    means = tally.sums / tally.weights[:, None]
    intervals = _half_widths(network, means.std(axis=0, ddof=1) / np.sqrt(count), count)
    starts = list(accumulate(network.sizes, initial=0))[:-1]
    gaps = np.maximum.reduceat(_clear_gaps(means, int(tally.weights.min())), starts)
    worst_first = np.argsort(-gaps, kind="stable")[: np.count_nonzero(gaps)]
    return Estimates(marginals, intervals, tuple(worst_first.tolist()))


def summarise_batches(network: Network, evidence: Evidence, tally: Tally) -> Estimates | None:
    """The estimates of weighted batches, or None while every weight is zero.

    The intervals are by the jackknife, which is equation 35 if the batches weigh the same, and
    stays wide if one outweighs the rest. They need two batches of some weight.
    """
    if not tally.weights.any():
        return None
    count = len(tally.weights)
    tally = tally.in_units(np.full(count, tally.log_scales.max()))
    effective_samples = float(tally.weights.sum() ** 2 / tally.squares.sum())
    intervals = None
    if np.count_nonzero(tally.weights > _NEGLIGIBLE_WEIGHT) > 1:
        without_each = _all_but_each(tally.sums) / _all_but_each(tally.weights)[:, None]
        intervals = _half_widths(network, without_each.std(axis=0) * np.sqrt(count - 1), count)
    return Estimates(_pooled(network, evidence, tally), intervals, (), effective_samples)


def mean_weight(tally: Tally, samples: int) -> LogEvidence | None:
    """The mean weight estimates P(e). The first batches hold any samples that do not divide."""
    count, unit = len(tally.weights), tally.log_scales.max()
    if not tally.weights.any():
        return None
    weights = tally.in_units(np.full(count, unit)).weights
    value = float(unit + np.log(weights.sum() / samples))
    if count == 1:
        return LogEvidence(value, None)
    lengths = samples // count + (np.arange(count) < samples % count)
    gaps = weights / weights.sum() - lengths / samples
    # The error of a logarithm is the relative error of its argument.
    return LogEvidence(value, t_quantile(count) * float(np.sqrt(gaps @ gaps * count / (count - 1))))


def has_poor_weights(estimates: Estimates, samples: int) -> bool:
    """Whether a few heavy samples decide an importance sampler's estimates."""
    worth = estimates.effective_samples
    return worth is not None and worth < min(_FEW_EFFECTIVE_SAMPLES, samples / 10)


def _clear_gaps(means: Floats, length: int) -> Floats:
    """The range of the chains' estimates of each probability, or 0 where chance explains it."""
    # The mean of n independent terms in [0, 1] has a variance of at most p(1 - p) / n.
    p = means.mean(axis=0)
    effective_samples = min(_FEW_EFFECTIVE_SAMPLES, length / _LONG_MEMORY)
    gaps = np.ptp(means, axis=0)
    unexplained = means.var(axis=0) * effective_samples > p * (1 - p)
    return np.where(unexplained & (gaps > _VISIBLE_GAP), gaps, 0.0)


def _pooled(network: Network, evidence: Evidence, tally: Tally) -> tuple[Floats, ...]:
    marginals = _by_variable(network, tally.sums.sum(axis=0) / tally.weights.sum())
    for v, state in evidence.items():
        marginals[v][state] = 1.0
    return marginals


def t_quantile(count: int) -> float:
    """The half-width, in standard errors, of the interval for a mean of `count` values."""
    from scipy.special import stdtrit  # late, because SciPy is slow to load

    return float(stdtrit(count - 1, (1 + CONFIDENCE) / 2))


def _half_widths(network: Network, standard_errors: Floats, count: int) -> tuple[Floats, ...]:
    return _by_variable(network, t_quantile(count) * standard_errors)


def _by_variable(network: Network, row: Floats) -> tuple[Floats, ...]:
    return tuple(row[start:stop] for start, stop in pairwise(accumulate(network.sizes, initial=0)))


def _all_but_each(rows: Floats) -> Floats:
    """Sums of the other rows. Subtracting from the total would lose them beside a heavy one."""
    others = np.zeros_like(rows)
    others[1:] += rows[:-1].cumsum(axis=0)
    others[:-1] += rows[:0:-1].cumsum(axis=0)[::-1]
    return others
