"""All that the Step page shows of a run, apart from its frames."""

from cutsetviz.experiments.cache import shared
from cutsetviz.figures.graph_scene import bar_lengths
from cutsetviz.figures.narration import PSEUDOCODE
from cutsetviz.figures.notation import Scene
from cutsetviz.figures.playback import Run
from cutsetviz.figures.tree_scene import working_scene
from cutsetviz.figures.tuple_map import tuple_map
from cutsetviz.inference.budget import table_entries
from cutsetviz.inference.exact import Posterior
from cutsetviz.sampling.plan import Plan

_TREE_PANE = (560, 280)
_FARTHEST_ORIGIN = 100_000


def step_scene(run: Run, exact: Posterior | str) -> Scene:
    return {
        **_stage(run.plan),
        "exact": None if isinstance(exact, str) else list(map(bar_lengths, exact.marginals)),
        "pseudocode": PSEUDOCODE[run.mode],
        "remark": _remark(run),
        "farthest": farthest_origin(run),
    }


@shared(8, "The drawing of the cluster tree")
def _stage(plan: Plan) -> Scene:
    return {
        "cutset": plan.cutset,
        "tree": working_scene(plan, _TREE_PANE),
        "subtrees": {visit.variable: visit.subtree for visit in plan.visits},
        "map": tuple_map(plan),
    }


def _remark(run: Run) -> str:
    """Why there is less to see than usual, if there is."""
    tree = run.plan.tree
    if not run.plan.cutset:
        return (
            "The cutset is empty, so nothing is drawn: one round of messages is exact inference. "
            "A polytree, which has no loops, needs no more. To see sampling, choose a smaller w."
        )
    if run.mode != "gibbs" and not tree.clusters:
        return "Every variable is fixed, so there are no clusters and no messages."
    if run.mode != "gibbs" and len(tree.clusters) == 1:
        return "All that is summed out fits one cluster, so no message is needed."
    if run.mode != "gibbs" and not tree.edges:
        return "No two clusters share a variable, so each works alone and no message is needed."
    return ""


def farthest_origin(run: Run) -> int:
    if run.mode != "conditioning":
        return _FARTHEST_ORIGIN
    return min(_FARTHEST_ORIGIN, table_entries(run.plan.network, run.plan.cutset))
