"""Every number that the stepper shows, against brute force."""

import math
from itertools import islice

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose

from cutsetviz.errors import CutsetvizError, TooLargeError
from cutsetviz.model.evidence import Evidence, unobserved
from cutsetviz.sampling.blanket import blanket_terms, markov_blanket
from cutsetviz.sampling.conditioning import conditioning_events
from cutsetviz.sampling.events import Assign, Condition, Draw, Estimate, Joint, Message, Start
from cutsetviz.sampling.plan import make_plan
from cutsetviz.sampling.stepper import Stepper, chain_events
from tests.networks import FIGURE_1, grid, positions
from tests.oracle import joint, posteriors, problems

SCHEDULES = st.sampled_from(["theorem", "plain"])
EXAMPLE_3_7 = make_plan(
    FIGURE_1, Evidence.from_names(FIGURE_1, [("E", "1")]), positions(FIGURE_1, "BD")
)


def only(kind, events):
    return [event for event in events if isinstance(event, kind)]


def replayed(plan, events):
    """Each event, with the fixed values that a viewer of the events would hold after it."""
    fixed = dict(plan.evidence)
    for event in events:
        if isinstance(event, Start | Condition):
            fixed |= event.state
        elif isinstance(event, Assign | Draw):
            fixed[event.variable] = event.value
        yield event, dict(fixed)


def true_message(plan, source, target, fixed):
    """The product of the tables on the source's side, summed down to the separator."""
    network, links = plan.network, nx.Graph(plan.tree.edges)
    links.remove_edge(source, target)
    separator = plan.tree.separator(source, target)
    operands = [part for v in separator for part in (np.ones(network.sizes[v]), [v])]
    for cluster in nx.node_connected_component(links, source):
        for owner in plan.tables_in[cluster]:
            family = network.families[owner]
            table = network.variables[owner].table[tuple(fixed.get(v, slice(None)) for v in family)]
            operands += [table, [v for v in family if v not in fixed]]
    return np.einsum(*operands, separator)


def check_messages(plan, events):
    """A viewer that obeys `stale` holds only true messages, and those that each new one needs."""
    held = {}
    for event, fixed in replayed(plan, events):
        for edge in getattr(event, "stale", ()):
            del held[edge]
        if isinstance(event, Message):
            assert (event.source, event.target) not in held
            assert event.table.scope == plan.tree.separator(event.source, event.target)
            behind = set(plan.tree.neighbours[event.source]) - {event.target}
            assert all((each, event.source) in held for each in behind)
            held[event.source, event.target] = np.exp(event.table.logs)
        for edge, table in held.items():
            assert_allclose(table, true_message(plan, *edge, fixed), rtol=1e-12, strict=True)


@given(problems(), SCHEDULES)
def test_every_message_that_is_held_is_true(problem, schedule):
    plan = make_plan(*problem)
    check_messages(plan, chain_events(plan, 1, 2, schedule=schedule))


@given(problems())
def test_every_message_of_conditioning_is_true(problem):
    plan = make_plan(*problem)
    check_messages(plan, islice(conditioning_events(plan), 60))


@given(problems(), SCHEDULES)
def test_every_joint_conditional_and_estimate_is_true(problem, schedule):
    network, evidence, cutset = problem
    plan = make_plan(*problem)
    conditionals, history = {}, []
    for event, fixed in replayed(plan, chain_events(plan, 2, 3, schedule=schedule)):
        if isinstance(event, Joint):
            assert fixed[event.variable] == event.value
            truth = joint(network, fixed).sum()
            assert math.exp(event.log_probability) == pytest.approx(truth, rel=1e-12, abs=0)
        elif isinstance(event, Draw):
            assert event.given == {v: fixed[v] for v in cutset if v != event.variable}
            truth = posteriors(network, {**evidence, **event.given})[event.variable]
            assert_allclose(event.distribution, truth, rtol=1e-12)
            assert truth[: event.value].sum() <= event.uniform < truth[: event.value + 1].sum()
            conditionals[event.variable] = truth
        elif isinstance(event, Estimate):
            history.append(dict(enumerate(posteriors(network, fixed))) | conditionals)
            assert event.state == {v: fixed[v] for v in cutset}
            assert tuple(event.estimates) == unobserved(network, evidence)
            for v, estimate in event.estimates.items():
                assert_allclose(event.terms[v], history[-1][v], rtol=1e-12)
                assert_allclose(estimate, np.mean([t[v] for t in history], axis=0), rtol=1e-12)
    assert len(history) == 3


@given(problems())
def test_the_plain_schedule_draws_the_same_values_with_a_full_pass_for_each_candidate(problem):
    plan = make_plan(*problem)
    plain, theorem = (list(chain_events(plan, 3, 3, schedule=s)) for s in ("plain", "theorem"))
    assert [d.value for d in only(Draw, plain)] == [d.value for d in only(Draw, theorem)]
    assert not any(event.reused for event in only(Joint, plain))
    candidates = 3 * sum(plan.network.sizes[v] for v in plan.cutset)
    sent = [(m.source, m.target) for m in only(Message, plain) if m.phase == "candidate"]
    assert sorted(sent) == sorted(plan.tree.edges * candidates)


def test_example_3_7_takes_five_messages_after_the_first_inward_pass():
    b, d = positions(FIGURE_1, "BD")
    ac, cf, fg = range(3)
    stepper = Stepper(EXAMPLE_3_7, {b: 0, d: 0})
    assert [(m.source, m.target) for m in only(Message, stepper.begin())] == [(fg, cf), (cf, ac)]
    events = list(stepper.sample([0.999999, 0.0]))
    assert [(draw.variable, draw.value) for draw in only(Draw, events)] == [(b, 1), (d, 0)]
    sent = [(m.source, m.target) for m in only(Message, events)]
    assert sent == [(ac, cf), (cf, fg), (cf, fg), (fg, cf), (cf, ac)]


def test_a_chain_without_a_sample_count_goes_on():
    estimates = (e for e in chain_events(EXAMPLE_3_7, 5, None) if isinstance(e, Estimate))
    bounded = only(Estimate, chain_events(EXAMPLE_3_7, 5, 50))
    assert [each.state for each in islice(estimates, 50)] == [each.state for each in bounded]


@given(problems())
def test_gibbs_draws_from_the_product_of_the_blanket_terms(problem):
    network, evidence, _ = problem
    moral = nx.moral_graph(nx.DiGraph(dict(enumerate(network.children))))
    plan = make_plan(network, evidence, unobserved(network, evidence))
    for draw in only(Draw, chain_events(plan, 4, 2)):
        blanket = markov_blanket(network, draw.variable)
        assert blanket == tuple(sorted(moral[draw.variable]))
        state = {v: {**evidence, **draw.given}[v] for v in blanket}
        owners, terms = zip(*blanket_terms(network, draw.variable, state), strict=True)
        assert owners == (draw.variable, *network.children[draw.variable])
        weights = np.prod(terms, axis=0)
        assert_allclose(weights / weights.sum(), draw.distribution, rtol=1e-12)


def test_an_observed_variable_cannot_be_sampled():
    with pytest.raises(CutsetvizError, match="'E' is observed"):
        make_plan(FIGURE_1, EXAMPLE_3_7.evidence, positions(FIGURE_1, "BE"))


def test_a_tree_over_the_budget_is_refused():
    network = grid(25, 25)
    with pytest.raises(TooLargeError, match="Choose a smaller w"):
        next(chain_events(make_plan(network, Evidence(network), [0]), 0, 1))
