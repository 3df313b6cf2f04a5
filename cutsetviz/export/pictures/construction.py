"""Building the tree: one frame, or all of them, each with its graph, its tree and its sentence."""

from collections.abc import Callable, Iterable, Iterator
from functools import cached_property, partial

from cutsetviz.errors import CutsetvizError
from cutsetviz.export.drawing.geometry import Box, box_path
from cutsetviz.export.drawing.graph_layout import lay_out
from cutsetviz.export.drawing.legend import legend, patch_colour
from cutsetviz.export.drawing.network import GraphDrawer
from cutsetviz.export.drawing.shapes import Drawing, Item, Label, Shape, paragraph, placed
from cutsetviz.export.drawing.tree import TreeDrawer, TreeLook
from cutsetviz.export.files import PRESETS, ExportedFile, Picture, Preset, PresetName
from cutsetviz.export.graph import frame_graph
from cutsetviz.export.pictures.common import drawn, noting
from cutsetviz.export.writers.animation import gif_file, pages_file
from cutsetviz.figures.construction import Construction
from cutsetviz.figures.notation import Scene
from cutsetviz.model.project import Project

_MOST_FRAMES = 60
_NARROWEST_SHARED = 600
_MARGIN, _TITLE, _ROW = 10, 30, 26


def frame_picture(project: Project, construction: Construction, position: int) -> Picture:
    _require_variables(project)
    position = min(position, len(construction.frames) - 1)
    return drawn(lambda preset: _FrameDrawer(project, construction, preset).draw(position))


def frames_picture(project: Project, construction: Construction) -> Picture:
    _require_variables(project)
    last = len(construction.frames) - 1
    positions = [*range(min(last, _MOST_FRAMES - 1)), last]

    def make(
        write: Callable[[Iterable[Drawing], Preset], ExportedFile], name: PresetName
    ) -> ExportedFile:
        drawer = _FrameDrawer(project, construction, PRESETS[name])
        return write(map(drawer.draw, positions), PRESETS[name])

    notice = f"To stay small, the file holds the first {_MOST_FRAMES - 1} steps and the last."
    formats = {"gif": partial(make, gif_file), "pdf": partial(make, pages_file)}
    return noting(formats, [notice] * (last >= _MOST_FRAMES))


def _require_variables(project: Project) -> None:
    if not len(project.drawn):
        raise CutsetvizError("The network is empty, so there is nothing to export.")


