"""The algorithms that the Step page plays: their names and their pseudocode, in plain words."""

from itertools import count
from typing import NamedTuple

from cutsetviz.figures.narration import Mode


class Algorithm(NamedTuple):
    """`unit` is what the run counts. A line is (name, depth, text), and frames give its name."""

    title: str
    unit: str
    lines: tuple[tuple[str, int, str], ...]

    def pseudocode(self, without: str = "") -> tuple[str, list[tuple[str, int, str]]]:
        numbers = count(1)
        return self.title, [
            (name, depth, text if depth else f"{next(numbers)}. {text}")
            for name, depth, text in self.lines
            if name != without
        ]


ALGORITHMS: dict[Mode, Algorithm] = {
    "cutset": Algorithm(
        "Cutset sampling",
        "sample",
        (
            ("start", 0, "Give the cutset a first value"),
            ("prepare", 0, "Send the first messages"),
            ("next", 0, "For each cutset variable:"),
            ("joint", 1, "score values by messages"),
            ("normalise", 1, "turn scores into chances"),
            ("draw", 1, "draw a new value"),
            ("marginals", 0, "Solve the rest exactly"),
            ("average", 0, "Average, and sample again"),
        ),
    ),
    "gibbs": Algorithm(
        "Gibbs sampling",
        "sample",
        (
            ("start", 0, "Guess every variable"),
            ("next", 0, "For each variable in turn:"),
            ("joint", 1, "score how each value fits"),
            ("normalise", 1, "turn scores into chances"),
            ("draw", 1, "draw a new value"),
            ("average", 0, "Average, and sample again"),
        ),
    ),
    "blocked": Algorithm(
        "Blocked Gibbs",
        "sample",
        (
            ("start", 0, "Guess every variable"),
            ("next", 0, "For each block in turn:"),
            ("joint", 1, "solve it, given the others"),
            ("draw", 1, "draw all of it anew"),
            ("average", 0, "Average, and sample again"),
        ),
    ),
    "conditioning": Algorithm(
        "Conditioning",
        "tuple",
        (
            ("next", 0, "For every tuple of the cutset:"),
            ("joint", 1, "find its weight by messages"),
            ("marginals", 1, "solve the rest exactly"),
            ("average", 1, "add that in, by its weight"),
            ("end", 0, "Divide by the total weight"),
        ),
    ),
    "weighting": Algorithm(
        "Likelihood weighting",
        "sample",
        (
            ("start", 0, "Start afresh, with weight 1"),
            ("next", 0, "Go from causes to effects:"),
            ("draw", 1, "unobserved? draw a value"),
            ("finding", 1, "observed? scale the weight"),
            ("average", 0, "Count the sample by weight"),
        ),
    ),
    "propagation": Algorithm(
        "Belief propagation",
        "round",
        (
            ("start", 0, "Start with no messages"),
            ("next", 0, "In each round, on each arc:"),
            ("down", 1, "the parent tells its belief"),
            ("up", 1, "the child tells what fits"),
            ("average", 0, "Repeat while messages move"),
            ("end", 0, "Take the beliefs as the answer"),
        ),
    ),
}
