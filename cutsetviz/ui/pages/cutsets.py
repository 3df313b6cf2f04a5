"""Which variables must be fixed to make the rest easy?"""

from dataclasses import replace

from cutsetviz.errors import CutsetvizError, TooLargeError
from cutsetviz.experiments import results
from cutsetviz.experiments.cache import shared
from cutsetviz.experiments.finders import compare_finders
from cutsetviz.figures.notation import Scene, count
from cutsetviz.figures.pages.cutsets import build_data, cutsets_data
from cutsetviz.model.evidence import Evidence
from cutsetviz.model.network import Network
from cutsetviz.model.project import CutsetKind
from cutsetviz.ui import bridge
from cutsetviz.ui.mounting import mount
from cutsetviz.ui.workspace import Workspace


def show(workspace: Workspace) -> None:
    project = workspace.project
    network, evidence = project.network, project.evidence
    data, w = cutsets_data(project), results.chosen_w(project)
    finders: list[Scene] | str | None = None
    if workspace.views.get("compared") == (network, evidence, w):
        try:
            finders = _finders(network, evidence, w)
        except TooLargeError as error:
            finders = str(error)
    data |= {
        "acknowledged": bridge.acknowledged(),
        "layout": workspace.layout,
        "build": _build(workspace),
        "finders": finders,
        "cue": workspace.views.get("cue"),
    }
    mount("cutsets_page", data)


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
        return build_data(*problem, order if names == project.drawn.names else ())
    except CutsetvizError as error:
        return build_data(*problem, ()) | {"refusal": str(error)}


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
