"""Names that programs leave unquoted although they hold blanks, commas or brackets.

Such are `Room heat`, `Reads(ann,atlas)` and the intervals `(0, 30]` and `[0;30[`.
"""

import re
from collections.abc import Sequence

from cutsetviz.formats.parsing.limits import MAX_PARENTS, MAX_STATES, check_parent_count
from cutsetviz.formats.parsing.problems import LineError, shown
from cutsetviz.formats.parsing.scanner import Scanner

_BOUND = r"[-+.\w]{1,30}"
_INSIDE = r'[^(){}"|;\n]'
_BRACKETED = (
    rf"[(\[\]]{_BOUND}[,;] ?{_BOUND}[\[\]]",  # an interval whose brackets may face outward
    r'[(\[](?![\s,])[^()\[\]{}"|\n]{1,200}[)\]]',  # any other, or plain arguments
    rf"\((?:{_INSIDE}|\({_INSIDE}{{0,100}}\)){{0,200}}\)",  # nested arguments
)
_MOST_WORDS_IN_A_LIST = 10 * MAX_STATES
_MOST_WORDS_IN_A_NAME = 50


def bare_word(more_marks: str = "") -> re.Pattern[str]:
    r"""Matches a word with all that it holds in brackets. It ends at punctuation and these marks.

    >>> bare_word().findall("Reads(ann,atlas), (0, 30] [0;30[ f(g(x))")
    ['Reads(ann,atlas)', '(0, 30]', '[0;30[', 'f(g(x))']
    """
    plain = rf'[^\s{{}}()\[\],;|"/{more_marks}]+|/(?![/*])|[\[\]]'
    return re.compile(rf"(?:{'|'.join(_BRACKETED)}|{plain}){{1,1001}}")


BARE_WORD = bare_word()


def read_runs(scanner: Scanner, word: re.Pattern[str] = BARE_WORD) -> list[list[str]]:
    """A list up to its closing mark: each quoted name, and each run of words between commas."""
    runs: list[list[str]] = []
    is_open = False
    for _ in range(_MOST_WORDS_IN_A_LIST):
        if bare := scanner.match(word):
            if not is_open:
                runs.append([])
            runs[-1].append(bare[0])
        elif (quoted := scanner.string()) is not None:
            runs.append([quoted])
        elif not scanner.accept(","):
            return runs
        is_open = bare is not None
    raise LineError(scanner.line, f"A list is over the limit of {_MOST_WORDS_IN_A_LIST:,} words.")


class DeclaredNames:
    """The variables so far. They tell where one name ends in a list that has only blanks."""

    def __init__(self, word: re.Pattern[str] = BARE_WORD, has_commas: bool = False) -> None:
        self._word, self._has_commas = word, has_commas
        self._names: set[str] = set()
        self._lengths = {1}

    def add(self, words: Sequence[str]) -> str:
        self._names.add(name := " ".join(words))
        self._lengths.add(min(len(words), _MOST_WORDS_IN_A_NAME) or 1)
        return name

    def read_declared(self, scanner: Scanner) -> str:
        """The name in the heading of a variable, which becomes the scanner's subject."""
        line, is_quoted = scanner.line, scanner.sees('"')
        runs = read_runs(scanner, self._word)
        if not runs:
            raise scanner.unexpected("a variable's name")
        if len(runs) > 1:
            raise LineError(line, f"Expected '{{' after {shown(' '.join(runs[0]))}.")
        # A name that is quoted here is quoted everywhere, so no run of words stands for it.
        is_out_of_reach = is_quoted and " " in runs[0][0]
        scanner.variable = runs[0][0] if is_out_of_reach else self.add(runs[0])
        return scanner.variable

    def read_family(self, scanner: Scanner, needs_bar: bool) -> tuple[str, list[str]]:
        """A child and its parents, written `(child | parent, parent)`; commas are optional."""
        line = scanner.line
        scanner.expect("(")
        runs = read_runs(scanner, self._word)
        if not runs:
            raise scanner.unexpected("a variable's name")
        scanner.variable = " ".join(runs[0])
        if len(runs) == 1 and scanner.accept("|"):
            runs = [[scanner.variable], *read_runs(scanner, self._word)]
        elif needs_bar and len(runs) == 1 and scanner.variable in self._names:
            runs = [[scanner.variable]]
        elif needs_bar and sum(map(len, runs)) > 1:
            raise LineError(line, f"Expected '|' or ')' after {shown(runs[0][0])}.")
        if not scanner.accept(")"):
            raise scanner.unexpected("a parent or ')'")
        child, *parents = (name for run in runs for name in self.split(run, line))
        scanner.variable = child
        check_parent_count(child, len(parents), line)
        return child, parents

    def split(self, words: Sequence[str], line: int) -> list[str]:
        """The names that these words spell. If they spell none, each word is taken for a name."""
        if self._has_commas and (whole := " ".join(words)) in self._names:
            return [whole]
        if len(self._lengths) == 1 or len(words) > (MAX_PARENTS + 1) * max(self._lengths):
            return list(words)
        readings: dict[int, list[list[str]]] = {0: [[]]}
        for start in range(len(words)):
            for length in self._lengths if start in readings else ():
                if (name := " ".join(words[start : start + length])) in self._names:
                    longer = readings.setdefault(start + length, [])
                    longer += [[*reading, name] for reading in readings[start][:2]]
        found = readings.get(len(words), [list(words)])
        if len(found) > 1:
            one, other = (", ".join(map(shown, reading)) for reading in found[:2])
            raise LineError(
                line,
                f"A list of parents could mean {one} or {other}. Give the variables names "
                "without blanks, or save the network as XMLBIF.",
            )
        return found[0]
