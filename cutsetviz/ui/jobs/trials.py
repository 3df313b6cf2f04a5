"""A user's race and sweep: each a background job, which lasts only while its inputs do."""

import time
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import Generic, TypeVar

import streamlit as st

from cutsetviz.errors import TooLargeError
from cutsetviz.experiments import results
from cutsetviz.experiments.race import Race
from cutsetviz.experiments.sweep import Sweep
from cutsetviz.model.project import Project
from cutsetviz.model.settings import Settings
from cutsetviz.sampling.options import DEFAULT_OPTIONS
from cutsetviz.sampling.samplers import warm_up
from cutsetviz.ui.jobs.job import JOB_MEMORY, Job
from cutsetviz.ui.jobs.memory import tidy_soon
from cutsetviz.ui.jobs.turns import SAMPLING
from cutsetviz.ui.workspace import Workspace

Experiment = TypeVar("Experiment", Race, Sweep)

REVEAL_SECONDS = 10.0

_SLOWEST_POLLING = 16
_MARGIN = 8
_LEAST_MEMORY = 60 * 10**6


@dataclass
class Trial(Generic[Experiment]):
    """`basis` gives all of a project that the results depend on, and `made_from` is its value."""

    experiment: Experiment
    job: Job
    basis: Callable[[Project], object]
    made_from: object
    is_paused: bool = False
    revealed: float = 0.0
    _last_look: float = field(default_factory=time.monotonic)

    def pause(self) -> None:
        self.is_paused = True
        self.job.pause()

    def resume(self) -> None:
        self.is_paused, self._last_look = False, time.monotonic()
        self.job.resume()

    def reveal(self, has_points: bool) -> None:
        """Move the reveal on by the time since the last look. It is no part of any measurement."""
        now = time.monotonic()
        if not self.is_paused and (has_points or not self.job.is_active):
            self.revealed = min(1.0, self.revealed + (now - self._last_look) / REVEAL_SECONDS)
        self._last_look = now

    @property
    def stage(self) -> str:
        if self.job.error:
            return str(self.job.error)
        if self.is_paused:
            return "Paused"
        if self.job.status == "waiting":
            return "Waiting for its turn on the server…"
        return f"{self.experiment.stage}…" if self.job.is_active else ""


def begin(
    workspace: Workspace, name: str, experiment: Experiment, basis: Callable[[Project], object]
) -> None:
    memory = _memory_for(experiment)

    def steps() -> Iterator[None]:
        stage, experiment.stage = experiment.stage, "Compiling the samplers, once"
        warm_up()
        experiment.stage = stage
        yield from experiment.steps(results.exact, memory)

    discard(workspace, name)
    trial = Trial(experiment, Job(steps(), memory), basis, basis(workspace.project))
    workspace.trials[name] = trial
    trial.resume()


def discard(workspace: Workspace, name: str) -> None:
    if trial := workspace.trials.pop(name, None):
        trial.job.cancel()


def _memory_for(experiment: Race | Sweep) -> int:
    """A generous guess. The samplers are held to it, and refuse what would exceed it."""
    network, evidence, settings = experiment.network, experiment.evidence, experiment.settings
    is_race = isinstance(experiment, Race)
    sizes = [
        results.plan(network, evidence, each.racer.cutset).stepper_bytes
        for each in experiment.entries
    ]
    at_once = len(sizes) * settings.repeats if is_race else 1
    guess = _MARGIN * max(sizes, default=0) * max(settings.chains, DEFAULT_OPTIONS.chains) * at_once
    return min(max(guess, _LEAST_MEMORY), JOB_MEMORY)


def supervise(workspace: Workspace) -> None:
    """Drop the trials that a change has outdated, and stop the others when the tab closes."""
    discard_outdated(workspace)
    _watch(workspace, id(workspace))


def discard_outdated(workspace: Workspace) -> None:
    for name, trial in list(workspace.trials.items()):
        with suppress(TooLargeError):
            if trial.basis(workspace.project) == trial.made_from:
                continue
        discard(workspace, name)


def _cancel_all(workspace: Workspace) -> None:
    for trial in list(workspace.trials.values()):
        trial.job.cancel()
    tidy_soon()


@st.cache_resource(scope="session", on_release=_cancel_all, show_spinner=False)
def _watch(_workspace: Workspace, identity: int) -> Workspace:
    return _workspace


def poll_seconds(when_alone: float) -> float:
    """How often a page should look at its job: the more jobs there are, the less each changes."""
    return when_alone * min(max(len(SAMPLING), 1), _SLOWEST_POLLING)


def sampling_basis(project: Project) -> object:
    """All that any run depends on: not how its results are shown, nor who else races."""
    plain = Settings()
    settings = replace(project.settings, measure=plain.measure, reveal=plain.reveal, racers=None)
    return project.network, project.evidence, project.seed, settings
