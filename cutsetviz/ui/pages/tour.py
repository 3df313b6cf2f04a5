"""A lesson under way. It has a workspace of its own, so the user's project is never touched."""

from cutsetviz.formats.opening import Opened
from cutsetviz.teaching.lessons.lesson import Lesson, Step, in_step
from cutsetviz.teaching.lessons.telling import Outcome, Telling, came_true, step_facts, tell
from cutsetviz.ui.jobs import trials
from cutsetviz.ui.pages import race, trade_off
from cutsetviz.ui.workspace import Workspace

# For the pages that run something: the name of the trial, and what starts it.
_TRIALS = {"race": ("race", race.start), "trade-off": ("sweep", trade_off.start)}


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

    @property
    def progress(self) -> tuple[float, str]:
        """The share of the step's run that is done, and what it is doing now."""
        trial = self._trial
        if self.step.page == "race":
            return trial.experiment.progress, trial.stage
        stops = trial.experiment.entries
        return sum(stop.is_done for stop in stops) / len(stops), trial.stage

    def set_aside(self, memory: int) -> int:
        """Pause the runs that fit in this memory, end the others, and return what is left of it."""
        for trial in self.workspace.trials.values():
            if trial.job.status in ("done", "failed"):
                continue
            if trial.job.memory <= memory and not self.is_at_end:
                trial.pause()
                memory -= trial.job.memory
            else:
                trial.job.cancel()
        return memory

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
                facts = step_facts(self._project, self._trial.experiment.entries if runs else [])
                outcome = None
                if (predicted := self.predictions.get(self.position - 1)) is not None:
                    asking = self.lesson.steps[self.position - 1]
                    outcome = Outcome(predicted, came_true(asking, facts))
                self._telling = tell(self.step, facts, outcome)
        return self._telling
