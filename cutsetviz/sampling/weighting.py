"""Likelihood weighting (2.5) in NumPy. For a seed it draws what the kernel's first batch draws."""

from typing import NamedTuple

import numpy as np

from cutsetviz.inference.factor import log
from cutsetviz.model.evidence import Evidence, unobserved
from cutsetviz.model.network import Floats, Network
from cutsetviz.sampling.start import States
from cutsetviz.sampling.stream import STRIDE, Purpose, counters, inverse_cdf, to_uniform


class Samples(NamedTuple):
    """By variable, an entry for each sample: its state, and the number that drew it.

    `log_weights_after` has the weight as each finding leaves it, and `log_weights` the last.
    """

    states: dict[int, States]
    uniforms: dict[int, Floats]
    log_weights_after: dict[int, Floats]
    log_weights: Floats


def weighted_samples(network: Network, evidence: Evidence, seed: int, numbers: range) -> Samples:
    """Samples are independent, so any of them can be drawn. They are numbered from 0."""
    draws = len(network) - len(evidence)
    skips = np.array(numbers, dtype=np.uint64) * np.uint64(draws) * STRIDE
    stream = iter(to_uniform(counters(seed, 0, Purpose.DRAWS, draws)[:, None] + skips))
    states: dict[int, States] = {}
    uniforms, log_weights_after, log_weights = {}, {}, np.zeros(len(numbers))
    for v in network.topological_order:
        row = network.variables[v].table[tuple(states[parent] for parent in network.parents[v])]
        if v in evidence:
            states[v] = np.full(len(numbers), evidence[v])
            log_weights = log_weights_after[v] = log_weights + log(row[..., evidence[v]])
        else:
            uniforms[v] = next(stream)
            states[v] = inverse_cdf(row, uniforms[v])
    return Samples(states, uniforms, log_weights_after, log_weights)


class WeightedCounts:
    """The weight that each state has gathered. It is kept in logarithms, as it may be tiny."""

    def __init__(self, network: Network, evidence: Evidence) -> None:
        self._logs = {v: np.full(network.sizes[v], -np.inf) for v in unobserved(network, evidence)}
        self.log_total = self._log_squares = -np.inf

    def add(self, samples: Samples) -> None:
        weights = samples.log_weights
        self.log_total = np.logaddexp.reduce(weights, initial=self.log_total)
        self._log_squares = np.logaddexp.reduce(2 * weights, initial=self._log_squares)
        for v, logs in self._logs.items():
            np.logaddexp.at(logs, samples.states[v], weights)

    def estimates(self) -> dict[int, Floats]:
        """Each state's share of the weight; nothing while there is no weight."""
        if self.log_total == -np.inf:
            return {}
        return {v: np.exp(logs - self.log_total) for v, logs in self._logs.items()}

    def effective_samples(self) -> float:
        """(Σw)² / Σw²: how many samples of equal weight these are worth."""
        if self.log_total == -np.inf:
            return 0.0
        return float(np.exp(2 * self.log_total - self._log_squares))
