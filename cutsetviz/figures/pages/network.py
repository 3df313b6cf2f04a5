"""The data of the Network page, apart from what editing needs."""

import math

from cutsetviz.errors import TooLargeError
from cutsetviz.experiments import results
from cutsetviz.figures.graph_scene import bar_lengths, graph_scene
from cutsetviz.figures.notation import Scene, from_log, names, plural
from cutsetviz.inference.budget import propagation_bytes, readable_bytes
from cutsetviz.inference.exact import Posterior
from cutsetviz.model.likelihood import log_scale
from cutsetviz.model.project import Project

WAY_ON = " The Cutsets page shows which to fix, and what that leaves."

_MOST_LISTED_CHARACTERS = 28


def network_data(project: Project) -> Scene:
    exact = results.exact(project.network, project.evidence)
    return {
        **answer_data(project, exact),
        "graph": graph_scene(project),
        "story": f"No posteriors are shown. {exact}" if isinstance(exact, str) else _story(project),
        "provenance": _provenance(project),
    }


def answer_data(project: Project, exact: Posterior | str) -> Scene:
    """What changes with every finding."""
    try:
        cutset = results.chosen_cutset(project)
        listed = names(project.shown, cutset, len(cutset))
        if len(listed) > _MOST_LISTED_CHARACTERS:
            listed = plural(len(cutset), "variable")
        status = f"{results.cutset_title(project)}: {listed or 'empty'}"
    except TooLargeError:
        cutset, status = (), "No cutset is shown"
    if project.evidence and not isinstance(exact, str) and exact.log_p_evidence > -math.inf:
        status = f"P(e) = {from_log(exact.log_p_evidence + log_scale(project.shown))} · {status}"
    return {
        "cutset": cutset,
        "posteriors": None if isinstance(exact, str) else list(map(bar_lengths, exact.marginals)),
        "status": status,
    }


def _story(project: Project) -> str:
    network = project.drawn
    size = f"{plural(len(network), 'variable')} and {plural(len(network.arcs), 'arc')}."
    return project.story or size + WAY_ON


def _provenance(project: Project) -> str:
    network, evidence = project.network, project.evidence
    if results.shipped_posterior(network, evidence) is None:
        return ""
    needed = propagation_bytes(network, results.plan(network, evidence, ()).tree, 1)
    return (
        f"Exact inference would need {readable_bytes(needed)}. Click a variable for its posterior, "
        "worked out beforehand by slow exact conditioning. Any change drops it."
    )
