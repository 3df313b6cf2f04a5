"""Why is a cutset sample worth more than a Gibbs sample, and what does it cost?"""

from dataclasses import dataclass, replace

from cutsetviz.errors import CutsetvizError
from cutsetviz.experiments import line_up
from cutsetviz.figures.pages.why import why_data
from cutsetviz.figures.why.question import Question, ask
from cutsetviz.formats.stored.link import View, parse_view
from cutsetviz.model.settings import RANGES
from cutsetviz.ui import bridge
from cutsetviz.ui.mounting import mount
from cutsetviz.ui.workspace import Workspace


@dataclass
class _Shown:
    """`token` is that of the last cue taken."""

    view: View
    token: str | None = None


def show(workspace: Workspace) -> None:
    project = workspace.project
    line_up.require_something_to_sample(project)
    shown, question = _shown(workspace), current_question(workspace)
    variable, state = question.names
    # Kept, so that the variable does not change by itself while w or Determinism is dragged.
    shown.view = replace(shown.view, variable=variable, state=state)
    session = {"acknowledged": bridge.acknowledged(), "cue": workspace.views.get("cue")}
    mount("why_page", why_data(question, shown.view.why) | session)


def current_question(workspace: Workspace) -> Question:
    view = _shown(workspace).view
    return ask(workspace.project, view.variable, view.state)


def _shown(workspace: Workspace) -> _Shown:
    shown: _Shown = workspace.views.setdefault("why", _Shown(View()))
    if (cue := workspace.views.get("cue")) and cue["token"] != shown.token:
        shown.view, shown.token = parse_view(cue), cue["token"]
    return shown


def _look(workspace: Workspace, **look: str) -> None:
    _shown(workspace).view = parse_view(look)


def _sharpen(workspace: Workspace, level: float) -> None:
    project, (least, most) = workspace.project, RANGES["determinism"]
    if not least <= level <= most:
        raise CutsetvizError(f"Determinism must be from {least:g} to {most:g}.")
    workspace.edit(replace(project, settings=replace(project.settings, determinism=float(level))))


OPERATIONS: bridge.Operations = {"why_look": _look, "why_sharpen": _sharpen}
