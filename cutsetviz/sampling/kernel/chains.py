"""Independent Markov chains of one plan, advanced together by the kernel (4.1.1)."""

import sys
from dataclasses import replace

import numpy as np

from cutsetviz.errors import CutsetvizError
from cutsetviz.inference.belief_propagation import compile_belief_propagation
from cutsetviz.inference.budget import MEMORY_BUDGET
from cutsetviz.model.network import Floats
from cutsetviz.sampling.estimates import Estimates, Tally, summarise_chains
from cutsetviz.sampling.kernel.block import FIRST_SEGMENT, Block
from cutsetviz.sampling.kernel.circuit import build_circuit
from cutsetviz.sampling.kernel.layout import FIRST_STATE, Layout
from cutsetviz.sampling.kernel.memo import Memos, could_pay
from cutsetviz.sampling.kernel.program import Integers, Program
from cutsetviz.sampling.kernel.sampler import (
    Clock,
    Kernel,
    compiled_program,
    cpu_clock,
    require_room,
)
from cutsetviz.sampling.kernel.scans import random_picks, random_scan, systematic_scan
from cutsetviz.sampling.options import DEFAULT_OPTIONS, Options
from cutsetviz.sampling.plan import Plan
from cutsetviz.sampling.start import States, starting_states

# A stint of random scan lists its picks beforehand, so this bounds that list.
_MOST_DRAWS_IN_A_STINT = 2**18


class MarkovChains(Kernel):
    """Chains that run one program again and again, from `starts` or else from their own."""

    def __init__(
        self,
        program: Program,
        seed: int,
        options: Options,
        clock: Clock,
        threads: int,
        starts: States | None = None,
    ) -> None:
        super().__init__(program, seed, options.chains, clock, threads)
        self._seed, self._options = seed, options
        if options.start == "ibp":
            compile_belief_propagation()
        with self._timed():
            if starts is None:
                problem = self._layout.network, self._layout.evidence
                starts = starting_states(*problem, seed, self.count, options.start)
            for block in self.blocks:
                block.memory[FIRST_STATE : self._layout.first_bound] = starts[block.chains].T
                block.set_up()

    def states(self) -> States:
        """Each chain's current value of each sampled variable."""
        return self._by_chain(self._layout.sampled_rows).astype(np.int64)

    def sums(self) -> Floats:
        """Each chain's sums since burn-in: a column for every state of every variable, in order."""
        sums, network = self._sums(), self._layout.network
        if not np.isfinite(sums).all():
            column = np.flatnonzero(~np.isfinite(sums).all(axis=0))[0]
            variable = int(np.searchsorted(np.cumsum(network.sizes), column, side="right"))
            raise CutsetvizError(
                f"The findings pull '{network.names[variable]}' in opposite directions "
                "by factors beyond 10^300, which the sampler cannot hold. Use exact inference."
            )
        return sums if self.length > self._options.burn_in else np.zeros_like(sums)

    def tally(self) -> Tally:
        kept = np.full(self.count, float(max(0, self.length - self._options.burn_in)))
        return Tally(self.sums(), kept, kept, np.zeros(self.count))

    def summarise(self, tally: Tally) -> Estimates | None:
        return summarise_chains(self._layout.network, self._layout.evidence, tally)

    def _sample(self, samples_each: int) -> None:
        drawn = self.length * self._layout.draws
        self._for_each_block(lambda block, _: block.run(repeats=samples_each, drawn=drawn))

    def _next_pause(self) -> int:
        return self._options.burn_in if self.length < self._options.burn_in else sys.maxsize

    def _after_stint(self) -> None:
        if self.length == self._options.burn_in:
            for block in self.blocks:
                block.memory[self._layout.sum_rows] = 0.0


class Chains(MarkovChains):
    """Gibbs or cutset sampling. `count`, if given, takes the place of `options.chains`."""

    def __init__(
        self,
        plan: Plan,
        seed: int,
        count: int | None = None,
        clock: Clock = cpu_clock,
        budget: int = MEMORY_BUDGET,
        options: Options = DEFAULT_OPTIONS,
        threads: int = 1,
        starts: States | None = None,
    ) -> None:
        options = replace(options, chains=count or options.chains)
        circuit, layout = build_circuit(plan), Layout(plan.network, plan.evidence, plan.cutset)
        scan = systematic_scan if options.scan == "systematic" else random_scan
        schedule = scan(circuit, options.estimator)
        room = require_room(layout, schedule, options.chains, budget, plan.tree)
        program = compiled_program(
            layout, schedule, circuit.logarithmic, options, budget, plan.tree
        )
        super().__init__(program, seed, options, clock, threads, starts)
        self.plan = plan
        wanted = options.memo and could_pay(plan)
        self._memos = Memos(circuit, layout, options, self._threads, room if wanted else 0)

    @property
    def memo_hit_rate(self) -> float | None:
        return self._memos.hits / max(1, self.samples) if self._options.memo else None

    def _sample(self, samples_each: int) -> None:
        draws = len(self.plan.cutset)
        drawn = self.length * draws
        picks: Integers = np.empty((0, draws), dtype=np.int64)
        order, repeats = FIRST_SEGMENT, samples_each
        if self._options.scan == "random":
            picks = random_picks(self._seed, draws, self.length, samples_each)
            order, repeats = np.column_stack([picks, np.full(samples_each, draws)]).ravel(), 1

        def sample(block: Block, thread: int) -> None:
            if self._memos.active:
                self._memos.active[thread].walk(block, samples_each, drawn, picks)
            else:
                block.run(order, repeats, drawn)

        self._for_each_block(sample)

    def _next_pause(self) -> int:
        pauses = [self._memos.next_review, super()._next_pause()]
        if self._options.scan == "random":
            pauses.append(self.length + _MOST_DRAWS_IN_A_STINT // (len(self.plan.cutset) + 1) + 1)
        return min(pause for pause in pauses if pause > self.length)

    def _after_stint(self) -> None:
        if self.length == self._memos.next_review:
            self._memos.review(self.length, self.blocks)
        super()._after_stint()


def markov_chains(
    plan: Plan, seed: int, options: Options, clock: Clock, budget: int, threads: int
) -> Chains:
    return Chains(plan, seed, None, clock, budget, options, threads)
