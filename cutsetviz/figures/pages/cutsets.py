"""The data of the Cutsets page."""

from cutsetviz.experiments import results
from cutsetviz.experiments.cache import shared
from cutsetviz.figures.construction import Construction, construction_scene
from cutsetviz.figures.cutset_scene import cutset_scene, marked_loops
from cutsetviz.figures.graph_scene import graph_scene
from cutsetviz.figures.notation import Scene
from cutsetviz.model.evidence import Evidence, unobserved
from cutsetviz.model.network import Network
from cutsetviz.model.project import Project
from cutsetviz.structure.moral import marrying_edges


def cutsets_data(project: Project) -> Scene:
    """All but the building of the tree and the comparison of the finders."""
    network, evidence = project.network, project.evidence
    own = results.own_cutset(project)
    return {
        **_stops(network, evidence, results.w_cutsets(network, evidence)),
        "graph": graph_scene(project),
        "marriages": list(marrying_edges(network)),
        "choice": {"kind": project.cutset.kind, "w": results.chosen_w(project), "own": own},
        "own": own_stop(network, evidence, own),
    }


def own_stop(network: Network, evidence: Evidence, cutset: results.Cutset) -> Scene:
    return cutset_scene(network, evidence, cutset) | {
        "loop": marked_loops(network, evidence, cutset)
    }


@shared(32, "The building of the cluster tree")
def build_data(
    network: Network, evidence: Evidence, cutset: results.Cutset, order: tuple[int, ...]
) -> Scene:
    return construction_scene(Construction(network, evidence, cutset, order))


@shared(16, "The drawing of the cluster trees")
def _stops(network: Network, evidence: Evidence, by_width: tuple[results.Cutset, ...]) -> Scene:
    """Everything that the slider can reach, so that dragging it never waits for the server."""
    return {
        "gibbs": cutset_scene(network, evidence, unobserved(network, evidence)),
        "loop": cutset_scene(network, evidence, results.loop_cutset(network, evidence)),
        "byWidth": [cutset_scene(network, evidence, c) for c in by_width],
    }
