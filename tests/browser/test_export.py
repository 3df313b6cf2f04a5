"""Exports hold what the screen shows."""

import io
import re
import zipfile

from playwright.sync_api import expect

from tests.export.support import (
    example,
    svg_edge_counts,
    svg_roles,
    svg_texts,
)

FIGURE_1 = example("figure1").drawn.names


def download(app, label):
    with app.page.expect_download() as started:
        app.button(label).click()
    return started.value.path().read_bytes()


def choose(app, *options):
    for option in options:
        app.page.get_by_role("dialog").get_by_text(option, exact=True).click()
        app.settle()


def close(app):
    app.page.get_by_role("dialog").get_by_role("button", name="Close").click()
    expect(app.page.get_by_role("dialog")).to_have_count(0)
    app.settle()


def exported_svg(app, picture):
    app.press(f"Export the {picture}")
    data = download(app, "Download SVG")
    close(app)
    return data


def test_the_exported_graphs_have_the_screens_numbers_edges_and_roles(app):
    on_screen = app.page.locator(".node .state .value").all_text_contents()
    assert [each for each in svg_texts(exported_svg(app, "network")) if "%" in each] == on_screen
    app.go("Cutsets")
    app.node("B").click()
    # The browser and the exporter each work the forms out, and must agree.
    views = [(form, None) for form in ("Directed", "Conditioned", "Moral")]
    for form, turn in (*views, *(("Build the tree", turn) for turn in ("1", "7", "10"))):
        app.press(form)
        if turn:
            app.page.get_by_label("Position in the construction").fill(turn)
        data = exported_svg(app, "graph")
        roles = {FIGURE_1[v]: role for v, role in svg_roles(data).items()}
        assert roles == {
            name: role for role in ("evidence", "cutset", "summed") for name in app.names(role)
        }
        counts = svg_edge_counts(data)
        assert turn or counts["loop"] == 4
        assert counts.get("arc", 0) == app.edge_count("arc:not(.loop)")
        for kind in ("link", "marriage", "fill", "loop"):
            assert counts.get(kind, 0) == app.edge_count(f"{kind}:not(.cut)")
            assert counts.get(f"{kind}-cut", 0) == app.edge_count(f"{kind}.cut")
        if turn:
            texts = svg_texts(data)
            assert app.page.locator(".telling").inner_text() in " ".join(texts)
            made = app.page.locator(".builder .cluster:not(.unmade) .title").all_text_contents()
            assert [each for each in texts if re.fullmatch("[A-G](, [A-G])+", each)] == made


def test_everything_downloads_as_a_zip(app):
    app.press("Export the network")
    choose(app, "Paper column", "Everything")
    names = zipfile.ZipFile(io.BytesIO(download(app, "Download everything"))).namelist()
    assert {"reproduce.py", "project.cutsetviz.json", "figures/network.pdf"} <= set(names)
