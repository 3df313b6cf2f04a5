"""The Overview at one moment, as web/pages/overview_page.js draws it."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from cutsetviz.export.drawing import glyphs
from cutsetviz.export.drawing.geometry import Box, box_path, circle, joined, polyline
from cutsetviz.export.drawing.graph_layout import bent
from cutsetviz.export.drawing.shapes import Drawing, Item, Label, Shape, paragraph, placed
from cutsetviz.export.palette import WHITE, Palette, mix
from cutsetviz.figures.notation import Scene

_CARD = (108, glyphs.CARD_HEADER + glyphs.CARD_ROW + 6)
_NARROWEST_SIDE, _GAP = 520, 10
_SIDE_HEIGHT, _FUNNEL_SHARE = 520, 0.37
_QUESTION_HEIGHT, _REMARK_HEIGHT = 36, 42


class Moment(NamedTuple):
    """`asked` is the variable that is estimated. The run and the sample count from 1."""

    asked: int
    run: int
    sample: int


def overview_drawing(
    scene: Scene, moment: Moment, width: float, height: float, palette: Palette
) -> Drawing:
    """Side by side, or one above the other in a narrow column. It shrinks to fit the width."""
    is_stacked = width < _NARROWEST_SIDE
    columns, rows = (1, 2) if is_stacked else (2, 1)
    full = max(width, columns * (_NARROWEST_SIDE + _GAP) - _GAP)
    across = (full + _GAP) / columns - _GAP
    spare = height * full / width - _QUESTION_HEIGHT - _REMARK_HEIGHT
    down = _SIDE_HEIGHT if is_stacked else min(max(spare, 0.85 * _SIDE_HEIGHT), _SIDE_HEIGHT)
    question = f"{scene['question']} {scene['events'][moment.asked]}?"
    items: list[Item] = [Label(0, 14, question, 22, bold=True, anchor="left").within(full)]
    for k, side in enumerate(scene["sides"]):
        x, y = (0, k * (down + _GAP)) if is_stacked else (k * (across + _GAP), 0)
        parts = _side(scene, side, moment, Box.at(0, 0, across, down, 10), palette)
        items += placed(parts, x, y + _QUESTION_HEIGHT)
    bottom = _QUESTION_HEIGHT + rows * (down + _GAP) - _GAP
    remark = f"Run {moment.run} of {scene['runs']}, sample {moment.sample}. {scene['remark']}"
    items += paragraph(Label(0, bottom + 14, remark, 14, palette.muted, anchor="left"), full, 2)
    return Drawing(full, bottom + _REMARK_HEIGHT, tuple(items)).scaled(width / full)


def _side(scene: Scene, side: Scene, moment: Moment, box: Box, palette: Palette) -> Iterator[Item]:
    asked, run, sample = moment
    colour = getattr(palette, side["colour"])
    ink, split = mix(colour, 0.65, palette.ink), box.height * (1 - _FUNNEL_SHARE)
    yield Shape(box_path(box), None, palette.line, 1)
    title = Label(12, 20, f"{side['title']} ", 19, ink, bold=True, anchor="left")
    yield title
    does = Label(title.box.right, 20, side["does"], 19, anchor="left")
    yield does.within(box.width - does.x - 10)
    yield from _network(scene, side, moment, Box.at(14, 42, box.width - 28, split - 52), palette)
    yield Shape(polyline(complex(0, split), complex(box.width, split)), None, palette.line, 1)
    estimate = glyphs.percent(side["estimates"][asked][run - 1][sample - 1])
    error = f"Typical error: {100 * side['errors'][asked][sample - 1]:.1f} percentage points"
    yield Label(12, split + 16, f"Estimate: {estimate}", 16, ink, True, "left")
    yield Label(box.width - 12, split + 16, error, 16, ink, True, "right")
    plot = Box.at(52, split + 40, box.width - 152, box.height - split - 66)
    runs = np.array(side["estimates"][asked])
    yield from _funnel(runs, scene["truths"][asked], moment, plot, colour, palette)


def _network(
    scene: Scene, side: Scene, moment: Moment, room: Box, palette: Palette
) -> Iterator[Item]:
    points = np.array([(node["x"], node["y"]) for node in scene["nodes"]], dtype=float)
    shares = (points - points.min(axis=0)) / np.maximum(np.ptp(points, axis=0), 1) - 0.5
    centres = (room.x, room.y) + shares * np.subtract((room.width, room.height), _CARD)
    boxes = [Box(x, y, *_CARD, 9) for x, y in centres.tolist()]
    curves = [bent(boxes[parent], boxes[child], 0) for parent, child in scene["arcs"]]
    yield from glyphs.strokes(curves, glyphs.edge_pen("arc", False, palette), 10, None)
    for v, (node, box) in enumerate(zip(scene["nodes"], boxes, strict=True)):
        states, identity = node["states"], f"{side['key']}-variable-{v}"
        role = "cutset" if v in side["sampled"] else "summed" if v in side["shown"] else "evidence"
        if v == moment.asked:
            yield from glyphs.halo(role, box, "active", palette)
        if role == "evidence":
            yield from glyphs.card(role, box, [(states[node["observed"]], None)], palette, identity)
        else:
            shown = side["shown"][v][moment.run - 1][moment.sample - 1]
            bar = [(states[0], shown)] if role == "summed" else []
            yield from glyphs.card(role, box, bar, palette, identity)
            if role == "cutset":
                yield from _switch(box, states, shown, palette)
        name = glyphs.name_label(role, box, "", palette, node["name"], 16)
        yield name._replace(y=box.top + glyphs.CARD_HEADER / 2 + 1).within(box.width - 14)


def _switch(card: Box, states: list[str], drawn: int, palette: Palette) -> Iterator[Item]:
    width, top = (card.width - 10) / len(states), card.top + glyphs.CARD_HEADER + 2
    for s, state in enumerate(states):
        cell = Box.at(card.left + 5 + s * width, top, width, glyphs.CARD_ROW - 2, 3)
        if s == drawn:
            yield Shape(box_path(cell), palette.ink)
        colour = WHITE if s == drawn else palette.muted
        yield Label(cell.x, cell.y, state, colour=colour, bold=s == drawn).within(width)


def _funnel(
    runs: np.ndarray, truth: float, moment: Moment, plot: Box, colour: str, palette: Palette
) -> Iterator[Item]:
    def y_of(p: float) -> float:
        return plot.bottom - p * plot.height

    def level(p: float, pen: glyphs.Pen) -> Shape:
        return Shape(
            polyline(complex(plot.left, y_of(p)), complex(plot.right, y_of(p))), None, *pen
        )

    samples = runs.shape[1]
    xs = np.linspace(plot.left, plot.right, samples)
    lines = (xs + 1j * (plot.bottom - runs * plot.height)).tolist()
    for p in (0, 0.5, 1):
        yield level(p, glyphs.Pen(palette.line, 1))
        yield Label(plot.left - 8, y_of(p), f"{p:.0%}", colour=palette.muted, anchor="right")
    for sample in (1, samples // 2):
        yield Label(xs[sample - 1], plot.bottom + 13, str(sample), colour=palette.muted)
    end = Label(plot.right - 12, plot.bottom + 13, f"{samples} samples", anchor="left")
    yield end._replace(colour=palette.muted)
    yield Shape(joined(polyline(*line) for line in lines), None, mix(colour, 0.35), 1)
    yield level(truth, glyphs.Pen(palette.ink, 1.5, (6, 4)))
    label = Label(plot.right + 9, y_of(truth), f"truth {glyphs.percent(truth)}", 15, bold=True)
    yield label._replace(anchor="left").within(86)
    played = lines[moment.run - 1][: moment.sample]
    yield Shape(polyline(*played), None, colour, 3.5)
    yield Shape(circle(played[-1], 5.5), colour, WHITE)
