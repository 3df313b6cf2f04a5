"""The charts of a race and of a sweep."""

from collections.abc import Sequence
from functools import partial

from cutsetviz.errors import CutsetvizError
from cutsetviz.experiments.sweep import Sweep
from cutsetviz.export.files import Picture
from cutsetviz.export.pictures.common import noting, warning
from cutsetviz.export.writers.charts import chart_file
from cutsetviz.figures.charts import Chart
from cutsetviz.figures.race_scene import RaceScene
from cutsetviz.figures.sweep_scene import SweepScene
from cutsetviz.model.names import listing
from cutsetviz.model.settings import Measure


def race_picture(scene: RaceScene, charts: Sequence[Chart]) -> Picture:
    return warning(_chart_picture(charts, scene.notes()), scene.warnings())


def sweep_picture(
    sweep: Sweep, measure: Measure, seconds: float | None = None, index: int | None = None
) -> Picture:
    """The chart at `index`, or all four. `seconds` is the time budget: by default, the whole."""
    scene = SweepScene(sweep, measure)
    charts = [
        scene.size_chart(),
        scene.speed_chart(),
        scene.equal_samples_chart(),
        scene.equal_time_chart(seconds or scene.budgets[-1]),
    ]
    refused = [stop.racer.label for stop in sweep.entries if stop.refusal]
    notices = [f"× marks what was over the memory budget: {listing(refused)}."] * bool(refused)
    picture = _chart_picture(charts if index is None else [charts[index]], notices)
    return warning(picture, scene.warnings())


def _chart_picture(charts: Sequence[Chart], notices: Sequence[str]) -> Picture:
    measured = (each for chart in charts for each in chart.series if each.form != "theory")
    if not any(y is not None for each in measured for y in each.ys):
        raise CutsetvizError(" ".join(["The chart has no points to export yet.", *notices]))
    extensions = ("svg", "pdf", "png", "csv")
    return noting({each: partial(chart_file, charts, each) for each in extensions}, notices)
