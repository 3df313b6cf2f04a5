"""The first screen, and who gets to see it first."""

import pytest
from playwright.sync_api import expect

from cutsetviz.figures.overview_scene import opening_scene
from cutsetviz.formats.sources.examples import load_example, opening_example
from cutsetviz.formats.stored.link import View, format_query
from cutsetviz.teaching.lecture import STOPS
from tests.browser.driver import App
from tests.browser.processes import free_port, serving
from tests.browser.test_export import exported_svg
from tests.export.support import svg_texts

# Notes every page that is ever shown in the tab, however briefly.
WATCH_PAGES = """window.pagesShown = new Set();
let page;
Object.defineProperty(window, "cutsetvizPage", {
  get: () => page,
  set: (shown) => { page = shown; window.pagesShown.add(shown.element.classList[1]); },
});"""


@pytest.fixture(scope="module")
def plain_server(browser):
    """Started without a NETWORK."""
    with serving(free_port()) as address:
        yield address


@pytest.fixture
def overview(page, server):
    return App(page).open(f"{server}/overview")


def pages_shown(app):
    return app.page.evaluate("[...window.pagesShown]")


def stop_at(app, sample):
    app.page.get_by_role("slider", name="Sample").fill(str(sample))
    return app


def test_only_a_first_visit_to_the_bare_address_opens_on_the_overview(page, plain_server):
    page.add_init_script(WATCH_PAGES)
    app = App(page).open(plain_server)
    assert (page.url, pages_shown(app)) == (f"{plain_server}/overview", ["overview-page"])
    expect(page.locator(".overview-page h1")).to_contain_text("sampling")
    expect(page.get_by_test_id("stSidebar")).to_have_count(0)
    assert page.evaluate("window.cutsetvizPlotly") is None

    app.press("Explore")
    expect(page.locator(".network-page")).to_be_visible()
    assert app.settle().names() == sorted(opening_example().network.names)
    page.get_by_role("combobox", name="Network").click()
    expect(page.get_by_role("option").first).to_have_text(opening_example().title)
    app.pick("Network", "Figure 1")
    app.open(plain_server)
    expect(app.node("G")).to_be_visible()
    assert (page.url, pages_shown(app)) == (f"{plain_server}/", ["network-page"])


@pytest.mark.parametrize(
    ("target", "shown"),
    [
        ("cutsets", "cutsets-page"),
        (f"?{format_query(load_example('sprinkler').project(), View())}", "network-page"),
    ],
    ids=["route", "link"],
)
def test_a_route_or_a_link_opens_what_it_names_at_a_first_visit(page, plain_server, target, shown):
    page.add_init_script(WATCH_PAGES)
    app = App(page).open(f"{plain_server}/{target}")
    assert pages_shown(app) == [shown]
    app.go("Network")
    assert "overview-page" not in pages_shown(app)


def test_it_plays_by_itself_pauses_and_goes_on_to_the_next_run(overview):
    scene, place = opening_scene(), overview.page.locator(".place")
    expect(place).not_to_have_text(place.inner_text())
    overview.page.keyboard.press("Space")
    paused = place.inner_text()
    overview.page.wait_for_timeout(500)
    assert place.inner_text() == paused
    stop_at(overview, scene["samples"] - 1).page.locator(".overview-page h1").click()
    overview.page.keyboard.press("PageDown")
    expect(place).to_contain_text(f"sample {scene['samples']}")
    overview.press("Play")
    expect(place).to_contain_text(f"Run {scene['run'] % scene['runs'] + 1} of")


def test_it_stands_still_at_the_last_sample_under_reduced_motion(page, server):
    page.emulate_media(reduced_motion="reduce")
    app = App(page).open(f"{server}/overview")
    page.wait_for_timeout(500)
    expect(page.locator(".place")).to_contain_text(f"sample {opening_scene()['samples']}")
    expect(app.button("Play")).to_be_visible()


def test_the_screen_shows_the_chains_and_exports_and_shares_that_moment(overview):
    scene, page = opening_scene(), overview.page
    asked, run = min(scene["events"]), scene["run"] - 1
    overview.node(scene["nodes"][asked]["name"]).first.click()
    for sample in (1, 2, 37):
        stop_at(overview, sample)
        for side in scene["sides"]:
            pane = page.locator(f'[data-part="{side["key"]}"]')
            now = {v: runs[run][sample - 1] for v, runs in side["shown"].items()}
            drawn = [scene["nodes"][v]["states"][now.pop(v)] for v in sorted(side["sampled"])]
            assert pane.locator(".drawn").all_text_contents() == drawn
            assert pane.locator(".value").all_text_contents() == [f"{p:.1%}" for p in now.values()]
            assert pane.locator(".score b").all_text_contents() == [
                f"{side['estimates'][asked][run][sample - 1]:.1%}",
                f"{100 * side['errors'][asked][sample - 1]:.1f} percentage points",
            ]
            assert pane.locator(".run").count() == scene["runs"]
            assert len(pane.locator(".played").get_attribute("points").split()) == sample
    on_screen = page.locator(".side").all_text_contents()
    numbers = page.locator(".side :is(.value, .truth-label, .score b)").all_text_contents()
    texts = svg_texts(exported_svg(overview, "comparison"))
    assert set(numbers) <= {text.rpartition(": ")[2] for text in texts}
    overview.press("Share")
    other = App(page.context.new_page()).open(page.get_by_test_id("stCode").inner_text().strip())
    assert other.page.locator(".side").all_text_contents() == on_screen
    expect(other.button("Play")).to_be_visible()


def test_the_lessons_and_the_lectures_stops_are_a_click_away(overview):
    page, stop = overview.page, STOPS[-1]
    overview.press("Teach with it")
    links = page.get_by_role("dialog").get_by_role("link")
    expect(links).to_have_text([each.title for each in STOPS])
    with page.context.expect_page() as opened:
        links.last.click()
    other = opened.value
    expect(other.locator(f".{stop.page}-page")).to_be_visible()
    expect(other.get_by_role("combobox", name="Network")).to_have_value(
        load_example(stop.example).title
    )
    other.close()
    page.keyboard.press("Escape")
    expect(page.get_by_role("dialog")).to_have_count(0)
    overview.settle().press("Take the lessons")
    page.wait_for_url("**/lessons")


def test_the_sidebar_leaves_the_overview_and_comes_back(app):
    sidebar = app.page.get_by_test_id("stSidebar")
    app.go("Overview")
    expect(sidebar).to_be_hidden()
    app.go("Cutsets")
    expect(sidebar.get_by_role("combobox", name="Cutset")).to_be_visible()


def test_the_whole_navigation_fits_beside_the_headers_buttons(app):
    links = app.page.get_by_test_id("stTopNavLink")
    expect(links.first).to_have_text("Overview")
    expect(app.page.locator('.rc-overflow-item[aria-hidden="true"] a')).to_have_count(0)
    last = links.last.bounding_box()
    assert last["x"] + last["width"] < app.button("Glossary").bounding_box()["x"]
