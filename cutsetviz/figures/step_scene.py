"""All that the Step page shows of a run, apart from its frames."""

from cutsetviz.experiments.cache import shared
from cutsetviz.experiments.checks import chain_doubt, chain_warning
from cutsetviz.figures.graph_scene import bar_lengths
from cutsetviz.figures.notation import Scene
from cutsetviz.figures.playback import Run
from cutsetviz.figures.stepping.blocks import blocks_of
from cutsetviz.figures.stepping.modes import ALGORITHMS
from cutsetviz.figures.tree_scene import working_scene
from cutsetviz.figures.tuple_map import tuple_map
from cutsetviz.inference.belief_propagation import iterative_belief_propagation
from cutsetviz.inference.budget import table_entries
from cutsetviz.inference.exact import Posterior
from cutsetviz.sampling.plan import Plan

_TREE_PANE = (560, 280)
_FARTHEST_ORIGIN = 100_000
_CHAINS = ("cutset", "gibbs", "blocked")


def step_scene(run: Run, exact: Posterior | str) -> Scene:
    algorithm = ALGORITHMS[run.mode]
    has_first_pass = run.schedule == "theorem" and run.plan.tree.edges
    has_tuples = run.mode not in ("weighting", "propagation")
    doubt = chain_doubt(run.plan, run.seed, run.w) if run.mode in _CHAINS else None
    return {
        **_stage(run.plan, has_tuples, run.w),
        "cutset": () if run.mode == "propagation" else run.plan.cutset,
        "exact": None if isinstance(exact, str) else list(map(bar_lengths, exact.marginals)),
        "pseudocode": algorithm.pseudocode(without="" if has_first_pass else "prepare"),
        "unit": algorithm.unit,
        "warning": run_warning(run),
        "offersAuto": bool(doubt and doubt.is_cured_by_auto),
        "remark": _remark(run),
        "farthest": farthest_origin(run),
    }


def run_warning(run: Run) -> str | None:
    """Only a Markov chain can be stuck."""
    return chain_warning(run.plan, run.seed, run.w) if run.mode in _CHAINS else None


@shared(8, "The drawing of the cluster tree")
def _stage(plan: Plan, has_tuples: bool, w: int | None) -> Scene:
    return {
        "tree": working_scene(plan, _TREE_PANE),
        "subtrees": {visit.variable: visit.subtree for visit in plan.visits},
        "map": tuple_map(plan, () if w is None else blocks_of(plan, w)) if has_tuples else None,
    }


def _remark(run: Run) -> str:
    """Why there is less to see than usual, if there is."""
    tree = run.plan.tree
    if run.mode not in ("cutset", "conditioning"):
        return ""
    if not run.plan.cutset and run.mode == "conditioning":
        return ""
    if not run.plan.cutset:
        return (
            "The cutset is empty, so nothing is drawn: one round of messages is exact inference. "
            "A polytree, which has no loops, needs no more. To see sampling, choose a smaller w."
        )
    if not tree.clusters:
        return "Every variable is fixed, so there are no clusters and no messages."
    if len(tree.clusters) == 1:
        return "All that is summed out fits one cluster, so no message is needed."
    if not tree.edges:
        return "No two clusters share a variable, so each works alone and no message is needed."
    return ""


def farthest_origin(run: Run) -> int:
    if run.mode == "propagation":
        return _rounds(run.plan)
    if run.mode != "conditioning":
        return _FARTHEST_ORIGIN
    return min(_FARTHEST_ORIGIN, table_entries(run.plan.network, run.plan.cutset))


@shared(8, "Belief propagation")
def _rounds(plan: Plan) -> int:
    return iterative_belief_propagation(plan.network, plan.evidence).iterations
