"""Tables given row by row under their parents' states, as BIF and XMLBIF 0.2 allow."""

from array import array
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from cutsetviz.formats.parsing.problems import LineError
from cutsetviz.formats.parsing.tables import Family, check_rows
from cutsetviz.model.network import Floats


class Entry(NamedTuple):
    numbers: "array[float] | Floats"
    line: int
    key: tuple[str, ...] = ()


@dataclass
class KeyedRows:
    """The entries of one table: whole tables (child slowest), default rows and keyed rows."""

    tables: list[Entry] = field(default_factory=list)
    defaults: list[Entry] = field(default_factory=list)
    rows: list[Entry] = field(default_factory=list)

    def make(self, family: Family) -> Floats:
        self._check_unambiguous(family)
        if self.tables:
            whole = self.tables[0]
            located = Family(family.child, family.parents, whole.line)
            table = located.from_columns(np.asarray(whole.numbers))
            check_rows(located, table)
            return table
        table = np.empty((family.row_count, family.width))
        lines = np.zeros(family.row_count, dtype=np.int32)
        for entry in self.rows:
            row = _row_index(family, entry)
            if lines[row]:
                raise family.error(f"gives {family.row_name(row)} twice.", entry.line)
            table[row], lines[row] = _row_numbers(family, entry), entry.line
        unlisted = lines == 0
        if self.defaults:
            default = self.defaults[0]
            table[unlisted], lines[unlisted] = _row_numbers(family, default), default.line
        elif unlisted.any():
            raise family.error(f"lacks {family.row_name(int(unlisted.argmax()))}.")
        check_rows(family, table, lines.data)
        return table

    def _check_unambiguous(self, family: Family) -> None:
        if len(self.defaults) > 1:
            raise family.error("has two default rows.", self.defaults[1].line)
        if self.tables and (others := self.tables[1:] or self.rows):
            raise family.error("is given in full and then again in part.", others[0].line)


def _row_index(family: Family, entry: Entry) -> int:
    if len(entry.key) != len(family.parents):
        raise _miscount(family, entry, f"{len(entry.key)} parent states", family.parents)
    row = 0
    for parent, state in zip(family.parents, entry.key, strict=True):
        row = row * len(parent.states) + parent.state_index(state, entry.line, family.child.name)
    return row


def _row_numbers(family: Family, entry: Entry) -> "array[float] | Floats":
    if len(entry.numbers) != family.width:
        raise _miscount(family, entry, f"{len(entry.numbers)} numbers", family.child.states)
    return entry.numbers


def _miscount(family: Family, entry: Entry, found: str, needed: Sequence[object]) -> LineError:
    return family.error(f"has a row with {found} instead of {len(needed)}.", entry.line)
