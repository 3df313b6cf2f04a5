"""The error figures of 4.3 and 4.4 (Figures 9 to 22) for one benchmark."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from cutsetviz.experiments.curves import Band, Cost
from cutsetviz.experiments.errors import MEASURE_NAMES
from cutsetviz.experiments.racers import label_of, w_of
from cutsetviz.figures.charts import Axis, Chart, Series, Values, on_log_axis, racer_style
from cutsetviz.figures.race_scene import COSTS
from cutsetviz.model.settings import Measure
from cutsetviz.study.benchmarks import FURTHER_KEYS
from cutsetviz.study.records import CHAINS
from cutsetviz.study.summary import Summary

_OTHER_MEASURES: tuple[Measure, ...] = ("kl", "hellinger", "absolute")
_POINTS = 25
_TIME_SPAN = 100


def benchmark_figures(summary: Summary) -> list[list[Chart]]:
    """The charts of one figure share a legend."""
    benchmark = summary.benchmark
    main = [key for key in benchmark.sampler_keys if w_of(key) is None]
    figures = [[_curves(summary, main, "mse", cost) for cost in COSTS]]
    if benchmark.importance_sampling:
        others = (_curves(summary, main, measure, "seconds") for measure in _OTHER_MEASURES)
        # KL can be infinite for every sampler, which leaves only IBP's line.
        figures[0] += [chart for chart in others if any(any(s.ys) for s in chart.series[:-1])]
    if ws := [key for key in benchmark.chain_keys if w_of(key) is not None]:
        # The w-cutsets share a colour, so more lines, or their bands, could not be told apart.
        chart = _curves(summary, ["gibbs", *ws[:4]], "mse", "seconds")
        lines = tuple(replace(series, lows=(), highs=()) for series in chart.series)
        figures.append(
            [replace(chart, title="w-cutsets over time", series=lines), _against_w(summary)]
        )
    further = _curves(summary, ["gibbs", "loop", *FURTHER_KEYS], "mse", "seconds")
    return [*figures, [replace(further, title="Beyond the paper")]]


def _curves(summary: Summary, keys: Sequence[str], measure: Measure, cost: Cost) -> Chart:
    series = []
    for key in keys:
        first, last = summary.seconds / _TIME_SPAN, summary.seconds
        if cost == "samples":
            first, last = CHAINS, max(CHAINS, summary.reach(key, cost))
        amounts = tuple(np.geomspace(first, last, _POINTS).tolist())
        bands = [summary.error(key, measure, cost, amount) for amount in amounts]
        series.append(Series(label_of(key), *racer_style(key), amounts, *_columns(bands)))
    level = on_log_axis([summary.error_at_end("ibp", measure)])
    series.append(Series(label_of("ibp"), *racer_style("ibp"), (), level, form="level"))
    name, (per, unit) = MEASURE_NAMES[measure], COSTS[cost]
    title = f"{name[0].upper()}{name[1:]} {per}"
    return Chart(title, Axis(unit, log=True), Axis(name, log=True), tuple(series))


def _against_w(summary: Summary) -> Chart:
    keys = summary.benchmark.chain_keys
    bands = [summary.error(key, "mse", "seconds", summary.seconds) for key in keys]
    apart = [
        Series(label_of(key), *racer_style(key), (k,), *_columns([bands[k]]), form="markers")
        for k, key in enumerate(keys[:2])
    ]
    colour, places = racer_style(keys[2])[0], tuple(range(2, len(keys)))
    by_w = Series("each w", colour, "solid", places, *_columns(bands[2:]), form="linked markers")
    ticks = ("Gibbs", "loop", *(str(w_of(key)) for key in keys[2:]))
    x = Axis("w", span=(-0.5, len(keys) - 0.5), categories=ticks)
    return Chart(f"MSE after {summary.seconds:g} s", x, Axis("MSE", log=True), (*apart, by_w))


def _columns(bands: Sequence[Band | None]) -> tuple[Values, Values, Values]:
    means, lows, highs = (on_log_axis(b[k] if b else None for b in bands) for k in range(3))
    return means, lows, highs
