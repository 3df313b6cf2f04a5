"""Every verdict and every counterexample is held to a definition or to brute force."""

from functools import cache
from itertools import combinations, pairwise, product

import networkx as nx
import numpy as np
import pytest

from cutsetviz.errors import CutsetvizError
from cutsetviz.formats.sources.examples import example_keys, load_example
from cutsetviz.inference.factor import sum_product, table_factor
from cutsetviz.model.generators import GENERATORS, random_evidence
from cutsetviz.model.network import Network, Variable
from cutsetviz.model.project import Project
from cutsetviz.structure.elimination import min_fill
from cutsetviz.structure.moral import clique_graph
from cutsetviz.teaching.exercises.answers import read_probability
from cutsetviz.teaching.exercises.exercise import UnsuitableError
from cutsetviz.teaching.exercises.kinds import KINDS, make_exercise
from cutsetviz.teaching.exercises.scenes import exercise_scene
from cutsetviz.teaching.exercises.true_width import best_order
from tests.networks import DIAMOND, binary_network
from tests.oracle import posteriors, random_network

SEEDS = range(12)


@cache
def exercises(kind):
    """On generated networks, and on users' networks with zeros and one to three states."""
    made = [make_exercise(kind, seed) for seed in SEEDS]
    for seed in range(30):
        network = random_network(np.random.default_rng(seed), 8, zeros=0.2 * (seed % 2))
        findings = random_evidence(network, seed % 3, seed, leaves_only=False).named(network)
        try:
            made.append(make_exercise(kind, seed, Project(network, findings=findings)))
        except UnsuitableError:
            continue
    assert len(made) > len(SEEDS) + 10
    return made


def loops(network):
    """Each loop's variables in order, with its sinks."""
    for cycle in nx.simple_cycles(nx.Graph(network.arcs)):
        around = {v: {cycle[k - 1], cycle[(k + 1) % len(cycle)]} for k, v in enumerate(cycle)}
        yield cycle, {v for v in cycle if around[v] <= set(network.parents[v])}


def cuts_by_definition(exercise, cutset):
    fixed = {*exercise.evidence, *cutset}
    return all(fixed & (set(cycle) - sinks) for cycle, sinks in loops(exercise.network))


def assert_survives(exercise, picture):
    variables, sinks = picture.loop
    assert (set(variables), set(sinks)) in [(set(c), s) for c, s in loops(exercise.network)]
    assert not {*exercise.evidence, *picture.cutset} & (set(variables) - set(sinks))


def test_a_set_is_a_loop_cutset_exactly_when_the_definition_says_so():
    truths = []
    for exercise in exercises("loop"):
        truths.append(cuts_by_definition(exercise, exercise.picture.cutset))
        assert exercise.check(truths[-1]).is_right
        feedback = exercise.check(not truths[-1])
        assert not feedback.is_right
        if truths[-1]:
            assert feedback.picture.form == "conditioned"
        else:
            assert_survives(exercise, feedback.picture)
    assert 0.25 < np.mean(truths) < 0.75


def test_every_smallest_set_is_accepted_and_every_other_is_refuted():
    several = 0
    for exercise in exercises("smallest")[::2]:
        sets = [s for size in range(5) for s in combinations(exercise.free, size)]
        cutsets = [s for s in sets if cuts_by_definition(exercise, s)]
        smallest = [s for s in cutsets if len(s) == len(cutsets[0])]
        several += len(smallest) > 1
        assert exercise.solution().picture.cutset in smallest
        for answer in smallest + sets[::7]:
            feedback = exercise.check(list(reversed(answer)))
            assert feedback.is_right == (answer in smallest)
            if answer not in cutsets:
                assert_survives(exercise, feedback.picture)
            elif answer not in smallest:
                assert feedback.picture.cutset in cutsets
                assert len(feedback.picture.cutset) < len(answer)
    assert several


def test_smallest_counts_variables_and_not_tuples():
    def variable(name, parents, states="01"):
        shape = [9 if parent == "H" else 2 for parent in parents] + [len(states)]
        return Variable(name, states, parents, np.full(shape, 1 / len(states)))

    hub = variable("H", "", "012345678")
    network = Network([hub, *map(variable, "ABCD", ["H", "HA", "H", "HC"])])
    exercise = make_exercise("smallest", 0, Project(network))
    assert exercise.check([0]).is_right
    assert not exercise.check([1, 3]).is_right


