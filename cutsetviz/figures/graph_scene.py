"""The network as the pages draw it. Variables are referred to by their positions."""

from collections.abc import Iterable

from cutsetviz.figures.notation import Scene
from cutsetviz.model.likelihood import virtual_children
from cutsetviz.model.network import Floats
from cutsetviz.model.project import Project


def graph_scene(project: Project) -> Scene:
    """A node's `name` is its label. A virtual child has the name of its parent in `of`."""
    network, evidence = project.shown, project.evidence
    nodes: list[Scene] = [
        {
            "name": variable.name,
            "states": variable.states,
            "x": project.places[variable.name][0],
            "y": project.places[variable.name][1],
            "observed": evidence.get(v),
        }
        for v, variable in enumerate(network.variables)
    ]
    for node, name in zip(nodes, project.drawn.names, strict=False):
        if name != node["name"]:
            node["identifier"] = name
    for v, child in virtual_children(network).items():
        nodes[v] |= {"of": child.parents[0], "likelihood": child.likelihood}
    return {"nodes": nodes, "arcs": network.arcs}


def bar_lengths(distribution: Floats | Iterable[float]) -> list[float]:
    """Rounded to keep scenes small, but only a certainty is 0 or 1."""
    return [
        float(p) if p in (0, 1) else min(max(round(p, 6), 1e-6), 1 - 1e-6) for p in distribution
    ]
