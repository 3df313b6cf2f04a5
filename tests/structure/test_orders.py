import json
from functools import cache
from itertools import combinations
from pathlib import Path
from random import Random

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose

import cutsetviz
from cutsetviz.cli import main
from cutsetviz.errors import TooLargeError
from cutsetviz.formats.files import read_evidence, read_network, write_network
from cutsetviz.inference.budget import ENTRY_BYTES, MEMORY_BUDGET, propagation_bytes
from cutsetviz.inference.exact import exact_posterior
from cutsetviz.inference.resources import FULL_BUDGET
from cutsetviz.model.evidence import Evidence
from cutsetviz.model.generators import GENERATORS
from cutsetviz.model.network import Network
from cutsetviz.sampling.events import Message
from cutsetviz.sampling.plan import make_plan
from cutsetviz.sampling.stepper import chain_events
from cutsetviz.structure import elimination as orders
from cutsetviz.structure.cluster_tree import cluster_tree
from cutsetviz.structure.elimination import adjusted_elimination, min_fill_elimination, width_words
from cutsetviz.structure.moral import clique_graph, members, moral_graph, without
from cutsetviz.structure.order_search import FITTING_ENTRIES, peak_entries
from cutsetviz.structure.w_cutset import nested_w_cutsets
from cutsetviz.structure.width_bounds import grid_bound, lower_bound
from tests.oracle import problems
from tests.shared_data import shared_path

# What release 42c7fab gave, with seed 7, on grids whose min-fill order is not the narrowest.
RELEASED = json.loads(Path(__file__).with_name("released_grids.json").read_text())


def grid(rows, columns, findings=0):
    return GENERATORS["grid"].build({"rows": rows, "columns": columns, "findings": findings}, 0)[:2]


def shuffled(network, seed):
    return Network(Random(seed).sample(network.variables, len(network)))


def least_width(graph):
    """Over all orders, by trying every vertex next."""

    @cache
    def least(edges):
        rest = nx.Graph(list(edges))
        widths = []
        for v in rest:
            kept = {e for e in edges if v not in e} | set(combinations(sorted(rest[v]), 2))
            widths.append(max(len(rest[v]), least(frozenset(kept))))
        return min(widths, default=0)

    return least(frozenset((a, b) for a in graph for b in members(graph[a]) if a < b))


def assert_follows_the_definition(elimination):
    graph = nx.Graph({v: members(around) for v, around in elimination.graph.items()})
    for vertex, around in zip(elimination.order, elimination.neighbours, strict=True):
        assert set(members(around)) == set(graph[vertex])
        graph.add_edges_from(combinations(list(graph[vertex]), 2))
        graph.remove_node(vertex)
    assert not graph


@pytest.mark.parametrize("shape", [*((n, n) for n in (*range(2, 11), 14, 20)), (7, 12), (13, 9)])
def test_a_grid_has_the_width_of_its_shorter_side_however_it_is_listed(shape):
    network, _ = grid(*shape)
    for listed in (network, *(shuffled(network, seed) for seed in range(4))):
        elimination = adjusted_elimination(listed, ())
        assert width_words(elimination) == str(min(shape))
    assert_follows_the_definition(elimination)


@pytest.mark.parametrize("findings", [1, 3, 8, 20])
def test_findings_never_widen_a_grid(findings):
    elimination = adjusted_elimination(*grid(14, 14, findings))
    assert elimination.width <= 14
    assert_follows_the_definition(elimination)


@given(st.sets(st.tuples(st.integers(0, 7), st.integers(0, 7)), min_size=8, max_size=30))
def test_the_lower_bound_is_one(edges):
    graph = clique_graph(edges)
    assert lower_bound(graph) <= least_width(graph)


def test_a_grid_with_an_edge_missing_is_not_taken_for_one():
    plain = nx.convert_node_labels_to_integers(nx.grid_2d_graph(6, 6))
    assert grid_bound(clique_graph(plain.edges)) == 6
    moved = [(0, 7), *(edge for edge in plain.edges if edge != (14, 15))]
    assert grid_bound(clique_graph(moved)) == 0


@pytest.mark.parametrize("seed", range(12))
def test_min_fill_is_kept_unless_another_order_is_narrower(seed):
    network, evidence, _ = GENERATORS["two-layer"].build({"roots": 25, "leaves": 40}, seed)
    first, best = min_fill_elimination(network, evidence), adjusted_elimination(network, evidence)
    assert best == first or best.width < first.width
    assert best.graph == without(moral_graph(network), evidence)
    assert_follows_the_definition(best)
    orders._best_without.cache_clear()
    assert adjusted_elimination(network, evidence) == best


