import pytest

from cutsetviz.errors import CutsetvizError
from cutsetviz.export.drawing.overview import Moment
from cutsetviz.export.pictures.overview import overview_picture
from cutsetviz.figures.overview_scene import opening_scene
from tests.export.support import EVERY_PRESET, csv_rows, pdf_pages, svg_texts


@EVERY_PRESET
def test_every_preset_has_both_networks_and_the_numbers_of_its_moment(preset):
    scene = opening_scene()
    asked = scene["asked"]
    picture = overview_picture(scene, Moment(asked, 2, 1))
    texts = svg_texts(picture["svg"](preset).data)
    assert all(texts.count(node["name"]) == 2 for node in scene["nodes"])
    for side in scene["sides"]:
        assert f"Estimate: {side['estimates'][asked][1][0]:.1%}" in texts
        assert f"Typical error: {100 * side['errors'][asked][0]:.1f} percentage points" in texts
    assert texts.count(f"truth {scene['truths'][asked]:.1%}") == 2
    assert pdf_pages(picture["pdf"](preset).data) == 1
    assert b"Cutset sampling" in picture["tex"](preset).data


def test_the_table_has_every_run_of_both_samplers():
    scene = opening_scene()
    asked = min(scene["events"])
    _, *rows = csv_rows(overview_picture(scene, Moment(asked, 1, 1))["csv"]("slide").data)
    estimates = [p for side in scene["sides"] for run in side["estimates"][asked] for p in run]
    assert [float(row[4]) for row in rows] == estimates
    assert rows[-1][:4] == ["Cutset sampling", scene["events"][asked], "20", "200"]


@pytest.mark.parametrize(("field", "value"), [("asked", 99), ("run", 0), ("sample", 201)])
def test_a_moment_that_was_never_played_is_refused(field, value):
    scene = opening_scene()
    with pytest.raises(CutsetvizError, match=rf"has no \w+ {value} "):
        overview_picture(scene, Moment(scene["asked"], 1, 1)._replace(**{field: value}))
