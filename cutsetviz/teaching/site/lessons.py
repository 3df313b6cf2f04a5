"""A lesson played through once: each step's words, and a recording of its picture."""

from collections.abc import Hashable, Iterator
from dataclasses import replace
from typing import NamedTuple

from cutsetviz.experiments import line_up
from cutsetviz.experiments.race import Race
from cutsetviz.experiments.sweep import Sweep
from cutsetviz.export.views.recorded import Request
from cutsetviz.export.views.trials import finished_race, finished_sweep
from cutsetviz.figures.notation import Scene
from cutsetviz.inference.support import require_possible
from cutsetviz.teaching.lessons.lesson import Lesson, Step, in_step
from cutsetviz.teaching.lessons.telling import BELIED, Outcome, came_true, step_facts, tell
from cutsetviz.web.standalone import WITH_CHARTS, record_view


class RecordedStep(NamedTuple):
    """`broken` are the claims that this run belies."""

    words: Scene
    recording: Scene
    broken: tuple[str, ...]


def record_lesson(lesson: Lesson) -> Iterator[RecordedStep]:
    runs: dict[Hashable, Race | Sweep] = {}
    for position, step in enumerate(lesson.steps):
        with in_step(lesson.filename, position + 1):
            yield _record_step(step, lesson.steps[position - 1] if position else None, runs)


def _record_step(
    step: Step, before: Step | None, runs: dict[Hashable, Race | Sweep]
) -> RecordedStep:
    require_possible(step.project.network, step.project.evidence)
    parts = (*step.show, step.point) if step.show else ()
    request = Request(step.project, step.view, parts=parts, charts=step.charts)
    # With no Start button, a step that would wait for it is run too.
    if step.page in WITH_CHARTS:
        if (key := _run_key(step)) not in runs:
            runs[key] = (finished_race if step.page == "race" else finished_sweep)(request)
        request = replace(request, experiment=runs[key])
    facts = step_facts(step.project, request.experiment.entries if request.experiment else [])
    telling = tell(step, facts)
    true = came_true(before, facts) if before else ()
    words = {
        "paragraphs": telling.paragraphs,
        "belied": BELIED if telling.broken else "",
        "question": telling.question,
        "choices": list(step.choices),
        "outcomes": [Outcome(each, true).words for each in (before.choices if before else ())],
        "focus": {"show": step.show, "point": step.point},
    }
    return RecordedStep(words, record_view(step.page, request)[0], telling.broken)


def _run_key(step: Step) -> Hashable:
    """As in the app, steps that differ only in how a run is shown speak of one run."""
    project = step.project
    settings = replace(project.settings, measure="mse", reveal=False)
    racers = [(each.key, each.cutset) for each in line_up.racers(project) if step.page == "race"]
    return step.page, project.network, project.evidence, project.seed, settings, tuple(racers)
