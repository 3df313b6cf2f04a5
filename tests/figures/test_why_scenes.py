"""The numbers and the claims of the Why page."""

import itertools
import json
import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import assume, given, settings

from cutsetviz.experiments.why import bills as bills_module
from cutsetviz.experiments.why.bills import bills
from cutsetviz.figures.why import bill as bill_module
from cutsetviz.figures.why.bill import bill_scene
from cutsetviz.figures.why.memory import RADIUS, SMALLEST_RADIUS, THICKNESS, memory_scene
from cutsetviz.figures.why.question import ask
from cutsetviz.figures.why.spread import spread_scene
from cutsetviz.formats.sources.examples import load_example
from cutsetviz.model.evidence import unobserved
from cutsetviz.model.project import CutsetChoice, Project
from tests.networks import grid
from tests.oracle import joint, problems


def project_of(key, **changes):
    return replace(load_example(key).project(), **changes)


@pytest.fixture
def priced(monkeypatch):
    """Sets the time of a sample, as a function of how many variables it draws."""

    def price(seconds):
        timer = lambda network, evidence, cutset: seconds(len(cutset))  # noqa: E731
        monkeypatch.setattr(bills_module, "seconds_per_sample", timer)
        monkeypatch.setattr(bill_module, "bills", bills.__wrapped__)

    return price


def variance_given(table, variable, state, others):
    both = np.einsum(table, range(table.ndim), [*others, variable]) / table.sum()
    weights = both.sum(axis=-1)
    terms = both[..., state] / np.where(weights > 0, weights, 1)
    return (weights * (terms - both[..., state].sum()) ** 2).sum()


@settings(max_examples=20)
@given(problems())
def test_the_three_spreads_are_variances_and_the_verdict_follows_them(problem):
    network, evidence, cutset = problem
    assume(free := unobserved(network, evidence))
    own = CutsetChoice("own", own=tuple(network.names[v] for v in cutset))
    project, v = Project(network, findings=evidence.named(network), cutset=own), free[-1]
    question = ask(project, network.names[v], network.variables[v].states[-1])
    assume(question.chains[0].factors.is_exact)
    scene, table = spread_scene(question), joint(network, evidence)
    truth = np.einsum(table, range(table.ndim), [v])[-1] / table.sum()
    theirs, ours = (variance_given(table, v, -1, set(each) - {v}) for each in (free, cutset))
    assert scene["truth"] == pytest.approx(truth)
    spreads = [row["spread"] for row in scene["rows"]]
    assert spreads == pytest.approx([truth * (1 - truth), theirs, ours], abs=1e-12)
    assert "times less" not in scene["verdict"] or ours < theirs
    assert "times more" not in scene["verdict"] or ours > theirs
    assert set(scene["rows"][0]["terms"]) <= {0, 1}
    for each in (scene, memory_scene(question)):
        json.dumps(each, allow_nan=False)


def test_the_samples_fall_where_they_belong_and_share_a_mean():
    question = ask(project_of("late"), "Flood")
    scene = spread_scene(question)
    for row in scene["rows"]:
        terms = np.array(row["terms"])
        assert np.abs(np.array(row["bins"]) / 40 - terms).max() <= 1 / 80 + 1e-4
        assert row["averages"][99] == pytest.approx(terms[:100].mean(), abs=2e-4)
        by_chain = terms.reshape(-1, 20).mean(axis=0)
        assert abs(terms.mean() - scene["truth"]) < 4 * by_chain.std(ddof=1) / math.sqrt(20)
        assert row["band"][1] - scene["truth"] == pytest.approx(math.sqrt(row["spread"]))
    counting, gibbs, ours = scene["rows"]
    assert ours["worth"] == f"worth {counting['spread'] / ours['spread']:.1f} counts"
    assert f"{gibbs['spread'] / ours['spread']:.1f} times less variance" in scene["verdict"]
    assert [row["roles"].count("cutset") for row in scene["rows"]] == [7, 6, 2]
    assert ours["adds"].endswith("given Storm, Party")


def test_a_name_that_cannot_be_asked_about_gives_way():
    project = project_of("asia")
    assert ask(project, "Smoker", "no").event == "Smoker = no"
    assert ask(project, "Smoker", "sometimes").event == "Smoker = yes"
    assert ask(project, "XRay").event == ask(project, "Nobody").event == "Either = yes"


def test_islands_lie_apart_and_the_walk_keeps_to_one():
    scene = memory_scene(ask(project_of("asia")))
    gibbs, ours = scene["sides"]
    assert (gibbs["memory"], ours["memory"], ours["islands"]) == ("∞", "1.0 samples", [])
    assert scene["verdict"].startswith("Gibbs has 2 islands")
    for island, mass in zip(gibbs["islands"], (scene["truth"], 1 - scene["truth"]), strict=True):
        assert island["share"] == f"{mass:.0%}"
        left, _, width, _ = island["box"]
        own = [k for k, dot in enumerate(gibbs["dots"]) if island["name"] in dot["title"]]
        for dot in (gibbs["dots"][k] for k in own):
            assert left < dot["x"] - dot["r"] < dot["x"] + dot["r"] < left + width
        is_walked = set(itertools.chain(*gibbs["walk"])) <= set(own)
        assert island["fate"] == ("never left" if is_walked else "never reached")


