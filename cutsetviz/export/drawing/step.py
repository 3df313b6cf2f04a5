"""One frame of the Step page: the network, the picture beside it, and the desk below."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Literal

from cutsetviz.export.drawing import desk as desk_drawing
from cutsetviz.export.drawing import step_sides
from cutsetviz.export.drawing.geometry import Box, box_path
from cutsetviz.export.drawing.graph_layout import lay_out
from cutsetviz.export.drawing.legend import NAMES, legend
from cutsetviz.export.drawing.network import GraphDrawer
from cutsetviz.export.drawing.shapes import Drawing, Item, Label, Shape, placed
from cutsetviz.export.drawing.tree import TreeDrawer, TreeLook
from cutsetviz.export.drawing.tuple_map import MapDrawer
from cutsetviz.export.files import Preset
from cutsetviz.export.graph import Graph, project_graph
from cutsetviz.export.moments import Moment
from cutsetviz.figures.notation import Scene, assignment
from cutsetviz.figures.playback import Run
from cutsetviz.figures.stepping.modes import ALGORITHMS
from cutsetviz.model.project import Project

_MARGIN, _HEADER, _LEGEND, _DESK = 8, 32, 28, 196
_SIDE_BY_SIDE, _WITH_PSEUDOCODE = 700, 1000
_SMALLEST_SCALE, _FOLLOWING_SCALE, _LARGEST_SCALE = 0.6, 0.8, 1.35
# For each mode, the legend's keys besides the roles, and the names that it gives them.
_GRAPH_KEYS = {
    "cutset": (("active",), {}),
    "gibbs": (("active", "blanket"), {"cutset": "guessed"}),
    "blocked": (("active",), {"cutset": "guessed", "active": "the block"}),
    "conditioning": ((), {}),
    "weighting": (
        ("active", "blanket"),
        {"cutset": "drawn", "active": "in hand", "blanket": "its parents"},
    ),
    "propagation": (
        ("fresh", "stale"),
        {"summed": "unobserved", "fresh": "message", "stale": "news counted again"},
    ),
}
_OWN_PICTURES = {
    "gibbs": "samples",
    "blocked": "samples",
    "weighting": "samples",
    "propagation": "beliefs",
}
_MESSAGE_MARKS = ("sender", "fresh", "held", "stale")

Side = Literal["tree", "map", "sum"]
"""As in a link, where "tree" stands for the mode's own picture."""


