"""Microsoft's interchange format (.dsc), as bnlearn and GeNIe write it. It is a cousin of BIF."""

import re
from dataclasses import replace
from functools import partial

import numpy as np

from cutsetviz.formats.networks.bif import read_key, read_row, read_states
from cutsetviz.formats.parsing.bare_names import DeclaredNames
from cutsetviz.formats.parsing.draft import Draft, missing_table
from cutsetviz.formats.parsing.keyed_rows import Entry, KeyedRows
from cutsetviz.formats.parsing.limits import check_nesting
from cutsetviz.formats.parsing.numerals import not_a_number, to_floats
from cutsetviz.formats.parsing.problems import LineError, shown
from cutsetviz.formats.parsing.scanner import Scanner, Syntax, word_pattern
from cutsetviz.formats.parsing.tables import Declaration, Family
from cutsetviz.model.network import Floats

_SYNTAX = Syntax(("//",), word_pattern('{}(),;:=|"'), string=re.compile(r'"([^"\n]*)"'))
_ASSIGNMENT = re.compile(r"[:=]|is\b", re.IGNORECASE)
_VALUE_PART = re.compile(r'"[^"\n]*"|[^;"{}/]+|["/]')
_PARENTHESISED = re.compile(r"\(([^()]{1,100})\)")
_WORD_OF_A_STATEMENT = re.compile(r"(?!nan?\b)[a-z]+", re.IGNORECASE)
_STATE_NUMBER = re.compile(r"[0-9]{1,9}")
_ZERO_KEYS_NOTICE = (
    "Every row of {} has the same key, as GeNIe writes this format. The rows were taken in "
    "GeNIe's order, with the last parent changing fastest."
)


def read(text: str) -> Draft:
    scanner, draft, names = Scanner(text, _SYNTAX), Draft(), DeclaredNames(has_commas=True)
    while not scanner.at_end:
        scanner.variable, line = "", scanner.line
        if scanner.accept(";"):
            continue
        keyword = scanner.keyword("node", "probability", "belief", "network", "properties")
        if keyword == "node":
            _read_node(scanner, names.read_declared(scanner), draft, line)
        elif keyword == "probability":
            _read_table(scanner, names, draft, line)
        else:
            if keyword != "properties":
                if keyword == "belief":
                    scanner.keyword("network")
                draft.name = "" if scanner.sees("{") else scanner.name("the network's name")
            if scanner.sees("{"):
                _skip_block(scanner, depth=1)
    return draft


def _read_node(scanner: Scanner, name: str, draft: Draft, line: int) -> None:
    states: tuple[str, ...] = ()
    for statement_line in scanner.block():
        field = scanner.name("a field or '}'").lower()
        scanner.match(_ASSIGNMENT)
        if field == "type":
            if states:
                raise LineError(statement_line, f"{shown(name)} lists its states twice.")
            states = read_states(scanner, name, statement_line)
            continue
        if field == "name":
            draft.entitle(name, scanner.string() or "")
        elif field == "position" and (point := scanner.match(_PARENTHESISED)):
            draft.place(name, to_floats(point[1].replace(",", " ").split()))
        _skip_value(scanner, depth=1)
    draft.declare(name, [state or str(k) for k, state in enumerate(states)], line)


def _read_table(scanner: Scanner, names: DeclaredNames, draft: Draft, line: int) -> None:
    child, parents = names.read_family(scanner, needs_bar=True)
    entries = KeyedRows()
    for entry_line in scanner.block():
        key, kept = read_key(scanner, len(parents)) if scanner.sees("(") else (), entries.rows
        if word := scanner.match(_WORD_OF_A_STATEMENT):
            if word[0].lower() == "function":
                raise LineError(
                    entry_line,
                    f"The table of {shown(child)} is a function of its causes, which is not "
                    "supported. Save it as a full table.",
                )
            if word[0].lower() != "default":
                raise not_a_number(entry_line, word[0], child)
            kept = entries.defaults
        scanner.match(_ASSIGNMENT)
        kept.append(Entry(read_row(scanner), entry_line, key))
    if not (entries.rows or entries.defaults):
        raise missing_table(child, line)
    draft.add_table(child, parents, line, partial(_table, entries, draft))


def _table(entries: KeyedRows, draft: Draft, family: Family) -> Floats:
    rows = entries.rows
    zeros = ("0",) * (len(family.parents) + 1)
    if len(rows) == family.row_count and all(row.key == zeros for row in rows):
        if len(family.parents) > 1:
            draft.note(family.child.name, _ZERO_KEYS_NOTICE)
        keys = np.ndindex(family.shape[:-1])
        rows = [row._replace(key=tuple(map(str, key))) for row, key in zip(rows, keys, strict=True)]
    return replace(entries, rows=[_with_named_key(row, family) for row in rows]).make(family)


def _with_named_key(row: Entry, family: Family) -> Entry:
    """A number in a key is a state's position from 0, even where the states are named 1, 2, ..."""

    def state(parent: Declaration, word: str) -> str:
        if not _STATE_NUMBER.fullmatch(word):
            return word
        if int(word) >= len(parent.states):
            raise family.error(
                f"has a row for state {word} of '{parent.name}', whose states are numbered "
                f"0 to {len(parent.states) - 1}.",
                row.line,
            )
        return parent.states[int(word)]

    if len(row.key) != len(family.parents):
        return row
    return row._replace(key=tuple(map(state, family.parents, row.key)))


def _skip_block(scanner: Scanner, depth: int) -> None:
    check_nesting(depth, scanner.line)
    for _ in scanner.block():
        _skip_value(scanner, depth)


def _skip_value(scanner: Scanner, depth: int) -> None:
    while scanner.match(_VALUE_PART):
        pass
    if scanner.sees("{"):
        _skip_block(scanner, depth + 1)
