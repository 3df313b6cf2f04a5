"""A sweep over w as four charts, with what its two sliders can reach worked out beforehand."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from cutsetviz.experiments.curves import Band, Cost, error_at
from cutsetviz.experiments.racers import Racer, w_of
from cutsetviz.experiments.sweep import Stop, Sweep
from cutsetviz.experiments.verdict import comparable, judged_by
from cutsetviz.figures.charts import (
    GREY,
    INK,
    Axis,
    Chart,
    Series,
    on_log_axis,
    racer_style,
    span_of,
)
from cutsetviz.figures.notation import count, number, plural, shortened
from cutsetviz.figures.race_scene import is_estimated, measure_name, rounded_count, usable_measure
from cutsetviz.model.settings import Measure
from cutsetviz.sampling.kernel.sampler import SECONDS

EQUAL_SAMPLES = 1000

_EQUAL_WORK = 10**6
_BUDGET_STEPS, _SHORTEST_SHARE = 13, 0.01


class SweepScene:
    """Position k of every chart's x axis is `sweep.entries[k]`."""

    def __init__(self, sweep: Sweep, measure: Measure) -> None:
        # Copies, since the sweep goes on in another thread.
        self._stops = [replace(stop) for stop in sweep.entries]
        self._measure = usable_measure(sweep.instances, measure)
        self._measure_name = measure_name(sweep.instances, self._measure)
        self._is_estimated = is_estimated(sweep.instances)
        self._is_one_run = sweep.settings.repeats == 1
        self._is_started = any(stop.points for stop in self._stops)
        self._title = {"interval": "Interval", "mse": "MSE"}.get(self._measure, "Error")
        self._is_under_way = self._is_started and not all(stop.is_done for stop in self._stops)
        self._memo = sweep.settings.memo
        seconds = sweep.settings.seconds
        spaced = np.geomspace(seconds * _SHORTEST_SHARE, seconds, _BUDGET_STEPS)
        self.budgets = [*(float(f"{each:.2g}") for each in spaced[:-1]), seconds]
        labels = tuple(_tick(stop) for stop in self._stops)
        self._x = Axis("w", span=(-0.4, len(labels) - 0.6), categories=labels)

    def size_chart(self) -> Chart:
        sizes = [len(stop.racer.cutset) for stop in self._stops]
        bands = {k: Band(size, size, size) for k, size in enumerate(sizes)}
        return Chart(
            "Cutset size", self._x, Axis("variables", span=(0, 1)), self._series(bands, False)
        )

    def speed_chart(self) -> Chart:
        speeds = {k: 1 / t for k, stop in enumerate(self._stops) if (t := stop.seconds_per_sample)}
        if not self._is_started:
            # It falls with w, as the measured chart that takes its place does.
            least = min((stop.cost for stop in self._stops if stop.cost), default=1)
            shares = [least / stop.cost if stop.cost else None for stop in self._stops]
            return self._predicted("Speed, predicted", "share of the fastest", shares)
        series = self._series({k: Band(speed, speed, speed) for k, speed in speeds.items()})
        if speeds:
            # The theorem gives costs only up to a factor, so one factor is fitted for all stops.
            logs = [math.log(speed * self._stops[k].cost) for k, speed in speeds.items()]
            factor = math.exp(float(np.mean(logs)))
            predicted = tuple(
                factor / s.cost if s.racer.cutset and w_of(s.racer.key) is not None else None
                for s in self._stops
            )
            series += (_predictions(predicted),)
        return Chart("Samples per second", self._x, Axis("per second", log=True), series)

    def equal_samples_chart(self) -> Chart:
        chart = self._error_chart(
            f"{self._title} after {EQUAL_SAMPLES:,} samples", "samples", EQUAL_SAMPLES
        )
        constants = [stop.error_constant for stop in self._stops]
        if self._measure != "mse" or not any(constants):
            return chart
        predicted = _predictions([each and each / EQUAL_SAMPLES for each in constants])
        return replace(chart, series=(*chart.series, predicted))

    def equal_time_chart(self, seconds: float) -> Chart:
        is_predicted = self._measure == "mse" and any(stop.error_constant for stop in self._stops)
        if is_predicted and not self._is_started:
            errors = [
                s.error_constant and s.error_constant * s.cost / _EQUAL_WORK for s in self._stops
            ]
            return self._predicted("MSE at equal work, predicted", "MSE", errors)
        chart = self._error_chart(f"{self._title} after {seconds:g} {SECONDS}", "seconds", seconds)
        every = [b.mean for each in self.budgets for b in self._errors("seconds", each).values()]
        chart = replace(chart, y=replace(chart.y, span=span_of(every)))
        if self._is_under_way or (best := self.best(seconds)) is None:
            return chart
        error = self._errors("seconds", seconds)[best].mean
        star = Series("best", INK, "solid", (best,), on_log_axis([error]), form="star")
        return replace(chart, series=(*chart.series, star))

    def best(self, seconds: float) -> int | None:
        """The stop with the lowest error among those that can be ranked."""
        errors = self._rivals(seconds)
        return min(errors, key=lambda k: errors[k].mean, default=None)

    def conclusion(self, seconds: float) -> str:
        errors, best = self._rivals(seconds), self.best(seconds)
        if best is None:
            if self._is_estimated and any(stop.doubt for stop in self._stops):
                return f"No sampler that passes the checks has an estimate within {seconds:g} s."
            started = any(stop.points for stop in self._stops)
            return f"No sampler has an estimate within {seconds:g} s." if started else ""
        winner = self._stops[best].racer
        close = [
            self._stops[k].racer
            for k, error in errors.items()
            if self._stops[k].racer.cutset != winner.cutset and error.low <= errors[best].high
        ]
        basis = ", by estimated error" if self._is_estimated else ""
        text = f"Best sampler in {seconds:g} s{basis}: {winner.label}"
        text += f", though too close to call against {_listed(close)}." if close else "."
        if self._is_one_run:
            text += " That is one run, so it may be luck."
        timely = (self._stops[k].racer for k in self._errors("seconds", seconds))
        if exact := [racer for racer in timely if not racer.cutset]:
            text += f" Exact inference ({exact[-1].label}) also fits in that time."
        return text

    def description(self, position: int) -> str:
        stop = self._stops[position]
        text = (
            f"{stop.racer.label}: {plural(len(stop.racer.cutset), 'variable')}. A sample "
            f"works through {count(stop.cost)} table entries"
        )
        if stop.refusal:
            return f"{stop.racer.label} was not attempted. {stop.refusal}"
        if stop.points and not stop.racer.cutset:
            took = number(stop.points[-1].seconds)
            return f"{stop.racer.label}: nothing to sample. This is exact inference, in {took} s."
        if not (seconds := stop.seconds_per_sample):
            return f"{text}."
        memo = ", with the memo on" if self._memo else ""
        speed = f"{rounded_count(1 / seconds)} a second{memo}"
        return f"{text}; measured, {number(seconds * 1e6)} µs ({speed})."

    def warnings(self) -> list[str]:
        """In full for the first stop that failed the checks. The others are only named."""
        doubted = [stop for stop in self._stops if stop.doubt]
        texts = [f"{stop.racer.label}. {stop.doubt}" for stop in doubted[:1]]
        if others := _listed([stop.racer for stop in doubted[1:]]):
            texts.append(f"These failed the checks too, and are marked with “!”: {others}.")
        return texts

    def warning(self, position: int) -> str:
        return str(self._stops[position].doubt or "")

    def _predicted(self, title: str, unit: str, values: Sequence[float | None]) -> Chart:
        """What is known before anything is measured."""
        return Chart(title, self._x, Axis(unit, log=True), (_predictions(values),))

    def _rivals(self, seconds: float) -> dict[int, Band]:
        """The stops that sample anything and can be ranked, with their errors at this time."""
        errors = self._errors("seconds", seconds, judged_by(self._measure))
        stops = self._stops
        ranked = [k for k in errors if stops[k].racer.cutset and stops[k].can_be_ranked]
        return {k: comparable(errors[k], "seconds") for k in ranked}

    def _errors(self, cost: Cost, amount: float, measure: Measure | None = None) -> dict[int, Band]:
        errors = {}
        for k, stop in enumerate(self._stops):
            # Every run gets the full time, but a slow one may not reach the number of samples.
            short = cost == "samples" and stop.points and stop.points[-1].samples < amount
            error = error_at(stop.points, measure or self._measure, cost, amount)
            if error and not (short and stop.racer.cutset):
                errors[k] = error
        return errors

    def _error_chart(self, title: str, cost: Cost, amount: float) -> Chart:
        y = Axis(self._measure_name, log=True)
        return Chart(title, self._x, y, self._series(self._errors(cost, amount)))

    def _series(self, values: Mapping[int, Band], log: bool = True) -> tuple[Series, ...]:
        """Gibbs and the loop-cutset stand apart from the line through the w-cutsets."""

        def column(positions: Sequence[int], part: int) -> tuple[float | None, ...]:
            found = tuple(values[k][part] if k in values else None for k in positions)
            return on_log_axis(found) if log else found

        groups: dict[str, list[int]] = {}
        for k, stop in enumerate(self._stops):
            groups.setdefault(
                stop.racer.label if w_of(stop.racer.key) is None else "w-cutset", []
            ).append(k)
        return tuple(
            Series(
                label,
                racer_style(self._stops[positions[0]].racer.key)[0],
                "solid",
                tuple(positions),
                column(positions, 0),
                column(positions, 1),
                column(positions, 2),
                form="linked markers" if label == "w-cutset" else "markers",
            )
            for label, positions in groups.items()
        )


def _predictions(values: Sequence[float | None]) -> Series:
    xs = tuple(range(len(values)))
    return Series("predicted", GREY, "dot", xs, on_log_axis(values), form="theory")


def _listed(racers: Sequence[Racer]) -> str:
    """
    >>> _listed([Racer(key, ()) for key in ("gibbs", "w0", "w2")]).split()
    ['Gibbs,', 'w', '=', '0,', '2']
    """
    named = [racer.label for racer in racers if w_of(racer.key) is None]
    widths = [str(w) for racer in racers if (w := w_of(racer.key)) is not None]
    return ", ".join([*named, f"w\N{NO-BREAK SPACE}= {shortened(widths, 7)}"] if widths else named)


def _tick(stop: Stop) -> str:
    w = w_of(stop.racer.key)
    name = {"gibbs": "Gibbs", "loop": "loop"}[stop.racer.key] if w is None else str(w)
    return f"{name}×" if stop.refusal else f"{name}!" if stop.doubt else name
