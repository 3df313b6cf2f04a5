"""One benchmark's trials, averaged over its instances as in 4.1.2."""

import math
from collections.abc import Callable, Sequence
from functools import cached_property
from statistics import fmean

import numpy as np

from cutsetviz.experiments.curves import Band, Cost, Point, Reading, band, error_at
from cutsetviz.model.settings import Measure
from cutsetviz.study import paper
from cutsetviz.study.benchmarks import BENCHMARKS
from cutsetviz.study.records import CHAINS, Checkpoint, Run, Trial


class Summary:
    """A mean is None unless every instance has the value: the others alone would flatter it."""

    def __init__(self, key: str, trials: Sequence[Trial], seconds: float) -> None:
        self.benchmark, self.trials, self.seconds = BENCHMARKS[key], trials, seconds

    def mean(self, key: str, quantity: Callable[[Run], float]) -> float | None:
        runs = [trial.runs[key] for trial in self.trials if key in trial.runs]
        return fmean(map(quantity, runs)) if runs else None

    def samples_per_second(self, key: str) -> float | None:
        """The time to start counts, as in 4.1.1."""
        if not self.reach(key, "samples"):
            return None
        return self.mean(key, lambda run: run.checkpoints[-1].samples / run.checkpoints[-1].seconds)

    def reach(self, key: str, cost: Cost) -> float:
        """How far every instance's run got."""
        curves = self._curves.get(key, [[]])
        return min(float(getattr(points[-1], cost)) if points else 0.0 for points in curves)

    def errors(self, key: str, measure: Measure, cost: Cost, amount: float) -> list[float] | None:
        """Each instance's error. IBP has its one answer at any cost."""
        if key not in self._curves or (
            cost == "samples" and key != "ibp" and amount > self.reach(key, cost)
        ):
            return None
        limit = math.inf if key == "ibp" else amount
        found = [error_at(points, measure, cost, limit) for points in self._curves[key]]
        return [each.mean for each in found if each] if all(found) else None

    def error(self, key: str, measure: Measure, cost: Cost, amount: float) -> Band | None:
        errors = self.errors(key, measure, cost, amount)
        return None if errors is None else band(errors)

    def error_at_paper_length(self, key: str, measure: Measure) -> float | None:
        length = paper.CHAIN_LENGTHS.get(self.benchmark.key, {}).get(key)
        error = self.error(key, measure, "samples", length * CHAINS) if length else None
        return error.mean if error else None

    def error_at_end(self, key: str, measure: Measure) -> float | None:
        error = self.error(key, measure, "seconds", self.seconds)
        return error.mean if error else None

    @cached_property
    def _curves(self) -> dict[str, list[list[Point]]]:
        return {
            key: [list(map(_point, trial.runs[key].checkpoints)) for trial in self.trials]
            for key in self.trials[0].runs
        }


def _point(checkpoint: Checkpoint) -> Point:
    samples, seconds, errors = checkpoint
    reading = Reading(seconds, errors, np.empty(0), None, None, ())
    return Point(
        samples, seconds, {m: band([each]) for m, each in errors.items()}, None, reading, ()
    )
