"""The most detail with which a graph fits its room, and the routes of its edges."""

from collections.abc import Iterator, Sequence
from typing import Literal, NamedTuple

import numpy as np

from cutsetviz.export.drawing.fonts import text_width
from cutsetviz.export.drawing.geometry import Box, Curve
from cutsetviz.export.drawing.glyphs import CARD_HEADER, CARD_ROW, CARD_ROW_FONT
from cutsetviz.export.drawing.virtual_children import hung
from cutsetviz.export.graph import Graph
from cutsetviz.figures.look import LOOK
from cutsetviz.model.likelihood import REPORTED, VirtualChild, virtual_children
from cutsetviz.model.network import Floats, Variable


class Level(NamedTuple):
    """`gap` is the room that it needs between two variables, across and down."""

    form: Literal["card", "pill", "dot"]
    font: float
    gap: tuple[float, float]
    padding: float = 0
    height: float = 0


CARD = Level("card", 16, (8, 16), 14)
_PILLS = (
    Level("pill", 20, (24, 34), 14, 40),
    Level("pill", 16, (10, 26), 11, 30),
    Level("pill", 14, (4, 18), 8, 24),
    Level("pill", 12, (2, 4), 6, 19),
)
_DOT = Level("dot", 12, (0, 0))

MOST_CARD_ROWS: int = LOOK["mostCardRows"]
_WIDEST = 230
_LARGEST_SCALE, _MOST_STRETCH = 1.25, LOOK["mostStretch"]
_MARGIN = (10, 22)
_SMALLEST_ZOOM = 0.78
_LONGEST_SIDE = 12_000
_TOLERATED_SHARE: float = LOOK["crowdedShare"]
_MOST_BOXES_AVOIDED = LOOK["mostBoxesAvoided"]
_BENDS = LOOK["bends"]


class Layout(NamedTuple):
    """The boxes lie within `width` and `height`. Magnified by `zoom`, these fill the room."""

    level: Level
    boxes: list[Box]
    width: float
    height: float
    zoom: float
    is_whole: bool


def lay_out(
    graph: Graph, width: float, height: float, largest_zoom: float = 1, is_whole: bool = False
) -> Layout:
    """With `is_whole`, every name and bar is kept, and the layout may outgrow the room."""
    children = virtual_children(graph.network).values()
    real = graph.network.variables[: len(graph.network) - len(children)]
    points = np.array([graph.positions[variable.name] for variable in real], dtype=float)
    points -= points.min(axis=0)
    room = np.array([width, height])
    for level, zoom, growth in _attempts(graph, largest_zoom, is_whole, max(width, height)):
        sizes = _sizes(real, level, room, is_whole)
        centres = _spread(points, sizes, room * growth / zoom)
        if centres is not None and (level is _DOT or not _is_crowded(centres, sizes, level.gap)):
            break
    if centres is None:
        centres = points
    centres = centres - (centres - sizes / 2).min(axis=0) + _MARGIN
    corner = {"card": LOOK["cardCorner"], "pill": level.height / 2, "dot": 0}[level.form]
    boxes = [
        Box(*centre, *size, 0 if role == "evidence" else corner)  # type: ignore[call-arg]
        for centre, size, role in zip(centres.tolist(), sizes.tolist(), graph.roles, strict=False)
    ]
    across, down = (centres + sizes / 2).max(axis=0) + _MARGIN
    layout = Layout(level, boxes, across, down, zoom, is_whole)
    return _with_children(layout, graph, room / zoom) if children else layout


def virtual_text(child: VirtualChild, level: Level) -> str:
    """Beside cards, an uncertain finding shows its likelihoods."""
    return child.states[REPORTED] if level.form == "card" else "?"


def _with_children(layout: Layout, graph: Graph, room: Floats) -> Layout:
    """They take no room from the variables, and the layout grows into what is left over."""
    level, tall = layout.level, min(LOOK["virtualHeight"], layout.boxes[0].height)
    widest = np.inf if layout.is_whole else LOOK["widestVirtual"]
    widths = (
        min(text_width(virtual_text(child, level), CARD_ROW_FONT, bold=True) + 14, widest)
        for child in virtual_children(graph.network).values()
    )
    sizes = [(tall if level is _DOT else max(width, tall), tall) for width in widths]
    across, down = np.maximum(room, (layout.width, layout.height))
    frame = Box(layout.width / 2, layout.height / 2, across, down).grown(-1)
    boxes = hung(graph.network, layout.boxes, sizes, frame)
    left, top = min(0, *(box.left - 1 for box in boxes)), min(0, *(box.top - 1 for box in boxes))
    return layout._replace(
        boxes=[box._replace(x=box.x - left, y=box.y - top) for box in boxes],
        width=max(layout.width, *(box.right + 1 for box in boxes)) - left,
        height=max(layout.height, *(box.bottom + 1 for box in boxes)) - top,
    )


