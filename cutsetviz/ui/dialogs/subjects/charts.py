"""The charts of the Race and Trade-off pages."""

from __future__ import annotations

from functools import partial

from cutsetviz.ui.dialogs.subjects.subject import Pictures, Subject, Subjects
from cutsetviz.ui.pages import race, trade_off
from cutsetviz.ui.workspace import Workspace


def _race(workspace: Workspace, index: int) -> Subjects:
    from cutsetviz.export.pictures.charts import race_picture

    scene = race.current_scene(workspace)
    charts = race.current_charts(workspace, scene)
    one = {"This chart": Subject("race", partial(race_picture, scene, charts[index : index + 1]))}
    both = {"Both charts": Subject("race", partial(race_picture, scene, charts))}
    return one | both if len(charts) > 1 else one


def _trade_off(workspace: Workspace, index: int, seconds: float) -> Subjects:
    from cutsetviz.export.pictures.charts import sweep_picture

    sweep, measure = trade_off.current_sweep(workspace), workspace.project.settings.measure
    return {
        "This chart": Subject("trade-off", partial(sweep_picture, sweep, measure, seconds, index)),
        "All four": Subject("trade-off", partial(sweep_picture, sweep, measure, seconds)),
    }


PICTURES: Pictures = {"race": _race, "trade-off": _trade_off}
