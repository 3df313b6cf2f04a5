"""Which variables must be fixed to make the rest easy?"""

from dataclasses import replace

from cutsetviz.errors import CutsetvizError, TooLargeError
from cutsetviz.experiments import results
from cutsetviz.experiments.cache import shared
from cutsetviz.experiments.finders import compare_finders
from cutsetviz.figures.construction import Construction, construction_scene
from cutsetviz.figures.cutset_scene import cutset_scene, marked_loops
from cutsetviz.figures.graph_scene import graph_scene
from cutsetviz.figures.notation import Scene, count
from cutsetviz.model.evidence import Evidence, unobserved
from cutsetviz.model.network import Network
from cutsetviz.model.project import CutsetKind
from cutsetviz.structure.moral import marrying_edges
from cutsetviz.ui import bridge
from cutsetviz.ui.mounting import mount
from cutsetviz.ui.workspace import Workspace


def show(workspace: Workspace) -> None:
    project = workspace.project
    network, evidence = project.network, project.evidence
    own, w = results.own_cutset(project), results.chosen_w(project)
    stops = _stops(network, evidence, results.w_cutsets(network, evidence))
    finders: list[Scene] | str | None = None
    if workspace.views.get("compared") == (network, evidence, w):
        try:
            finders = _finders(network, evidence, w)
        except TooLargeError as error:
            finders = str(error)
    data = {
        "acknowledged": bridge.acknowledged(),
        "layout": workspace.layout,
        "graph": graph_scene(project),
        "marriages": list(marrying_edges(network)),
        "choice": {"kind": project.cutset.kind, "w": w, "own": own},
        "own": cutset_scene(network, evidence, own)
        | {"loop": marked_loops(network, evidence, own)},
        "build": _build(workspace),
        "finders": finders,
        "cue": workspace.views.get("cue"),
        **stops,
    }
    mount("cutsets_page", data, ("base", "graph", "tree", "cutsets_page", "tree_builder"))


@shared(16, "The drawing of the cluster trees")
def _stops(network: Network, evidence: Evidence, by_width: tuple[results.Cutset, ...]) -> Scene:
    """Everything that the slider can reach, so that dragging it never waits for the server."""
    return {
        "gibbs": cutset_scene(network, evidence, unobserved(network, evidence)),
        "loop": cutset_scene(network, evidence, results.loop_cutset(network, evidence)),
        "byWidth": [cutset_scene(network, evidence, c) for c in by_width],
    }


def _build(workspace: Workspace) -> Scene:
    """The construction for the chosen cutset, in the order last cued or clicked on this network."""
    project, views = workspace.project, workspace.views
    cue = views.get("cue")
    if cue and cue["token"] != views.get("order_cue"):
        views["order_cue"] = cue["token"]
        _order(workspace, cue["order"])
    names, order = views.get("order", ((), ()))
    problem = (project.network, project.evidence, results.chosen_cutset(project))
    try:
        return _construction(*problem, order if names == project.drawn.names else ())
    except CutsetvizError as error:
        return _construction(*problem, ()) | {"refusal": str(error)}


@shared(32, "The building of the cluster tree")
def _construction(
    network: Network, evidence: Evidence, cutset: results.Cutset, order: tuple[int, ...]
) -> Scene:
    return construction_scene(Construction(network, evidence, cutset, order))


@shared(16, "The comparison of the finders")
def _finders(network: Network, evidence: Evidence, w: int) -> list[Scene]:
    found = compare_finders(network, evidence, w)
    return [each._asdict() | {"tuples": count(each.tuples)} for each in found]


def _choose(workspace: Workspace, kind: CutsetKind, w: int, own: list[str]) -> None:
    project = workspace.project
    for name in own:
        project.drawn.index(name)
    workspace.adjust(cutset=replace(project.cutset, kind=kind, w=w, own=tuple(own)))


def _compare(workspace: Workspace) -> None:
    project = workspace.project
    workspace.views["compared"] = (project.network, project.evidence, results.chosen_w(project))


def _order(workspace: Workspace, order: list[int]) -> None:
    workspace.views["order"] = (workspace.project.drawn.names, tuple(order))


OPERATIONS: bridge.Operations = {"choose": _choose, "compare": _compare, "order": _order}
