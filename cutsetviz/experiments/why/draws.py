"""Real chains, read one sample at a time."""

from dataclasses import dataclass
from itertools import accumulate

import numpy as np

from cutsetviz.checkpoints import checkpoint
from cutsetviz.errors import TooLargeError
from cutsetviz.experiments import results
from cutsetviz.experiments.cache import shared
from cutsetviz.inference.budget import readable_count
from cutsetviz.model.evidence import Evidence, unobserved
from cutsetviz.model.network import Floats, Network
from cutsetviz.sampling.kernel.chains import Chains
from cutsetviz.sampling.options import Options
from cutsetviz.sampling.plan import Plan
from cutsetviz.sampling.start import States

OPTIONS = Options(memo=False)
LENGTH = 300
POOLED_LENGTH = 50
MOST_ENTRIES = 10**6
"""Of one sample. Beyond this, the few thousand samples that a picture needs take many seconds."""


@dataclass(frozen=True)
class Draws:
    """`tuples` goes by sample, chain and variable of `cutset`. Its first row is the start.

    The terms have a column for each state of the unobserved variables. `walked` has those of the
    first chain. `pooled` has those of every chain's last samples, in the order of drawing.
    """

    cutset: tuple[int, ...]
    tuples: States
    walked: Floats
    pooled: Floats

    def pooled_values(self, variable: int) -> States:
        """The states that a sampled variable had in the samples of `pooled`."""
        return self.tuples[-POOLED_LENGTH:, :, self.cutset.index(variable)].ravel()


class Reader:
    """Chains whose sums leave out the observed variables, as the columns of a `Theory` do."""

    def __init__(self, plan: Plan, seed: int, count: int | None = None) -> None:
        if plan.entries_per_sample > MOST_ENTRIES:
            raise TooLargeError(
                f"One sample with this cutset works through "
                f"{readable_count(plan.entries_per_sample)} table entries, too many to draw the "
                "thousands that these pictures need. Choose a smaller w."
            )
        self.chains = Chains(plan, seed, count, options=OPTIONS)
        starts = list(accumulate(plan.network.sizes, initial=0))
        free = unobserved(plan.network, plan.evidence)
        self._columns = np.concatenate([np.arange(starts[v], starts[v + 1]) for v in free])
        self._sums = np.zeros((self.chains.count, len(self._columns)))

    def advance(self, samples_each: int) -> Floats:
        """What these samples add up to, by chain."""
        checkpoint()
        self.chains.advance(samples_each)
        before, self._sums = self._sums, self.chains.sums()[:, self._columns]
        return self._sums - before


@shared(8, "The sampling")
def draws(network: Network, evidence: Evidence, cutset: results.Cutset, seed: int) -> Draws:
    plan = results.plan(network, evidence, cutset)
    reader = Reader(plan, seed)
    tuples, walked, pooled = [reader.chains.states()], [], []
    for sample in range(LENGTH):
        terms = reader.advance(1).clip(0, 1)  # a difference of sums can round to just beyond
        tuples.append(reader.chains.states())
        walked.append(terms[0].copy())
        if sample >= LENGTH - POOLED_LENGTH:
            pooled.append(terms)
    return Draws(plan.cutset, np.array(tuples), np.array(walked), np.vstack(pooled))
