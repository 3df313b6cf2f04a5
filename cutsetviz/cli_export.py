"""The `export` command. Pass the command line's subparsers to `add_command`.

The parsed options then have `run`, which takes them and returns the exit status, or raises
CutsetvizError on bad input. The heavy imports are late, so that --help answers at once.
"""

from __future__ import annotations

import argparse
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

from cutsetviz.api_options import check_choice, check_whole
from cutsetviz.cli_arguments import NETWORK_HELP, add_cutset_choice, add_evidence_arguments
from cutsetviz.errors import CutsetvizError
from cutsetviz.export.files import DEFAULT_SAMPLES, MAPPED_SAMPLES, PRESETS, Picture
from cutsetviz.model.settings import RANGES

if TYPE_CHECKING:
    from cutsetviz.experiments.race import Race
    from cutsetviz.experiments.sweep import Sweep
    from cutsetviz.figures.narration import Mode
    from cutsetviz.model.project import Project

_Experiment = TypeVar("_Experiment", "Race", "Sweep")

_GRAPHS = ("directed", "moral", "induced", "conditioned")
_GRAPH_FORMATS = ("svg", "pdf", "png", "tex", "dot")
_CHART_FORMATS = ("svg", "pdf", "png", "csv")
# Known beforehand, so that a wrong extension is refused before a race is run.
_FORMATS = {
    "network": (*_GRAPH_FORMATS, "csv"),
    **dict.fromkeys((*_GRAPHS, "tree"), _GRAPH_FORMATS),
    "steps": ("html", "gif", "pdf", "svg", "png", "tex"),
    "map": ("svg", "pdf", "png", "tex"),
    "race": _CHART_FORMATS,
    "trade-off": _CHART_FORMATS,
    "everything": ("zip",),
}
_OTHER_EXTENSIONS = {"tikz": "tex", "gv": "dot", "htm": "html"}
_RACES = ("race", "everything")
_USED_BY = {
    "full_detail": ("network", *_GRAPHS, "tree"),
    "mode": ("steps", "map"),
    "schedule": ("steps", "map"),
    "step": ("steps", "map"),
    "samples": ("steps", "map", *_RACES),
    "racers": _RACES,
    **dict.fromkeys(("seconds", "repeats", "chains", "measure"), (*_RACES, "trade-off")),
}
_MOST_STEPS = 100_000


def add_command(commands: argparse._SubParsersAction[argparse.ArgumentParser]) -> None:
    purpose = "write a picture of the app to a file"
    command = commands.add_parser("export", help=purpose, description=purpose, allow_abbrev=False)
    command.set_defaults(run=_export)
    add = command.add_argument
    add("figure", metavar="FIGURE", help=", ".join(_FORMATS))
    add("network", metavar="NETWORK", help=NETWORK_HELP)
    add("-o", "--out", required=True, metavar="OUT", help="its extension is the format")
    add_evidence_arguments(command)
    add("--preset", choices=PRESETS, default="slide", help="default: %(default)s")
    add("--full-detail", action="store_true", default=None, help="grow until all text has room")
    add("--seed", type=int, metavar="N", help="default: 0")
    add_cutset_choice(command, by_name=True, required=False)
    add = command.add_argument_group("options of steps and map").add_argument
    add("--mode", choices=("cutset", "gibbs", "conditioning"), help="default: cutset")
    add("--schedule", choices=("theorem", "plain"), help="of the messages (default: theorem)")
    add("--step", type=int, metavar="N", help="only this step, counted from 1")
    group = command.add_argument_group("options of race and trade-off")
    length = group.add_mutually_exclusive_group().add_argument
    length("--seconds", type=float, metavar="S", help="for each run of each sampler")
    length(
        "--samples",
        type=int,
        metavar="N",
        help=f"of each run; also for steps ({DEFAULT_SAMPLES}) and map ({MAPPED_SAMPLES})",
    )
    group.add_argument("--repeats", type=int, metavar="N", help="runs to average")
    group.add_argument("--chains", type=int, metavar="N", help="in each run")
    group.add_argument("--measure", choices=("mse", "absolute", "kl", "hellinger", "interval"))
    group.add_argument("--racers", metavar="A,B", help="such as gibbs,loop,w2,lw,ais-bn,ibp")


