"""A scene of figures/tree_scene.py as shapes and labels, as tree_view.js draws it."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field

from cutsetviz.export.drawing import glyphs
from cutsetviz.export.drawing.geometry import Box, bounds_of, box_path, circle, joined, polyline
from cutsetviz.export.drawing.shapes import Drawing, Item, Label, Shape, placed
from cutsetviz.export.palette import WHITE, Palette
from cutsetviz.figures.look import LOOK
from cutsetviz.figures.notation import Scene
from cutsetviz.figures.tree_scene import FONT, LINE, PADDING

_SMALLEST_WRITTEN = 0.45
_MARGIN = 15
_WIDEST_SEPARATOR = LOOK["widestSeparator"]


@dataclass(frozen=True)
class TreeLook:
    """By cluster its marks, by message its status, and by fixed variable its text and colour."""

    marks: Mapping[int, Sequence[str]]
    messages: Mapping[tuple[int, int], str] = field(default_factory=dict)
    fixed: Mapping[int, tuple[str, str]] = field(default_factory=dict)


class TreeDrawer:
    def __init__(self, tree: Scene, palette: Palette) -> None:
        self._tree, self._palette = tree, palette
        self._boxes = [Box(*cluster["box"])._replace(corner=7) for cluster in tree["clusters"]]

    def bounds(self, clusters: Sequence[int] = ()) -> Box:
        """Of these clusters, or of all."""
        return bounds_of([self._boxes[c] for c in clusters] or self._boxes).grown(_MARGIN)

    def scale_for(self, width: float, height: float, clusters: Sequence[int] = ()) -> float:
        bounds = self.bounds(clusters)
        return min(width / bounds.width, height / bounds.height)

    def window(self, clusters: Sequence[int], width: float, height: float) -> Box:
        """Around these clusters, but no further beyond the tree's edge than it must be."""
        whole, focus = self.bounds(), self.bounds(clusters)
        slack = max(whole.width - width, 0) / 2, max(whole.height - height, 0) / 2
        x = min(max(focus.x, whole.x - slack[0]), whole.x + slack[0])
        y = min(max(focus.y, whole.y - slack[1]), whole.y + slack[1])
        return Box(x, y, width, height)

    def draw(self, look: TreeLook, scale: float, window: Box | None = None) -> Drawing:
        """All of the tree, or what a window shows of it. Text too small to read is left out."""
        shown = window or self.bounds()
        items = list(self._items(look, shown, scale))
        if window:
            items = [item._replace(clip=window) for item in items]
        moved = tuple(placed(items, -shown.left * scale, -shown.top * scale, scale))
        unwritten = ("The cluster tree is too large for its text to be read, so that is left out.",)
        notices = unwritten if scale < _SMALLEST_WRITTEN else ()
        return Drawing(shown.width * scale, shown.height * scale, moved, notices)

    def _items(self, look: TreeLook, shown: Box, scale: float) -> Iterator[Item]:
        is_written = scale >= _SMALLEST_WRITTEN
        # Outlines stay visible however small the tree is drawn.
        weight = max(1, 0.55 / scale)
        if edges := self._tree["edges"]:
            links = joined(polyline(*self._ends(*edge)) for edge in edges)
            yield Shape(links, None, self._palette.muted, 1.5 * weight, name="links")
        for edge, separator in zip(edges, self._tree.get("separators", ()), strict=False):
            if self.bounds(edge).overlaps(shown):
                yield from self._separator(edge, separator, look, is_written)
        for c, box in enumerate(self._boxes):
            if box.overlaps(shown):
                shape = glyphs.cluster_box(box, look.marks.get(c, ()), self._palette)
                dashes = tuple(each * weight for each in shape.dashes)
                yield shape._replace(width=shape.width * weight, dashes=dashes, name=f"cluster-{c}")
                yield from self._writing(c, look) if is_written else ()

    def _ends(self, source: int, target: int) -> tuple[complex, complex]:
        a, b = self._boxes[source], self._boxes[target]
        return a.border(b.centre), b.border(a.centre)

    def _separator(
        self, edge: Sequence[int], text: str, look: TreeLook, is_written: bool
    ) -> Iterator[Item]:
        """A message is the half of its edge that runs from the separator to the receiver."""
        a, b = edge
        middle = sum(self._ends(a, b)) / 2
        label = Label(middle.real, middle.imag, text, FONT).within(_WIDEST_SEPARATOR)
        box = Box(label.x, label.y, max(label.box.width + 14, 24), 24, 12)
        for message in ((a, b), (b, a)):
            if status := look.messages.get(message):
                tip = self._ends(*message)[1]
                line, head = glyphs.message_arrow(box.border(tip), tip, status, self._palette)
                yield from (line._replace(name="message-{}-{}-{}".format(*message, status)), head)
        if is_written:
            yield from (Shape(box_path(box), WHITE, self._palette.line), label)

    def _writing(self, c: int, look: TreeLook) -> Iterator[Item]:
        cluster, box, ink = self._tree["clusters"][c], self._boxes[c], self._palette.ink
        lines = [(text, ink, True) for text in cluster["title"]]
        lines += [(text, ink, False) for text in cluster.get("tables", ())]
        lines += [(*look.fixed[v], True) for v in cluster.get("fixed", ())]
        if more := cluster.get("moreFixed"):
            lines.append((f"and {more} more", ink, False))
        for k, (text, colour, bold) in enumerate(lines):
            y = box.top + PADDING / 2 + LINE * (k + 0.5)
            beside_badge = 14 * (k == 0 and "tables" in cluster)
            room = box.width - PADDING - beside_badge + 2
            yield Label(box.x, y, text, FONT, colour, bold).within(room)
        if "tables" in cluster:
            badge = complex(box.left, box.top - 1)
            yield Shape(circle(badge, 11 if c < 99 else 14), self._palette.muted)
            yield Label(badge.real, badge.imag, str(c + 1), 13, WHITE, bold=True)
