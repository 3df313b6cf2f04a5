"""The stops of the 20-minute lecture, for the app's links and for those of docs/lecture.md."""

from dataclasses import dataclass, field, replace
from typing import Any

from cutsetviz.formats.sources.examples import load_example
from cutsetviz.formats.stored.link import View, format_query
from cutsetviz.model.project import CutsetChoice


@dataclass(frozen=True)
class Stop:
    """`page` is a URL path, and `changes` are to the example's project."""

    title: str
    point: str
    page: str
    example: str
    view: View = field(default_factory=View)
    changes: dict[str, Any] = field(default_factory=dict)

    def link(self) -> str:
        """Relative to the app's address."""
        project = replace(load_example(self.example).project(), **self.changes)
        return f"{self.page}?{format_query(project, self.view)}"


STOPS = (
    Stop("Sprinkler", "News takes two routes round a loop.", "", "sprinkler"),
    Stop(
        "The loop",
        "Fixing a variable cuts a loop, unless it is a sink.",
        "cutsets",
        "sprinkler",
        View("conditioned"),
        {"findings": {}, "cutset": CutsetChoice("own", 2)},
    ),
    Stop(
        "Conditioning",
        "Exact, but exponential in the cutset.",
        "step",
        "figure1",
        View(mode="conditioning"),
    ),
    Stop(
        "The map",
        "Sampling spends its time where the probability is.",
        "step",
        "car",
        View(side="map", sample=200),
        {"cutset": CutsetChoice("loop")},
    ),
    Stop(
        "One sample", "Messages give an exact conditional, and most are reused.", "step", "figure1"
    ),
    Stop(
        "Islands",
        "Gibbs can be trapped by logic.",
        "step",
        "asia",
        View(mode="gibbs", side="map", sample=300),
    ),
    Stop("The race", "Summing out removes the trap, and the variance with it.", "race", "asia"),
    Stop("The slider", "w trades the number of samples for their worth.", "cutsets", "car"),
)
