"""How numbers, tables and sets of variables are written in every picture."""

import math
import unicodedata
from collections.abc import Iterable, Mapping
from typing import Any

from cutsetviz.model.network import Network

Scene = dict[str, Any]
"""A picture, or part of one, as a value that JSON can carry."""

SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_NARROW, _WIDE = set(" ,.:;'|()[]fijlrtI"), set("mwMW…")


def from_log(log_value: float) -> str:
    """Three significant digits of a number that may be too small for a float.

    >>> [from_log(x) for x in (math.log(0.0123456), -1000, -math.inf, math.log(9.9996e-7))]
    ['0.0123', '5.08×10⁻⁴³⁵', '0', '1.00×10⁻⁶']
    """
    if log_value == -math.inf:
        return "0"
    if -3 <= log_value / math.log(10) < 2.99:
        return f"{math.exp(log_value):#.3g}".rstrip(".")
    exponent, fraction = divmod(log_value / math.log(10), 1)
    mantissa, carry = f"{10**fraction:.2e}".split("e")
    return f"{mantissa}×10{str(int(exponent) + int(carry)).translate(SUPERSCRIPTS)}"


def number(value: float) -> str:
    return from_log(math.log(value)) if value > 0 else "0"


def count(value: int) -> str:
    """
    >>> count(65_536), count(2**100)
    ('65,536', '1.27×10³⁰')
    """
    return f"{value:,}" if value < 10**8 else from_log(math.log(value))


def plural(amount: int, noun: str) -> str:
    return f"{count(amount)} {noun}{'' if amount == 1 else 's'}"


def shortened(items: Iterable[str], most: int) -> str:
    """
    >>> shortened("ABC", 3), shortened("ABCDE", 3)
    ('A, B, C', 'A, B and 3 more')
    """
    every = list(items)
    if len(every) <= most:
        return ", ".join(every)
    return f"{', '.join(every[: most - 1])} and {len(every) - most + 1} more"


def names(network: Network, variables: Iterable[int], most: int = 4) -> str:
    return shortened((network.names[v] for v in variables), most)


def assignment(network: Network, variable: int, state: int) -> str:
    return f"{network.names[variable]} = {network.variables[variable].states[state]}"


def assignments(network: Network, states: Mapping[int, int], most: int = 4) -> str:
    return shortened((assignment(network, *each) for each in states.items()), most)


def table_label(network: Network, child: int, fixed: Mapping[int, int]) -> str:
    """Such as "P(F | B=b0, C)"."""
    *parents, own = (
        assignment(network, v, fixed[v]).replace(" = ", "=", 1) if v in fixed else network.names[v]
        for v in network.families[child]
    )
    return f"P({own} | {', '.join(parents)})" if parents else f"P({own})"


def text_width(text: str, size: float) -> float:
    """An estimate, in pixels, for a sans-serif face."""

    def ems(character: str) -> float:
        if unicodedata.east_asian_width(character) in "WF":
            return 1.0
        if character in _WIDE:
            return 0.85
        return 0.29 if character in _NARROW else 0.62 if character.isupper() else 0.53

    return size * sum(map(ems, text))
