import math
from itertools import combinations

import pytest

from cutsetviz.cli import main
from cutsetviz.figures import layout
from cutsetviz.figures.tree_scene import outline_scene, working_scene
from cutsetviz.formats.files import write_network
from cutsetviz.formats.opening import Opened
from cutsetviz.formats.sources.examples import example_keys, load_example
from cutsetviz.model.generators import GENERATORS
from cutsetviz.model.project import Project
from cutsetviz.sampling.plan import make_plan
from cutsetviz.structure.w_cutset import nested_w_cutsets
from cutsetviz.ui.workspace import Workspace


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


@pytest.mark.parametrize(
    ("worker", "cause"),
    [
        (None, "took over 0.001 seconds"),
        ("raise ImportError('no pygraphviz')", "ImportError: no pygraphviz"),
        ("print('not JSON')", "gave no answer"),
    ],
)
def test_a_failed_layout_gives_rows_says_so_and_is_tried_again(
    monkeypatch, tmp_path, worker, cause
):
    network, notices = GENERATORS["grid"].build({"rows": 2, "columns": 7}, 0).network, []
    layout._points.cache_clear()
    with monkeypatch.context() as patch:
        if worker:
            (tmp_path / "worker.py").write_text(worker)
            patch.setattr(layout, "_WORKER", tmp_path / "worker.py")
        else:
            patch.setattr(layout, "_TIME_LIMIT", 0.001)
        rows = layout.completed_positions(network, {}, notices.append)
    assert (len(set(rows.values())), len({x for x, _ in rows.values()})) == (14, 4)
    assert layout.automatic_positions(network, notices.append) != rows
    assert [cause in notice for notice in notices] == [True]


@pytest.mark.parametrize("unit", [0.001, 1, 5000])
@pytest.mark.parametrize("miss", [0, 2])
def test_variables_that_hide_each_other_are_moved_apart(unit, miss):
    network = load_example("asia").network
    spots = [(0, 0), (100, 0), (200, 0), (0, 100), (100, 100), (200, 100), (100, miss), (100, 0)]
    stored = {name: (x * unit, y * unit) for name, (x, y) in zip(network.names, spots, strict=True)}
    positions = layout.completed_positions(network, stored)
    assert all(positions[name] == stored[name] for name in network.names[:6])
    assert min(math.dist(*pair) for pair in combinations(positions.values(), 2)) > 70 * unit
    assert layout.completed_positions(network, positions) == positions


def test_a_drawing_that_is_mostly_one_pile_is_laid_out_afresh():
    network = load_example("asia").network
    stored = dict.fromkeys(network.names, (0.0, 0.0)) | {network.names[0]: (50.0, 50.0)}
    assert layout.completed_positions(network, stored) == layout.automatic_positions(network)


def test_stored_positions_are_kept_and_the_others_go_below():
    network = load_example("sprinkler").network
    stored = {"Cloudy": (5.0, 1.0), "Rain": (90.0, 40.0)}
    positions = layout.completed_positions(network, stored)
    assert positions.items() >= stored.items()
    assert positions["WetGrass"][1] > 40


def test_the_car_has_at_least_four_distinct_w_cutsets():
    car = load_example("car")
    assert len({cutset for _, cutset in nested_w_cutsets(car.network, car.evidence)}) >= 4


def test_the_app_and_the_command_tell_of_a_failed_layout(monkeypatch, tmp_path, capsys):
    monkeypatch.setattr(layout, "_TIME_LIMIT", 0.001)
    layout._points.cache_clear()
    network = load_example("asia").network
    assert "layout failed" in Workspace(Opened(Project(network))).notices[0]
    write_network(network, tmp_path / "asia.bif")
    assert (
        main(["export", "network", str(tmp_path / "asia.bif"), "-o", str(tmp_path / "asia.dot")])
        == 0
    )
    assert "cutsetviz: warning: The automatic layout failed" in capsys.readouterr().err
