"""Several algorithms on one problem, advanced in turn so that their curves grow together."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from cutsetviz.errors import TooLargeError
from cutsetviz.experiments import entrants
from cutsetviz.experiments.curves import Point, average, take_reading
from cutsetviz.experiments.experiment import Entry, Experiment
from cutsetviz.experiments.mixing import Mixing, measure_mixing
from cutsetviz.experiments.racers import Instance, Racer
from cutsetviz.inference.belief_propagation import iterative_belief_propagation
from cutsetviz.sampling.estimates import Estimates
from cutsetviz.sampling.kernel.sampler import Sampler, cpu_clock

CHECKED_LENGTH = 500
"""Shorter chains are judged only if they end there: they may just be near their starts."""


@dataclass
class Lane(Entry):
    """IBP has a single point, which is drawn as a level line."""

    learning_samples: int = 0
    memo_hit_rate: float | None = None
    mixing: Mixing | None = None
    explanation: str | None = None


class Race(Experiment[Lane]):
    def _enter(self, racer: Racer) -> Lane:
        return Lane(racer)

    def _sample(self, memory: int) -> Iterator[None]:
        self.stage = "Preparing the samplers"
        running: list[tuple[Lane, list[entrants.Entrant]]] = []
        for lane in self.entries:
            # All the runs are in memory together.
            share = memory // (len(self.entries) * len(self.instances))
            try:
                yield from self._prepare(lane, running, share)
            except TooLargeError as error:
                lane.refusal = f"{error} Fewer repeats leave more memory for each."
        self.stage = "Sampling"
        while running:
            behind = min(running, key=lambda each: self._spent(each[1]))
            lane, runs = behind
            typical = sorted(runs, key=lambda run: run.seconds)[len(runs) // 2]
            length = entrants.next_length(lane.racer, self.instances[0], typical, self.settings)
            if length is None:
                running = [each for each in running if each is not behind]
                self._check_lane(lane, runs)
            else:
                yield from self._extend(lane, runs, length)
        self.stage = "Measuring the chains' memory"
        for lane in self.entries:
            if lane.racer.method.redraws_singly and lane.racer.cutset and not lane.refusal:
                first = self.instances[0]
                lane.mixing = yield from measure_mixing(lane.racer, first, self.settings, memory)

    def _prepare(
        self, lane: Lane, running: list[tuple[Lane, list[entrants.Entrant]]], memory: int
    ) -> Iterator[None]:
        # What draws no random number comes out the same for every seed.
        is_random = lane.racer.method.is_sampler
        repeated = is_random or self.settings.varied == "evidence"
        instances = self.instances if repeated else self.instances[:1]
        if lane.racer.key == "ibp":
            lane.points.append(_belief_propagation_point(instances))
            return
        runs = []
        for instance in instances:
            runs.append(self._start(lane.racer, instance, memory))
            yield
        lane.learning_samples = runs[0].learning_samples
        running.append((lane, runs))

    def _start(self, racer: Racer, instance: Instance, memory: int) -> entrants.Entrant:
        return entrants.start(racer, instance, self.settings, memory)

    def _extend(self, lane: Lane, runs: list[entrants.Entrant], length: int) -> Iterator[None]:
        readings = []
        for run, instance in zip(runs, self.instances, strict=False):
            yield from entrants.advance_to(run, length)
            if reading := entrants.read(run, instance, self._keeps_chains):
                readings.append(reading)
        # A mean over only the runs that have an estimate would flatter the sampler.
        if len(readings) == len(runs):
            lane.points.append(average(runs[0].samples, readings, self.instances[0]))
        lane.memo_hit_rate = runs[0].memo_hit_rate
        if length >= CHECKED_LENGTH:
            self._check_lane(lane, runs)

    def _check_lane(self, lane: Lane, runs: list[entrants.Entrant]) -> None:
        samplers = [run for run in runs if isinstance(run, Sampler)]
        if samplers and lane.points:
            self._check(lane, samplers[0], [each.tally() for each in samplers])
            lane.explanation = samplers[0].explanation

    def _spent(self, runs: list[entrants.Entrant]) -> float:
        return runs[0].samples if self.settings.budget == "samples" else runs[0].seconds


def _belief_propagation_point(instances: Sequence[Instance]) -> Point:
    readings = []
    for instance in instances:
        began = cpu_clock()
        beliefs = iterative_belief_propagation(instance.network, instance.evidence)
        seconds = cpu_clock() - began
        readings.append(take_reading(instance, Estimates(beliefs.marginals, None, ()), seconds, 1))
    return average(0, readings, instances[0])
