"""Names come out as typed in every format."""

from pathlib import Path

import matplotlib
import pytest

from cutsetviz.export.drawing import fonts
from cutsetviz.export.graph import project_graph
from cutsetviz.export.pictures.graphs import graph_picture, network_picture, tree_picture
from cutsetviz.export.pictures.steps import animation_picture, step_picture
from cutsetviz.export.views.step import project_run
from cutsetviz.model.network import Network, Variable
from cutsetviz.web.standalone import player_file
from tests.export.support import (
    AWKWARD,
    awkward_project,
    csv_rows,
    dot_graph,
    parts,
    placed,
    recording_in,
    run_tool,
    svg_texts,
)

PROJECT, CUTSET, EXACT = parts(awkward_project())
NETWORK = network_picture(PROJECT, CUTSET, EXACT)
RUN = project_run(PROJECT, "cutset", "theorem")


@pytest.fixture
def no_system_fonts(monkeypatch):
    monkeypatch.setattr(fonts.font_manager, "findSystemFonts", list)


def test_svg():
    assert {*AWKWARD, "@no", "$y$"} <= set(svg_texts(NETWORK["svg"]("slide").data))
    assert set(AWKWARD) <= set(svg_texts(step_picture(PROJECT, RUN, EXACT, 3)["svg"]("slide").data))
    tree = "\n".join(svg_texts(tree_picture(PROJECT, ())["svg"]("slide").data))
    assert all(name in tree for name in AWKWARD if name not in PROJECT.findings)


def test_a_control_character_does_not_spoil_the_file():
    project = placed(Network([Variable("a\x01\uffffb", "01", (), [0.5, 0.5])]))
    picture = graph_picture(project_graph(project, ()))
    assert "a\ufffd\ufffdb" in svg_texts(picture["svg"]("slide").data)
    for extension in ("tex", "dot"):
        assert "a\ufffd\ufffdb" in picture[extension]("slide").data.decode()


def test_a_pdf_embeds_its_text_as_text(tmp_path):
    data = NETWORK["pdf"]("slide").data
    assert b"/FontFile2" in data and b"/ToUnicode" in data and b"/Type3" not in data
    (tmp_path / "network.pdf").write_bytes(data)
    assert set(AWKWARD) <= set(run_tool("pdftotext", "network.pdf", "-", folder=tmp_path).split())


def test_graphviz_draws_the_dot_file_as_typed():
    graph = dot_graph(graph_picture(project_graph(PROJECT, CUTSET))["dot"]("slide").data)
    assert set(AWKWARD) <= set(svg_texts(graph.draw(format="svg", prog="nop")))


def test_csv_changes_only_what_would_be_a_formula():
    rows = csv_rows(NETWORK["csv"]("slide").data)[1:]
    assert {row[0] for row in rows} == {*AWKWARD, "'=1+1"} - {"=1+1"}
    assert {row[1] for row in rows} == {"'@no", "$y$"}


def test_tikz_escapes_names_and_says_what_pdflatex_lacks():
    data, (notice,) = NETWORK["tex"]("paper")
    assert r"50\%\texttt{\char95}{\char36}x{\char36}" in data.decode()
    assert "天气" in data.decode()
    assert "pdflatex has no glyph for 天, 气" in notice


@pytest.mark.parametrize("picture", [NETWORK, step_picture(PROJECT, RUN, EXACT, 1)])
def test_pdflatex_compiles_tikz_to_one_page(picture, tmp_path):
    (tmp_path / "figure.tex").write_bytes(picture["tex"]("slide").data)
    log = run_tool("pdflatex", "-halt-on-error", "figure.tex", folder=tmp_path)
    assert "(1 page" in log
    text = run_tool("pdftotext", "figure.pdf", "-", folder=tmp_path).replace(" ", "")
    assert all(name in text for name in AWKWARD if name.isascii())


def test_no_name_can_break_out_of_the_players_data():
    page = player_file(PROJECT, "cutset", "theorem").data.decode()
    recording = recording_in(page)
    assert tuple(node["name"] for node in recording["graph"]["nodes"]) == AWKWARD
    assert "<b>" not in page and "<i>" not in page


@pytest.mark.parametrize("extension", ["png", "pdf", "svg"])
def test_missing_glyphs_are_named(extension, no_system_fonts):
    (notice,) = NETWORK[extension]("slide").notices
    assert "has these characters: 天 气." in notice


def test_a_gif_names_missing_glyphs_once(no_system_fonts):
    run = project_run(PROJECT, "conditioning", "theorem")
    (notice,) = animation_picture(PROJECT, run, EXACT, 1)["gif"]("paper").notices
    assert "天 气" in notice


def test_a_png_needs_no_system_font(no_system_fonts):
    picture = step_picture(PROJECT, RUN, EXACT, 1)
    text = "".join(svg_texts(picture["svg"]("slide").data))
    assert fonts.families_for([text]) == ([fonts.FAMILY], "天气")


def test_a_system_font_that_has_the_glyph_is_used(monkeypatch):
    stix = Path(matplotlib.get_data_path(), "fonts", "ttf", "STIXGeneral.ttf")
    monkeypatch.setattr(fonts.font_manager, "findSystemFonts", lambda: [__file__, str(stix)])
    assert fonts.families_for(["xⓐ"]) == ([fonts.FAMILY, "STIXGeneral"], "")
