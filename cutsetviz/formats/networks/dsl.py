"""GeNIe's older format (.dsl), as GeNIe and aGrUM write it."""

import re
from dataclasses import dataclass, field
from functools import partial

from cutsetviz.formats.networks.noisy_max import noisy_max_table
from cutsetviz.formats.parsing.bare_names import bare_word, read_runs
from cutsetviz.formats.parsing.draft import Draft, TableMaker, missing_table
from cutsetviz.formats.parsing.limits import MAX_TABLE_ENTRIES, check_nesting
from cutsetviz.formats.parsing.nested_lists import NestedNumbers, read_items, read_nested_numbers
from cutsetviz.formats.parsing.numerals import to_floats
from cutsetviz.formats.parsing.problems import LineError, shown, unsupported_node
from cutsetviz.formats.parsing.scanner import ESCAPED_STRING, Scanner, Syntax, word_pattern
from cutsetviz.formats.parsing.tables import Family

# A backslash at the end of a line continues the string.
_ESCAPE = re.compile(r'\\(?:[ \t]*\n\s*|(["\\]))')
_SYNTAX = Syntax(("//",), word_pattern('{}(),;="'), ESCAPED_STRING, partial(_ESCAPE.sub, r"\1"))
_NAME = bare_word("=")
_VALUE_PART = re.compile(rf'{ESCAPED_STRING.pattern}|[^;"{{}}/=]+|/', re.DOTALL)
# The fields that are kept, each under the blocks that lead to it from its node.
_TEXTS = {"type", "header.name", "screen.position.center_x", "screen.position.center_y"}
_LISTS = {"parents", "definition.namestates"}
_OUTCOMES = "definition.resultingstates"
_NUMBERS = {"definition.probabilities", "definition.strengths"}
_KIND_NAMES = {"list": "decision", "table": "utility", "mau": "multi-attribute utility"}
_CHANCE_KINDS = ("cpt", "truthtable", "noisy_max", "noisy_or", "noisy_and")


@dataclass
class _Node:
    name: str
    line: int
    words: dict[str, list[str]] = field(default_factory=dict)
    numbers: dict[str, NestedNumbers] = field(default_factory=dict)

    def text(self, path: str) -> str:
        return "".join(self.words.get(path, []))


def read(text: str) -> Draft:
    scanner, draft = Scanner(text, _SYNTAX), Draft()
    scanner.keyword("net")
    draft.name = _heading(scanner)
    _read_model(scanner, draft, depth=1)
    scanner.variable = ""
    scanner.accept(";")
    if not scanner.at_end:
        raise scanner.unexpected("the end of the file after one network")
    return draft


def _read_model(scanner: Scanner, draft: Draft, depth: int) -> None:
    """The network or a submodel. Other blocks, such as the costs, list the nodes again."""
    check_nesting(depth, scanner.line)
    for line in scanner.block():
        scanner.variable = ""
        kind = scanner.name("a field or a node").lower()
        if scanner.accept("="):
            _read_value(scanner, None, "", depth)
            continue
        name = scanner.variable = _heading(scanner)
        if kind == "submodel":
            _read_model(scanner, draft, depth + 1)
            continue
        node = _Node(name, line)
        _read_fields(scanner, node, "", depth + 1)
        if kind == "node":
            _add_node(node, draft)
        elif "definition.namestates" in node.words:
            raise LineError(line, f"Expected 'node', but found {shown(kind)}.")


def _heading(scanner: Scanner) -> str:
    return ", ".join(" ".join(run) for run in read_runs(scanner, _NAME))


def _read_fields(scanner: Scanner, node: _Node | None, prefix: str, depth: int) -> None:
    check_nesting(depth, scanner.line)
    for line in scanner.block():
        name = scanner.name("a field or '}'").lower()
        if not scanner.accept("="):
            if node and name == "node":
                raise LineError(line, f"{shown(node.name)} lacks its '}}' before this node.")
            _heading(scanner)
            _read_fields(scanner, None, "", depth + 1)
        elif node and (prefix + name in node.words or prefix + name in node.numbers):
            raise LineError(line, f"{shown(node.name)} sets '{name.upper()}' twice.")
        else:
            _read_value(scanner, node, prefix + name, depth)


def _read_value(scanner: Scanner, node: _Node | None, path: str, depth: int) -> None:
    if scanner.sees("{"):
        _read_fields(scanner, node, f"{path}.", depth + 1)
        return
    if node is None or path not in {*_TEXTS, *_LISTS, *_NUMBERS, _OUTCOMES}:
        while scanner.match(_VALUE_PART):
            pass
    elif path in _TEXTS:
        node.words[path] = [_heading(scanner)]
    elif path in _LISTS:
        scanner.expect("(")
        node.words[path] = [" ".join(run) for run in read_runs(scanner)]
        scanner.expect(")")
    elif path in _NUMBERS:
        node.numbers[path] = read_nested_numbers(scanner)
    else:
        node.words[path] = read_items(scanner, MAX_TABLE_ENTRIES)
    if not scanner.sees("}"):
        scanner.expect(";")


def _add_node(node: _Node, draft: Draft) -> None:
    kind = node.text("type").lower() or "cpt"
    if kind not in _CHANCE_KINDS:
        raise unsupported_node(node.line, node.name, _KIND_NAMES.get(kind, kind))
    draft.declare(node.name, node.words.get("definition.namestates", []), node.line)
    draft.entitle(node.name, node.text("header.name"))
    draft.place(node.name, to_floats([node.text(f"screen.position.center_{c}") for c in "xy"]))
    table = node.numbers.get("definition.probabilities")
    make: TableMaker
    if kind == "truthtable" and _OUTCOMES in node.words:
        make = partial(Family.from_outcomes, outcomes=node.words[_OUTCOMES])
    elif table is None:
        raise missing_table(node.name, node.line)
    elif kind == "noisy_max":
        strengths = node.numbers.get("definition.strengths")
        order = strengths.numbers.tolist() if strengths else None
        make = partial(noisy_max_table, strengths=order, numbers=table.numbers, draft=draft)
    else:  # the older noisy-OR and noisy-AND nodes store their full tables
        make = table.rows
    line = table.line if table else node.line
    draft.add_table(node.name, node.words.get("parents", []), line, make)
