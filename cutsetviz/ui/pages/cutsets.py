"""Which variables must be fixed to make the rest easy?"""

from dataclasses import replace

from cutsetviz.errors import TooLargeError
from cutsetviz.experiments import results
from cutsetviz.experiments.cache import shared
from cutsetviz.experiments.finders import compare_finders
from cutsetviz.figures.cutset_scene import cutset_scene, loop_scene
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
        "own": cutset_scene(network, evidence, own) | {"loop": loop_scene(network, evidence, own)},
        "finders": finders,
        "cue": workspace.views.get("cue"),
        **stops,
    }
    mount("cutsets_page", data, ("base", "graph", "tree", "cutsets_page"))


@shared(16, "The drawing of the cluster trees")
def _stops(network: Network, evidence: Evidence, by_width: tuple[results.Cutset, ...]) -> Scene:
    """Everything that the slider can reach, so that dragging it never waits for the server."""
    return {
        "gibbs": cutset_scene(network, evidence, unobserved(network, evidence)),
        "loop": cutset_scene(network, evidence, results.loop_cutset(network, evidence)),
        "byWidth": [cutset_scene(network, evidence, c) for c in by_width],
    }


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


OPERATIONS: bridge.Operations = {"choose": _choose, "compare": _compare}
