"""A network's arcs as lines of text, such as `A -> B, C`."""

import json
import re
from itertools import pairwise

from cutsetviz.errors import CutsetvizError
from cutsetviz.model.network import Network

MOST_TYPED_VARIABLES = 10_000
MOST_TYPED_ARCS = 500_000

_ARROW = r"-+>|→"
_BARE_NAME = re.compile(rf'(?:(?!{_ARROW}|<-)[^,"#])+')
_TOKEN = re.compile(
    rf'\s*(?:(?P<arrow>{_ARROW})|(?P<comma>,)|(?P<comment>#.*)|(?P<quoted>"(?:[^"\\]|\\.)*")'
    rf"|(?P<bare>(?=\S){_BARE_NAME.pattern}))"
)


def format_structure(network: Network) -> str:
    lines = []
    for v, name in enumerate(network.names):
        children = ", ".join(_quoted(network.names[child]) for child in network.children[v])
        if children:
            lines.append(f"{_quoted(name)} -> {children}")
        elif not network.parents[v]:
            lines.append(_quoted(name))
    return "\n".join(lines)


def parse_structure(text: str) -> dict[str, list[str]]:
    """Each variable's parents, in the order of first mention.

    >>> parse_structure('A -> B, C -> D\\n"x, y"  # no arcs')
    {'A': [], 'B': ['A'], 'C': ['A'], 'D': ['B', 'C'], 'x, y': []}
    """
    parents: dict[str, dict[str, None]] = {}
    arcs = 0
    for number, line in enumerate(re.split(r"\r\n?|\n", text.lstrip("\ufeff")), start=1):
        try:
            groups = _groups(line.strip())
        except CutsetvizError as error:
            raise CutsetvizError(f"Line {number}: {error}") from None
        for group in groups:
            parents |= {name: {} for name in group if name not in parents}
        if len(parents) > MOST_TYPED_VARIABLES:
            raise CutsetvizError(f"Line {number}: over {MOST_TYPED_VARIABLES:,} variables.")
        for sources, targets in pairwise(groups):
            if (arcs := arcs + len(sources) * len(targets)) > MOST_TYPED_ARCS:
                raise CutsetvizError(f"Line {number}: over {MOST_TYPED_ARCS:,} arcs.")
            for target in targets:
                parents[target] |= dict.fromkeys(sources)
    return {name: list(sources) for name, sources in parents.items()}


def _groups(line: str) -> list[list[str]]:
    """The lists of names between the line's arrows."""
    groups: list[list[str]] = [[]]
    wants_name, position = True, 0
    while position < len(line):
        token = _TOKEN.match(line, position)
        if token is None:
            raise CutsetvizError(
                f"cannot read '{line[position:].strip()[:20]}'. Write arcs as A -> B, C and "
                "close every quotation mark."
            )
        kind, position = token.lastgroup, token.end()
        if kind == "comment":
            break
        if wants_name != (kind in ("quoted", "bare")):
            missing = "a name" if wants_name else "a comma or an arrow"
            raise CutsetvizError(f"{missing} is missing before '{token[0].strip()}'.")
        if wants_name:
            groups[-1].append(_unquoted(token[0].strip()))
        elif kind == "arrow":
            groups.append([])
        wants_name = not wants_name
    if wants_name and groups[0]:
        raise CutsetvizError("a name is missing at the end.")
    return groups


def _quoted(name: str) -> str:
    plain = _BARE_NAME.fullmatch(name) and name == name.strip() and name.isprintable()
    return name if plain else json.dumps(name, ensure_ascii=False)


def _unquoted(token: str) -> str:
    if not token.startswith('"'):
        return token
    try:
        name: str = json.loads(token, strict=False)
        name.encode()
    except ValueError:
        raise CutsetvizError(f"write a backslash in {token} as two backslashes.") from None
    return name
