"""The sampler that chooses its own cutset and moves, given only w.

It starts with guided weighting, whose samples are independent and cannot get stuck. Belief
propagation can be sure and wrong, so it also tries the same without that guide. It tries a chain
with jumps if the weights are uneven, or if the likely tuples are so few that the memo can look them
up. Rivals share the work in rounds,
each as long as all before it, and the one with the least error gets most.

Every decision rests on counted work, never on the clock. So a seed and a number of samples give
the same result on any number of threads.
"""

import math
from contextlib import suppress
from dataclasses import replace

import numpy as np

from cutsetviz.errors import TooLargeError
from cutsetviz.sampling.beyond.jumps import JumpingChains
from cutsetviz.sampling.beyond.standings import Standings
from cutsetviz.sampling.beyond.weak_cutset import weakly_tied_cutset
from cutsetviz.sampling.beyond.weighting import GuidedWeighting, make_guide
from cutsetviz.sampling.estimates import Estimates, LogEvidence, Tally, summarise_batches
from cutsetviz.sampling.kernel.layout import Layout
from cutsetviz.sampling.kernel.memo import most_entries
from cutsetviz.sampling.kernel.sampler import Clock, Kernel, Sampler
from cutsetviz.sampling.options import DEFAULT_OPTIONS, Options
from cutsetviz.sampling.plan import Plan

_FIRST_REVIEW, _FIRST_CHAIN = 32, 100
_USELESS_WEIGHTS = 10  # effective samples
_FIRST_LOOK_UP = 512  # the memo pays only in longer runs
_ROOM_FOR_RARER_TUPLES, _SAMPLES_FOR_A_TUPLE = 4, 40
_UNEVEN_WEIGHTS = 0.25  # effective samples for each one drawn
_FEWEST_COMPARED = 5  # batches, whose spread is the measure of error