class _FrameDrawer:
    """All keeps its place from frame to frame. In a column the tree goes under the graph."""

    def __init__(self, project: Project, construction: Construction, preset: Preset) -> None:
        self._project, self._construction, self._palette = project, construction, preset.palette
        self._font, self._lines = (21, 2) if preset.is_slide else (15, 4)
        self._zoom = 1.3 if preset.is_slide else 1
        width = preset.width - 2 * _MARGIN
        words = 1.25 * self._font * self._lines
        is_narrow = width < _NARROWEST_SHARED
        key = 24 * self._zoom * (3 if is_narrow else 2)
        if is_narrow:
            self._left = Box.at(_MARGIN, _MARGIN, width, 330)
            self._right = Box.at(_MARGIN, self._left.bottom, width, 290)
        else:
            height = preset.height - 2 * _MARGIN - words - key if preset.is_slide else 380
            self._left = Box.at(_MARGIN, _MARGIN, 0.52 * width, height)
            self._right = Box.at(self._left.right + _MARGIN, _MARGIN, 0.47 * width, height)
        self._key = Box.at(_MARGIN, self._right.bottom, width, key)
        self._size = preset.width, self._key.bottom + words + _MARGIN
        start = frame_graph(project, construction, 0)
        layout = lay_out(start, self._left.width, self._left.height, self._zoom)
        self._graph_drawer = GraphDrawer(layout, preset.palette)

    def draw(self, position: int) -> Drawing:
        frame = self._construction.frames[position]
        graph = frame_graph(self._project, self._construction, position)
        picture = self._graph_drawer.draw(graph)
        key = legend(graph.legend, self._key.width / self._zoom, self._palette).scaled(self._zoom)
        key = key.scaled(min(1, self._key.height / key.height))
        first = Label(_MARGIN, self._key.bottom + 0.7 * self._font, frame.text, self._font)
        items = [
            *picture.centred_in(self._left),
            *key.centred_in(self._key),
            *paragraph(first._replace(anchor="left"), self._key.width, self._lines),
        ]
        notices = picture.notices
        if frame.table:
            items += self._table(frame.table)
        else:
            for tree in self._trees(position):
                items += tree.items
                notices += tree.notices
        return Drawing(*self._size, tuple(items), tuple(dict.fromkeys(notices)))

    @cached_property
    def _columns(self) -> list[tuple[Construction, Box, Scene]]:
        own, room = self._construction, self._right
        shown = [own, own.with_best_order()] if own.chosen else [own]
        width = room.width / len(shown)
        boxes = [Box.at(room.left + k * width, room.top, width, room.height) for k in (0, 1)]
        return [
            (each, box, each.outline((width / self._zoom, (box.height - _TITLE) / self._zoom)))
            for each, box in zip(shown, boxes, strict=False)
        ]

    def _trees(self, position: int) -> Iterator[Drawing]:
        for each, box, scene in self._columns:
            frames = each.frames[: position + 1] if each is self._construction else each.frames
            turns = [frame for frame in frames if frame.kind == "eliminate"]
            made = sorted({frame.cluster for frame in turns if frame.cluster is not None})
            if not made:
                continue
            width, is_done = max(len(frame.others) for frame in turns), frames[-1].kind == "done"
            name = "This order" if each.chosen else "Best order found"
            text = f"{name}: width {width}{'' if is_done else ' so far'}"
            title = Label(box.x, box.top + _TITLE / 2, text, 15 * self._zoom, bold=True)
            number = {c: k for k, c in enumerate(made)}
            grown = {
                "clusters": [scene["clusters"][c] for c in made],
                "edges": [(number[f.cluster or 0], number[c]) for f in turns for c in f.linked],
            }
            marked = [frames[-1].cluster]
            if is_done:
                marked = [c for c in made if len(each.tree.clusters[c]) > width]
            look = TreeLook({number[c]: ["widest"] for c in made if c in marked})
            whole, part = TreeDrawer(scene, self._palette), TreeDrawer(grown, self._palette)
            scale = min(whole.scale_for(box.width, box.height - _TITLE), 1.2 * self._zoom)
            drawing = part.draw(look, scale)
            shift = (part.bounds().centre - whole.bounds().centre) * scale
            place = box._replace(x=box.x + shift.real, y=box.y + shift.imag + _TITLE / 2)
            yield drawing._replace(items=(title.within(box.width), *drawing.centred_in(place)))

    def _table(self, table: Scene) -> Iterator[Item]:
        keys, room = len(table["parents"]), self._right.width / self._zoom
        states = (f"{table['child']} = {state}" for state in table["states"])
        rows = [[*table["parents"], *states], *table["rows"]]
        column = min(room / len(rows[0]), 130)
        width, height = column * len(rows[0]), _ROW * (len(rows) + 2)
        shade = Box.at(0, _ROW, column * keys, _ROW * len(rows), 6)
        items: list[Item] = [
            Shape(box_path(shade), patch_colour("family", self._palette)),
            Label(width / 2, _ROW / 2 - 4, table["title"], 17, bold=True).within(room),
        ]
        for r, row in enumerate(rows):
            for k, text in enumerate(row):
                label = Label(column * (k + 0.5), _ROW * (r + 1.5), text, 15, bold=not r)
                items.append(label.within(column - 6))
        if table["more"]:
            items.append(Label(width / 2, height - _ROW / 2, table["more"]))
        corner = self._right.centre - complex(width, height) * self._zoom / 2
        return placed(items, corner.real, corner.imag, self._zoom)
