"""XML as a tree that knows its lines. Entities are neither expanded nor fetched."""

import re
from dataclasses import dataclass, field
from xml.parsers import expat

from cutsetviz.formats.parsing import limits
from cutsetviz.formats.parsing.numerals import parse_numbers
from cutsetviz.formats.parsing.problems import LineError, shown
from cutsetviz.model.network import Floats

# The text is already decoded, and old files spell the declaration in ways that XML forbids.
_DECLARATION = re.compile(r"\A\s*(?>(?:<!--.*?-->\s*)?)<\?xml\s[^>]*>", re.IGNORECASE | re.DOTALL)
# Some versions of aGrUM open a comment with one dash. Real comments and CDATA are stepped over.
_ONE_DASH_COMMENT = re.compile(
    r"<!--.*?(?:-->|\Z)|<!\[CDATA\[.*?(?:\]\]>|\Z)|(<!-[^<]*>)", re.DOTALL
)


@dataclass(slots=True)
class Element:
    """Tags and attribute names are in lower case, without a namespace prefix."""

    tag: str
    line: int
    attributes: dict[str, str]
    children: list["Element"] = field(default_factory=list)
    pieces: list[str] = field(default_factory=list)

    @property
    def text(self) -> str:
        return self._raw_text().strip()

    @property
    def loose_text(self) -> str:
        """The text around any inner elements, for what is only decoration."""
        return "".join(self.pieces).strip()

    def numbers(self, owner: str) -> Floats:
        """The text as part of the table of the variable `owner`."""
        return parse_numbers(self._raw_text(), self.line, owner)

    def all(self, *tags: str) -> list["Element"]:
        return [child for child in self.children if child.tag in tags]

    def optional(self, tag: str, owner: str = "") -> "Element | None":
        """The child with this tag, of which there may be one at most."""
        found = self.all(tag)
        if len(found) > 1:
            raise LineError(found[1].line, f"{self._subject(owner)} has two <{tag}> elements.")
        return found[0] if found else None

    def required(self, tag: str, owner: str = "") -> "Element":
        if (found := self.optional(tag, owner)) is None:
            raise LineError(self.line, f"{self._subject(owner)} has no <{tag}> element.")
        return found

    def _raw_text(self) -> str:
        if self.children:
            inner = self.children[0]
            raise LineError(inner.line, f"<{self.tag}> must hold only text, not <{inner.tag}>.")
        return "".join(self.pieces)

    def _subject(self, owner: str) -> str:
        return f"The <{self.tag}> of {shown(owner)}" if owner else f"<{self.tag}>"


def parse_xml(text: str) -> Element:
    """The root element."""
    text = _ONE_DASH_COMMENT.sub(lambda m: _only_line_ends(m) if m[1] else m[0], text)
    return _TreeBuilder().build(_DECLARATION.sub(_only_line_ends, text, count=1))


class _TreeBuilder:
    def __init__(self) -> None:
        self._open = [Element("", 1, {})]
        self._count = 0
        self._parser = parser = expat.ParserCreate("utf-8")
        parser.buffer_text = True
        # Otherwise a few default attributes in a DTD would be copied into every element.
        parser.specified_attributes = True
        parser.StartElementHandler = self._start
        parser.EndElementHandler = lambda _: self._open.pop()
        parser.CharacterDataHandler = lambda piece: self._open[-1].pieces.append(piece)
        parser.EntityDeclHandler = self._refuse_entity
        parser.SkippedEntityHandler = self._refuse_entity

    def build(self, text: str) -> Element:
        try:
            self._parser.Parse(text.encode(errors="replace"), True)
        except expat.ExpatError as error:
            cause = expat.ErrorString(error.code)
            if "no element" in cause or "unclosed" in cause:
                cause = "it ends too early"
            elif "invalid token" in cause:
                cause = "a character is out of place (in text, write &lt; for < and &amp; for &)"
            raise LineError(error.lineno, f"The file is not well-formed XML: {cause}.") from None
        return self._open[0].children[0]

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        line = self._parser.CurrentLineNumber
        self._count += 1
        limits.check_nesting(len(self._open), line)
        if self._count > limits.MAX_XML_ELEMENTS:
            raise LineError(
                line, f"The file is over the limit of {limits.MAX_XML_ELEMENTS:,} XML elements."
            )
        element = Element(_plain(tag), line, {_plain(k): v for k, v in attributes.items()})
        self._open[-1].children.append(element)
        self._open.append(element)

    def _refuse_entity(self, name: str, *_: object) -> None:
        raise LineError(
            self._parser.CurrentLineNumber,
            f"The file uses the XML entity {shown(name)}. Entities are not expanded; "
            "write the text out in full.",
        )


def _plain(name: str) -> str:
    return name.rpartition(":")[2].lower()


def _only_line_ends(found: re.Match[str]) -> str:
    return "\n" * found[0].count("\n")
