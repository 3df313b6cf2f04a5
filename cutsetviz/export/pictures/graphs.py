"""The network, its graphs and its cluster tree."""

from collections import Counter
from collections.abc import Collection
from dataclasses import replace

from cutsetviz.errors import CutsetvizError
from cutsetviz.export.drawing.graph_layout import lay_out
from cutsetviz.export.drawing.legend import NAMES
from cutsetviz.export.drawing.network import GraphDrawer
from cutsetviz.export.drawing.shapes import Drawing, Label
from cutsetviz.export.drawing.sheet import SLIDE_ZOOM, sheet
from cutsetviz.export.drawing.tree import TreeDrawer, TreeLook
from cutsetviz.export.files import PRESETS, ExportedFile, Picture, Preset, PresetName
from cutsetviz.export.graph import Graph, project_graph
from cutsetviz.export.pictures.common import drawn, noting
from cutsetviz.export.writers.dot import graph_dot, tree_dot
from cutsetviz.export.writers.spreadsheet import csv_file
from cutsetviz.figures.cutset_scene import cutset_scene
from cutsetviz.figures.graph_scene import bar_lengths
from cutsetviz.figures.tree_scene import outline_scene
from cutsetviz.inference.exact import Posterior
from cutsetviz.model.network import Network
from cutsetviz.model.project import Project
from cutsetviz.model.titles import has_titles
from cutsetviz.sampling.plan import Plan, make_plan
from cutsetviz.structure.elimination import adjusted_elimination, width_words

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

    return {**drawn(draw), "dot": lambda name: graph_dot(graph, PRESETS[name].palette)}


def network_picture(
    project: Project, cutset: Collection[int], exact: Posterior | str, is_whole: bool = False
) -> Picture:
    graph = project_graph(project, cutset)
    if isinstance(exact, str):
        return noting(graph_picture(graph, is_whole), [f"No posteriors are shown. {exact}"])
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
    width_known = width_words(adjusted_elimination(plan.network, {*plan.evidence, *cutset}))
    detail = f": width {width_known}" if bound is None else f" = {bound}"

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

    return {**drawn(draw), "dot": dot}


def _with_remedy(drawing: Drawing, is_whole: bool) -> Drawing:
    if is_whole or not drawing.notices:
        return drawing
    remedy = '"Full detail" (--full-detail) makes the page as large as it takes.'
    return drawing._replace(notices=(" ".join([*drawing.notices, remedy]),))


def _names_all(drawing: Drawing, plan: Plan) -> bool:
    text = "\n".join(item.text for item in drawing.items if isinstance(item, Label))
    mentions = Counter(plan.network.names[v] for each in plan.tree.clusters for v in each)
    return all(text.count(name) >= count for name, count in mentions.items())


def _posteriors(network: Network, exact: Posterior) -> ExportedFile:
    """`network` has no virtual children. Titles follow the columns that scripts rely on."""
    header = ("variable", "state", "posterior", "variable title", "state title")
    columns = len(header) if has_titles(network) else 3
    rows = (
        (variable.name, state, float(exact.marginals[v][s]), network.labels[v], label)[:columns]
        for v, variable in enumerate(network.variables)
        for s, (state, label) in enumerate(zip(variable.states, variable.state_labels, strict=True))
    )
    return csv_file(header[:columns], rows)
