"""What a sample is worth, against brute force."""

import itertools
import math

import networkx as nx
import numpy as np
import pytest
from hypothesis import assume, given, settings

from cutsetviz.errors import TooLargeError
from cutsetviz.experiments import results
from cutsetviz.experiments.why import draws as draws_module
from cutsetviz.experiments.why.bills import Bill, bills
from cutsetviz.experiments.why.draws import LENGTH, POOLED_LENGTH, Reader, draws
from cutsetviz.experiments.why.factors import Factors, factors, from_chains, seconds_per_sample
from cutsetviz.experiments.why.moves import LEFT_OUT, exact_moves, moves, observed_moves
from cutsetviz.formats.sources.examples import load_example
from cutsetviz.model.evidence import unobserved
from cutsetviz.model.table_presets import sharpened
from cutsetviz.sampling.kernel.chains import Chains
from cutsetviz.sampling.plan import make_plan
from cutsetviz.sampling.theory import chain_theory
from tests.oracle import joint, problems


def gibbs(key):
    example = load_example(key)
    return example.network, example.evidence, unobserved(example.network, example.evidence)


def marginal(network, evidence, variables):
    table = joint(network, evidence)
    return np.einsum(table, range(table.ndim), variables) / table.sum()


def test_each_term_is_the_conditional_given_what_the_chain_had_drawn():
    network, evidence, free = gibbs("late")
    drawn = draws(network, evidence, results.loop_cutset(network, evidence), 3)
    for k, v in enumerate(free):
        others = [each for each in drawn.cutset if each != v]
        table = marginal(network, evidence, [*others, v])
        # A sampled variable is read at its own turn, when later ones still have their old values.
        turn = drawn.cutset.index(v) if v in drawn.cutset else len(drawn.cutset)
        seen = np.concatenate([drawn.tuples[1:, :, :turn], drawn.tuples[:-1, :, turn + 1 :]], -1)
        rows = table[tuple(np.moveaxis(seen, -1, 0))]
        expected = rows[..., 0] / rows.sum(axis=-1)
        assert drawn.walked[:, 2 * k] == pytest.approx(expected[:, 0], abs=1e-9)
        assert drawn.pooled[:, 2 * k] == pytest.approx(expected[-POOLED_LENGTH:].ravel(), abs=1e-9)


def test_the_chains_are_those_of_a_race():
    network, evidence, free = gibbs("figure1")
    chains = Chains(make_plan(network, evidence, free), 5)
    chains.advance(LENGTH)
    assert np.array_equal(draws(network, evidence, free, 5).tuples[-1], chains.states())


@settings(max_examples=25)
@given(problems())
def test_the_graph_has_the_flows_and_the_islands_of_the_definition(problem):
    network, evidence, cutset = problem
    assume(unobserved(network, evidence))
    plan, drawn = make_plan(network, evidence, cutset), draws(network, evidence, cutset, 0)
    graph, table = exact_moves(plan, drawn), marginal(network, evidence, plan.cutset)
    tuples = list(map(tuple, graph.tuples.tolist()))
    assert graph.probabilities == pytest.approx([table[each] for each in tuples])
    possible = [each for each in np.ndindex(table.shape) if table[each] > 0]
    whole, chances = nx.empty_graph(possible), {}
    for source, target in itertools.permutations(possible, 2):
        changed = np.flatnonzero(np.subtract(source, target))
        if len(changed) == 1:
            line = (*source[: changed[0]], slice(None), *source[changed[0] + 1 :])
            chances[source, target] = table[target] / table[line].sum()
            whole.add_edge(source, target)
    expected = [[chances.get((source, target), 0) for target in tuples] for source in tuples]
    assert graph.chances == pytest.approx(np.array(expected))
    masses = [sum(table[each] for each in island) for island in nx.connected_components(whole)]
    assert graph.masses == pytest.approx(sorted(masses, reverse=True))
    assert graph.known == len(possible)
    assert nx.number_connected_components(whole.subgraph(tuples)) == len(set(graph.island_of))
    for passed, state in zip(graph.walk, drawn.tuples[:, 0].tolist(), strict=True):
        assert passed[-1] == (tuples.index(tuple(state)) if tuple(state) in tuples else LEFT_OUT)
    for source, target in itertools.pairwise(itertools.chain(*graph.walk)):
        assert LEFT_OUT in (source, target) or source == target or graph.chances[source, target]


def test_few_dots_still_show_both_ends_of_a_bridge_joined():
    network, evidence, free = gibbs("relays")
    graph = exact_moves(make_plan(network, evidence, free), draws(network, evidence, free, 0), 2)
    assert nx.is_connected(nx.from_numpy_array(graph.chances))
    assert graph.probabilities[:2].sum() > 0.99 and len(graph.tuples) < graph.known
    assert graph.crossing.beyond[:2].tolist() == [False, True]
    assert graph.crossing.mass == pytest.approx(graph.probabilities[1], abs=0.01)


