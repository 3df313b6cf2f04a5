"""A picture as a list of shapes and labels, which Matplotlib or TikZ then renders."""

from collections.abc import Iterable, Iterator
from typing import Literal, NamedTuple

from matplotlib.path import Path

from cutsetviz.export.drawing.fonts import text_width
from cutsetviz.export.drawing.geometry import Box, box_path
from cutsetviz.export.palette import COLOUR, WHITE

Anchor = Literal["left", "center", "right"]

_SMALLEST_SHARE = 0.78


class Shape(NamedTuple):
    """`name` says what it stands for, and becomes its id in an SVG file."""

    path: Path
    fill: str | None = None
    stroke: str | None = None
    width: float = 1.5
    dashes: tuple[float, ...] = ()
    opacity: float = 1.0
    name: str | None = None
    clip: Box | None = None

    @property
    def is_dotted(self) -> bool:
        """Dots are dashes of no length with round ends."""
        return bool(self.dashes) and self.dashes[0] < self.width / 4


class Label(NamedTuple):
    """One line of text, centred vertically on `y`."""

    x: float
    y: float
    text: str
    size: float = 14
    colour: str = COLOUR.ink
    bold: bool = False
    anchor: Anchor = "center"
    clip: Box | None = None

    @property
    def box(self) -> Box:
        width = text_width(self.text, self.size, self.bold)
        shift = {"left": width / 2, "center": 0, "right": -width / 2}[self.anchor]
        return Box(self.x + shift, self.y, width, self.size)

    @property
    def baseline(self) -> float:
        return self.y + 0.32 * self.size

    def within(self, room: float) -> "Label":
        """Set a little smaller if it is too wide, and shortened only if that is not enough."""
        share = min(1, max(room / (self.box.width or 1), _SMALLEST_SHARE))
        size = self.size * share
        return self._replace(size=size, text=clipped(self.text, size, room, self.bold))

    def backed(self, ground: str = WHITE) -> tuple[Shape, "Label"]:
        """On a patch of the background, to be read over lines."""
        return Shape(box_path(self.box.grown(1)._replace(corner=4)), ground, opacity=0.9), self


Item = Shape | Label


class Drawing(NamedTuple):
    """The items lie between the origin and (width, height), and are painted in order."""

    width: float
    height: float
    items: tuple[Item, ...]
    notices: tuple[str, ...] = ()

    def scaled(self, scale: float) -> "Drawing":
        items = tuple(placed(self.items, 0, 0, scale))
        return Drawing(self.width * scale, self.height * scale, items, self.notices)

    def centred_in(self, box: Box) -> Iterator[Item]:
        return placed(self.items, box.x - self.width / 2, box.y - self.height / 2)


def placed(items: Iterable[Item], x: float, y: float, scale: float = 1) -> Iterator[Item]:
    """Scaled about the origin, which then moves to (x, y)."""
    for item in items:
        clip = item.clip and Box(
            item.clip.x * scale + x,
            item.clip.y * scale + y,
            item.clip.width * scale,
            item.clip.height * scale,
        )
        if isinstance(item, Label):
            place = {"x": item.x * scale + x, "y": item.y * scale + y, "size": item.size * scale}
            yield item._replace(clip=clip, **place)  # type: ignore[arg-type]
        else:
            path = Path(item.path.vertices * scale + (x, y), item.path.codes)  # type: ignore[operator]
            dashes = tuple(each * scale for each in item.dashes)
            yield item._replace(path=path, width=item.width * scale, dashes=dashes, clip=clip)


def clipped(text: str, size: float, room: float, bold: bool = False) -> str:
    """The text, with its middle left out if it is too wide: similar names differ at either end."""
    width = text_width(text, size, bold)
    if width <= room + 0.5:
        return text
    for kept in range(int(len(text) * room / width), 0, -1):
        shorter = f"{text[: kept - kept // 2]}…{text[len(text) - kept // 2 :]}"
        if text_width(shorter, size, bold) <= room:
            return shorter
    return "…"


def wrapped(text: str, size: float, room: float, bold: bool = False) -> list[str]:
    lines: list[str] = []
    for word in text.split(" "):
        if lines and text_width(f"{lines[-1]} {word}", size, bold) <= room:
            lines[-1] += f" {word}"
        else:
            lines.append(word)
    return lines


def paragraph(first: Label, room: float, most_lines: int) -> list[Label]:
    """The label's text in lines that run down from it, in smaller type if they are too many."""
    for share in (1, 0.9, 0.8, 0.7):
        size, allowed = first.size * share, int(most_lines / share)
        lines = wrapped(first.text, size, room, first.bold)
        if len(lines) <= allowed:
            break
    lines[allowed - 1 :] = [" ".join(lines[allowed - 1 :])]
    return [
        first._replace(y=first.y + 1.25 * size * k, text=line, size=size).within(room)
        for k, line in enumerate(lines)
        if line
    ]
