"""A schedule encoded as the integer instructions that the kernel runs.

These compute the tensor of `size` entries that starts at `row`:

    SLICE        row, size, n, n x (state row, stride), size x table position
    PICK         row, size, n, n x (state row, stride), size x row
    SUM_PRODUCT  row, size, terms, n, size x n outer rows, terms x n inner offsets
    RESCALE      row, size
    DIVIDE       row, size, numerator row, size x denominator row
    EXPONENTIATE row, size, input row

LOG_SUM_PRODUCT and LOG_DIVIDE are SUM_PRODUCT and DIVIDE for rows that hold logarithms.
The others are the remaining actions of a `Step`:

    DRAW         row, size, state row, uniform row    draw a state from the tensor
    GUESS        row, size, state row, uniform row    the same from a proposal, which is weighed
    ACCUMULATE   row, size, sums row                  add it, normalised, to the sums
    COUNT        state row, size, sums row            add the current state to the sums
    BOUND        row, size, bounds row                write its running totals, for the memo
    WEIGH        row, size, finding's row             multiply the weight by that entry's share
    ADD_LOG      row                                  multiply the weight, given the logarithm
    SETTLE       first sums row, their number         the sample's weight is complete
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import chain

import numpy as np
from numpy.typing import NDArray

from cutsetviz.inference.budget import ENTRY_BYTES, table_entries
from cutsetviz.model.network import Floats
from cutsetviz.sampling.kernel.layout import FIRST_STATE, LANES, Layout
from cutsetviz.sampling.kernel.schedule import PlacedStep, Schedule
from cutsetviz.sampling.kernel.tensors import (
    Exponential,
    Pick,
    Slice,
    SumProduct,
    Table,
    Tensor,
    axis_sizes,
)

Code = NDArray[np.uint32]
Integers = NDArray[np.int64]
_Words = Iterator[Sequence[int] | Integers]

SLICE, SUM_PRODUCT, RESCALE, DIVIDE, LOG_SUM_PRODUCT, LOG_DIVIDE, EXPONENTIATE = range(7)
DRAW, ACCUMULATE, COUNT, BOUND, WEIGH, ADD_LOG, SETTLE, PICK, GUESS = range(7, 16)

_INSTRUCTION_WORK, _ENTRY_WORK = 5, 3


@dataclass(frozen=True)
class Program:
    """Each row of `segments` is a start and an end in `code`, and the draws between them.

    The last segment is the setup. Each stored table is a view of `tables`, in `views`.
    `work` is the `work_of` a sample.
    """

    layout: Layout
    code: Code
    segments: Integers
    tables: Floats
    views: Mapping[Table, Floats]
    rows: int
    work: int


def work_of(layout: Layout, steps: Iterable[PlacedStep]) -> int:
    """The rows that a block reads for these steps, with a few more for each instruction."""
    work = 0
    for (action, tensor, _), _, _ in steps:
        work += _INSTRUCTION_WORK
        if action == "compute" and isinstance(tensor, SumProduct):
            work += tensor.size * (
                table_entries(layout.network, tensor.summed) * len(tensor.inputs) + 1
            )
        elif tensor:
            work += tensor.size * _ENTRY_WORK
    return work


def bytes_needed(layout: Layout, schedule: Schedule, blocks: int) -> int:
    """The memory of the schedule's program, and of this many blocks of chains to run it."""
    words = 0
    for segment in (schedule.setup, *schedule.segments):
        for (_, tensor, _), _, _ in segment:
            summed = tensor.summed if isinstance(tensor, SumProduct) else ()
            if tensor:
                entries = tensor.size + table_entries(layout.network, summed)
                words += entries * max(len(tensor.inputs), 1)
    return ENTRY_BYTES * (words + (layout.first_tensor + schedule.rows) * blocks * LANES)


def encode(layout: Layout, schedule: Schedule, logarithmic: bool) -> Program:
    encoder = _Encoder(layout, logarithmic)
    pieces, segments, end = [np.empty(0, np.uint32)], [], 0
    for steps in (*schedule.segments, schedule.setup):
        pieces.append(encoder.segment(steps))
        start, end = end, end + len(pieces[-1])
        segments.append((start, end, sum(each.step.is_random for each in steps)))
    starts = encoder.table_starts
    tables = np.concatenate([np.empty(0), *(table.values for table in starts)], axis=None)
    views = {t: tables[at:][: t.values.size].reshape(t.values.shape) for t, at in starts.items()}
    rows = layout.first_tensor + schedule.rows
    work = work_of(layout, chain(*schedule.segments))
    return Program(
        layout,
        np.concatenate(pieces),
        np.array(segments),
        tables,
        views,
        rows,
        work,
    )


