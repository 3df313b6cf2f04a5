"""From the options of the `export` command to its picture."""

import sys
from argparse import Namespace

from cutsetviz.api.options import check_whole
from cutsetviz.cli.project import finished, with_settings
from cutsetviz.cli.text import progress_bar
from cutsetviz.errors import CutsetvizError
from cutsetviz.experiments import results
from cutsetviz.experiments.line_up import (
    new_race,
    new_sweep,
)
from cutsetviz.export import archive
from cutsetviz.export.caption import caption, experiment_caption, run_caption
from cutsetviz.export.files import DEFAULT_SAMPLES, MAPPED_SAMPLES, ExportedFile, Picture
from cutsetviz.export.graph import project_graph
from cutsetviz.export.moments import position_of
from cutsetviz.export.pictures import charts, graphs, steps
from cutsetviz.export.pictures.common import captioned
from cutsetviz.export.views.step import project_run
from cutsetviz.figures.narration import Mode
from cutsetviz.figures.playback import Run
from cutsetviz.figures.race_scene import RaceScene
from cutsetviz.model.project import Project
from cutsetviz.web import standalone

_MOST_STEPS = 100_000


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
    if extension == "html" and options.figure in standalone.VIEWS:
        return {"html": lambda _: _page(project, options)}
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
            return _experiment(with_settings(project, options), options.figure)
    graph = project_graph(project, cutset, options.figure, shows_loop=project.cutset.kind == "own")
    return graphs.graph_picture(graph, is_whole)


def _page(project: Project, options: Namespace) -> ExportedFile:
    if options.figure in standalone.WITH_CHARTS:
        project = with_settings(project, options)
    with progress_bar(sys.stderr) as progress:
        return standalone.view_file(project, options.figure, progress=progress)


def _run(project: Project, options: Namespace) -> Run:
    mode: Mode = options.mode or ("gibbs" if project.cutset.kind == "gibbs" else "cutset")
    return project_run(project, mode, options.schedule or "theorem")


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


def _experiment(project: Project, figure: str) -> Picture:
    settings, problem = project.settings, (project.network, project.evidence)
    if figure == "trade-off":
        sweep = finished(new_sweep(project))
        return charts.sweep_picture(sweep, settings.measure)
    raced = finished(new_race(project))
    if figure == "race":
        scene = RaceScene(raced, settings.measure)
        return charts.race_picture(scene, scene.error_charts())
    parts = (results.chosen_cutset(project), results.exact(*problem), [raced])
    player = standalone.player_picture(project)
    return {"zip": lambda preset: archive.archive_file(project, *parts, player, preset)}
