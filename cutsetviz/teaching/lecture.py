"""The stops of the 20-minute lecture, for the app's links and for those of docs/lecture.md."""

from dataclasses import dataclass, field, replace
from typing import Any

from cutsetviz.formats.sources.examples import load_example
from cutsetviz.formats.stored.link import View, format_query
from cutsetviz.model.project import CutsetChoice
from cutsetviz.model.settings import Settings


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


_NOTHING_FIXED = {"findings": {}, "cutset": CutsetChoice("own", 2)}

STOPS = (
    Stop(
        "Overview",
        "Draw a few variables at random, and compute the rest exactly.",
        "overview",
        "late",
    ),
    Stop(
        "The loop",
        "Fixing a variable cuts a loop, unless it is a sink.",
        "cutsets",
        "sprinkler",
        View("conditioned"),
        _NOTHING_FIXED,
    ),
    Stop(
        "Build the tree",
        "Exact inference works on clusters, and the largest sets its cost.",
        "cutsets",
        "late",
        View("build"),
        _NOTHING_FIXED,
    ),
    Stop(
        "Too wide",
        "Either the tables are huge, or the tuples are too many to try.",
        "cutsets",
        "wells",
        View("directed"),
        {"cutset": CutsetChoice("w", 2)},
    ),
    Stop(
        "One sample",
        "So sample the tuples. Messages give each draw its exact chances.",
        "step",
        "late",
    ),
    Stop(
        "Spread",
        "All three have the same mean, but a cutset sample strays least.",
        "why",
        "late",
        View(variable="Crash", state="yes"),
    ),
    Stop(
        "Memory",
        "Logic traps Gibbs on an island. Summing it out frees the chain.",
        "why",
        "asia",
        View(why="memory", variable="Either", state="yes"),
    ),
    Stop(
        "The condition",
        "The cutset's own chain must be ergodic (Theorem 3.2).",
        "why",
        "stairs",
        View(why="memory", variable="Upstairs", state="flipped"),
    ),
    Stop(
        "Choosing w",
        "A larger w gives better samples but fewer, so a middling w wins.",
        "trade-off",
        "skater",
        changes={"settings": Settings(seconds=0.05, repeats=5)},
    ),
    Stop(
        "The wells",
        "Sampling answers at once where exact inference does not fit.",
        "race",
        "wells",
    ),
)
