"""The formats that are one long list of numbers: UAI, Ergo and their evidence files."""

import math
import re
from array import array
from collections.abc import Sequence
from functools import cache, partial

import numpy as np

from cutsetviz.formats.parsing.draft import Draft
from cutsetviz.formats.parsing.limits import (
    MAX_STATES,
    MAX_VARIABLES,
    check_parent_count,
    check_state_count,
    check_table_size,
    check_total_states,
    check_variable_count,
)
from cutsetviz.formats.parsing.numerals import WINDOW, append_numbers, window_end
from cutsetviz.formats.parsing.problems import LineError, shown
from cutsetviz.formats.parsing.tables import Family
from cutsetviz.model.network import Floats

_WORD = re.compile(r"\S+")
_WHOLE_NUMBER = re.compile(r"\+?([0-9]{1,18})(\.0*)?")
_COMMENT = re.compile(r"/\*.*?(?:\*/|\Z)|//[^\n]*|#[^\n]*|%[^\n]*", re.DOTALL)
_GENEROUS_NUMBER_LENGTH = 24


def without_comments(text: str, comment: re.Pattern[str] = _COMMENT) -> str:
    """The text with each comment blanked; lines keep their numbers."""
    return comment.sub(lambda found: " " + "\n" * found[0].count("\n"), text)


class NumberStream:
    """A cursor over blank-separated words. `line` is that of the last word read."""

    def __init__(self, text: str) -> None:
        self.line = 1
        self._text = without_comments(text)
        self._position = 0

    @property
    def at_end(self) -> bool:
        return _WORD.search(self._text, self._position) is None

    def word(self, expected: str) -> str:
        if (word := _WORD.search(self._text, self._position)) is None:
            raise LineError(self.line, f"Expected {expected}, but the file ends.")
        self._move_to(word.end())
        return word[0]

    def whole_number(self, expected: str) -> int:
        word = self.word(expected)
        if (number := _WHOLE_NUMBER.fullmatch(word)) is None:
            raise LineError(self.line, f"Expected {expected}, but found {shown(word)}.")
        return int(number[1])

    def numbers(self, count: int, owner: str) -> Floats:
        """The next `count` numbers, which are the table of the variable `owner`."""
        numbers = array("d")
        while (wanted := count - len(numbers)) > 0:
            if self._position == len(self._text):
                raise LineError(
                    self.line,
                    f"The file ends after {len(numbers)} of the {count} numbers in the table "
                    f"of '{owner}'.",
                )
            span = self._span(wanted)
            append_numbers(numbers, span, self.line, owner)
            self._move_to(self._position + len(span))
        return np.asarray(numbers)

    def _span(self, most_words: int) -> str:
        length = min(WINDOW, most_words * _GENEROUS_NUMBER_LENGTH)
        window = self._text[self._position : window_end(self._text, self._position, length)]
        parts = window.split(None, most_words)
        return window[: -len(parts[-1])].rstrip() if len(parts) > most_words else window

    def _move_to(self, position: int) -> None:
        self.line += self._text.count("\n", self._position, position)
        self._position = position


def index_names(count: int) -> tuple[str, ...]:
    """The names "0", "1", ... for what a file leaves unnamed."""
    return _index_names()[:count]


def read_sizes(stream: NumberStream) -> list[int]:
    """The number of variables, then the number of states of each."""
    count = stream.whole_number("the number of variables")
    check_variable_count(count, stream.line)
    sizes = []
    for name in index_names(count):
        sizes.append(stream.whole_number(f"the number of states of '{name}'"))
        check_state_count(name, sizes[-1], stream.line)
    check_total_states(sum(sizes), stream.line)
    return sizes


def read_variables(stream: NumberStream, count: int, variable_count: int, owner: str) -> list[int]:
    """`count` variable numbers, listed for what `owner` describes."""
    variables = []
    for _ in range(count):
        variables.append(stream.whole_number(f"a variable's number for {owner}"))
        if variables[-1] >= variable_count:
            raise LineError(
                stream.line,
                f"Variable {variables[-1]} is listed for {owner}, but the variables are "
                f"numbered 0 to {variable_count - 1}.",
            )
    return variables


def read_tables(
    stream: NumberStream,
    draft: Draft,
    families: Sequence[Sequence[int]],
    sizes: Sequence[int],
    names: Sequence[str],
) -> None:
    """A table for each family, and then no more numbers."""
    for family in families:
        _read_table(stream, draft, family, sizes, names)
    if not stream.at_end:
        extra = stream.word("more")
        owner = f", that of '{names[families[-1][-1]]}'" if families else ""
        raise LineError(stream.line, f"Found {shown(extra)} after the last table{owner}.")


def _read_table(
    stream: NumberStream,
    draft: Draft,
    family: Sequence[int],
    sizes: Sequence[int],
    names: Sequence[str],
) -> None:
    """A table's size and its entries in row order. `family` lists the parents, then the child."""
    *parents, child = (names[variable] for variable in family)
    stated = stream.whole_number(f"the size of the table of '{child}'")
    line = stream.line
    check_parent_count(child, len(parents), line)
    needed = math.prod(sizes[variable] for variable in family)
    check_table_size(child, needed, line)
    if stated != needed:
        raise LineError(
            line, f"The table of '{child}' is said to have {stated} numbers but needs {needed}."
        )
    numbers = stream.numbers(needed, child)
    draft.add_table(child, parents, line, partial(Family.from_rows, numbers=numbers))


@cache
def _index_names() -> tuple[str, ...]:
    # Shared, so that many large variables do not each pay for their own strings.
    return tuple(map(str, range(max(MAX_STATES, MAX_VARIABLES))))
