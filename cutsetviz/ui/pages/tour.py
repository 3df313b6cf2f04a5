"""A lesson under way. It has a workspace of its own, so the user's project is never touched."""

from dataclasses import dataclass
from typing import NamedTuple

from cutsetviz.errors import CutsetvizError
from cutsetviz.experiments import line_up, results
from cutsetviz.formats.opening import Opened
from cutsetviz.teaching.lessons.expressions import filled_in, holds
from cutsetviz.teaching.lessons.facts import Facts
from cutsetviz.teaching.lessons.lesson import Lesson, Step, in_step
from cutsetviz.ui.jobs import trials
from cutsetviz.ui.pages import race, trade_off
from cutsetviz.ui.workspace import Workspace

# For the pages that run something: the name of the trial, and what starts it.
_TRIALS = {"race": ("race", race.start), "trade-off": ("sweep", trade_off.start)}


class Outcome(NamedTuple):
    """What the student predicted, and the choices that came true."""

    predicted: str
    true: tuple[str, ...]


@dataclass(frozen=True)
class Telling:
    """A step's words with the engine's numbers in. `broken` are claims that this run belies."""

    text: str
    question: str
    outcome: Outcome | None
    broken: tuple[str, ...]


class Tour:
    def __init__(self, lesson: Lesson) -> None:
        self.lesson = lesson
        self.predictions: dict[int, str] = {}
        self.workspace = Workspace(Opened(lesson.steps[0].project))
        self.go_to(0)

    @property
    def step(self) -> Step:
        return self.lesson.steps[self.position]

    @property
    def is_at_end(self) -> bool:
        return self.position + 1 == len(self.lesson.steps)

    @property
    def can_go_on(self) -> bool:
        is_answered = not self.step.question or self.position in self.predictions
        return not self.is_at_end and is_answered and not self.is_running

    @property
    def is_running(self) -> bool:
        runs = self.step.runs and self.step.page in _TRIALS
        return runs and self._trial.job.is_active

    def go_to(self, position: int) -> None:
        self.position = position
        self._telling: Telling | None = None
        step, workspace = self.step, self.workspace
        with in_step(self.lesson.filename, position + 1):
            workspace.open(Opened(step.project))
            workspace.show(step.view)
            workspace.views["race_view"] = step.charts
            workspace.views["is_bare"] = bool(step.show) and "controls" not in step.show
            if step.view.variable:
                workspace.views["race_subject"] = f"{step.view.variable} = {step.view.state}"
            self._project = workspace.project
            trials.discard_outdated(workspace)
            if step.runs and step.page in _TRIALS:
                name, start = _TRIALS[step.page]
                if name not in workspace.trials or workspace.trials[name].job.error:
                    start(workspace)
                self._trial = workspace.trials[name]
                self._trial.resume()

    def telling(self) -> Telling | None:
        """None until the step's race or sweep has ended. It then stays as it is."""
        runs = self.step.runs and self.step.page in _TRIALS
        if self._telling is None and not (runs and self._trial.job.status != "done"):
            with in_step(self.lesson.filename, self.position + 1):
                self._telling = self._tell(
                    Facts(
                        self._project, self._cutset, self._trial.experiment.entries if runs else []
                    )
                )
        return self._telling

    def _tell(self, facts: Facts) -> Telling:
        outcome = None
        if (predicted := self.predictions.get(self.position - 1)) is not None:
            choices = self.lesson.steps[self.position - 1].choices
            outcome = Outcome(
                predicted, tuple(c for c, when in choices.items() if holds(when, facts))
            )
        broken = tuple(claim for claim in self.step.claims if not holds(claim, facts))
        return Telling(
            filled_in(self.step.text, facts), filled_in(self.step.question, facts), outcome, broken
        )

    def _cutset(self, key: str) -> tuple[int, ...]:
        if not key:
            return results.chosen_cutset(self._project)
        if not line_up.can_race(self._project, key):
            keys = line_up.racer_keys(self._project)
            raise CutsetvizError(f"'{key}' is not one of {', '.join(keys)}.")
        return line_up.make_racer(self._project, key).cutset