class _Encoder:
    def __init__(self, layout: Layout, logarithmic: bool) -> None:
        self._layout = layout
        self._sizes = axis_sizes(layout.network)
        self._sum_product = LOG_SUM_PRODUCT if logarithmic else SUM_PRODUCT
        self._divide = LOG_DIVIDE if logarithmic else DIVIDE
        self._encoded: dict[PlacedStep, Code] = {}
        self.table_starts: dict[Table, int] = {}
        self._stored = 0

    def segment(self, steps: Iterable[PlacedStep]) -> Code:
        pieces, uniform_row = [np.empty(0, np.uint32)], self._layout.first_uniform
        for placed in steps:
            if placed not in self._encoded:
                words = [np.asarray(part, np.uint32) for part in self._words(placed)]
                self._encoded[placed] = np.concatenate(words, axis=None)
            pieces.append(self._encoded[placed])
            if placed.step.is_random:  # a segment's draws take its uniforms in turn
                pieces.append(np.array([uniform_row], np.uint32))
                uniform_row += 1
        return np.concatenate(pieces)

    def _words(self, placed: PlacedStep) -> _Words:
        layout, (action, tensor, v) = self._layout, placed.step
        row = layout.first_tensor + placed.row
        match action:
            case "compute":
                assert tensor is not None
                input_rows = [layout.first_tensor + each for each in placed.input_rows]
                yield from self._computing(tensor, row, input_rows)
            case "draw":
                yield DRAW, row, self._sizes[v], FIRST_STATE + v
            case "guess":
                yield GUESS, row, self._sizes[v], FIRST_STATE + v
            case "accumulate":
                yield ACCUMULATE, row, self._sizes[v], layout.first_sum + layout.offsets[v]
            case "count":
                yield COUNT, FIRST_STATE + v, self._sizes[v], layout.first_sum + layout.offsets[v]
            case "bound":
                yield BOUND, row, self._sizes[v], layout.first_bound + layout.offsets[v]
            case "weigh":
                yield WEIGH, row, self._sizes[v], row + layout.evidence[v]
            case "add log":
                yield ADD_LOG, row
            case "settle":
                yield SETTLE, layout.first_sum, len(layout.columns)

    def _computing(self, tensor: Tensor, row: int, input_rows: list[int]) -> _Words:
        head = (row, tensor.size)
        scopes = [each.scope for each in tensor.inputs]
        if isinstance(tensor, Slice):
            axes = tensor.table.variables
            strides = self._strides(axes)
            yield SLICE, *head, len(tensor.fixed)
            yield [word for v in tensor.fixed for word in (FIRST_STATE + v, strides[v])]
            yield self._table_start(tensor.table) + self._offsets(tensor.scope, [axes])
        elif isinstance(tensor, Pick):
            strides = self._strides(scopes[0])
            yield PICK, *head, len(tensor.fixed)
            yield [word for v in tensor.fixed for word in (FIRST_STATE + v, LANES * strides[v])]
            yield LANES * (input_rows[0] + self._offsets(tensor.scope, scopes))
        elif isinstance(tensor, SumProduct):
            inner = self._offsets(tensor.summed, scopes)
            yield self._sum_product, *head, *inner.shape
            yield self._offsets(tensor.scope, scopes) + input_rows
            yield inner
            if tensor.rescaled:
                yield RESCALE, *head
        elif isinstance(tensor, Exponential):
            yield EXPONENTIATE, *head, input_rows[0]
        else:
            yield self._divide, *head, input_rows[0]
            yield input_rows[1] + self._offsets(tensor.scope, scopes[1:])

    def _table_start(self, table: Table) -> int:
        if table not in self.table_starts:
            self.table_starts[table] = self._stored
            self._stored += table.values.size
        return self.table_starts[table]

    def _strides(self, scope: tuple[int, ...]) -> dict[int, int]:
        strides, stride = {}, 1
        for variable in reversed(scope):
            strides[variable] = stride
            stride *= self._sizes[variable]
        return strides

    def _offsets(self, variables: tuple[int, ...], scopes: list[tuple[int, ...]]) -> Integers:
        """The offset of each joint state of `variables`, in row order, in each scope's table."""
        strides = [self._strides(scope) for scope in scopes]
        offsets = np.zeros((1, len(scopes)), dtype=np.int64)
        for variable in variables:
            moves = np.outer(range(self._sizes[variable]), [s.get(variable, 0) for s in strides])
            offsets = (offsets[:, None] + moves).reshape(-1, len(scopes))
        return offsets
