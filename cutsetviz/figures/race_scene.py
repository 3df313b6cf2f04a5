"""A race as charts, a table and words, as far as it has been revealed."""

import math
from collections.abc import Iterator, Sequence
from itertools import accumulate

import numpy as np

from cutsetviz.experiments.curves import Cost, Point
from cutsetviz.experiments.errors import MEASURE_MEANINGS, MEASURE_NAMES
from cutsetviz.experiments.race import CHECKED_LENGTH, Lane, Race
from cutsetviz.experiments.racers import Instance
from cutsetviz.experiments.verdict import judged_by, places, standing, verdict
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
from cutsetviz.figures.notation import Scene, assignment, number
from cutsetviz.model.evidence import unobserved
from cutsetviz.model.names import in_words, listing
from cutsetviz.model.settings import Measure
from cutsetviz.sampling.kernel.sampler import SECONDS

COSTS: dict[Cost, tuple[str, str]] = {
    "samples": ("per sample", "samples"),
    "seconds": ("per second", SECONDS),
}
_PREDICTED_SAMPLES = 10**6


def usable_measure(instances: Sequence[Instance], wanted: Measure) -> Measure:
    """Without the exact answer, the chains' spread gives only the intervals and the MSE."""
    return "mse" if is_estimated(instances) and wanted != "interval" else wanted


def is_estimated(instances: Sequence[Instance]) -> bool:
    return bool(instances) and instances[0].exact is None


def measure_name(instances: Sequence[Instance], measure: Measure) -> str:
    return "estimated " * (measure == "mse" and is_estimated(instances)) + MEASURE_NAMES[measure]


def rounded_count(value: float) -> str:
    return f"{float(f'{value:.3g}'):,.0f}" if value >= 100 else f"{value:.3g}"


