"""The Step page: the start of every algorithm's run, and a few places further on."""

from dataclasses import replace

from cutsetviz.errors import CutsetvizError, TooLargeError
from cutsetviz.experiments import results
from cutsetviz.export.recording import Recording, is_near, record, tables
from cutsetviz.export.views.recorded import Recorded, Request
from cutsetviz.figures.graph_scene import graph_scene
from cutsetviz.figures.narration import Mode
from cutsetviz.figures.notation import Scene
from cutsetviz.figures.playback import Run
from cutsetviz.figures.step_scene import farthest_origin, step_scene
from cutsetviz.figures.stepping.modes import ALGORITHMS
from cutsetviz.model.evidence import unobserved
from cutsetviz.model.project import Project
from cutsetviz.sampling.plan import Plan
from cutsetviz.sampling.stepper import MessageSchedule

_LEAP, _LEAPS = 100, 5


def project_run(project: Project, mode: Mode, schedule: MessageSchedule) -> Run:
    """Where the project's cutset is Gibbs's, the modes that need a cutset use the loop-cutset."""
    network, evidence = project.network, project.evidence
    cutset = unobserved(network, evidence)
    if not cutset:
        raise CutsetvizError("No variable is unobserved, so there is nothing to play.")
    if mode in ("cutset", "conditioning"):
        is_gibbs = project.cutset.kind == "gibbs"
        cutset = (
            results.loop_cutset(network, evidence) if is_gibbs else results.chosen_cutset(project)
        )
    w = results.chosen_width(project) if mode == "blocked" else None
    return Run(results.plan(network, evidence, cutset), mode, schedule, project.seed, w=w)


def record_step(request: Request) -> Recorded:
    """A run's `stretches` are in order, and each has the frames that follow its `origin`."""
    project, view = request.project, request.view
    schedule = view.schedule if view.mode == "cutset" else "theorem"
    opening = project_run(project, view.mode, schedule)
    origin = min(view.sample, farthest_origin(opening))
    runs: dict[str, Scene] = {}
    starts: dict[Run, Recording] = {}
    for run in request.counted(_runs(request, opening)):
        key, first = f"{run.mode} {run.schedule}", origin if run == opening else 0
        try:
            stretches = _stretches(request, replace(run, origin=first))
        except TooLargeError as error:
            if run.mode == view.mode:
                raise
            runs[key] = {"obstacle": str(error)}
            continue
        starts[run] = stretches[first]
        runs[key] = step_scene(run, results.exact(project.network, project.evidence)) | {
            "stretches": [
                {"origin": at, "frames": each.frames, "extent": each.extent}
                for at, each in stretches.items()
            ]
        }
    plan, (details, has_all) = _tables(starts, opening)
    data = {
        "graph": graph_scene(project),
        "opening": {"mode": view.mode, "schedule": schedule, "origin": origin},
        "runs": runs,
        "details": details,
        "detailsCutset": plan.cutset,
    }
    extents = (f"{each.extent} of {_title(run)}" for run, each in starts.items())
    notices = [f"The player holds {'; '.join(extents)}."]
    if text := runs[f"{view.mode} {schedule}"]["warning"]:
        notices.append(text)
    if not has_all:
        notices.append(f"Only the first {len(details):,} tables can be opened by clicking.")
    return Recorded(data, f"A recorded run, with seed {project.seed}.", tuple(notices))


def _runs(request: Request, opening: Run) -> list[Run]:
    runs = []
    for mode in ALGORITHMS if request.shows("modes") else [opening.mode]:
        runs.append(project_run(request.project, mode, "theorem"))
        if mode == "cutset":
            runs.append(replace(runs[-1], schedule="plain"))
    return runs if request.shows("modes", "counter") else [opening]


def _stretches(request: Request, run: Run) -> dict[int, Recording]:
    """From the run's origin at length, and briefly wherever Replay and the leaps lead."""
    whole = {run.origin: record(run)}
    leaps = range(1, _LEAPS + 1) if request.shows("extras") else ()
    origins = {0, *(min(run.origin + k * _LEAP, farthest_origin(run)) for k in leaps)}
    others = (replace(run, origin=at) for at in origins - {run.origin})
    brief = {each.origin: record(each, is_brief=True) for each in others if is_near(each)}
    return dict(sorted((whole | brief).items()))


def _tables(
    starts: dict[Run, Recording], opening: Run
) -> tuple[Plan, tuple[dict[str, Scene], bool]]:
    """The run that opens gets its tables first. Runs with other clusters than it get none."""
    by_need = sorted(starts, key=lambda run: (run.mode != opening.mode, run != opening))
    plan = next((run.plan for run in by_need if starts[run].requests), opening.plan)
    alike = (run for run in by_need if run.plan.cutset == plan.cutset)
    return plan, tables(plan, (each for run in alike for each in starts[run].requests))


def _title(run: Run) -> str:
    title = ALGORITHMS[run.mode].title
    if run.schedule == "plain":
        return "the same without reuse"
    return title if run.mode == "gibbs" else title[0].lower() + title[1:]