def test_a_rare_crossing_is_a_long_thin_bridge_and_a_common_one_is_not():
    scene = memory_scene(ask(project_of("relays"), "Switch"))
    gibbs, ours = scene["sides"]
    p = scene["truth"]
    assert [dot["r"] for dot in ours["dots"]] == pytest.approx(RADIUS * np.sqrt([p, 1 - p]), 1e-3)
    assert ours["edges"] == [(0, 1, pytest.approx(THICKNESS * math.sqrt(p * (1 - p)), 1e-3))]
    assert ours["bridge"] is None and "crossed once in" in gibbs["bridge"]["label"]
    assert max(thickness for *_, thickness in gibbs["edges"]) < 1
    assert {dot["r"] for dot in gibbs["dots"][2:]} == {SMALLEST_RADIUS}
    gaps = [math.dist(*((d["x"], d["y"]) for d in side["dots"][:2])) for side in (gibbs, ours)]
    assert gaps[0] > 1.3 * gaps[1]
    assert gibbs["extent"] == f"{len(gibbs['dots'])} of 16 tuples, with >99% of the probability"


def test_the_cutset_can_be_the_one_that_is_stuck():
    scene = memory_scene(ask(project_of("stairs")))
    assert scene["verdict"].startswith("Both chains have islands")
    assert [len(side["islands"]) for side in scene["sides"]] == [2, 2]


def test_what_is_estimated_says_so():
    question = ask(project_of("car"))
    gibbs, ours = memory_scene(question)["sides"]
    assert gibbs["extent"].startswith("Estimated") and gibbs["memory"].startswith("≈")
    assert ours["extent"] == "All 8 possible tuples" and "≈" not in ours["memory"]
    assert ["≈" in row["figure"] for row in spread_scene(question)["rows"]] == [False, True, False]


def test_a_chain_that_meets_no_tuple_twice_is_not_passed_off_as_a_graph():
    scene = memory_scene(ask(Project(grid(8, 8), cutset=CutsetChoice("gibbs"))))
    assert scene["sides"][0]["extent"].startswith("No tuple came twice in 6,000 samples")
    assert scene["sides"][0]["walk"][1:101] == [[dot] for dot in range(100)]
    assert "so it is Gibbs" in scene["verdict"]


def test_every_bill_multiplies_out_and_its_bars_are_to_scale():
    scene = bill_scene(ask(project_of("late"), "Flood"))
    json.dumps(scene, allow_nan=False)
    here = scene["byCutset"][scene["cutset"]]
    assert here["key"] == "loop"
    assert here["columns"] == scene["byDeterminism"][scene["determinism"]]["columns"]
    for bill in scene["byCutset"] + scene["byDeterminism"]:
        for k in (0, 1):
            spread, memory, time, error = (c["bars"][k]["value"] for c in bill["columns"])
            if error is None:
                assert memory * time > 1
            else:
                assert error == pytest.approx(spread * (memory or 0) * time, rel=1e-9, abs=0)
        for theirs, own in (column["bars"] for column in bill["columns"]):
            if theirs["value"] and own["value"]:
                ratio = own["height"] / theirs["height"]
                assert ratio == pytest.approx(own["value"] / theirs["value"])
                assert max(own["height"], theirs["height"]) <= 1
    memories = [bill["columns"][1]["bars"][0]["value"] for bill in scene["byDeterminism"]]
    assert memories == sorted(set(memories))


@pytest.mark.parametrize(
    ("dearer", "outcome"),
    [(1, "the cutset wins, with 17 times"), (17, "neither"), (170, "Gibbs wins, with 10 times")],
)
def test_the_bill_names_whoever_wins(priced, dearer, outcome):
    priced(lambda drawn: 1e-8 * (1 if drawn == 7 else dearer))
    question = ask(project_of("late"), "Flood")
    theirs, own = (chain.factors.constant(question.column) for chain in question.chains)
    assert round(theirs / own) == 17
    scene = bill_scene(question)
    assert scene["byCutset"][scene["cutset"]]["verdict"].startswith(f"For Flood = yes, {outcome}")


def test_a_lower_bound_is_compared_as_one(priced):
    priced(lambda drawn: 1e-8)
    sharpest = bill_scene(ask(project_of("car"), "Thirsty"))["byDeterminism"][-1]
    spread, memory, time, error = sharpest["columns"]
    assert memory["bars"][0]["text"].startswith("≥") and "at least" in sharpest["verdict"]
    assert [each["ratio"].startswith("≥") for each in (spread, memory, error)] == [
        False,
        True,
        True,
    ]
    assert time["ratio"] == "the same"


def test_a_stuck_cutset_is_freed_by_another_stop(priced):
    priced(lambda drawn: 1e-8)
    stops = {bill["key"]: bill for bill in bill_scene(ask(project_of("stairs")))["byCutset"]}
    assert stops["own"]["verdict"].endswith("both are stuck.")
    assert [bar["height"] for bar in stops["own"]["columns"][1]["bars"]] == [None, None]
    assert stops["loop"]["verdict"].endswith("the cutset wins, as Gibbs is stuck.")