class Auto(Sampler):
    """Its estimates are those of the run with the least error; its samples are those of all."""

    def __init__(
        self, plan: Plan, seed: int, options: Options, clock: Clock, budget: int, threads: int
    ) -> None:
        super().__init__(options.chains, clock)
        self._network, self._evidence = plan.network, plan.evidence
        usual = DEFAULT_OPTIONS
        self._options = replace(options, scan=usual.scan, estimator=usual.estimator, burn_in=0)
        self._arguments = (seed, self._options, clock, budget // 2, threads)
        self._guide = make_guide(plan.network, plan.evidence, options.width)
        first = GuidedWeighting(self._guide, *self._arguments)
        self._runs: list[Kernel] = [first]
        self._turns: list[tuple[Kernel, int]] = [(first, _FIRST_REVIEW)]
        may_try = bool(self._guide.whole.cutset) and self.count >= _FEWEST_COMPARED
        self._untried = {"blind", "chain"} if may_try else set()
        if not self._guide.core.cutset:  # nothing is guessed
            self._untried.discard("blind")
        self._judged: Standings | None = None
        self.seconds = first.seconds

    @property
    def cutset(self) -> tuple[int, ...]:
        return self._best().cutset

    @property
    def explanation(self) -> str:
        best, standings, size = self._best(), self._standings(), len(self.cutset)
        if not size:
            return f"The network fits w = {self._options.width}, so it computed the exact answer."
        variables = f"{size:,} variable{'s' * (size > 1)}"
        weighted = best if isinstance(best, GuidedWeighting) else standings.evenest
        worth = f"{weighted.samples:,} weighted samples were worth {standings.worth[weighted]:,.0f}"
        if isinstance(best, JumpingChains):
            reason = "weighted samples did worse in a trial" if standings.witness else worth
            every = f"{best.period:,} samples" if best.period > 1 else "sample"
            return (
                f"It ran chains on {variables}, with a jump to a fresh tuple every {every}, "
                f"because {reason}."
            )
        guide = "the tables alone" if weighted.guide.is_blind else "belief propagation"
        has_chain = any(isinstance(run, JumpingChains) for run in self._runs)
        reason = "a chain did worse in a trial" if has_chain else f"its {worth}"
        return (
            f"It drew {variables} afresh for each sample, guided by {guide}, because that cannot "
            f"get stuck and {reason}."
        )

    def advance(self, samples_each: int) -> None:
        goal = self.length + samples_each
        while self.length < goal:
            if not self._turns:
                self._plan_a_round()
            run, end = self._turns[0]
            stint, before = min(goal - self.length, end - run.length), run.seconds
            run.advance(stint)
            self.length += stint
            self.seconds += run.seconds - before
            self._judged = None
            if run.length == end:
                del self._turns[0]

    def affordable(self, seconds: float) -> int:
        """Within one turn, as the next may take far longer for each sample."""
        if not self._turns:
            return 1
        run, end = self._turns[0]
        return min(run.affordable(seconds), end - run.length)

    def tally(self) -> Tally:
        """Scaled to a mean weight of 1, so that samplers that chose differently can be pooled."""
        tally = self._best().tally()
        tally = tally.in_units(np.full(self.count, tally.log_scales.max()))
        unit = tally.weights.mean() or 1.0
        scaled = tally.sums / unit, tally.weights / unit, tally.squares / unit**2
        return Tally(*scaled, np.zeros(self.count))

    def summarise(self, tally: Tally) -> Estimates | None:
        estimates, best = summarise_batches(self._network, self._evidence, tally), self._best()
        if estimates and isinstance(best, JumpingChains) and (own := best.estimates()):
            return replace(estimates, disagreeing=own.disagreeing, effective_samples=None)
        return estimates

    def log_evidence(self, tally: Tally, samples: int) -> LogEvidence | None:
        """None if it has turned to a chain because no weights could be trusted."""
        best = self._best()
        run = best if isinstance(best, GuidedWeighting) else self._standings().witness
        return run.log_evidence(run.tally(), run.samples) if run else None

    def _standings(self) -> Standings:
        self._judged = self._judged or Standings(self._runs)
        return self._judged

    def _best(self) -> Kernel:
        return self._standings().best if len(self._runs) > 1 else self._runs[0]

    def _plan_a_round(self) -> None:
        self._judged = None  # so that the time does not depend on who has looked at the estimates
        with self._timed():
            standings = self._standings()
        if rival := self._next_rival(standings):
            self._runs.append(rival)
            self.seconds += rival.seconds
            work = standings.evenest.length * standings.evenest.work // 4
            self._turns = [(rival, max(_FIRST_REVIEW // 2, work // rival.work))]
        else:
            work = sum(run.length * run.work for run in self._runs)
            shares = standings.shares().items()
            self._turns = [
                (run, run.length + max(1, int(s * work / run.work))) for run, s in shares
            ]

    def _next_rival(self, standings: Standings) -> Kernel | None:
        evenest, worth = standings.evenest, standings.worth[standings.evenest]
        # A chain takes long to compile, so weights that are of some use get time to even out.
        is_due = evenest.length >= _FIRST_CHAIN or worth < _USELESS_WEIGHTS
        is_uneven = is_due and worth < _UNEVEN_WEIGHTS * evenest.samples
        with suppress(TooLargeError):
            if "blind" in self._untried:
                self._untried.remove("blind")
                return GuidedWeighting(self._guide.blind(), *self._arguments)
            if "chain" in self._untried and (is_uneven or self._memo_would_pay(evenest.cutset)):
                cutset = weakly_tied_cutset(self._network, self._evidence, self._options.width)
                is_looked_up = self._memo_would_pay(cutset)
                if is_uneven or is_looked_up:
                    self._untried.remove("chain")
                    return JumpingChains(evenest.guide.on(cutset), *self._arguments, is_looked_up)
        return None

    def _memo_would_pay(self, cutset: tuple[int, ...]) -> bool:
        """Whether the likely tuples fit, and filling them in is a small part of the run so far."""
        if not self._options.memo or self.length < _FIRST_LOOK_UP:
            return False
        beliefs = np.concatenate([self._guide.beliefs.marginals[v] for v in cutset])
        entropy = -float(beliefs[beliefs > 0] @ np.log(beliefs[beliefs > 0]))
        room = most_entries(Layout(self._network, self._evidence, cutset))
        most = min(room / _ROOM_FOR_RARER_TUPLES, self.samples / _SAMPLES_FOR_A_TUPLE)
        return most >= 1 and entropy <= math.log(most)
