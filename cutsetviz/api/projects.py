"""From the arguments of `race`, `sweep` and `show` to the project that the app would hold."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any, TypeVar

from cutsetviz.api.inputs import Likelihoods, checked_problem, chosen_cutset
from cutsetviz.api.naming import names
from cutsetviz.api.options import check_choice, check_duration, check_whole
from cutsetviz.api.progress import Progress
from cutsetviz.errors import CutsetvizError
from cutsetviz.experiments import results
from cutsetviz.experiments.experiment import Experiment
from cutsetviz.experiments.line_up import can_race, racer_keys, require_something_to_sample
from cutsetviz.inference.support import require_possible
from cutsetviz.model.evidence import Evidence
from cutsetviz.model.likelihood import virtual_children
from cutsetviz.model.network import Network
from cutsetviz.model.project import LARGEST_SEED, CutsetChoice, Project
from cutsetviz.model.settings import RANGES
from cutsetviz.sampling.methods import METHODS
from cutsetviz.sampling.options import DEFAULT_W
from cutsetviz.sampling.samplers import warm_up

_Experiment = TypeVar("_Experiment", bound=Experiment[Any])


def new_project(
    network: Network,
    evidence: Mapping[str, str] | None,
    likelihood: Likelihoods | None,
    w: int | None = None,
    cutset: Iterable[str] | None = None,
    seed: int = 0,
) -> Project:
    whole, findings = checked_problem(network, evidence, likelihood)
    check_whole("seed", seed, 0, LARGEST_SEED)
    if w is not None and cutset is not None:
        raise CutsetvizError("Give 'w' or 'cutset', not both.")
    require_possible(whole, findings)
    certain = Evidence(network, (each for each in findings.items() if each[0] < len(network)))
    choice = CutsetChoice()
    if w is not None:
        check_whole("w", w, 0)
        choice = CutsetChoice("w", int(w))
    elif cutset is not None:
        own = chosen_cutset(network, certain, None, cutset)
        if observed := names(network, (v for v in own if v in certain)):
            raise CutsetvizError(f"'{observed[0]}' is observed, so it cannot be in the cutset.")
        choice = CutsetChoice("own", own=names(network, own))
    likelihoods = {each.parents[0]: each.likelihood for each in virtual_children(whole).values()}
    return Project(
        network, {}, certain.named(network), choice, seed=int(seed), likelihoods=likelihoods
    )


def with_budget(project: Project, **settings: Any) -> Project:
    """The settings are `samples`, `seconds`, `repeats` and `chains`. None keeps the project's."""
    require_something_to_sample(project)
    given = {name: value for name, value in settings.items() if value is not None}
    check_duration(given.get("samples"), given.get("seconds"))
    for name, value in given.items():
        least, most = RANGES[name]
        if name != "seconds":
            check_whole(name, value, int(least), most)
        elif not least <= value <= most:
            raise CutsetvizError(f"'seconds' must be from {least:g} to {most:g}, not {value!r}.")
        given[name] = float(value) if name == "seconds" else int(value)
    for budget in given.keys() & {"seconds", "samples"}:
        given["budget"] = budget
    return replace(project, settings=replace(project.settings, **given))


def with_racers(project: Project, keys: Iterable[str]) -> Project:
    keys = tuple(keys)
    for key in keys:
        if not can_race(project, key):
            check_choice("racer", key, racer_keys(project))
    return replace(project, settings=replace(project.settings, racers=keys))


def racers_by_key(typed: Iterable[str]) -> dict[str, str]:
    """Each racer as it was typed. A method's name, as in `infer`, serves too."""
    keys = {
        name: method.key or f"w{DEFAULT_W}" for name, method in METHODS.items() if name != "exact"
    }
    return {keys.get(name, name): name for name in map(str.strip, typed)}


def finished(experiment: _Experiment, progress: Progress) -> _Experiment:
    warm_up()
    for _ in experiment.steps(results.exact):
        progress(experiment.progress)
    progress(1.0)
    return experiment
