"""Importance sampling (2.5): independent weighted samples, drawn in topological order."""

import sys
from collections.abc import Iterable

import numpy as np

from cutsetviz.sampling.estimates import (
    Estimates,
    LogEvidence,
    Tally,
    mean_weight,
    summarise_batches,
)
from cutsetviz.sampling.kernel.circuit import weighting_circuit
from cutsetviz.sampling.kernel.layout import LOG_SCALE, TOTAL_SQUARE, TOTAL_WEIGHT, Layout
from cutsetviz.sampling.kernel.program import Program
from cutsetviz.sampling.kernel.sampler import Clock, Kernel, compiled_program
from cutsetviz.sampling.kernel.scans import marginal_terms
from cutsetviz.sampling.kernel.schedule import Step, repeating
from cutsetviz.sampling.options import Options
from cutsetviz.sampling.plan import Plan


class Weighting(Kernel):
    """`count` batches of weighted samples."""

    def __init__(self, program: Program, seed: int, count: int, clock: Clock, threads: int) -> None:
        super().__init__(program, seed, count, clock, threads)
        with self._timed():
            self._forget_samples()
            for block in self.blocks:
                block.set_up()

    def tally(self) -> Tally:
        rows = self._by_chain(np.array([TOTAL_WEIGHT, TOTAL_SQUARE, LOG_SCALE]))
        return Tally(self._sums(), *rows.T)

    def summarise(self, tally: Tally) -> Estimates | None:
        return summarise_batches(self._layout.network, self._layout.evidence, tally)

    def log_evidence(self, tally: Tally, samples: int) -> LogEvidence | None:
        return mean_weight(tally, samples)

    def _sample(self, samples_each: int) -> None:
        drawn = self.length * self._layout.draws
        self._for_each_block(lambda block, _: block.run(repeats=samples_each, drawn=drawn))

    def _next_pause(self) -> int:
        return sys.maxsize

    def _after_stint(self) -> None:
        """Nothing is ever due, as the samples are alike from the first to the last."""

    def _forget_samples(self) -> None:
        for block in self.blocks:
            block.memory[self._layout.sum_rows] = block.memory[[TOTAL_WEIGHT, TOTAL_SQUARE]] = 0.0
            block.memory[LOG_SCALE] = -np.inf


def weighted_counts(sampled: Iterable[int]) -> list[Step]:
    """Settle the sample's weight, and add it to the state that each sampled variable has."""
    return [Step("settle"), *(Step("count", None, v) for v in sampled)]


def likelihood_weighting(
    plan: Plan, seed: int, options: Options, clock: Clock, budget: int, threads: int
) -> Weighting:
    """Likelihood weighting on the plan's cutset (Bidyuk and Dechter 2006).

    On the cutset of every unobserved variable it is plain likelihood weighting.
    """
    network, evidence, count = plan.network, plan.evidence, options.chains
    circuit = weighting_circuit(plan)
    uses = []
    for v, conditional in circuit.conditionals.items():
        if v not in evidence:
            uses.append(Step("draw", conditional, v))
        else:
            uses.append(Step("weigh" if conditional.scope else "add log", conditional, v))
    schedule = repeating(uses + weighted_counts(plan.cutset) + marginal_terms(circuit))
    layout = Layout(network, evidence, plan.cutset)
    program = compiled_program(layout, schedule, circuit.logarithmic, options, budget, plan.tree)
    return Weighting(program, seed, count, clock, threads)
