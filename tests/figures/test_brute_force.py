"""The sums that stand beside messages and conditionals, and their counts of operations."""

import math
from itertools import product

import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st

from cutsetviz.figures.arithmetic import message_details
from cutsetviz.figures.playback import Run
from cutsetviz.figures.stepping import brute_force
from cutsetviz.formats.sources.examples import load_example
from cutsetviz.model.evidence import unobserved
from cutsetviz.sampling.blanket import blanket_terms
from cutsetviz.sampling.plan import make_plan
from tests.figures.test_step_scenes import assert_shown, joints_by_value, samples, true_message
from tests.oracle import problems

FIGURE_1 = load_example("figure1")
PLAN = make_plan(FIGURE_1.network, FIGURE_1.evidence, [1, 3])


def counted(network, factors, scope, kept):
    """Go through the sum term by term, and count each multiplication and addition."""
    begun, operations = set(), 0
    for states in product(*(range(network.sizes[v]) for v in scope)):
        entry = tuple(s for v, s in zip(scope, states, strict=True) if v in kept)
        operations += len(factors[1:]) + (entry in begun)
        begun.add(entry)
    return operations


def passed(plan, source, target):
    """The operations of a message and of all behind it, with their tables and variables."""
    senders = [each for each in plan.tree.neighbours[source] if each != target]
    scope, tables = plan.tree.clusters[source], list(plan.tables_in[source])
    kept = () if target is None else plan.tree.separator(source, target)
    operations, variables = counted(plan.network, tables + senders, scope, kept), set(scope)
    for more, their_tables, theirs in (passed(plan, each, source) for each in senders):
        operations, tables, variables = operations + more, tables + their_tables, variables | theirs
    return operations, tables, variables


def costs(scene):
    return [int(way["operations"].split()[0].replace(",", "")) for way in scene["ways"]]


@settings(max_examples=40)
@given(problems(), st.booleans())
def test_both_ways_give_the_true_numbers_at_the_cost_that_is_stated(problem, is_gibbs):
    network, evidence, cutset = problem
    plan = make_plan(network, evidence, unobserved(network, evidence) if is_gibbs else cutset)
    values, variable = {}, None
    for frame in samples(Run(plan, "gibbs" if is_gibbs else "cutset", "theorem", 1), 1):
        values |= frame.get("values", {})
        variable = frame.get("variable", variable)
        if frame["kind"] == "message":
            truth = true_message(plan, values, *frame["send"]).flat[:8]
            quick, tables, scope = passed(plan, *frame["send"])
            slow = counted(network, tables, list(scope), plan.tree.separator(*frame["send"]))
            assert message_details(plan, values, *frame["send"], 0)["sum"] == frame["sum"]
        elif frame["kind"] == "normalise":
            joints = joints_by_value(plan, values, variable)
            truth = joints / joints.sum()
            summed = set(unobserved(network, evidence)) - set(plan.cutset)
            slow = counted(network, network.names, [variable, *summed], [variable])
            parts = [passed(plan, root, None)[0] for root in plan.tree.roots]
            numbers = parts + [home for home in plan.homes if home is None]
            if not parts:
                numbers = blanket_terms(network, variable, {**evidence, **values})
            quick = len(joints) * (sum(parts) + len(numbers) - 1)
        else:
            continue
        (_, by_messages), (_, by_brute_force) = frame["sum"]["board"]["rows"]
        assert_shown(by_messages, truth)
        assert_shown(by_brute_force, truth)
        assert costs(frame["sum"]) == [quick, slow]


def test_a_wrong_message_would_be_shown_up():
    scene = brute_force.message_sum(PLAN, {1: 0, 3: 1}, 1, 0, np.log([0.5, 0.5]))
    (_, claimed), (_, summed) = scene["board"]["rows"]
    assert claimed == ["0.500", "0.500"] != summed
    assert "The same numbers" not in scene["note"]


def test_the_terms_that_are_spelt_out_add_up():
    scene = message_details(PLAN, {1: 0, 3: 1}, 1, 0, 0)["sum"]
    terms, total = scene["terms"].split(": ")[1].split(" = ")
    assert math.isclose(sum(map(float, terms.split(" + "))), float(total), rel_tol=0.01)
    assert total == scene["board"]["rows"][0][1][0]


def test_a_sum_that_is_too_large_is_counted_and_said_not_to_be_carried_out():
    car = load_example("car")
    network, free = car.network, unobserved(car.network, car.evidence)
    run = Run(make_plan(network, car.evidence, free[:1]), "cutset", "theorem", 0)
    scene = next(frame["sum"] for frame in samples(run, 1) if frame["kind"] == "normalise")
    terms = math.prod(network.sizes[v] for v in free[1:])
    assert scene["terms"].startswith(f"{terms:,} products") and "not carried out" in scene["terms"]
    assert [label for label, _ in scene["board"]["rows"]] == ["by messages"]
    assert "The same numbers" not in scene["note"]
