"""Starting any racer behind the samplers' one interface, and advancing it in short slices."""

import math
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice

from cutsetviz.experiments.curves import Reading, take_reading
from cutsetviz.experiments.racers import Instance, Racer, sampler_options
from cutsetviz.inference.budget import table_entries
from cutsetviz.inference.exact import one_hot
from cutsetviz.model.settings import Settings
from cutsetviz.sampling.conditioning import conditioning_events
from cutsetviz.sampling.estimates import Estimates
from cutsetviz.sampling.events import Weigh
from cutsetviz.sampling.kernel.sampler import cpu_clock
from cutsetviz.sampling.plan import make_plan
from cutsetviz.sampling.samplers import Sampler, make_sampler

# A kernel cannot be interrupted, so this is how long a pause or a cancellation may have to wait.
_SLICE_SECONDS = 0.05
_GROWTH = 1.3


class Enumeration:
    """Cutset conditioning as a racer: a tuple counts as a sample, and the last makes it exact."""

    count = 1
    learning_samples = 0
    memo_hit_rate = None

    def __init__(self, instance: Instance, cutset: tuple[int, ...]) -> None:
        events = conditioning_events(make_plan(instance.network, instance.evidence, cutset))
        self._weighings = (event for event in events if isinstance(event, Weigh))
        self._instance = instance
        self._last: Weigh | None = None
        self.length = self.samples = 0
        self.seconds = 0.0

    def advance(self, samples_each: int) -> None:
        began = cpu_clock()
        for weighing in islice(self._weighings, samples_each):
            self._last = weighing
        self.seconds += cpu_clock() - began
        self.length = self.samples = self.length + samples_each

    def affordable(self, seconds: float) -> int:
        return max(1, int(seconds * self.length / self.seconds)) if self.seconds else 1

    def estimates(self) -> Estimates | None:
        if self._last is None or not self._last.estimates:
            return None
        network = self._instance.network
        known = {**one_hot(network, self._instance.evidence), **self._last.estimates}
        return Estimates(tuple(known[v] for v in range(len(network))), None, ())


Entrant = Sampler | Enumeration


def start(racer: Racer, instance: Instance, settings: Settings, memory: int) -> Entrant:
    if racer.key == "conditioning":
        return Enumeration(instance, racer.cutset)
    return make_sampler(
        racer.method.name,
        instance.network,
        instance.evidence,
        racer.cutset,
        instance.seed,
        sampler_options(settings, racer.w),
        budget=memory,
    )


def next_length(
    racer: Racer, instance: Instance, entrant: Entrant, settings: Settings
) -> int | None:
    """The length of each chain at the next point of the curve, or None if the budget is spent."""
    length = entrant.length
    most: float = math.inf
    if racer.is_exact_at_once:
        most = settings.burn_in + 1 if racer.method.is_markov_chain else 1
    elif racer.key == "conditioning":
        most = table_entries(instance.network, racer.cutset)
    if settings.budget == "samples":
        most = min(most, math.ceil(settings.samples / entrant.count))
    elif length:
        left = settings.seconds - entrant.seconds
        # A last step too short to show on the curve is not worth a reading.
        most = min(most, length + (entrant.affordable(left) if left > settings.seconds / 50 else 0))
    return int(min(math.ceil(length * _GROWTH) or 1, most)) if length < most else None


def advance_to(entrant: Entrant, length: int) -> Iterator[None]:
    while entrant.length < length:
        entrant.advance(min(length - entrant.length, entrant.affordable(_SLICE_SECONDS)))
        yield


def read(entrant: Entrant, instance: Instance, keeps_chains: bool = False) -> Reading | None:
    estimates = entrant.estimates()
    if estimates is None:
        return None
    reading = take_reading(instance, estimates, entrant.seconds, entrant.count)
    if not keeps_chains or isinstance(entrant, Enumeration):
        return reading
    tally = entrant.tally()
    return replace(reading, chains=tally._replace(sums=tally.sums[:, instance.columns]))
