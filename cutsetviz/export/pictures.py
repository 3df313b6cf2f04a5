"""Each picture of the app with the files that it can become, for the dialog and the command."""

from collections import Counter
from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import replace
from functools import cache, partial
from itertools import islice

from cutsetviz.errors import CutsetvizError
from cutsetviz.experiments.sweep import Sweep
from cutsetviz.export.drawing.geometry import Box
from cutsetviz.export.drawing.graph_layout import lay_out
from cutsetviz.export.drawing.legend import NAMES
from cutsetviz.export.drawing.network import GraphDrawer
from cutsetviz.export.drawing.shapes import Drawing, Label
from cutsetviz.export.drawing.sheet import SLIDE_ZOOM, sheet
from cutsetviz.export.drawing.step import StepDrawer
from cutsetviz.export.drawing.tree import TreeDrawer, TreeLook
from cutsetviz.export.drawing.tuple_map import MapDrawer
from cutsetviz.export.files import PRESETS, ExportedFile, Picture, Preset, PresetName
from cutsetviz.export.graph import Graph, project_graph
from cutsetviz.export.moments import Moment, extent_of, moments
from cutsetviz.export.writers.animation import gif_file, pages_file
from cutsetviz.export.writers.charts import chart_file
from cutsetviz.export.writers.dot import graph_dot, tree_dot
from cutsetviz.export.writers.painting import drawing_file
from cutsetviz.export.writers.spreadsheet import csv_file
from cutsetviz.export.writers.tikz import tikz_file
from cutsetviz.figures.charts import Chart
from cutsetviz.figures.cutset_scene import cutset_scene
from cutsetviz.figures.graph_scene import bar_lengths
from cutsetviz.figures.notation import plural
from cutsetviz.figures.playback import Run
from cutsetviz.figures.race_scene import RaceScene
from cutsetviz.figures.step_scene import farthest_origin, step_scene
from cutsetviz.figures.sweep_scene import SweepScene
from cutsetviz.figures.tree_scene import outline_scene
from cutsetviz.figures.tuple_map import MOST_TUPLES, tuple_map
from cutsetviz.inference.exact import Posterior
from cutsetviz.model.names import listing
from cutsetviz.model.network import Network
from cutsetviz.model.project import Project
from cutsetviz.model.settings import Measure
from cutsetviz.sampling.plan import Plan, make_plan

_MOST_STEPS = 120
_LONGEST_SIDE = 16_000


def graph_picture(graph: Graph, is_whole: bool = False) -> Picture:
    """With `is_whole`, the page grows until every name and bar has room."""
    if not len(graph.network):
        raise CutsetvizError("The network is empty, so there is nothing to export.")

    def draw(preset: Preset) -> Drawing:
        def body(width: float, height: float) -> Drawing:
            layout = lay_out(graph, width, height, SLIDE_ZOOM if preset.is_slide else 1, is_whole)
            return _with_remedy(GraphDrawer(layout, preset.palette).draw(graph), is_whole)

        return sheet(body, graph.legend, preset)

    return {**_drawn(draw), "dot": lambda name: graph_dot(graph, PRESETS[name].palette)}


def network_picture(
    project: Project, cutset: Collection[int], exact: Posterior | str, is_whole: bool = False
) -> Picture:
    graph = project_graph(project, cutset)
    if isinstance(exact, str):
        return _noting(graph_picture(graph, is_whole), [f"No posteriors are shown. {exact}"])
    graph = replace(graph, bars=[bar_lengths(each) for each in exact.marginals])
    return {**graph_picture(graph, is_whole), "csv": lambda _: _posteriors(project.drawn, exact)}


def tree_picture(
    project: Project, cutset: Collection[int], bound: int | None = None, is_whole: bool = False
) -> Picture:
    """It marks the clusters that exceed the width `bound` or, without one, the largest."""
    plan = make_plan(project.network, project.evidence, cutset)
    if not plan.tree.clusters:
        raise CutsetvizError("Every variable is fixed, so there is no cluster tree to export.")
    mark, most = ("widest", plan.tree.width) if bound is None else ("oversized", bound + 1)
    look = TreeLook({c: [mark] for c, each in enumerate(plan.tree.clusters) if len(each) > most})
    on_screen, keys = cutset_scene(plan.network, plan.evidence, cutset)["tree"], ("cluster", mark)
    detail = f": width {plan.tree.width}" if bound is None else f" = {bound}"

    def draw(preset: Preset) -> Drawing:
        def body(width: float, height: float) -> Drawing:
            tree = TreeDrawer(on_screen, preset.palette)
            # The screen's arrangement is kept unless one made for this page reads better.
            if tree.scale_for(width, height) < 1:
                other = TreeDrawer(outline_scene(plan, (width, height)), preset.palette)
                tree = max(tree, other, key=lambda each: each.scale_for(width, height))
            scale = min(tree.scale_for(width, height), 1.5 * SLIDE_ZOOM if preset.is_slide else 1.2)
            if is_whole:
                scale = max(scale, min(1, tree.scale_for(_LONGEST_SIDE, _LONGEST_SIDE)))
            drawing = _with_remedy(tree.draw(look, scale), is_whole)
            if not drawing.notices and not _names_all(drawing, plan):
                notice = "Some clusters' names are shortened. The DOT file has them in full."
                return drawing._replace(notices=(notice,))
            return drawing

        return sheet(body, keys, preset, NAMES | {mark: NAMES[mark] + detail})

    def dot(name: PresetName) -> ExportedFile:
        return tree_dot(on_screen, plan.network, look, keys, PRESETS[name].palette)

    return {**_drawn(draw), "dot": dot}


