"""Properties of the form "key = value", which hold what a format has no other place for."""

import re
from collections.abc import Iterator
from urllib.parse import unquote

from cutsetviz.formats.parsing.draft import Draft
from cutsetviz.formats.parsing.numerals import to_floats
from cutsetviz.formats.parsing.spelling import one_line
from cutsetviz.model.network import Variable

TITLE_KEY = re.compile(r"title|state_title_([0-9]{1,9})", re.IGNORECASE)
_POSITION = re.compile(r'[\s"]*position[\s"=]*\(([^()]{1,100})\)', re.IGNORECASE)
# Other programs find their way by these marks and words, even inside a quoted property.
_MISLEADING = re.compile(
    r'%(?=[0-9A-Fa-f]{2})|["=;{}\\<>&]|/(?=[/*])|v(?=ariable)|p(?=robability|roperty)'
)


def read_property(draft: Draft, name: str, text: str) -> None:
    """Take a variable's position or title from a property, if it holds one."""
    if position := _POSITION.match(text):
        draft.place(name, to_floats(position[1].replace(",", " ").split()))
    else:
        key, _, value = text.partition("=")
        read_title(draft, name, key.strip(' \t\n"'), value.strip(' \t\n"'))


def read_title(draft: Draft, name: str, key: str, value: str) -> None:
    if found := TITLE_KEY.fullmatch(key):
        draft.entitle(name, unquote(value), int(found[1]) - 1 if found[1] else None)


def title_properties(variable: Variable, with_own: bool = True) -> Iterator[tuple[str, str]]:
    """Keys and values that are safe between double quotes and in XML.

    >>> list(title_properties(Variable("A", "xy", [], [1, 0], "Age", ["", ">= 30"])))
    [('title', 'Age'), ('state_title_2', '%3E%3D 30')]
    """
    titles = {f"state_title_{k}": title for k, title in enumerate(variable.state_titles, 1)}
    for key, title in {"title": variable.title * with_own, **titles}.items():
        if title:
            yield key, _MISLEADING.sub(lambda found: f"%{ord(found[0]):02X}", one_line(title))


def format_position(point: tuple[float, float]) -> str:
    # Several programs read only whole numbers here, so a whole number loses its ".0".
    x, y = (int(each) if each.is_integer() else each for each in point)
    return f"position = ({x}, {y})"
