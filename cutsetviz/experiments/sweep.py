"""Gibbs, the loop-cutset and every w in turn, for the trade-off of 4.4 (Figures 16 to 22)."""

from collections import defaultdict
from collections.abc import Generator, Iterator
from dataclasses import dataclass, replace

from cutsetviz.errors import TooLargeError
from cutsetviz.experiments import entrants, results
from cutsetviz.experiments.curves import Point, Reading, average
from cutsetviz.experiments.experiment import Entry, Experiment
from cutsetviz.experiments.racers import Racer
from cutsetviz.sampling.samplers import Sampler

# A stop whose first sample overruns the time budget this many times is not repeated.
_HOPELESS = 2


@dataclass
class Stop(Entry):
    """`cost` is Theorem 3.6's, in table entries a sample. `points` is set after its last run."""

    cost: int = 0
    is_done: bool = False

    @property
    def seconds_per_sample(self) -> float | None:
        """Without the time to start, where there are two points to tell it from."""
        if not self.points or not self.racer.cutset:
            return None
        first, last = self.points[0], self.points[-1]
        if last.seconds <= first.seconds:
            return last.seconds / last.samples
        return (last.seconds - first.seconds) / (last.samples - first.samples)


class Sweep(Experiment[Stop]):
    """Each run gets `settings.seconds`. Runs take turns, so each may use all the memory."""

    def _enter(self, racer: Racer) -> Stop:
        plan = results.plan(self.network, self.evidence, racer.cutset)
        return Stop(racer, cost=plan.entries_per_sample)

    def _sample(self, memory: int) -> Iterator[None]:
        by_cutset: dict[tuple[int, ...], Stop] = {}
        for stop in self.entries:
            self.stage = f"Running {stop.racer.label}"
            twin = by_cutset.setdefault(stop.racer.cutset, stop)
            if twin is not stop:
                stop.refusal, stop.doubt, stop.is_checked = (
                    twin.refusal,
                    twin.doubt,
                    twin.is_checked,
                )
                stop.points = twin.points
            else:
                try:
                    stop.points = yield from self._curve(stop, memory)
                except TooLargeError as error:
                    stop.refusal = str(error)
            stop.is_done = True

    def _curve(self, stop: Stop, memory: int) -> Generator[None, None, list[Point]]:
        """The first run's time settles the lengths at which all runs are read."""
        racer, tallies = stop.racer, []
        lengths: list[int] = []
        readings: defaultdict[int, list[Reading]] = defaultdict(list)
        runs, timed = 0, replace(self.settings, budget="seconds")
        for instance in self.instances:
            run = entrants.start(racer, instance, self.settings, memory)
            planned = iter(lengths[:]) if runs else None
            while length := (
                next(planned, None)
                if planned
                else entrants.next_length(racer, instance, run, timed)
            ):
                if not runs:
                    lengths.append(length)
                yield from entrants.advance_to(run, length)
                if reading := entrants.read(run, instance, self._keeps_chains):
                    readings[run.samples].append(reading)
            runs += 1
            assert isinstance(run, Sampler)
            tallies.append(run.tally())
            is_hopeless = run.seconds > _HOPELESS * self.settings.seconds
            if racer.is_exact_at_once or is_hopeless or runs == len(self.instances):
                self._check(stop, run, tallies)
                break
            del run  # so that two runs are never in memory together
        complete = {samples: each for samples, each in readings.items() if len(each) == runs}
        return [average(samples, each, self.instances[0]) for samples, each in complete.items()]
