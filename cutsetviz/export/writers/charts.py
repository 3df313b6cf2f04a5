"""Charts as SVG, PDF, PNG or CSV, drawn as web/charts/chart_view.js draws them."""

import math
import textwrap
from collections.abc import Iterator, Sequence
from itertools import zip_longest
from typing import Any

import numpy as np
from matplotlib import ticker
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.axis import Axis as PlotAxis
from matplotlib.figure import Figure
from matplotlib.layout_engine import ConstrainedLayoutEngine
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from cutsetviz.export.files import PRESETS, ExportedFile, Preset, PresetName
from cutsetviz.export.palette import COLOUR
from cutsetviz.export.writers.canvas import figure_file, new_figure, own_settings
from cutsetviz.export.writers.painting import paint_footer
from cutsetviz.export.writers.spreadsheet import csv_file
from cutsetviz.figures.charts import GREY, INK, Axis, Chart, Series, Values, category_ticks
from cutsetviz.figures.notation import SUPERSCRIPTS
from cutsetviz.model.network import Floats
from cutsetviz.sampling.methods import Dash

_INK = COLOUR.ink
_DASHES: dict[Dash, tuple[float, ...]] = {
    "solid": (),
    "dash": (3, 2),
    "dot": (1, 1.5),
    "dashdot": (3, 1.2, 1, 1.2),
    "longdash": (6, 2),
}
# In greyscale, each colour becomes a shade and a marker.
_SHADES, _MARKERS = ("#000000", "#5a5a5a", "#8c8c8c"), "os^Dv<>PX"
_NARROWEST_CHART, _CHART_HEIGHT = 380, 310
_MOST_CATEGORY_TICKS = 12
_THEORY = "predicted"
_INTERVAL = "90% interval"
_CSV_HEADER = ("chart", "series", "x axis", "x", "y axis", "y", "low", "high")


def chart_file(
    charts: Sequence[Chart], extension: str, preset: PresetName = "slide"
) -> ExportedFile:
    """The charts in a grid under one legend, or for "csv" their points, one to a row."""
    if extension == "csv":
        return csv_file(_CSV_HEADER, (row for chart in charts for row in _rows(chart)))
    with own_settings():
        return figure_file(_Plotter(charts, PRESETS[preset]).figure(), extension, PRESETS[preset])


def _rows(chart: Chart) -> Iterator[tuple[object, ...]]:
    for series in chart.series:
        for x, y, low, high in zip_longest(series.xs, series.ys, series.lows, series.highs):
            place = chart.x.categories[int(x)] if chart.x.categories and x is not None else x
            yield chart.title, series.label, chart.x.title, place, chart.y.title, y, low, high


