"""Blocked Gibbs, step by step, against the truth and the kernel."""

import json
from itertools import islice

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from cutsetviz.export.moments import moments
from cutsetviz.figures.playback import Run
from cutsetviz.figures.step_scene import step_scene
from cutsetviz.formats.sources.examples import load_example
from cutsetviz.model.evidence import unobserved
from cutsetviz.sampling.options import Options
from cutsetviz.sampling.plan import make_plan
from cutsetviz.sampling.samplers import make_sampler
from tests.figures.test_rival_steps import OPEN_PROBLEMS
from tests.figures.test_step_scenes import assert_shown, samples
from tests.oracle import joint, posteriors

WIDTHS = st.integers(0, 2)


def run_of(network, evidence, w, origin=0):
    plan = make_plan(network, evidence, unobserved(network, evidence))
    return Run(plan, "blocked", "theorem", 3, origin, w)


@settings(max_examples=40, deadline=None)
@given(OPEN_PROBLEMS, WIDTHS)
def test_the_boards_show_true_chances_and_the_draws_are_the_kernel_s(problem, w):
    network, evidence, _ = problem
    kernel = make_sampler("blocked", network, evidence, (), 3, Options(chains=1, width=w))
    values = {}
    for frame in samples(run_of(network, evidence, w), 2):
        json.dumps(frame, allow_nan=False)
        unknown = {*frame.get("pending", ()), *frame.get("values", ())}
        held = {**evidence, **{v: s for v, s in values.items() if v not in unknown}}
        values |= frame.get("values", {})
        if frame["kind"] == "pick" and len(scope := sorted(frame["values"])) > 1:
            table, board = joint(network, held), frame["board"]
            truth = np.einsum(table, range(table.ndim), scope)
            assert_shown(board["rows"][0][1], truth / table.sum())
            drawn = ", ".join(network.variables[v].states[values[v]] for v in scope)
            assert board["columns"][board["marked"]] == drawn
        elif frame["kind"] == "pick":
            assert_shown(frame["board"]["rows"][0][1], posteriors(network, held)[frame["variable"]])
        elif frame["kind"] == "joint" and "hidden" in frame["board"]:
            truth = [posteriors(network, held)[v][0] for v in frame["pending"]]
            assert_shown(frame["board"]["rows"][0][1], truth[:8])
        elif frame["kind"] == "joint":
            table = joint(network, held)
            truth = np.einsum(table, range(table.ndim), sorted(frame["pending"]))
            assert_shown(frame["board"]["rows"][0][1], truth / table.sum())
        elif frame["kind"] == "estimate":
            kernel.advance(1)
            assert kernel.states()[0].tolist() == [values[v] for v in sorted(values)]
            for v, shown in frame["estimates"].items():
                assert shown == pytest.approx(kernel.estimates().marginals[v], abs=2e-6)


@settings(max_examples=20, deadline=None)
@given(OPEN_PROBLEMS, WIDTHS, st.sampled_from([1, 2, 12]))
def test_jumping_ahead_shows_what_playing_through_would(problem, w, origin):
    played, jumped = (
        next(
            moment
            for moment in moments(run_of(*problem[:2], w, start))
            if (moment.frame["kind"], moment.frame["sample"]) == ("estimate", origin + 1)
        )
        for start in (0, origin)
    )
    assert (jumped.values, jumped.visits) == (played.values, played.visits)
    assert jumped.trail == played.trail[-len(jumped.trail) :]
    assert jumped.ledger["rows"][-1] == played.ledger["rows"][-1]
    for v, estimate in played.estimates.items():
        assert jumped.estimates[v] == pytest.approx(estimate, abs=2e-6)


@pytest.mark.parametrize(("w", "count"), [(0, 2), (1, 1)])
def test_the_islands_and_the_warning_are_those_of_the_blocks(w, count):
    example = load_example("stairs")
    run = run_of(example.network, example.evidence, w)
    scene = step_scene(run, "too wide")
    islands = scene["map"]["islands"]
    assert (max(islands) + 1, bool(scene["warning"])) == (count, count > 1)
    # Half a block's draw would stand on an impossible tuple.
    assert all(islands[moment.trail[-1]] >= 0 for moment in islice(moments(run), 300))
