"""The data of the Race page."""

from dataclasses import asdict, replace

from cutsetviz.figures.charts import Chart
from cutsetviz.figures.notation import Scene
from cutsetviz.figures.race_scene import RaceScene

CAPTIONS = {
    "Error": "",
    "One variable": "Autocorrelation is how much a sample resembles the one a few steps before: "
    "the faster it falls, the more each sample is worth. It appears when sampling ends.",
    "Tuples": "A small cutset keeps returning to the same tuples, so the memo can skip their "
    "messages. These curves appear when sampling ends.",
}
"""By the name of each set of charts. That of the error charts depends on the race."""


def race_charts(scene: RaceScene, charts: str, subject: tuple[int, int]) -> tuple[Chart, ...]:
    """`subject` is the variable and the state of "One variable"."""
    if charts == "One variable":
        return scene.variable_charts(*subject)
    return scene.error_charts() if charts == "Error" else scene.tuple_charts()


def _spelt_out(chart: Chart) -> Chart:
    """An error "per sample" reads like a rate. Files keep the short names, which programs read."""
    title = chart.title.replace(" per sample", " at equal samples")
    x = replace(chart.x, title="samples of all chains") if chart.x.title == "samples" else chart.x
    return replace(chart, title=title.replace(" per second", " at equal time"), x=x)


def race_data(scene: RaceScene, charts: str, subject: tuple[int, int]) -> Scene:
    return {
        "charts": [asdict(_spelt_out(chart)) for chart in race_charts(scene, charts, subject)],
        "caption": CAPTIONS[charts] or scene.caption(),
        "table": scene.table(),
        "verdicts": scene.verdicts(),
        "warnings": scene.warnings(),
        "alarm": scene.alarm(),
        "offersAuto": scene.offers_auto(),
        "notes": scene.notes(),
    }
