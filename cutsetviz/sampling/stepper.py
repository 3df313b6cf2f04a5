"""Cutset sampling (Figure 3) in NumPy, reporting every step as an event."""

from collections.abc import Generator, Iterable, Iterator, Mapping
from itertools import count
from typing import Literal

import numpy as np

from cutsetviz.inference.budget import MEMORY_BUDGET
from cutsetviz.inference.factor import Factor
from cutsetviz.model.network import Floats
from cutsetviz.sampling.events import Assign, Draw, Edges, Estimate, Event, Joint, Start
from cutsetviz.sampling.messages import MessageBoard
from cutsetviz.sampling.plan import Plan, Visit
from cutsetviz.sampling.start import starting_states
from cutsetviz.sampling.stream import Purpose, counter_step, counters, inverse_cdf, to_uniform

MessageSchedule = Literal["theorem", "plain"]
"""Theorem 3.6 reuses all it can. Figure 3 makes a full inward pass for every candidate value."""


def chain_events(
    plan: Plan,
    seed: int,
    samples: int | None,
    chain: int = 0,
    schedule: MessageSchedule = "theorem",
) -> Iterator[Event]:
    """The events of one chain, without end if `samples` is None.

    Both schedules draw the same values, and so does the kernel's chain of this number.
    """
    start = starting_states(plan.network, plan.evidence, seed, chain + 1)[chain]
    stepper = Stepper(plan, {v: int(start[v]) for v in plan.cutset}, schedule=schedule)
    yield from stepper.begin()
    first = counters(seed, chain, Purpose.DRAWS, len(plan.cutset))
    for sample in count() if samples is None else range(samples):
        yield from stepper.sample(to_uniform(first + counter_step(sample * len(first))).tolist())


class Stepper:
    """One chain, from a starting state of positive probability."""

    def __init__(
        self, plan: Plan, start: Mapping[int, int], schedule: MessageSchedule = "theorem"
    ) -> None:
        self._plan = plan
        self._board = MessageBoard(plan, start, MEMORY_BUDGET)
        self._reusing = {"theorem": True, "plain": False}[schedule]
        self._sums: dict[int, Floats] = {}
        self._samples = 0

    def begin(self) -> Iterator[Event]:
        """The starting state and, if it can be reused, the inward pass that gives its P(c, e)."""
        yield Start(self._board.state())
        if self._reusing:
            yield from self._board.update_totals(self._plan.tree.roots, "inward")

    def sample(self, uniforms: Iterable[float]) -> Iterator[Event]:
        """Redraw every cutset variable, one uniform number each, then update the estimates."""
        terms: dict[int, Floats] = {}
        for visit, uniform in zip(self._plan.visits, uniforms, strict=True):
            terms[visit.variable] = yield from self._redraw(visit, uniform)
        terms |= yield from self._board.marginals()
        self._samples += 1
        self._sums = {v: self._sums.get(v, 0.0) + terms[v] for v in sorted(terms)}
        estimates = {v: total / self._samples for v, total in self._sums.items()}
        yield Estimate(self._samples, self._board.state(), terms, estimates)

    def _redraw(self, visit: Visit, uniform: float) -> Generator[Event, None, Floats]:
        """Steps (a) to (c) of Figure 3. With reuse, the current value's joint is known (3.4)."""
        board, variable = self._board, visit.variable
        given = board.state()
        current = given.pop(variable)
        known = current if self._reusing else None
        anchors = visit.anchors if self._reusing else self._plan.tree.roots
        log_joints = np.empty(self._plan.network.sizes[variable])
        totals = {}
        for value in sorted(range(len(log_joints)), key=lambda value: value != known):
            if value != known:
                yield Assign(variable, value, self._assign(variable, value))
                yield from board.update_totals(anchors, "candidate")
            totals[value] = dict(board.log_totals)
            log_joints[value] = board.log_joint()
            yield Joint(variable, value, float(log_joints[value]), reused=value == known)

        distribution = Factor((variable,), log_joints).normalised()
        drawn = int(inverse_cdf(distribution, np.array(uniform)))
        stale = self._assign(variable, drawn)
        board.log_totals = totals[drawn]
        yield Draw(variable, given, distribution, float(uniform), drawn, stale)
        return distribution

    def _assign(self, variable: int, value: int) -> Edges:
        discarded = () if self._reusing else self._board.clear()
        return discarded + self._board.assign(variable, value)
