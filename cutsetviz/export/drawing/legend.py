"""Legends, drawn with the very shapes that they explain."""

from collections.abc import Iterable, Iterator, Mapping

from cutsetviz.export.drawing import glyphs
from cutsetviz.export.drawing.geometry import Box, Curve, box_path
from cutsetviz.export.drawing.shapes import Drawing, Item, Label, Shape, placed
from cutsetviz.export.palette import Palette, mix

NAMES = {
    "evidence": "evidence",
    "virtual": "uncertain",
    "cutset": "cutset",
    "summed": "summed out",
    "active": "being redrawn",
    "blanket": "Markov blanket",
    "eliminating": "being summed out",
    "neighbour": "its neighbours",
    "order": "order of summing out",
    "family": "in one table",
    "lifting": "their cluster",
    "marriage": "marrying edge",
    "fill": "fill-in edge",
    "loop": "surviving loop",
    "cut": "removed edge",
    "cluster": "cluster",
    "widest": "largest",
    "oversized": "exceeds w",
    "subtree": "affected",
    "sender": "sender",
    "fresh": "just sent",
    "held": "still valid",
    "stale": "stale",
}

_ROW, _SAMPLE, _GAP = 24, 32, 12
_LINE = Curve(1, 14, 27)


def legend(
    keys: Iterable[str], room: float, palette: Palette, names: Mapping[str, str] = NAMES
) -> Drawing:
    """In as many rows as it takes."""
    items: list[Item] = []
    x, y, width = 0.0, _ROW / 2, 0.0
    for key in keys:
        label = Label(_SAMPLE, 0, names[key], anchor="left")
        if x and x + label.box.right > room:
            x, y = 0, y + _ROW
        items += placed([*_sample(key, palette), label], x, y)
        width = max(width, x + label.box.right)
        x += label.box.right + _GAP
    return Drawing(width, y + _ROW / 2, tuple(items))


def patch_colour(kind: str, palette: Palette) -> str:
    return mix(palette.purple if kind == "family" else palette.green, 0.25)


def _sample(key: str, palette: Palette) -> Iterator[Item]:
    box = Box(14, 0, 20, 13, 3)
    match key:
        case "evidence" | "cutset" | "summed":
            yield glyphs.pill(key, box, "", palette)
        case "virtual":
            yield glyphs.pill("evidence", Box(14, 0, 16, 16), "", palette)
            yield glyphs.name_label("evidence", box, "", palette, "?", 14)
        case "active" | "blanket":
            yield from glyphs.halo("cutset", box, key, palette)
            yield glyphs.pill("cutset", box, key, palette)
        case "eliminating" | "neighbour":
            yield from glyphs.halo(
                "summed", box, "active" if key == "eliminating" else key, palette
            )
            yield glyphs.pill("summed", box, "", palette)
        case "family" | "lifting":
            yield Shape(box_path(box.grown(2)._replace(corner=8)), patch_colour(key, palette))
        case "order":
            yield Label(box.x, 0, "1, 2", colour=palette.role_ink("summed"), bold=True)
        case "cut":
            yield from glyphs.strokes([_LINE], glyphs.edge_pen("link", True, palette), 0, None)
        case "marriage" | "fill" | "loop":
            pen = glyphs.edge_pen(key, False, palette)
            yield from glyphs.strokes([_LINE], pen, 10 * (key == "loop"), None)
        case "fresh" | "held" | "stale":
            yield from glyphs.message_arrow(1, 26, key, palette, head=9)
        case _:
            yield glyphs.cluster_box(box, [key], palette)