def step_picture(
    project: Project, run: Run, exact: Posterior | str, position: int, prefers_map: bool = False
) -> Picture:
    """The frame of this number, counted from 0."""
    moment, scene = _moment_at(run, position), step_scene(run, exact)
    return _drawn(lambda preset: StepDrawer(project, run, scene, preset, prefers_map).draw(moment))


def map_picture(run: Run, position: int) -> Picture:
    scene = tuple_map(run.plan)
    if scene is None:
        raise CutsetvizError(f"A map needs a cutset with 1 to {MOST_TUPLES:,} tuples.")
    moment, is_chain = _moment_at(run, position), run.mode != "conditioning"

    def draw(preset: Preset) -> Drawing:
        is_small = len(scene["probabilities"]) <= 64
        zoom = 1.5 if preset.is_slide and is_small else 1
        height = preset.height if preset.is_slide else preset.width * (0.62 if is_small else 0.9)
        room = Box.at(0, 0, preset.width / zoom, height / zoom)
        drawer = MapDrawer(scene, run.plan.network, is_chain, room, preset.palette)
        return drawer.draw(moment).scaled(zoom)

    return _drawn(draw)


def map_picture_after(run: Run, samples: int) -> Picture:
    return map_picture(replace(run, origin=min(samples, farthest_origin(run))), 0)


def animation_picture(
    project: Project,
    run: Run,
    exact: Posterior | str,
    samples: int,
    prefers_map: bool = False,
    most_steps: int = _MOST_STEPS,
) -> Picture:
    """The run's first `samples` samples, or as much of them as `most_steps` steps show."""
    told: list[Moment] = []
    notices = []
    for moment in moments(run):
        if moment.frame["sample"] > run.origin + samples:
            break
        if len(told) == most_steps:
            ends = [k for k, each in enumerate(told) if each.frame["kind"] == "estimate"]
            told = told[: ends[-1] + 1] if ends else told
            extent = extent_of(run, told[-1].frame, len(told))
            notices.append(f"To stay small, the file holds only {extent}.")
            break
        told.append(moment)
    scene = step_scene(run, exact)

    def make(
        write: Callable[[Iterable[Drawing], Preset], ExportedFile], name: PresetName
    ) -> ExportedFile:
        drawer = StepDrawer(project, run, scene, PRESETS[name], prefers_map)
        return write(map(drawer.draw, told), PRESETS[name])

    return _noting({"gif": partial(make, gif_file), "pdf": partial(make, pages_file)}, notices)


def race_picture(scene: RaceScene, charts: Sequence[Chart]) -> Picture:
    return _chart_picture(charts, [*scene.warnings(), *scene.notes()])


def sweep_picture(
    sweep: Sweep, measure: Measure, seconds: float | None = None, index: int | None = None
) -> Picture:
    """The chart at `index`, or all four. `seconds` is the time budget: by default, the whole."""
    scene = SweepScene(sweep, measure)
    charts = [
        scene.size_chart(),
        scene.speed_chart(),
        scene.equal_samples_chart(),
        scene.equal_time_chart(seconds or scene.budgets[-1]),
    ]
    refused = [stop.racer.label for stop in sweep.entries if stop.refusal]
    notices = [f"× marks what was over the memory budget: {listing(refused)}."] * bool(refused)
    return _chart_picture(charts if index is None else [charts[index]], notices)


def _chart_picture(charts: Sequence[Chart], notices: Sequence[str]) -> Picture:
    if not any(y is not None for chart in charts for each in chart.series for y in each.ys):
        raise CutsetvizError(" ".join(["The chart has no points to export yet.", *notices]))
    extensions = ("svg", "pdf", "png", "csv")
    return _noting({each: partial(chart_file, charts, each) for each in extensions}, notices)


def _drawn(draw: Callable[[Preset], Drawing]) -> Picture:
    draw = cache(draw)

    def make(extension: str, name: PresetName) -> ExportedFile:
        preset = PRESETS[name]
        if extension == "tex":
            return tikz_file(draw(preset), preset)
        return drawing_file(draw(preset), extension, preset)

    return {each: partial(make, each) for each in ("svg", "pdf", "png", "tex")}


def _with_remedy(drawing: Drawing, is_whole: bool) -> Drawing:
    if is_whole or not drawing.notices:
        return drawing
    remedy = '"Full detail" (--full-detail) makes the page as large as it takes.'
    return drawing._replace(notices=(" ".join([*drawing.notices, remedy]),))


def _names_all(drawing: Drawing, plan: Plan) -> bool:
    text = "\n".join(item.text for item in drawing.items if isinstance(item, Label))
    mentions = Counter(plan.network.names[v] for each in plan.tree.clusters for v in each)
    return all(text.count(name) >= count for name, count in mentions.items())


def _noting(picture: Picture, notices: Sequence[str]) -> Picture:
    def make(extension: str, name: PresetName) -> ExportedFile:
        data, own = picture[extension](name)
        return ExportedFile(data, (*notices, *own))

    return {each: partial(make, each) for each in picture}


def _moment_at(run: Run, position: int) -> Moment:
    steps = 0
    for steps, moment in enumerate(islice(moments(run), position + 1), 1):
        if steps > position:
            return moment
    raise CutsetvizError(f"The run has only {plural(steps, 'step')}.")


def _posteriors(network: Network, exact: Posterior) -> ExportedFile:
    rows = (
        (variable.name, state, float(p))
        for variable, marginal in zip(network.variables, exact.marginals, strict=True)
        for state, p in zip(variable.states, marginal, strict=True)
    )
    return csv_file(("variable", "state", "posterior"), rows)
