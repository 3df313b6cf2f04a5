"""The pictures of the Step page."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING

import streamlit as st

from cutsetviz.errors import CutsetvizError
from cutsetviz.experiments import results
from cutsetviz.export.caption import caption, run_caption
from cutsetviz.export.files import DEFAULT_SAMPLES, Picture
from cutsetviz.ui.dialogs.subjects.subject import Pictures, Subject, Subjects
from cutsetviz.ui.text import show_text
from cutsetviz.ui.workspace import Workspace

if TYPE_CHECKING:
    from cutsetviz.export.drawing.step import Side

_MOST_SAMPLES = 20


def _sample_count() -> int:
    with st.container(horizontal=True, vertical_alignment="center", width=310):
        show_text("Samples in a GIF or PDF")
        return st.number_input(
            "Samples", 1, _MOST_SAMPLES, DEFAULT_SAMPLES, label_visibility="collapsed", width=130
        )


def _steps(workspace: Workspace, position: int, side: Side = "tree") -> Subjects:
    from cutsetviz.export.pictures.steps import animation_picture, map_picture, step_picture

    if "step" not in workspace.views:
        raise CutsetvizError("There is no run to export yet.")
    project, run = workspace.project, workspace.views["step"].playback.run
    exact = results.exact(project.network, project.evidence)
    step = Subject("step", partial(step_picture, project, run, exact, position, side))

    def animation(samples: int) -> Picture:
        return animation_picture(project, run, exact, samples, side)

    subjects = {"This step": step, "Animation": Subject("steps", animation, _sample_count, step)}
    if side == "map":
        subjects = {"Map": Subject("map", partial(map_picture, run, position))} | subjects
    without_cutset = {"weighting": caption(project, seed=run.seed), "propagation": caption(project)}
    for subject in subjects.values():
        subject.caption = without_cutset.get(run.mode) or run_caption(project, run)
    return subjects


PICTURES: Pictures = {
    "steps": _steps,
    "map": partial(_steps, side="map"),
    "sum": partial(_steps, side="sum"),
}