def _export(options: argparse.Namespace) -> int:
    from cutsetviz.cli_commands import warn
    from cutsetviz.formats.disk import write_atomically

    out = Path(options.out)
    extension = _checked_extension(options.figure, out)
    project, notices = _project(options)
    notices += tuple(
        f"The figure {options.figure} does not use --{name.replace('_', '-')}, so it was ignored."
        for name, figures in _USED_BY.items()
        if getattr(options, name) is not None and options.figure not in figures
    )
    file = _picture(project, extension, options)[extension](options.preset)
    write_atomically(out, file.data)
    warn([*notices, *file.notices])
    return 0


def _checked_extension(figure: str, out: Path) -> str:
    check_choice("figure", figure, _FORMATS)
    extension = out.suffix[1:].lower()
    extension = _OTHER_EXTENSIONS.get(extension, extension)
    if extension not in _FORMATS[figure]:
        endings = ", ".join(f".{each}" for each in _FORMATS[figure])
        raise CutsetvizError(
            f"{out}: For the figure {figure}, the name must end in one of {endings}."
        )
    if not out.parent.is_dir():
        raise CutsetvizError(f"{out}: The folder '{out.parent}' does not exist.")
    return extension


def _project(options: argparse.Namespace) -> tuple[Project, tuple[str, ...]]:
    """A saved project brings its own evidence, cutset and settings, which the options replace."""
    from cutsetviz.cli_commands import cutset_names, read_problem
    from cutsetviz.figures.layout import completed_positions
    from cutsetviz.formats.disk import read_bytes
    from cutsetviz.formats.opening import open_project
    from cutsetviz.inference.support import require_possible
    from cutsetviz.model.project import LARGEST_SEED, CutsetChoice, Project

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


def _picture(project: Project, extension: str, options: argparse.Namespace) -> Picture:
    from cutsetviz.experiments import results
    from cutsetviz.export import pictures
    from cutsetviz.export.graph import project_graph

    cutset, is_whole = results.chosen_cutset(project), bool(options.full_detail)
    match options.figure:
        case "network":
            exact = results.exact(project.network, project.evidence)
            return pictures.network_picture(project, cutset, exact, is_whole)
        case "tree":
            return pictures.tree_picture(project, cutset, is_whole=is_whole)
        case "steps" | "map":
            return _steps(project, extension, options)
        case "race" | "trade-off" | "everything":
            return _experiment(_with_settings(project, options), options.figure)
    graph = project_graph(project, cutset, options.figure, shows_loop=project.cutset.kind == "own")
    return pictures.graph_picture(graph, is_whole)


def _steps(project: Project, extension: str, options: argparse.Namespace) -> Picture:
    from cutsetviz.experiments import results
    from cutsetviz.export import pictures
    from cutsetviz.export.moments import position_of
    from cutsetviz.ui import standalone

    mode: Mode = options.mode or ("gibbs" if project.cutset.kind == "gibbs" else "cutset")
    run = standalone.project_run(project, mode, options.schedule or "theorem")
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
        return pictures.animation_picture(project, run, exact, samples)
    if options.figure == "map":
        if options.step:
            return pictures.map_picture(run, options.step - 1)
        return pictures.map_picture_after(run, options.samples or MAPPED_SAMPLES)
    position = options.step - 1 if options.step else position_of(run, "draw", 1)
    return pictures.step_picture(project, run, exact, position)


def _with_settings(project: Project, options: argparse.Namespace) -> Project:
    from cutsetviz.experiments.line_up import racer_keys, require_something_to_sample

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
    from cutsetviz.experiments import results
    from cutsetviz.experiments.line_up import new_race, new_sweep
    from cutsetviz.export import archive, pictures
    from cutsetviz.figures.race_scene import RaceScene
    from cutsetviz.ui import standalone

    settings, problem = project.settings, (project.network, project.evidence)
    if figure == "trade-off":
        sweep = _finished(new_sweep(project))
        return pictures.sweep_picture(sweep, settings.measure)
    raced = _finished(new_race(project))
    if figure == "race":
        scene = RaceScene(raced, settings.measure)
        return pictures.race_picture(scene, scene.error_charts())
    parts = (results.chosen_cutset(project), results.exact(*problem), [raced])
    player = standalone.player_picture(project)
    return {"zip": lambda preset: archive.archive_file(project, *parts, player, preset)}


def _finished(experiment: _Experiment) -> _Experiment:
    from cutsetviz.experiments import results
    from cutsetviz.sampling.samplers import warm_up

    warm_up()
    for _ in experiment.steps(results.exact):
        pass
    return experiment
