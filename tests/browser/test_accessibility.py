import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

OURS = "[data-testid^=stBidiComponent]"


def serious_violations(app):
    found = Axe().run(app.page, context=OURS).response["violations"]
    return [
        (violation["id"], node["html"][:120])
        for violation in found
        for node in violation["nodes"]
        if violation["impact"] in ("serious", "critical")
    ]


def test_axe_finds_nothing_serious_in_our_components(app):
    app.pick("Network", "Car")
    app.press("Table")
    found = serious_violations(app)
    app.go("Cutsets").press("Your own", "Compare finders")
    found += serious_violations(app)
    app.press("Build the tree", "Forward")
    found += serious_violations(app)
    app.press("3 Sum out")
    found += serious_violations(app)
    app.go("Step").press("100 more samples", "Numbers")
    found += serious_violations(app)
    for title in ("Why", "Race", "Trade-off", "Exercises", "Overview"):
        found += serious_violations(app.go(title))
    assert not found


def tab_to(app, locator):
    for _ in range(80):
        app.page.keyboard.press("Tab")
        if locator.evaluate("element => element.matches(':focus')"):
            return
    raise AssertionError("the Tab key never gets there")


def test_what_the_pointer_does_in_a_picture_the_keyboard_does_too(app):
    keyboard = app.page.keyboard
    tab_to(app, app.node("A"))
    keyboard.press("Enter")
    tab_to(app, app.page.locator(".inspector .state").first)
    keyboard.press("Enter")
    assert app.settle().names("evidence") == ["A", "E"]

    tab_to(app.go("Step"), app.button("Zoom in"))
    before = app.centre(app.node("A"))
    keyboard.press("Shift+ArrowLeft")
    assert app.centre(app.node("A"))[0] == pytest.approx(before[0] + 80)
    tab_to(app, app.page.get_by_role("group", name="Cluster tree"))
    for key, title in (("ArrowDown", "Cluster 1"), ("ArrowUp", "Message from")):
        keyboard.press(key)
        keyboard.press("Enter")
        expect(app.page.locator(".details h2")).to_contain_text(title)

    plot = app.go("Trade-off").page.locator(".plot").first
    expect(plot.locator(".main-svg").first).to_be_visible()
    tab_to(app, plot)
    spans = []
    for key in ("0", "+", "0"):
        keyboard.press(key)
        spans.append(plot.evaluate("p => p.layout.xaxis.range[1] - p.layout.xaxis.range[0]"))
    assert spans == pytest.approx([spans[0], 0.7 * spans[0], spans[0]])


FITS = """page => {
  const room = page.getBoundingClientRect();
  return room.bottom <= innerHeight && page.scrollWidth <= page.clientWidth + 1
    && page.scrollHeight <= page.clientHeight + 1;
}"""


def test_every_page_fits_a_projector_a_large_screen_and_a_tablet(app):
    for title in (
        "Network",
        "Cutsets",
        "Step",
        "Why",
        "Race",
        "Trade-off",
        "Exercises",
        "Overview",
    ):
        page = app.go(title).page.locator(f".{title.lower()}-page")
        for width, height in ((820, 1180), (1920, 1080), (1280, 720)):
            app.page.set_viewport_size({"width": width, "height": height})
            app.page.wait_for_function(FITS, arg=page.element_handle())
