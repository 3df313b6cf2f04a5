"""The arithmetic that a lesson may do on the engine's facts. Nothing here runs a lesson's code.

An expression is numbers and facts joined by * and /, such as `error(gibbs) / error(loop)`.
A condition compares two expressions. In text, an expression stands in braces.
"""

import math
import operator
import re
from collections.abc import Callable

from cutsetviz.errors import CutsetvizError
from cutsetviz.figures.notation import count, number

Value = int | float | str
Lookup = Callable[[str, tuple[str, ...]], Value]
"""Gives a fact by its name and arguments."""

_TERM = re.compile(r"\s*(?:(\d{1,15}(?:\.\d{1,15})?)|(\w+)(?:\(([^()]*)\))?)\s*([*/]|$)")
_COMPARISON = re.compile(r"(==|!=|<=|>=|<|>)(?![^()]*\))")
_PLACEHOLDER = re.compile(r"\{([^{}]*)\}")
_COMPARE = {
    "==": operator.eq,
    "!=": operator.ne,
    "<=": operator.le,
    ">=": operator.ge,
    "<": operator.lt,
    ">": operator.gt,
}


def evaluate(expression: str, lookup: Lookup) -> Value:
    """
    >>> evaluate("3 * size(a) / 4", lambda name, arguments: 2)
    1.5
    """
    result: Value = 1
    position, sign = 0, "*"
    while sign:
        term = _TERM.match(expression, position)
        if term is None:
            raise CutsetvizError(f"Cannot read the expression '{expression.strip()}'.")
        literal, name, arguments, next_sign = term.groups()
        if literal:
            value: Value = float(literal) if "." in literal else int(literal)
        else:
            value = lookup(
                name, tuple(each.strip() for each in (arguments or "").split(",") if each)
            )
        result = value if position == 0 else _combined(result, sign, value, expression)
        position, sign = term.end(), next_sign
    return result


def holds(condition: str, lookup: Lookup) -> bool:
    parts = _COMPARISON.split(condition)
    if len(parts) != 3:
        raise CutsetvizError(f"'{condition}' must compare two things, as in 'width < 3'.")
    left, right = (_numeric(evaluate(side, lookup), condition) for side in parts[::2])
    return bool(_COMPARE[parts[1]](left, right))


def filled_in(text: str, lookup: Lookup) -> str:
    return _PLACEHOLDER.sub(lambda found: _written(evaluate(found[1], lookup)), text)


def _combined(left: Value, sign: str, right: Value, expression: str) -> Value:
    a, b = _numeric(left, expression), _numeric(right, expression)
    try:
        if sign == "*":
            return a * b
        if b == 0:
            return math.inf
        return a // b if isinstance(a, int) and isinstance(b, int) and a % b == 0 else a / b
    except OverflowError:
        raise CutsetvizError(f"'{expression.strip()}' is too large to compute.") from None


def _numeric(value: Value, expression: str) -> int | float:
    if isinstance(value, str):
        raise CutsetvizError(f"'{expression.strip()}' does arithmetic on text.")
    return value


def _written(value: Value) -> str:
    if isinstance(value, str):
        return value
    if isinstance(value, int):
        return count(value)
    if math.isnan(value):
        return "undefined"
    if value < 0:
        return f"−{_written(-value)}"
    if value == math.inf:
        return "∞"
    return count(round(float(f"{value:.2g}"))) if value >= 10 else number(value)
