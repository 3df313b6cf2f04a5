"""What a race and a sweep share: one problem, in as many instances as there are runs."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Generic, TypeVar

from cutsetviz.experiments.curves import Point
from cutsetviz.experiments.racers import Instance, Racer, Solver, make_instance
from cutsetviz.inference.budget import MEMORY_BUDGET
from cutsetviz.model.evidence import Evidence
from cutsetviz.model.network import Network
from cutsetviz.model.settings import Settings


@dataclass
class Entry:
    """One racer's results so far."""

    racer: Racer
    points: list[Point] = field(default_factory=list)
    refusal: str | None = None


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
        self.instances: list[Instance] = []
        self.stage = "Computing the exact answer"

    def steps(self, solve: Solver, memory: int = MEMORY_BUDGET) -> Iterator[None]:
        problem = (self.network, self.evidence, self.seed, self.settings)
        for run in range(self.settings.repeats):
            self.instances.append(make_instance(*problem, run, solve))
            yield
        yield from self._sample(memory)

    @abstractmethod
    def _enter(self, racer: Racer) -> EntryType:
        """The racer's results before any run."""

    @abstractmethod
    def _sample(self, memory: int) -> Iterator[None]:
        """Run the racers on the instances, within this many bytes."""
