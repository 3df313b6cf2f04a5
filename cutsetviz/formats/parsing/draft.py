"""What every reader fills in: variables and tables, checked once for all formats."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple, TypeGuard

import numpy as np

from cutsetviz.errors import CutsetvizError
from cutsetviz.formats.parsing import limits
from cutsetviz.formats.parsing.blank_rows import blank_row_notices
from cutsetviz.formats.parsing.problems import LineError, at_line, shown
from cutsetviz.formats.parsing.spelling import one_line
from cutsetviz.formats.parsing.tables import (
    UNREMARKABLE_ROUNDING,
    Declaration,
    Family,
    blank_rows,
    check_rows,
    rescaled,
    row_errors,
)
from cutsetviz.model.names import first_repeat, listing, suggestion
from cutsetviz.model.network import CycleError, Floats, Network, Variable
from cutsetviz.model.project import Positions

TableMaker = Callable[[Family], Floats]

_PLACEHOLDER_NAMES = {"", "unknown", "unnamed", "untitled", "no_name", "noname", "none", "null"}
_BELOW_ZERO_NOTICE = "Entries of {} were just below zero, from rounding, and were read as zero."


@dataclass(frozen=True)
class NetworkFile:
    """A network as read from a file.

    `positions` has the stored centres by variable name, with y growing downward; it may cover
    only some variables, or none. `notices` says what was adjusted or assumed while reading.
    """

    network: Network
    positions: Positions
    notices: tuple[str, ...]


class _PendingTable(NamedTuple):
    parents: tuple[str, ...]
    line: int
    make: TableMaker


class Draft:
    """A network being read.

    Tables are made only in `finish`. So a file may mention a variable before it declares it, and
    the size of every table is known to be within the limits before the first is allocated.
    """

    def __init__(self) -> None:
        self.name = ""
        self.notices: list[str] = []
        self.is_by_pyagrum = False  # in a format where it reverses the parents
        self.positions: dict[str, tuple[float, float]] = {}
        self._declarations: dict[str, Declaration] = {}
        self._tables: dict[str, _PendingTable] = {}
        self._state_count = 0
        self._noted: dict[str, list[str]] = {}
        self._titles: dict[tuple[str, int | None], str] = {}

    def declare(self, name: str, states: Sequence[str], line: int) -> None:
        limits.check_variable_count(len(self._declarations) + 1, line)
        _check_names(name, states, line)
        self._state_count += len(states)
        limits.check_total_states(self._state_count, line)
        if name in self._declarations:
            first = self._declarations[name].line
            raise LineError(line, f"'{name}' is declared twice; the first is on line {first}.")
        self._declarations[name] = Declaration(name, tuple(states), line)

    def add_table(self, child: str, parents: Sequence[str], line: int, make: TableMaker) -> None:
        limits.check_variable_count(len(self._tables) + 1, line)
        limits.check_parent_count(child, len(parents), line)
        if child in self._tables:
            first = self._tables[child].line
            raise LineError(line, f"'{child}' has two tables; the first is on line {first}.")
        self._tables[child] = _PendingTable(tuple(parents), line, make)

    def place(self, name: str, point: Sequence[float] | None) -> None:
        """Store a centre. A position is only decoration, so an unusable one is dropped."""
        if is_usable_point(point):
            self.positions[name] = (point[0], point[1])

    def entitle(self, name: str, title: str, state: int | None = None) -> None:
        """Store the title of a variable, or of its state at this position. It is never refused."""
        if title := title.strip()[: limits.MAX_NAME_LENGTH]:
            self._titles[name, state] = one_line(title)

    def without_negatives(self, name: str, numbers: Floats) -> Floats:
        """For numbers that are known to be no further below zero than rounding leaves them."""
        if not (numbers < 0).any():
            return numbers
        self.note(name, _BELOW_ZERO_NOTICE)
        return np.maximum(numbers, 0)

    def note(self, name: str, wording: str) -> None:
        """Ask for a notice about a variable. "{}" in the wording lists all that share it."""
        self._noted.setdefault(wording, []).append(name)

    def finish(self, fallback_name: str) -> NetworkFile:
        families = self._families()
        _check_total_size(families)
        variables, rounding, blanks = [], {}, {}
        for family in families:
            rows = self._tables[family.child.name].make(family)
            check_rows(family, rows)
            rows = self.without_negatives(family.child.name, rows)
            if (blank := blank_rows(rows)).any():
                blanks[family] = blank
                rows = np.where(blank[:, None], 1 / family.width, rows)
            if (error := float(row_errors(rows).max())) > UNREMARKABLE_ROUNDING:
                rounding[family.child.name] = error
            variables.append(self._variable(family, rescaled(rows)))
        name = self.name.strip()
        try:
            network = Network(
                variables, fallback_name if name.lower() in _PLACEHOLDER_NAMES else name
            )
        except CycleError as cycle:
            raise LineError(self._tables[cycle.cycle[0]].line, str(cycle)) from None
        positions = {name: self.positions[name] for name in network.names if name in self.positions}
        noted = [wording.format(listing(names)) for wording, names in self._noted.items()]
        adjusted = [*blank_row_notices(network, blanks), *_rounding_notices(rounding)]
        return NetworkFile(network, positions, (*self.notices, *noted, *adjusted))

    def _variable(self, family: Family, rows: Floats) -> Variable:
        name, states = family.child.name, family.child.states
        parents = [parent.name for parent in family.parents]
        title, *state_titles = (
            self._titles.get((name, state), "") for state in (None, *range(len(states)))
        )
        with at_line(family.line):
            return Variable(name, states, parents, rows.reshape(family.shape), title, state_titles)

    def _families(self) -> list[Family]:
        if not self._declarations:
            raise CutsetvizError("The file declares no variables.")
        families = {child: self._family(child, table) for child, table in self._tables.items()}
        for name, declaration in self._declarations.items():
            if name not in families:
                raise missing_table(name, declaration.line)
        return [families[name] for name in self._declarations]

    def _family(self, child: str, table: _PendingTable) -> Family:
        for name in (child, *table.parents):
            if name not in self._declarations:
                raise LineError(
                    table.line,
                    f"The table of {shown(child)} mentions {shown(name)}, which is not a declared "
                    f"variable. {suggestion(name, list(self._declarations))}",
                )
        parents = tuple(self._declarations[name] for name in table.parents)
        return Family(self._declarations[child], parents, table.line)


def missing_table(name: str, line: int) -> LineError:
    return LineError(line, f"'{name}' has no probability table.")


def is_usable_point(point: Sequence[float] | None) -> TypeGuard[Sequence[float]]:
    return (
        point is not None and len(point) == 2 and all(abs(c) < limits.MAX_COORDINATE for c in point)
    )


def _check_names(name: str, states: Sequence[str], line: int) -> None:
    if not name.strip():
        raise LineError(line, "A variable has no name.")
    limits.check_state_count(name, len(states), line)
    with at_line(line):
        limits.check_name_lengths(name, states)
    if not all(map(str.strip, states)):
        raise LineError(line, f"A state of '{name}' has no name.")
    if (repeated := first_repeat(states)) is not None:
        raise LineError(line, f"'{name}' lists the state '{repeated}' twice.")


def _check_total_size(families: Sequence[Family]) -> None:
    total = 0
    for family in families:
        entries = math.prod(family.shape)
        limits.check_table_size(family.child.name, entries, family.line)
        total += entries
        if total > limits.MAX_TOTAL_ENTRIES:
            raise family.error(
                f"takes the network over the limit of {limits.MAX_TOTAL_ENTRIES:,} entries in all."
            )


def _rounding_notices(errors: Mapping[str, float]) -> list[str]:
    if not errors:
        return []
    return [
        f"Rows of {listing(errors)} were off by up to {max(errors.values()):.2g} and were "
        "rescaled to sum to 1."
    ]
