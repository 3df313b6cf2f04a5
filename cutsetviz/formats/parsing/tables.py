"""From a file's numbers to one variable's table: layouts, row sums and rounding."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from cutsetviz.formats.parsing.problems import LineError, shown
from cutsetviz.model.names import suggestion
from cutsetviz.model.network import ROW_SUM_TOLERANCE, Floats

# The small additions keep a row that is off by exactly the round figure on the lenient side.
MOST_ROUNDING = 0.02 + 1e-12
UNREMARKABLE_ROUNDING = 1e-4 + 1e-12
# A last entry that was computed as 1 minus the others can come out this low.
LOWEST_ZERO = -UNREMARKABLE_ROUNDING


@dataclass(frozen=True)
class Declaration:
    """A variable as a file declares it."""

    name: str
    states: tuple[str, ...]
    line: int

    def state_index(self, state: str, line: int, owner: str) -> int:
        """The position of a state that the table of `owner` mentions on `line`."""
        if state not in self._positions:
            raise LineError(
                line,
                f"The table of '{owner}' mentions {shown(state)}, which is not a state of "
                f"'{self.name}'. {suggestion(state, self.states)}",
            )
        return self._positions[state]

    @cached_property
    def _positions(self) -> dict[str, int]:
        return {state: position for position, state in enumerate(self.states)}


@dataclass(frozen=True)
class Family:
    """A variable, its parents and the line of its table.

    The methods that make a table return a matrix with a row for each combination of the parents'
    states, the last parent changing fastest, and a column for each state.
    """

    child: Declaration
    parents: tuple[Declaration, ...]
    line: int

    @cached_property
    def shape(self) -> tuple[int, ...]:
        return tuple(len(each.states) for each in (*self.parents, self.child))

    @cached_property
    def row_count(self) -> int:
        return math.prod(self.shape[:-1])

    @property
    def width(self) -> int:
        return self.shape[-1]

    def error(self, complaint: str, line: int | None = None) -> LineError:
        return LineError(line or self.line, f"The table of '{self.child.name}' {complaint}")

    def row_name(self, row: int) -> str:
        """Such as "the row for Rain = yes, Wind = no"."""
        states = np.unravel_index(row, self.shape[:-1]) if self.parents else ()
        given = [f"{p.name} = {p.states[s]}" for p, s in zip(self.parents, states, strict=True)]
        return f"the row for {', '.join(given)}" if given else "its only row"

    def from_rows(self, numbers: Floats) -> Floats:
        """The table from a flat list in which the child's state changes fastest."""
        self._check_count(len(numbers))
        return numbers.reshape(self.row_count, self.width)

    def from_columns(self, numbers: Floats) -> Floats:
        """The table from a flat list in which the child's state changes slowest."""
        self._check_count(len(numbers))
        return numbers.reshape(self.width, self.row_count).T

    def from_reversed_rows(self, numbers: Floats) -> Floats:
        """The table from a flat list in which the child changes fastest, then the first parent."""
        self._check_count(len(numbers))
        by_state = numbers.reshape(self.row_count, self.width).T
        return by_state.reshape(self.width, *self.shape[:-1], order="F").reshape(self.width, -1).T

    def from_outcomes(self, outcomes: Sequence[str | None]) -> Floats:
        """The table of a deterministic variable from its state in each row, None if blank."""
        if len(outcomes) != self.row_count:
            raise self.error(f"lists {len(outcomes)} resulting states but needs {self.row_count}.")
        rows = np.zeros((self.row_count, self.width))
        for row, state in enumerate(outcomes):
            if state is not None:
                rows[row, self.child.state_index(state, self.line, self.child.name)] = 1
        return rows

    def _check_count(self, count: int) -> None:
        if count != self.row_count * self.width:
            raise self.error(
                f"has {count} numbers but needs {self.row_count * self.width}: "
                f"{self.row_count} × {self.width} for its parents' states and its own."
            )


def row_errors(rows: Floats) -> Floats:
    """How far the sum of each row is from 1."""
    with np.errstate(over="ignore", invalid="ignore"):
        errors: Floats = np.abs(rows.sum(axis=1) - 1)
    return errors


def blank_rows(rows: Floats) -> NDArray[np.bool_]:
    """Which rows say nothing, because they are all zero or all NaN."""
    return np.asarray(
        ((rows <= 0) & (rows >= LOWEST_ZERO)).all(axis=1) | np.isnan(rows).all(axis=1)
    )


def check_rows(family: Family, rows: Floats, lines: Sequence[int] = ()) -> None:
    """Refuse rows that are neither blank nor distributions up to rounding.

    `lines` has each row's line.
    """
    filled = ~blank_rows(rows)
    improper = ~(np.isfinite(rows) & (rows >= LOWEST_ZERO)) & filled[:, None]
    if improper.any():
        row, column = divmod(int(improper.argmax()), family.width)
        raise family.error(
            f"holds {rows[row, column]:g} in {family.row_name(row)}, which is not a probability.",
            int(lines[row]) if len(lines) else None,
        )
    wrong = (row_errors(rows) > MOST_ROUNDING) & filled
    if wrong.any():
        row = int(wrong.argmax())
        hint = " It looks transposed: it sums to 1 the other way." if is_transposed(rows) else ""
        raise family.error(
            f"sums to {sum(rows[row].tolist()):.6g}, not 1, in {family.row_name(row)}.{hint}",
            int(lines[row]) if len(lines) else None,
        )


def rescaled(rows: Floats) -> Floats:
    """The rows with their rounding removed. `Variable` sees to the smallest errors itself."""
    sums = np.where(row_errors(rows) > ROW_SUM_TOLERANCE / 2, rows.sum(axis=1), 1.0)
    return rows / sums[:, None]


def is_transposed(rows: Floats) -> bool:
    """Whether the numbers would be distributions if they were laid out the other way."""
    count, width = rows.shape
    readings = (rows.reshape(width, count).T, rows.T.reshape(count, width))
    return any(((row_errors(r) <= MOST_ROUNDING) | blank_rows(r)).all() for r in readings)
