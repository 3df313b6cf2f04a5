import math
from itertools import combinations

import networkx as nx
import pytest
from hypothesis import given

from cutsetviz.model.evidence import Evidence, unobserved
from cutsetviz.structure.cluster_tree import cluster_tree
from cutsetviz.structure.elimination import adjusted_elimination, min_fill_elimination
from cutsetviz.structure.loop_cutset import greedy_loop_cutset, is_loop_cutset
from cutsetviz.structure.loops import surviving_loop
from cutsetviz.structure.minimum_loop_cutset import minimum_loop_cutset
from cutsetviz.structure.moral import marrying_edges, members, moral_graph
from cutsetviz.structure.w_cutset import W_CUTSET_FINDERS, nested_w_cutsets
from tests.networks import DIAMOND, FIGURE_1, binary_network, grid, positions, public_case
from tests.oracle import problems

# The loop-cutset's size, then the w-cutsets' from w = 2 upward.
TABLE_1 = {
    "cpcs54": (16, [17, 15, 11, 9, 8]),
    "cpcs179": (8, [11, 9, 7, 5]),
    "cpcs360b": (26, [22, 19, 16, 15, 14, 13]),
    "cpcs422b": (47, [65, 57, 50, 45, 40, 35]),
}


def directed(network):
    graph = nx.DiGraph(network.arcs)
    graph.add_nodes_from(range(len(network)))
    return graph


def moral_without(network, fixed):
    graph = nx.moral_graph(directed(network))
    graph.remove_nodes_from(fixed)
    return graph


def sinks_of(network, loop):
    return {
        v
        for k, v in enumerate(loop)
        if {loop[k - 1], loop[k + 1 - len(loop)]} <= set(network.parents[v])
    }


def uncut_loops(network, fixed):
    """Definition 2.2, by listing every loop."""
    loops = nx.simple_cycles(directed(network).to_undirected())
    return [loop for loop in loops if (set(loop) - sinks_of(network, loop)).isdisjoint(fixed)]


def width(network, *fixed):
    return adjusted_elimination(network, set().union(*fixed)).width


def tuples(network, cutset):
    return math.prod(network.sizes[v] for v in cutset)


@given(problems())
def test_the_moral_graph_is_the_arcs_plus_the_marrying_edges(problem):
    network, evidence, _ = problem
    ours = {v: set(members(around)) for v, around in moral_graph(network, evidence).items()}
    assert ours == {v: set(around) for v, around in moral_without(network, evidence).adjacency()}
    married = marrying_edges(network)
    assert len(married) + len(network.arcs) == moral_without(network, ()).number_of_edges()
    assert all(set(pair) <= set(network.parents[child]) for pair, child in married.items())


@pytest.mark.parametrize("network", [FIGURE_1, grid(5, 7)], ids=["figure 1", "grid"])
def test_min_fill_always_takes_the_vertex_that_adds_fewest_edges(network):
    graph = moral_without(network, ())

    def missing(v):
        return [pair for pair in combinations(graph[v], 2) if not graph.has_edge(*pair)]

    elimination = min_fill_elimination(network, ())
    for vertex, around in zip(elimination.order, elimination.neighbours, strict=True):
        assert vertex == min(graph, key=lambda v: (len(missing(v)), len(graph[v]), v))
        assert set(members(around)) == set(graph[vertex])
        graph.add_edges_from(missing(vertex))
        graph.remove_node(vertex)
    assert not graph


@given(problems())
def test_a_cluster_tree_is_a_tree_decomposition(problem):
    network, evidence, _ = problem
    elimination = adjusted_elimination(network, evidence)
    tree = cluster_tree(elimination)
    clusters = [set(cluster) for cluster in tree.clusters]
    links = nx.empty_graph(len(tree))
    links.add_edges_from(tree.edges)
    assert tree.width == elimination.width
    assert all(parent < child for child, parent in tree.edges)
    assert not any(a <= b or b <= a for a, b in combinations(clusters, 2))
    for family in network.families:
        free = set(family) - set(evidence)
        assert not free or any(free <= cluster for cluster in clusters)
    for v in unobserved(network, evidence):
        assert nx.is_connected(links.subgraph(k for k, each in enumerate(clusters) if v in each))


def test_observing_the_sink_leaves_the_loop_open():
    assert is_loop_cutset(DIAMOND, positions(DIAMOND, "B"))
    assert not is_loop_cutset(DIAMOND, positions(DIAMOND, "D"))


