"""Which w is best here?"""

import time

import streamlit as st

from cutsetviz.experiments import line_up
from cutsetviz.experiments.sweep import Sweep
from cutsetviz.figures.pages.trade_off import trade_off_data
from cutsetviz.ui import bridge
from cutsetviz.ui.jobs import trials
from cutsetviz.ui.mounting import load_plotly, mount
from cutsetviz.ui.pages import settings_form
from cutsetviz.ui.workspace import Workspace

OPERATIONS: bridge.Operations = {}

_POLL_SECONDS = 0.5
_INVITATION = "Grey dots are predictions. Sweep to measure Gibbs, the loop-cutset and every w."


def show(workspace: Workspace) -> None:
    line_up.require_something_to_sample(workspace.project)
    load_plotly()
    is_live = _is_live(workspace)
    if not workspace.views.get("is_bare"):
        _controls(workspace, is_live)
    interval = trials.poll_seconds(_POLL_SECONDS) if is_live else None
    st.fragment(_show_results, run_every=interval)(workspace, current_sweep(workspace), is_live)


def _controls(workspace: Workspace, is_live: bool) -> None:
    with st.container(horizontal=True, vertical_alignment="center", key="sweep_controls"):
        if is_live:
            st.button("Cancel", on_click=workspace.trials["sweep"].job.cancel, width=130)
        else:
            st.button("Sweep every w", type="primary", on_click=start, args=(workspace,), width=130)
        settings_form.measure_picker(workspace)
        settings_form.settings_popover(workspace, is_race=False)
        settings_form.memo_switch(workspace, "sweep_memo")


def start(workspace: Workspace) -> None:
    if not _is_live(workspace):
        trials.begin(
            workspace, "sweep", line_up.new_sweep(workspace.project), trials.sampling_basis
        )


def current_sweep(workspace: Workspace) -> Sweep:
    trial = workspace.trials.get("sweep")
    sweep: Sweep = trial.experiment if trial else line_up.new_sweep(workspace.project)
    return sweep


def _is_live(workspace: Workspace) -> bool:
    return "sweep" in workspace.trials and workspace.trials["sweep"].job.is_active


def _show_results(workspace: Workspace, sweep: Sweep, was_live: bool) -> None:
    if was_live and not _is_live(workspace):
        st.rerun()
    project, trial = workspace.project, workspace.trials.get("sweep")
    stage = trial.stage if trial else _INVITATION
    data = trade_off_data(project, sweep) | {
        "acknowledged": bridge.acknowledged(),
        "tick": time.monotonic(),  # never the same twice; see maxCachedMessageAge in config.toml
        "layout": workspace.layout,
        "revision": f"{id(trial)} {project.settings.measure}",
        "stage": stage,
        "isBare": workspace.views.get("is_bare", False),
        "progress": sum(stop.is_done for stop in sweep.entries) / len(sweep.entries)
        if was_live
        else None,
    }
    mount("trade_off_page", data)
