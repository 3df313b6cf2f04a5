"""The sampler that chooses for itself, and the cutset that is chosen for mixing."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from cutsetviz import CutsetvizError, infer
from cutsetviz.formats.sources.examples import load_example
from cutsetviz.model.network import Network, Variable
from cutsetviz.sampling.beyond import auto, standings
from cutsetviz.sampling.beyond.weak_cutset import weakly_tied_cutset
from cutsetviz.sampling.plan import make_plan
from cutsetviz.sampling.theory import chain_theory
from cutsetviz.structure.elimination import adjusted_elimination
from cutsetviz.structure.loop_cutset import greedy_loop_cutset
from cutsetviz.structure.w_cutset import set_cover_w_cutset
from tests.oracle import problems
from tests.sampling.test_diagnostics import CASES, is_far_off, sharp_problem, stuck_case


def example(name):
    project = load_example(name).project()
    return project.network, dict(project.findings)


def constant(network, evidence, cutset):
    found = chain_theory(make_plan(network, evidence, cutset)).error_constant
    return np.inf if found is None else found


@pytest.fixture
def eager(monkeypatch):
    """Auto tries a chain at its first review, as it does when the weights are uneven."""
    monkeypatch.setattr(auto, "_UNEVEN_WEIGHTS", 2.0)


@pytest.mark.parametrize("w", [0, 2])
@pytest.mark.parametrize("name", CASES)
def test_it_gets_every_known_trap_right(name, w):
    network, case = stuck_case(name)
    for seed in range(2):
        result = infer(network, case["evidence"], method="auto", w=w, seed=seed)
        gaps = [
            np.abs(np.subtract(list(result.marginals[each].values()), truth)).max()
            for each, truth in case["marginals"].items()
        ]
        is_beyond_it = (name, w) == ("alarm-many-chains", 0)  # nothing is summed out together
        assert result.warnings if is_beyond_it and max(gaps) > 0.02 else max(gaps) < 0.02


@pytest.mark.parametrize("name", ["five-agree", "rare-copy", "gibbs-frozen-chains"])
def test_a_trapped_chain_never_wins_its_trial(name, eager):
    network, case = stuck_case(name)
    for seed in range(5):
        result = infer(network, case["evidence"], method="auto", w=0, seed=seed, samples=40_000)
        assert not is_far_off(result, case["marginals"])


def test_a_guide_that_is_sure_and_wrong_is_found_out():
    roots = [Variable(f"R{k}", "ny", [], [0.5, 0.5] if k else [0.6, 0.4]) for k in range(14)]
    alike = [[[0.001, 0.999], [0.999, 0.001]], [[0.999, 0.001], [0.001, 0.999]]]
    pairs = [
        Variable(f"P{a}.{b}", "ny", [f"R{a}", f"R{b}"], alike) for a in range(14) for b in range(a)
    ]
    evidence = {each.name: "y" for each in pairs}
    for seed in range(5):
        result = infer(Network([*roots, *pairs]), evidence, method="auto", seed=seed)
        assert result.marginals["R13"]["n"] == pytest.approx(0.6, abs=0.02)


def test_it_is_right_on_random_networks_with_zeros():
    for seed in range(30):
        network, evidence, truth = sharp_problem(seed)
        assert not is_far_off(infer(network, evidence, method="auto", w=seed % 2), truth), seed


@pytest.mark.parametrize("samples", [4000, 60_000])
def test_its_intervals_cover_about_nine_times_in_ten(samples):
    network, evidence = example("late")
    exact = infer(network, evidence).marginals
    shares = []
    for seed in range(40):
        result = infer(network, evidence, method="auto", w=1, samples=samples, seed=seed)
        hits = [
            abs(result.marginals[name][state] - p) <= result.interval[name][state]
            for name in exact.keys() - evidence.keys()
            for state, p in exact[name].items()
        ]
        shares.append(np.mean(hits))
    assert abs(np.mean(shares) - 0.9) <= 4 * np.std(shares, ddof=1) / np.sqrt(len(shares))


def test_a_seed_and_a_sample_count_repeat_a_timed_run_on_any_number_of_threads(eager):
    network, evidence = example("car")
    timed = infer(network, evidence, method="auto", w=1, seconds=0.3, seed=3)
    again = infer(network, evidence, method="auto", w=1, samples=timed.samples, seed=3, threads=2)
    assert (again.marginals, again.explanation) == (timed.marginals, timed.explanation)
    other = infer(network, evidence, method="auto", w=1, samples=timed.samples, seed=4)
    assert other.marginals != timed.marginals


def test_it_says_what_it_chose_and_why(monkeypatch):
    network, evidence = example("late")
    assert "exact answer" in infer(network, evidence, method="auto", w=5).explanation
    result = infer(network, evidence, method="auto", w=1)
    assert f"drew {len(result.cutset)} variable" in result.explanation
    assert "weighted samples were worth" in result.explanation
    monkeypatch.setattr(auto, "_UNEVEN_WEIGHTS", 2.0)
    monkeypatch.setattr(standings, "has_poor_weights", lambda each, _: each.effective_samples)
    result = infer(network, evidence, method="auto", w=1)
    assert "with a jump to a fresh tuple" in result.explanation and result.log_p_evidence is None


def test_the_stuck_warning_offers_it():
    network, case = stuck_case("five-agree")
    (warning,) = infer(network, case["evidence"], method="loop-cutset").warnings
    assert "Remedy: use the method auto" in warning


@pytest.mark.parametrize("method", ["w-cutset", "cutset-lw", "blocked", "auto"])
def test_a_sample_that_cannot_finish_in_time_is_refused_with_a_w_to_try(method):
    states, rng = [f"s{k}" for k in range(26)], np.random.default_rng(0)
    roots = [Variable(f"R{k}", states, [], rng.dirichlet(np.ones(26))) for k in range(5)]
    pairs = [
        Variable(f"P{a}{b}", "ny", [f"R{a}", f"R{b}"], rng.dirichlet([1, 1], (26, 26)))
        for a in range(5)
        for b in range(a)
    ]
    evidence = {each.name: "y" for each in pairs}
    with pytest.raises(CutsetvizError, match=r"would take about .* seconds.* w, such as \d"):
        infer(Network([*roots, *pairs]), evidence, method=method, w=3, seconds=0.01, chains=100)


def test_on_figure_4_the_weakly_tied_cutset_is_as_good_as_the_ys():
    project = load_example("figure4").project()
    network, evidence = project.network, project.evidence
    ys = constant(network, evidence, [network.index(f"Y{k}") for k in range(1, 5)])
    chosen = constant(network, evidence, weakly_tied_cutset(network, evidence, 1))
    assert chosen <= ys < constant(network, evidence, greedy_loop_cutset(network, evidence)) / 3.2


@given(problems(), st.integers(0, 2))
def test_the_weakly_tied_cutset_fits_w_and_never_mixes_worse_than_set_cover(problem, w):
    network, evidence, _ = problem
    cutset = weakly_tied_cutset(network, evidence, w)
    assert adjusted_elimination(network, [*evidence, *cutset]).width <= w
    if usual := set_cover_w_cutset(network, evidence, w):
        assert constant(network, evidence, cutset) <= constant(network, evidence, usual)
