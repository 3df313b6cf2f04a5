"""The memo changes no number, stays within its cap, and steps aside where it does not pay."""

import tracemalloc

import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_array_equal

from cutsetviz.sampling.kernel import chains, circuit, memo
from cutsetviz.sampling.samplers import make_sampler
from tests.networks import public_case
from tests.oracle import problems
from tests.sampling.checks import CUTSETS, sampled


def public_problem(name, sampler):
    network, evidence, _ = public_case(name)
    return network, evidence, CUTSETS[sampler](network, evidence)


def hit_rate_after_comparing(problem, stints, threads=1, **options):
    """The memo's hit rate, once every state and sum has been found equal to those without it."""
    remembering = sampled("w-cutset", *problem, 0, threads=threads, **options)
    plain = sampled("w-cutset", *problem, 0, memo=False, **options)
    for stint in stints:
        remembering.advance(stint)
        plain.advance(stint)
        assert_array_equal(remembering.states(), plain.states())
        assert_array_equal(remembering.sums(), plain.sums())
    assert plain.memo_hit_rate is None
    return remembering.memo_hit_rate


@given(
    problems(),
    st.sampled_from(["systematic", "random"]),
    st.sampled_from(["mixture", "histogram"]),
    st.booleans(),
)
def test_the_memo_changes_no_number(problem, scan, estimator, logarithmic):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(chains, "could_pay", lambda plan: bool(plan.cutset))
        patch.setattr(circuit, "needs_logarithms", lambda network, evidence: logarithmic)
        options = {"scan": scan, "estimator": estimator, "burn_in": 20, "chains": 13}
        hit_rate = hit_rate_after_comparing(problem, [9, 1, 1, 300, 1], **options)
    assert (hit_rate > 0.5) == bool(problem[2])


@pytest.mark.parametrize("threads", [1, 2])
@pytest.mark.parametrize(("name", "sampler"), [("cpcs360b", "loop"), ("hepar2", "w=2")])
def test_it_serves_nearly_every_sample_where_tuples_repeat(name, sampler, threads):
    assert hit_rate_after_comparing(public_problem(name, sampler), [50, 1, 2000], threads) > 0.9


def test_a_full_memo_starts_afresh(monkeypatch):
    monkeypatch.setattr(memo, "MEMO_BYTES", 10**6)  # about 150 tuples, of the 500 that are met
    monkeypatch.setattr(memo, "_SURVEY_COST", 0)
    assert hit_rate_after_comparing(public_problem("cpcs360b", "loop"), [3000]) > 0.8


def test_a_memo_that_keeps_overflowing_is_given_up(monkeypatch):
    monkeypatch.setattr(memo, "MEMO_BYTES", 10**5)
    monkeypatch.setattr(memo.Memos, "_entropy", lambda self, blocks: 0.0)
    assert hit_rate_after_comparing(public_problem("cpcs54", "w=2"), [9, 1, 500]) < 0.01


@pytest.mark.parametrize(("name", "sampler"), [("alarm", "gibbs"), ("cpcs54", "w=2")])
def test_it_stays_out_where_draws_are_cheap_or_tuples_are_many(name, sampler):
    assert sampled("w-cutset", *public_problem(name, sampler), 500).memo_hit_rate == 0


@pytest.mark.parametrize(("budget", "has_memo"), [(10**6, True), (2 * 10**5, False)])
def test_a_tight_budget_shrinks_the_memo_or_drops_it_but_not_the_run(budget, has_memo):
    sampler = make_sampler("w-cutset", *public_problem("alarm", "w=2"), seed=0, budget=budget)
    sampler.advance(100)
    assert (sampler.memo_hit_rate > 0) == has_memo


def test_more_samples_take_no_more_memory():
    sampler = sampled("w-cutset", *public_problem("hailfinder", "w=2"), 100)
    tracemalloc.start()
    sampler.advance(20_000)
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert peak < 200_000