def test_figure_1_has_the_papers_cutsets():
    assert is_loop_cutset(FIGURE_1, positions(FIGURE_1, "ADE"))
    tree = cluster_tree(adjusted_elimination(FIGURE_1, positions(FIGURE_1, "BDE")))
    assert tree.clusters == tuple(positions(FIGURE_1, each) for each in ("AC", "CF", "FG"))
    assert tree.parents == (None, 0, 1)


@given(problems())
def test_a_surviving_loop_is_a_shortest_one_and_prefers_a_fixed_sink(problem):
    network, evidence, _ = problem
    uncut = uncut_loops(network, evidence)
    loop = surviving_loop(network, evidence)
    assert (loop is None) == (not uncut) == is_loop_cutset(network, evidence)
    if loop:
        preferred = [each for each in uncut if set(each) & set(evidence)] or uncut
        assert set(loop.variables) in map(set, preferred)
        assert len(loop.variables) == min(map(len, preferred))
        assert nx.is_path(directed(network).to_undirected(), loop.variables * 2)
        assert set(loop.sinks) == sinks_of(network, loop.variables)


def test_a_longer_loop_with_a_fixed_sink_is_shown_before_a_shorter_one():
    network = binary_network(A="", B="A", C="A", D="BC", X="", Y="X", Z="XY")
    assert surviving_loop(network, positions(network, "D")).sinks == positions(network, "D")
    assert surviving_loop(network, ()).sinks == positions(network, "Z")


@given(problems())
def test_the_greedy_loop_cutset_cuts_every_loop_and_has_nothing_to_spare(problem):
    network, evidence, _ = problem
    cutset = set(greedy_loop_cutset(network, evidence))
    assert cutset.isdisjoint(evidence)
    assert not uncut_loops(network, {*evidence, *cutset})
    assert not any(is_loop_cutset(network, {*evidence, *cutset} - {v}) for v in cutset)


@given(problems())
def test_the_minimum_loop_cutset_has_the_fewest_tuples_of_all(problem):
    network, evidence, _ = problem
    free = unobserved(network, evidence)
    subsets = (each for size in range(len(free) + 1) for each in combinations(free, size))
    fewest = min(tuples(network, s) for s in subsets if is_loop_cutset(network, {*evidence, *s}))
    cutset, proved = minimum_loop_cutset(network, evidence, seconds=600)
    assert proved
    assert is_loop_cutset(network, {*evidence, *cutset})
    assert tuples(network, cutset) == fewest


def test_hailfinders_loop_cutset_has_the_papers_five_variables():
    network, evidence, _ = public_case("hailfinder")
    cutset, proved = minimum_loop_cutset(network, evidence, seconds=600)
    assert (len(cutset), proved) == (5, True)
    assert len(greedy_loop_cutset(network, evidence)) == 5
    assert is_loop_cutset(network, {*evidence, *cutset})


def test_a_search_without_time_keeps_the_greedy_cutset_and_claims_no_proof():
    network = grid(4, 4)
    greedy = greedy_loop_cutset(network, Evidence(network))
    assert minimum_loop_cutset(network, Evidence(network), seconds=0) == (greedy, False)


@given(problems())
def test_w_cutsets_are_nested_from_the_full_width_down_to_zero(problem):
    network, evidence, _ = problem
    nested = dict(nested_w_cutsets(network, evidence))
    assert list(nested) == list(range(width(network, evidence), -1, -1))
    assert nested[max(nested)] == ()
    for w, cutset in nested.items():
        assert width(network, evidence, cutset) <= w
        assert set(nested.get(w + 1, ())) <= set(cutset) <= set(unobserved(network, evidence))


@pytest.mark.parametrize("finder", W_CUTSET_FINDERS)
def test_every_finder_leaves_at_most_the_width_asked_for(finder):
    network = grid(6, 7)
    evidence = Evidence(network, [(8, 0), (41, 1)])
    full = width(network, evidence)
    for w in range(full + 2):
        cutset = W_CUTSET_FINDERS[finder](network, evidence, w)
        assert width(network, evidence, cutset) <= w
        assert set(cutset).isdisjoint(evidence)
        assert (cutset == ()) == (w >= full)


@pytest.mark.parametrize("name", TABLE_1)
def test_no_cutset_is_larger_than_in_table_1(name):
    network, evidence, _ = public_case(name)
    loop_bound, w_bounds = TABLE_1[name]
    loop_cutset = greedy_loop_cutset(network, evidence)
    assert is_loop_cutset(network, {*evidence, *loop_cutset})
    assert len(loop_cutset) <= loop_bound
    nested = dict(nested_w_cutsets(network, evidence))
    for w, bound in enumerate(w_bounds, start=2):
        assert width(network, evidence, nested[w]) <= w
        assert len(nested[w]) <= bound
