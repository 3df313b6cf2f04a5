"""Decimal numbers in text."""

import math
import re
from array import array
from collections.abc import Iterator, Sequence

import numpy as np

from cutsetviz.formats.parsing.problems import LineError, shown
from cutsetviz.model.network import Floats

# float() alone would also take "nan", "inf", "1_0" and the digits of other scripts.
_FOREIGN_CHARACTER = re.compile(r"[^-+.0-9eE]")
# What programs write for 0/0, in a row that their data never showed.
_NAN = r"(?i:[-+]?nan?)\b"
_REST_OF_WORD = re.compile(r"\S*")
# Long lists are split a window at a time, so that their words are never all in memory.
WINDOW = 2**16


def number_run(marks: str) -> re.Pattern[str]:
    """Matches numbers with blanks and these marks between them. Long runs may take several."""
    plain = rf"[-+.0-9eE\s,{marks}]*"
    return re.compile(rf"(?=[-+.0-9{marks}]|{_NAN}){plain}(?:{_NAN}{plain}){{0,999}}(?:{_NAN})?")


def window_end(text: str, start: int, length: int = WINDOW) -> int:
    """The first place, at least `length` past `start`, that is not inside a word."""
    rest = _REST_OF_WORD.match(text, min(start + length, len(text)))
    assert rest is not None
    return rest.end()


def to_floats(words: Sequence[str]) -> list[float] | None:
    """The words as numbers, or None if any of them is not a decimal number."""
    if _FOREIGN_CHARACTER.search("".join(words)):
        return None
    try:
        return list(map(float, words))
    except ValueError:
        return None


def append_numbers(numbers: "array[float]", text: str, line: int, owner: str) -> None:
    """Append the blank-separated numbers in `text`, which starts on `line`. NaN counts as one."""
    for window in _windows(text):
        values = to_floats(window.split())
        numbers.extend(_word_by_word(window, line, owner) if values is None else values)
        line += window.count("\n")


def parse_numbers(text: str, line: int, owner: str) -> Floats:
    """The blank-separated numbers in `text`, part of the table of the variable `owner`."""
    numbers = array("d")
    append_numbers(numbers, text, line, owner)
    return np.asarray(numbers)


def format_rows(table: Floats, separator: str = " ") -> Iterator[str]:
    """Each row of the last axis, in the shortest decimals that read back exactly."""
    for row in table.reshape(-1, table.shape[-1]):
        yield separator.join(map(repr, row.tolist()))


def not_a_number(line: int, word: str, owner: str) -> LineError:
    hint = " Write decimals with a point, not a comma." if re.search(r"\d,\d", word) else ""
    return LineError(
        line, f"The table of '{owner}' holds {shown(word)} where a number belongs.{hint}"
    )


def _windows(text: str) -> Iterator[str]:
    start = 0
    while len(text) - start > WINDOW:
        end = window_end(text, start)
        yield text[start:end]
        start = end
    yield text[start:]


def _word_by_word(text: str, line: int, owner: str) -> Iterator[float]:
    for word in re.finditer(r"\S+", text):
        if number := to_floats([word[0]]):
            yield number[0]
        elif re.fullmatch(_NAN, word[0]):
            yield math.nan
        else:
            raise not_a_number(line + text.count("\n", 0, word.start()), word[0], owner)
