import io
from concurrent.futures import ThreadPoolExecutor

import matplotlib
import pytest
from PIL import Image

from cutsetviz.export.writers.charts import chart_file
from cutsetviz.export.writers.spreadsheet import csv_text
from cutsetviz.figures.charts import INK, Axis, Chart, Mark, Series
from tests.export.support import csv_rows, svg_texts

CURVE = Series(
    "Gibbs",
    "#d55e00",
    "solid",
    (1, 10, 100),
    (0.1, 0.01, None),
    (0.05, 0.005, None),
    (0.2, 0.02, None),
)
LEVEL = Series("_IBP", INK, "dot", (), (0.02,), form="level")
CHART = Chart(
    "P(50%_$x$ = <b>)",
    Axis("samples", log=True),
    Axis("MSE", log=True),
    (CURVE, LEVEL),
    (Mark(5, "learnt"),),
)


def test_an_svg_keeps_every_label_as_text():
    texts = svg_texts(chart_file([CHART], "svg").data)
    assert {CHART.title, "samples", "MSE", "Gibbs", "_IBP", "learnt", "10⁻²"} <= set(texts)
    assert "90% interval" in texts


def test_the_csv_has_every_point_with_its_band():
    header, *rows = csv_rows(chart_file([CHART], "csv").data)
    picked = [
        [row[header.index(each)] for each in ("series", "x", "y", "low", "high")] for row in rows
    ]
    assert picked == [
        ["Gibbs", "1", "0.1", "0.05", "0.2"],
        ["Gibbs", "10", "0.01", "0.005", "0.02"],
        ["Gibbs", "100", "", "", ""],
        ["_IBP", "", "0.02", "", ""],
    ]


def test_categories_stand_for_positions():
    series = Series("size", INK, "solid", (0, 1), (7, 2), form="markers")
    chart = Chart("Size", Axis("w", categories=("Gibbs", "loop")), Axis("variables"), (series,))
    assert [row[3] for row in csv_rows(chart_file([chart], "csv").data)[1:]] == ["Gibbs", "loop"]
    texts = svg_texts(chart_file([chart], "svg").data)
    assert {"Gibbs", "loop"} <= set(texts) and "90% interval" not in texts


@pytest.mark.parametrize("text", ["=1+1", "+A1", "-1+2", "@SUM(A1)", "\t=1", " =1", "＝1"])
def test_a_formula_becomes_text(text):
    assert csv_rows(csv_text([text], [[text]]).encode()) == [[f"'{text}"]] * 2


def test_numbers_and_plain_text_are_left_alone():
    assert csv_text(["a=b"], [[-0.5], ["-1e-3"]]).split() == ["a=b", "-0.5", "-1e-3"]


def test_a_slide_is_full_hd_and_a_paper_figure_is_one_column_wide():
    slide, paper = (
        Image.open(io.BytesIO(chart_file([CHART], "png", each).data)) for each in ("slide", "paper")
    )
    assert slide.size == (1920, 1080)
    assert paper.width / paper.info["dpi"][0] == pytest.approx(3.4, abs=0.01)


def test_greyscale_has_no_colour():
    red, green, blue = Image.open(io.BytesIO(chart_file([CHART], "png", "greyscale").data)).split()[
        :3
    ]
    assert red.tobytes() == green.tobytes() == blue.tobytes()


def test_threads_and_the_callers_settings_change_nothing_and_are_not_changed():
    alone = chart_file([CHART], "svg").data
    with matplotlib.rc_context({"text.usetex": True, "svg.fonttype": "path", "font.size": 30}):
        before = dict(matplotlib.rcParams.copy())
        with ThreadPoolExecutor(3) as pool:
            assert set(pool.map(lambda _: chart_file([CHART], "svg").data, range(3))) == {alone}
        assert dict(matplotlib.rcParams.copy()) == before