def true_width(graph):
    """The least over all orders, by dynamic programming on the set that is gone."""

    def degree(v, gone):
        part = nx.node_connected_component(graph.subgraph([v, *gone]), v)
        return len(nx.node_boundary(graph, part))

    @cache
    def width(gone):
        return min((max(width(gone - {v}), degree(v, gone - {v})) for v in gone), default=0)

    return width(frozenset(graph))


def summed_out(graph, order):
    """What is left, the fill-in edges, and the order's width."""
    graph, fill, width = graph.copy(), set(), 0
    for v in order:
        width = max(width, graph.degree(v))
        new = {pair for pair in combinations(sorted(graph[v]), 2) if not graph.has_edge(*pair)}
        fill |= new
        graph.add_edges_from(new)
        graph.remove_node(v)
    return graph, fill, width


def test_the_width_is_the_least_over_all_orders():
    for exercise in exercises("width"):
        directed = nx.DiGraph(exercise.network.arcs)
        directed.add_nodes_from(range(len(exercise.network)))
        graph = nx.moral_graph(directed)
        graph.remove_nodes_from([*exercise.evidence, *exercise.picture.cutset])
        width = true_width(graph)
        for answer in range(width + 2):
            is_right, _, picture, _ = exercise.check(str(answer))
            assert is_right == (answer == width)
            left, fill, shown = summed_out(graph, picture.order)
            assert fill == set(picture.fill)
            if answer < width:
                assert min(degree for _, degree in left.subgraph(picture.marked).degree) > answer
            else:
                assert (len(left), shown) == (0, width)


def test_an_order_that_beats_min_fill_is_found():
    graphs = (nx.gnp_random_graph(10, 0.5, seed) for seed in range(2000))
    with_bits = ((g, clique_graph([*g.edges, *([v] for v in g)])) for g in graphs)
    graph, bits = next((g, b) for g, b in with_bits if best_order(b)[0] < min_fill(b).width)
    width, order = best_order(bits)
    assert summed_out(graph, order)[2] == width == true_width(graph)


def senders_side(exercise, source, target):
    tree = nx.Graph(exercise.plan.tree.edges)
    tree.remove_edge(source, target)
    return nx.node_connected_component(tree, source)


def test_a_message_is_stale_exactly_when_a_table_behind_it_mentions_the_variable():
    for exercise in exercises("messages"):
        plan, families = exercise.plan, exercise.network.families
        mentions = {
            plan.homes[t] for t, family in enumerate(families) if exercise.variable in family
        }
        stale = {edge for edge in exercise.messages if senders_side(exercise, *edge) & mentions}
        assert exercise.check([list(edge) for edge in stale]).is_right
        for edge in exercise.messages:
            is_right, _, picture, _ = exercise.check(list(stale ^ {edge}))
            assert not is_right
            assert picture.messages[edge] == ("stale" if edge in stale else "held")
            if edge in stale:
                path = list(picture.messages)
                assert path[0][0] in mentions
                assert all(a[1] == b[0] for a, b in pairwise(path))
            else:
                assert set(picture.clusters) == senders_side(exercise, *edge)


def test_a_message_that_may_be_reused_keeps_its_numbers():
    compared = 0
    for exercise in exercises("messages")[: len(SEEDS)]:
        plan = exercise.plan
        for edge, status in exercise.solution().picture.messages.items():
            tables = [t for c in senders_side(exercise, *edge) for t in plan.tables_in[c]]
            fixed = {**plan.evidence, **dict.fromkeys(plan.cutset, 0)}
            if status == "held" and tables:
                before, after = (
                    sum_product(
                        (table_factor(plan.network, t, state) for t in tables),
                        plan.tree.separator(*edge),
                    )
                    for state in (fixed, fixed | {exercise.variable: 1})
                )
                np.testing.assert_array_equal(before.logs, after.logs)
                compared += 1
    assert compared


