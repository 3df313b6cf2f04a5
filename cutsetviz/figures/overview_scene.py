"""The Overview: Gibbs and cutset sampling side by side, on the network that the app opens with."""

from functools import cache

import numpy as np

from cutsetviz.experiments import results
from cutsetviz.experiments.short_runs import OPTIONS, short_runs
from cutsetviz.figures.graph_scene import graph_scene
from cutsetviz.figures.notation import Scene, assignment
from cutsetviz.formats.sources.examples import opening_example
from cutsetviz.inference.exact import exact_posterior
from cutsetviz.model.evidence import unobserved
from cutsetviz.model.network import Floats
from cutsetviz.model.project import Project
from cutsetviz.sampling.methods import METHODS

SAMPLES = 200
# Percentages are shown to a tenth.
_DECIMALS = 3
_SENTENCE = (
    "Learn cutset sampling: sample a few variables of a Bayesian network, and compute the rest "
    "exactly."
)
_LEGEND = {
    "evidence": "known",
    "cutset": "drawn at random",
    "summed": "computed exactly, given the draws",
}


@cache
def opening_scene() -> Scene:
    return overview_scene(opening_example().project())


def overview_scene(project: Project) -> Scene:
    """Every probability is that of a variable's first state.

    A side's `shown` and `estimates` go by variable, run and sample. What a variable shows is its
    state if it is sampled, and else its probability given the sampled ones. `errors` goes by
    variable and sample, and is the root of the runs' mean squared error.
    """
    network, evidence = project.network, project.evidence
    free, cutset = unobserved(network, evidence), results.chosen_cutset(project)
    marginals = exact_posterior(network, evidence).marginals
    truths = {v: float(marginals[v][0]) for v in free}
    gibbs = {
        "title": "Gibbs sampling",
        "does": f"draws all {len(free)} unknowns at random",
        **_side(project, "gibbs", free, truths),
    }
    ours = {
        "title": "Cutset sampling",
        "does": f"draws only {len(cutset)}, and computes {len(free) - len(cutset)} exactly",
        **_side(project, "loop-cutset", cutset, truths),
    }
    asked = _most_ordinary_variable([v for v in free if v not in cutset], gibbs, ours)
    findings = " and ".join(assignment(network, v, s) for v, s in evidence.items())
    return {
        **graph_scene(project),
        "sentence": _SENTENCE,
        "legend": _LEGEND,
        "remark": (
            f"Each line is one of {OPTIONS.chains} real runs. Both sides get the same number of "
            "samples, not the same time."
        ),
        "question": f"Given {findings}, how likely is" if findings else "How likely is",
        "events": {v: assignment(network, v, 0) for v in free},
        "truths": truths,
        "asked": asked,
        "run": _most_ordinary_run([gibbs, ours], asked, truths[asked]),
        "runs": OPTIONS.chains,
        "samples": SAMPLES,
        "sides": [gibbs, ours],
    }


def _side(
    project: Project, method: str, sampled: tuple[int, ...], truths: dict[int, float]
) -> Scene:
    runs = short_runs(
        results.plan(project.network, project.evidence, sampled), project.seed, SAMPLES
    )
    estimates = {v: runs.estimates(v)[..., 0] for v in truths}
    return {
        "key": method,
        "colour": METHODS[method].colour,
        "sampled": sampled,
        "shown": {
            v: runs.values[v].tolist() if v in sampled else _rounded(runs.terms[v][..., 0])
            for v in truths
        },
        "estimates": {v: _rounded(each) for v, each in estimates.items()},
        "errors": {
            v: _rounded(np.sqrt(((each - truths[v]) ** 2).mean(axis=0)))
            for v, each in estimates.items()
        },
    }


def _most_ordinary_variable(variables: list[int], gibbs: Scene, ours: Scene) -> int:
    """The one on which cutset sampling gains the median amount, so as not to flatter it."""
    by_gain = sorted(
        variables, key=lambda v: -sum(ours["errors"][v]) / (sum(gibbs["errors"][v]) or 1)
    )
    return by_gain[(len(by_gain) - 1) // 2]


def _most_ordinary_run(sides: list[Scene], asked: int, truth: float) -> int:
    """The one to play first, counted from 1: its errors rank nearest the middle on both sides."""
    estimates = np.array([side["estimates"][asked] for side in sides])
    ranks = ((estimates - truth) ** 2).sum(axis=2).argsort(axis=1).argsort(axis=1)
    return int(np.abs(ranks - (OPTIONS.chains - 1) / 2).max(axis=0).argmin()) + 1


def _rounded(values: Floats) -> object:
    return values.round(_DECIMALS).tolist()
