"""Every number that the Step page shows, against brute force."""

import json
import math
import re
from itertools import islice, product

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from cutsetviz.figures.arithmetic import cluster_details, message_details
from cutsetviz.figures.notation import from_log
from cutsetviz.figures.playback import Playback, Run, run_frames
from cutsetviz.figures.step_scene import step_scene
from cutsetviz.figures.stepping.modes import ALGORITHMS
from cutsetviz.figures.tuple_map import tuple_map
from cutsetviz.formats.sources.examples import load_example
from cutsetviz.model.evidence import Evidence, unobserved
from cutsetviz.model.network import Network, Variable
from cutsetviz.sampling.events import Estimate, Message
from cutsetviz.sampling.plan import make_plan
from cutsetviz.sampling.stepper import chain_events
from tests.oracle import joint, posteriors, problems

PLAIN_DIGITS = str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "-0123456789")
SCHEDULES = st.sampled_from(["theorem", "plain"])


def read(cells):
    return [float(cell.translate(PLAIN_DIGITS).replace("×10", "e")) for cell in cells]


def assert_shown(cells, values):
    """Three significant digits are within half a unit of the third."""
    assert read(cells) == pytest.approx(list(np.ravel(values)), rel=0.0051, abs=1e-300)


def samples(run, count):
    for frame in run_frames(run):
        if frame["sample"] > run.origin + count:
            return
        yield frame


def true_message(plan, values, source, target):
    """The product of all tables on the sender's side, summed down to the separator."""
    network, fixed = plan.network, {**plan.evidence, **values}
    side = [source]
    for cluster in side:
        side += [n for n in plan.tree.neighbours[cluster] if n not in side and n != target]
    operands = []
    for table in (table for cluster in side for table in plan.tables_in[cluster]):
        operands += [network.variables[table].table, list(network.families[table])]
    for v in {v for cluster in side for v in plan.tree.clusters[cluster]}:
        operands += [np.ones(network.sizes[v]), [v]]
    for v, state in fixed.items():
        operands += [np.eye(network.sizes[v])[state], [v]]
    return np.einsum(*operands, list(plan.tree.separator(source, target)), optimize="greedy")


def joints_by_value(plan, values, variable):
    others = {v: s for v, s in {**plan.evidence, **values}.items() if v != variable}
    table = joint(plan.network, others)
    return np.einsum(table, range(table.ndim), [variable])


@given(problems(), SCHEDULES, st.booleans())
def test_messages_joints_conditionals_and_estimates_are_the_true_ones(problem, schedule, is_gibbs):
    network, evidence, cutset = problem
    plan = make_plan(network, evidence, unobserved(network, evidence) if is_gibbs else cutset)
    values, variable, terms, sums = {}, None, {}, {}
    for frame in samples(Run(plan, "gibbs" if is_gibbs else "cutset", schedule, 1), 2):
        json.dumps(frame, allow_nan=False)
        values |= frame.get("values", {})
        variable = frame.get("variable", variable)
        rows = dict((frame.get("board") or {}).get("rows", []))
        if frame["kind"] == "message":
            assert_shown(rows["message"], true_message(plan, values, *frame["send"]).flat[:8])
        elif frame["kind"] == "joint" and is_gibbs:
            factors = [read(cells) for label, cells in rows.items() if label != "score"]
            assert read(rows["score"]) == pytest.approx(np.prod(factors, axis=0), rel=0.05)
        elif frame["kind"] == "draw":
            joints = joints_by_value(plan, values, variable)
            terms[variable] = joints / joints.sum()
            assert_shown(rows["chance"], terms[variable])
            if not is_gibbs:
                assert_shown(rows["score"], joints)
            landed = np.searchsorted(terms[variable].cumsum(), frame["board"]["strip"]["uniform"])
            assert frame["board"]["marked"] == landed
        elif frame["kind"] == "estimate":
            given_cutset = posteriors(network, {**evidence, **values})
            for v in unobserved(network, evidence):
                sums[v] = sums.get(v, 0) + (terms[v] if v in values else given_cutset[v])
                assert frame["estimates"][v] == pytest.approx(sums[v] / frame["sample"], abs=2e-6)