def test_a_crossing_has_the_rate_at_which_chains_cross():
    network, evidence, free = gibbs("sprinkler")
    graph, chains = moves(network, evidence, free, 0), 2000
    side = dict(zip(map(tuple, graph.tuples.tolist()), graph.crossing.beyond, strict=True))
    assert len(side) == graph.known
    sampler = Chains(make_plan(network, evidence, free), 1, chains)
    sampler.advance(100)
    before = sampler.states()
    sampler.advance(1)
    sweep = [np.hstack([sampler.states()[:, :k], before[:, k:]]) for k in range(len(free) + 1)]
    sides = np.array([[side[tuple(row)] for row in states.tolist()] for states in sweep])
    crossings = (sides[1:] != sides[:-1]).sum(axis=0)
    assert abs(crossings.mean() - graph.crossing.rate) < 4 * crossings.std() / math.sqrt(chains)


def test_a_graph_from_chains_counts_their_visits():
    network, evidence, free = gibbs("late")
    drawn = draws(network, evidence, free, 0)
    graph, samples = observed_moves(drawn, 10), drawn.tuples[1:]
    assert graph.masses is None
    assert graph.known == len(np.unique(samples.reshape(-1, len(free)), axis=0))
    shares = [(samples == each).all(axis=-1).mean() for each in graph.tuples]
    assert graph.probabilities == pytest.approx(shares)
    flows = graph.probabilities[:, None] * graph.chances
    assert flows == pytest.approx(flows.T) and 0 < flows.sum() < graph.probabilities.sum()
    assert [LEFT_OUT] in graph.walk


@pytest.mark.parametrize("key", ["figure1", "late", "grid"])
def test_estimates_from_chains_meet_the_theory_within_their_stated_noise(key):
    network, evidence, free = gibbs(key)
    exact = factors(network, evidence, free, 0)
    estimated = from_chains(make_plan(network, evidence, free), 0)
    assert exact.is_exact and not estimated.is_exact
    for column in (None, *range(len(exact.means))):
        assert not estimated.is_lower_bound(column) and 0 < estimated.noise(column) < 0.3
        for read in (Factors.spread, Factors.memory):
            gap = math.log(read(estimated, column) / read(exact, column))
            assert abs(gap) < 4 * estimated.noise(column)


@pytest.mark.parametrize("key", ["asia", "relays"])
def test_stuck_chains_give_only_a_lower_bound_and_no_impossible_variance(key):
    network, evidence, free = gibbs(key)
    estimated = from_chains(make_plan(network, evidence, free), 0)
    assert estimated.is_lower_bound(None)
    assert estimated.memory(None) < factors(network, evidence, free, 0).memory(None)
    assert (estimated.spreads <= estimated.means * (1 - estimated.means)).all()


def test_islands_leave_no_finite_memory():
    network, evidence, free = gibbs("asia")
    found, either = factors(network, evidence, free, 0), 2 * free.index(network.index("Either"))
    truth = marginal(network, evidence, [network.index("Either")])[0]
    assert (found.islands, found.memory(either)) == (2, math.inf)
    assert found.island_spreads[either] == pytest.approx(truth * (1 - truth))
    assert Bill(found, 1e-9).error(either) == math.inf


def test_a_bill_is_the_error_constant_of_the_sharpened_network_times_its_seconds():
    network, evidence, free = gibbs("late")
    bill = bills(network, evidence, ((free, 0.5),), 0)[free, 0.5]
    theory = chain_theory(make_plan(sharpened(network, 0.5), evidence, free))
    assert bill.error(None) == pytest.approx(theory.error_constant * bill.seconds)
    assert bill.factors.memory(None) == pytest.approx(theory.autocorrelation_time)
    assert bill._replace(seconds=2 / theory.autocorrelation_time).error(None) == math.inf


def test_time_is_for_one_sample_of_one_chain_and_without_the_memo(monkeypatch):
    def chains(plan, seed, count, options):
        assert not options.memo
        made = []
        clock = lambda: made[0].samples * 3e-6 if made else 0.0  # noqa: E731
        made.append(Chains(plan, seed, count, clock, options=options))
        return made[0]

    monkeypatch.setattr(draws_module, "Chains", chains)
    assert seconds_per_sample.__wrapped__(*gibbs("sprinkler")) == pytest.approx(3e-6)


def test_a_sample_that_is_too_dear_is_refused_with_a_remedy(monkeypatch):
    network, evidence, free = gibbs("figure4")
    monkeypatch.setattr(draws_module, "MOST_ENTRIES", 1)
    with pytest.raises(TooLargeError, match="Choose a smaller w"):
        Reader(make_plan(network, evidence, free), 0)