class StepDrawer:
    """`scene` is the run's `step_scene`. Narrow presets stack the panes and drop side panels."""

    def __init__(
        self, project: Project, run: Run, scene: Scene, preset: Preset, side: Side = "tree"
    ) -> None:
        self._run, self._scene, self._palette = run, scene, preset.palette
        own = _OWN_PICTURES.get(run.mode, "tree" if scene["tree"]["clusters"] else None)
        pictures = {"tree": own, "map": scene["map"] and "map", "sum": "sum"}
        self._picture = pictures[side] or own or pictures["map"]
        self._width = preset.width
        self._left, self._right = _panes(preset, self._picture)
        self._desk = Box.at(
            _MARGIN, self._right.bottom + _MARGIN, preset.width - 2 * _MARGIN, _DESK
        )
        self._graph = project_graph(project, scene["cutset"])
        room = _above_legend(self._left)
        self._layout = lay_out(self._graph, room.width, room.height)
        self._graph_drawer = GraphDrawer(self._layout, self._palette)
        self._tree = TreeDrawer(scene["tree"], self._palette) if self._picture == "tree" else None
        self._map = None
        if self._picture == "map":
            is_chain = run.mode != "conditioning"
            self._map = MapDrawer(scene["map"], project.shown, is_chain, self._right, self._palette)

    def draw(self, moment: Moment) -> Drawing:
        marks, names = _GRAPH_KEYS[self._run.mode]
        graph = self._graph_drawer.draw(self._marked_graph(moment))
        parents = self._run.plan.network.parents
        arrows = step_sides.arc_messages(moment, self._layout, parents, self._palette)
        graph = graph._replace(items=(*graph.items, *placed(arrows, 0, 0, self._layout.zoom)))
        keys = (*self._graph.legend, *marks)
        items = [*self._header(moment), *self._pane(self._left, graph, keys, names)]
        notices = graph.notices
        if self._tree:
            tree = self._tree_drawing(self._tree, moment)
            marks = ("subtree",) * (self._run.mode == "cutset") + _MESSAGE_MARKS
            is_dropping = (self._run.mode, self._run.schedule) == ("cutset", "plain")
            items += self._pane(
                self._right, tree, marks, {"stale": "dropped"} if is_dropping else {}
            )
            notices += tree.notices
        elif self._map:
            items += [self._frame(self._right), *self._map.draw(moment).centred_in(self._right)]
        elif self._picture:
            items += [self._frame(self._right), *self._side(moment, self._right.grown(-10))]
        items += self._panels(moment)
        return Drawing(self._width, self._desk.bottom + _MARGIN, tuple(items), notices)

    def _side(self, moment: Moment, box: Box) -> Iterator[Item]:
        if self._picture == "sum":
            return step_sides.brute_force(moment.sum, box, self._palette)
        if moment.ledger:
            return step_sides.ledger(moment.ledger, box, self._palette)
        return desk_drawing.estimates(self._run.plan, self._scene, moment, box, self._palette)

    def _header(self, moment: Moment) -> Iterator[Label]:
        algorithm = ALGORITHMS[self._run.mode]
        text = f"{algorithm.title}, {algorithm.unit} {moment.frame['sample']:,}"
        title = Label(2 * _MARGIN, _HEADER / 2 + 2, text, 17, bold=True, anchor="left")
        yield title
        if (counts := moment.counts) and self._width >= _SIDE_BY_SIDE:
            text = (
                f"Messages in this sample: {counts['theorem']:,} with reuse, "
                f"{counts['plain']:,} without"
            )
            yield Label(self._width - 2 * _MARGIN, title.y, text, 15, anchor="right")

    def _frame(self, box: Box) -> Shape:
        return Shape(box_path(box._replace(corner=10)), None, self._palette.line, 1)

    def _pane(
        self, box: Box, picture: Drawing, keys: tuple[str, ...], names: dict[str, str]
    ) -> Iterator[Item]:
        yield self._frame(box)
        yield from picture.centred_in(_above_legend(box))
        key = legend(keys, self._width, self._palette, NAMES | names)
        key = key.scaled(min(1, (box.width - 16) / key.width))
        yield from key.centred_in(Box.at(box.left + 8, box.bottom - _LEGEND, key.width, _LEGEND))

    def _marked_graph(self, moment: Moment) -> Graph:
        plan = self._run.plan
        marks = {v: "faded" for v in self._scene["cutset"] if v not in moment.values}
        marks |= dict.fromkeys(
            moment.blanket, "active" if self._run.mode == "blocked" else "blanket"
        )
        if send := moment.frame.get("send"):
            marks |= dict.fromkeys(plan.tree.clusters[send[0]], "working")
        if moment.variable is not None:
            marks[moment.variable] = "active"
        fixed = {**plan.evidence, **moment.values}
        tags = {v: plan.network.variables[v].states[s] for v, s in fixed.items()}
        if moment.variable is not None and moment.frame.get("undecided"):
            tags[moment.variable] = "?"
        tags |= dict.fromkeys(moment.frame.get("pending", ()), "?")
        return replace(self._graph, marks=marks, tags={**moment.tags, **tags})

    def _tree_drawing(self, tree: TreeDrawer, moment: Moment) -> Drawing:
        """A tree too large to read is shown around the work in hand, as "follow" shows it."""
        plan, send = self._run.plan, moment.frame.get("send", ())
        subtree = self._scene["subtrees"].get(moment.variable, ())
        marks = {c: ["subtree"] for c in subtree}
        if send:
            marks.setdefault(send[0], []).append("sender")
        fixed = {
            v: (assignment(plan.network, v, s), self._palette.role_ink(self._graph.roles[v]))
            for v, s in {**plan.evidence, **moment.values}.items()
        }
        look, room = TreeLook(marks, moment.messages, fixed), _above_legend(self._right).grown(-2)
        scale = min(tree.scale_for(room.width, room.height), _LARGEST_SCALE)
        focus = moment.last_sent or subtree[:1] or next(iter(plan.tree.edges), (0,))
        if scale >= _SMALLEST_SCALE:
            return tree.draw(look, scale)
        if tree.scale_for(room.width, room.height, focus) < _SMALLEST_SCALE:
            focus = focus[:1]
        scale = min(tree.scale_for(room.width, room.height, focus), _FOLLOWING_SCALE)
        window = tree.window(focus, room.width / scale, room.height / scale)
        notice = "The cluster tree is too large to read whole, so the view follows the messages."
        return tree.draw(look, scale, window)._replace(notices=(notice,))

    def _panels(self, moment: Moment) -> Iterator[Item]:
        desk, palette = self._desk, self._palette
        left, right = desk.left, desk.right
        if self._width >= _WITH_PSEUDOCODE:
            box = Box.at(left, desk.top, 236, desk.height)
            yield self._frame(box)
            yield from desk_drawing.pseudocode(self._scene, moment, box.grown(-10), palette)
            left = box.right + _MARGIN
        if self._width >= _SIDE_BY_SIDE and self._picture != "beliefs":
            box = Box.at(right - 310, desk.top, 310, desk.height)
            yield self._frame(box)
            plan = self._run.plan
            yield from desk_drawing.estimates(plan, self._scene, moment, box.grown(-10), palette)
            right = box.left - _MARGIN
        box = Box.at(left, desk.top, right - left, desk.height)
        yield self._frame(box)
        yield from desk_drawing.narration(moment, box.grown(-10), palette)


def _panes(preset: Preset, picture: str | None) -> tuple[Box, Box]:
    width = preset.width - 2 * _MARGIN
    height = preset.height - _HEADER - _DESK - 2 * _MARGIN if preset.is_slide else 330
    whole = Box.at(_MARGIN, _HEADER, width, height)
    if not picture:
        return whole, whole
    if preset.width < _SIDE_BY_SIDE:
        return whole, Box.at(
            _MARGIN, whole.bottom + _MARGIN, width, 340 if picture == "sum" else 260
        )
    left = Box.at(
        _MARGIN, _HEADER, {"beliefs": 0.58, "samples": 0.48}.get(picture, 0.41) * width, height
    )
    return left, Box.at(left.right + _MARGIN, _HEADER, width - left.width - _MARGIN, height)


def _above_legend(pane: Box) -> Box:
    return Box.at(pane.left, pane.top, pane.width, pane.height - _LEGEND)
