"""Reading the numbers that a student types."""

import re
import unicodedata

from cutsetviz.errors import CutsetvizError

_DECIMAL = r"(?:\d{1,20}\.?\d{0,30}|\.\d{1,30})(?:e[-+]?\d{1,2})?"
_PROBABILITY = re.compile(rf"({_DECIMAL})(?:\s*[/⁄]\s*({_DECIMAL})|\s*(%))?")


def read_probability(answer: object) -> float:
    """
    >>> [read_probability(text) for text in ("0.25", "0,25", ".25", "25 %", "1/4", "2.5e-1")]
    [0.25, 0.25, 0.25, 0.25, 0.25, 0.25]
    """
    found = _PROBABILITY.fullmatch(_plain(answer))
    if found is None:
        raise CutsetvizError("Type a probability, such as 0.25, 25% or 1/4.")
    divisor = 100.0 if found[3] else float(found[2] or 1)
    if not divisor or float(found[1]) > divisor:
        raise CutsetvizError("A probability is from 0 to 1. For a percentage, add the % sign.")
    return float(found[1]) / divisor


def read_whole_number(answer: object) -> int:
    """
    >>> read_whole_number(" 3 "), read_whole_number("2,0")
    (3, 2)
    """
    found = re.fullmatch(r"(\d{1,6})(?:\.0*)?", _plain(answer))
    if found is None:
        raise CutsetvizError("Type a whole number, such as 0, 1 or 2.")
    return int(found[1])


def _plain(answer: object) -> str:
    """Full-width digits become ordinary ones, and a decimal comma a point."""
    return unicodedata.normalize("NFKC", str(answer)).strip().lower().replace(",", ".")
