"""The Network page without its editing. On a small network, with the answer to any findings."""

import math
from dataclasses import replace
from itertools import product

import numpy as np

from cutsetviz.export.views.recorded import Recorded, Request
from cutsetviz.figures.notation import Scene
from cutsetviz.figures.pages.network import WAY_ON, answer_data, network_data
from cutsetviz.inference.exact import Posterior
from cutsetviz.inference.support import impossible_evidence_error
from cutsetviz.model.evidence import Evidence
from cutsetviz.model.network import Floats
from cutsetviz.model.project import Project
from cutsetviz.sampling.tuples import tuple_logs

_MOST_ANSWERS = 3**8
# Below this, a story's probability would be lost among the floating-point numbers.
_LEAST_LOG = -600


def record_network(request: Request) -> Recorded:
    """`answers` goes by each variable's observed state, with a blank for none."""
    project = request.project
    data, sizes = network_data(project), project.network.sizes
    data["story"] = data["story"].removesuffix(WAY_ON)
    still = "The page shows this evidence only. Findings can be changed on a small network"
    if project.likelihoods or math.prod(size + 1 for size in sizes) > _MOST_ANSWERS:
        notice = f"{still}, such as 8 variables of 2 states, with no uncertain finding."
        return Recorded(data | {"answers": None}, "Worked out beforehand.", (notice,))
    logs = tuple_logs(project.network, Evidence(project.network), range(len(sizes)))
    if logs[np.isfinite(logs)].min() < _LEAST_LOG:
        notice = f"{still} with no extreme probabilities."
        return Recorded(data | {"answers": None}, "Worked out beforehand.", (notice,))
    joint, choices = np.exp(logs), list(product(*([None, *range(size)] for size in sizes)))
    answers = {
        ",".join("" if s is None else str(s) for s in states): _answer(project, joint, states)
        for states in request.counted(choices)
    }
    return Recorded(data | {"answers": answers}, "Worked out beforehand.")


def _answer(project: Project, joint: Floats, states: tuple[int | None, ...]) -> Scene | str:
    """From the one joint table, which is far quicker than thousands of propagations."""
    pairs = zip(project.drawn.variables, states, strict=True)
    changed = replace(project, findings={v.name: v.states[s] for v, s in pairs if s is not None})
    agreeing = tuple(slice(None) if s is None else slice(s, s + 1) for s in states)
    kept = np.zeros_like(joint)
    kept[agreeing] = joint[agreeing]
    if not (total := float(kept.sum())):
        return str(impossible_evidence_error(changed.network, changed.evidence))
    axes = range(joint.ndim)
    sums = [kept.sum(axis=tuple(other for other in axes if other != v)) for v in axes]
    return answer_data(changed, Posterior(tuple(s / s.sum() for s in sums), math.log(total)))
