from collections import Counter

from playwright.sync_api import expect

from cutsetviz.figures.why.memory import memory_scene
from cutsetviz.figures.why.question import ask
from cutsetviz.figures.why.spread import spread_scene
from cutsetviz.formats.sources.examples import load_example
from cutsetviz.formats.stored.link import View, format_query
from tests.browser.driver import App
from tests.browser.test_accessibility import FITS, serious_violations
from tests.browser.test_export import exported_svg
from tests.export.support import svg_texts


def opened(page, server, key, **view):
    project = load_example(key).project()
    return App(page).open(f"{server}/why?{format_query(project, View(**view))}"), project


def part(app, *names):
    return app.page.locator(" ".join(f'[data-part="{name}"]' for name in names))


def test_samples_drop_into_their_bins_and_a_link_keeps_the_moment(page, server):
    app, project = opened(page, server, "late", variable="Flood", sample=40)
    page.get_by_label("Variable", exact=True).select_option("Storm")
    app.settle().page.get_by_role("slider", name="Samples").fill("199")
    page.locator(".verdict").click()
    page.keyboard.press("ArrowRight")
    expect(page.locator(".count")).to_have_text("200 of 1,000")
    for row in spread_scene(ask(project, "Storm"))["rows"]:
        bins = part(app, row["key"]).locator(".bin")
        counts = bins.evaluate_all("bins => bins.map(bin => Number(bin.dataset.count))")
        assert +Counter(dict(enumerate(counts))) == Counter(row["bins"][:200])
        expect(part(app, row["key"], "worth")).to_contain_text(row["figure"])
    app.press("Share")
    app.open(page.get_by_role("dialog").locator("code").inner_text())
    expect(page.locator(".count")).to_have_text("200 of 1,000")
    expect(page.get_by_label("Variable", exact=True)).to_have_value("Storm")
    app.press("Play")
    expect(page.locator(".count")).to_have_text("1,000 of 1,000")


def test_gibbs_fills_one_island_while_the_cutset_visits_all(page, server):
    app, project = opened(page, server, "asia")
    app.press("Memory")
    page.get_by_role("slider", name="Samples").fill("120")
    for side in memory_scene(ask(project))["sides"]:
        past = {dot for passed in side["walk"][:121] for dot in passed}
        shown = part(app, side["key"])
        expect(shown.locator(".tuple.visited")).to_have_count(len(past))
        expect(shown.locator(".walker")).to_have_attribute("data-dot", str(side["walk"][120][-1]))
        expect(shown.locator(".reading")).to_have_text(f"average {side['averages'][119]:.3f}")
    expect(page.locator(".island .fate")).to_have_text(
        ["island, never left", "island, never reached"]
    )
    assert page.locator(".why-page").evaluate("page => page.scrollHeight <= page.clientHeight")
    assert any("After 120 samples" in text for text in svg_texts(exported_svg(app, "picture")))


def test_the_bars_follow_a_drag_without_the_server_and_a_release_sets_the_project(page, server):
    app, _ = opened(page, server, "late", why="bill", variable="Flood")
    memory = part(app, "bill-memory").locator(".amount")
    expect(memory).to_have_text(["4.2", "1.0"])
    slider = page.get_by_role("slider", name="Determinism").last
    box, sent = slider.bounding_box(), page.evaluate("window.cutsetvizMailbox.count")
    page.mouse.move(box["x"] + 4, box["y"] + box["height"] / 2)
    page.mouse.down()
    page.mouse.move(*app.centre(slider), steps=4)
    expect(memory).to_have_text(["87", "1.2"])
    assert page.evaluate("window.cutsetvizMailbox.count") == sent
    page.mouse.up()
    sidebar = app.settle().page.get_by_test_id("stSidebar")
    expect(sidebar).to_contain_text("Determinism is at 0.60")
    page.get_by_role("slider", name="Cutset").press("End")
    expect(sidebar).to_contain_text("Empty, so inference is exact")
    expect(memory).to_have_text(["87", "none"])
    expect(page.locator(".verdict")).to_contain_text("the cutset wins, with no error")


def test_each_picture_passes_axe_and_fits_every_screen(page, server):
    app, _ = opened(page, server, "relays")
    for title in ("Spread", "Memory", "The bill"):
        app.press(title)
        assert not serious_violations(app)
        for width, height in ((820, 1180), (1920, 1080), (1280, 720)):
            page.set_viewport_size({"width": width, "height": height})
            page.wait_for_function(FITS, arg=page.locator(".why-page").element_handle())


def test_a_lesson_s_hidden_rows_stay_hidden_when_the_picture_is_drawn_anew(page, server):
    app = App(page).open(f"{server}/lessons")
    app.pick("Lesson", "worth more")
    canvas = page.locator(".why-page .canvas")
    before = canvas.get_attribute("viewBox")
    page.set_viewport_size({"width": 1200, "height": 700})
    expect(canvas).not_to_have_attribute("viewBox", before)
    expect(part(app, "counting")).to_be_visible()
    expect(part(app, "cutset")).to_be_hidden()
