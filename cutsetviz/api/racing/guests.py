"""A caller's own function as a racer. It lives here, where the app's races cannot reach it."""

import inspect
import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, cast

import numpy as np

from cutsetviz.api.network import Network
from cutsetviz.api.racing.guest_checks import diagnosis, estimate_row
from cutsetviz.errors import CutsetvizError
from cutsetviz.experiments import entrants
from cutsetviz.experiments.race import Lane, Race
from cutsetviz.experiments.racers import Instance, Racer, guest_key
from cutsetviz.model.evidence import unobserved
from cutsetviz.model.likelihood import with_virtual_children
from cutsetviz.model.network import Floats
from cutsetviz.model.project import Project
from cutsetviz.sampling.estimates import Estimates, Tally, summarise_chains
from cutsetviz.sampling.kernel.sampler import cpu_clock

Function = Callable[[Network, dict[str, str], np.random.Generator], Iterator[Mapping[str, Any]]]
"""One chain. After each sample it yields its estimate so far, of every unobserved variable."""

DEFAULT_SAMPLES = 2000
"""Plain Python draws about this many in the time that the app gives a run."""

_ENDED = object()


@dataclass(frozen=True)
class Guest(Racer):
    """`network` goes by identifiers, as the caller's does, and has any virtual children."""

    name: str
    function: Function = field(compare=False)
    network: Network

    @property
    def label(self) -> str:
        return self.name


def guests(project: Project, functions: Sequence[Function], taken: set[str]) -> list[Guest]:
    """Each is named after its function, with a number if that name is `taken`."""
    drawn = project.drawn
    likelihoods = {drawn.index(name): each for name, each in project.likelihoods.items()}
    network = Network(with_virtual_children(drawn, likelihoods).variables, drawn.name)
    found: list[Guest] = []
    for position, function in enumerate(functions):
        plain = getattr(function, "func", function)  # that of a functools.partial
        name = stem = getattr(plain, "__name__", type(plain).__name__)
        copies = 1
        while name in taken or any(name == each.name for each in found):
            copies += 1
            name = f"{stem} ({copies})"
        _check_signature(name, function)
        free = unobserved(network, project.evidence)
        found.append(Guest(guest_key(position), free, name, function, network))
    return found


def _check_signature(name: str, function: Function) -> None:
    try:
        inspect.signature(function).bind("network", "evidence", "rng")
    except (TypeError, ValueError):
        raise CutsetvizError(
            f"The racer {name} must take three arguments: (network, evidence, rng)."
        ) from None


class GuestRun:
    """As many calls of the function as ours have chains. Their estimates are averaged."""

    learning_samples = 0
    memo_hit_rate = None

    def __init__(self, guest: Guest, instance: Instance, count: int) -> None:
        self._guest, self._instance = guest, instance
        self.count, self.length, self.samples = count, 0, 0
        self.glimpses: dict[int, Floats] = {}
        """By length, each chain's estimate, at every point of the curve."""
        began = cpu_clock()
        self._chains = [self._call(chain) for chain in range(count)]
        self.seconds = cpu_clock() - began
        self._rows = np.zeros((count, len(instance.columns)))

    def advance(self, samples_each: int) -> None:
        goal = self.length + samples_each
        for k, chain in enumerate(self._chains):
            began = cpu_clock()
            for sample in range(self.length, goal):
                if (estimate := next(chain, _ENDED)) is _ENDED:
                    raise CutsetvizError(
                        f"The racer {self._guest.name} stopped after {sample:,} samples. It must "
                        "go on yielding for as long as it is asked: use `while True`."
                    )
            self.seconds += cpu_clock() - began
            place = f"At sample {goal:,}, the racer {self._guest.name} yielded"
            self._rows[k] = estimate_row(estimate, self._guest.network, self._guest.cutset, place)
        self.length, self.samples = goal, goal * self.count

    def affordable(self, seconds: float) -> int:
        expected = seconds * self.length / self.seconds if self.seconds else math.inf
        return max(1, int(min(expected, 4 * self.length)))

    def estimates(self) -> Estimates | None:
        self.glimpses[self.length] = self._rows.copy()
        return summarise_chains(self._instance.network, self._instance.evidence, self.tally())

    def tally(self) -> Tally:
        sums = np.zeros((self.count, sum(self._instance.network.sizes)))
        sums[:, self._instance.columns] = self._rows * self.length
        lengths = np.full(self.count, float(self.length))
        return Tally(sums, lengths, lengths, np.zeros(self.count))

    def _call(self, chain: int) -> Iterator[object]:
        guest = self._guest
        rng = np.random.default_rng(np.random.SeedSequence(self._instance.seed, spawn_key=[chain]))
        estimates = guest.function(guest.network, self._instance.evidence.named(guest.network), rng)
        if not isinstance(estimates, Iterator):
            raise CutsetvizError(
                f"The racer {guest.name} returned {type(estimates).__name__}. It must `yield` its "
                "estimate after each sample."
            )
        return estimates


class OpenRace(Race):
    """A race that guests may enter."""

    def _start(self, racer: Racer, instance: Instance, memory: int) -> entrants.Entrant:
        if not isinstance(racer, Guest):
            return super()._start(racer, instance, memory)
        if isinstance(instance.posterior, str):
            raise CutsetvizError(
                f"The racer {racer.name} is scored against the exact answer, and there is none. "
                f"{instance.posterior}"
            )
        # It has all that a race asks of a sampler, but no compiled program to inherit.
        return cast(entrants.Entrant, GuestRun(racer, instance, self.settings.chains))

    def _extend(self, lane: Lane, runs: list[entrants.Entrant], length: int) -> Iterator[None]:
        yield from super()._extend(lane, runs, length)
        if isinstance(lane.racer, Guest):
            lane.points[-1] = replace(lane.points[-1], is_timed=False)

    def _check_lane(self, lane: Lane, runs: list[entrants.Entrant]) -> None:
        if not isinstance(lane.racer, Guest):
            super()._check_lane(lane, runs)
            return
        histories = [run.glimpses for run in cast(list[GuestRun], runs)]
        lane.doubt = diagnosis(lane.racer.network, self.instances[0], histories)
        lane.is_checked = True