def route(layout: Layout, source: int, target: int) -> Curve:
    """The gentlest bend that stays on the page and passes behind the fewest other variables."""
    ends = layout.boxes[source], layout.boxes[target]
    if not 2 < len(layout.boxes) <= _MOST_BOXES_AVOIDED:
        return bent(*ends, 0)
    others = np.delete(layout.boxes, (source, target), axis=0)
    t = np.linspace(0, 1, 17)[:, None]
    costs = {}
    for bend in _BENDS:
        start, control, end = bent(*ends, bend)
        points = (1 - t) ** 2 * start + 2 * t * (1 - t) * control + t**2 * end
        is_inside = (abs(points.real - others[:, 0]) <= others[:, 2] / 2 + 4) & (
            abs(points.imag - others[:, 1]) <= others[:, 3] / 2 + 4
        )
        xs, ys = points.real / layout.width, points.imag / layout.height
        if min(xs.min(), ys.min()) < 0 or max(xs.max(), ys.max()) > 1:
            continue
        costs[bend] = is_inside.any(axis=0).sum() + abs(bend) / 130
        if not is_inside.any():
            break
    return bent(*ends, min(costs, key=costs.__getitem__))


def bent(source: Box, target: Box, bend: float) -> Curve:
    way = target.centre - source.centre
    control = source.centre + way / 2 - 1j * way * bend / (abs(way) or 1)
    if bend:
        return Curve(source.border(control), control, target.border(control))
    start, end = source.border(target.centre), target.border(source.centre)
    return Curve(start, (start + end) / 2, end)


def _attempts(
    graph: Graph, largest_zoom: float, is_whole: bool, side: float
) -> Iterator[tuple[Level, float, tuple[float, float]]]:
    """From most to least legible: a level, its magnification, and how the room grows each way."""
    zooms = np.geomspace(largest_zoom, _SMALLEST_ZOOM, 9).tolist()
    tries = [(CARD, zoom) for zoom in zooms if graph.bars is not None]
    if graph.bars is None or not is_whole:
        tries += [(_PILLS[0], zoom) for zoom in zooms if zoom > 1]
        tries += [(level, 1) for level in _PILLS[:-1]]
    if not is_whole:
        tries += [(_PILLS[-1], 1), (_PILLS[-1], 0.85), (_DOT, 1)]
    yield from ((level, zoom, (1, 1)) for level, zoom in tries)
    level = _PILLS[2] if graph.bars is None else CARD
    for growth in np.geomspace(1, _LONGEST_SIDE / side, 36):
        # Cards are tall, so a taller page of the same area often suits them.
        taller = min(growth, 1.4)
        yield level, 1, (growth / taller, min(growth * taller, _LONGEST_SIDE / side))
        yield level, 1, (growth, growth)


def _sizes(variables: Sequence[Variable], level: Level, room: Floats, is_whole: bool) -> Floats:
    count = len(variables)
    if level is _DOT:
        return np.full((count, 2), np.clip(0.36 * np.sqrt(room.prod() / count), 7, 15))
    sizes = np.array([_size(variable, level, is_whole) for variable in variables])
    return sizes if is_whole else np.minimum(sizes, (_WIDEST, np.inf))


def _size(variable: Variable, level: Level, is_whole: bool) -> tuple[float, float]:
    name = text_width(variable.name, level.font, bold=True) + 2 * level.padding
    if level.form == "pill":
        return max(name, 1.15 * level.height), level.height
    states = variable.states if is_whole else variable.states[:MOST_CARD_ROWS]
    widest = max(text_width(state, CARD_ROW_FONT) for state in states)
    return max(name, widest + 68, 104), CARD_HEADER + CARD_ROW * len(states) + 6


def _spread(points: Floats, sizes: Floats, room: Floats) -> Floats | None:
    """As far apart as the room allows; None if it cannot hold even one variable."""
    free = room - sizes.max(axis=0) - np.multiply(_MARGIN, 2)
    if free.min() < 0:
        return None
    # Long names need more than the usual room between neighbours.
    most = max(_LARGEST_SCALE, sizes[:, 0].max() / 120, room.max() / 1200)
    scales = np.minimum(free / np.maximum(points.max(axis=0), 1e-9), most)
    return np.asarray(points * np.minimum(scales, scales[::-1] * _MOST_STRETCH))


def _is_crowded(centres: Floats, sizes: Floats, gap: tuple[float, float]) -> bool:
    """Whether any two overlap, or more than a few are closer than the gap."""
    close = 0
    for v in range(len(centres)):
        apart = abs(centres - centres[v]) - (sizes + sizes[v]) / 2
        apart[v] = np.inf
        close += (apart < gap).all(axis=1).any()
        if (apart < 1).all(axis=1).any() or close > _TOLERATED_SHARE * len(centres):
            return True
    return False
