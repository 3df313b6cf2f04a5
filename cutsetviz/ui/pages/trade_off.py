"""Which w is best here?"""

import time
from dataclasses import asdict

import streamlit as st

from cutsetviz.experiments import line_up, results
from cutsetviz.experiments.racers import w_of
from cutsetviz.experiments.sweep import Sweep
from cutsetviz.figures.charts import category_ticks
from cutsetviz.figures.graph_scene import graph_scene
from cutsetviz.figures.sweep_scene import SweepScene
from cutsetviz.ui import bridge
from cutsetviz.ui.jobs import trials
from cutsetviz.ui.mounting import load_plotly, mount
from cutsetviz.ui.pages import settings_form
from cutsetviz.ui.workspace import Workspace

OPERATIONS: bridge.Operations = {}

_POLL_SECONDS = 0.5
_MOST_TICKS = 6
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
    scene = SweepScene(sweep, project.settings.measure)
    stage = trial.stage if trial else _INVITATION
    charts = (scene.size_chart(), scene.speed_chart(), scene.equal_samples_chart())
    data = {
        "acknowledged": bridge.acknowledged(),
        "tick": time.monotonic(),  # never the same twice; see maxCachedMessageAge in config.toml
        "layout": workspace.layout,
        "graph": graph_scene(project),
        "choice": {
            "kind": project.cutset.kind,
            "w": results.chosen_w(project),
            "own": project.cutset.own,
        },
        "chosen": results.chosen_key(project),
        "ownCutset": results.own_cutset(project),
        "revision": f"{id(trial)} {project.settings.measure}",
        "stops": [
            {
                "key": stop.racer.key,
                "label": stop.racer.label,
                "w": w_of(stop.racer.key),
                "cutset": stop.racer.cutset,
                "description": scene.description(position),
                "warning": scene.warning(position),
            }
            for position, stop in enumerate(sweep.entries)
        ],
        "charts": [asdict(chart) for chart in charts],
        "ticks": list(category_ticks(charts[0].x.categories, _MOST_TICKS).items()),
        "budgets": [
            {
                "seconds": each,
                "chart": asdict(scene.equal_time_chart(each)),
                "conclusion": scene.conclusion(each),
            }
            for each in scene.budgets
        ],
        "stage": stage,
        "isBare": workspace.views.get("is_bare", False),
        "progress": sum(stop.is_done for stop in sweep.entries) / len(sweep.entries)
        if was_live
        else None,
    }
    mount("trade_off_page", data, ("base", "graph", "chart", "trade_off_page"))
