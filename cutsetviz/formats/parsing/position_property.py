"""The property "position = (x, y)", by which BIF and XMLBIF files place a node."""

import re

from cutsetviz.formats.parsing.numerals import to_floats

_POSITION = re.compile(r'[\s"]*position[\s"=]*\(([^()]{1,100})\)', re.IGNORECASE)


def parse_position(text: str) -> list[float] | None:
    """The coordinates, if the property is a position.

    >>> parse_position('"position = (73, 165)"')
    [73.0, 165.0]
    """
    found = _POSITION.match(text)
    return to_floats(found[1].replace(",", " ").split()) if found else None


def format_position(point: tuple[float, float]) -> str:
    # Several programs read only whole numbers here, so a whole number loses its ".0".
    x, y = (int(each) if each.is_integer() else each for each in point)
    return f"position = ({x}, {y})"
