"""The caption of a subject that does not bring its own."""

from collections.abc import Mapping
from typing import Any

from cutsetviz.experiments import results
from cutsetviz.export.caption import caption, experiment_caption
from cutsetviz.ui.workspace import Workspace


def usual_caption(workspace: Workspace, picture: str, shown: Mapping[str, Any]) -> str:
    """`shown` is what the Export button sent. A `cutset` in it is named."""
    project = workspace.project
    match picture:
        case "network":
            return caption(project, results.chosen_cutset(project))
        case "race" | "trade-off":
            return experiment_caption(project)
    return caption(project, shown.get("cutset"))
