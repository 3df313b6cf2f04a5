"""Who takes part in a project's race and in its sweep."""

from dataclasses import replace

from cutsetviz.errors import CutsetvizError
from cutsetviz.experiments import results
from cutsetviz.experiments.race import Race
from cutsetviz.experiments.racers import NAMED_RACERS, Racer, w_of
from cutsetviz.experiments.sweep import Sweep
from cutsetviz.model.evidence import unobserved
from cutsetviz.model.project import Project


def require_something_to_sample(project: Project) -> None:
    if not unobserved(project.drawn, project.evidence):
        raise CutsetvizError(
            "There is nothing to sample, as no variable is unobserved. Retract a finding, or draw "
            "some variables on the Network page."
        )


def racer_keys(project: Project) -> list[str]:
    """Everyone who could race on this project, in the order of the menu."""
    widths = [f"w{w}" for w in results.widths(project)]
    gibbs, loop, *others = NAMED_RACERS
    return [gibbs, loop, *widths, *others]


def can_race(project: Project, key: str) -> bool:
    """A w beyond the menu's is exact. Stored work may name one, from a wider order than today's."""
    return key in racer_keys(project) or (w_of(key) is not None and bool(results.widths(project)))


def make_racer(project: Project, key: str) -> Racer:
    if (w := w_of(key)) is not None and w not in results.widths(project):
        return Racer(key, ())
    racer = Racer(key, results.cutset_of(project, key))
    needs_w = "w" in racer.method.uses and not racer.method.takes_cutset
    return replace(racer, w=results.chosen_width(project)) if needs_w else racer


def racers(project: Project) -> list[Racer]:
    """The user's picks or, until there are any, Gibbs, the loop-cutset and the chosen cutset."""
    if project.settings.racers is not None:
        return [
            make_racer(project, key) for key in project.settings.racers if can_race(project, key)
        ]
    by_cutset: dict[tuple[int, ...], Racer] = {}
    for racer in (
        make_racer(project, key) for key in ("gibbs", "loop", results.chosen_key(project))
    ):
        by_cutset.setdefault(racer.cutset, racer)
    return list(by_cutset.values())


def new_race(project: Project) -> Race:
    return Race(project.network, project.evidence, racers(project), project.settings, project.seed)


def new_sweep(project: Project) -> Sweep:
    keys = ["gibbs", "loop", *(key for key in racer_keys(project) if w_of(key) is not None)]
    racers = [make_racer(project, key) for key in keys]
    settings = replace(project.settings, memo=project.settings.sweep_memo)
    return Sweep(project.network, project.evidence, racers, settings, project.seed)
