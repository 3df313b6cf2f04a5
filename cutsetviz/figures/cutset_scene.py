"""One stop of the Cutsets page: a cutset, its cluster tree and its costs."""

from collections.abc import Collection, Iterable

from cutsetviz.figures.notation import Scene, count, names
from cutsetviz.figures.tree_scene import outline_scene
from cutsetviz.inference.budget import table_entries
from cutsetviz.model.evidence import Evidence
from cutsetviz.model.network import Network
from cutsetviz.sampling.plan import make_plan
from cutsetviz.structure.elimination import adjusted_elimination
from cutsetviz.structure.loops import looping_arcs, surviving_loop, surviving_loops
from cutsetviz.structure.moral import bits, clique_graph, connected_parts

_TREE_PANE = (440, 430)
_MOST_LOOPS_MARKED = 4


def cutset_scene(network: Network, evidence: Evidence, cutset: Iterable[int]) -> Scene:
    plan = make_plan(network, evidence, cutset)
    fixed = {*evidence, *plan.cutset}
    return {
        "cutset": sorted(plan.cutset),
        "loopsLeft": _loops_left(network, fixed),
        "width": plan.tree.width,
        "isLeast": adjusted_elimination(network, fixed).is_least,
        "tuples": count(table_entries(network, plan.cutset)),
        "largestTable": count(plan.largest_table),
        "cost": count(plan.entries_per_sample),
        "tree": outline_scene(plan, _TREE_PANE),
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


def marked_loops(network: Network, evidence: Evidence, cutset: Iterable[int]) -> Scene | None:
    """`loop_scene`, with the `arcs` and `sinks` of all loops, if few enough to tell apart."""
    fixed = {*evidence, *cutset}
    scene = loop_scene(network, evidence, fixed)
    if scene is None or _loops_left(network, fixed) > _MOST_LOOPS_MARKED:
        return scene
    sinks = {*scene["sinks"], *(v for loop in surviving_loops(network, fixed) for v in loop.sinks)}
    return scene | {"arcs": looping_arcs(network, fixed), "sinks": sorted(sinks)}


def _loops_left(network: Network, fixed: Collection[int]) -> int:
    """Independent loops: the arcs that no fixed variable blocks, beyond those of a forest."""
    arcs = [arc for arc in network.arcs if arc[0] not in fixed]
    graph = clique_graph(arcs)
    return len(arcs) - len(graph) + sum(1 for _ in connected_parts(graph, bits(graph)))
