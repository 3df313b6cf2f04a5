"""The numbers behind the figures, each with the arguments of the public API that give it."""

from collections.abc import Iterator, Sequence
from dataclasses import asdict

from cutsetviz.experiments.curves import Point
from cutsetviz.experiments.race import Race
from cutsetviz.experiments.racers import Instance, Racer, sampler_options
from cutsetviz.experiments.results import shipped_posterior
from cutsetviz.experiments.sweep import Sweep
from cutsetviz.figures.notation import Scene, plural
from cutsetviz.figures.playback import Run
from cutsetviz.inference.exact import Posterior
from cutsetviz.model.evidence import Evidence, unobserved
from cutsetviz.model.likelihood import REPORTED, virtual_children
from cutsetviz.model.project import Project
from cutsetviz.model.settings import Settings
from cutsetviz.sampling.events import Draw
from cutsetviz.sampling.stepper import chain_events


def saved_results(
    project: Project,
    exact: Posterior | str,
    run: Run | None,
    samples: int,
    experiments: Sequence[Race | Sweep],
) -> Scene:
    """What export/reproduce.py reads. `samples` of `run` were animated."""
    runs, errors = [], []
    # An answer that came with an example is one that the public API cannot compute again.
    is_shipped = shipped_posterior(project.network, project.evidence) is not None
    if not isinstance(exact, str) and not is_shipped:
        free = unobserved(project.network, project.evidence)
        posteriors = [float(p) for v in free for p in exact.marginals[v]]
        arguments = _findings(project, project.evidence)
        runs.append({"title": "Exact posteriors", "arguments": arguments, "estimates": posteriors})
    for experiment in experiments:
        for racer, point in _last_points(experiment):
            is_race = isinstance(experiment, Race)
            title = f"{'Race' if is_race else 'Sweep'}, {racer.label}"
            title += f" after {plural(point.samples, 'sample')}" * bool(point.samples)
            every = [
                _arguments(project, racer, each, experiment.settings, point)
                for each in experiment.instances
            ]
            estimates = point.first.estimate.tolist()
            runs.append(
                {"title": f"{title}, first run", "arguments": every[0], "estimates": estimates}
            )
            # A sweep may give up on a slow sampler before all its runs are made.
            if is_race and not is_shipped and (mse := point.mse_of_runs) is not None:
                errors.append({"title": f"{title}, mean MSE", "runs": every, "mse": mse})
    chains = [_chain(project, run, samples)] if run else []
    return {"runs": runs, "errors": errors, "chains": chains}


def _last_points(experiment: Race | Sweep) -> Iterator[tuple[Racer, Point]]:
    """Conditioning is left out, since the API cannot stop it part of the way."""
    for each in experiment.entries:
        if each.points and each.racer.key != "conditioning":
            yield each.racer, each.points[-1]


def _findings(project: Project, evidence: Evidence) -> Scene:
    """By identifier. A run with varied evidence may observe a virtual child in its other state."""
    network, children = project.drawn, virtual_children(project.network)
    certain = Evidence(network, (each for each in evidence.items() if each[0] not in children))
    likelihood = {
        network.names[project.network.parents[v][0]]: (
            child.likelihood if evidence[v] == REPORTED else child.table[:, evidence[v]].tolist()
        )
        for v, child in children.items()
    }
    return {"evidence": certain.named(network)} | ({"likelihood": likelihood} if children else {})


def _arguments(
    project: Project, racer: Racer, instance: Instance, settings: Settings, point: Point
) -> Scene:
    network = project.drawn
    arguments = _findings(project, instance.evidence) | {"method": racer.method.name}
    if racer.key != "ibp":
        arguments |= {"samples": point.samples, "seed": instance.seed, "chains": settings.chains}
    options = asdict(sampler_options(settings))
    arguments |= {name: each for name, each in options.items() if name in racer.method.uses}
    if racer.method.takes_cutset:
        arguments["cutset"] = [network.names[v] for v in racer.cutset]
    elif "w" in racer.method.uses:
        arguments["w"] = racer.w
    return arguments


def _chain(project: Project, run: Run, samples: int) -> Scene:
    network = project.drawn
    draws = (each for each in chain_events(run.plan, run.seed, samples) if isinstance(each, Draw))
    return {
        "title": "The distributions that the animation draws from",
        "arguments": {
            **_findings(project, run.plan.evidence),
            "cutset": [network.names[v] for v in sorted(run.plan.cutset)],
            "samples": samples,
            "seed": run.seed,
        },
        "distributions": [float(p) for draw in draws for p in draw.distribution],
    }
