"""A run's expected error from all the chains of all runs, which is far steadier than their mean.

Ten runs of 20 chains are 200 independent chains, and any 20 of them would make a run.
"""

import math
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from cutsetviz.experiments.errors import ROUNDING, error_measures
from cutsetviz.model.network import Floats
from cutsetviz.model.settings import Measure
from cutsetviz.sampling.estimates import Tally

_REGROUPINGS = 100
# Standard errors by which a bias that the chains share must stand out before it is believed.
_PLAIN_BIAS = 5
# Batches count as equal while their weights are worth this share of their number.
_EVEN_WEIGHTS = 0.95
# How each measure grows with the MSE when all errors are scaled.
_POWERS: Mapping[Measure, float] = {"mse": 1, "absolute": 0.5, "kl": 1, "hellinger": 1}


class Pooled(NamedTuple):
    """`relative_error` is the standard error over the value, or None if only runs can tell it."""

    value: float
    relative_error: float | None


class Pool:
    """The chains of several runs on one problem. A tally has the unobserved variables' columns."""

    def __init__(self, runs: Sequence[Tally]) -> None:
        sums, weights, _, log_scales = (np.concatenate(each) for each in zip(*runs, strict=True))
        self.size, self._run_size = len(weights), len(runs[0].weights)
        self._means = sums / np.where(weights > 0, weights, 1)[:, None]
        with np.errstate(divide="ignore"):
            self._log_weights = np.log(weights) + log_scales
        shares = _shares(self._log_weights)
        self.mean: Floats = shares @ self._means
        self._is_even = 1 / (shares @ shares) >= _EVEN_WEIGHTS * self.size
        # To first order, a weighted batch moves the mean as a plain chain this far from it would.
        self._deviations = self.size * shares[:, None] * (self._means - self.mean)

    def estimated_mse(self) -> Pooled | None:
        """From the spread alone, which cannot show a bias that all the chains share."""
        if not self._is_even:
            return None
        squares = (self._deviations**2).mean(axis=1) * self.size / (self.size - 1)
        if squares.max() < ROUNDING**2:
            return Pooled(0.0, 0.0)
        return _pooled(
            squares.mean() / self._run_size, squares.var() / self.size / self._run_size**2
        )

    def errors(
        self, exact: Floats, variables: int
    ) -> tuple[dict[Measure, Pooled], dict[Measure, Pooled]]:
        """The mean error over every way to pick a run's chains, and the same with less noise.

        The second leaves out the part that is only the luck of the common mean, unless that part is
        too large to be luck.
        """
        regrouped = error_measures(exact, self._regrouped(), variables)
        if not self._is_even or not regrouped["mse"]:
            rough = {measure: Pooled(value, None) for measure, value in regrouped.items()}
            return rough, rough

        def scaled_to(mse: Pooled) -> dict[Measure, Pooled]:
            # The MSE is known over every regrouping, so it takes the luck out of the few tried.
            return {
                measure: Pooled(
                    regrouped[measure] * (mse.value / regrouped["mse"]) ** power,
                    power * (mse.relative_error or 0),
                )
                for measure, power in _POWERS.items()
            }

        measured, steadied = self._mse(exact)
        return scaled_to(measured), scaled_to(steadied)

    def _mse(self, exact: Floats) -> tuple[Pooled, Pooled]:
        """A run's squared error has a term for each chain, and one for each pair of chains."""
        n, k, deviations = self.size, self._run_size, self._deviations / math.sqrt(len(exact))
        bias = (self.mean - exact) / math.sqrt(len(exact))
        squares = ((deviations + bias) ** 2).sum(axis=1)
        own, own_variance = squares.mean() / k, squares.var() / n / k**2
        spreads = (deviations**2).sum(axis=1)
        shared = bias @ bias - spreads.sum() / (n * (n - 1))
        products = deviations @ deviations.T if n < len(exact) else deviations.T @ deviations
        pair_variance = max(0, (products**2).sum() - spreads @ spreads) / (n * (n - 1))
        luck = 2 * pair_variance / (n * (n - 1))
        from_bias = 4 * max(0, np.mean((deviations @ bias) ** 2) - pair_variance / n) / n
        pairs = 1 - 1 / k
        measured = _pooled(own + pairs * shared, own_variance + pairs**2 * (luck + from_bias))
        is_biased = shared > _PLAIN_BIAS * math.sqrt(luck)
        return measured, measured if is_biased else _pooled(own, own_variance)

    def _regrouped(self) -> Floats:
        """A row for each of many runs, made by dealing the chains out anew."""
        rng = np.random.default_rng(0)
        deals = [
            rng.permutation(self.size)
            for _ in range(-(-_REGROUPINGS * self._run_size // self.size))
        ]
        groups = np.concatenate(deals).reshape(-1, self._run_size)
        groups = groups[self._log_weights[groups].max(axis=1) > -np.inf]
        shares = np.zeros((len(groups), self.size))
        np.put_along_axis(shares, groups, _shares(self._log_weights[groups]), axis=1)
        return np.asarray(shares @ self._means)


def _shares(log_weights: Floats) -> Floats:
    weights = np.exp(log_weights - log_weights.max(axis=-1, keepdims=True))
    return np.asarray(weights / weights.sum(axis=-1, keepdims=True))


def _pooled(value: float, variance: float) -> Pooled:
    return Pooled(float(value), math.sqrt(variance) / value) if value > 0 else Pooled(0.0, 0.0)