class _Plotter:
    def __init__(self, charts: Sequence[Chart], preset: Preset) -> None:
        self._charts, self._preset = charts, preset
        self._columns = min(len(charts), 2 if preset.width >= 2 * _NARROWEST_CHART else 1)
        self._rows = math.ceil(len(charts) / self._columns)
        slide_zoom = 1.45 if self._rows == 1 else 1.15
        self._pixel = preset.points * (slide_zoom if preset.is_slide else 1)
        self._font = 13.5 * self._pixel
        every = [series for chart in charts for series in chart.series]
        self._colours = list(dict.fromkeys(s.colour for s in every if s.colour not in (INK, GREY)))

    def figure(self) -> Figure:
        preset = self._preset
        row = max(_CHART_HEIGHT, 0.55 * preset.width / self._columns) * (
            0.8 if self._rows > 2 else 1
        )
        height = preset.height if preset.is_slide and self._rows <= 2 else self._rows * row + 45
        figure = new_figure(preset.width, height, preset)
        footer = paint_footer(figure, preset)
        above_footer = (0, footer, 1, 1 - footer)
        layout = ConstrainedLayoutEngine(
            rect=above_footer,
            w_pad=self._pixel / 9,
            h_pad=self._pixel / (8 if preset.is_slide else 14),
        )
        figure.set_layout_engine(layout)
        keys: dict[str, Artist] = {}
        for k, chart in enumerate(self._charts):
            axes = figure.add_subplot(self._rows, self._columns, k + 1)
            for series in chart.series:
                if any(y is not None for y in series.ys):
                    line = self._plot(axes, series)
                    if series.form == "theory" and series.dash == "solid":
                        keys.setdefault(_THEORY, Line2D([], [], color=_INK, linewidth=self._pixel))
                    else:
                        keys.setdefault(series.label, line)
            self._frame(axes, chart)
        self._legend(figure, keys | self._interval_key())
        if footer:
            # Matplotlib leaves room only for a legend with no anchor, so the layout comes first.
            layout.execute(figure)
            figure.set_layout_engine("none")
            for legend in figure.legends:
                legend.set_bbox_to_anchor(above_footer, figure.transFigure)
        return figure

    def _characters(self, share: float) -> int:
        """About how many fit in this share of the figure's width."""
        return int(share * self._preset.width * self._preset.points / (0.6 * self._font))

    def _interval_key(self) -> dict[str, Artist]:
        """A line's interval is a band, and a marker's is a whisker."""
        every = (series for chart in self._charts for series in chart.series)
        forms = {series.form for series in every if series.lows != series.highs}
        if "line" in forms:
            return {_INTERVAL: Patch(color=GREY, alpha=0.3, linewidth=0)}
        size, width = 16 * self._pixel, 1.6 * self._pixel
        whisker = Line2D(
            [], [], linewidth=0, color=GREY, marker="|", markersize=size, markeredgewidth=width
        )
        return {_INTERVAL: whisker} if forms - {"level"} else {}

    def _legend(self, figure: Figure, keys: dict[str, Artist]) -> None:
        if keys:
            widths, room = [len(label) + 6 for label in keys], self._characters(1)
            across = len(keys) if sum(widths) <= room else max(1, room // max(widths))
            figure.legend(
                keys.values(),
                keys,
                loc="outside lower center",
                ncols=math.ceil(len(keys) / math.ceil(len(keys) / across)),
                frameon=False,
                fontsize=self._font,
                labelcolor=_INK,
                handlelength=2.4,
                handletextpad=0.5,
                columnspacing=1.2,
                borderpad=0.1,
            )

    def _style(self, series: Series) -> dict[str, Any]:
        is_thin = series.form == "level" or series.dash == "dot"
        has_markers = "markers" in series.form or (series.form == "line" and len(series.ys) == 1)
        style: dict[str, Any] = {
            "color": _INK if series.colour == INK else series.colour,
            "linewidth": (2 if is_thin else 2.6) * self._pixel,
            "linestyle": "none"
            if series.form in ("markers", "star")
            else (0, _DASHES[series.dash]),
            "marker": "o" if has_markers else "",
            "markersize": 8 * self._pixel,
            "markeredgewidth": 0,
        }
        if series.form == "theory":
            style["linewidth"] = self._pixel
            if series.dash == "dot":
                style |= {"linestyle": "none", "marker": "o", "markersize": 5 * self._pixel}
            if self._preset.is_grey:
                style["color"] = _INK
        elif series.form == "strand":
            style |= {"linewidth": self._pixel, "alpha": 0.4}
        elif series.form == "star":
            style |= {"marker": "*", "fillstyle": "none", "markersize": 24 * self._pixel}
            style["markeredgewidth"] = 1.6 * self._pixel
        elif self._preset.is_grey and series.colour in self._colours:
            k = self._colours.index(series.colour)
            style |= {"color": _SHADES[k % len(_SHADES)], "marker": _MARKERS[k % len(_MARKERS)]}
            style["markevery"] = None if has_markers else max(1, len(series.ys) // 7)
        return style

    def _plot(self, axes: Axes, series: Series) -> Line2D:
        style = self._style(series)
        if series.form == "level":
            style["marker"] = ""
            return axes.axhline(_floats(series.ys)[0], **style)
        xs = _floats(series.xs)
        if series.lows and series.highs:
            ends = _floats(series.lows), _floats(series.highs)
            if series.form == "line":
                opacity = 0.08 if self._preset.is_grey else 0.16
                axes.fill_between(xs, *ends, color=style["color"], alpha=opacity, linewidth=0)
            else:
                axes.vlines(xs, *ends, color=style["color"], linewidth=1.6 * self._pixel)
        return axes.plot(xs, _floats(series.ys), **style)[0]

    def _frame(self, axes: Axes, chart: Chart) -> None:
        title = textwrap.fill(chart.title, self._characters(0.72 / self._columns))
        axes.set_title(title, loc="left", size=1.05 * self._font, weight="bold", color=_INK)
        axes.spines[["top", "right"]].set_visible(False)
        axes.spines[:].set(color=GREY, linewidth=self._pixel)
        axes.set_axisbelow(True)
        axes.tick_params(which="both", length=0, labelsize=0.95 * self._font, labelcolor=_INK)
        axes.tick_params(axis="x", pad=0.45 * self._font)
        for mark in chart.marks:
            axes.axvline(mark.x, color=_INK, linewidth=self._pixel, linestyle=":")
            place = {"xycoords": ("data", "axes fraction"), "textcoords": "offset points"}
            look = {"ha": "right", "va": "top", "size": 0.9 * self._font, "color": _INK}
            axes.annotate(mark.label, (mark.x, 1), (-3, 0), **place, **look)  # type: ignore[arg-type]
        axes.set(
            xscale="log" if chart.x.log else "linear", yscale="log" if chart.y.log else "linear"
        )
        for end in _covered(chart.x, *axes.dataLim.intervalx):
            axes.update_datalim([(end, 1)], updatey=False)
        for end in _covered(chart.y, *axes.dataLim.intervaly):
            axes.update_datalim([(1, end)], updatex=False)
        axes.margins(x=0.02)
        axes.autoscale_view()
        if chart.x.categories and chart.x.span:
            axes.set_xlim(chart.x.span)
        self._scale(axes.xaxis, chart.x)
        self._scale(axes.yaxis, chart.y)
        if not axes.has_data():
            axes.set_yticks([])

    def _scale(self, drawn: PlotAxis, axis: Axis) -> None:
        drawn.set_label_text(axis.title, size=self._font, color=_INK)
        drawn.set_minor_locator(ticker.NullLocator())
        if axis.categories:
            most = min(_MOST_CATEGORY_TICKS, self._characters(0.85 / self._columns) // 5)
            ticks = category_ticks(axis.categories, most)
            drawn.set_ticks(list(ticks), ticks.values())
            return
        drawn.grid(color="#e4e4e4", linewidth=self._pixel)
        low, high = drawn.get_view_interval()
        if axis.log and high / low > 30:
            drawn.set_major_locator(ticker.LogLocator(numticks=8))
            drawn.set_major_formatter(lambda value, _: _power(value))
        elif axis.log:
            steps = (1, 2, 5) if high / low > 4 else range(1, 10)
            drawn.set_major_locator(ticker.LogLocator(subs=list(steps)))
            drawn.set_major_formatter(lambda value, _: _plain(value))
        else:
            drawn.set_major_locator(ticker.MaxNLocator(6, steps=[1, 2, 5, 10], integer=high > 3))
            drawn.set_major_formatter(lambda value, _: _plain(value))


def _covered(axis: Axis, least: float, most: float) -> tuple[float, ...]:
    """What the axis must reach beyond its data. A logarithmic one needs some length."""
    is_short = bool(axis.log and 0 < most < 2 * least)
    return (*(axis.span or ()), *(least / 1.5, most * 1.5) * is_short)


def _floats(values: Values) -> Floats:
    return np.array(values, dtype=float)


def _power(value: float) -> str:
    """
    >>> _power(0.001), _power(1), _power(2.5e6)
    ('10⁻³', '1', '2.5×10⁶')
    """
    mantissa, exponent = f"{value:.5e}".split("e")
    if int(exponent) in (0, 1):
        return f"{value:g}"
    power = f"10{str(int(exponent)).translate(SUPERSCRIPTS)}"
    return power if float(mantissa) == 1 else f"{float(mantissa):g}×{power}"


def _plain(value: float) -> str:
    text = f"{value:,g}" if value == 0 or 1e-3 <= abs(value) < 1e5 else _power(value)
    return text.replace("-", "−")
