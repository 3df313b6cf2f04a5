"""A race as charts, a table and words, as far as it has been revealed."""

import math
from collections.abc import Iterator, Sequence
from itertools import accumulate

import numpy as np

from cutsetviz.experiments.curves import Cost, Point
from cutsetviz.experiments.errors import MEASURE_NAMES
from cutsetviz.experiments.race import Lane, Race
from cutsetviz.experiments.racers import Instance
from cutsetviz.experiments.verdict import verdict
from cutsetviz.figures.charts import (
    GREY,
    INK,
    Axis,
    Chart,
    Mark,
    Series,
    on_log_axis,
    racer_style,
    span_of,
)
from cutsetviz.figures.notation import Scene, assignment, names, number, plural
from cutsetviz.model.evidence import unobserved
from cutsetviz.model.settings import Measure

COSTS: dict[Cost, tuple[str, str]] = {
    "samples": ("per sample", "samples"),
    "seconds": ("per second", "CPU seconds"),
}


def usable_measure(instances: Sequence[Instance], wanted: Measure) -> Measure:
    """Without the exact answer, only the intervals can be measured."""
    return "interval" if instances and instances[0].exact is None else wanted


def rounded_count(value: float) -> str:
    return f"{float(f'{value:.3g}'):,.0f}" if value >= 100 else f"{value:.3g}"


