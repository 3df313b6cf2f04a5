"""Hugin's NET language (.net), as Hugin, SamIam, GeNIe, bnlearn and aGrUM write it."""

import itertools
import math
import re
from collections.abc import Iterator
from functools import partial

import numpy as np

from cutsetviz.formats.parsing.bare_names import DeclaredNames, bare_word
from cutsetviz.formats.parsing.draft import Draft, missing_table
from cutsetviz.formats.parsing.limits import MAX_STATES
from cutsetviz.formats.parsing.nested_lists import NestedNumbers, read_items, read_nested_numbers
from cutsetviz.formats.parsing.numerals import format_rows, to_floats
from cutsetviz.formats.parsing.problems import LineError, shown, unsupported_node
from cutsetviz.formats.parsing.properties import TITLE_KEY, read_title, title_properties
from cutsetviz.formats.parsing.scanner import ESCAPED_STRING, Scanner, Syntax, word_pattern
from cutsetviz.formats.parsing.spelling import one_line, quotable
from cutsetviz.formats.parsing.tables import (
    LOWEST_ZERO,
    MOST_ROUNDING,
    Family,
    blank_rows,
    is_transposed,
    row_errors,
)
from cutsetviz.model.network import Floats, Network, Variable
from cutsetviz.model.project import Positions

_SYNTAX = Syntax(
    line_comments=("%", "//"),
    word=word_pattern('{}(),;|="%'),
    string=ESCAPED_STRING,
    unescape=partial(re.compile(r'\\(["\\])').sub, r"\1"),
)
_BARE_NAME, _BARE_STATE = bare_word("=%"), bare_word("%")
_BEFORE_BARE_STATES = re.compile(r'(?=\(\s*[^"\s])')
_QUOTING_HINT = "If the name of a state holds a blank, put it in double quotes."
_FOREIGN_KINDS = ("continuous", "decision", "utility", "function", "instance", "temporal")
_NODE_ATTRIBUTES = {"states", "state_values", "subtype", "position"}
# Expressions are skipped, whatever operators they hold.
_VALUE_PART = re.compile(rf'{ESCAPED_STRING.pattern}|[^;"%{{}}=]+|==|(?<=[<>!])=', re.DOTALL)
_COUNTS_NOTICE = "Rows of {} did not sum to 1. They were read as counts and normalised."
_EXPRESSION_NOTICE = "The stored tables of {} were used; their expressions were ignored."


def read(text: str) -> Draft:
    reader = _Reader(Scanner(text, _SYNTAX))
    while not reader.scanner.at_end:
        if not reader.scanner.accept(";"):
            reader.read_statement()
    return reader.draft


def write(network: Network, positions: Positions) -> Iterator[str]:
    """Every variable's name must be an identifier."""
    yield f"net\n{{\n  name = {_quoted(quotable(network.name))};\n  node_size = (80 40);\n}}"
    for variable in network.variables:
        label = quotable(variable.label)
        yield f"node {variable.name}\n{{\n  label = {_quoted(label)};"
        is_spoiled = _label_text(label) != one_line(variable.label)
        for key, value in title_properties(variable, with_own=is_spoiled):
            yield f'  {key} = "{value}";'
        if variable.name in positions:
            x, y = positions[variable.name]
            yield f"  position = ({round(x)} {-round(y)});"
        yield f"  states = ({' '.join(map(_quoted, variable.states))});\n}}"
    for variable in network.variables:
        given = f" | {' '.join(variable.parents)}" if variable.parents else ""
        yield f"potential ({variable.name}{given})\n{{\n  data ="
        yield "\n".join(_nested_rows(variable)) + ";\n}"


