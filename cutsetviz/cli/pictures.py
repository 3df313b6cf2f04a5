"""From the options of the `export` command to a project, and from that to its picture."""

from argparse import Namespace
from dataclasses import replace
from pathlib import Path
from typing import Any, TypeVar

from cutsetviz.api.options import check_choice, check_whole
from cutsetviz.cli.problem import cutset_names, read_problem
from cutsetviz.errors import CutsetvizError
from cutsetviz.experiments import results
from cutsetviz.experiments.line_up import (
    new_race,
    new_sweep,
    racer_keys,
    require_something_to_sample,
)
from cutsetviz.experiments.race import Race
from cutsetviz.experiments.sweep import Sweep
from cutsetviz.export import archive
from cutsetviz.export.caption import caption, experiment_caption, run_caption
from cutsetviz.export.files import DEFAULT_SAMPLES, MAPPED_SAMPLES, Picture
from cutsetviz.export.graph import project_graph
from cutsetviz.export.moments import position_of
from cutsetviz.export.pictures import charts, graphs, steps
from cutsetviz.export.pictures.common import captioned
from cutsetviz.figures.layout import completed_positions
from cutsetviz.figures.narration import Mode
from cutsetviz.figures.playback import Run
from cutsetviz.figures.race_scene import RaceScene
from cutsetviz.formats.disk import read_bytes
from cutsetviz.formats.opening import open_project
from cutsetviz.inference.support import require_possible
from cutsetviz.model.project import LARGEST_SEED, CutsetChoice, Project
from cutsetviz.model.settings import RANGES
from cutsetviz.sampling.samplers import warm_up
from cutsetviz.web import standalone

_Experiment = TypeVar("_Experiment", Race, Sweep)

_MOST_STEPS = 100_000


def chosen_project(options: Namespace) -> tuple[Project, tuple[str, ...]]:
    """A saved project brings its own evidence, cutset and settings, which the options replace."""
    file, findings = read_problem(options)
    path = Path(options.network)
    project = (
        open_project(read_bytes(path), path.name).project
        if path.is_file()
        else Project(file.network)
    )
    changes: dict[str, Any] = {"positions": completed_positions(file.network, file.positions)}
    if options.evidence or options.evidence_file:
        changes["findings"] = findings
    if options.seed is not None:
        check_whole("seed", options.seed, 0, LARGEST_SEED)
        changes["seed"] = options.seed
    if options.loop:
        changes["cutset"] = CutsetChoice()
    elif options.w is not None:
        check_whole("w", options.w, 0)
        changes["cutset"] = CutsetChoice("w", options.w)
    elif (names := cutset_names(file.network, options.cutset)) is not None:
        changes["cutset"] = CutsetChoice("own", own=tuple(names))
        if observed := [
            name for name in names if name in changes.get("findings", project.findings)
        ]:
            raise CutsetvizError(f"'{observed[0]}' is observed, so it cannot be in the cutset.")
    project = replace(project, **changes)
    require_possible(project.network, project.evidence)
    return project, file.notices


def chosen_picture(project: Project, extension: str, options: Namespace) -> Picture:
    picture = _picture(project, extension, options)
    return captioned(picture, _caption(project, options)) if options.caption else picture


def _caption(project: Project, options: Namespace) -> str:
    match options.figure:
        case "steps" | "map":
            return run_caption(project, _run(project, options))
        case "race" | "trade-off" | "everything":
            return experiment_caption(project)
    return caption(project, results.chosen_cutset(project))


def _picture(project: Project, extension: str, options: Namespace) -> Picture:
    cutset, is_whole = results.chosen_cutset(project), bool(options.full_detail)
    match options.figure:
        case "network":
            exact = results.exact(project.network, project.evidence)
            return graphs.network_picture(project, cutset, exact, is_whole)
        case "tree":
            return graphs.tree_picture(project, cutset, is_whole=is_whole)
        case "steps" | "map":
            return _steps(project, extension, options)
        case "race" | "trade-off" | "everything":
            return _experiment(_with_settings(project, options), options.figure)
    graph = project_graph(project, cutset, options.figure, shows_loop=project.cutset.kind == "own")
    return graphs.graph_picture(graph, is_whole)


def _run(project: Project, options: Namespace) -> Run:
    mode: Mode = options.mode or ("gibbs" if project.cutset.kind == "gibbs" else "cutset")
    return standalone.project_run(project, mode, options.schedule or "theorem")


def _steps(project: Project, extension: str, options: Namespace) -> Picture:
    run = _run(project, options)
    exact = results.exact(project.network, project.evidence)
    samples = DEFAULT_SAMPLES if options.samples is None else options.samples
    check_whole("samples", samples, 1, _MOST_STEPS)
    if options.step is not None:
        check_whole("step", options.step, 1, _MOST_STEPS)
        if extension in ("html", "gif"):
            raise CutsetvizError("--step gives one still picture: use .svg, .pdf, .png or .tex.")
    elif extension == "html":
        return standalone.player_picture(project, run.mode, run.schedule)
    elif extension in ("gif", "pdf") and options.figure == "steps":
        return steps.animation_picture(project, run, exact, samples)
    if options.figure == "map":
        if options.step:
            return steps.map_picture(run, options.step - 1)
        return steps.map_picture_after(run, options.samples or MAPPED_SAMPLES)
    position = options.step - 1 if options.step else position_of(run, "draw", 1)
    return steps.step_picture(project, run, exact, position)


def _with_settings(project: Project, options: Namespace) -> Project:
    require_something_to_sample(project)
    names = ("seconds", "samples", "repeats", "chains", "measure")
    given = {name: value for name in names if (value := getattr(options, name)) is not None}
    for name in given.keys() & RANGES:
        least, most = RANGES[name]
        if not least <= given[name] <= most:
            raise CutsetvizError(f"--{name} must be from {least:,} to {most:,}, not {given[name]}.")
    for budget in given.keys() & {"seconds", "samples"}:
        given["budget"] = budget
    if options.racers is not None:
        given["racers"] = tuple(dict.fromkeys(key.strip() for key in options.racers.split(",")))
        for key in given["racers"]:
            check_choice("racer", key, racer_keys(project))
    return replace(project, settings=replace(project.settings, **given))


def _experiment(project: Project, figure: str) -> Picture:
    settings, problem = project.settings, (project.network, project.evidence)
    if figure == "trade-off":
        sweep = _finished(new_sweep(project))
        return charts.sweep_picture(sweep, settings.measure)
    raced = _finished(new_race(project))
    if figure == "race":
        scene = RaceScene(raced, settings.measure)
        return charts.race_picture(scene, scene.error_charts())
    parts = (results.chosen_cutset(project), results.exact(*problem), [raced])
    player = standalone.player_picture(project)
    return {"zip": lambda preset: archive.archive_file(project, *parts, player, preset)}


def _finished(experiment: _Experiment) -> _Experiment:
    warm_up()
    for _ in experiment.steps(results.exact):
        pass
    return experiment
