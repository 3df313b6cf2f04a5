"""Ergo (.erg), the format of the CPCS networks."""

import itertools
import re
from collections.abc import Sequence
from typing import NamedTuple

from cutsetviz.formats.parsing.draft import Draft
from cutsetviz.formats.parsing.limits import check_parent_count
from cutsetviz.formats.parsing.number_stream import (
    NumberStream,
    index_names,
    read_sizes,
    read_tables,
    read_variables,
    without_comments,
)
from cutsetviz.formats.parsing.numerals import to_floats
from cutsetviz.formats.parsing.problems import LineError

_HEADING = re.compile(r"/\*\s*(names|labels|centers)\s*\*/", re.IGNORECASE)
# Names may hold # and %, so only Ergo's own comments count among them.
_BLOCK_COMMENT = re.compile(r"/\*.*?(?:\*/|\Z)", re.DOTALL)


class _Section(NamedTuple):
    line: int
    text: str


def read(text: str) -> Draft:
    numbers, sections = _split_sections(text)
    stream, draft = NumberStream(numbers), Draft()
    sizes = read_sizes(stream)
    names = _names(sections.get("names"), len(sizes))
    labels = _labels(sections.get("labels"), sizes, names)
    families = []
    for child, name in enumerate(names):
        count = stream.whole_number(f"the number of parents of '{name}'")
        check_parent_count(name, count, stream.line)
        draft.declare(name, labels[child], stream.line)
        families.append([*read_variables(stream, count, len(sizes), f"'{name}'"), child])
    read_tables(stream, draft, families, sizes, names)
    if "centers" in sections:
        _place(draft, sections["centers"], names)
    return draft


def _split_sections(text: str) -> tuple[str, dict[str, _Section]]:
    """The numeric part, and the sections that follow it under comments as headings."""
    headings = list(itertools.islice(_HEADING.finditer(text), 4))
    starts = [*(heading.start() for heading in headings), len(text)]
    sections = {}
    for heading, end in zip(headings, starts[1:], strict=True):
        title, line = heading[1].lower(), text.count("\n", 0, heading.start()) + 1
        if title in sections:
            raise LineError(line, f"The file has two sections of {title}.")
        sections[title] = _Section(
            line, without_comments(text[heading.end() : end], _BLOCK_COMMENT)
        )
    return text[: starts[0]], {title: each for title, each in sections.items() if each.text.strip()}


def _names(section: _Section | None, count: int) -> Sequence[str]:
    if section is None:
        return index_names(count)
    words = section.text.split()
    lines = [line.strip() for line in section.text.split("\n") if line.strip()]
    if count not in (len(words), len(lines)):
        raise LineError(section.line, f"The file lists {len(words)} names for {count} variables.")
    return words if len(words) == count else lines


def _labels(
    section: _Section | None, sizes: Sequence[int], names: Sequence[str]
) -> list[Sequence[str]]:
    if section is None:
        return [index_names(size) for size in sizes]
    lines = enumerate(section.text.split("\n"), section.line)
    rows = [(line, words) for line, text in lines if (words := text.split())]
    if len(rows) == len(sizes):
        for (line, words), size, name in zip(rows, sizes, names, strict=True):
            if len(words) != size:
                raise LineError(line, f"'{name}' has {size} states but {len(words)} labels.")
    labels = section.text.split()
    if len(labels) != sum(sizes):
        raise LineError(
            section.line, f"The file lists {len(labels)} labels for {sum(sizes)} states."
        )
    return [
        labels[end - n : end] for n, end in zip(sizes, itertools.accumulate(sizes), strict=True)
    ]


def _place(draft: Draft, section: _Section, names: Sequence[str]) -> None:
    coordinates = to_floats(section.text.split()) or []
    if len(coordinates) == 2 * len(names):
        for position, name in enumerate(names):
            draft.place(name, coordinates[2 * position : 2 * position + 2])
