"""The Step page's table of samples, its brute-force sum, and belief propagation's arrows."""

from collections.abc import Iterator, Sequence

from cutsetviz.export.drawing import desk, glyphs
from cutsetviz.export.drawing.fonts import text_width
from cutsetviz.export.drawing.geometry import Box, Curve, box_path, polyline
from cutsetviz.export.drawing.graph_layout import Layout, route
from cutsetviz.export.drawing.shapes import Item, Label, Shape, paragraph
from cutsetviz.export.moments import Moment
from cutsetviz.export.palette import Palette, mix
from cutsetviz.figures.notation import Scene
from cutsetviz.figures.stepping.ledger import ROWS

_FONT, _LINE = 15, 21
_LONGEST_ARROW, _SIDEWAYS = 46, 8


def ledger(scene: Scene, box: Box, palette: Palette) -> Iterator[Item]:
    rows, columns = scene["rows"], list(scene["columns"])
    is_weighted, hidden = "weight" in rows[0], scene["hidden"]
    lines = [("sample", *columns, *[f"+{hidden:,}"] * bool(hidden))]
    lines += [(row["label"], *row["cells"], *["…"] * bool(hidden)) for row in rows]
    widths = [
        max(text_width(t, _FONT, True) for t in each) + 14 for each in zip(*lines, strict=True)
    ]
    room = box.width * (0.64 if is_weighted else 1)
    widths = [width * room / sum(widths) for width in widths]
    pitch = min(30, (box.height - _LINE) / (ROWS + 1))
    for k, (line, row) in enumerate(zip(lines, [Scene(), *rows], strict=True)):
        x, y, is_bold = box.left, box.top + (k + 0.5) * pitch, k in (0, len(rows))
        for c, (text, width) in enumerate(zip(line, widths, strict=True)):
            if c - 1 in row.get("changed", ()):
                yield Shape(box_path(Box(x + width / 2, y, width, pitch)), mix(palette.sky, 0.35))
            if text:
                colour = palette.ink if 0 < c <= len(columns) else palette.muted
                yield Label(x + width / 2, y, text, _FONT, colour, is_bold).within(width - 4)
            x += width
        if is_weighted:
            weight = Label(
                x + 4, y, row.get("weight", "weight"), _FONT, bold=is_bold, anchor="left"
            )
            yield weight.within(76)
        if row.get("share"):
            length = row["share"] * (box.right - x - 84)
            yield Shape(box_path(Box.at(x + 84, y - 7, length, 14)), palette.orange)
    rule = complex(box.left, box.top + pitch)
    yield Shape(polyline(rule, rule + box.width), None, palette.line, 1)
    caption = Label(box.left, box.bottom - 8, scene["caption"], 14, palette.muted, anchor="left")
    yield caption.within(box.width)


def brute_force(scene: Scene | None, box: Box, palette: Palette) -> Iterator[Item]:
    first = Label(box.left, box.top + 10, "", _FONT, anchor="left")
    if scene is None:
        yield first._replace(text="No message or draw has been made yet.").within(box.width)
        return
    yield first._replace(text=scene["title"], bold=True).within(box.width)
    y = first.y + 27
    for way, colour in zip(scene["ways"], (palette.green, palette.vermillion), strict=True):
        name = first._replace(y=y, text=way["name"], bold=True).within(0.3 * box.width)
        cost = name._replace(x=box.right, text=way["operations"], anchor="right")
        length = max(way["share"] * 0.36 * box.width, 1)
        yield from (name, cost.within(0.3 * box.width))
        yield Shape(box_path(Box.at(box.left + 0.32 * box.width, y - 7, length, 14)), colour)
        labels = list(desk.formula(way["formula"], first._replace(y=y + _LINE), box.width))
        yield from labels
        y = max(label.y for label in labels) + 26
    yield first._replace(y=y - 6, text=scene["terms"]).within(box.width)
    yield from desk.table(scene["board"], Box.at(box.left, y + 10, box.width, 3 * _LINE), palette)
    note = first._replace(y=y + 3 * _LINE + 24, text=scene["note"], size=14)
    yield from (line for line in paragraph(note, box.width, 2) if note.y + 24 < box.bottom + 8)


def arc_messages(
    moment: Moment, layout: Layout, parents: Sequence[tuple[int, ...]], palette: Palette
) -> Iterator[Item]:
    """In the layout's own units. Among dots there is room only for the messages of the moment."""
    frame = moment.frame
    fresh = {(a, b) for a, b, _ in frame["arcs"]} if frame["kind"] == "belief" else set()
    for (source, target), is_repeated in moment.arcs.items():
        is_fresh = (source, target) in fresh
        if not is_fresh and layout.level.form == "dot":
            continue
        if source in parents[target]:
            start, control, end = route(layout, source, target)
        else:
            end, control, start = route(layout, target, source)
        reach = min(_LONGEST_ARROW / (abs(end - start) or 1), 0.8) / 2
        a, b = (
            (1 - t) ** 2 * start + 2 * t * (1 - t) * control + t**2 * end
            for t in (0.5 - reach, 0.5 + reach)
        )
        aside = 1j * _SIDEWAYS * (b - a) / (abs(b - a) or 1)
        curve = Curve(a + aside, (a + b) / 2 + aside, b + aside)
        name = f"message-{source}-{target}-{'repeated' if is_repeated else 'new'}"
        head = min(14 if is_fresh else 11, 0.6 * abs(b - a))
        yield from glyphs.strokes([curve], _pen(is_repeated, is_fresh, palette), head, name)


def _pen(is_repeated: bool, is_fresh: bool, palette: Palette) -> glyphs.Pen:
    colour, dashes = (palette.vermillion, (5, 2.5)) if is_repeated else (palette.green, ())
    return glyphs.Pen(colour, 5 if is_fresh else 2.5, dashes, 1 if is_fresh else 0.55)
