"""What a picture of the network holds, in each form of web/graph/graph_forms.js."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Literal, NamedTuple

from cutsetviz.figures.construction import Construction
from cutsetviz.figures.cutset_scene import marked_loops
from cutsetviz.model.likelihood import VirtualChild, virtual_children
from cutsetviz.model.network import Network
from cutsetviz.model.project import Positions, Project
from cutsetviz.structure.moral import marrying_edges

Role = Literal["evidence", "cutset", "summed"]
Form = Literal["directed", "moral", "induced", "conditioned"]
EdgeKind = Literal["link", "marriage", "arc", "fill", "loop"]

ROLES: tuple[Role, ...] = ("evidence", "cutset", "summed")


class Edge(NamedTuple):
    """A "link" is an arc without its direction. A cut edge has a fixed or eliminated end."""

    source: int
    target: int
    kind: EdgeKind = "arc"
    is_cut: bool = False

    @property
    def has_head(self) -> bool:
        return self.kind in ("arc", "loop")


class Patch(NamedTuple):
    """Shading behind variables that share a table: a family's, or that of a cluster being made."""

    kind: Literal["family", "lifting"]
    centre: int
    others: Sequence[int]


@dataclass(frozen=True)
class Graph:
    """`marks` are halos and `tags` are words under a variable. `bars` are its distribution.

    `explained` are the legend's keys for those marks and tags. In a split graph, each arc out of
    a fixed variable starts at a replica of its own.
    """

    network: Network
    positions: Positions
    roles: Sequence[Role]
    edges: Sequence[Edge]
    marks: Mapping[int, str] = field(default_factory=dict)
    tags: Mapping[int, str] = field(default_factory=dict)
    explained: tuple[str, ...] = ()
    bars: Sequence[Sequence[float]] | None = None
    is_split: bool = False
    patch: Patch | None = None

    @property
    def legend(self) -> tuple[str, ...]:
        """The keys of only what the picture has."""
        shown = {*self.roles, *(edge.kind for edge in self.edges)}
        keys: list[str] = [key for key in (*ROLES, "marriage", "fill", "loop") if key in shown]
        keys += ["virtual"] * bool(virtual_children(self.network))
        keys += ["cut"] * any(edge.is_cut for edge in self.edges)
        return (*keys, *self.explained, *([self.patch.kind] if self.patch else []))

    def has_replica(self, edge: Edge) -> bool:
        """The arc to a virtual child is too short for one."""
        is_virtual = isinstance(self.network.variables[edge.target], VirtualChild)
        return self.is_split and self.roles[edge.source] != "summed" and not is_virtual


def project_graph(
    project: Project,
    cutset: Collection[int],
    form: Form = "directed",
    turn: int | None = None,
    shows_loop: bool = False,
) -> Graph:
    """In the induced form, `turn` is how many variables are eliminated: by default, all."""
    network = project.shown
    roles: list[Role] = [
        "evidence" if v in project.evidence else "cutset" if v in cutset else "summed"
        for v in range(len(network))
    ]
    graph = Graph(network, project.places, roles, [Edge(*arc) for arc in network.arcs])
    fixed = {*project.evidence, *cutset}
    if form == "induced":
        construction = Construction(project.network, project.evidence, cutset)
        if turn is None or turn >= len(construction.elimination.order):
            return frame_graph(project, construction, len(construction.frames) - 1)
        return frame_graph(project, construction, construction.position_after(turn))
    if form == "moral":
        graph = replace(graph, edges=_moral_edges(network, fixed))
    graph = replace(graph, is_split=form == "conditioned")
    loop = marked_loops(network, project.evidence, cutset) if shows_loop else None
    if loop is None:
        return graph
    graph, arcs = with_loop(graph, loop["variables"]), loop.get("arcs", ())
    edges = [Edge(*e[:2], "loop") if e[:2] in arcs else e for e in graph.edges]
    sinks = dict.fromkeys(loop["sinks"], "sink")
    return replace(graph, edges=edges, marks=sinks, tags=sinks)


def with_loop(graph: Graph, loop: Sequence[int]) -> Graph:
    """`loop` lists its variables in order. Its arcs stand out, and its sinks are named.

    In a split graph, the table of a fixed sink is shaded: that is what holds the loop together.
    """
    sides = {frozenset((v, loop[k - 1])) for k, v in enumerate(loop)}
    edges = [
        Edge(edge.source, edge.target, "loop") if frozenset(edge[:2]) in sides else edge
        for edge in graph.edges
    ]
    heads = [edge.target for edge in edges if edge.kind == "loop"]
    sinks = {v: "sink" for v in loop if heads.count(v) == 2}
    patch = None
    held = [v for v in sinks if graph.roles[v] != "summed"]
    if graph.is_split and held:
        k = loop.index(held[0])
        patch = Patch("family", held[0], (loop[k - 1], loop[(k + 1) % len(loop)]))
    return replace(graph, edges=edges, marks=sinks, tags=sinks, patch=patch)


def _moral_edges(network: Network, gone: Collection[int]) -> list[Edge]:
    edges = [Edge(a, b, "marriage") for a, b in marrying_edges(network)]
    return _cut_at([*edges, *(Edge(a, b, "link") for a, b in network.arcs)], gone)


def _cut_at(edges: Sequence[Edge], gone: Collection[int]) -> list[Edge]:
    return [edge._replace(is_cut=edge.source in gone or edge.target in gone) for edge in edges]


def frame_graph(project: Project, construction: Construction, position: int) -> Graph:
    """The graph at this frame of the construction."""
    frames = construction.frames[: position + 1]
    frame, kinds = frames[-1], {each.kind for each in frames}
    graph = project_graph(project, construction.cutset)
    fixed = construction.fixed if "remove" in kinds else set()
    order = [v for each in frames if each.kind == "eliminate" and (v := each.variable) is not None]
    gone = set(order[:-1] if frame.kind == "eliminate" else ())
    edges = [Edge(a, b, "link" if "moral" in kinds else "arc") for a, b in graph.network.arcs]
    for each in frames:
        edges += (Edge(*e, "fill" if each.kind == "eliminate" else "marriage") for e in each.added)
    graph = replace(
        graph,
        edges=_cut_at([edge for edge in edges if fixed.isdisjoint(edge[:2])], gone),
        marks=dict.fromkeys(fixed | gone, "faded"),
        tags={v: str(k + 1) for k, v in enumerate(order)},
        explained=("order",) * bool(order),
    )
    if frame.variable is None:
        return graph
    if frame.kind == "marry":
        return replace(graph, patch=Patch("family", frame.variable, frame.others))
    marks = {**graph.marks, **dict.fromkeys(frame.others, "neighbour"), frame.variable: "active"}
    patch = Patch("lifting", frame.variable, frame.others)
    return replace(graph, marks=marks, patch=patch, explained=("order", "eliminating", "neighbour"))
