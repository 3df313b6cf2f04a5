from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from cutsetviz.web.standalone import player_file
from tests.browser.driver import App
from tests.export.support import example

RANGES = "[...CSS.highlights.get('cutsetviz-term')]"
TEXT = "(r) => r.startContainer.data.slice(r.startOffset, r.endOffset)"
MARKED = f"""(element) => {RANGES}.filter((r) => element.contains(r.startContainer))
  .sort((a, b) => a.startOffset - b.startOffset).map({TEXT})"""
PLACE = """(element, word) => {
  const walker = document.createTreeWalker(element, NodeFilter.SHOW_TEXT);
  while (!walker.nextNode().data.includes(word));
  const [text, range] = [walker.currentNode, new Range()];
  range.setStart(text, text.data.indexOf(word));
  range.setEnd(text, range.startOffset + word.length);
  const box = range.getClientRects()[0];
  return [box.x + box.width / 2, box.y + box.height / 2];
}"""
SAY = """(page, text) => {
  page.querySelector(".said")?.remove();
  const said = { className: "said", textContent: text };
  page.prepend(Object.assign(document.createElement("p"), said));
}"""


def card(page):
    return page.locator(".cutsetviz-glossary .card")


def say(page, text):
    """As a page would, knowing nothing of the glossary."""
    page.locator(".page[aria-busy]").evaluate(SAY, text)
    return page.locator(".said")


def point_at(locator, word):
    locator.page.mouse.move(*locator.evaluate(PLACE, word))
    return card(locator.page).locator("h3")


def serious(page):
    found = Axe().run(page, context=".cutsetviz-glossary").response["violations"]
    return [each["id"] for each in found if each["impact"] in ("serious", "critical")]


def test_a_term_is_marked_once_and_opens_where_it_is_pointed_at(app):
    page = app.page
    said = say(page, "A Loop-cutset, a 2-cutset, two loops and a loop; a table, a dot, W, w, IBP.")
    assert said.evaluate(MARKED) == ["Loop-cutset", "2-cutset", "loops", "w", "IBP"]
    assert said.evaluate("p => p.childNodes.length") == 1
    expect(point_at(said, "IBP")).to_have_text("belief propagation")
    page.mouse.click(*card(page).evaluate(PLACE, "polytree"))
    expect(card(page).locator("h3")).to_have_text("polytree")
    page.keyboard.press("Escape")
    expect(card(page)).to_be_hidden()
    expect(point_at(said, "table")).to_have_text("table")
    page.mouse.move(600, 5)
    expect(card(page)).to_be_hidden()

    said = say(page, "See equations 28 and 29, 7 times.")
    expect(point_at(said, "equations")).to_contain_text(["Equation 28", "Equation 29"])
    expect(card(page).locator("math mfrac")).to_have_count(2)
    assert not serious(page)


def test_the_users_own_names_are_never_terms(app):
    assert say(app.page, "Weight and Sink; a sink.").evaluate(MARKED) == ["Weight", "Sink"]
    app.press("Type arcs")
    app.page.get_by_role("textbox", name="Structure").fill("Weight -> Sink")
    app.press("Apply")
    assert say(app.page, "Weight and Sink; a sink.").evaluate(MARKED) == ["sink"]
    assert say(app.go("Race").page, "Weight and Sink; a sink.").evaluate(MARKED) == ["sink"]


def test_the_sidebar_buttons_charts_lessons_and_dialogs_have_definitions(app):
    page = app.page
    expect(point_at(page.get_by_test_id("stSidebar"), "Evidence")).to_have_text("evidence")
    app.button("Add arc").hover()
    expect(card(page).locator("h3")).to_have_text("arc")
    app.press("Share")
    expect(point_at(page.get_by_role("dialog"), "seed")).to_have_text("seed")
    page.keyboard.press("Escape")
    expect(card(page)).to_be_hidden()
    expect(page.get_by_role("dialog")).to_be_visible()
    page.keyboard.press("Escape")

    app.go("Step").page.get_by_role("combobox", name="Algorithm").hover()
    expect(card(page).locator("h3")).to_have_text("cutset sampling")
    axis = app.go("Trade-off").page.locator(".plot text", has_text="MSE").first
    expect(point_at(axis, "MSE")).to_have_text("MSE")
    app.go("Lessons").page.wait_for_selector(".cutsetviz-lesson")
    lesson = page.locator(".cutsetviz-lesson").first
    lesson.evaluate("text => { text.firstChild.data = 'Now a polytree.'; }")
    assert lesson.evaluate(MARKED) == ["polytree"]


def test_the_keyboard_reaches_every_word_on_the_screen_and_the_whole_list(app):
    page, keyboard = app.page, app.page.keyboard
    say(page, "Its separator, then min-fill.")
    keyboard.press("?")
    count = int(card(page).locator(".keys").inner_text().split()[2])
    met = []
    for _ in range(count):
        met.append(card(page).locator("h3").inner_text())
        keyboard.press("ArrowRight")
    assert met[met.index("separator") + 1] == "min-fill"
    assert {"evidence", "arc"} <= set(met) and len(set(met)) == count
    keyboard.press("Escape")
    expect(card(page)).to_be_hidden()

    app.button("Add variable").focus()
    keyboard.press("Tab")
    expect(card(page).locator("h3")).to_have_text("arc")

    app.button("Glossary").press("Enter")
    words = page.get_by_role("dialog", name="Glossary")
    assert words.locator("h3").count() > 100
    keyboard.type("collider")
    expect(words.locator("h3")).to_have_text(["sink"])
    assert not serious(page)
    app.button("Close the glossary").press("Escape")
    expect(words).to_be_hidden()


def test_a_finger_opens_a_word_and_closes_it(browser, server):
    with browser.new_context(has_touch=True, viewport={"width": 1280, "height": 720}) as context:
        page = App(context.new_page()).open(server).page
        page.touchscreen.tap(*say(page, "It is ergodic.").evaluate(PLACE, "ergodic"))
        expect(card(page).locator("h3")).to_have_text("ergodic")
        page.touchscreen.tap(100, 680)
        expect(card(page)).to_be_hidden()


def test_the_offline_player_has_the_glossary(page, tmp_path):
    path = tmp_path / "player.html"
    path.write_bytes(player_file(example("figure1"), "cutset", "theorem").data)
    page.goto(path.as_uri())
    expect(point_at(say(page, "By Theorem 3.6."), "Theorem")).to_contain_text("Theorem 3.6")
    page.get_by_role("button", name="Glossary").click()
    expect(page.get_by_role("dialog", name="Glossary")).to_be_visible()
