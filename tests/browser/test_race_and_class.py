"""The Race and Trade-off pages, and what takes them to class: links, presenting and lessons."""

import re

import pytest
from playwright.sync_api import expect

from cutsetviz.web.bundle import script
from tests.browser.driver import App


def wait_for_points(app, count):
    while len(app.curves().get("Gibbs", [[]])[0]) < count:
        app.page.wait_for_timeout(100)


def test_a_race_grows_pauses_keeps_its_zoom_and_is_cleared_by_a_change(app):
    app.go("Race").press("Start")
    wait_for_points(app, 3)
    plot = app.page.locator(".plot").first
    x, y = app.centre(plot)
    app.drag((x - 60, y - 40), (x + 80, y + 50))
    app.page.wait_for_timeout(300)
    zoom = plot.evaluate(
        "p => (p.marked = true) && !p._fullLayout.xaxis.autorange && p._fullLayout.xaxis.range"
    )
    app.press("Pause")
    app.page.wait_for_timeout(400)
    paused = app.curves()
    app.page.wait_for_timeout(700)
    assert app.curves() == paused
    app.press("Resume")
    wait_for_points(app, len(paused["Gibbs"][0]) + 1)
    assert zoom and plot.evaluate("p => p.marked && p._fullLayout.xaxis.range") == zoom
    app.pick("Evidence", "G = g0")
    expect(app.page.locator(".race-page")).to_have_attribute("data-state", "ready")
    app.press("Start", "Reset")
    expect(app.page.locator(".race-page")).to_have_attribute("data-state", "ready")
    app.page.wait_for_timeout(300)
    assert app.curves()["Gibbs"] == [[], []]


def test_other_algorithms_measures_and_charts(app):
    app.go("Race")
    for label in ("IBP", "Likelihood weighting"):
        app.pick("Algorithms", label)
    app.page.get_by_test_id("stPopoverButton").click()
    app.pick("Budget in", "samples")
    if not app.page.get_by_text("Reveal slowly").is_visible():
        app.page.get_by_test_id("stPopoverButton").click()
    app.page.get_by_text("Reveal slowly").click()
    app.page.keyboard.press("Escape")
    app.settle().page.get_by_text("Memo", exact=True).click()
    app.settle().race()
    app.pick("Error measure", "KL distance")
    expect(app.page.locator(".chart h2").first).to_have_text("KL distance at equal samples")
    assert app.curves()["Likelihood weighting"][0][-1] == 100_000
    assert len(set(app.curves()["IBP"][1])) == 1
    expect(app.page.locator("tbody tr", has_text="Loop-cutset").locator("td").last).to_have_text(
        re.compile(r"9\d\.\d%")
    )
    app.page.get_by_role("radio", name="One variable").click()
    expect(app.page.locator(".chart h2").first).to_contain_text("P(A = a0 | e)")
    assert round(app.settle().curves()["exact"][1][0], 3) == 0.524


def test_a_sweep_fills_in_and_its_sliders_move_through_it(app):
    app.go("Trade-off").press("Sweep every w", "Cancel")
    expect(app.page.locator(".stage-note")).to_have_text("Cancelled.")
    app.average(2).press("Sweep every w")
    expect(app.button("Sweep every w")).to_be_visible()
    expect(app.page.locator(".conclusion")).to_contain_text("Best sampler in 0.25 s")
    assert app.settle().curves(0)["w-cutset"][1] == [4, 2, 0]
    app.page.get_by_role("slider", name="w", exact=True).press("Home")
    assert len(app.names("cutset")) == 6
    expect(app.page.locator(".description")).to_contain_text("measured")
    app.page.get_by_role("slider", name="Time budget").press("ArrowLeft")
    expect(app.page.locator(".chart h2").last).to_have_text("MSE after 0.17 CPU seconds")


def test_a_link_restores_the_step_and_spares_the_work_in_the_tab(app):
    app.state("G", "g0").click()
    app.settle().go("Step").press("100 more samples")
    for _ in range(7):
        app.page.keyboard.press("ArrowRight")
    told = app.page.locator(".desk").inner_text()
    app.press("Share")
    link = app.page.get_by_test_id("stCode").inner_text().strip()
    app.page.keyboard.press("Escape")
    app.settle().pick("Network", "Sprinkler")
    App(app.page).open(link)
    expect(app.page.locator(".progress")).to_have_text("Sample 101")
    assert (app.page.locator(".desk").inner_text(), app.names("evidence")) == (told, ["E", "G"])
    assert "?" not in app.page.url
    app.go("Network").press("Undo")
    assert "Rain" in app.names()
    app.open(link[:-20])
    expect(app.problem).to_contain_text("The link is damaged")


def test_presenter_mode_leaves_the_picture_the_control_and_large_narration(app):
    app.go("Step").press("Present")
    for hidden in ('[data-testid="stSidebar"]', ".pseudocode", ".modes"):
        expect(app.page.locator(hidden)).to_be_hidden()
    expect(app.page.locator(".narration")).to_have_css("font-size", "24px")
    expect(app.button("Play")).to_be_visible()
    app.go("Cutsets").press("Present")
    expect(app.page.locator(".readouts")).to_be_visible()


@pytest.mark.parametrize("title", ["Race", "Trade-off"])
def test_a_page_that_streamlit_mounts_anew_is_kept(app, title):
    app.go(title)
    is_kept = app.page.evaluate(
        """async (source) => {
          const url = URL.createObjectURL(new Blob([source], { type: "text/javascript" }));
          const [before, parentElement] = [window.cutsetvizPage, document.createElement("div")];
          (await import(url)).default({ data: [before.data], parentElement });
          return parentElement.firstChild === before.element;
        }""",
        script(f"{title.lower().replace('-', '_')}_page"),
    )
    assert is_kept


def test_a_chart_says_so_if_plotly_did_not_load(page, server):
    page.add_init_script("window.cutsetvizPlotly = {}")  # what a bundle that threw leaves behind
    App(page).open(server).go("Race")
    expect(page.locator(".chart .failure").first).to_be_visible()
    expect(page.locator(".chart .failure").first).to_contain_text("Plotly did not load")
