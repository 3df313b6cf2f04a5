"""Variables, edges, clusters and messages in the styles of graph.css and tree.css."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from matplotlib.path import Path

from cutsetviz.export.drawing.geometry import (
    Box,
    Curve,
    arrowhead,
    box_path,
    curve_path,
    joined,
    neck,
    polygon,
    polyline,
)
from cutsetviz.export.drawing.shapes import Item, Label, Shape
from cutsetviz.export.graph import EdgeKind
from cutsetviz.export.palette import WHITE, Palette, mix
from cutsetviz.figures.look import LOOK

CARD_HEADER, CARD_ROW, CARD_ROW_FONT = LOOK["cardHeader"], LOOK["cardRow"], LOOK["cardRowFont"]

_CARD_CORNER = LOOK["cardCorner"]
_FADED = 0.4


class Pen(NamedTuple):
    colour: str
    width: float
    dashes: tuple[float, ...] = ()
    opacity: float = 1.0


def percent(p: float) -> str:
    """Only a certainty reads as 0% or 100%.

    >>> [percent(p) for p in (0, 1e-9, 0.25, 0.9999, 1)]
    ['0%', '<0.1%', '25.0%', '>99.9%', '100%']
    >>> percent(0.3155), percent(0.6845)
    ('31.6%', '68.4%')
    """
    if p in (0, 1):
        return f"{p:.0%}"
    tenths = round(round(p * 1000, 6))
    return "<0.1%" if p < 0.0005 else ">99.9%" if p >= 0.9995 else f"{tenths / 10:.1f}%"


def outline(role: str, box: Box) -> Path:
    """Evidence is a box, a cutset variable has cut corners, and a summed-out one is round."""
    x, y, is_card = box.width / 2, box.height / 2, box.height > 48
    if role != "cutset":
        return box_path(box._replace(corner=0 if role == "evidence" else 10 if is_card else y))
    dx, dy = (_CARD_CORNER, _CARD_CORNER) if is_card else (0.6 * min(x, y), y)
    x += 0 if is_card else 2
    half = [complex(dx - x, -y), complex(x - dx, -y), complex(x, dy - y), complex(x, y - dy)]
    return polygon(*(box.centre + side * point for side in (1, -1) for point in half))


def halo(role: str, box: Box, mark: str, palette: Palette) -> Iterator[Shape]:
    halos = {
        "blanket": (palette.sky, 10),
        "neighbour": (palette.sky, 10),
        "active": (palette.yellow, 15),
        "sink": (palette.vermillion, 8),
        "working": (mix(palette.green, 0.55), 9),
    }
    if mark in halos:
        colour, width = halos[mark]
        yield Shape(outline(role, box), None, colour, width * min(1, box.height / 20))


def pill(role: str, box: Box, mark: str, palette: Palette, name: str | None = None) -> Shape:
    stroke = palette.muted if role == "summed" else palette.role_ink(role)
    share = _FADED if mark == "faded" else 1
    fill = mix(palette.role_fill(role), share)
    return Shape(outline(role, box), fill, mix(stroke, share), name=name)


def name_label(role: str, box: Box, mark: str, palette: Palette, name: str, size: float) -> Label:
    colour = palette.muted if mark == "faded" else palette.on_role(role)
    return Label(box.x, box.y, name, size, colour, bold=True)


def card(
    role: str, box: Box, rows: Sequence[tuple[str, float | None]], palette: Palette, name: str
) -> Iterator[Item]:
    """All but the variable's name. A row without a probability is a remark."""
    colour = palette.muted if role == "summed" else palette.role_fill(role)
    yield Shape(outline(role, box), WHITE, colour, 1.5 if role == "summed" else 3, name=name)
    if role != "summed":
        cut = _CARD_CORNER * (role == "cutset")
        half = [(0, CARD_HEADER), (0, cut), (cut, 0)]
        points = [complex(box.left + x, box.top + y) for x, y in half]
        points += [complex(box.right - x, box.top + y) for x, y in reversed(half)]
        yield Shape(polygon(*points), colour)
    bar = mix(palette.orange, 0.4) if role == "evidence" else mix(palette.sky, 0.5)
    for k, (state, p) in enumerate(rows):
        top = box.top + CARD_HEADER + 2 + k * CARD_ROW
        track = Box.at(box.left + 5, top, box.width - 10, CARD_ROW - 2, 3)
        if p is None:
            yield Label(box.x, track.y, state, CARD_ROW_FONT)
            continue
        yield Shape(box_path(track), palette.wash)
        if p:
            yield Shape(box_path(Box.at(track.left, top, track.width * p, track.height)), bar)
        value = Label(track.right - 3, track.y, percent(p), CARD_ROW_FONT, anchor="right")
        label = Label(track.left + 4, track.y, state, CARD_ROW_FONT, anchor="left")
        yield from (label.within(track.width - value.box.width - 10), value)


def edge_pen(kind: EdgeKind, is_cut: bool, palette: Palette) -> Pen:
    pen = {
        "marriage": Pen(palette.purple, 2.4, (7, 4)),
        "fill": Pen(palette.green, 3.2, (0.1, 6)),
        "loop": Pen(palette.vermillion, 3.6),
    }.get(kind, Pen(palette.muted, 1.8))
    return pen._replace(opacity=0.55 if kind == "marriage" else 0.3) if is_cut else pen


def strokes(curves: Sequence[Curve], pen: Pen, head: float, name: str | None) -> Iterator[Shape]:
    """Edges that look alike share one path, which keeps thousands of them quick."""
    lines = [each._replace(end=neck(each.control, each.end, 0.7 * head)) for each in curves]
    yield Shape(joined(map(curve_path, lines)), None, *pen, name=name)
    if head:
        heads = joined(arrowhead(each.control, each.end, head) for each in curves)
        yield Shape(heads, pen.colour, opacity=pen.opacity)


def cluster_box(box: Box, marks: Sequence[str], palette: Palette) -> Shape:
    shape = Shape(box_path(box), palette.wash, palette.muted)
    if "widest" in marks:
        shape = Shape(shape.path, mix(palette.green, 0.2), palette.green, 2.5)
    if "oversized" in marks:
        shape = Shape(shape.path, mix(palette.vermillion, 0.2), palette.vermillion, 3, (6, 3))
    if "subtree" in marks:
        shape = Shape(shape.path, mix(palette.sky, 0.3), palette.role_ink("cutset"), 2)
    return shape._replace(stroke=palette.green, width=4) if "sender" in marks else shape


def message_arrow(
    start: complex, tip: complex, status: str, palette: Palette, head: float = 13
) -> Iterator[Shape]:
    pen, rim = {
        "held": (Pen(palette.muted, 2.5), 1),
        "fresh": (Pen(palette.green, 6), 3.5),
        "stale": (Pen(palette.vermillion, 3.5, (3, 3)), 2),
    }[status]
    yield Shape(polyline(start, neck(start, tip, min(0.8 * head, abs(tip - start)))), None, *pen)
    fill = WHITE if status == "stale" else pen.colour
    yield Shape(arrowhead(start, tip, head), fill, pen.colour, rim)
