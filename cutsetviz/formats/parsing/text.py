"""From bytes to text: the one place that knows about gzip, encodings and line ends."""

import codecs
import contextlib
import gzip
import io
import re
import zlib
from typing import NamedTuple

from cutsetviz.errors import CutsetvizError
from cutsetviz.formats.parsing.foreign import foreign_format
from cutsetviz.formats.parsing.limits import MAX_BYTES
from cutsetviz.formats.parsing.problems import in_file

# UTF-32 comes first because its little-endian mark starts with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
# Every format starts with ASCII, so without a mark the zero bytes give the encoding away.
_ZERO_PATTERNS = (
    (re.compile(rb"([^\0]\0\0\0){2}"), "utf-32-le"),
    (re.compile(rb"(\0\0\0[^\0]){2}"), "utf-32-be"),
    (re.compile(rb"([^\0]\0){2}"), "utf-16-le"),
    (re.compile(rb"(\0[^\0]){2}"), "utf-16-be"),
)
_DECLARED = re.compile(rb"""\s*<\?xml[^>]{0,80}?encoding\s*=\s*["']([\w.-]{1,40})""", re.I)
# Python codecs that transform text instead of encoding it.
_NOT_CHARACTER_SETS = {"idna", "punycode", "raw-unicode-escape", "unicode-escape", "utf-7"}
_NETA_NAME = re.compile(r"\.neta(\.gz)?\Z", re.IGNORECASE)
_GUESS_NOTICE = (
    "The file is not UTF-8 and does not state its encoding, so it was read as Western European "
    "(Windows-1252). If names look wrong, save it as UTF-8."
)


class DecodedText(NamedTuple):
    text: str  # lines end in "\n"; no byte-order mark
    notices: tuple[str, ...]


def decode_text(data: bytes, filename: str) -> DecodedText:
    r"""The text of a file, gzipped or not. `filename` is only for messages.

    >>> decode_text("Straße\r\n".encode("utf-16"), "roads.bif").text
    'Straße\n'
    """
    with in_file(filename):
        data = _unpacked(data)
        try:
            text, notices = _text_only(data)
        except CutsetvizError:
            if _NETA_NAME.search(filename):
                raise foreign_format("neta") from None
            raise
        if not text or text.isspace():
            raise CutsetvizError("The file is empty.")
        return DecodedText(text.replace("\r\n", "\n").replace("\r", "\n"), notices)


def _text_only(data: bytes) -> DecodedText:
    text, notices = _decode(data)
    # Some editors and transfers pad a file with zeros or a DOS end-of-file character.
    text = text.lstrip("\ufeff").rstrip("\0\x1a")
    if "\0" in text:
        raise CutsetvizError(
            "The file is binary, not text. Export it in a text format, such as .dne for Netica's "
            ".neta, or .net for Hugin's .hkb."
        )
    return DecodedText(text, notices)


def _unpacked(data: bytes) -> bytes:
    if data.startswith(b"PK\3\4"):
        raise CutsetvizError("The file is a zip archive. Unpack it and open the file inside.")
    if data.startswith(b"\x1f\x8b"):
        try:
            with gzip.GzipFile(fileobj=io.BytesIO(data)) as file:
                data = file.read(MAX_BYTES + 1)
        except (OSError, EOFError, zlib.error):
            raise CutsetvizError("The gzip data is damaged or cut short.") from None
    if len(data) > MAX_BYTES:
        raise CutsetvizError(f"The content is over the limit of {MAX_BYTES >> 20} MB.")
    return data


def _decode(data: bytes) -> DecodedText:
    if (encoding := _evident_encoding(data)) is not None:
        try:
            return DecodedText(data.decode(encoding), ())
        except UnicodeError:
            raise CutsetvizError(
                f"The file starts as {encoding.upper()} text but is damaged or cut short."
            ) from None
    # UTF-8 goes before a declaration: editors convert a file and leave its declaration behind,
    # and text in a code page is almost never valid UTF-8 by accident.
    for encoding in ("utf-8", *_declared_encodings(data)):
        with contextlib.suppress(UnicodeError, LookupError):
            return DecodedText(data.decode(encoding), ())
    try:
        return DecodedText(data.decode("cp1252"), (_GUESS_NOTICE,))
    except UnicodeError:
        # Latin-1 has a character for every byte, so different names stay different.
        return DecodedText(data.decode("latin-1"), (_GUESS_NOTICE,))


def _evident_encoding(data: bytes) -> str | None:
    marked = (encoding for mark, encoding in _MARKS if data.startswith(mark))
    spaced = (encoding for pattern, encoding in _ZERO_PATTERNS if pattern.match(data))
    return next(marked, None) or next(spaced, None)


def _declared_encodings(data: bytes) -> tuple[str, ...]:
    if (declared := _DECLARED.match(data)) is None:
        return ()
    try:
        name = codecs.lookup(declared[1].decode()).name
    except LookupError:
        return ()
    # A declaration that could be read one byte a letter is not in UTF-16 or UTF-32.
    if name in _NOT_CHARACTER_SETS or name.startswith(("utf-16", "utf-32")):
        return ()
    # Windows programs declare ISO-8859-1 and write its superset.
    return ("cp1252", name) if name == "iso8859-1" else (name,)
