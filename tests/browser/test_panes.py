"""A pane that takes the page, and the parts that a lesson shows and points at."""

import pytest
from playwright.sync_api import expect

from cutsetviz.web.bundle import script

PARTS = """page => {
  const make = (part, ...children) => {
    const element = document.createElement("div");
    if (part) element.dataset.part = part;
    element.append(...(children.length ? children : [part]));
    return element;
  };
  const row = make(null, make("x-other"), make("x-another"));
  row.className = "row";
  page.prepend(make("x-outer", make("x-shown", make("x-inner")), make("x-beside")), row);
}"""
# A bundle of its own, as a lesson's component is.
REFOCUS = (
    f"focus => {{ {script('focus').replace('export ', '')}; "
    "window.cutsetvizFocus = focus; refocus(); }"
)
CROWDED = """page => {
  const controls = [...page.querySelectorAll("button, select, input")];
  const overlap = (a, b) => Math.min(a.right, b.right) - Math.max(a.left, b.left) > 1
    && Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > 1;
  return [...page.querySelectorAll(".enlarge, button.export")].flatMap((own) => controls
    .filter((c) => c !== own && overlap(c.getBoundingClientRect(), own.getBoundingClientRect()))
    .map((c) => `${own.title} and ${c.title || c.textContent}`));
}"""


def test_every_pane_and_chart_can_take_the_page_and_give_it_back(app):
    titles = dict.fromkeys(app.page.get_by_test_id("stTopNavLink").all_text_contents())
    assert len(titles) >= 9
    expect(
        app.page.get_by_test_id("stTopNavLink").filter(has_text="Exercises").last
    ).to_be_in_viewport()
    for title in titles:
        if title != "Lessons":
            enlarge_each(app.go(title), title)


def enlarge_each(app, title):
    page = app.page.locator(".page[aria-busy]")
    assert page.evaluate(CROWDED) == [], title
    room = page.bounding_box()
    buttons = page.locator("button.enlarge:visible")
    count = buttons.count()
    assert count, title
    assert not page.locator(":is(.pane, .chart):not(.pane *, :has(.enlarge))").count(), title
    for k in range(count):
        pane = buttons.nth(k).locator("..").element_handle()
        before = pane.bounding_box()
        buttons.nth(k).press("Enter")
        after = pane.bounding_box()
        assert after["width"] == pytest.approx(room["width"], abs=2), title
        assert room["height"] * 0.7 < after["height"] <= room["height"] + 1, title
        assert after["height"] >= before["height"] - 1
        app.page.keyboard.press("Escape")
        assert pane.bounding_box() == pytest.approx(before, abs=1)
        assert buttons.count() == count


def test_the_player_stays_under_an_enlarged_pane(app):
    app.go("Step").press("Fill the page")
    expect(app.button("Play")).to_be_visible()
    expect(app.page.locator(".pane:visible")).to_have_count(1)
    app.press("Back to the whole page (Escape)")
    assert app.page.locator(".pane:visible").count() > 1


def visible_parts(page):
    parts = page.locator('[data-part^="x-"]:visible')
    return parts.evaluate_all("parts => parts.map(part => part.dataset.part)")


def is_ringed(page, locator):
    handle = locator.element_handle()
    return page.wait_for_function(
        """target => {
          const ring = document.querySelector(".cutsetviz-ring")?.getBoundingClientRect();
          const box = target.getBoundingClientRect();
          return ring && ["x", "y", "right", "bottom"].every(s => Math.abs(ring[s] - box[s]) < 6);
        }""",
        arg=handle,
    )


def test_a_lesson_shows_only_some_parts_and_points_at_one(app):
    page, focus = app.page, {"show": ["x-shown"], "point": "x-inner"}
    everything = ["x-outer", "x-shown", "x-inner", "x-beside", "x-other", "x-another"]
    ring, shown = page.locator(".cutsetviz-ring"), page.locator(".page[aria-busy]")
    shown.evaluate(PARTS)
    page.evaluate(REFOCUS, focus)
    assert visible_parts(page) == everything and not ring.count()

    # The same page under the lessons' address, so that no lesson's own wishes interfere.
    page.evaluate("history.replaceState(null, '', '/lessons')")
    page.evaluate(REFOCUS, focus)
    assert visible_parts(page) == everything[:3]
    assert shown.locator(".row").evaluate("row => getComputedStyle(row).display") == "none"
    assert is_ringed(page, page.locator('[data-part="x-inner"]'))

    page.evaluate(REFOCUS, {"show": ["another page's"], "point": "variable:D"})
    assert visible_parts(page) == everything
    assert is_ringed(page, app.node("D"))
    app.button("Zoom out").press("Enter")
    assert is_ringed(page, app.node("D"))

    page.evaluate(REFOCUS, None)
    expect(ring).to_have_count(0)
    page.evaluate("cutsetvizPage.receive({...cutsetvizPage.data, cue: {show: ['x-other']}})")
    assert visible_parts(page) == ["x-other"]
