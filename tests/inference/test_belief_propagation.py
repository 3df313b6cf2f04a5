"""Iterative belief propagation against brute force, and against its own definition."""

from functools import cache

import numpy as np
import pytest
from hypothesis import assume, given
from numpy.testing import assert_allclose, assert_array_equal

from cutsetviz.errors import ImpossibleEvidenceError
from cutsetviz.formats.sources.examples import load_example
from cutsetviz.inference import belief_kernel
from cutsetviz.inference.belief_propagation import iterative_belief_propagation
from cutsetviz.model.evidence import Evidence
from cutsetviz.model.network import Network, Variable
from cutsetviz.structure.loop_cutset import is_loop_cutset
from tests.networks import FIGURE_1, public_case
from tests.oracle import posteriors, problems
from tests.sampling.test_underflow import tug_of_war


def flooded(network, evidence, rounds):
    """Textbook sum-product on the factor graph, with every message updated at once."""
    seen = [
        np.eye(n)[evidence[v]] if v in evidence else np.ones(n) for v, n in enumerate(network.sizes)
    ]
    sent = {
        (t, v): np.ones(network.sizes[v]) for t, each in enumerate(network.families) for v in each
    }

    def belief(v, without=None):
        others = [sent[t, v] for t in (v, *network.children[v]) if t != without]
        weights = np.prod([seen[v], *others], axis=0)
        return weights / weights.sum()

    def message(t, v):
        family = network.families[t]
        incoming = [part for u in family if u != v for part in (belief(u, without=t), [u])]
        return np.einsum(network.variables[t].table, family, *incoming, [v])

    for _ in range(rounds):
        sent = {edge: message(*edge) for edge in sent}
    return [belief(v) for v in range(len(network))]


@given(problems())
def test_it_is_exact_where_the_evidence_cuts_every_loop(problem):
    network, evidence, _ = problem
    assume(is_loop_cutset(network, evidence))
    beliefs = iterative_belief_propagation(network, evidence)
    assert beliefs.converged
    truth = np.concatenate(posteriors(network, evidence))
    assert_allclose(np.concatenate(beliefs.marginals), truth, atol=1e-9)


@pytest.mark.parametrize("key", ["figure1", "asia", "grid", "car"])
def test_with_loops_it_reaches_the_textbooks_fixed_point(key):
    example = load_example(key)
    beliefs = iterative_belief_propagation(example.network, example.evidence)
    textbook = flooded(example.network, example.evidence, rounds=120)
    assert beliefs.converged
    assert_allclose(np.concatenate(beliefs.marginals), np.concatenate(textbook), atol=1e-8)


@pytest.mark.parametrize("name", ["cpcs54", "cpcs179", "cpcs360b", "hailfinder"])
def test_it_converges_close_to_the_truth_on_the_papers_networks(name):
    network, evidence, marginals = public_case(name)
    beliefs = iterative_belief_propagation(network, evidence)
    assert beliefs.converged
    assert np.mean((np.concatenate(beliefs.marginals) - np.concatenate(marginals)) ** 2) < 1e-4


def test_the_loops_give_the_same_numbers_compiled_or_not(monkeypatch):
    evidence = Evidence(FIGURE_1, [(6, 1)])
    belief_kernel.compiled_sweep()
    compiled = iterative_belief_propagation(FIGURE_1, evidence)
    monkeypatch.setattr(belief_kernel, "compiled_sweep", cache(pytest.fail))
    plain = iterative_belief_propagation(FIGURE_1, evidence)
    assert_array_equal(plain.marginals, compiled.marginals)


@pytest.mark.parametrize("through_hidden", [False, True])
def test_opposed_findings_cancel(through_hidden):
    beliefs = iterative_belief_propagation(*tug_of_war(through_hidden))
    assert_allclose(beliefs.marginals[0], [0.3, 0.7], rtol=1e-9)


def test_a_contradiction_is_an_error():
    copies = [Variable(name, "01", "A", np.eye(2)) for name in "BC"]
    network = Network([Variable("A", "01", [], [0.5, 0.5]), *copies])
    with pytest.raises(ImpossibleEvidenceError, match="B = 0, C = 1"):
        iterative_belief_propagation(network, Evidence(network, [(1, 0), (2, 1)]))
