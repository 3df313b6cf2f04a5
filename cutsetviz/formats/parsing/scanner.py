"""Names, punctuation and numbers for the formats with braces: BIF, DSC, DSL, Hugin and Netica."""

import re
from array import array
from collections.abc import Callable, Iterator
from dataclasses import dataclass

from cutsetviz.formats.parsing.numerals import append_numbers, not_a_number, number_run
from cutsetviz.formats.parsing.problems import LineError, shown

ESCAPED_STRING = re.compile(r'"((?:[^"\\]++|\\.)*+)"', re.DOTALL)
_SPACE = re.compile(r"\s*")
_NEXT_WORD = re.compile(r"\S{1,50}")
_NUMBER_RUN = number_run("")


def word_pattern(marks: str) -> re.Pattern[str]:
    """Matches a word, which ends at a blank, a comment or one of these marks."""
    # Python 3.11.2 gets a possessive group wrong if it holds a look-ahead. The bound on the
    # repeats saves as much memory, and no name is that long.
    return re.compile(rf"(?:[^\s/{marks}]+|/(?![/*])){{1,1001}}")


@dataclass(frozen=True)
class Syntax:
    """How a format spells its smallest parts. All of them may hold /* */ comments."""

    line_comments: tuple[str, ...]
    word: re.Pattern[str]
    string: re.Pattern[str]  # group 1 is the text between the quotes
    unescape: Callable[[str], str] = str


class Scanner:
    """A cursor that always rests on the next thing that is neither blank nor a comment."""

    def __init__(self, text: str, syntax: Syntax) -> None:
        self.line = 1
        self.variable = ""  # the one being read, for messages
        self._text = text
        self._syntax = syntax
        self._comment_starts = ("/*", *syntax.line_comments)
        self._position = 0
        self._move_to(0)

    @property
    def at_end(self) -> bool:
        return self._position == len(self._text)

    def sees(self, start: str | tuple[str, ...]) -> bool:
        return self._text.startswith(start, self._position)

    def accept(self, mark: str) -> bool:
        """Step over this punctuation if it comes next."""
        found = self._text.startswith(mark, self._position)
        if found:
            self._move_to(self._position + len(mark))
        return found

    def expect(self, mark: str) -> None:
        if not self.accept(mark):
            raise self.unexpected(f"'{mark}'")

    def match(self, pattern: re.Pattern[str]) -> re.Match[str] | None:
        """Step over the pattern if it comes next."""
        found = pattern.match(self._text, self._position)
        if found:
            self._move_to(found.end())
        return found

    def string(self) -> str | None:
        """The text of a quoted string, if one comes next."""
        string = self.match(self._syntax.string)
        return self._syntax.unescape(string[1]) if string else None

    def name(self, expected: str = "a name") -> str:
        """A word, or the text of a quoted string."""
        if (string := self.string()) is not None:
            return string
        if word := self.match(self._syntax.word):
            return word[0]
        raise self.unexpected(expected)

    def keyword(self, *choices: str) -> str:
        """One of these lower-case words, in any letter case."""
        word = self._syntax.word.match(self._text, self._position)
        if word is None or word[0].lower() not in choices:
            raise self.unexpected(" or ".join(f"'{choice}'" for choice in choices))
        self._move_to(word.end())
        return word[0].lower()

    def block(self) -> Iterator[int]:
        """Step through braces, giving the line of each statement for the caller to read."""
        self.expect("{")
        while not self.accept("}"):
            if self.at_end:
                raise self.unexpected("'}'")
            if not self.accept(";"):
                yield self.line

    def read_numbers(self, numbers: "array[float]", followers: tuple[str, ...]) -> None:
        """Append the numbers, with or without commas, up to one of the marks in `followers`."""
        while not self.sees(followers):
            line = self.line
            if run := self.match(_NUMBER_RUN):
                append_numbers(numbers, run[0].replace(",", " "), line, self.variable)
            elif self.at_end or self.sees(("}", "(", ")", ";")):
                raise self.unexpected(f"a number or '{followers[0]}'")
            elif not self.accept(","):
                raise not_a_number(line, self.next_word().rstrip(",;)"), self.variable)

    def unexpected(self, expected: str) -> LineError:
        found = "the file ends" if self.at_end else f"found {shown(self.next_word())}"
        subject = f" for {shown(self.variable)}" if self.variable else ""
        return LineError(self.line, f"Expected {expected}{subject}, but {found}.")

    def next_word(self) -> str:
        word = _NEXT_WORD.match(self._text, self._position)
        return word[0] if word else ""

    def _move_to(self, position: int) -> None:
        text = self._text
        while True:
            space = _SPACE.match(text, position)
            assert space is not None
            position = space.end()
            self.line += text.count("\n", self._position, position)
            self._position = position
            if not text.startswith(self._comment_starts, position):
                return
            position = self._comment_end()

    def _comment_end(self) -> int:
        if self.sees("/*"):
            if (end := self._text.find("*/", self._position + 2)) < 0:
                raise LineError(self.line, "A comment opens with '/*' and is never closed.")
            return end + 2
        end = self._text.find("\n", self._position)
        return end if end >= 0 else len(self._text)
