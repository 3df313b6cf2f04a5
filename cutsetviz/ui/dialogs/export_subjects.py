"""What can be exported from each picture on the screen."""

from __future__ import annotations

from collections.abc import Callable, Hashable
from dataclasses import dataclass, field
from functools import partial
from typing import TYPE_CHECKING, Any, TypeVar, cast

import streamlit as st

from cutsetviz.checkpoints import long_work
from cutsetviz.errors import CutsetvizError
from cutsetviz.experiments import results
from cutsetviz.export.files import DEFAULT_SAMPLES, ExportedFile, Picture, PresetName
from cutsetviz.ui.pages import race, trade_off
from cutsetviz.ui.text import show_text
from cutsetviz.ui.workspace import Workspace

if TYPE_CHECKING:
    from cutsetviz.export.graph import Form

# The functions below import the exporters themselves, which keeps Matplotlib out of start-up.

_MOST_SAMPLES = 20


_Value = TypeVar("_Value")


@dataclass(eq=False)
class Subject:
    """`make` takes the value of the subject's `option`. `preview` stands in for a PNG it lacks."""

    name: str
    make: Callable[..., Picture]
    option: Callable[[], Any] | None = None
    preview: Subject | None = None
    _made: dict[Hashable, Any] = field(default_factory=dict)

    def picture(self, options: tuple[object, ...]) -> Picture:
        return self._kept(options, partial(self.make, *options))

    def file(self, options: tuple[object, ...], extension: str, preset: PresetName) -> ExportedFile:
        draw = partial(self.picture(options)[extension], preset)
        return self._kept((options, extension, preset), draw)

    def _kept(self, key: Hashable, work: Callable[[], _Value]) -> _Value:
        """The dialog reruns at every click."""
        if key not in self._made:
            self._made[key] = long_work("The export", (self, key), work)
        return cast(_Value, self._made[key])


Subjects = dict[str, Subject]


def _full_detail() -> bool:
    return st.toggle("Full detail", help="The page grows until all its text has room.")


def _sample_count() -> int:
    with st.container(horizontal=True, vertical_alignment="center", width=310):
        show_text("Samples in a GIF or PDF")
        return st.number_input(
            "Samples", 1, _MOST_SAMPLES, DEFAULT_SAMPLES, label_visibility="collapsed", width=130
        )


def _network(workspace: Workspace) -> Subjects:
    from cutsetviz.export.pictures import network_picture

    project = workspace.project
    exact = results.exact(project.network, project.evidence)
    make = partial(network_picture, project, results.chosen_cutset(project), exact)
    return {"Network": Subject("network", make, _full_detail)}


def _graph(
    workspace: Workspace, form: Form, turn: int, cutset: list[int], bound: int | None
) -> Subjects:
    from cutsetviz.export.graph import project_graph
    from cutsetviz.export.pictures import graph_picture

    # Only the user's own cutset has a bound, and only it is shown with a surviving loop.
    graph = project_graph(workspace.project, cutset, form, turn, shows_loop=bound is not None)
    return {"Graph": Subject(form, partial(graph_picture, graph), _full_detail)}


def _tree(workspace: Workspace, cutset: list[int], bound: int | None) -> Subjects:
    from cutsetviz.export.pictures import tree_picture

    make = partial(tree_picture, workspace.project, cutset, bound)
    return {"Cluster tree": Subject("tree", make, _full_detail)}


def _steps(workspace: Workspace, position: int, is_map: bool = False) -> Subjects:
    from cutsetviz.export.pictures import animation_picture, map_picture, step_picture
    from cutsetviz.web.standalone import player_picture

    if "step" not in workspace.views:
        raise CutsetvizError("There is no run to export yet.")
    project, run = workspace.project, workspace.views["step"].playback.run
    exact = results.exact(project.network, project.evidence)
    step = Subject("step", partial(step_picture, project, run, exact, position, is_map))

    def animation(samples: int) -> Picture:
        frames = animation_picture(project, run, exact, samples, is_map)
        return {**player_picture(project, run.mode, run.schedule), **frames}

    subjects = {"This step": step, "Animation": Subject("steps", animation, _sample_count, step)}
    return (
        {"Map": Subject("map", partial(map_picture, run, position))} | subjects
        if is_map
        else subjects
    )


def _race(workspace: Workspace, index: int) -> Subjects:
    from cutsetviz.export.pictures import race_picture

    scene = race.current_scene(workspace)
    charts = race.current_charts(workspace, scene)
    one = {"This chart": Subject("race", partial(race_picture, scene, charts[index : index + 1]))}
    both = {"Both charts": Subject("race", partial(race_picture, scene, charts))}
    return one | both if len(charts) > 1 else one


def _trade_off(workspace: Workspace, index: int, seconds: float) -> Subjects:
    from cutsetviz.export.pictures import sweep_picture

    sweep, measure = trade_off.current_sweep(workspace), workspace.project.settings.measure
    return {
        "This chart": Subject("trade-off", partial(sweep_picture, sweep, measure, seconds, index)),
        "All four": Subject("trade-off", partial(sweep_picture, sweep, measure, seconds)),
    }


PICTURES: dict[str, Callable[..., Subjects]] = {
    "network": _network,
    "graph": _graph,
    "tree": _tree,
    "steps": _steps,
    "map": partial(_steps, is_map=True),
    "race": _race,
    "trade-off": _trade_off,
}


def everything(workspace: Workspace) -> Subject:
    from cutsetviz.export.writers.archive import archive_file
    from cutsetviz.web.standalone import player_picture

    project = workspace.project
    experiments = [trial.experiment for trial in workspace.trials.values()]

    def archive(preset: PresetName) -> ExportedFile:
        cutset = results.chosen_cutset(project)
        exact = results.exact(project.network, project.evidence)
        return archive_file(project, cutset, exact, experiments, player_picture(project), preset)

    return Subject("everything", lambda: {"zip": archive})
