"""The Bayesian Interchange Format (.bif), as JavaBayes, bnlearn, pgmpy and aGrUM write it."""

import itertools
import re
import sys
from array import array
from collections.abc import Iterator, Sequence

from cutsetviz.formats.parsing.draft import Draft
from cutsetviz.formats.parsing.keyed_rows import Entry, KeyedRows
from cutsetviz.formats.parsing.limits import check_state_count
from cutsetviz.formats.parsing.numerals import format_rows
from cutsetviz.formats.parsing.position_property import format_position, parse_position
from cutsetviz.formats.parsing.problems import LineError, unsupported_node
from cutsetviz.formats.parsing.scanner import Scanner, Syntax
from cutsetviz.formats.parsing.spelling import quotable
from cutsetviz.model.network import Network, Variable
from cutsetviz.model.project import Positions

# States look like <5, 12+ or Asy/Patch, so a word ends only at punctuation or a comment.
_WORD = re.compile(r'(?!/[/*])[^\s{}(),;|"]+?(?=[\s{}(),;|"]|/[/*]|\Z)')
_SYNTAX = Syntax(line_comments=("//",), word=_WORD, string=re.compile(r'"([^"\n]*)"'))
_TYPE = re.compile(r"[A-Za-z]+")
_COUNT = re.compile(r"[0-9]{1,9}")
_PROPERTY_PART = re.compile(r'"[^"]*"|[^;"]+|"')
_PLAIN_KEY = re.compile(r'\(([^(){};"/]{0,4000})\)')
_BARE_NAME = re.compile(r"(?:[\w.+<>=-]|/(?!/))+")
# Every reader agrees on keyed rows, but the keys of a large table dwarf its numbers.
_MOST_KEYED_ROWS = 2**12


def read(text: str) -> Draft:
    scanner, draft = Scanner(text, _SYNTAX), Draft()
    readers = {"network": _read_network, "variable": _read_variable, "probability": _read_table}
    while not scanner.at_end:
        scanner.variable, line = "", scanner.line
        if not scanner.accept(";"):
            readers[scanner.keyword(*readers)](scanner, draft, line)
    return draft


def write(network: Network, positions: Positions) -> Iterator[str]:
    """No name may hold a double quote or a line break."""
    yield f"network {_written(quotable(network.name))} {{\n}}"
    states = [list(map(_written, variable.states)) for variable in network.variables]
    for variable, names in zip(network.variables, states, strict=True):
        yield f"variable {_written(variable.name)} {{"
        yield f"  type discrete [ {len(names)} ] {{ {', '.join(names)} }};"
        if variable.name in positions:
            yield f"  property {format_position(positions[variable.name])};"
        yield "}"
    for variable, parents in zip(network.variables, network.parents, strict=True):
        given = f" | {', '.join(map(_written, variable.parents))}" if parents else ""
        yield f"probability ( {_written(variable.name)}{given} ) {{"
        yield from _table_lines(variable, [states[parent] for parent in parents])
        yield "}"


def _written(name: str) -> str:
    # Most programs read only bare names, so quotes are a last resort.
    return name if _BARE_NAME.fullmatch(name) else f'"{name}"'


def _table_lines(variable: Variable, parent_states: Sequence[Sequence[str]]) -> Iterator[str]:
    rows = variable.table.reshape(-1, len(variable.states))
    if parent_states and len(rows) <= _MOST_KEYED_ROWS:
        keys = itertools.product(*parent_states)
        for key, row in zip(keys, format_rows(rows, ", "), strict=True):
            yield f"  ({', '.join(key)}) {row};"
    else:
        yield f"  table {', '.join(format_rows(rows.T, ', '))};"


def _read_network(scanner: Scanner, draft: Draft, line: int) -> None:
    words = []
    while not scanner.sees("{"):
        words.append(scanner.name("'{'"))
    draft.name = " ".join(words)
    for _ in scanner.block():
        scanner.keyword("property")
        _property_text(scanner)


def _read_variable(scanner: Scanner, draft: Draft, line: int) -> None:
    name = scanner.variable = scanner.name("a variable's name")
    states: tuple[str, ...] = ()
    for statement_line in scanner.block():
        if scanner.keyword("type", "property") == "property":
            draft.place(name, parse_position(_property_text(scanner)))
        elif states:
            raise LineError(statement_line, f"'{name}' lists its states twice.")
        else:
            states = _read_states(scanner, name, statement_line)
    draft.declare(name, states, line)


def _read_states(scanner: Scanner, name: str, line: int) -> tuple[str, ...]:
    if (kind := scanner.match(_TYPE)) is None:
        raise scanner.unexpected("'discrete'")
    if kind[0].lower() != "discrete":
        raise unsupported_node(line, name, kind[0])
    scanner.expect("[")
    if (digits := scanner.match(_COUNT)) is None:
        raise scanner.unexpected("the number of states")
    count = int(digits[0])
    check_state_count(name, count, line)
    scanner.expect("]")
    scanner.expect("{")
    states = _fitted(_phrases(scanner, "}"), count)
    if len(states) != count:
        raise LineError(line, f"'{name}' declares {count} states but lists {len(states)}.")
    return states


def _read_table(scanner: Scanner, draft: Draft, line: int) -> None:
    child, parents = scanner.family(needs_bar=False)
    entries = KeyedRows()
    for entry_line in scanner.block():
        if scanner.sees("("):
            key = _fitted(_read_key(scanner), len(parents))
            entries.rows.append(Entry(_numbers(scanner), entry_line, key))
        elif (keyword := scanner.keyword("table", "default", "property")) == "property":
            _property_text(scanner)
        else:
            kept = entries.tables if keyword == "table" else entries.defaults
            kept.append(Entry(_numbers(scanner), entry_line))
    draft.add_table(child, parents, line, entries.make)


def _read_key(scanner: Scanner) -> list[str]:
    # Keys make up most of a large file, and nearly all are free of quotes and comments.
    if plain := scanner.match(_PLAIN_KEY):
        return [" ".join(words) for part in plain[1].split(",") if (words := part.split())]
    scanner.expect("(")
    return _phrases(scanner, ")")


def _phrases(scanner: Scanner, closer: str) -> list[str]:
    """The items of a list: quoted names, and runs of bare words between commas."""
    phrases = []
    while not scanner.accept(closer):
        words = []
        while word := scanner.match(_WORD):
            words.append(word[0])
        if words:
            phrases.append(" ".join(words))
        elif not scanner.accept(","):
            phrases.append(scanner.name(f"a state or '{closer}'"))
    return phrases


def _fitted(phrases: list[str], count: int) -> tuple[str, ...]:
    """Commas are optional and bare states may hold spaces, so only the count tells which it is."""
    names = phrases if len(phrases) == count else " ".join(phrases).split()
    return tuple(map(sys.intern, names if len(names) == count else phrases))


def _numbers(scanner: Scanner) -> "array[float]":
    numbers = array("d")
    scanner.read_numbers(numbers, (";", "}"))
    scanner.accept(";")
    return numbers


def _property_text(scanner: Scanner) -> str:
    parts = []
    while part := scanner.match(_PROPERTY_PART):
        parts.append(part[0])
    scanner.expect(";")
    return "".join(parts)
