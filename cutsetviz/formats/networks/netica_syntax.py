"""The blocks and fields of a Netica file (DNET-1), before they are given any meaning."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from cutsetviz.formats.parsing.limits import MAX_STATES, MAX_TABLE_ENTRIES, check_nesting
from cutsetviz.formats.parsing.nested_lists import NestedNumbers, read_items, read_nested_numbers
from cutsetviz.formats.parsing.problems import LineError, shown
from cutsetviz.formats.parsing.scanner import ESCAPED_STRING, Scanner, Syntax, word_pattern

_ESCAPE = re.compile(r"\\(\n\s*|.)")
IMPOSSIBLE = "@imposs"
_WORD_AMONG_NUMBERS = re.compile(rf"#[0-9]{{1,9}}|{IMPOSSIBLE}\b", re.IGNORECASE)
_VALUE_PART = re.compile(rf'{ESCAPED_STRING.pattern}|[^;"{{}}/=]+|/', re.DOTALL)
# The fields that are kept, and the most items that each may list.
_KEPT = {
    **dict.fromkeys(["kind", "discrete", "chance", "numstates", "equation"], 1),
    **dict.fromkeys(["states", "statetitles", "levels", "parents", "delays"], MAX_STATES + 1),
    **dict.fromkeys(["center", "evidence", "likelihood"], MAX_STATES),
    "functable": MAX_TABLE_ENTRIES,
}


@dataclass
class Block:
    """Such as `node Rain (Base) { ... }`. Field names and `kind` are in lower case."""

    kind: str
    name: str
    line: int
    bases: list[str] = field(default_factory=list)
    fields: dict[str, list[str]] = field(default_factory=dict)
    probs: NestedNumbers | None = None

    def word(self, name: str) -> str:
        """The value of a field that is one keyword, in lower case; "" if it is absent."""
        return "".join(self.fields.get(name, [])).lower()


def read_blocks(text: str) -> Iterator[Block]:
    """The heading of the network, then each block directly inside it."""
    scanner = Scanner(text, Syntax(("//",), word_pattern('{}(),;="'), ESCAPED_STRING, _unescaped))
    line = scanner.line
    yield _read_heading(scanner, scanner.keyword("bnet"), line)
    for line in scanner.block():
        scanner.variable = ""
        kind = scanner.name("a field or a node").lower()
        if scanner.accept("="):
            _skip_value(scanner, depth=1)
        else:
            block = _read_heading(scanner, kind, line)
            scanner.variable = block.name
            _read_body(scanner, block, depth=2)
            yield block
    scanner.variable = ""
    scanner.accept(";")
    if not scanner.at_end:
        raise scanner.unexpected("the end of the file after one network")


def _read_heading(scanner: Scanner, kind: str, line: int) -> Block:
    if kind == "define":
        kind = f"define {scanner.name().lower()}"
    name = "" if scanner.sees("{") else scanner.name("a name or '='")
    bases = read_items(scanner, MAX_STATES) if scanner.sees("(") else []
    return Block(kind, name, line, bases)


def _read_body(scanner: Scanner, block: Block, depth: int) -> None:
    check_nesting(depth, scanner.line)
    for line in scanner.block():
        name = scanner.name("a field or '}'").lower()
        if not scanner.accept("="):
            inner = _read_heading(scanner, name, line)
            _read_body(scanner, inner, depth + 1)
            if inner.kind == "node":
                raise LineError(line, f"{shown(block.name)} lacks its '}}' before this node.")
            if inner.kind == "visual" and "center" in inner.fields:
                block.fields.setdefault("center", inner.fields["center"])
        elif block.kind == "user":  # its fields have any names
            _skip_value(scanner, depth)
        elif name == "title":
            block.fields[name] = [scanner.string() or ""]
            _skip_value(scanner, depth)
        elif name in block.fields or (name == "probs" and block.probs):
            raise LineError(line, f"{shown(scanner.variable)} sets '{name}' twice.")
        elif name == "probs":
            block.probs = read_nested_numbers(scanner, _WORD_AMONG_NUMBERS)
        elif name in _KEPT:
            block.fields[name] = read_items(scanner, _KEPT[name])
        else:
            _skip_value(scanner, depth)


def _skip_value(scanner: Scanner, depth: int) -> None:
    while scanner.match(_VALUE_PART):
        pass
    if scanner.sees("{"):  # as in `nodefont = font {...}`
        _read_body(scanner, Block("user", "", scanner.line), depth + 1)
    elif not scanner.sees("}"):
        scanner.expect(";")


def _unescaped(text: str) -> str:
    """A backslash at the end of a line continues the string."""
    return _ESCAPE.sub(lambda m: "" if m[1][0] == "\n" else " " if m[1] in "nrt" else m[1], text)