@given(problems())
def test_the_search_counts_memory_as_the_budget_does(problem):
    network, evidence, _ = problem
    elimination = adjusted_elimination(network, evidence)
    steps = dict(zip(elimination.order, elimination.neighbours, strict=True))
    tables = sum(variable.table.size for variable in network.variables)
    needed = propagation_bytes(network, cluster_tree(elimination), messages_per_edge=1)
    assert ENTRY_BYTES * (peak_entries(steps, network.sizes) + tables) == needed
    assert ENTRY_BYTES * FITTING_ENTRIES == FULL_BUDGET


@pytest.mark.parametrize(("name", "most"), [("90-16-1", 16), ("90-24-1e20", 24)])
def test_the_competition_grids(name, most):
    network = read_network(shared_path(f"hard/{name}.erg.gz")).network
    findings = shared_path("hard") / f"{name}.erg.evid.gz"
    evidence = read_evidence(findings, network) if findings.exists() else ()
    assert adjusted_elimination(network, evidence).width <= most


def test_munin1_gets_an_order_that_fits_in_memory():
    network = read_network(shared_path("classic/munin1.bif.gz")).network
    first, best = (
        propagation_bytes(network, cluster_tree(find(network, ())), messages_per_edge=1)
        for find in (min_fill_elimination, adjusted_elimination)
    )
    assert best < MEMORY_BUDGET < first


@pytest.mark.parametrize("released", RELEASED, ids=lambda case: str(case["size"]["rows"]))
def test_a_narrower_tree_keeps_the_released_draws_and_cutsets(released):
    network, evidence = grid(**released["size"])
    findings, cutset = evidence.named(network), released["cutset"]
    trace = cutsetviz.trace(network, findings, cutset=cutset, samples=4, seed=7)
    assert max(map(len, trace.clusters)) - 1 < released["width"]
    draws = [f"{e['variable']}={e['value']}" for e in trace.events if e["kind"] == "draw"]
    assert draws == released["draws"].split()
    for name, method, scan in [
        ("systematic", "w-cutset", "systematic"),
        ("random", "w-cutset", "random"),
        ("weighted", "cutset-lw", "systematic"),
    ]:
        result = cutsetviz.infer(
            network, findings, method=method, scan=scan, cutset=cutset, samples=200, seed=7
        )
        estimates = [next(iter(result.marginals[each].values())) for each in cutset]
        assert_allclose(estimates, released["estimates"][name], rtol=1e-9)
    (width, empty), *narrower = nested_w_cutsets(network, evidence)
    assert (width, empty) == (adjusted_elimination(network, evidence).width, ())
    for w, found in narrower:
        assert [network.names[v] for v in found] == released["w_cutsets"][str(w)].split()


def test_the_stated_cost_covers_visits_that_are_not_depth_first():
    network, evidence = grid(10, 10)
    plan = make_plan(network, evidence, [0, 2, 4, 7, 9, 20, 29, 40, 59, 70, 79, 90, 92, 95, 97, 99])
    starts = [min(visit.subtree) for visit in plan.visits]
    assert starts != sorted(starts)

    def entries(samples):
        sent = (e for e in chain_events(plan, 0, samples) if isinstance(e, Message))
        return sum(2 ** len(plan.tree.clusters[message.source]) for message in sent)

    assert 0.5 < (entries(5) - entries(1)) / 4 / plan.entries_per_sample < 1.5


def test_a_width_that_is_only_a_bound_says_so(tmp_path, capsys):
    network, _ = grid(9, 9)
    path, hole = tmp_path / "grid.bif", network.variables[40]
    write_network(network, path)
    main(["cutset", str(path), "--w", "20"])
    assert "width: 9\n" in capsys.readouterr().out
    main(["cutset", str(path), "--w", "20", "--evidence", f"{hole.name}={hole.states[0]}"])
    assert "width: at most " in capsys.readouterr().out
    with pytest.raises(TooLargeError, match="induced width 9,"):
        exact_posterior(network, Evidence(network), budget=1)
    with pytest.raises(TooLargeError, match="induced width at most "):
        exact_posterior(network, Evidence(network, [(40, 0)]), budget=1)
