"""Exports hold what the screen shows, and the exported player works with no server."""

import io
import zipfile

from playwright.sync_api import expect

from cutsetviz.web.standalone import player_file
from tests.browser.driver import App
from tests.export.support import (
    AWKWARD,
    awkward_project,
    example,
    svg_edge_counts,
    svg_messages,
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


def messages_on(page):
    script = "all => all.map(each => [each.dataset.message, each.classList[1]])"
    found = page.locator(".message[data-message]").evaluate_all(script)
    return {key: status for key, status in found if status != "unsent"}


def test_the_exported_graphs_have_the_screens_numbers_edges_and_roles(app):
    on_screen = app.page.locator(".node .state .value").all_text_contents()
    assert [each for each in svg_texts(exported_svg(app, "network")) if "%" in each] == on_screen
    app.go("Cutsets")
    app.node("B").click()
    for form in ("Moral", "Induced"):
        app.press(form)
        data = exported_svg(app, "graph")
        roles = {FIGURE_1[v]: role for v, role in svg_roles(data).items()}
        assert roles == {
            name: role for role in ("evidence", "cutset", "summed") for name in app.names(role)
        }
        counts = svg_edge_counts(data)
        assert form == "Induced" or counts["loop"] == 4
        for kind in ("link", "marriage", "fill", "loop"):
            assert counts.get(kind, 0) == app.edge_count(f"{kind}:not(.cut)")
            assert counts.get(f"{kind}-cut", 0) == app.edge_count(f"{kind}.cut")


def test_an_exported_step_is_the_step_on_the_screen(app):
    app.go("Step")
    app.page.get_by_label("Position in the run").fill("30")
    narration, messages = app.page.locator(".narration").inner_text(), messages_on(app.page)
    fixed = app.page.locator(".cluster .fixed").all_text_contents()
    estimates = app.page.locator(".estimate .value").all_text_contents()
    data = exported_svg(app, "animation")
    texts = svg_texts(data)
    assert narration in " ".join(texts)
    assert svg_messages(data) == messages
    assert [each for each in texts if each in fixed][: len(fixed)] == fixed
    assert [each for each in texts if each.endswith("%")] == estimates
    app.press("Export the animation")
    choose(app, "Animation")
    assert download(app, "Download HTML player").startswith(b"<!doctype html>")


def test_everything_downloads_as_a_zip(app):
    app.press("Export the network")
    choose(app, "Paper column", "Everything")
    names = zipfile.ZipFile(io.BytesIO(download(app, "Download everything"))).namelist()
    assert {"reproduce.py", "project.cutsetviz.json", "figures/network.pdf"} <= set(names)


def test_the_html_file_plays_offline(page, tmp_path):
    path = tmp_path / "player.html"
    path.write_bytes(player_file(awkward_project(), "cutset", "theorem").data)
    page.context.set_offline(True)
    page.goto(path.as_uri())
    player, narration = App(page), page.locator(".narration")
    expect(narration).to_contain_text("Only the cutset gets values")
    assert player.names() == sorted(AWKWARD)
    assert page.get_by_role("button", name="New seed").count() == 0
    assert page.locator("button.export").count() == 0

    player.button("Forward").click()
    expect(narration).to_contain_text("Inward pass")
    on_board = page.locator(".board td").all_inner_texts()
    player.button("Numbers").click()
    expect(page.locator(".details h2")).to_contain_text("Message from cluster")
    assert page.locator(".details td:last-child").all_inner_texts() == on_board
    page.mouse.click(*player.centre(page.locator('[data-cluster="1"] .box')))
    expect(page.locator(".details h2")).to_contain_text("Cluster 2")

    page.get_by_label("Speed").select_option("32")
    player.button("Play").click()
    expect(page.locator(".progress")).not_to_have_text("Sample 1")
    player.button("Pause").click()
    player.button("Replay").click()
    expect(page.locator(".progress")).to_have_text("Sample 1")
    page.get_by_role("button", name="Plain").click()
    expect(page.get_by_role("button", name="Plain")).to_have_attribute("aria-pressed", "true")
    player.button("Gibbs").click()
    expect(narration).to_contain_text("Gibbs gives every unobserved variable")
    player.button("Conditioning").click()
    expect(narration).to_contain_text("Tuple 1 of 4")
    page.get_by_label("Position in the run").press("End")
    expect(narration).to_contain_text("the answer is exact")
