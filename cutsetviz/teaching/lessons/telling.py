"""A step's words with the engine's numbers in, for the app and for the static site."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

from cutsetviz.errors import CutsetvizError
from cutsetviz.experiments import line_up, results
from cutsetviz.experiments.race import Lane
from cutsetviz.experiments.sweep import Stop
from cutsetviz.model.project import Project
from cutsetviz.teaching.lessons.expressions import filled_in, holds
from cutsetviz.teaching.lessons.facts import Facts
from cutsetviz.teaching.lessons.lesson import Step

BELIED = "This run came out differently from the text. Believe the picture."


class Outcome(NamedTuple):
    """What the student predicted, and the choices that came true."""

    predicted: str
    true: tuple[str, ...]

    @property
    def words(self) -> tuple[str, str]:
        """With their style in app.css."""
        if self.predicted in self.true:
            return f"You predicted it: {self.predicted}", "right"
        came = " or ".join(self.true) or "none of the choices"
        return f"You predicted “{self.predicted}”. It came out as “{came}”.", "notice"


@dataclass(frozen=True)
class Telling:
    """`broken` are claims that this run belies."""

    text: str
    question: str
    outcome: Outcome | None
    broken: tuple[str, ...]

    @property
    def paragraphs(self) -> list[str]:
        return self.text.strip().split("\n\n")


def step_facts(project: Project, entries: Sequence[Lane | Stop]) -> Facts:
    """`entries` are those of the step's race or sweep."""
    return Facts(project, partial(_cutset, project), entries)


def came_true(asking: Step, facts: Facts) -> tuple[str, ...]:
    """`facts` are those of the next step."""
    return tuple(choice for choice, when in asking.choices.items() if holds(when, facts))


def tell(step: Step, facts: Facts, outcome: Outcome | None = None) -> Telling:
    broken = tuple(claim for claim in step.claims if not holds(claim, facts))
    return Telling(filled_in(step.text, facts), filled_in(step.question, facts), outcome, broken)


def _cutset(project: Project, key: str) -> tuple[int, ...]:
    if not key:
        return results.chosen_cutset(project)
    if not line_up.can_race(project, key):
        raise CutsetvizError(f"'{key}' is not one of {', '.join(line_up.racer_keys(project))}.")
    return line_up.make_racer(project, key).cutset
