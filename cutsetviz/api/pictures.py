"""The still pictures of a notebook, drawn as the Export dialog draws them."""

from collections.abc import Callable

from cutsetviz.api.display import image, paragraphs
from cutsetviz.experiments import results
from cutsetviz.export.caption import caption, run_caption
from cutsetviz.export.drawing.graph_layout import lay_out
from cutsetviz.export.drawing.network import GraphDrawer
from cutsetviz.export.drawing.overview import Moment
from cutsetviz.export.files import (
    DEFAULT_SAMPLES,
    MAPPED_SAMPLES,
    ExportedFile,
    Picture,
    Preset,
    PresetName,
)
from cutsetviz.export.graph import Graph, project_graph
from cutsetviz.export.moments import position_of
from cutsetviz.export.pictures import steps, why
from cutsetviz.export.pictures.construction import frames_picture
from cutsetviz.export.pictures.graphs import graph_picture, network_picture, tree_picture
from cutsetviz.export.pictures.overview import overview_picture
from cutsetviz.export.views.overview import record_overview
from cutsetviz.export.views.recorded import Request
from cutsetviz.export.views.step import project_run
from cutsetviz.export.writers.painting import drawing_file
from cutsetviz.figures.construction import Construction
from cutsetviz.figures.layout import completed_positions
from cutsetviz.figures.notation import plural
from cutsetviz.figures.playback import Run
from cutsetviz.figures.why.memory import memory_scene
from cutsetviz.figures.why.question import ask
from cutsetviz.figures.why.spread import spread_scene
from cutsetviz.formats.stored.link import View
from cutsetviz.model.network import Network
from cutsetviz.model.project import Positions, Project

# At 0.75 points each, the picture's pixels are the screen's.
_IN_NOTEBOOK = Preset("Notebook", 820, 420, 0.75, 96)
_MOST_IN_A_SHORT_PICTURE = 16


class _Bare(Graph):
    """The variables and the arcs alone. They have no roles for a legend to explain."""

    @property
    def legend(self) -> tuple[str, ...]:
        return ()


def _bare(network: Network, positions: Positions) -> Graph:
    project = Project(network, completed_positions(network, positions))
    return _Bare(**vars(project_graph(project, ())))


def bare_picture(network: Network, positions: Positions, is_whole: bool) -> Picture:
    return graph_picture(_bare(network, positions), is_whole)


def network_html(network: Network, positions: Positions) -> str:
    graph, preset = _bare(network, positions), _IN_NOTEBOOK
    height = preset.height * (1 if len(network) <= _MOST_IN_A_SHORT_PICTURE else 1.4)
    drawing = GraphDrawer(lay_out(graph, preset.width, height, 1, False), preset.palette).draw(
        graph
    )
    words = (
        f"{network.name}: {plural(len(network), 'variable')}, {plural(len(network.arcs), 'arc')}"
    )
    return image(drawing_file(drawing, "svg", preset).data, words) + paragraphs([words])


def of_view(project: Project, name: str, view: View, is_whole: bool) -> tuple[Picture, str]:
    """The picture that goes by this name of `show`'s, and its caption."""
    cutset = results.chosen_cutset(project)
    if name in ("step", "steps", "map"):
        run = project_run(project, view.mode, view.schedule)
        return _of_run(project, run, name), run_caption(project, run)
    if name in ("why", "spread", "memory", "bill"):
        question = ask(project, view.variable, view.state)
        words = caption(project, question.chains[1].cutset, project.seed)
        if view.why == "bill":
            return why.bill_picture(question), words
        if view.why == "memory":
            return why.memory_picture(question, memory_scene(question)["samples"]), words
        return why.spread_picture(question, spread_scene(question)["samples"]), words
    if name == "overview":
        scene = record_overview(Request(project, view)).data["scene"]
        moment = Moment(scene["asked"], scene["run"], scene["samples"])
        return overview_picture(scene, moment), caption(project, cutset, project.seed)
    if name == "network":
        exact = results.exact(project.network, project.evidence)
        picture = network_picture(project, cutset, exact, is_whole)
    elif name == "tree":
        picture = {**tree_picture(project, cutset, is_whole=is_whole), "gif": _building(project)}
    else:
        assert view.form != "build"
        graph = project_graph(project, cutset, view.form, shows_loop=project.cutset.kind == "own")
        picture = graph_picture(graph, is_whole)
    return picture, caption(project, cutset)


def _of_run(project: Project, run: Run, name: str) -> Picture:
    """A GIF or a PDF has every step of the first samples. The other formats show the first draw."""
    if name == "map":
        return steps.map_picture_after(run, MAPPED_SAMPLES)
    exact = results.exact(project.network, project.evidence)
    still = steps.step_picture(project, run, exact, position_of(run, "draw", 1))
    return {**still, **steps.animation_picture(project, run, exact, DEFAULT_SAMPLES)}


def _building(project: Project) -> Callable[[PresetName], ExportedFile]:
    def make(preset: PresetName) -> ExportedFile:
        built = Construction(project.network, project.evidence, results.chosen_cutset(project))
        return frames_picture(project, built)["gif"](preset)

    return make
