"""The pictures of the Network and Cutsets pages."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING

from cutsetviz.experiments import results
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


def _graph(
    workspace: Workspace, form: Form, turn: int, cutset: list[int], bound: int | None
) -> Subjects:
    from cutsetviz.export.graph import project_graph
    from cutsetviz.export.pictures.graphs import graph_picture

    # Only the user's own cutset has a bound, and only it is shown with a surviving loop.
    graph = project_graph(workspace.project, cutset, form, turn, shows_loop=bound is not None)
    return {"Graph": Subject(form, partial(graph_picture, graph), full_detail)}


def _tree(workspace: Workspace, cutset: list[int], bound: int | None) -> Subjects:
    from cutsetviz.export.pictures.graphs import tree_picture

    make = partial(tree_picture, workspace.project, cutset, bound)
    return {"Cluster tree": Subject("tree", make, full_detail)}


PICTURES: Pictures = {"network": _network, "graph": _graph, "tree": _tree}
