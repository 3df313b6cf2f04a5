"""CSV that a spreadsheet reads as data and never runs as formulas."""

import csv
import io
import re
from collections.abc import Iterable

from cutsetviz.export.files import ExportedFile

_FORMULA = re.compile(r"[\t\r]|\s*[=+\-@＝＋－＠]")
_NUMBER = re.compile(r"-?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?", re.IGNORECASE | re.ASCII)


def csv_text(header: Iterable[object], rows: Iterable[Iterable[object]]) -> str:
    """Text that looks like a formula gets the apostrophe that marks text. None is an empty cell.

    >>> csv_text(["name", "p"], [["=1+1", -0.5], ['a"b', None]]).splitlines()
    ['name,p', "'=1+1,-0.5", '"a""b",']
    """
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(map(_defused, header))
    writer.writerows(map(_defused, row) for row in rows)
    return text.getvalue()


def csv_file(header: Iterable[object], rows: Iterable[Iterable[object]]) -> ExportedFile:
    """With the byte-order mark, without which Excel garbles other scripts."""
    return ExportedFile(csv_text(header, rows).encode("utf-8-sig"))


def _defused(cell: object) -> object:
    is_formula = isinstance(cell, str) and _FORMULA.match(cell) and not _NUMBER.fullmatch(cell)
    return f"'{cell}" if is_formula else cell
