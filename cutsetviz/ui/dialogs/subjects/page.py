"""The whole page as one HTML file, which every Export button offers."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from cutsetviz.export.files import ExportedFile, PresetName
from cutsetviz.formats.sources.examples import opening_example
from cutsetviz.formats.stored.link import parse_view
from cutsetviz.ui.dialogs.subjects.subject import Subject
from cutsetviz.ui.pages import race
from cutsetviz.ui.workspace import Workspace

_TRIALS = {"race": "race", "trade-off": "sweep"}


def whole_page(
    workspace: Workspace, name: str, view: Mapping[str, Any], preview: Subject
) -> Subject:
    """`view` is where the page stands, as in a share link."""
    from cutsetviz.export.views.recorded import Request
    from cutsetviz.web.standalone import page_file

    project = opening_example().project() if name == "overview" else workspace.project
    request = Request(project, parse_view(view))
    trial = workspace.trials.get(_TRIALS.get(name, ""))
    if trial and trial.job.status == "done":
        request = replace(request, experiment=trial.experiment)
    if name == "race":
        charts, (v, s) = race.current_view(workspace)
        variable = project.shown.variables[v]
        chosen = replace(request.view, variable=variable.name, state=variable.states[s])
        request = replace(request, view=chosen, charts=charts)

    def file(_: PresetName) -> ExportedFile:
        return page_file(name, request)

    return Subject(name, lambda: {"html": file}, preview=preview.preview or preview)
