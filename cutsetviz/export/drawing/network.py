"""A graph as shapes and labels, as web/graph/graph_view.js draws it."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cache, partial
from itertools import combinations
from typing import get_args

from cutsetviz.export.drawing import glyphs
from cutsetviz.export.drawing.fonts import text_width
from cutsetviz.export.drawing.geometry import Box, Curve, box_path, polygon
from cutsetviz.export.drawing.graph_layout import MOST_CARD_ROWS, Layout, bent, route, virtual_text
from cutsetviz.export.drawing.legend import patch_colour
from cutsetviz.export.drawing.shapes import Drawing, Item, Label, Shape, clipped
from cutsetviz.export.graph import Edge, EdgeKind, Graph, Patch
from cutsetviz.export.palette import Palette
from cutsetviz.figures.look import LOOK
from cutsetviz.model.likelihood import VirtualChild

_MOST_SPARSE_EDGES = 300
_MOST_WEBBED = 6
_MOST_NAMED_REPLICAS = LOOK["mostNamedReplicas"]
_MOST_LABELLED_DOTS = LOOK["mostLabelledDots"]


class GraphDrawer:
    """Keeps the routes of edges, since an animation draws one layout many times."""

    def __init__(self, layout: Layout, palette: Palette) -> None:
        self._layout, self._palette = layout, palette
        self._boxes, self._level = layout.boxes, layout.level
        self._route = cache(partial(route, layout))

    def draw(self, graph: Graph) -> Drawing:
        items = [*(self._patch(graph.patch) if graph.patch else ()), *self._edges(graph)]
        for v, mark in graph.marks.items():
            items += glyphs.halo(graph.roles[v], self._boxes[v], mark, self._palette)
        for v in range(len(self._boxes)):
            items += self._variable(graph, v)
        labels = self._dot_labels(graph) if self._level.form == "dot" else self._tags(graph)
        items += (part for label in labels for part in label.backed())
        notices = tuple(self._omissions(graph, items))
        layout = self._layout
        return Drawing(layout.width, layout.height, tuple(items), notices).scaled(layout.zoom)

    def _omissions(self, graph: Graph, items: Sequence[Item]) -> Iterator[str]:
        written = {item.text for item in items if isinstance(item, Label)}
        names = [v.name for v in graph.network.variables if not isinstance(v, VirtualChild)]
        unnamed = sum(name not in written for name in names)
        if graph.bars is not None and self._level.form != "card":
            yield "The posterior bars do not fit this preset."
        if unnamed:
            yield f"There is no room to write {unnamed} of the {len(names)} names in full."

    def _patch(self, patch: Patch) -> Iterator[Item]:
        """Bands from the centre to the others, and webs between those that enclose no stranger."""
        colour, boxes = patch_colour(patch.kind, self._palette), self._boxes
        inside, centre = {patch.centre, *patch.others}, boxes[patch.centre]
        band = 0.6 * centre.height + 6
        spokes = [self._route(v, patch.centre) for v in patch.others]
        yield from glyphs.strokes(spokes, glyphs.Pen(colour, band), 0, "patch") if spokes else ()
        strangers = [(box.x, box.y) for v, box in enumerate(boxes) if v not in inside]
        for a, b in combinations(patch.others if len(patch.others) <= _MOST_WEBBED else (), 2):
            web = polygon(centre.centre, boxes[a].centre, boxes[b].centre)
            if not any(web.contains_point(p, radius=r) for p in strangers for r in (band, -band)):
                yield Shape(web, colour, colour, band)
        for v in sorted(inside):
            box = boxes[v].grown(9)
            yield Shape(box_path(box._replace(corner=box.height / 2)), colour)

    def _edges(self, graph: Graph) -> Iterator[Item]:
        groups: defaultdict[tuple[EdgeKind, bool], list[Curve]] = defaultdict(list)
        replicas: list[Item] = []
        for edge in graph.edges:
            if graph.has_replica(edge):
                box, parts = self._replica(graph, edge)
                replicas += parts
                curve = bent(box, self._boxes[edge.target], 0)
            else:
                curve = self._route(edge.source, edge.target)
            groups[edge.kind, edge.is_cut].append(curve)
        is_dot = self._level.form == "dot"
        head = min(0.7 * self._boxes[0].width, 8) if is_dot else 0.7 * self._level.font
        for kind, is_cut in sorted(
            groups, key=lambda g: (not g[1], get_args(EdgeKind).index(g[0]))
        ):
            pen = glyphs.edge_pen(kind, is_cut, self._palette)
            if kind != "loop" and len(graph.edges) > _MOST_SPARSE_EDGES:
                pen = glyphs.Pen(
                    pen.colour, 0.8, (), 0.1 if is_cut else 0.45 if kind == "arc" else 0.7
                )
            elif is_dot and kind in ("arc", "link", "marriage"):
                pen = pen._replace(width=1)
            length = {"arc": head, "loop": max(head, 11)}.get(kind, 0)
            name = f"edges-{kind}{'-cut' * is_cut}"
            yield from glyphs.strokes(groups[kind, is_cut], pen, length, name)
        yield from replicas

    def _replica(self, graph: Graph, edge: Edge) -> tuple[Box, list[Item]]:
        parent, child = self._boxes[edge.source], self._boxes[edge.target]
        centre = parent.centre + 0.47 * (child.centre - parent.centre)
        role, side = graph.roles[edge.source], min(0.8 * parent.height, 13)
        box = Box(centre.real, centre.imag, side, side)
        labels = []
        if len(self._boxes) <= _MOST_NAMED_REPLICAS:
            name = clipped(graph.network.names[edge.source], 14, 80, bold=True)
            box = box._replace(width=max(text_width(name, 14, True) + 14, 25), height=22)
            labels.append(glyphs.name_label(role, box, "", self._palette, name, 14))
        return box, [glyphs.pill(role, box, "", self._palette), *labels]

    def _variable(self, graph: Graph, v: int) -> Iterator[Item]:
        role, box, mark = graph.roles[v], self._boxes[v], graph.marks.get(v, "")
        variable, identity = graph.network.variables[v], f"variable-{v}-{role}"
        label = glyphs.name_label(role, box, mark, self._palette, variable.name, self._level.font)
        if isinstance(variable, VirtualChild) and self._level.form != "dot":
            text = virtual_text(variable, self._level)
            yield glyphs.pill(role, box, mark, self._palette, f"variable-{v}-virtual")
            label = glyphs.name_label(role, box, mark, self._palette, text, glyphs.CARD_ROW_FONT)
            yield label.within(box.width - 6)
            return
        if self._level.form == "card" and graph.bars is not None:
            rows: list[tuple[str, float | None]]
            rows = list(zip(variable.states, graph.bars[v], strict=True))
            if len(rows) > MOST_CARD_ROWS and not self._layout.is_whole:
                rows[MOST_CARD_ROWS - 1 :] = [(f"{len(rows) - MOST_CARD_ROWS + 1} more…", None)]
            yield from glyphs.card(role, box, rows, self._palette, identity)
            label = label._replace(y=box.top + glyphs.CARD_HEADER / 2 + 1)
        else:
            yield glyphs.pill(role, box, mark, self._palette, identity)
        if self._level.form != "dot":
            yield label.within(box.width - 2 * self._level.padding + 4)

    def _tags(self, graph: Graph) -> Iterator[Label]:
        size = min(self._level.font, 16)
        for v, tag in graph.tags.items():
            box, colour = self._boxes[v], self._palette.role_ink(graph.roles[v])
            below = box.bottom + 0.65 * size + 4 * (graph.marks.get(v) in ("active", "sink"))
            yield Label(box.x, below, tag, size, colour, bold=True).within(max(box.width, 110))

    def _dot_labels(self, graph: Graph) -> Iterator[Label]:
        """Names for as many dots as have room, the marked and the fixed ones first."""

        def rank(v: int) -> int:
            is_urgent = graph.marks.get(v) in ("active", "sink")
            return 0 if is_urgent else ("cutset", "evidence", "summed").index(graph.roles[v]) + 1

        count = len(self._boxes)
        wanted = [v for v in range(count) if rank(v) < 3 or count <= _MOST_LABELLED_DOTS]
        written: list[Box] = []
        for v in sorted(wanted, key=rank)[:_MOST_LABELLED_DOTS]:
            name, is_urgent = graph.network.names[v], rank(v) == 0
            text = f"{name}: {graph.tags[v]}" if is_urgent and v in graph.tags else name
            label = Label(0, 0, text, self._level.font + 2 * is_urgent, bold=is_urgent).within(170)
            taken = written if is_urgent else [*written, *self._boxes]
            for spot in self._spots(self._boxes[v], label.box.grown(1)):
                if not any(map(spot.overlaps, taken)):
                    written.append(spot)
                    yield label._replace(x=spot.x, y=spot.y)
                    break

    def _spots(self, dot: Box, label: Box) -> Iterator[Box]:
        dx, dy = (dot.width + label.width) / 2 + 3, (dot.height + label.height) / 2 + 1
        for x, y in ((0, dy), (0, -dy), (dx, 0), (-dx, 0)):
            spot = label._replace(x=dot.x + x, y=dot.y + y)
            if spot.left >= 0 and spot.right <= self._layout.width:
                yield spot
