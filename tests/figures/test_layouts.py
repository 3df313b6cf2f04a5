from itertools import combinations

import pytest

from cutsetviz.figures import layout
from cutsetviz.figures.tree_scene import outline_scene, working_scene
from cutsetviz.formats.sources.examples import example_keys, load_example
from cutsetviz.model.generators import GENERATORS
from cutsetviz.sampling.plan import make_plan
from cutsetviz.structure.w_cutset import nested_w_cutsets


def assert_no_boxes_overlap(scene):
    for a, b in combinations((cluster["box"] for cluster in scene["clusters"]), 2):
        assert abs(a[0] - b[0]) >= (a[2] + b[2]) / 2 or abs(a[1] - b[1]) >= (a[3] + b[3]) / 2


@pytest.mark.parametrize("source", [*example_keys(), "two-layer"])
def test_clusters_never_overlap(source):
    if source == "two-layer":
        network, evidence, _ = GENERATORS[source].build({"roots": 25, "leaves": 90}, 0)
    else:
        network, evidence = load_example(source).network, load_example(source).evidence
    for _, cutset in nested_w_cutsets(network, evidence):
        for scene_of in (outline_scene, working_scene):
            assert_no_boxes_overlap(scene_of(make_plan(network, evidence, cutset), (500, 400)))


def test_graphviz_puts_parents_above_their_children():
    network = load_example("asia").network
    ys = [y for _, y in layout.automatic_positions(network).values()]
    assert all(ys[parent] < ys[child] for parent, child in network.arcs)


def test_a_layout_that_takes_too_long_falls_back_to_rows(monkeypatch):
    monkeypatch.setattr(layout, "_TIME_LIMIT", 0.001)
    network = GENERATORS["grid"].build({"rows": 2, "columns": 7}, 0).network
    positions = set(layout.automatic_positions(network).values())
    assert (len(positions), len({x for x, _ in positions})) == (14, 4)


def test_stored_positions_are_kept_and_the_others_go_below():
    network = load_example("sprinkler").network
    stored = {"Cloudy": (5.0, 1.0), "Rain": (90.0, 40.0)}
    positions = layout.completed_positions(network, stored)
    assert positions.items() >= stored.items()
    assert positions["WetGrass"][1] > 40


def test_the_car_has_at_least_four_distinct_w_cutsets():
    car = load_example("car")
    assert len({cutset for _, cutset in nested_w_cutsets(car.network, car.evidence)}) >= 4
