"""An exercise's graph, with its cluster tree or its tables beside it, drawn for paper."""

from collections.abc import Sequence
from dataclasses import replace

from cutsetviz.export.drawing.geometry import Box, polyline
from cutsetviz.export.drawing.graph_layout import lay_out
from cutsetviz.export.drawing.legend import legend
from cutsetviz.export.drawing.network import GraphDrawer
from cutsetviz.export.drawing.shapes import Drawing, Item, Label, Shape, placed
from cutsetviz.export.drawing.tree import TreeDrawer, TreeLook
from cutsetviz.export.graph import Edge, Graph, project_graph, with_loop
from cutsetviz.export.palette import Palette
from cutsetviz.teaching.exercises.conditional import Conditional, TableText
from cutsetviz.teaching.exercises.exercise import Exercise, Picture
from cutsetviz.teaching.exercises.stale_messages import StaleMessages

# Three exercises with low pictures fit on a page. Tags and replicas need longer edges.
_LOW, _WITH_TAGS, _WITH_REPLICAS, _TALL = 206, 280, 320, 400
_MOST_VARIABLES_WHEN_LOW = 10
_TABLE_FONT, _ROW, _CELL_PADDING, _GAP = 16, 22, 18, 24


def printed_pictures(
    exercise: Exercise, picture: Picture, width: float, palette: Palette
) -> Drawing:
    graph = _graph(exercise, picture)
    is_small = len(exercise.network) <= _MOST_VARIABLES_WHEN_LOW
    needed = _WITH_REPLICAS if graph.is_split else _WITH_TAGS if graph.tags else _LOW
    height = needed if is_small else _TALL
    keys, beside = graph.legend, Drawing(0, 0, ())
    if isinstance(exercise, StaleMessages):
        beside = _tree(exercise, picture, 0.64 * width, palette)
        keys += ("stale", "held") if picture.messages else ()
    elif isinstance(exercise, Conditional):
        beside = _tables(exercise.tables, 0.55 * width, palette)
    height = max(height, int(beside.height))
    free = width - beside.width - _GAP * bool(beside.items)
    room = Box.at(0, 0, free if beside.items or not is_small else width / 2, height)
    drawn = GraphDrawer(lay_out(graph, room.width, height), palette).draw(graph)
    key = legend(keys, width, palette)
    items = (
        *drawn.centred_in(room),
        *beside.centred_in(Box.at(width - beside.width, 0, beside.width, height)),
        *placed(key.items, 0, height + 4),
    )
    return Drawing(width, height + key.height + 16, items, (*drawn.notices, *beside.notices))


def _graph(exercise: Exercise, picture: Picture) -> Graph:
    if picture.form == "induced":
        # The exporter's own induced graph follows min-fill, which need not be the best order.
        moral = project_graph(exercise.project, picture.cutset, "moral")
        edges = [edge for edge in moral.edges if not edge.is_cut]
        return replace(
            moral,
            edges=[*edges, *(Edge(a, b, "fill") for a, b in picture.fill)],
            tags={v: str(turn) for turn, v in enumerate(picture.order, start=1)},
            explained=("order",),
        )
    graph = project_graph(exercise.project, picture.cutset, picture.form)
    if picture.marked:
        marks = dict.fromkeys(picture.marked, "active")
        return replace(graph, marks=marks, explained=("active",))
    return with_loop(graph, picture.loop.variables) if picture.loop else graph


def _tree(exercise: StaleMessages, picture: Picture, width: float, palette: Palette) -> Drawing:
    drawer = TreeDrawer(exercise.tree, palette)
    look = TreeLook(
        dict.fromkeys(picture.clusters, ("subtree",)),
        picture.messages or dict.fromkeys(exercise.messages, "held"),
        {v: (text, palette.ink) for v, text in exercise.values.items()},
    )
    return drawer.draw(look, min(1, drawer.scale_for(width, _TALL)))


def _tables(tables: Sequence[TableText], width: float, palette: Palette) -> Drawing:
    """In rows, as many as fit side by side."""
    items: list[Item] = []
    x = top = bottom = 0.0
    for table in (_table(each, palette) for each in tables):
        table = table.scaled(min(1, width / table.width))
        if x and x + table.width > width:
            x, top = 0, bottom + _GAP / 2
        items += placed(table.items, x, top)
        x, bottom = x + table.width + _GAP, max(bottom, top + table.height)
    return Drawing(width, bottom, tuple(items))


def _table(table: TableText, palette: Palette) -> Drawing:
    title = Label(0, _ROW / 2, table.title, _TABLE_FONT, bold=True, anchor="left")
    items: list[Item] = [title]
    x = 0.0
    for column in zip(table.header, *table.rows, strict=True):
        labels = [
            Label(x, (k + 1.5) * _ROW, text, _TABLE_FONT, anchor="left")
            for k, text in enumerate(column)
        ]
        items += labels
        x = max(label.box.right for label in labels) + _CELL_PADDING
    right = x - _CELL_PADDING
    items.append(Shape(polyline(2j * _ROW, right + 2j * _ROW), None, palette.muted, 1))
    return Drawing(max(right, title.box.width), (len(table.rows) + 2) * _ROW, tuple(items))