def asked_probability(exercise):
    """By enumeration, from the words of the question alone."""
    network = exercise.network
    event, _, condition = exercise.question.split("P(")[1].split(")")[0].partition(" | ")
    pairs = [each.split(" = ") for each in [event, *condition.split(", ")] if " = " in each]
    (variable, state), *given = (
        (v := network.index(name), network.variables[v].state_index(state)) for name, state in pairs
    )
    return posteriors(network, dict(given))[variable][state]


def test_the_conditional_and_its_working_agree_with_enumeration():
    for exercise in exercises("conditional"):
        p = asked_probability(exercise)
        for answer in (f"{p:.2f}", f"{p:.3f}".replace(".", ","), f"{p:.1%}", f"{p * 7:.3f}/7"):
            assert exercise.check(answer).is_right
        assert not any(exercise.check(f"{p + error:.4f}").is_right for error in (-0.011, 0.011))
        *weights, last = exercise.solution().working
        printed = {cell for table in exercise.tables for row in table.rows for cell in row}
        for line in weights:
            terms, total = line.split(":  ")[1].split(" = ")
            factors = [term.split("×") for term in terms.split(" + ")]
            assert printed.issuperset(factor for term in factors for factor in term)
            assert np.array(factors, float).prod(axis=1).sum() == pytest.approx(float(total), 2e-3)
        weight, total = last.split(" = ")[0].split(" / ")
        quotient = float(weight) / sum(map(float, total.strip("()").split(" + ")))
        assert quotient == pytest.approx(p, abs=1e-3)


def test_the_usual_slips_in_a_conditional_are_named():
    exercise = make_exercise("conditional", 1)
    weight = exercise.solution().working[-1].split(" / ")[0]
    assert "before normalising" in exercise.check(weight).text
    assert "does not hold" in exercise.check(str(1 - asked_probability(exercise))).text


@pytest.mark.parametrize("text", ["", "half", "42", "-0.1", "1/0", "101%", "nan", "0.1.2", None])
def test_what_is_no_probability_is_refused(text):
    with pytest.raises(CutsetvizError, match="probability"):
        read_probability(text)


@pytest.mark.parametrize(
    ("kind", "answer"),
    [("loop", "maybe"), ("smallest", [99]), ("width", "1.5"), ("messages", [[0, 0]])],
)
def test_an_unreadable_answer_is_refused_and_not_marked(kind, answer):
    with pytest.raises(CutsetvizError):
        make_exercise(kind, 0).check(answer)


def test_a_seed_gives_one_exercise_and_another_seed_another():
    for kind in KINDS:
        first, again, other = (exercise_scene(make_exercise(kind, seed)) for seed in (3, 3, 4))
        assert first == again != other


GRID = GENERATORS["grid"].build({"rows": 6, "columns": 6}, 0).network


@pytest.mark.parametrize(
    ("kind", "project", "reason"),
    [
        ("loop", Project(binary_network(A="", B="A", C="A")), "no loop"),
        ("smallest", Project(DIAMOND, findings={"A": "0"}), "evidence already cuts"),
        ("width", Project(Network([])), "no unobserved"),
        ("width", Project(binary_network(A="", B="A")), "at least three"),
        ("messages", Project(DIAMOND, findings={"D": "0"}), "message to recompute"),
        ("conditional", Project(binary_network(A="")), "by hand"),
        ("loop", Project(GRID), "36 variables"),
    ],
)
def test_a_network_that_does_not_suit_says_why(kind, project, reason):
    with pytest.raises(UnsuitableError, match=reason):
        make_exercise(kind, 0, project)


def test_the_bundled_examples_suit_nearly_every_exercise():
    unsuitable = []
    small = [key for key in example_keys() if key != "wells"]
    for key, kind in product(small, KINDS):
        try:
            assert make_exercise(kind, 1, load_example(key).project()).solution().is_right
        except UnsuitableError:
            unsuitable.append(kind)
    assert set(unsuitable) <= {"messages", "conditional"}
    assert len(unsuitable) < len(small)


@pytest.mark.parametrize("kind", KINDS)
def test_the_wells_are_refused_for_their_size(kind):
    with pytest.raises(UnsuitableError, match="variables"):
        make_exercise(kind, 1, load_example("wells").project())
