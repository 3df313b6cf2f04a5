"""The tree of any order, and the frames that build it, against the definitions."""

import math
from itertools import combinations, permutations

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

from cutsetviz.errors import CutsetvizError
from cutsetviz.figures.construction import Construction, construction_scene
from cutsetviz.figures.cutset_scene import cutset_scene
from cutsetviz.formats.sources.examples import load_example
from cutsetviz.model.evidence import Evidence
from cutsetviz.model.generators import GENERATORS
from cutsetviz.sampling.plan import make_plan
from tests.oracle import problems


@st.composite
def constructions(draw):
    network, evidence, cutset = draw(problems())
    order = draw(st.permutations(range(len(network))))[: draw(st.integers(0, len(network)))]
    return Construction(network, evidence, cutset, order), order


def moral(network, fixed=()):
    graph = nx.empty_graph(len(network))
    graph.add_edges_from(pair for family in network.families for pair in combinations(family, 2))
    graph.remove_nodes_from(fixed)
    return graph


def width_of(graph, order):
    graph, width = graph.copy(), 0
    for v in order:
        width = max(width, graph.degree[v])
        graph.add_edges_from(combinations(list(graph[v]), 2))
        graph.remove_node(v)
    return width


def of_kind(construction, *kinds):
    return [frame for frame in construction.frames if frame.kind in kinds]


@given(constructions())
def test_the_elimination_shown_is_the_definition_of_induced_width(drawn):
    construction, order = drawn
    graph, frames = (
        moral(construction.network, construction.fixed),
        of_kind(construction, "eliminate"),
    )
    asked = [v for v in order if v in graph]
    assert [frame.variable for frame in frames[: len(asked)]] == asked
    for frame in frames:
        around = sorted(graph[frame.variable])
        missing = [pair for pair in combinations(around, 2) if not graph.has_edge(*pair)]
        assert (list(frame.others), list(frame.added)) == (around, missing)
        graph.add_edges_from(missing)
        graph.remove_node(frame.variable)
    assert not graph
    width = max((len(frame.others) for frame in frames), default=0)
    assert construction.tree.width == width
    if frames:
        sizes = construction.network.sizes
        largest = max(math.prod(sizes[v] for v in (f.variable, *f.others)) for f in frames)
        assert f"here {width}. " in construction.frames[-1].text
        assert f"largest table {largest:,} " in construction.frames[-1].text


@given(constructions())
def test_the_frames_of_any_order_grow_a_cluster_tree(drawn):
    construction, _ = drawn
    clusters, tree = [set(each) for each in construction.tree.clusters], nx.Graph()
    for frame in of_kind(construction, "eliminate"):
        scope = {frame.variable, *frame.others}
        is_new = frame.cluster not in tree
        assert scope == clusters[frame.cluster] if is_new else scope < clusters[frame.cluster]
        assert ("a new cluster" in frame.text) == is_new
        for other in frame.linked:
            assert other in tree and frame.variable in clusters[other]
        tree.add_node(frame.cluster)
        tree.add_edges_from((frame.cluster, other) for other in frame.linked)
    assert sorted(tree) == list(range(len(clusters)))
    assert set(map(frozenset, tree.edges)) == set(map(frozenset, construction.tree.edges))
    assert not nx.cycle_basis(tree)
    for v, family in enumerate(construction.network.families):
        free = set(family) - construction.fixed
        assert not free or any(free <= cluster for cluster in clusters)
        holders = [c for c, cluster in enumerate(clusters) if v in cluster]
        assert not holders if v in construction.fixed else nx.is_connected(tree.subgraph(holders))


@given(constructions())
def test_marrying_gives_the_moral_graph_and_shows_the_shared_table(drawn):
    construction, _ = drawn
    network = construction.network
    added = [pair for frame in of_kind(construction, "marry", "moral") for pair in frame.added]
    edges = sorted(tuple(sorted(edge)) for edge in (*network.arcs, *added))
    assert edges == sorted(tuple(sorted(edge)) for edge in moral(network).edges)
    for frame in of_kind(construction, "marry"):
        child = network.variables[frame.variable]
        assert {v for pair in frame.added for v in pair} <= set(network.parents[frame.variable])
        for row in frame.table["rows"]:
            parents = (network.variables[p] for p in frame.others)
            key = tuple(p.states.index(state) for p, state in zip(parents, row, strict=False))
            assert list(map(float, row[len(key) :])) == pytest.approx(child.table[key], rel=1e-3)


@given(problems())
def test_the_best_order_builds_the_tree_that_the_sampler_uses(problem):
    construction = Construction(*problem)
    assert construction.tree == make_plan(*problem).tree
    assert construction_scene(construction)["best"] is None
    followed = Construction(*problem, construction.best.order[:2])
    assert followed.frames == construction.frames


def test_no_order_is_called_narrowest_unless_it_is():
    network = load_example("figure1").network
    evidence, graph = Evidence(network, []), moral(network)
    least = min(width_of(graph, order) for order in permutations(graph))
    endings = set()
    for first in permutations(graph, 2):
        construction = Construction(network, evidence, (), first)
        is_least = width_of(graph, construction.elimination.order) == least
        ending = "No order is narrower." if is_least else f"The best order found has width {least}."
        assert construction.frames[-1].text.endswith(ending)
        endings.add(ending)
    assert len(endings) == 2


def test_a_width_that_is_only_a_bound_says_so():
    network, evidence, _ = GENERATORS["multipartite"].build(
        {"roots": 12, "others": 18, "parents": 3, "findings": 0}, 0
    )
    scene = cutset_scene(network, evidence, ())
    assert not scene["isLeast"]
    assert (
        Construction(network, evidence, ()).frames[-1].text.endswith(f"at most {scene['width']}.")
    )


@given(problems())
def test_the_loops_left_are_those_of_the_conditioned_network(problem):
    network, evidence, cutset = problem
    fixed = {*evidence, *cutset}
    split = nx.Graph(((a, b) if a in fixed else a, b) for a, b in network.arcs)
    assert cutset_scene(*problem)["loopsLeft"] == len(nx.cycle_basis(split))


def test_an_order_beyond_the_network_is_refused():
    example = load_example("sprinkler")
    with pytest.raises(CutsetvizError, match=r"position 4, but .* 0 to 3"):
        Construction(example.network, example.evidence, (), [0, 4])
