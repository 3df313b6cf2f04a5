"""The pictures of the Network and Cutsets pages."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING

from cutsetviz.experiments import results
from cutsetviz.figures.construction import Construction
from cutsetviz.ui.dialogs.subjects.subject import Pictures, Subject, Subjects, full_detail
from cutsetviz.ui.workspace import Workspace

if TYPE_CHECKING:
    from cutsetviz.export.graph import Form


def _network(workspace: Workspace) -> Subjects:
    from cutsetviz.export.pictures.graphs import network_picture

    project = workspace.project
    exact = results.exact(project.network, project.evidence)
    make = partial(network_picture, project, results.chosen_cutset(project), exact)
    return {"Network": Subject("network", make, full_detail)}


def _graph(workspace: Workspace, form: Form, cutset: list[int], shows_loop: bool) -> Subjects:
    from cutsetviz.export.graph import project_graph
    from cutsetviz.export.pictures.graphs import graph_picture

    graph = project_graph(workspace.project, cutset, form, shows_loop=shows_loop)
    return {"Graph": Subject(form, partial(graph_picture, graph), full_detail)}


def _build(workspace: Workspace, cutset: list[int], order: list[int], turn: int) -> Subjects:
    from cutsetviz.export.graph import frame_graph
    from cutsetviz.export.pictures.construction import frame_picture, frames_picture
    from cutsetviz.export.pictures.graphs import graph_picture

    project = workspace.project
    construction = Construction(project.network, project.evidence, cutset, order)
    step = Subject("build-step", partial(frame_picture, project, construction, turn))
    graph = partial(graph_picture, frame_graph(project, construction, turn))
    return {
        "This step": step,
        "Animation": Subject("build", partial(frames_picture, project, construction), None, step),
        "Graph alone": Subject("build-graph", graph, full_detail),
    }


def _tree(workspace: Workspace, cutset: list[int], bound: int | None) -> Subjects:
    from cutsetviz.export.pictures.graphs import tree_picture

    make = partial(tree_picture, workspace.project, cutset, bound)
    return {"Cluster tree": Subject("tree", make, full_detail)}


PICTURES: Pictures = {"network": _network, "graph": _graph, "build": _build, "tree": _tree}
