"""The three factors of a chain's error at equal time: spread, memory and time per sample."""

from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from cutsetviz.checkpoints import checkpoint
from cutsetviz.errors import TooLargeError
from cutsetviz.experiments import results
from cutsetviz.experiments.cache import shared
from cutsetviz.experiments.errors import flattened
from cutsetviz.experiments.why.draws import Reader
from cutsetviz.model.evidence import Evidence, unobserved
from cutsetviz.model.network import Floats, Network
from cutsetviz.sampling.plan import Plan
from cutsetviz.sampling.theory import chain_theory

CHAINS = 64
_MOST_TUPLES, _MOST_TERMS, _MOST_SURVEYED_ENTRIES = 2**14, 500_000, 2 * 10**8
_MOST_EXACT_ENTRIES = 2 * 10**6
# The first batch is thrown away. Each batch ends with a sample that is read by itself.
_BATCHES, _BATCHES_POOLED = 32, 4
_ENTRIES_SAMPLED, _LONGEST_BATCH = 2 * 10**8, 128
# A stretch of a chain shows its memory only if it is this many times as long.
_STRETCH = 10
# A difference of sums is good to about 1e-13, so any less variance is rounding.
_NO_SPREAD = 1e-22
_TIMINGS, _SECONDS_TIMED = 7, 0.004


@dataclass(frozen=True)
class Factors:
    """By state of the unobserved variables: the mean and variance of a term, and its K.

    K is infinite if the term varies and the chain has several islands. `islands` is None, and
    `length` is each chain's samples, if all this was estimated from chains. `island_spreads` is the
    variance of the islands' own means, which no length of run averages away. `noises` has the
    relative standard error of each estimated memory, and last that of the mean over all states.
    """

    means: Floats
    spreads: Floats
    constants: Floats
    islands: int | None = None
    length: int | None = None
    island_spreads: Floats | float = 0.0
    noises: Floats | None = None

    @property
    def is_exact(self) -> bool:
        return self.length is None

    def spread(self, column: int | None) -> float:
        """Here and below, no column stands for the mean over all of them."""
        return float(self.spreads.mean() if column is None else self.spreads[column])

    def constant(self, column: int | None) -> float:
        return float(self.constants.mean() if column is None else self.constants[column])

    def memory(self, column: int | None) -> float | None:
        """How many samples are worth one independent sample. None if the term never varies."""
        return self.constant(column) / self.spread(column) if self.spread(column) else None

    def noise(self, column: int | None) -> float:
        return 0.0 if self.noises is None else float(self.noises[-1 if column is None else column])

    def is_lower_bound(self, column: int | None) -> bool:
        """Whether the chains were too short to forget their starts."""
        return self.length is not None and _STRETCH * (self.memory(column) or 0) > self.length


@shared(512, "The measuring of the chains")
def factors(network: Network, evidence: Evidence, cutset: results.Cutset, seed: int) -> Factors:
    plan = results.plan(network, evidence, cutset)
    with suppress(TooLargeError):
        return _from_theory(plan)
    return from_chains(plan, seed)


def _from_theory(plan: Plan) -> Factors:
    states = sum(plan.network.sizes[v] for v in unobserved(plan.network, plan.evidence))
    affordable = _MOST_SURVEYED_ENTRIES // max(1, plan.entries_per_sample)
    theory = chain_theory(plan, "mixture", min(_MOST_TUPLES, _MOST_TERMS // states, affordable))
    spreads, constants = theory.term_variances, theory.long_run_variances
    if constants is None:
        constants = np.where(spreads > 0, np.inf, 0.0)
    means = (theory.probabilities @ theory.terms).clip(0, 1)
    masses = np.bincount(theory.island_of, theory.probabilities)
    excess = np.zeros((theory.islands, len(means)))
    np.add.at(excess, theory.island_of, theory.probabilities[:, None] * (theory.terms - means))
    between = (excess[masses > 0] ** 2 / masses[masses > 0, None]).sum(axis=0)
    return Factors(means, spreads, constants.clip(0), theory.islands, island_spreads=between)


def from_chains(plan: Plan, seed: int) -> Factors:
    """By batch means, about the exact answer where that is cheap and else about their own mean.

    Only the exact answer can show that every chain is stuck in the same place.
    """
    reader = Reader(plan, seed, CHAINS)
    work = CHAINS * _BATCHES * max(1, plan.entries_per_sample)
    batch = max(2, min(_LONGEST_BATCH, _ENTRIES_SAMPLED // work))
    reader.advance(batch * _BATCHES // _BATCHES_POOLED)
    singles, sums = [], []
    for _ in range(_BATCHES):
        earlier = reader.advance(batch - 1)
        singles.append(reader.advance(1))
        sums.append(earlier + singles[-1])
    length = batch * _BATCHES
    quarters = np.reshape(sums, (_BATCHES_POOLED, -1, *sums[0].shape)).mean(axis=1) / batch
    means = _cheap_truth(plan.network, plan.evidence)
    if means is None:
        means = quarters.mean(axis=(0, 1)).clip(0, 1)
    # These three have a row for each chain.
    squares = ((np.array(singles) - means) ** 2).mean(axis=0)
    stretch = length / _BATCHES_POOLED
    by_quarters = stretch * ((quarters - means) ** 2).mean(axis=0)
    by_wholes = length * (quarters.mean(axis=0) - means) ** 2
    spreads = squares.mean(axis=0)
    is_slow = _STRETCH * by_quarters.mean(axis=0) > stretch * spreads
    constants = np.where(is_slow, by_wholes, by_quarters)
    # A rare term can be in the sums and miss the single readings, which would feign a long memory.
    spreads = np.maximum(spreads, constants.mean(axis=0) / length)
    # Chains that stick far from the truth miss it by more than any term can vary.
    credible = np.minimum(spreads, means * (1 - means)) * (spreads > _NO_SPREAD)
    memories = constants.mean(axis=0) / spreads.clip(_NO_SPREAD)
    noises = np.hypot(_noises(squares), _noises(constants))
    return Factors(means, credible, credible * memories, length=length, noises=noises)


def _noises(by_chain: Floats) -> Floats:
    values = np.column_stack([by_chain, by_chain.mean(axis=1)])
    errors = values.std(axis=0, ddof=1) / np.sqrt(len(values))
    return np.asarray(errors / values.mean(axis=0).clip(_NO_SPREAD))


def _cheap_truth(network: Network, evidence: Evidence) -> Floats | None:
    if results.width(network, evidence) is None:
        return None
    if results.plan(network, evidence, ()).entries_per_sample > _MOST_EXACT_ENTRIES:
        return None
    exact = results.exact(network, evidence)
    if isinstance(exact, str):
        return None
    return flattened(exact.marginals, unobserved(network, evidence))


@shared(256, "The timing of the samples")
def seconds_per_sample(network: Network, evidence: Evidence, cutset: results.Cutset) -> float:
    """Processor time, in the quickest of several stints, since other work only ever adds to it."""
    chains = Reader(results.plan(network, evidence, cutset), seed=0).chains
    stint, timings = 1, list[float]()
    while len(timings) < _TIMINGS:
        checkpoint()
        before = chains.seconds
        chains.advance(stint)
        if (spent := chains.seconds - before) < _SECONDS_TIMED:
            stint *= 2
        else:
            timings.append(spent / (stint * chains.count))
    return min(timings)
