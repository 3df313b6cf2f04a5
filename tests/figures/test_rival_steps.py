"""Likelihood weighting and belief propagation, step by step, against the kernels and the truth."""

import json
import math
import re
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from cutsetviz.figures.playback import Run, run_frames
from cutsetviz.formats.sources.examples import load_example
from cutsetviz.inference.belief_propagation import iterative_belief_propagation
from cutsetviz.inference.belief_steps import Telling, propagation_events
from cutsetviz.model.evidence import unobserved
from cutsetviz.sampling.options import Options
from cutsetviz.sampling.plan import make_plan
from cutsetviz.sampling.samplers import make_sampler
from cutsetviz.sampling.weighting import WeightedCounts, weighted_samples
from cutsetviz.structure.loops import surviving_loop
from tests.figures.test_step_scenes import assert_shown, read, samples
from tests.oracle import posteriors, problems

OPEN_PROBLEMS = problems().filter(lambda problem: len(problem[1]) < len(problem[0]))


def run_of(problem, mode, seed=0, origin=0):
    network, evidence, *_ = problem
    plan = make_plan(network, evidence, unobserved(network, evidence))
    return Run(plan, mode, "theorem", seed, origin)


@settings(max_examples=40, deadline=None)
@given(OPEN_PROBLEMS, st.integers(0, 1000))
def test_weighting_draws_what_the_kernel_draws(problem, seed):
    network, evidence, _ = problem
    kernel = make_sampler("lw", network, evidence, (), seed, Options(chains=1))
    counts = WeightedCounts(network, evidence)
    for sample in range(12):
        kernel.advance(1)
        counts.add(weighted_samples(network, evidence, seed, range(sample, sample + 1)))
        # Another draw or weight in any sample would move some estimate.
        answer = kernel.estimates()
        assert (answer is None) == (not counts.estimates())
        for v, estimate in counts.estimates().items():
            assert estimate == pytest.approx(answer.marginals[v], abs=1e-12)


@settings(max_examples=40)
@given(OPEN_PROBLEMS)
def test_weighting_shows_table_rows_their_product_and_weighted_shares(problem):
    network, evidence, _ = problem
    cases, weights = [], []
    for frame in samples(run_of(problem, "weighting", 5), 4):
        json.dumps(frame, allow_nan=False)
        if frame["kind"] == "start":
            case, weight = dict(evidence), 1.0
        elif frame["kind"] in ("pick", "finding"):
            v, board = frame["variable"], frame["board"]
            row = network.variables[v].table[tuple(case[p] for p in network.parents[v])]
            assert_shown(board["rows"][0][1], row)
            if v in evidence:
                weight *= row[evidence[v]]
                assert_shown([board["formula"][0][0].split(" = ")[-1]], [weight])
            else:
                case[v] = np.searchsorted(row.cumsum(), board["strip"]["uniform"])
                assert frame["values"] == {v: case[v]}
        else:
            cases, weights = [*cases, case], [*weights, weight]
            assert_shown([row["weight"] for row in frame["ledger"]["rows"]], weights)
            assert bool(frame["estimates"]) == any(weights)
            for v, estimate in frame["estimates"].items():
                gathered = np.bincount([c[v] for c in cases], weights, network.sizes[v])
                assert estimate == pytest.approx(gathered / sum(weights), abs=2e-6)
    worth = float(re.search(r"about (\S+) of", frame["ledger"]["caption"])[1])
    squares = sum(w * w for w in weights) or math.inf
    assert worth == pytest.approx(sum(weights) ** 2 / squares, abs=0.0501)


@settings(max_examples=20)
@given(OPEN_PROBLEMS, st.sampled_from(["weighting", "propagation"]), st.sampled_from([1, 2, 14]))
def test_jumping_ahead_shows_what_playing_through_would(problem, mode, origin):
    run = run_of(problem, mode)
    played = list(samples(run, origin + 1))
    arrival, *jumped = samples(replace(run, origin=origin), 1)
    end = [frame for frame in played if frame["sample"] <= origin][-1]
    assert (arrival["text"], arrival.get("ledger")) == (end["text"], end.get("ledger"))
    assert arrival["estimates"] == end["estimates"]
    assert jumped == [frame for frame in played if frame["sample"] > origin]


@given(OPEN_PROBLEMS)
def test_propagation_ends_where_the_fast_code_does_and_says_truly_whether_that_is_exact(problem):
    network, evidence, _ = problem
    *_, last = propagation_events(network, evidence)
    fast = iterative_belief_propagation(network, evidence)
    assert last.number == fast.iterations
    *_, frame = run_frames(run_of(problem, "propagation"))
    assert ("have settled" in frame["text"]) == fast.converged
    for v in unobserved(network, evidence):
        assert last.beliefs[v] == pytest.approx(fast.marginals[v], abs=1e-8)
        assert frame["estimates"][v] == pytest.approx(fast.marginals[v], abs=2e-6)
        if "beliefs are exact" in frame["text"]:
            assert last.beliefs[v] == pytest.approx(posteriors(network, evidence)[v])


@given(OPEN_PROBLEMS)
def test_news_is_repeated_only_where_a_loop_survives(problem):
    network, evidence, _ = problem
    tellings = [e for e in propagation_events(network, evidence) if isinstance(e, Telling)]
    assert surviving_loop(network, set(evidence)) or not any(e.repeated for e in tellings)


@given(OPEN_PROBLEMS)
def test_a_belief_is_the_product_of_the_rows_above_it_and_messages_keep_to_arcs(problem):
    network, beliefs = problem[0], {}
    for frame in run_frames(run_of(problem, "propagation")):
        json.dumps(frame, allow_nan=False)
        for source, target, _ in frame.get("arcs", ()):
            assert (
                (source, target) if frame["line"] == "down" else (target, source)
            ) in network.arcs
        if "beliefs" in frame:
            beliefs |= frame["beliefs"]
            *heard, belief = (read(cells) for _, cells in frame["board"]["rows"])
            product = np.prod(heard, axis=0)
            assert belief == pytest.approx(product / product.sum(), rel=0.04)
        for v, settled in frame.get("estimates", {}).items():
            assert beliefs[v] == pytest.approx(settled, abs=2e-6)


def test_on_the_sprinkler_the_wet_grass_goes_round_the_loop_and_is_counted_twice():
    example = load_example("sprinkler")
    frames = list(run_frames(run_of((example.network, example.evidence), "propagation")))
    names = example.network.names
    upward = next(k for k, frame in enumerate(frames) if frame["line"] == "up")
    news = [(names[a], names[b], again) for f in frames[upward:][:4] for a, b, again in f["arcs"]]
    assert [again for *_, again in news] == [False, False, False, True]
    assert "WetGrass = yes has now come by two ways" in frames[upward + 3]["text"]
    assert "settled need not mean right" in frames[-1]["text"]
