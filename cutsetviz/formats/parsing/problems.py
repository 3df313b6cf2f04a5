"""Errors that say where in a file the trouble is."""

from collections.abc import Iterator
from contextlib import contextmanager

from cutsetviz.errors import CutsetvizError

_MOST_SHOWN = 40
# A notice that starts with these words is shown as prominently as an error.
ALARM = "THE NUMBERS ARE PROBABLY WRONG."


class LineError(CutsetvizError):
    """Trouble on one line of the file being read; `in_file` adds the file's name."""

    def __init__(self, line: int, cause: str) -> None:
        super().__init__(cause)
        self.line = line


@contextmanager
def at_line(line: int) -> Iterator[None]:
    """Give this line to any error inside that has none."""
    try:
        yield
    except LineError:
        raise
    except CutsetvizError as error:
        raise LineError(line, str(error)) from None


@contextmanager
def in_file(filename: str) -> Iterator[None]:
    """Start the message of any error inside with the file's name and the line."""
    try:
        yield
    except CutsetvizError as error:
        place = f"{filename}, line {error.line}" if isinstance(error, LineError) else filename
        raise CutsetvizError(encodable(f"{place}: {error}")) from None


def encodable(text: str) -> str:
    """The text with its halves of characters spelled out, so that a browser can be sent it.

    They come from JSON's escapes, and from file names that are not in the system's encoding.
    """
    return text.encode(errors="backslashreplace").decode()


def shown(text: str) -> str:
    r"""Text from a file, quoted and made safe and short enough for a message.

    >>> print(shown("a\tb"))
    'a?b'
    """
    printable = "".join(each if each.isprintable() else "?" for each in text[:_MOST_SHOWN])
    return f"'{printable}…'" if len(text) > _MOST_SHOWN else f"'{printable}'"


def unsupported_node(line: int, name: str, kind: str) -> LineError:
    """The refusal of a decision, utility, continuous or other foreign node."""
    return LineError(
        line,
        f"{shown(name)} is a node of the kind {shown(kind.lower())}, which is not supported. "
        "Only discrete chance variables can be read.",
    )
