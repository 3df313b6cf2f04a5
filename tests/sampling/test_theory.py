"""The theory of a chain, against explicit transition matrices and against the samplers."""

import json
import math
from fractions import Fraction
from itertools import product

import numpy as np
import pytest
from hypothesis import assume, given
from scipy.sparse.csgraph import connected_components

from cutsetviz.cli import main
from cutsetviz.errors import TooLargeError
from cutsetviz.formats.sources.examples import load_example
from cutsetviz.model.evidence import Evidence, unobserved
from cutsetviz.model.network import Network, Variable
from cutsetviz.model.table_presets import sharpened
from cutsetviz.sampling import transitions
from cutsetviz.sampling.options import Options
from cutsetviz.sampling.plan import make_plan
from cutsetviz.sampling.samplers import make_sampler
from cutsetviz.sampling.theory import chain_theory
from tests.networks import grid, positions
from tests.oracle import joint, posteriors, problems


def by_matrices(plan, estimator):
    """(islands, term variances, long-run variances), from a matrix for each redraw."""
    network, cutset = plan.network, plan.cutset
    weights = {
        values: joint(network, {**plan.evidence, **dict(zip(cutset, values, strict=True))}).sum()
        for values in product(*(range(network.sizes[v]) for v in cutset))
    }
    tuples = [values for values, weight in weights.items() if weight > 0]
    p = np.array([weights[each] for each in tuples]) / sum(weights.values())
    redraws = []
    for k in range(len(cutset)):
        rest = [each[:k] + each[k + 1 :] for each in tuples]
        moves = np.array([[a == b for b in rest] for a in rest]) * p
        redraws.append(moves / moves.sum(axis=1, keepdims=True))
    given = [
        posteriors(network, {**plan.evidence, **dict(zip(cutset, c, strict=True))}) for c in tuples
    ]
    identity = np.eye(len(tuples))
    count = connected_components(sum(redraws, identity) > 0)[0]
    variances, long_run = [], []
    for v in unobserved(network, plan.evidence):
        terms, turn = np.array([each[v] for each in given]), 0
        if v in cutset and estimator == "mixture":
            turn = cutset.index(v)
            terms = redraws[turn] @ terms
        terms = terms - p @ terms
        variances += list(p @ terms**2)
        if count == 1:
            sweep = np.linalg.multi_dot([identity, identity, *redraws[turn:], *redraws[:turn]])
            summed = np.linalg.solve(identity - sweep + p, terms)
            long_run += list(p @ (terms * (2 * summed - terms)))
    return count, variances, long_run or None


@pytest.mark.parametrize("estimator", ["mixture", "histogram"])
@pytest.mark.parametrize("quickly_eliminated", [1024, 0], ids=["elimination", "krylov"])
@given(problems())
def test_it_equals_explicit_transition_matrices(estimator, quickly_eliminated, problem):
    network, evidence, cutset = problem
    assume(unobserved(network, evidence) and math.prod(network.sizes[v] for v in cutset) <= 36)
    plan = make_plan(network, evidence, cutset)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(transitions, "_QUICKLY_ELIMINATED", quickly_eliminated)
        patch.setattr(transitions, "_MOST_ELIMINATED", quickly_eliminated)
        theory = chain_theory(plan, estimator)
    count, variances, long_run = by_matrices(plan, estimator)
    assert theory.islands == count
    assert theory.term_variances == pytest.approx(variances, rel=1e-8, abs=1e-14)
    if long_run is None:
        assert theory.error_constant is None
    else:
        assert theory.long_run_variances == pytest.approx(long_run, rel=1e-7, abs=1e-14)