class RaceScene:
    """`revealed` runs from 0 to 1 along the logarithm of the budget. It hides points, no more."""

    def __init__(self, race: Race, measure: Measure, revealed: float = 1.0) -> None:
        self._race = race
        self.measure = usable_measure(race.instances, measure)
        self._measure_name = measure_name(race.instances, self.measure)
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
        name = self._measure_name
        bands = [p.curve[self.measure] for _, points in self._known for p in self._measured(points)]
        y = Axis(name, log=True, span=span_of(band.mean for band in bands))
        return tuple(
            Chart(
                f"{name[0].upper()}{name[1:]} {per}",
                self._cost_axis(cost),
                y,
                (
                    *(self._error_series(lane, points, cost) for lane, points in self._shown),
                    *(self._predictions() if cost == "samples" else ()),
                ),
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
        if len(self._shown) == 1:
            series += _chain_series(*self._shown[0], column)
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
        return (Chart("Distinct tuples met", *axes, tuple(series)),)

    def table(self) -> Scene:
        header = [
            "sampler",
            "samples",
            "per second",
            self._measure_name,
            "effective samples",
            "memo hits",
        ]
        columns = len(header) - (not self._race.settings.memo)
        rows = [
            {
                "colour": racer_style(lane.racer.key)[0],
                "cells": [lane.racer.label, *self._cells(lane, points)][:columns],
            }
            for lane, points in self._shown
        ]
        return {"header": header[:columns], "rows": rows}

    def caption(self) -> str:
        """What the error charts show, and how their curves are averaged."""
        settings = self._race.settings
        meaning = MEASURE_MEANINGS[self.measure]
        if self.measure == "mse" and is_estimated(self._race.instances):
            meaning = (
                "The true answer is unknown, so the error is estimated from the chains' spread."
            )
        is_pooled = self.measure != "interval" and settings.varied == "seed"
        is_pooled &= all(
            p[-1].is_pooled for lane, p in self._known if p and lane.racer.method.is_sampler
        )
        if settings.repeats == 1:
            line = "A curve is one run."
        elif is_pooled:
            chains = settings.repeats * settings.chains
            line = f"A curve is the typical run of {settings.chains} chains, judged from {chains}."
        else:
            line = f"A curve is the mean of {settings.repeats} runs."
        return " ".join([meaning, line, *["Thin lines are the theory."] * any(self._predictions())])

    def verdicts(self) -> list[str]:
        curves = {lane.racer.label: points for lane, points in self._ranked()}
        measure = judged_by(self.measure)
        found = [text for cost in COSTS if (text := verdict(curves, measure, cost))]
        if found and self._race.settings.repeats == 1:
            found[-1] += " This is one run, so it may be luck."
        failed = [lane.racer.label for lane in self._doubted() if not lane.can_be_ranked]
        if failed:
            found.append(f"Not ranked, having failed the checks: {listing(failed)}.")
        return found

    def places(self, cost: Cost) -> list[list[str]]:
        """The keys of the samplers, best first. Those that tie share a list."""
        curves = {lane.racer.key: points for lane, points in self._ranked()}
        found = standing(curves, judged_by(self.measure), cost)
        return places(found.errors) if found else []

    def warnings(self) -> list[str]:
        return [f"{lane.racer.label}. {lane.doubt}" for lane in self._doubted()]

    def alarm(self) -> str:
        """The warnings in one line, for above the verdicts, which may push them out of sight."""
        labels = [lane.racer.label for lane in self._doubted()]
        return f"{in_words(labels, 3)} failed the checks: see below." if labels else ""

    def offers_auto(self) -> bool:
        is_racing = any(lane.racer.key == "auto" for lane, _ in self._shown)
        doubts = (lane.doubt for lane in self._doubted())
        return not is_racing and any(doubt and doubt.is_cured_by_auto for doubt in doubts)

    def notes(self) -> list[str]:
        notes = []
        if is_estimated(self._race.instances):
            notes.append(
                "The true answer does not fit in memory. An error that is estimated from the "
                "spread needs two chains or more, and misses any mistake that they all share."
            )
        for lane, points in self._shown:
            label, error = lane.racer.label, points[-1].errors.get(self.measure) if points else None
            if lane.refusal:
                notes.append(f"{label} was not run. {lane.refusal}")
            elif lane.racer.is_exact_at_once:
                notes.append(
                    f"{label}: the cutset is empty, so one sample is exact, with no curve."
                )
            elif error and error.mean == math.inf:
                notes.append(
                    f"{label}: its {self._measure_name} is infinite, as it gives a possible state "
                    "no chance."
                )
            elif error and error.mean == 0:
                is_measured = self.measure != "interval" and not points[-1].is_estimate
                cause = f"its {self._measure_name} is zero" if is_measured else "no spread"
                notes.append(f"{label}: {cause}, so it is off the chart.")
            elif lane.explanation and self._is_whole:
                notes.append(f"{label}, at w = {lane.racer.w}: {lane.explanation}")
            elif lane.racer.key == "conditioning":
                notes.append("Conditioning counts tuples as samples, and is not compiled.")
        return notes

    def _ranked(self) -> list[tuple[Lane, list[Point]]]:
        return [
            each
            for each in self._shown
            if each[0].racer.method.is_sampler and each[0].can_be_ranked
        ]

    def _doubted(self) -> list[Lane]:
        """During the reveal, a doubt waits for the part of the curve that it is about."""
        least = 0 if self._is_whole else CHECKED_LENGTH * self._race.settings.chains
        return [
            lane
            for lane, shown in self._shown
            if lane.doubt and shown and shown[-1].samples >= least
        ]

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
            on_log_axis(p.curve[self.measure][k] for p in points) for k in range(3)
        )
        return _series(lane, [getattr(p, cost) for p in points], means, lows, highs)

    def _predictions(self) -> Iterator[Series]:
        """Equation 10, as far as each curve goes or, before the race, as far as it may."""
        settings = self._race.settings
        farthest = settings.samples if settings.budget == "samples" else _PREDICTED_SAMPLES
        for lane, points in self._known if self.measure == "mse" else ():
            if lane.error_constant:
                xs = (settings.chains, points[-1].samples if points else farthest)
                ys = tuple(lane.error_constant / x for x in xs)
                colour, _ = racer_style(lane.racer.key)
                yield Series(
                    f"{lane.racer.label}, predicted", colour, "solid", xs, ys, form="theory"
                )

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
        error = last.errors.get(self.measure)
        shown = "–" if error is None else "∞" if error.mean == math.inf else number(error.mean)
        if error and not error.mean and (last.is_estimate or self.measure == "interval"):
            shown = "no spread"
        hits = lane.memo_hit_rate if self._is_whole else None
        # A chain that is stuck can look as precise as it likes.
        effective = None if lane.doubt else last.effective_samples
        return [
            rounded_count(last.samples) if last.samples else "–",
            rounded_count(last.samples / last.seconds) if last.samples and last.seconds else "–",
            shown,
            "–" if effective is None else rounded_count(effective),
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


def _chain_series(lane: Lane, points: Sequence[Point], column: int) -> list[Series]:
    """Each chain's own estimate, since the interval comes from their disagreement."""
    kept = [(p.samples, t) for p in points if (t := p.first.chains) and t.weights.all()]
    means = np.array([tally.sums[:, column] / tally.weights for _, tally in kept])
    xs, colour = tuple(samples for samples, _ in kept), racer_style(lane.racer.key)[0]
    return [
        Series("one chain", colour, "solid", xs, tuple(ys), form="strand")
        for ys in means.T.tolist()
    ]