@given(problems())
def test_a_clicked_message_or_cluster_shows_its_true_table(problem):
    plan = make_plan(*problem)
    values = next(run_frames(Run(plan, "cutset", "theorem", 0)))["values"]
    for child, parent in plan.tree.edges:
        for edge in ((child, parent), (parent, child)):
            rows = message_details(plan, values, *edge, page=0)["rows"]
            assert_shown([row[-1] for row in rows], true_message(plan, values, *edge).flat[:64])
    table = joint(plan.network, {**plan.evidence, **values})
    for cluster, scope in enumerate(plan.tree.clusters):
        belief = np.einsum(table, range(table.ndim), scope) / table.sum()
        page = (belief.size - 1) // 64
        rows = cluster_details(plan, values, cluster, page)["rows"]
        assert_shown([row[-1] for row in rows], belief.flat[page * 64 :])
        states = list(product(*(plan.network.variables[v].states for v in scope)))
        assert [tuple(row[:-2]) for row in rows] == states[page * 64 :]


@settings(max_examples=25)
@given(problems())
def test_conditioning_weighs_each_tuple_and_ends_at_the_posterior(problem):
    network, evidence, cutset = problem
    for frame in run_frames(Run(make_plan(*problem), "conditioning", "theorem", 0)):
        if frame["kind"] == "turn":
            fixed = {**evidence, **frame["values"]}
            weight = joint(network, fixed).sum()
        elif frame["kind"] == "estimate" and frame["estimates"] and not cutset:
            rows, v = dict(frame["board"]["rows"]), network.index(frame["board"]["corner"])
            assert_shown(rows["posterior"], posteriors(network, evidence)[v])
            if "score" in rows:
                assert_shown(rows["score"], weight * posteriors(network, evidence)[v])
        elif frame["kind"] == "estimate":
            if weight and frame["estimates"]:
                (_, weights), (asked, answers) = frame["board"]["rows"]
                v = network.index(asked[2:].split(" = ")[0])
                assert_shown([weights[-2], answers[-2]], [weight, posteriors(network, fixed)[v][0]])
                assert read(answers[-1:])[0] == pytest.approx(frame["estimates"][v][0], abs=0.001)
            stated = re.search(r"with the evidence, (\d\S*)\. ", frame["text"])
            assert_shown([stated[1] if stated else "0"], [weight])
    assert frame["line"] == "end"
    for v in unobserved(network, evidence):
        assert frame["estimates"][v] == pytest.approx(posteriors(network, evidence)[v], abs=2e-6)


@settings(max_examples=30)
@given(problems().filter(lambda problem: problem[2]))
def test_both_counters_are_right_whichever_schedule_is_played(problem):
    plan = make_plan(*problem)
    counted, shown = {}, []
    for schedule in ("theorem", "plain"):
        frames = list(samples(Run(plan, "cutset", schedule, 2), 2))
        sent = [f["sample"] for f in frames if f["kind"] == "message" and f["line"] != "prepare"]
        counted[schedule] = sent.count(2)
        shown.append(frames[-1]["counts"])
    assert shown == [counted, counted]


@settings(max_examples=30)
@given(problems(), SCHEDULES, st.sampled_from([1, 2, 5]))
def test_jumping_ahead_shows_what_playing_through_would(problem, schedule, origin):
    plan = make_plan(*problem)
    played = list(samples(Run(plan, "cutset", schedule, 3), origin + 1))
    arrival, *jumped = samples(Run(plan, "cutset", schedule, 3, origin), 1)
    rest = [frame for frame in played if frame["sample"] > origin]
    outline = [
        [(f["kind"], f.get("values"), f.get("send"), f.get("stale"), f.get("counts")) for f in each]
        for each in (jumped, rest)
    ]
    assert outline[0] == outline[1]
    assert arrival["counts"] == played[-len(rest) - 1].get("counts")
    before = played[-len(rest) - 1]["estimates"]
    assert all(arrival["estimates"][v] == pytest.approx(before[v], abs=2e-6) for v in before)
    assert sum(arrival.get("visits", {0: origin}).values()) == origin


def test_the_first_messages_have_a_line_of_their_own_and_are_not_counted():
    example = load_example("figure1")
    run = Run(make_plan(example.network, example.evidence, [1, 3]), "cutset", "theorem", 0)
    opening = [(f["line"], "counts" in f) for f in islice(run_frames(run), 4)]
    assert opening == [("start", False), ("prepare", False), ("prepare", False), ("next", True)]