def test_iteration_and_elimination_agree_on_a_slow_chain(monkeypatch):
    example = load_example("car")
    network = sharpened(example.network, 0.5)
    plan = make_plan(network, example.evidence, unobserved(network, example.evidence)[:9])
    eliminated = chain_theory(plan)
    monkeypatch.setattr(transitions, "_QUICKLY_ELIMINATED", 0)
    monkeypatch.setattr(transitions, "_MOST_ELIMINATED", 0)
    assert chain_theory(plan).error_constant == pytest.approx(eliminated.error_constant, rel=1e-7)


@pytest.mark.parametrize("slip", [1e-3, 1e-12, 1e-40])
def test_a_rare_crossing_keeps_its_digits(slip):
    copy = np.array([[1 - slip, slip], [slip, 1 - slip]])
    network = Network([Variable("A", "01", [], np.full(2, 0.5)), Variable("B", "01", ["A"], copy)])
    theory = chain_theory(make_plan(network, Evidence(network), [0, 1]))
    # Each redraw shrinks a centred term by r, so a sweep's correlation is r squared.
    r = 1 - 2 * Fraction(slip)
    assert theory.error_constant == pytest.approx(
        float(r**2 / 4 * (1 + r**2) / (1 - r**2)), rel=1e-9
    )


@pytest.mark.parametrize(
    ("key", "method", "cutset", "estimator"),
    [
        ("figure1", "gibbs", "", "mixture"),
        ("figure1", "gibbs", "", "histogram"),
        ("figure1", "loop-cutset", "B", "mixture"),
        ("figure1", "w-cutset", "BD", "mixture"),
        ("figure4", "w-cutset", ["Y1", "Y2", "Y3", "Y4"], "mixture"),
        ("grid", "gibbs", "", "mixture"),
    ],
)
def test_every_markov_sampler_has_the_error_that_it_predicts(key, method, cutset, estimator):
    example = load_example(key)
    network, evidence, chains, length = example.network, example.evidence, 1000, 2000
    options = Options(chains, estimator=estimator, burn_in=50)
    sampler = make_sampler(method, network, evidence, positions(network, cutset), 0, options)
    sampler.advance(50 + length)
    theory = chain_theory(sampler.plan, estimator)
    exact = np.concatenate(posteriors(network, evidence))
    is_free = np.repeat([v not in evidence for v in range(len(network))], network.sizes)
    constants = length * ((sampler.sums() / length - exact)[:, is_free] ** 2).mean(axis=1)
    standard_error = constants.std() / math.sqrt(chains)
    assert constants.mean() == pytest.approx(theory.error_constant, abs=4 * standard_error)


@pytest.mark.parametrize(
    ("words", "constant", "variance"),
    [
        ("figure1 --evidence E=e1 --gibbs", 0.24596, 0.081952),
        ("figure1 --evidence E=e1 --cutset B,D", 0.067468, 0.043051),
        ("figure1 --evidence E=e1 --loop", 0.029267, 0.029267),
        ("figure4 --evidence X5=1 --loop", 0.20988, 0.067976),
        ("figure4 --evidence X5=1 --cutset Y1,Y2,Y3,Y4", 0.064844, 0.044787),
        ("grid --evidence D1=1 --evidence D4=0 --gibbs", 0.036435, 0.025213),
        ("sprinkler --w 5", 0, 0),
    ],
)
def test_the_command_gives_the_known_constants(words, constant, variance, capsys):
    assert main(["mixing", *words.split(), "--json"]) == 0
    result = json.loads(capsys.readouterr().out)
    assert result["islands"] == 1
    assert (result["error_constant"], result["term_variance"]) == pytest.approx(
        (constant, variance), rel=3e-5
    )


def test_several_islands_have_no_constant(capsys):
    assert main(["mixing", "asia", "--gibbs"]) == 0
    assert "Islands: 2" in (printed := capsys.readouterr().out) and "not ergodic" in printed


def test_too_many_tuples_are_refused():
    network = grid(5, 5)
    with pytest.raises(TooLargeError, match="33,554,432, and the limit here is 131,072"):
        chain_theory(make_plan(network, Evidence(network), range(25)))
