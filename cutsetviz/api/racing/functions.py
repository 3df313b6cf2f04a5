"""`race` and `sweep`: the Race and Trade-off pages' measurements, and their results."""

import math
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence

from cutsetviz.api.inputs import Likelihoods
from cutsetviz.api.progress import Progress, shown_progress
from cutsetviz.api.projects import finished, new_project, racers_by_key, with_budget, with_racers
from cutsetviz.api.racing.guests import DEFAULT_SAMPLES, Function, OpenRace, guests
from cutsetviz.api.racing.outcomes import Contest, RaceResult, SweepResult
from cutsetviz.errors import CutsetvizError
from cutsetviz.experiments import line_up
from cutsetviz.experiments.curves import error_at
from cutsetviz.experiments.racers import OWN
from cutsetviz.experiments.verdict import standing
from cutsetviz.figures.race_scene import COSTS, RaceScene, is_estimated
from cutsetviz.figures.sweep_scene import SweepScene
from cutsetviz.model.network import Network
from cutsetviz.model.project import Project


def race(
    network: Network,
    evidence: Mapping[str, str] | None = None,
    *,
    likelihood: Likelihoods | None = None,
    racers: Collection[str | Function] | None = None,
    w: int | None = None,
    cutset: Iterable[str] | None = None,
    samples: int | None = None,
    seconds: float | None = None,
    repeats: int | None = None,
    chains: int | None = None,
    seed: int = 0,
    progress: Progress | None = None,
) -> RaceResult:
    """Race samplers against the exact answer, per sample and per second.

    `racers` holds names, such as "gibbs", "loop", "w2", "lw" or "own" (the `cutset`). Without it,
    Gibbs and the loop-cutset race, and so does the cutset of `w` or `cutset`. Each makes `repeats`
    runs (10) of `chains` chains (20). A run has `samples` in all, or lasts `seconds` (0.25).

    A racer may also be a function of your own, `f(network, evidence, rng)`. It is one chain: after
    each sample it yields its estimate so far, as {variable: [a probability for each state]}. It is
    ranked per sample only, and a run then has 2,000 samples by default.
    """
    project = new_project(network, evidence, likelihood, w, cutset, seed)
    typed, functions = _split(racers)
    if OWN in typed and cutset is None:
        raise CutsetvizError(f"The racer '{OWN}' samples the 'cutset', so name its variables.")
    if functions and samples is None and seconds is None:
        samples = DEFAULT_SAMPLES
    project = with_budget(project, samples=samples, seconds=seconds, repeats=repeats, chains=chains)
    if racers is not None:
        project = with_racers(project, typed)
    with shown_progress("Racing", progress) as report:
        return run_race(project, typed, report, functions)


def run_race(
    project: Project,
    typed: Mapping[str, str],
    progress: Progress,
    functions: Sequence[Function] = (),
) -> RaceResult:
    """`typed` has the caller's own names for the project's racers, by key."""
    ours = line_up.racers(project)
    name = {racer.key: typed.get(racer.key, racer.key) for racer in ours}
    theirs = guests(project, functions, {*name.values(), *(racer.label for racer in ours)})
    name |= {guest.key: guest.name for guest in theirs}
    problem = (project.network, project.evidence, [*ours, *theirs], project.settings, project.seed)
    raced = finished(OpenRace(*problem), progress)
    scene, lanes = RaceScene(raced, "mse"), raced.entries
    samplers = {lane.racer.key: lane.points for lane in lanes if lane.racer.method.is_sampler}
    reached = standing(samplers, "mse", "samples")
    samples = int(reached.amount) if reached else None
    errors = {
        name[lane.racer.key]: error_at(lane.points, "mse", "samples", samples or math.inf)
        for lane in lanes
    }
    mse = {racer: error.mean if error else None for racer, error in errors.items()}
    refusals = [f"{each.racer.label} was not run. {each.refusal}" for each in lanes if each.refusal]
    return RaceResult(
        Contest(project, raced, name),
        None if is_estimated(raced.instances) else mse,
        samples,
        {cost: [[name[key] for key in place] for place in scene.places(cost)] for cost in COSTS},
        tuple(scene.verdicts()),
        (*scene.warnings(), *refusals),
    )


def sweep(
    network: Network,
    evidence: Mapping[str, str] | None = None,
    *,
    likelihood: Likelihoods | None = None,
    seconds: float | None = None,
    repeats: int | None = None,
    chains: int | None = None,
    seed: int = 0,
    progress: Progress | None = None,
) -> SweepResult:
    """Give Gibbs, the loop-cutset and every w-cutset the same time, to see which w is best.

    Each makes `repeats` runs (10) of `chains` chains (20), and a run lasts `seconds` (0.25).
    """
    project = new_project(network, evidence, likelihood, seed=seed)
    project = with_budget(project, seconds=seconds, repeats=repeats, chains=chains)
    with shown_progress("Trying every w", progress) as report:
        swept = finished(line_up.new_sweep(project), report)
    scene, stops, budget = SweepScene(swept, "mse"), swept.entries, project.settings.seconds
    errors = {stop.racer.key: error_at(stop.points, "mse", "seconds", budget) for stop in stops}
    mse = {key: error.mean if error else None for key, error in errors.items()}
    best = scene.best(budget)
    refusals = [scene.description(k) for k, stop in enumerate(stops) if stop.refusal]
    return SweepResult(
        Contest(project, swept, {key: key for key in mse}),
        None if is_estimated(swept.instances) else mse,
        None if best is None else stops[best].racer.key,
        tuple(filter(None, [scene.conclusion(budget)])),
        (*scene.warnings(), *refusals),
    )


def _split(racers: Collection[str | Function] | None) -> tuple[dict[str, str], list[Function]]:
    if racers is None:
        return {}, []
    # Not any iterable: a racer that was called by mistake is one, and never ends.
    listed = list(racers) if isinstance(racers, Collection) and not isinstance(racers, str) else []
    if not listed:
        raise CutsetvizError(
            f"'racers' must be a list of names and functions, such as [\"gibbs\", my_sampler], "
            f"not {racers!r:.60}."
        )
    for each in listed:
        if not isinstance(each, str) and not callable(each):
            hint = " Give the function itself, without calling it." * isinstance(each, Iterator)
            raise CutsetvizError(
                f"A racer must be a name or a function, not {type(each).__name__}.{hint}"
            )
    typed = racers_by_key(each for each in listed if isinstance(each, str))
    return typed, [each for each in listed if not isinstance(each, str)]
