"""What happens in one sample?"""

import secrets
from dataclasses import dataclass, replace

from cutsetviz.errors import CutsetvizError
from cutsetviz.experiments import results
from cutsetviz.figures.arithmetic import cluster_details, message_details
from cutsetviz.figures.graph_scene import graph_scene
from cutsetviz.figures.narration import Mode
from cutsetviz.figures.notation import Scene
from cutsetviz.figures.playback import Playback, Run
from cutsetviz.figures.step_scene import farthest_origin, step_scene
from cutsetviz.model.evidence import unobserved
from cutsetviz.model.project import Project
from cutsetviz.sampling.stepper import MessageSchedule
from cutsetviz.ui import bridge
from cutsetviz.ui.mounting import mount
from cutsetviz.ui.workspace import Workspace

_NEW_SEEDS = 10_000


@dataclass
class _View:
    """What the player has asked for. `token` tells it when its frames no longer apply."""

    playback: Playback
    token: str
    offset: int = 0
    details: Scene | None = None
    cue: Scene | None = None


def show(workspace: Workspace) -> None:
    project = workspace.project
    mode, schedule = workspace.views.get("step_mode", ("cutset", "theorem"))
    data: Scene = {
        "acknowledged": bridge.acknowledged(),
        "layout": workspace.layout,
        "graph": graph_scene(project),
        "mode": "gibbs" if mode == "cutset" and project.cutset.kind == "gibbs" else mode,
        "schedule": schedule,
    }
    try:
        data |= _played(workspace, _run(project, data["mode"], schedule))
    except CutsetvizError as error:
        data["obstacle"] = str(error)
    mount("step_page", data)


def _run(project: Project, mode: Mode, schedule: MessageSchedule) -> Run:
    network, evidence = project.network, project.evidence
    free = unobserved(network, evidence)
    cutset = results.chosen_cutset(project) if mode in ("cutset", "conditioning") else free
    if not len(network):
        raise CutsetvizError("The network is empty. Draw some variables on the Network page.")
    if not free:
        raise CutsetvizError(
            "Every variable is observed, so there is nothing to sample. Retract a finding."
        )
    w = results.chosen_width(project) if mode == "blocked" else None
    return Run(results.plan(network, evidence, cutset), mode, schedule, project.seed, w=w)


def _played(workspace: Workspace, run: Run) -> Scene:
    view: _View | None = workspace.views.get("step")
    if cue := workspace.views.get("step_cue"):
        view = workspace.views["step"] = _start(
            replace(run, origin=min(cue.sample, farthest_origin(run)))
        )
        view.cue = {"frame": cue.frame, "side": cue.side}
        del workspace.views["step_cue"]
    elif view is None or replace(view.playback.run, origin=0) != run:
        view = workspace.views["step"] = _start(run)
    return {
        **step_scene(run, results.exact(run.plan.network, run.plan.evidence)),
        "token": view.token,
        "origin": view.playback.run.origin,
        "piece": view.playback.piece(view.offset),
        "details": view.details,
        "cue": view.cue,
    }


def _start(run: Run) -> _View:
    return _View(Playback(run), secrets.token_hex(8))


def _set_mode(workspace: Workspace, mode: Mode, schedule: MessageSchedule) -> None:
    workspace.views["step_mode"] = (mode, schedule)
    if mode == "cutset" and workspace.project.cutset.kind == "gibbs":
        workspace.adjust(cutset=replace(workspace.project.cutset, kind="loop"))


def _jump(workspace: Workspace, origin: int) -> None:
    if view := workspace.views.get("step"):
        run = view.playback.run
        workspace.views["step"] = _start(
            replace(run, origin=max(0, min(origin, farthest_origin(run))))
        )


def _fetch(workspace: Workspace, token: str, offset: int) -> None:
    if (view := workspace.views.get("step")) and view.token == token:
        view.offset = offset


def _inspect(
    workspace: Workspace, token: str, values: dict[str, int], subject: list[int], page: int
) -> None:
    """`subject` is a cluster, or the source and the target of a message."""
    if (view := workspace.views.get("step")) and view.token == token:
        plan = view.playback.run.plan
        state = {v: values[str(v)] for v in plan.cutset}
        if len(subject) == 1:
            view.details = cluster_details(plan, state, subject[0], page)
        else:
            view.details = message_details(plan, state, subject[0], subject[1], page)


def _new_seed(workspace: Workspace) -> None:
    step = 1 + secrets.randbelow(_NEW_SEEDS - 1)
    workspace.adjust(seed=(workspace.project.seed + step) % _NEW_SEEDS)


OPERATIONS: bridge.Operations = {
    "set_mode": _set_mode,
    "jump": _jump,
    "fetch": _fetch,
    "inspect": _inspect,
    "new_seed": _new_seed,
}
