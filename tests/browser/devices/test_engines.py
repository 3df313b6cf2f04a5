"""One journey in Firefox and in Safari's engine, as a student on the class server."""

import time

import pytest

from cutsetviz import load
from tests.browser.devices.engines import PATIENCE, firefox, webkit
from tests.browser.devices.room import ADDRESS, room

CONTROL, ENTER, ESCAPE = "\ue009", "\ue007", "\ue00c"
# `all` looks into the components too. `spot` is where an element can be clicked, if it can.
PRELUDE = """
const roots = () =>
  [document, ...[...document.querySelectorAll("div")].flatMap((each) => each.shadowRoot ?? [])];
const all = (selector, text = "") => roots()
  .flatMap((root) => [...root.querySelectorAll(selector)])
  .filter((each) => each.textContent.includes(text));
const isQuiet = () => !all('.page[aria-busy="true"]').length
  && all('[data-test-script-state="notRunning"]').length > 0;
const spot = (element) => {
  const { x, y, width, height } = element.getBoundingClientRect();
  const point = [x + width / 2, y + height / 2].map(Math.round);
  const top = element.getRootNode().elementFromPoint(...point);
  return width && !element.disabled && (element.closest("svg") ?? element).contains(top) && point;
};
"""
NOTE_FAULTS = """window.faults = [];
addEventListener("error", (event) => event.error && faults.push(event.message));
addEventListener("unhandledrejection", (event) => faults.push(String(event.reason)));"""

NEW_FIELD = """document.body.appendChild(Object.assign(document.createElement("textarea"),
  { id: "pasted", style: "position: fixed; top: 0" })).focus()"""


class Student:
    def __init__(self, send):
        self.send = send

    def read(self, expression, *arguments):
        return self.send("ExecuteScript", script=f"{PRELUDE}return {expression}", args=arguments)

    def until(self, expression, *arguments):
        """Its value, once that is true and has held still with the server quiet."""
        deadline, before = time.monotonic() + PATIENCE, None
        while True:
            value = self.read(f"isQuiet() && ({expression})", *arguments)
            if value and value == before:
                return value
            assert time.monotonic() < deadline, (expression, arguments, self.text(".page"))
            before = value
            time.sleep(0.05)

    def text(self, selector):
        return " ".join(self.read("all(arguments[0]).map((each) => each.textContent)", selector))

    def sees(self, selector, text=""):
        self.until("all(...arguments).length", selector, text)

    def spot(self, selector, text=""):
        return self.until("all(...arguments).map(spot).find(Boolean)", selector, text)

    def mouse(self, *steps):
        """Each step is a point to move to, "Down" or "Up"."""
        actions = [
            {"type": f"pointer{step}", "button": 0}
            if isinstance(step, str)
            else {"type": "pointerMove", "x": step[0], "y": step[1], "duration": 0}
            for step in steps
        ]
        self.send("PerformActions", actions=[{"type": "pointer", "id": "m", "actions": actions}])

    def click(self, selector, text=""):
        self.mouse(self.spot(selector, text), "Down", "Up")

    def type(self, text, held=""):
        strokes = [(way, key) for key in text for way in ("Down", "Up")]
        strokes = [("Down", held), *strokes, ("Up", held)] if held else strokes
        actions = [{"type": f"key{way}", "value": key} for way, key in strokes]
        self.send("PerformActions", actions=[{"type": "key", "id": "k", "actions": actions}])

    def go(self, title):
        self.click('[data-testid="stTopNavLink"]', title)
        self.sees(f".{title.lower()}-page")


def name(variable):
    return f'.node[data-name="{variable}"] .name'


def edit_the_network(student):
    student.click('.node[data-name="G"] [data-state="g1"]')
    student.sees('.node.evidence[data-name="G"]')
    student.mouse(student.spot(name("A")), "Down", student.spot(name("G")), "Up")
    student.until("/^A -> .*G/m.test(all('textarea')[0].value)")

    x, y = student.spot(name("A"))
    student.mouse((x - 250, y), "Down", "Up", "Down", "Up")
    student.sees(name("H"))
    assert student.read("String(getSelection())") == ""
    surface = "getComputedStyle(all('.surface')[0])"
    assert student.read(f"{surface}.userSelect ?? {surface}.webkitUserSelect") == "none"

    student.click("button", "Table")
    student.click(".table-editor td input")
    student.type(f"0.8{ENTER}")
    student.sees('.node[data-name="H"]', "80")
    assert student.read("all('.table-editor td input').map((each) => each.value)") == ["0.8", "0.2"]


def copy_the_link(student):
    student.click("button", "Share")
    student.click('[data-testid="stCode"] button')
    link = student.text('[role="dialog"] code').strip()
    assert link.startswith(f"{ADDRESS}/?v=")
    student.type(ESCAPE)
    student.until("!all('[role=dialog]').length")
    student.read(NEW_FIELD)
    student.type("v", held=CONTROL)
    student.until("all('#pasted')[0].value === arguments[0]", link)
    student.read("all('#pasted')[0].remove()")


def watch_a_sample_and_race(student):
    student.go("Cutsets")
    student.sees(".surface .edge.marriage")
    student.go("Step")
    student.click("button", "100 more samples")
    student.sees(".progress", "Sample 100")
    student.go("Race")
    student.click("button", "Start")
    student.sees(".plot .scatterlayer path")


@pytest.mark.parametrize("engine", [firefox, webkit], ids=lambda engine: engine.__name__)
def test_a_student_edits_shares_steps_and_races(engine, server, tmp_path):
    with room(server) as proxy, engine(tmp_path, proxy.port) as send:
        student = Student(send)
        send("SetWindowRect", width=1300, height=820)
        send("Navigate", url=ADDRESS)
        send("ExecuteScript", script=NOTE_FAULTS, args=[])
        student.until("all('.node').length === arguments[0]", len(load("figure1")))
        assert student.read("isSecureContext") is False
        edit_the_network(student)
        copy_the_link(student)
        watch_a_sample_and_race(student)
        assert student.read("faults") == [] and not student.text('[data-testid="stException"]')
    assert proxy.refused == []
