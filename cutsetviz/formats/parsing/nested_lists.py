"""Values in nested parentheses, as Hugin and Netica write them."""

import itertools
import re
import sys
from array import array
from typing import NamedTuple

import numpy as np

from cutsetviz.formats.parsing.limits import check_nesting
from cutsetviz.formats.parsing.numerals import append_numbers, not_a_number, number_run
from cutsetviz.formats.parsing.problems import LineError, shown
from cutsetviz.formats.parsing.scanner import Scanner
from cutsetviz.formats.parsing.tables import Family
from cutsetviz.model.network import Floats

_NUMBERS_AND_MARKS = number_run("(),")
_NOT_PARENTHESES = re.compile(r"[^()]+")
_INNERMOST = re.compile(r"\(([^()]*)\)")
_WORD_MARK = "?"
_BLANKED_MARKS = str.maketrans("(),", "   ")


class NestedNumbers(NamedTuple):
    """A table's numbers in the file's order, and the lengths of its innermost lists of numbers."""

    numbers: Floats
    list_lengths: frozenset[int]
    line: int
    row_words: list[tuple[int, str]]  # each word that stands for numbers, after so many of them

    def rows(self, family: Family) -> Floats:
        """The table. Parentheses are optional, but none may cut a row in two."""
        for length in sorted(self.list_lengths):
            if length % family.width:
                raise family.error(
                    f"has a list of {length} numbers, but a row has {family.width}.", self.line
                )
        return family.from_rows(self.numbers)


def read_nested_numbers(scanner: Scanner, row_word: re.Pattern[str] | None = None) -> NestedNumbers:
    """The numbers up to the next semicolon. `row_word` matches what may stand for some."""
    row_words = []
    first_line, numbers, runs = scanner.line, array("d"), []
    while not scanner.sees((";", "}")):
        line = scanner.line
        if run := scanner.match(_NUMBERS_AND_MARKS):
            append_numbers(numbers, run[0].translate(_BLANKED_MARKS), line, scanner.variable)
            runs.append(run[0])
        elif row_word and (word := scanner.match(row_word)):
            row_words.append((len(numbers), word[0]))
            runs.append(_WORD_MARK)
        elif scanner.at_end:
            raise scanner.unexpected("a number or ';'")
        else:
            raise not_a_number(line, scanner.next_word().rstrip(",;)"), scanner.variable)
    text = " ".join(runs).replace(",", " ")
    _check_parentheses(text, first_line, scanner.variable)
    lists = (inner[1] for inner in _INNERMOST.finditer(text))
    lengths = frozenset(len(each.split()) for each in lists if _WORD_MARK not in each)
    return NestedNumbers(np.asarray(numbers), lengths, first_line, row_words)


def read_items(scanner: Scanner, most: int, bare: re.Pattern[str] | None = None) -> list[str]:
    """The words and strings of one value, single or nested. An item left out is "".

    Inside a list, whatever `bare` matches is one item, even if it holds parentheses.
    """
    items: list[str] = []
    depth, item_is_due = 0, False
    while True:
        if depth and bare and (word := scanner.match(bare)):
            items.append(word[0])
            item_is_due = False
        elif scanner.accept("("):
            depth, item_is_due = depth + 1, True
            check_nesting(depth, scanner.line)
        elif depth and scanner.accept(")"):
            depth, item_is_due = depth - 1, False
        elif depth and scanner.accept(","):
            items += [""] * item_is_due
            item_is_due = True
        else:
            items.append(sys.intern(scanner.name("a value or ')'" if depth else "a value")))
            item_is_due = False
        if len(items) > most:
            raise LineError(
                scanner.line,
                f"A list for {shown(scanner.variable)} is over the limit of {most:,} items.",
            )
        if depth == 0:
            return items


def _check_parentheses(text: str, line: int, owner: str) -> None:
    marks = _NOT_PARENTHESES.sub("", text)
    depth = 0
    for depth in itertools.accumulate(1 if mark == "(" else -1 for mark in marks):
        if depth < 0:
            break
        check_nesting(depth, line)
    if depth:
        raise LineError(line, f"The parentheses in the table of {shown(owner)} do not match.")
