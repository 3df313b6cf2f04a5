"""The map of tuples as shapes and labels, as web/player/tuple_map.js draws it."""

import math
from collections.abc import Iterator, Sequence
from itertools import groupby

from cutsetviz.export.drawing.fonts import text_width
from cutsetviz.export.drawing.geometry import Box, box_path, circle, polyline
from cutsetviz.export.drawing.glyphs import percent
from cutsetviz.export.drawing.shapes import Drawing, Item, Label, Shape, paragraph
from cutsetviz.export.moments import Moment
from cutsetviz.export.palette import GREYS, WHITE, Palette, mix
from cutsetviz.figures.look import LOOK
from cutsetviz.figures.notation import Scene, plural
from cutsetviz.model.network import Network

_FONT, _BAND, _CAPTION = LOOK["mapFont"], LOOK["mapBand"], 42


class MapDrawer:
    """`is_chain` is false for conditioning, which takes the tuples in turn."""

    def __init__(
        self, scene: Scene, network: Network, is_chain: bool, room: Box, palette: Palette
    ) -> None:
        self._map, self._network, self._is_chain = scene, network, is_chain
        self._room, self._palette = room, palette
        down, across = ([network.variables[v] for v in scene[axis]] for axis in ("down", "across"))
        widths = [text_width(text, _FONT, True) for v in down for text in (v.name, *v.states)]
        self._band_width = min(max(widths, default=0) + 8, room.width / 3 / max(len(down), 1))
        names = max(text_width(v.name, _FONT, True) for v in across)
        left = max(len(down) * self._band_width, min(names + 10, 130)) + 8
        top = len(across) * _BAND + 6
        height = room.height - top - _CAPTION - (_BAND if down else 4)
        width = room.width - left - 10
        self._first = Box.at(left, top, width / len(scene["columns"]), height / len(scene["rows"]))
        self._islands = max(scene["islands"]) + 1 if is_chain else 1
        self._shades = list(self._cell_shades())

    def draw(self, moment: Moment) -> Drawing:
        cells = range(len(self._map["probabilities"]))
        items: list[Item] = [Shape(box_path(self._cell(k)), self._shades[k], WHITE) for k in cells]
        items += [*self._bands(), *self._walk(moment), *self._caption(moment)]
        items += (item for cell in cells for item in self._writing(cell, moment))
        return Drawing(self._room.width, self._room.height, tuple(items))

    def _cell(self, cell: int) -> Box:
        (row, column), first = divmod(cell, len(self._map["columns"])), self._first
        return first._replace(x=first.x + column * first.width, y=first.y + row * first.height)

    def _cell_shades(self) -> Iterator[str]:
        palette, largest = self._palette, max(self._map["probabilities"])
        colours = [palette.blue, palette.vermillion, palette.green, palette.purple, palette.orange]
        if palette is GREYS:
            # Greys that differed by island would be taken for differences in probability.
            colours = [palette.muted]
        for p, island in zip(self._map["probabilities"], self._map["islands"], strict=True):
            colour = colours[max(island, 0) % len(colours) if self._islands > 1 else 0]
            yield mix(colour, p and 0.07 + 0.58 * math.sqrt(p / largest))

    def _writing(self, cell: int, moment: Moment) -> Iterator[Item]:
        box, island = self._cell(cell), self._map["islands"][cell]
        if island < 0:
            yield Label(box.x, box.y, "×", min(_FONT, box.height), mix(self._palette.ink, 0.45))
            return
        if self._islands > 1 and box.height >= 16 and island < 26:
            yield Label(box.left + 8, box.top + 9, chr(ord("a") + island), bold=True)
        if box.width >= 100 and box.height >= 74:
            reach = min(box.height / 2 - 12, 30)
            exact = percent(self._map["probabilities"][cell])
            yield from Label(box.x, box.y - reach, f"exact {exact}").backed(self._shades[cell])
            if self._is_chain and moment.visits:
                visited = f"visited {percent(moment.visits[cell] / moment.visits.total())}"
                yield from Label(box.x, box.y + reach, visited).backed(self._shades[cell])

    def _bands(self) -> Iterator[Item]:
        first, names, down = self._first, self._network.names, self._map["down"]
        for k, v in enumerate(self._map["across"]):
            y = 4 + (k + 0.5) * _BAND
            name = Label(first.left - 6, y, names[v], bold=True, anchor="right")
            yield name.within(first.left - 10)
            for middle, length, state in _runs(self._map["columns"], k):
                box = Box(first.left + middle * first.width, y, length * first.width, _BAND)
                yield from self._band(box, v, state)
        for k, v in enumerate(down):
            x = first.left - 2 - (len(down) - k - 0.5) * self._band_width
            y = first.top + len(self._map["rows"]) * first.height + _BAND / 2
            yield Label(x, y, names[v], bold=True).within(self._band_width - 2)
            for middle, length, state in _runs(self._map["rows"], k):
                y = first.top + middle * first.height
                yield from self._band(Box(x, y, self._band_width, length * first.height), v, state)

    def _band(self, box: Box, variable: int, state: int) -> Iterator[Item]:
        yield Shape(box_path(box), self._palette.line if state % 2 else self._palette.wash, WHITE)
        name = self._network.variables[variable].states[state]
        label = Label(box.x, box.y, name).within(box.width - 2)
        if box.height >= _FONT - 2 and box.width >= 12:
            yield label if label.text == name or box.width > 34 else label._replace(text=name[0])

    def _walk(self, moment: Moment) -> Iterator[Shape]:
        ring = 0.42 * min(self._first.width, self._first.height, 40)
        most = max(moment.visits.values(), default=1)
        for cell, visits in moment.visits.items() if self._is_chain else ():
            dot = circle(self._cell(cell).centre, 0.75 * ring * math.sqrt(visits / most))
            yield Shape(dot, self._palette.ink, opacity=0.8)
        if trail := [self._cell(cell).centre for cell in moment.trail]:
            yield Shape(polyline(*trail), None, self._palette.orange, 2, opacity=0.6)
            yield Shape(circle(trail[-1], ring), None, self._palette.role_ink("evidence"), 5.5)
            yield Shape(circle(trail[-1], ring), None, self._palette.orange, 4)

    def _caption(self, moment: Moment) -> list[Label]:
        samples = plural(moment.visits.total(), "sample") if moment.visits else "samples"
        ring = (
            "The ring is the tuple in hand."
            if not self._is_chain
            else f"Ring and line follow the chain; a dot's area is its share of the {samples}."
        )
        if self._islands > 1:
            ring += f" {plural(self._islands, 'island')}, lettered: it can never leave its own."
        text = f"Darker is more probable; × is impossible. {ring}"
        y = self._room.height - _CAPTION + 12
        first = Label(10, y, text, colour=self._palette.muted, anchor="left")
        return paragraph(first, self._room.width - 20, 2)


def _runs(tuples: Sequence[Sequence[int]], k: int) -> Iterator[tuple[float, int, int]]:
    """The middle, the length and the state of each run of the k-th variable along an axis."""
    start = 0
    for prefix, run in groupby(tuples, key=lambda each: each[: k + 1]):
        length = len(list(run))
        yield start + length / 2, length, prefix[k]
        start += length
