from playwright.sync_api import expect

from tests.browser.driver import App
from tests.browser.test_journey import watch_a_sample

# What JavaScript and the DOM have gained since Safari 17.0, the oldest that docs/install.md names.
FORGET = """
const iterators = Object.getPrototypeOf(Object.getPrototypeOf([].values()));
for (const [holder, names] of [
  [Map, "groupBy"], [Object, "groupBy"], [Promise, "withResolvers try"], [AbortSignal, "any"],
  [Element.prototype, "checkVisibility"], [URL, "parse"], [RegExp, "escape"], [Math, "sumPrecise"],
  [Map.prototype, "getOrInsert getOrInsertComputed"], [CSS, "highlights"],
  [window, "Highlight Iterator requestIdleCallback"],
  [iterators, "drop every filter find flatMap forEach map reduce some take toArray"],
]) for (const name of names.split(" ")) delete holder[name];
"""


def test_the_app_does_without_what_came_after_safari_17(page, server):
    page.add_init_script(FORGET)
    app = App(page).open(server)
    arcs = app.edge_count("arc")
    app.connect("A", "G")
    assert app.settle().edge_count("arc") == arcs + 1
    app.connect("G", "A")
    expect(page.locator(".refusal").first).to_contain_text("G → A → G")
    app.press("Glossary")
    expect(page.get_by_text("On this screen")).to_be_visible()
    page.keyboard.press("Escape")
    watch_a_sample(app)
    app.go("Cutsets").go("Why").go("Race").press("Start")
    expect(page.locator(".plot .scatterlayer path").first).to_be_attached()
