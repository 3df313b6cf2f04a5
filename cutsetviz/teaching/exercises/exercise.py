"""What every kind of exercise has: a question, a picture, and feedback on an answer."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import ClassVar, Literal, NamedTuple

from cutsetviz.errors import CutsetvizError
from cutsetviz.model.evidence import unobserved
from cutsetviz.model.project import Project
from cutsetviz.structure.loops import Loop

Edge = tuple[int, int]

MOST_VARIABLES, MOST_PARENTS = 30, 8


class UnsuitableError(CutsetvizError):
    """The network gives no sensible exercise of this kind. The message says why."""


@dataclass(frozen=True)
class Picture:
    """The graph in one of the forms of the Cutsets page, and what to point out in it.

    `order` has the variables summed out so far, and `fill` the edges that this has added.
    `messages` and `clusters` belong to the cluster tree.
    """

    form: Literal["directed", "moral", "induced", "conditioned"]
    cutset: tuple[int, ...] = ()
    loop: Loop | None = None
    order: tuple[int, ...] = ()
    fill: tuple[Edge, ...] = ()
    marked: tuple[int, ...] = ()
    messages: Mapping[Edge, Literal["stale", "held"]] = field(default_factory=dict)
    clusters: tuple[int, ...] = ()


class Feedback(NamedTuple):
    """`working` has lines of arithmetic."""

    is_right: bool
    text: str
    picture: Picture
    working: tuple[str, ...] = ()


class Exercise(ABC):
    """A kind is made from a project and an `rng`, and raises UnsuitableError if it cannot be.

    `question`, `reminder` and `picture` give no answer away.
    """

    title: ClassVar[str]
    reminder: ClassVar[str]
    question: str
    picture: Picture

    def __init__(self, project: Project) -> None:
        self.project = project
        self.network, self.evidence = project.network, project.evidence
        self.free = unobserved(self.network, self.evidence)
        if not self.free:
            raise UnsuitableError("It has no unobserved variable.")
        if len(self.network) > MOST_VARIABLES:
            raise UnsuitableError(
                f"It has {len(self.network)} variables, and more than {MOST_VARIABLES} are too "
                "many to work on by hand."
            )
        if max(map(len, self.network.parents)) > MOST_PARENTS:
            raise UnsuitableError(
                f"One of its variables has more than {MOST_PARENTS} parents, which are too many "
                "to work on by hand."
            )

    @property
    def is_instructive(self) -> bool:
        """Whether it is worth setting, when another network can be generated instead."""
        return True

    @abstractmethod
    def check(self, answer: object) -> Feedback:
        """Raises CutsetvizError if the answer cannot be read at all."""

    @abstractmethod
    def solution(self) -> Feedback:
        """A right answer, with its reason."""

    def _listed(self, variables: Iterable[int]) -> str:
        return ", ".join(self.network.names[v] for v in variables)

    def _set(self, variables: Iterable[int]) -> str:
        return f"{{{self._listed(sorted(variables))}}}"
