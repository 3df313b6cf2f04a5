"""The order in which a circuit's tensors are computed, and the rows of memory they get.

A tensor is recomputed only when it is needed and a draw has made it stale. With the cutset in
depth-first order, that is Theorem 3.6's schedule.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

from cutsetviz.sampling.kernel.tensors import Pick, Slice, Tensor

Action = Literal[
    "compute", "draw", "guess", "accumulate", "count", "bound", "weigh", "add log", "settle"
]


class Step(NamedTuple):
    """Compute the tensor, or use it for `variable`. `program.py` says what each action does."""

    action: Action
    tensor: Tensor | None = None
    variable: int = -1

    @property
    def is_random(self) -> bool:
        return self.action in ("draw", "guess")

    @property
    def reads(self) -> tuple[Tensor, ...]:
        if self.tensor is None:
            return ()
        return self.tensor.inputs if self.action == "compute" else (self.tensor,)


class PlacedStep(NamedTuple):
    """A step with the first row of its tensor, and of each tensor that it reads."""

    step: Step
    row: int
    input_rows: tuple[int, ...]


@dataclass(frozen=True)
class Schedule:
    """`setup` runs once for a chain, then the `segments` again and again, in `rows` rows."""

    setup: list[PlacedStep]
    segments: list[list[PlacedStep]]
    rows: int


def repeating(uses: Sequence[Step]) -> Schedule:
    """One segment, which draws every sampled variable and inherits messages from its last run."""
    tracker = _Tracker()
    tracker.serve(uses)
    # Every sample redraws every variable, so all later samples need what the second one does.
    steps = tracker.serve(uses)
    carried = _read_before_computed(steps)
    setup = _Tracker().compute(carried)
    placed, rows = _place(setup + steps, set(carried))
    return Schedule(placed[: len(setup)], [placed[len(setup) :]], rows)


def independent(segments: Sequence[Sequence[Step]]) -> Schedule:
    """Segments that inherit only constants, so they can run in any order and from any state."""
    uses = [use for segment in segments for use in segment]
    computed = _Tracker().compute(tensor for use in uses for tensor in use.reads)
    setup = [step for step in computed if step.tensor and step.tensor.constant]
    constants = {step.tensor for step in setup if step.tensor}
    if len(segments) == 1:
        placed, rows = _place(setup + _Tracker(constants).serve(uses), constants)
        return Schedule(placed[: len(setup)], [placed[len(setup) :]], rows)
    # With rows of its own for every tensor, a step is placed once for all the segments.
    placed, rows = _place(computed + uses, {step.tensor for step in computed if step.tensor})
    place_of = {each.step: each for each in placed}
    served = [[place_of[step] for step in _Tracker(constants).serve(each)] for each in segments]
    return Schedule([place_of[step] for step in setup], served, rows)


class _Tracker:
    """Knows which tensors are up to date as a sample goes along."""

    def __init__(self, current: Iterable[Tensor] = ()) -> None:
        self._current = set(current)
        self._dependants: defaultdict[Tensor | int, list[Tensor]] = defaultdict(list)

    def serve(self, uses: Iterable[Step]) -> list[Step]:
        """These steps, each after the computing that it needs."""
        steps = []
        for use in uses:
            steps += [*self.compute(use.reads), use]
            if use.is_random:
                self._make_stale(use.variable)
        return steps

    def compute(self, wanted: Iterable[Tensor]) -> list[Step]:
        steps = []
        pending = list(wanted)[::-1]
        while pending:
            tensor = pending.pop()
            if tensor in self._current:
                continue
            if missing := [each for each in tensor.inputs if each not in self._current]:
                pending += [tensor, *missing]
                continue
            steps.append(Step("compute", tensor))
            self._current.add(tensor)
            fixed = tensor.fixed if isinstance(tensor, Slice | Pick) else ()
            sources: tuple[Tensor | int, ...] = (*fixed, *tensor.inputs)
            for source in sources:
                self._dependants[source].append(tensor)
        return steps

    def _make_stale(self, variable: int) -> None:
        pending = self._dependants.pop(variable, [])
        while pending:
            tensor = pending.pop()
            self._current.discard(tensor)
            pending += self._dependants.pop(tensor, [])


def _read_before_computed(steps: list[Step]) -> list[Tensor]:
    """What a sample inherits: constants, and messages left by the sample before."""
    carried: list[Tensor] = []
    seen: set[Tensor | None] = set()
    for step in steps:
        carried += [tensor for tensor in step.reads if tensor not in seen]
        seen.update(step.reads, [step.tensor])
    return carried


def _place(steps: list[Step], carried: set[Tensor]) -> tuple[list[PlacedStep], int]:
    """Carried tensors keep their rows. The others share, so that the work stays in the cache."""
    last_reads: list[list[Tensor]] = []
    live: set[Tensor | None] = set()
    for step in reversed(steps):
        if step.action == "compute":
            live.discard(step.tensor)
        last_reads.append([t for t in step.reads if t not in live and t not in carried])
        live.update(step.reads)

    row_of: dict[Tensor | None, int] = {None: 0}
    vacant: defaultdict[int, list[int]] = defaultdict(list)
    rows = 0
    placed = []
    for step, finished in zip(steps, reversed(last_reads), strict=True):
        tensor = step.tensor
        if tensor and tensor not in row_of:
            if tensor not in carried and vacant[tensor.size]:
                row_of[tensor] = vacant[tensor.size].pop()
            else:
                row_of[tensor], rows = rows, rows + tensor.size
        placed.append(PlacedStep(step, row_of[tensor], tuple(row_of[t] for t in step.reads)))
        for each in dict.fromkeys(finished):
            vacant[each.size].append(row_of.pop(each))
    return placed, rows
