"""The panels under the Step page's pictures: pseudocode, narration with its board, estimates."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from cutsetviz.export.drawing.fonts import text_width
from cutsetviz.export.drawing.geometry import Box, box_path, polyline
from cutsetviz.export.drawing.glyphs import percent
from cutsetviz.export.drawing.shapes import Item, Label, Shape, paragraph
from cutsetviz.export.moments import Moment
from cutsetviz.export.palette import WHITE, Palette, mix
from cutsetviz.figures.notation import Scene, assignment
from cutsetviz.model.evidence import unobserved
from cutsetviz.sampling.plan import Plan

_ROW, _FONT, _STRIP = 21, 15, 48
_MOST_FORMULA_LINES = 3
_TRACK = 0.125


def pseudocode(scene: Scene, moment: Moment, box: Box, palette: Palette) -> Iterator[Item]:
    title, lines = scene["pseudocode"]
    pitch = min(_ROW, box.height / (len(lines) + 1))
    yield _heading(title, box)
    for k, (name, depth, text) in enumerate(lines):
        y = box.top + (k + 1.6) * pitch
        if name == moment.frame["line"]:
            yield Shape(box_path(Box(box.x, y, box.width + 10, pitch, 5)), palette.yellow)
        label = Label(box.left + 14 * depth, y, text, 14.5, anchor="left")
        yield label.within(box.right - label.x)


def narration(moment: Moment, box: Box, palette: Palette) -> Iterator[Item]:
    first = Label(box.left, box.top + 10, moment.frame["text"], 16, bold=True, anchor="left")
    lines = paragraph(first, box.width, 2 if box.width > 500 else 3)
    yield from lines
    if board := moment.board:
        top = max(lines[-1].y, first.y + 20) + 14
        if "formula" in board:
            start = Label(box.left, top + 10, "", _FONT, anchor="left")
            labels = list(formula(board["formula"], start, box.width))
            yield from labels
            top = max(label.y for label in labels) + 14
        bottom = box.bottom - _STRIP * ("strip" in board)
        yield from table(board, Box.at(box.left, top, box.width, bottom - top), palette)
        if "strip" in board:
            yield from _strip(board, Box(box.x, box.bottom - 13, box.width - 36, 24), palette)


def estimates(
    plan: Plan, scene: Scene, moment: Moment, box: Box, palette: Palette
) -> Iterator[Item]:
    """Of two states only the first gets a bar, since the second is what remains."""
    network, exact = plan.network, scene["exact"]
    free = unobserved(network, plan.evidence)
    rows = [(v, s) for v in free for s in range(1 if network.sizes[v] == 2 else network.sizes[v])]
    room = int(box.height / _ROW) - 1
    yield _heading("Beliefs" if scene["unit"] == "round" else "Estimates", box)
    right, blue = box.right - 54 * bool(exact), palette.role_ink("cutset")
    yield Label(right, box.top + 10, "so far", colour=blue, bold=True, anchor="right")
    if exact:
        key = Label(box.right, box.top + 10, "exact", anchor="right")
        yield from (key, _tick(key.box.left - 5, key.y, palette))
    length = max(50, box.width - 260)
    if len(rows) > room:
        more, rows = f"and {len(rows) - room + 1:,} more", rows[: room - 1]
        yield Label(box.left, box.top + (room + 0.6) * _ROW, more, 14, palette.muted, anchor="left")
    for k, (v, s) in enumerate(rows):
        track = Box.at(right - 60 - length, box.top + (k + 1.6) * _ROW - 6, length, 12)
        label = Label(box.left, track.y, assignment(network, v, s), anchor="left")
        yield label.within(track.left - box.left - 6)
        yield Shape(box_path(track), mix(palette.ink, _TRACK))
        p = moment.estimates[v][s] if v in moment.estimates else None
        if p:
            yield Shape(box_path(Box.at(track.left, track.top, track.width * p, 12)), palette.sky)
        value = "–" if p is None else percent(p)
        yield Label(right, track.y, value, colour=blue, bold=True, anchor="right")
        if exact:
            yield _tick(track.left + track.width * exact[v][s], track.y, palette)
            yield Label(box.right, track.y, percent(exact[v][s]), anchor="right")


def _heading(text: str, box: Box) -> Label:
    return Label(box.left, box.top + 10, text, _FONT, bold=True, anchor="left").within(box.width)


def _tick(x: float, y: float, palette: Palette) -> Shape:
    return Shape(box_path(Box(x, y, 2, 17)), palette.ink)


def formula(pieces: Sequence[tuple[str, str]], first: Label, room: float) -> Iterator[Label]:
    """In lines that run down from `first`, broken between pieces."""
    x, line = 0.0, 0
    for (text, subscript), (following, _) in pairwise([*pieces, ("", "")]):
        main = first._replace(text=text.strip()).within(room)
        low = first._replace(text=subscript, size=0.78 * first.size).within(room - main.box.width)
        # Spaces are left to the positions, since some viewers drop them at the ends of a text.
        space = text_width(" ", first.size)
        x += space * text.startswith(" ")
        # A message stays on one line with its arguments.
        arguments = text_width(following, first.size) if following.startswith("(") else 0
        if x and x + main.box.width + low.box.width + arguments > room:
            x, line = 0, line + 1
        y = first.y + line * (_ROW + 1)
        if line == _MOST_FORMULA_LINES:
            yield first._replace(x=first.x + room + 5, y=y - _ROW, text="…", anchor="center")
            return
        for label, drop in ((main, 0), (low, 5)):
            if label.text:
                yield label._replace(x=first.x + x, y=y + drop)
                x += label.box.width
        x += space * (text.endswith(" ") and bool(main.text))


def table(board: Scene, box: Box, palette: Palette) -> Iterator[Item]:
    """It lies on its side. Rows and columns that do not fit are counted."""
    rows = [(board["corner"], board["columns"]), *board["rows"]]
    most = max(int(box.height / (_ROW - 3)), 3)
    if len(rows) > most:
        rows[most - 2 : -1] = [(f"and {len(rows) - most + 1} more tables", ())]
    pitch = min(_ROW, box.height / len(rows))
    x = box.left + min(max(text_width(label, _FONT) for label, _ in rows) + 8, 0.42 * box.width)
    for k, (text, _) in enumerate(rows):
        label = Label(box.left, box.top + (k + 0.5) * pitch, text, _FONT, palette.muted)
        yield label._replace(anchor="left").within(x - box.left - 4)
    count, hidden = len(board["columns"]), board.get("hidden", 0)
    for c in range(count):
        cells = {k: row[c] for k, (_, row) in enumerate(rows) if row}
        widest = max(text_width(text, _FONT, k == 0) for k, text in cells.items())
        width = min(widest + 14, 0.36 * box.width)
        if x + width > box.right - 84 * (c < count - 1 or hidden > 0):
            hidden += count - c
            break
        if c == board.get("marked"):
            column = Box.at(x, box.top, width, len(rows) * pitch)
            yield Shape(box_path(column), mix(palette.sky, 0.35))
        x += width
        for k, text in cells.items():
            label = Label(x - 7, box.top + (k + 0.5) * pitch, text, _FONT, bold=k == 0)
            yield label._replace(anchor="right").within(width - 12)
    rule = complex(box.left, box.top + pitch)
    yield Shape(polyline(rule, rule + x - box.left), None, palette.line, 1)
    if hidden:
        more = Label(x + 6, box.top + pitch / 2, f"+{hidden:,} more", 14, palette.muted)
        yield more._replace(anchor="left").within(box.right - more.x)


def _strip(board: Scene, box: Box, palette: Palette) -> Iterator[Item]:
    """The unit interval, shared out among the states, and where the random number lands."""
    yield from (Label(box.left - 10, box.y, "0"), Label(box.right + 10, box.y, "1"))
    left, uniform = box.left, board["strip"].get("uniform")
    marker = None if uniform is None else Box(left + box.width * uniform, box.y, 5, box.height + 7)
    for s, share in enumerate(board["strip"]["shares"]):
        part, is_drawn = Box.at(left, box.top, box.width * share, box.height), s == board["marked"]
        left = part.right
        yield Shape(box_path(part), palette.blue if is_drawn else mix(palette.ink, _TRACK), WHITE)
        colour = WHITE if is_drawn else palette.ink
        label = Label(part.x, part.y, board["columns"][s], _FONT, colour, is_drawn)
        if marker and marker.overlaps(label.box):
            sides = (part.left, marker.left), (marker.right, part.right)
            start, end = max(sides, key=lambda side: side[1] - side[0])
            label, room = label._replace(x=(start + end) / 2), end - start
        else:
            room = part.width
        if label.box.width < room - 2:
            yield label
    if marker:
        yield Shape(box_path(marker), palette.vermillion, WHITE, 1)
        colour = mix(palette.vermillion, 0.68, palette.ink)
        yield Label(marker.x, box.top - 12, f"{uniform:.3f}", _FONT, colour, bold=True)