class RaceScene:
    """`revealed` runs from 0 to 1 along the logarithm of the budget. It hides points, no more."""

    def __init__(self, race: Race, measure: Measure, revealed: float = 1.0) -> None:
        self._race = race
        self.measure = usable_measure(race.instances, measure)
        # Copies, since the race goes on in another thread.
        self._known = [(lane, list(lane.points)) for lane in race.entries]
        cost = race.settings.budget
        self._budget: float = getattr(race.settings, cost)
        firsts = [getattr(p[0], cost) for lane, p in self._known if p and lane.racer.key != "ibp"]
        first = max(min(firsts, default=1), 1e-6)
        limit = first * (self._budget / first) ** revealed if revealed < 1 else math.inf
        self._shown = [
            (lane, [p for p in points if lane.racer.key == "ibp" or getattr(p, cost) <= limit])
            for lane, points in self._known
        ]
        self._is_whole = revealed >= 1

    def error_charts(self) -> tuple[Chart, ...]:
        name = MEASURE_NAMES[self.measure]
        bands = [
            p.errors[self.measure] for _, points in self._known for p in self._measured(points)
        ]
        y = Axis(name, log=True, span=span_of(band.mean for band in bands))
        return tuple(
            Chart(
                f"{name[0].upper()}{name[1:]} {per}",
                self._cost_axis(cost),
                y,
                tuple(self._error_series(lane, points, cost) for lane, points in self._shown),
                tuple(self._learning_marks(cost)),
            )
            for cost, (per, _) in COSTS.items()
        )

    def variable_charts(self, variable: int, state: int) -> tuple[Chart, ...]:
        """The first run's estimate with its interval (4.5), and the chains' autocorrelation."""
        network, instances = self._race.network, self._race.instances
        free = unobserved(network, self._race.evidence)
        starts = accumulate((network.sizes[v] for v in free), initial=0)
        column = dict(zip(free, starts, strict=False))[variable] + state
        series = [_estimate_series(lane, points, column) for lane, points in self._shown]
        if instances and (exact := instances[0].exact) is not None:
            series.append(Series("exact", INK, "dash", (), (float(exact[column]),), form="level"))
        lagged = []
        for lane in self._mixed():
            assert lane.mixing
            ys = tuple(
                None if math.isnan(r) else r
                for r in lane.mixing.autocorrelation[:, column].tolist()
            )
            lagged.append(_series(lane, range(len(ys)), ys))
        subject = f"P({assignment(network, variable, state)} | e)"
        return (
            Chart(
                f"{subject}, with its 90% interval",
                self._cost_axis("samples"),
                Axis("estimate"),
                tuple(series),
            ),
            Chart(
                "Autocorrelation of its terms",
                Axis("lag, in samples"),
                Axis("correlation", span=(0, 1)),
                tuple(lagged),
            ),
        )

    def tuple_charts(self) -> tuple[Chart, ...]:
        series, most = [], 1
        for lane in self._mixed():
            assert lane.mixing
            distinct, chains = lane.mixing.distinct, lane.mixing.chains
            lengths = np.unique(np.geomspace(1, len(distinct), 60).round().astype(int)).tolist()
            series.append(
                _series(lane, [k * chains for k in lengths], [distinct[k - 1] for k in lengths])
            )
            most = max(most, len(distinct) * chains)
        if series:
            series.append(Series("no repeats", GREY, "dot", (1, most), (1, most)))
        axes = Axis("samples", log=True), Axis("distinct tuples", log=True)
        return (Chart("Distinct tuples met (Figure 7)", *axes, tuple(series)),)

    def table(self) -> Scene:
        header = [
            "sampler",
            "samples per second",
            MEASURE_NAMES[self.measure],
            "90% interval",
            "effective samples",
            "memo hits",
        ]
        rows = [
            {
                "colour": racer_style(lane.racer.key)[0],
                "cells": [lane.racer.label, *self._cells(lane, points)],
            }
            for lane, points in self._shown
        ]
        return {"header": header, "rows": rows}

    def verdicts(self) -> list[str]:
        curves = {
            lane.racer.label: points for lane, points in self._shown if lane.racer.method.is_sampler
        }
        found = [text for cost in COSTS if (text := verdict(curves, self.measure, cost))]
        if found and self._race.settings.repeats == 1:
            found[-1] += " This is one run, so it may be luck."
        return found

    def warnings(self) -> list[str]:
        stuck = [
            (lane, points[-1]) for lane, points in self._shown if points and points[-1].disagreeing
        ]
        if not stuck:
            return []
        (lane, point), *others = stuck
        what = names(self._race.network, point.disagreeing, 3)
        more = "".join(
            f"; those of {each.racer.label}, about {plural(len(last.disagreeing), 'variable')}"
            for each, last in others
        )
        return [
            f"The chains of {lane.racer.label} disagree about {what}{more}. "
            "Zeros or near-zeros in the tables trap a chain that changes one variable at a time. "
            "If it can never leave, it is not ergodic, and more samples will not help."
        ]

    def notes(self) -> list[str]:
        notes = []
        if self._race.instances and isinstance(self._race.instances[0].posterior, str):
            notes.append(
                "The exact answer does not fit in memory, so the curves show the half-width of the "
                "90% intervals, which needs at least two chains."
            )
        for lane, points in self._shown:
            label, error = lane.racer.label, points[-1].errors.get(self.measure) if points else None
            if lane.refusal:
                notes.append(f"{label} was not run. {lane.refusal}")
            elif lane.racer.is_exact_at_once:
                notes.append(
                    f"{label}: the cutset is empty, so one sample is exact, with no curve."
                )
            elif error and error.mean in (0, math.inf):
                value = (
                    "zero"
                    if error.mean == 0
                    else "infinite, as it gives a possible state no chance"
                )
                notes.append(
                    f"{label}: its {MEASURE_NAMES[self.measure]} is {value}, off the chart."
                )
            elif lane.racer.key == "conditioning":
                notes.append("Conditioning counts tuples as samples, and is not compiled.")
        return notes

    def _measured(self, points: Sequence[Point]) -> list[Point]:
        return [point for point in points if self.measure in point.errors]

    def _cost_axis(self, cost: Cost) -> Axis:
        """Points that are still hidden count too, so that the axes hold still during the reveal."""
        values = [getattr(p, cost) for lane, points in self._known for p in points if p.samples]
        if cost == self._race.settings.budget:
            values.append(self._budget)
        return Axis(COSTS[cost][1], log=True, span=span_of(values))

    def _error_series(self, lane: Lane, points: Sequence[Point], cost: Cost) -> Series:
        points = self._measured(points)
        means, lows, highs = (
            on_log_axis(p.errors[self.measure][k] for p in points) for k in range(3)
        )
        return _series(lane, [getattr(p, cost) for p in points], means, lows, highs)

    def _learning_marks(self, cost: Cost) -> Iterator[Mark]:
        for lane, points in self._shown:
            learnt = [point for point in points if point.samples >= lane.learning_samples > 0]
            if learnt:
                share = lane.learning_samples / learnt[0].samples
                yield Mark(getattr(learnt[0], cost) * share, f"{lane.racer.label} has learnt")

    def _mixed(self) -> list[Lane]:
        return [lane for lane, _ in self._shown if lane.mixing]

    def _cells(self, lane: Lane, points: Sequence[Point]) -> list[str]:
        if not points:
            return ["–"] * 5
        last = points[-1]
        error, interval = (last.errors.get(measure) for measure in (self.measure, "interval"))
        hits = lane.memo_hit_rate if self._is_whole else None
        return [
            rounded_count(last.samples / last.seconds) if last.samples and last.seconds else "–",
            "–" if error is None else "∞" if error.mean == math.inf else number(error.mean),
            "–" if interval is None else f"±{number(interval.mean)}",
            "–" if last.effective_samples is None else rounded_count(last.effective_samples),
            f"{math.floor(hits * 1000) / 10}%" if hits else "–",
        ]


def _series(
    lane: Lane,
    xs: Sequence[float],
    ys: Sequence[float | None],
    lows: Sequence[float | None] = (),
    highs: Sequence[float | None] = (),
) -> Series:
    label, style = lane.racer.label, racer_style(lane.racer.key)
    if lane.racer.key == "ibp":
        return Series(label, *style, (), tuple(ys), form="level")
    return Series(label, *style, tuple(xs), tuple(ys), tuple(lows), tuple(highs))


def _estimate_series(lane: Lane, points: Sequence[Point], column: int) -> Series:
    estimates = [float(point.first.estimate[column]) for point in points]
    margins = [
        float(p.first.half_widths[column]) for p in points if p.first.half_widths is not None
    ]
    if len(margins) < len(estimates):
        return _series(lane, [point.samples for point in points], estimates)
    lows = [max(0.0, p - margin) for p, margin in zip(estimates, margins, strict=True)]
    highs = [min(1.0, p + margin) for p, margin in zip(estimates, margins, strict=True)]
    return _series(lane, [point.samples for point in points], estimates, lows, highs)
