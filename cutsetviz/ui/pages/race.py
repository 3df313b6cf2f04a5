"""Does it converge faster than Gibbs?"""

import time
from functools import partial

import streamlit as st

from cutsetviz.experiments import line_up
from cutsetviz.experiments.racers import label_of
from cutsetviz.figures.charts import Chart
from cutsetviz.figures.notation import assignment
from cutsetviz.figures.pages.race import CAPTIONS, race_charts, race_data
from cutsetviz.figures.race_scene import RaceScene
from cutsetviz.model.evidence import unobserved
from cutsetviz.model.project import Project
from cutsetviz.ui import bridge, navigation
from cutsetviz.ui.jobs import trials
from cutsetviz.ui.mounting import load_plotly, mount
from cutsetviz.ui.pages import settings_form
from cutsetviz.ui.widgets import bound
from cutsetviz.ui.workspace import Workspace

_POLL_SECONDS = 0.25


def show(workspace: Workspace) -> None:
    line_up.require_something_to_sample(workspace.project)
    load_plotly()
    if not workspace.views.get("is_bare"):
        _controls(workspace)
    live = is_live(workspace)
    interval = trials.poll_seconds(_POLL_SECONDS) if live else None
    st.fragment(_show_results, run_every=interval)(workspace, live)


def _controls(workspace: Workspace) -> None:
    with st.container(horizontal=True, vertical_alignment="top", gap="xsmall", key="race_controls"):
        _buttons(workspace)
        _racer_picker(workspace)
        settings_form.settings_popover(workspace, is_race=True)
    with st.container(horizontal=True, vertical_alignment="center", key="race_views"):
        _view_picker(workspace)
        settings_form.memo_switch(workspace, "memo")


def _basis(project: Project) -> object:
    return trials.sampling_basis(project), line_up.racers(project)


def _is_over(workspace: Workspace) -> bool:
    trial = workspace.trials["race"]
    is_revealed = trial.revealed >= 1 or not workspace.project.settings.reveal
    return trial.job.status == "failed" or (trial.job.status == "done" and is_revealed)


def is_live(workspace: Workspace) -> bool:
    trial = workspace.trials.get("race")
    return trial is not None and not trial.is_paused and not _is_over(workspace)


def start(workspace: Workspace) -> None:
    if not is_live(workspace):
        trials.begin(workspace, "race", line_up.new_race(workspace.project), _basis)


def _buttons(workspace: Workspace) -> None:
    trial = workspace.trials.get("race")
    label, action = "Start", partial(start, workspace)
    if trial and not _is_over(workspace):
        label, action = ("Resume", trial.resume) if trial.is_paused else ("Pause", trial.pause)
    st.button(
        label,
        type="primary",
        on_click=action,
        width=90,
        disabled=not line_up.racers(workspace.project),
    )
    st.button("Reset", on_click=trials.discard, args=(workspace, "race"), disabled=trial is None)


def _racer_picker(workspace: Workspace) -> None:
    chosen = [racer.key for racer in line_up.racers(workspace.project)]
    keys = list(dict.fromkeys([*line_up.racer_keys(workspace.project), *chosen]))

    def pick(picked: list[str]) -> None:
        settings_form.change_settings(workspace, racers=tuple(picked))

    st.multiselect(
        "Algorithms",
        keys,
        chosen,
        label_of,
        placeholder="Choose who races",
        label_visibility="collapsed",
        select_all=False,
        wrap=False,
        **bound(workspace, "racers", chosen, pick, keys),
    )


def current_view(workspace: Workspace) -> tuple[str, tuple[int, int]]:
    """The charts that are showing, and the variable and state of "One variable"."""
    subjects = _subjects(workspace.project)
    subject = subjects.get(workspace.views.get("race_subject", ""), next(iter(subjects.values())))
    return workspace.views.get("race_view", "Error"), subject


def _subjects(project: Project) -> dict[str, tuple[int, int]]:
    network = project.shown
    free = unobserved(network, project.evidence)
    return {assignment(network, v, s): (v, s) for v in free for s in range(network.sizes[v])}


def _view_picker(workspace: Workspace) -> None:
    view, subject = current_view(workspace)
    choose = bound(workspace, "view", view, partial(workspace.views.__setitem__, "race_view"))
    st.segmented_control(
        "Charts", CAPTIONS, default=view, required=True, label_visibility="collapsed", **choose
    )
    if view == "One variable":
        labels, label = (
            list(_subjects(workspace.project)),
            assignment(workspace.project.shown, *subject),
        )
        choose = bound(
            workspace,
            "subject",
            label,
            partial(workspace.views.__setitem__, "race_subject"),
            labels,
        )
        st.selectbox(
            "Variable",
            labels,
            labels.index(label),
            label_visibility="collapsed",
            width=300,
            **choose,
        )
    elif view == "Error":
        settings_form.measure_picker(workspace)


def current_scene(workspace: Workspace) -> RaceScene:
    settings, trial = workspace.project.settings, workspace.trials.get("race")
    if trial is None:
        return RaceScene(line_up.new_race(workspace.project), settings.measure)
    return RaceScene(trial.experiment, settings.measure, trial.revealed if settings.reveal else 1)


def current_charts(workspace: Workspace, scene: RaceScene) -> tuple[Chart, ...]:
    return race_charts(scene, *current_view(workspace))


def _show_results(workspace: Workspace, was_live: bool) -> None:
    trial = workspace.trials.get("race")
    if trial:
        trial.reveal(has_points=any(lane.points for lane in trial.experiment.entries))
    if was_live and not is_live(workspace):
        st.rerun()
    scene, (view, subject) = current_scene(workspace), current_view(workspace)
    data = race_data(scene, view, subject) | {
        "acknowledged": bridge.acknowledged(),
        "tick": time.monotonic(),  # never the same twice; see maxCachedMessageAge in config.toml
        # Plotly keeps the user's zoom for as long as this stays the same.
        "revision": f"{id(trial)} {view} {subject} {scene.measure}",
        "isBare": workspace.views.get("is_bare", False),
        "stage": trial.stage if trial else "Press Start to race them against the exact answer.",
        "state": "ready" if trial is None else "over" if _is_over(workspace) else "under way",
    }
    mount("race_page", data)


def _race_auto(workspace: Workspace) -> None:
    """The remedy that a warning offers: the race as it was set up, with auto in it."""
    keys = dict.fromkeys([*(racer.key for racer in line_up.racers(workspace.project)), "auto"])
    settings_form.change_settings(workspace, racers=tuple(keys))
    trials.discard(workspace, "race")
    start(workspace)
    navigation.go_to("race")


OPERATIONS: bridge.Operations = {"race_auto": _race_auto}