class _Reader:
    def __init__(self, scanner: Scanner) -> None:
        self.scanner = scanner
        self.draft = Draft()
        self._in_class = False
        self._names = DeclaredNames(_BARE_NAME)
        self._with_bare_states: set[str] = set()

    def read_statement(self) -> None:
        scanner, line = self.scanner, self.scanner.line
        scanner.variable = ""
        word = scanner.name("'node' or 'potential'")
        if (kind := word.lower()) == "discrete":
            kind = scanner.keyword("node", "decision", "function")
        if kind == "node":
            self._read_node(line)
        elif kind == "potential":
            self._read_potential(line)
        elif kind == "net":
            self._read_header()
        elif kind == "class":
            self._read_class(line)
        elif kind in _FOREIGN_KINDS:
            name = scanner.name()
            raise unsupported_node(line, scanner.name() if name.lower() == "node" else name, kind)
        elif self._in_class and scanner.accept("="):
            _skip_value(scanner)
        else:
            raise LineError(line, f"Expected 'node' or 'potential', but found {shown(word)}.")

    def _read_header(self) -> None:
        for attribute, _ in _assignments(self.scanner):
            text = _read_text(self.scanner)
            if attribute == "name":
                self.draft.name = text

    def _read_class(self, line: int) -> None:
        """A class without instances is an ordinary network inside one more pair of braces."""
        if self._in_class:
            raise LineError(line, "The file has several classes. Export it as one flat network.")
        self._in_class = True
        self.draft.name = self.scanner.name("the name of the class")
        for _ in self.scanner.block():
            self.read_statement()

    def _read_node(self, line: int) -> None:
        name = self._names.read_declared(self.scanner)
        attributes, texts = self._attributes()
        self.draft.declare(name, _state_names(attributes), line)
        self.draft.entitle(name, _label_text(texts.get("label", "")))
        for key, text in texts.items():
            read_title(self.draft, name, key, text)
        match to_floats(attributes.get("position", [])):
            case [x, y]:
                self.draft.place(name, (x, 0.0 - y))  # Hugin's y grows upward

    def _read_potential(self, line: int) -> None:
        scanner = self.scanner
        child, parents = self._names.read_family(scanner, needs_bar=True)
        data, has_expression = None, False
        for attribute, attribute_line in _assignments(scanner):
            if attribute != "data":
                has_expression |= attribute == "model_data"
                _skip_value(scanner)
            elif data is None:
                data = read_nested_numbers(scanner)
            else:
                raise LineError(attribute_line, f"{shown(child)} has two tables.")
        if data is None and has_expression:
            raise LineError(
                line,
                f"The table of {shown(child)} is an expression, which is not supported. Let "
                "Hugin generate the table, and save its numbers.",
            )
        if data is None:
            raise missing_table(child, line)
        if has_expression:
            self.draft.note(child, _EXPRESSION_NOTICE)
        self.draft.add_table(child, parents, line, partial(self._table, data))

    def _attributes(self) -> tuple[dict[str, list[str]], dict[str, str]]:
        """Those that define the node, and those that give titles."""
        found: dict[str, list[str]] = {}
        texts: dict[str, str] = {}
        for attribute, line in _assignments(self.scanner):
            if attribute == "label" or TITLE_KEY.fullmatch(attribute):
                texts[attribute] = _read_text(self.scanner)
                continue
            if attribute not in _NODE_ATTRIBUTES:
                _skip_value(self.scanner)
                continue
            bare = _BARE_STATE if attribute == "states" else None
            if bare and self.scanner.match(_BEFORE_BARE_STATES):
                self._with_bare_states.add(self.scanner.variable)
            items = read_items(self.scanner, MAX_STATES + 1, bare)
            if found.setdefault(attribute, items) != items:
                raise LineError(line, f"{shown(self.scanner.variable)} sets '{attribute}' twice.")
        return found, texts

    def _table(self, data: NestedNumbers, family: Family) -> Floats:
        """Hugin takes each row as relative weights, so rows are often counts."""
        try:
            rows = data.rows(family)
        except LineError as error:
            if all(v.name not in self._with_bare_states for v in (family.child, *family.parents)):
                raise
            raise LineError(error.line, f"{error} {_QUOTING_HINT}") from None
        with np.errstate(over="ignore", invalid="ignore"):
            sums = rows.sum(axis=1)
        counts = (row_errors(rows) > MOST_ROUNDING) & (sums > 0) & np.isfinite(sums)
        # Probabilities that sum to 1 the other way are a mistake, which is refused later.
        if not counts.any() or (rows < LOWEST_ZERO).any():
            return rows
        if is_transposed(rows) and (blank_rows(rows).any() or (rows % 1).any()):
            return rows
        self.draft.note(family.child.name, _COUNTS_NOTICE)
        return rows / np.where(counts, sums, 1.0)[:, None]


def _assignments(scanner: Scanner) -> Iterator[tuple[str, int]]:
    """Step through braces of `name = value;`, giving each lower-case name and its line."""
    for line in scanner.block():
        name = scanner.name("an attribute or '}'")
        scanner.expect("=")
        yield name.lower(), line


def _skip_value(scanner: Scanner) -> None:
    while scanner.match(_VALUE_PART):
        pass
    if not scanner.sees("}"):
        scanner.expect(";")


def _read_text(scanner: Scanner) -> str:
    """A value as text. Hugin joins adjacent strings, and pyAgrum leaves some text unquoted."""
    parts = []
    while (string := scanner.string()) is not None:
        parts.append(string)
    if not parts and (bare := scanner.match(_VALUE_PART)):
        parts.append(bare[0].strip())
    _skip_value(scanner)
    return "".join(parts)


def _label_text(label: str) -> str:
    return label.replace("\\n", " ")


def _state_names(attributes: dict[str, list[str]]) -> list[str]:
    """The labels; numbered, interval and Boolean nodes often leave them blank."""
    labels, values = attributes.get("states", []), attributes.get("state_values", [])
    subtype = "".join(attributes.get("subtype", [])).lower()
    if subtype == "interval":
        values = [f"{low} - {high}" for low, high in itertools.pairwise(values)]
    elif subtype == "boolean":
        values = ["false", "true"]
    if not labels:
        return values
    stand_ins = values if len(values) == len(labels) else map(str, range(len(labels)))
    return [label.strip() or other for label, other in zip(labels, stand_ins, strict=True)]


def _quoted(text: str) -> str:
    return '"' + text.replace("\\", "\\\\") + '"'


def _nested_rows(variable: Variable) -> Iterator[str]:
    """A line for each row, inside a pair of parentheses for each parent."""
    sizes = variable.table.shape[:-1]
    periods = [math.prod(sizes[axis:]) for axis in range(len(sizes))]
    opened = len(periods)
    for count, row in enumerate(format_rows(variable.table), 1):
        closed = sum(count % period == 0 for period in periods)
        yield f"    {'(' * opened}({row}){')' * closed}"
        opened = closed
