"""What is asked of a recording, and what it gives."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple, TypeVar

from cutsetviz.checkpoints import checkpoint
from cutsetviz.experiments.race import Race
from cutsetviz.experiments.sweep import Sweep
from cutsetviz.figures.notation import Scene
from cutsetviz.formats.stored.link import View
from cutsetviz.model.project import Project

Progress = Callable[[float], None]
_Item = TypeVar("_Item")


@dataclass(frozen=True)
class Request:
    """`parts` are those that a lesson shows, so that what no control can reach is not recorded.

    `experiment` is a finished race or sweep, and `charts` says which of a race's to show.
    """

    project: Project
    view: View
    progress: Progress | None = None
    experiment: Race | Sweep | None = None
    parts: tuple[str, ...] = ()
    charts: str = "Error"

    def shows(self, *parts: str) -> bool:
        return not self.parts or not set(parts).isdisjoint(self.parts)

    def report(self, fraction: float) -> None:
        checkpoint()
        if self.progress:
            self.progress(fraction)

    def counted(self, items: Sequence[_Item]) -> Iterator[_Item]:
        for done, item in enumerate(items):
            self.report(done / len(items))
            yield item


class Recorded(NamedTuple):
    """`note` tells the reader that it is a recording. `notices` tell its maker what it lacks."""

    data: Scene
    note: str
    notices: tuple[str, ...] = ()