@settings(max_examples=15)
@given(problems())
def test_every_frame_lights_a_line_of_its_pseudocode(problem):
    network, evidence, _ = problem
    everything = make_plan(network, evidence, unobserved(network, evidence))
    for mode, schedule in product(ALGORITHMS, ["theorem", "plain"]):
        plan = make_plan(*problem) if mode in ("cutset", "conditioning") else everything
        run = Run(plan, mode, schedule, 0, w=1 if mode == "blocked" else None)
        _, lines = step_scene(run, "too wide")["pseudocode"]
        assert {frame["line"] for frame in samples(run, 1)} <= {name for name, _, _ in lines}


def test_a_run_of_messages_of_ones_is_one_step_that_keeps_its_frames():
    table = [[0.9, 0.1], [0.3, 0.7]]
    chain = [Variable(f"X{k}", "ab", [f"X{k - 1}"], table) for k in range(1, 12)]
    network = Network([Variable("X0", "ab", [], [0.5, 0.5]), *chain])
    plan = make_plan(network, Evidence(network, []), [0])
    frames = list(samples(Run(plan, "cutset", "theorem", 0), 1))
    told = [frame["send"] for frame in frames if "send" in frame]
    sent = [(e.source, e.target) for e in chain_events(plan, 0, 1) if isinstance(e, Message)]
    assert told == sent
    folded = [k for k, frame in enumerate(frames) if frame.get("folded")]
    assert folded == list(range(folded[0], folded[-1] + 1))
    assert frames[folded[-1] + 1]["text"].startswith(f"{len(folded) + 1} messages in a row")
    ones = [
        k for k, f in enumerate(frames) if "send" in f and set(f["board"]["rows"][0][1]) == {"1.00"}
    ]
    assert ones == [*folded, folded[-1] + 1]


@settings(max_examples=20)
@given(problems().filter(lambda p: len(p[1]) < len(p[0])), st.sampled_from([1, 12]))
def test_gibbs_lists_the_samples_that_it_drew(problem, origin):
    network, evidence, _ = problem
    plan = make_plan(network, evidence, unobserved(network, evidence))
    states = [e.state for e in chain_events(plan, 4, origin + 1) if isinstance(e, Estimate)]
    frames = samples(Run(plan, "gibbs", "theorem", 4, origin), 1)
    ledger = [frame["ledger"] for frame in frames if "ledger" in frame][-1]
    shown = [network.index(name) for name in ledger["columns"]]
    rows = [[f"s{state[v]}" for v in shown] for state in states][-9:]
    assert [row["cells"] for row in ledger["rows"]] == rows
    assert ledger["rows"][-1]["changed"] == [k for k, s in enumerate(rows[-1]) if s != rows[-2][k]]


def test_pieces_join_up_in_any_order_of_asking():
    example = load_example("figure1")
    run = Run(make_plan(example.network, example.evidence, [1, 3]), "cutset", "theorem", 0)
    whole, playback = list(islice(run_frames(run), 1300)), Playback(run)
    for offset in (0, 700, 700, 20):
        frames = playback.piece(offset)["frames"]
        assert frames == whole[offset : offset + len(frames)] != []


@given(problems())
def test_the_map_shades_each_cell_by_its_exact_probability(problem):
    network, evidence, cutset = problem
    scene = tuple_map(make_plan(*problem))
    assert (scene is None) == (not cutset)
    cells = product(scene["rows"], scene["columns"]) if scene else []
    for cell, (row, column) in enumerate(cells):
        state = dict(zip(scene["down"] + scene["across"], row + column, strict=True))
        exact = joint(network, {**evidence, **state}).sum() / joint(network, evidence).sum()
        assert scene["probabilities"][cell] == pytest.approx(exact)


@given(st.floats(-690, 690))
def test_numbers_are_written_to_three_digits(log_value):
    assert_shown([from_log(log_value)], [math.exp(log_value)])


def test_the_weighted_sum_that_conditioning_writes_out_is_true_arithmetic():
    example = load_example("late")
    plan = make_plan(example.network, example.evidence, [0, 1])
    [(written, _)] = next(run_frames(Run(plan, "conditioning", "theorem", 0, 4)))["board"][
        "formula"
    ]
    *terms, total, answer = read(re.findall(r"[\d.]+", written))
    assert len(terms) == 8
    assert np.dot(terms[::2], terms[1::2]) / total == pytest.approx(answer, abs=0.002)
    assert_shown([str(answer)], posteriors(example.network, example.evidence)[2][:1])
