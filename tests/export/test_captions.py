import io
from dataclasses import replace
from xml.etree import ElementTree

import pytest
from PIL import Image

from cutsetviz.cli import main
from cutsetviz.export.caption import caption, experiment_caption, run_caption
from cutsetviz.export.drawing.footer import Footer, adding, footer_drawing, with_footer
from cutsetviz.export.drawing.shapes import Drawing, Label
from cutsetviz.export.files import PRESETS
from cutsetviz.export.pictures.common import captioned, warning
from cutsetviz.export.pictures.graphs import network_picture
from cutsetviz.export.views.step import project_run
from cutsetviz.export.writers.charts import chart_file
from cutsetviz.figures.charts import Axis, Chart, Series
from cutsetviz.model.settings import Settings
from tests.export.support import (
    EVERY_PRESET,
    SVG,
    awkward_project,
    dot_graph,
    example,
    parts,
    svg_texts,
)

STUCK = "The chains disagree, so this estimate cannot be trusted. " * 4
CHART = Chart("Error", Axis("x"), Axis("y"), (Series("Gibbs", "#0072b2", "solid", (1, 2), (3, 4)),))


def chart_picture():
    return {
        each: lambda name, each=each: chart_file([CHART], each, name) for each in ("svg", "png")
    }


def test_a_caption_names_what_the_figure_depends_on():
    project = replace(example("figure1"), findings={"E": example("figure1").findings["E"]})
    opening = f"Network: The paper's Figure 1 (7 variables). Evidence: E = {project.findings['E']}."
    index = project.drawn.index
    assert caption(project) == opening
    assert caption(project, [index("D"), index("B")], 5) == f"{opening} Cutset: B, D. Seed: 5."
    assert caption(project, [index(n) for n in "ABCDFG"]).endswith("every unobserved variable.")
    assert caption(replace(project, findings={}), []).endswith("none. Cutset: empty.")
    varied = replace(project, settings=Settings(determinism=0.5, varied="evidence"))
    assert "determinism 0.5" in caption(varied)
    assert "other states" in experiment_caption(varied)
    assert "other states" not in experiment_caption(project)


@pytest.mark.parametrize(
    ("mode", "named"),
    [
        ("cutset", "Cutset Seed"),
        ("conditioning", "Cutset"),
        ("weighting", "Seed"),
        ("propagation", ""),
    ],
)
def test_a_run_names_its_cutset_and_seed_only_if_it_uses_them(mode, named):
    text = run_caption(example("figure1"), project_run(example("figure1"), mode, "theorem"))
    assert [each for each in ("Cutset", "Seed") if each in text] == named.split()


@EVERY_PRESET
@pytest.mark.parametrize("kind", ["drawing", "chart"])
def test_a_warning_and_a_caption_are_printed_whole_and_only_when_asked_for(kind, preset):
    picture = chart_picture() if kind == "chart" else network_picture(*parts(example("asia")))
    file = captioned(warning(picture, [STUCK]), "Of asia.")["svg"](preset)
    assert f"Warning: {STUCK}Of asia." in " ".join(svg_texts(file.data))
    assert STUCK in file.notices
    assert "Warning" not in " ".join(svg_texts(picture["svg"](preset).data))


@pytest.mark.parametrize("kind", ["drawing", "chart"])
def test_a_slide_keeps_its_size_and_paper_grows(kind):
    picture = chart_picture() if kind == "chart" else network_picture(*parts(example("asia")))

    def size(each, preset):
        return Image.open(io.BytesIO(each["png"](preset).data)).size

    warned = warning(picture, [STUCK])
    assert size(warned, "slide") == pytest.approx((1920, 1080), abs=1)
    assert size(warned, "paper")[0] == size(picture, "paper")[0]
    assert size(warned, "paper")[1] > size(picture, "paper")[1]


@EVERY_PRESET
def test_the_footer_stays_on_the_page_and_clear_of_the_picture(preset):
    page = PRESETS[preset]
    corner = Label(page.width - 20, page.height - 8, "x")
    with adding(Footer((STUCK,), ("W" * 300,))):
        whole = with_footer(Drawing(page.width, page.height, (corner,)), page)
        assert len(whole.items) == 1 + len(footer_drawing(page).items) > 3
    own, *lines = (item.box for item in whole.items)
    assert all(own.bottom <= box.top < box.bottom <= whole.height for box in lines)
    assert all(0 <= box.left < box.right <= whole.width for box in lines)


@EVERY_PRESET
def test_a_chart_keeps_its_legend_between_its_axis_and_the_footer(preset):
    data = captioned(chart_picture(), "Of asia.")["svg"](preset).data
    texts = {each.text: each for each in ElementTree.fromstring(data).iter(f"{SVG}text")}
    axis, legend, footer = (float(texts[each].get("y")) for each in ("x", "Gibbs", "Of asia."))
    assert axis + 7 < legend < footer - 7


def test_names_stay_text_in_a_caption():
    project, cutset, exact = parts(awkward_project())
    text = caption(project, cutset)
    picture = captioned(network_picture(project, cutset, exact), text)
    assert text in " ".join(svg_texts(picture["svg"]("slide").data))
    assert "Network: $<$i$>$odd$<$/i$>$" in picture["tex"]("slide").data.decode()
    assert "Network: <i>odd</i>" in dot_graph(picture["dot"]("slide").data).string()


@pytest.mark.parametrize(
    ("arguments", "ending"),
    [
        (["moral", "--cutset", "B,D"], "Cutset: B, D."),
        (["steps", "--mode", "gibbs", "--seed", "3"], "every unobserved variable. Seed: 3."),
        (["race", "--samples", "100", "--repeats", "1", "--racers", "ibp,lw"], "Seed: 0."),
    ],
)
def test_the_command_captions(tmp_path, arguments, ending):
    figure, *options = arguments
    out = tmp_path / "out.svg"
    assert main(["export", figure, "figure1", "-o", str(out), "--caption", *options]) == 0
    text = " ".join(svg_texts(out.read_bytes()))
    assert "Network: The paper's Figure 1 (7 variables). Evidence:" in text
    assert ending in text


def test_the_command_says_when_a_format_has_no_place_for_a_caption(tmp_path, capsys):
    assert main(["export", "network", "asia", "-o", str(tmp_path / "a.csv"), "--caption"]) == 0
    assert "no place for --caption" in capsys.readouterr().err
