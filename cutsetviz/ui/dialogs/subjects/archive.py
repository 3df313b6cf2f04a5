"""Everything at once."""

from __future__ import annotations

from cutsetviz.experiments import results
from cutsetviz.export.caption import experiment_caption
from cutsetviz.export.files import ExportedFile, PresetName
from cutsetviz.ui.dialogs.subjects.subject import Subject
from cutsetviz.ui.workspace import Workspace


def everything(workspace: Workspace) -> Subject:
    from cutsetviz.export.archive import archive_file
    from cutsetviz.web.standalone import player_picture

    project = workspace.project
    experiments = [trial.experiment for trial in workspace.trials.values()]

    def archive(preset: PresetName) -> ExportedFile:
        cutset = results.chosen_cutset(project)
        exact = results.exact(project.network, project.evidence)
        return archive_file(project, cutset, exact, experiments, player_picture(project), preset)

    return Subject("everything", lambda: {"zip": archive}, caption=experiment_caption(project))
