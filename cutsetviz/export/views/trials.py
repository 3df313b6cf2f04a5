"""The Race page, as the moments of its reveal, and the Trade-off page."""

from itertools import chain, repeat
from typing import TypeVar

from cutsetviz.errors import CutsetvizError
from cutsetviz.experiments import line_up, results
from cutsetviz.experiments.race import Race
from cutsetviz.experiments.sweep import Sweep
from cutsetviz.export.views.recorded import Recorded, Request
from cutsetviz.figures.notation import Scene
from cutsetviz.figures.pages.race import race_data
from cutsetviz.figures.pages.trade_off import trade_off_data
from cutsetviz.figures.race_scene import RaceScene
from cutsetviz.figures.why.question import ask
from cutsetviz.model.evidence import unobserved
from cutsetviz.sampling.samplers import warm_up

_MOMENTS = 40
_POINTS = ("xs", "ys", "lows", "highs")
_TIMES = "Times are those of the computer that ran it."
_Experiment = TypeVar("_Experiment", Race, Sweep)


def finished_race(request: Request) -> Race:
    if isinstance(request.experiment, Race):
        return request.experiment
    line_up.require_something_to_sample(request.project)
    if not line_up.racers(request.project):
        raise CutsetvizError("No algorithm is chosen, so there is no race to record.")
    return _finished(line_up.new_race(request.project), request)


def finished_sweep(request: Request) -> Sweep:
    if isinstance(request.experiment, Sweep):
        return request.experiment
    line_up.require_something_to_sample(request.project)
    return _finished(line_up.new_sweep(request.project), request)


def record_race(request: Request) -> Recorded:
    """`whole` is the page at the end. In a moment, a curve's beginning is given by its length."""
    race, settings = finished_race(request), request.project.settings
    scenes = [RaceScene(race, settings.measure, k / _MOMENTS) for k in range(_MOMENTS + 1)]
    moments = [race_data(scene, request.charts, _subject(request)) for scene in scenes]
    data = {
        "whole": moments[-1],
        "moments": [_abridged(each, moments[-1]) for each in moments],
        "isRevealed": not settings.reveal,
    }
    note = f"A recorded race, with seed {race.seed}. {_TIMES}"
    return Recorded(data, note, tuple(moments[-1]["warnings"]))


def record_trade_off(request: Request) -> Recorded:
    sweep = finished_sweep(request)
    note = f"A recorded sweep, with seed {sweep.seed}. {_TIMES}"
    return Recorded(trade_off_data(request.project, sweep), note)


def _finished(experiment: _Experiment, request: Request) -> _Experiment:
    warm_up()
    for _ in experiment.steps(results.exact):
        request.report(experiment.progress)
    return experiment


def _subject(request: Request) -> tuple[int, int]:
    project, view = request.project, request.view
    if request.charts != "One variable" or not view.variable:
        return unobserved(project.shown, project.evidence)[0], 0
    question = ask(project, view.variable, view.state)
    return question.variable, question.state


def _abridged(moment: Scene, whole: Scene) -> Scene:
    charts = []
    for chart, last in zip(moment["charts"], whole["charts"], strict=True):
        pairs = zip(chart["series"], chain(last["series"], repeat(None)), strict=False)
        series = [len(s["ys"]) if full and _begins(full, s) else s for s, full in pairs]
        charts.append(chart | {"series": series})
    return moment | {"charts": charts}


def _begins(full: Scene, series: Scene) -> bool:
    return series == full | {key: full[key][: len(series["ys"])] for key in _POINTS}
