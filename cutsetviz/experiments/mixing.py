"""How a Markov chain moves: its autocorrelation, and the distinct tuples it meets (Figure 7)."""

from collections.abc import Generator
from dataclasses import dataclass, replace

import numpy as np

from cutsetviz.experiments.entrants import start
from cutsetviz.experiments.racers import Instance, Racer
from cutsetviz.model.network import Floats
from cutsetviz.model.settings import Settings
from cutsetviz.sampling.kernel.chains import Chains

LAGS = 30

_MOST_SAMPLES_EACH = 1000
_MOST_TERMS_KEPT = 4_000_000
_MOST_SECONDS = 1.0
_NO_VARIANCE = 1e-20


@dataclass(frozen=True)
class Mixing:
    """`distinct[t]` counts the tuples that `chains` chains have met after t + 1 samples each.

    `autocorrelation` has a row for each lag and a column for each state of the unobserved
    variables. A column is NaN if every sample adds the same term to that estimate.
    """

    chains: int
    distinct: list[int]
    autocorrelation: Floats


def measure_mixing(
    racer: Racer, instance: Instance, settings: Settings, memory: int
) -> Generator[None, None, Mixing]:
    """Rerun the first samples one at a time, which would distort a timed run."""
    chains = start(racer, instance, replace(settings, burn_in=0), memory)
    assert isinstance(chains, Chains)
    columns = instance.columns
    length = min(_MOST_SAMPLES_EACH, max(2, _MOST_TERMS_KEPT // (chains.count * len(columns))))
    seen: set[int] = set()
    distinct, sums = [], [np.zeros((chains.count, len(columns)))]
    while chains.length < length and (chains.seconds < _MOST_SECONDS or chains.length < 2):
        chains.advance(1)
        seen.update(hash(row.tobytes()) for row in chains.states())
        distinct.append(len(seen))
        sums.append(chains.sums()[:, columns])
        yield
    return Mixing(chains.count, distinct, autocorrelation(np.diff(sums, axis=0)))


def autocorrelation(terms: Floats) -> Floats:
    """For terms by (sample, chain, state). It is taken about the mean of all the chains.

    About its own mean, a chain that is stuck would look as if it mixed perfectly.
    """
    centred = terms - terms.mean(axis=(0, 1))
    count = len(terms)
    covariances = np.array(
        [
            np.einsum("tcs,tcs->s", centred[lag:], centred[: count - lag]) / (count - lag)
            for lag in range(min(LAGS, count // 2) + 1)
        ]
    )
    variances = covariances[0]
    return np.asarray(covariances / np.where(variances > _NO_VARIANCE * count, variances, np.nan))
