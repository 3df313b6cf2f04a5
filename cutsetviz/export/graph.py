"""What a picture of the network holds, in each form of web/graph/graph_forms.js."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Literal, NamedTuple

from cutsetviz.figures.cutset_scene import cutset_scene
from cutsetviz.model.network import Network
from cutsetviz.model.project import Positions, Project
from cutsetviz.structure.loops import surviving_loop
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

    @property
    def legend(self) -> tuple[str, ...]:
        """The keys of only what the picture has."""
        shown = {*self.roles, *(edge.kind for edge in self.edges)}
        keys = [key for key in (*ROLES, "marriage", "fill", "loop") if key in shown]
        return (*keys, *["cut"] * any(edge.is_cut for edge in self.edges), *self.explained)

    def has_replica(self, edge: Edge) -> bool:
        return self.is_split and self.roles[edge.source] != "summed"


def project_graph(
    project: Project,
    cutset: Collection[int],
    form: Form = "directed",
    turn: int | None = None,
    shows_loop: bool = False,
) -> Graph:
    """In the induced form, `turn` is how many variables are eliminated: by default, all."""
    network = project.drawn
    roles: list[Role] = [
        "evidence" if v in project.evidence else "cutset" if v in cutset else "summed"
        for v in range(len(network))
    ]
    graph = Graph(network, project.positions, roles, [Edge(*arc) for arc in network.arcs])
    fixed = {*project.evidence, *cutset}
    if form == "induced":
        steps = cutset_scene(network, project.evidence, cutset)["elimination"]
        return _induced(graph, fixed, steps, len(steps) if turn is None else turn)
    if form == "moral":
        graph = replace(graph, edges=_moral_edges(network, fixed))
    graph = replace(graph, is_split=form == "conditioned")
    loop = surviving_loop(network, fixed) if shows_loop else None
    return with_loop(graph, loop.variables) if loop else graph


def with_loop(graph: Graph, loop: Sequence[int]) -> Graph:
    """`loop` lists its variables in order. Its arcs stand out, and its sinks are named."""
    sides = {frozenset((v, loop[k - 1])) for k, v in enumerate(loop)}
    edges = [
        Edge(edge.source, edge.target, "loop") if frozenset(edge[:2]) in sides else edge
        for edge in graph.edges
    ]
    heads = [edge.target for edge in edges if edge.kind == "loop"]
    sinks = {v: "sink" for v in loop if heads.count(v) == 2}
    return replace(graph, edges=edges, marks=sinks, tags=sinks)


def _moral_edges(network: Network, gone: Collection[int]) -> list[Edge]:
    edges = [Edge(a, b, "marriage") for a, b in marrying_edges(network)]
    return _cut_at([*edges, *(Edge(a, b, "link") for a, b in network.arcs)], gone)


def _cut_at(edges: Sequence[Edge], gone: Collection[int]) -> list[Edge]:
    return [edge._replace(is_cut=edge.source in gone or edge.target in gone) for edge in edges]


def _induced(
    graph: Graph, fixed: set[int], steps: Sequence[tuple[int, int, list[int]]], turn: int
) -> Graph:
    order = [variable for variable, _, _ in steps[:turn]]
    current = order[-1] if 0 < turn < len(steps) else None
    gone = set() if current is None else set(order[:-1])
    ends = [v for _, _, each in steps[:turn] for v in each]
    fills = [Edge(a, b, "fill") for a, b in zip(ends[::2], ends[1::2], strict=True)]
    kept = [edge for edge in _moral_edges(graph.network, fixed) if not edge.is_cut]
    edges = _cut_at([*kept, *fills], gone)
    marks = dict.fromkeys(fixed | gone, "faded")
    if current is not None:
        around = (edge for edge in edges if current in edge[:2] and not edge.is_cut)
        marks |= {v: "neighbour" for edge in around for v in edge[:2]} | {current: "active"}
    tags = {v: str(k + 1) for k, v in enumerate(order)}
    explained = ("order",) * bool(order) + ("eliminating", "neighbour") * (current is not None)
    return replace(graph, edges=edges, marks=marks, tags=tags, explained=explained)
