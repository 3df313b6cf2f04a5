"""One stop of the Cutsets page: a cutset, its cluster tree, its costs and its elimination."""

from collections.abc import Iterable
from itertools import combinations

from cutsetviz.checkpoints import checkpoint
from cutsetviz.figures.notation import Scene, count, names
from cutsetviz.figures.tree_scene import outline_scene
from cutsetviz.inference.budget import table_entries
from cutsetviz.model.evidence import Evidence
from cutsetviz.model.network import Network
from cutsetviz.sampling.plan import make_plan
from cutsetviz.structure.elimination import adjusted_elimination
from cutsetviz.structure.loop_cutset import is_loop_cutset
from cutsetviz.structure.loops import surviving_loop
from cutsetviz.structure.moral import members, moral_graph

_TREE_PANE = (440, 390)


def cutset_scene(network: Network, evidence: Evidence, cutset: Iterable[int]) -> Scene:
    plan = make_plan(network, evidence, cutset)
    fixed = {*evidence, *plan.cutset}
    return {
        "cutset": sorted(plan.cutset),
        "cutsLoops": is_loop_cutset(network, fixed),
        "width": plan.tree.width,
        "tuples": count(table_entries(network, plan.cutset)),
        "largestTable": count(plan.largest_table),
        "cost": count(plan.entries_per_sample),
        "tree": outline_scene(plan, _TREE_PANE),
        "elimination": _elimination_steps(network, fixed),
    }


def loop_scene(network: Network, evidence: Evidence, cutset: Iterable[int]) -> Scene | None:
    """A loop that survives, and why; None if there is none."""
    fixed = {*evidence, *cutset}
    loop = surviving_loop(network, fixed)
    if loop is None:
        return None
    fixed_sinks = [v for v in loop.sinks if v in fixed]
    sink = network.names[(fixed_sinks or loop.sinks)[0]]
    lesson = (
        f"{sink} is fixed, but it is a sink of this loop: both arcs point into it, so its table "
        "still ties its parents together."
        if fixed_sinks
        else f"Fixing the sink {sink} would not cut it: both arcs point into it, so its table "
        "would still tie its parents together."
    )
    text = f"The loop {names(network, loop.variables, 7)} survives. {lesson}"
    return {"variables": loop.variables, "sinks": loop.sinks, "text": text}


def _elimination_steps(network: Network, fixed: set[int]) -> list[tuple[int, int, list[int]]]:
    """Each variable in turn, how many neighbours it has left, and the ends of its fill-in edges."""
    graph = moral_graph(network, fixed)
    elimination = adjusted_elimination(network, fixed)
    steps = []
    for variable, around in zip(elimination.order, elimination.neighbours, strict=True):
        checkpoint()
        neighbours = members(around)
        ends = [v for a, b in combinations(neighbours, 2) if not graph[a] >> b & 1 for v in (a, b)]
        for neighbour in neighbours:
            graph[neighbour] |= around
        steps.append((variable, len(neighbours), ends))
    return steps
