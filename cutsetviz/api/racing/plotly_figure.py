"""Charts as one Plotly figure, for a caller to show or restyle."""

import math
from collections.abc import Iterable, Iterator, Sequence
from html import escape
from typing import Any

from plotly import graph_objects as go
from plotly.subplots import make_subplots

from cutsetviz.export.palette import COLOUR
from cutsetviz.figures.charts import INK, Axis, Chart, Series, span_of

_ROW_HEIGHT, _MARGINS_HEIGHT = 270, 160
_MODES = {"markers": "markers", "star": "markers", "linked markers": "lines+markers"}


def plotly_figure(charts: Sequence[Chart]) -> go.Figure:
    """Two charts to a row, under one legend."""
    rows, columns = math.ceil(len(charts) / 2), min(2, len(charts))
    titles = [_plain(chart.title) for chart in charts]
    figure = make_subplots(
        rows, columns, subplot_titles=titles, horizontal_spacing=0.12, vertical_spacing=0.2
    )
    in_legend: set[str] = set()
    for k, chart in enumerate(charts):
        cell = {"row": k // 2 + 1, "col": k % 2 + 1}
        for series in chart.series:
            if all(y is None for y in series.ys):
                continue
            is_new = series.form != "theory" and series.label not in in_legend
            in_legend.add(series.label if is_new else "")
            for trace in _traces(series, chart.x, is_new):
                figure.add_trace(trace, **cell)
        for mark in chart.marks:
            label = {"text": _plain(mark.label), "textangle": 0, "textposition": "end"}
            label |= {"xanchor": "right", "yanchor": "top"}
            figure.add_vline(mark.x, line={"dash": "dot", "width": 1}, label=label, **cell)
        figure.update_xaxes(_axis(chart.x, (x for s in chart.series for x in s.xs)), **cell)
        figure.update_yaxes(_axis(chart.y, (y for s in chart.series for y in s.ys)), **cell)
    return figure.update_layout(
        template="plotly_white",
        height=rows * _ROW_HEIGHT + _MARGINS_HEIGHT,
        margin={"t": 70, "b": 90, "l": 40, "r": 10},
        legend={"orientation": "h", "yref": "container", "y": 0, "yanchor": "bottom"},
    )


def _plain(words: str) -> str:
    """Plotly reads its labels as a kind of HTML."""
    return escape(words, quote=False)


def _axis(axis: Axis, values: Iterable[float | None]) -> dict[str, Any]:
    layout: dict[str, Any] = {"title_text": _plain(axis.title), "exponentformat": "power"}
    if axis.categories:
        ticks = {"tickvals": list(range(len(axis.categories))), "ticktext": axis.categories}
        return layout | ticks | {"range": axis.span, "zeroline": False}
    if not axis.log:
        return layout | {"rangemode": "tozero"}
    low, high = span_of(values) or (1, 1)
    # Across two powers of ten or more, the ticks between them are clutter.
    powers = {"dtick": math.ceil(math.log10(high / low) / 7)} if high >= 100 * low else {}
    return layout | {"type": "log", "minexponent": 1} | powers


def _traces(series: Series, x: Axis, is_in_legend: bool) -> Iterator[go.Scatter]:
    colour = COLOUR.ink if series.colour == INK else series.colour
    xs, ys = series.xs, series.ys
    if series.form == "level":
        xs, ys = x.span or (), (ys[0], ys[0])
    is_theory, is_star = series.form == "theory", series.form == "star"
    is_dotted = len(ys) == 1 or (is_theory and series.dash == "dot")
    line = go.Scatter(
        x=xs,
        y=ys,
        mode="markers" if is_dotted else _MODES.get(series.form, "lines"),
        line={"color": colour, "dash": series.dash, "width": 1 if is_theory else 2.5},
        marker={"size": 20, "symbol": "star-open"} if is_star else {"size": 5 if is_theory else 8},
        showlegend=is_in_legend,
        name=_plain(series.label),
        legendgroup=series.label,
    )
    banded = [
        (x, y, low or y, high or y)
        for x, y, low, high in zip(series.xs, series.ys, series.lows, series.highs, strict=False)
    ]
    if series.form == "line" and banded:
        outline = [(x, high) for x, y, _, high in banded if y]
        outline += [(x, low) for x, y, low, _ in reversed(banded) if y]
        yield go.Scatter(
            x=[x for x, _ in outline],
            y=[y for _, y in outline],
            name=f"{line.name}, 90% interval",
            legendgroup=series.label,
            mode="none",
            fill="toself",
            fillcolor=colour,
            opacity=0.16,
            hoverinfo="skip",
            showlegend=False,
        )
    elif banded:
        above = [high - y if y and high else 0 for _, y, _, high in banded]
        below = [y - low if y and low else 0 for _, y, low, _ in banded]
        line.update(error_y={"array": above, "arrayminus": below, "width": 0})
    yield line
