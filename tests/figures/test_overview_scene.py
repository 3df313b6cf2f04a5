"""The Overview's numbers, against the kernel, the stepper and brute force."""

import subprocess
import sys

import numpy as np
import pytest
from hypothesis import assume, given, settings

from cutsetviz.experiments.short_runs import OPTIONS, short_runs
from cutsetviz.figures.overview_scene import SAMPLES, opening_scene
from cutsetviz.formats.sources.examples import opening_example
from cutsetviz.sampling.events import Estimate
from cutsetviz.sampling.kernel.chains import Chains
from cutsetviz.sampling.plan import make_plan
from cutsetviz.sampling.start import starting_states
from cutsetviz.sampling.stepper import Stepper
from cutsetviz.sampling.stream import Purpose, counters, to_uniform
from tests.oracle import posteriors, problems

ROUNDING = 0.0005 + 1e-12
PROJECT = opening_example().project()
NETWORK, EVIDENCE = PROJECT.network, PROJECT.evidence


def assert_rounded(shown, exact):
    np.testing.assert_allclose(shown, exact, rtol=0, atol=ROUNDING)


@settings(max_examples=30)
@given(problems())
def test_short_runs_are_the_steppers_chains(problem):
    network, evidence, cutset = problem
    assume(cutset)
    plan, seed, chain, samples = make_plan(*problem), 5, 3, 6
    runs = short_runs(plan, seed, samples)
    start = starting_states(network, evidence, seed, chain + 1, OPTIONS.start)[chain]
    stepper = Stepper(plan, {v: int(start[v]) for v in cutset})
    list(stepper.begin())
    uniforms = to_uniform(counters(seed, chain, Purpose.DRAWS, samples * len(cutset)))
    for k, row in enumerate(uniforms.reshape(samples, -1).tolist()):
        (end,) = (event for event in stepper.sample(row) if isinstance(event, Estimate))
        assert {v: values[chain, k] for v, values in runs.values.items()} == end.state
        assert runs.terms.keys() == end.terms.keys()
        for v in runs.terms:
            np.testing.assert_allclose(runs.terms[v][chain, k], end.terms[v], atol=1e-12)
            np.testing.assert_allclose(runs.estimates(v)[chain, k], end.estimates[v], atol=1e-12)


@pytest.mark.parametrize("index", [0, 1], ids=["gibbs", "cutset"])
def test_every_draw_estimate_and_error_is_the_kernels(index):
    scene = opening_scene()
    side, truths = scene["sides"][index], posteriors(NETWORK, EVIDENCE)
    plan = make_plan(NETWORK, EVIDENCE, side["sampled"])
    chains, states, means = Chains(plan, PROJECT.seed, options=OPTIONS), [], []
    for sample in range(1, SAMPLES + 1):
        chains.advance(1)
        states.append(chains.states())
        means.append(chains.sums() / sample)
    for v, drawn in zip(plan.cutset, np.transpose(states), strict=True):
        assert side["shown"][v] == drawn.tolist()
    assert side["estimates"].keys() == set(range(len(NETWORK))) - set(EVIDENCE)
    for v, shown in side["estimates"].items():
        estimates = np.transpose(means)[sum(NETWORK.sizes[:v])]
        assert_rounded(shown, estimates)
        assert_rounded(side["errors"][v], np.mean((estimates - truths[v][0]) ** 2, axis=0) ** 0.5)
        assert scene["truths"][v] == pytest.approx(truths[v][0])


def test_every_bar_is_exact_given_the_draws():
    gibbs, side = opening_scene()["sides"]
    assert set(gibbs["sampled"]) == gibbs["shown"].keys()
    drawn = np.stack([side["shown"][v] for v in side["sampled"]], axis=-1)
    summed = side["shown"].keys() - side["sampled"]
    assert len(summed) > len(side["sampled"]) > 0
    for values in np.unique(drawn.reshape(-1, drawn.shape[-1]), axis=0):
        exact = posteriors(NETWORK, {**EVIDENCE, **dict(zip(side["sampled"], values, strict=True))})
        for v in summed:
            assert_rounded(np.array(side["shown"][v])[(drawn == values).all(axis=-1)], exact[v][0])


def test_the_first_question_and_the_first_run_are_middling_ones():
    scene = opening_scene()
    (gibbs, cutset), asked = scene["sides"], scene["asked"]
    summed = cutset["shown"].keys() - cutset["sampled"]
    gains = {v: sum(gibbs["errors"][v]) / sum(cutset["errors"][v]) for v in summed}
    assert 1 < gains[asked] <= np.median(list(gains.values()))
    for side in scene["sides"]:
        errors = ((np.array(side["estimates"][asked]) - scene["truths"][asked]) ** 2).sum(axis=1)
        assert np.quantile(errors, 0.25) < errors[scene["run"] - 1] < np.quantile(errors, 0.75)


def test_the_first_screen_loads_no_slow_library():
    code = """import sys, cutsetviz.ui.shell
from cutsetviz.figures.overview_scene import opening_scene
opening_scene()
print(*{"numba", "scipy", "matplotlib", "plotly.offline"} & sys.modules.keys())"""
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, check=True, text=True)
    assert done.stdout.split() == []
