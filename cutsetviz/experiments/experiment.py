"""What a race and a sweep share: one problem, in as many instances as there are runs."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Generic, TypeVar

import numpy as np

from cutsetviz.experiments import results
from cutsetviz.experiments.checks import error_constant
from cutsetviz.experiments.curves import Point
from cutsetviz.experiments.racers import Instance, Racer, Solver, make_instance
from cutsetviz.inference.budget import MEMORY_BUDGET
from cutsetviz.model.evidence import Evidence
from cutsetviz.model.network import Network
from cutsetviz.model.settings import Settings
from cutsetviz.sampling.diagnostics import Doubt, examine
from cutsetviz.sampling.estimates import Tally
from cutsetviz.sampling.opinions import Opinions
from cutsetviz.sampling.samplers import Sampler


@dataclass
class Entry:
    """One racer's results so far. `error_constant` is K of MSE = K / samples, where it is known."""

    racer: Racer
    points: list[Point] = field(default_factory=list)
    refusal: str | None = None
    error_constant: float | None = None
    doubt: Doubt | None = None
    is_checked: bool = False

    @property
    def can_be_ranked(self) -> bool:
        """An error that comes from the chains' spread means nothing unless they pass the checks."""
        if not self.points or not self.points[-1].is_estimate:
            return bool(self.points)
        mse = self.points[-1].errors.get("mse")
        return self.is_checked and not self.doubt and mse is not None and mse.mean > 0


# Beyond this, a run has so many states that the plain mean of the runs is steady.
_MOST_POOLED_ENTRIES = 200_000

EntryType = TypeVar("EntryType", bound=Entry)


class Experiment(ABC, Generic[EntryType]):
    """`steps` works a little at a time, and another thread may read the results meanwhile."""

    def __init__(
        self,
        network: Network,
        evidence: Evidence,
        racers: Sequence[Racer],
        settings: Settings,
        seed: int,
    ) -> None:
        self.network, self.evidence, self.settings, self.seed = network, evidence, settings, seed
        self.entries = [self._enter(racer) for racer in racers]
        for entry in self.entries:
            entry.error_constant = self._error_constant(entry.racer)
        self.instances: list[Instance] = []
        self.stage = "Computing the exact answer"

    def steps(self, solve: Solver, memory: int = MEMORY_BUDGET) -> Iterator[None]:
        problem = (self.network, self.evidence, self.seed, self.settings)
        for run in range(self.settings.repeats):
            self.instances.append(make_instance(*problem, run, solve))
            yield
        yield from self._sample(memory)

    @property
    def progress(self) -> float:
        """Roughly, the share of the budget that has been spent."""
        cost = self.settings.budget
        spent = [getattr(each.points[-1], cost) for each in self.entries if each.points]
        shares = (min(1.0, each / getattr(self.settings, cost)) for each in spent)
        return float(sum(shares)) / max(1, len(self.entries))

    @cached_property
    def _keeps_chains(self) -> bool:
        """Chains with different evidence are never pooled."""
        settings = self.settings
        entries = settings.repeats * settings.chains * len(self.instances[0].columns)
        return settings.varied == "seed" and entries <= _MOST_POOLED_ENTRIES

    @cached_property
    def _opinions(self) -> Opinions:
        exact = self.instances[0].posterior
        known = None if isinstance(exact, str) else exact.marginals
        return Opinions(self.network, self.evidence, self.seed, known)

    def _check(self, entry: Entry, sampler: Sampler, tallies: Sequence[Tally]) -> None:
        """Judge the first run, and then all runs together. `sampler` is any one of them."""
        racer = entry.racer
        judged = [tallies[:1]]
        if len(tallies) > 1 and self.settings.varied == "seed":
            judged.append(tallies)
        doubt = None
        for runs in judged:
            estimates = sampler.summarise(Tally(*map(np.concatenate, zip(*runs, strict=True))))
            if estimates and not doubt:
                samples = sampler.samples * len(runs)
                doubt = examine(self._opinions, estimates, samples, racer.method, racer.cutset)
        entry.doubt, entry.is_checked = doubt, True

    def _error_constant(self, racer: Racer) -> float | None:
        settings = self.settings
        is_covered = settings.scan == "systematic" and settings.varied == "seed"
        if not (racer.method.redraws_singly and is_covered) or settings.burn_in:
            return None
        return error_constant(
            results.plan(self.network, self.evidence, racer.cutset), settings.estimator
        )

    @abstractmethod
    def _enter(self, racer: Racer) -> EntryType:
        """The racer's results before any run."""

    @abstractmethod
    def _sample(self, memory: int) -> Iterator[None]:
        """Run the racers on the instances, within this many bytes."""
