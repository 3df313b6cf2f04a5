"""The Bayesian Interchange Format (.bif), as JavaBayes, bnlearn, pgmpy and aGrUM write it."""

import itertools
import re
import sys
from array import array
from collections.abc import Callable, Iterator, Sequence
from functools import partial

from cutsetviz.formats.parsing.bare_names import DeclaredNames, read_runs
from cutsetviz.formats.parsing.draft import Draft
from cutsetviz.formats.parsing.keyed_rows import Entry, KeyedRows
from cutsetviz.formats.parsing.limits import check_state_count
from cutsetviz.formats.parsing.numerals import format_rows
from cutsetviz.formats.parsing.problems import LineError, unsupported_node
from cutsetviz.formats.parsing.properties import format_position, read_property, title_properties
from cutsetviz.formats.parsing.scanner import Scanner, Syntax, word_pattern
from cutsetviz.formats.parsing.spelling import quotable
from cutsetviz.model.network import Network, Variable
from cutsetviz.model.project import Positions

_SYNTAX = Syntax(
    line_comments=("//",), word=word_pattern('{}(),;|"'), string=re.compile(r'"([^"\n]*)"')
)
_TYPE = re.compile(r"[A-Za-z]+")
_COUNT = re.compile(r"[0-9]{1,9}")
_PROPERTY_PART = re.compile(r'"[^"]*"|[^;"]+|"')
_PLAIN_KEY = re.compile(r'\(([^()\[\]{};"/]{0,4000})\)')
_BARE_NAME = re.compile(r"(?:[\w.+<>=-]|/(?!/))+")
# Every reader agrees on keyed rows, but the keys of a large table dwarf its numbers.
_MOST_KEYED_ROWS = 2**12


def read(text: str) -> Draft:
    scanner, draft, names = Scanner(text, _SYNTAX), Draft(), DeclaredNames(has_commas=True)
    readers: dict[str, Callable[[Scanner, Draft, int], None]] = {
        "network": _read_network,
        "variable": partial(_read_variable, names),
        "probability": partial(_read_table, names),
    }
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
        yield from (f'  property {key} = "{value}";' for key, value in title_properties(variable))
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
    draft.name = " ".join(itertools.chain(*read_runs(scanner)))
    for _ in scanner.block():
        scanner.keyword("property")
        _property_text(scanner)


def _read_variable(names: DeclaredNames, scanner: Scanner, draft: Draft, line: int) -> None:
    name = names.read_declared(scanner)
    states: tuple[str, ...] = ()
    for statement_line in scanner.block():
        if scanner.keyword("type", "property") == "property":
            read_property(draft, name, _property_text(scanner))
        elif states:
            raise LineError(statement_line, f"'{name}' lists its states twice.")
        else:
            states = read_states(scanner, name, statement_line)
    draft.declare(name, states, line)


def read_states(scanner: Scanner, name: str, line: int) -> tuple[str, ...]:
    """Such as `discrete [ 2 ] { yes, no }`. DSC has "=" before the braces."""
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
    scanner.accept("=")
    scanner.expect("{")
    states = _fitted(_runs_until(scanner, "}"), count)
    if len(states) != count:
        raise LineError(line, f"'{name}' declares {count} states but lists {len(states)}.")
    return states


def _read_table(names: DeclaredNames, scanner: Scanner, draft: Draft, line: int) -> None:
    child, parents = names.read_family(scanner, needs_bar=False)
    entries = KeyedRows()
    for entry_line in scanner.block():
        if scanner.sees("("):
            key = read_key(scanner, len(parents))
            entries.rows.append(Entry(read_row(scanner), entry_line, key))
        elif (keyword := scanner.keyword("table", "default", "property")) == "property":
            _property_text(scanner)
        else:
            kept = entries.tables if keyword == "table" else entries.defaults
            kept.append(Entry(read_row(scanner), entry_line))
    draft.add_table(child, parents, line, entries.make)


def read_key(scanner: Scanner, parent_count: int) -> tuple[str, ...]:
    # Keys make up most of a large file, and nearly all are free of quotes, brackets and comments.
    if plain := scanner.match(_PLAIN_KEY):
        runs = [words for part in plain[1].split(",") if (words := part.split())]
    else:
        scanner.expect("(")
        runs = _runs_until(scanner, ")")
    return _fitted(runs, parent_count)


def _runs_until(scanner: Scanner, closer: str) -> list[list[str]]:
    runs = read_runs(scanner)
    if not scanner.accept(closer):
        raise scanner.unexpected(f"a state or '{closer}'")
    return runs


def _fitted(runs: list[list[str]], count: int) -> tuple[str, ...]:
    """Commas are optional and bare states may hold spaces, so only the count tells which it is."""
    are_words = len(runs) != count and sum(map(len, runs)) == count
    return tuple(map(sys.intern, itertools.chain(*runs) if are_words else map(" ".join, runs)))


def read_row(scanner: Scanner) -> "array[float]":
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
