"""What a user can do with the app, for the browser tests and the screenshot script."""

from playwright.sync_api import expect

SOURCES, SETTINGS = "Open, make or save", "More settings"
FOLDED = dict.fromkeys(("New", "Generate", "Benchmarks", "Save"), SOURCES)
FOLDED["Random evidence"] = SETTINGS
MOST_STIRS = 4  # a live chart is never quiet for long
# Counted in the tab's own frames: on a busy machine a click's request, or the drawing of the
# answer, can come later than any fixed wait.
STAYS_QUIET = """async () => {
  for (let frames = 0; frames < 5; frames += 1) {
    await new Promise((done) => requestAnimationFrame(() => setTimeout(done, 10)));
    const isBusy = window.cutsetvizPage?.element.matches('[aria-busy="true"]')
      && window.cutsetvizPage.element.isConnected;
    if (isBusy || !document.querySelector('[data-test-script-state="notRunning"]')) return false;
  }
  return true;
}"""

# A click is lost while the fold is still sliding open.
IS_UNFOLDED = """fold => fold.open && !fold.style.height && !fold.getAnimations().length
  && !fold.querySelector("[inert]")"""


class App:
    def __init__(self, page):
        self.page = page

    def open(self, address):
        self.page.goto(address)
        self.page.wait_for_selector(".page[aria-busy]")
        return self.settle()

    def settle(self):
        """Wait until the server has answered everything."""
        for _ in range(MOST_STIRS):
            if self.page.evaluate(STAYS_QUIET):
                break
            expect(self.page.locator('.page[aria-busy="true"]')).to_have_count(0)
            self.page.wait_for_selector('[data-test-script-state="notRunning"]')
        return self

    def go(self, title):
        self.page.get_by_test_id("stTopNavLink").filter(has_text=title).last.click()
        if title != "Lessons":
            self.page.wait_for_selector(f".{title.lower()}-page")
        return self.settle()

    def button(self, name):
        return self.page.get_by_role("button", name=name, exact=True).first

    def press(self, *names):
        for name in names:
            if name in FOLDED:
                self.unfold(FOLDED[name])
            self.button(name).click()
            self.settle()

    def unfold(self, title):
        """Open a fold of the sidebar, unless it is open."""
        fold = self.page.get_by_test_id("stSidebar").locator("details", has_text=title)
        if fold.get_attribute("open") is None:
            fold.locator("summary").click()
            self.page.wait_for_function(IS_UNFOLDED, arg=fold.element_handle())
        return self

    def pick(self, label, option):
        field = self.page.get_by_role("combobox", name=label).first
        field.click()
        field.fill(option)
        self.page.get_by_role("option", name=option).first.click()
        self.page.keyboard.press("Escape")
        self.settle()

    def upload(self, *files):
        self.unfold(SOURCES)
        self.page.locator("input[type=file]").set_input_files(files)
        # The uploader is emptied once the files have been read.
        self.page.wait_for_timeout(300)
        expect(self.page.get_by_test_id("stFileChip")).to_have_count(0)
        self.settle()

    def node(self, name):
        return self.page.locator(f'.node[data-name="{name}"]')

    def state(self, name, state):
        return self.node(name).locator(f'[data-state="{state}"]')

    def names(self, role="node"):
        nodes = self.page.locator(f".node.{role}")
        return sorted(nodes.evaluate_all("nodes => nodes.map(node => node.dataset.name)"))

    def edge_count(self, style):
        groups = self.page.locator(f".surface .edges .edge.{style}:not(.gone)")
        return sum(map(int, groups.evaluate_all("groups => groups.map(g => g.dataset.count)")))

    def centre(self, locator):
        box = locator.bounding_box()
        return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2

    def drag(self, start, end):
        self.page.mouse.move(*start)
        self.page.mouse.down()
        self.page.mouse.move(*end, steps=3)
        self.page.mouse.up()

    def connect(self, parent, child):
        self.drag(*(self.centre(self.node(name).locator(".name")) for name in (parent, child)))

    def average(self, runs, reveal=True):
        """Ten runs of every sampler, slowly revealed, take longer than most tests need."""
        self.page.get_by_test_id("stPopoverButton").click()
        field = self.page.get_by_label("Runs to average")
        field.fill(str(runs))
        field.press("Enter")
        if not reveal:
            self.settle().page.get_by_text("Reveal slowly").click()
        self.page.get_by_test_id("stPopoverButton").click()
        return self.settle()

    def race(self):
        self.press("Start")
        self.page.wait_for_selector('.race-page[data-state="over"]')
        self.settle()

    def curves(self, chart=0):
        """The lines that Plotly has drawn, as {name: (xs, ys)}."""
        plot = self.page.locator(".plot").nth(chart)
        script = "p => (p.data ?? []).filter(t => !t.fill).map(t => [t.name, [t.x, t.y]])"
        return dict(plot.evaluate(script))

    @property
    def problem(self):
        return self.page.locator(".cutsetviz-problem")
