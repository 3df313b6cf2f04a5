"""Uncertain findings by mouse and keyboard, and titles on every page."""

import re

import pytest
from playwright.sync_api import expect

from cutsetviz import infer
from cutsetviz.formats.stored.link import View, format_query
from tests.browser.driver import App
from tests.browser.test_accessibility import serious_violations
from tests.titled import TITLES, garden

BOX = ".node.virtual"


@pytest.fixture
def opened(page, server):
    return lambda project: App(page).open(f"{server}?{format_query(project, View())}")


def shift_click(app, locator):
    app.page.keyboard.down("Shift")
    app.page.mouse.click(*app.centre(locator))
    app.page.keyboard.up("Shift")
    app.settle()


def check_bar(app, likelihood):
    result = infer(garden().drawn, {"Node4": "State0"}, likelihood=likelihood)
    shown = app.state("Showers", "so").locator(".value")
    expect(shown).to_have_text(f"{result.marginals['Node3']['State0']:.1%}")


def test_shift_clicks_say_probably_then_anything_but_then_nothing(opened):
    app = opened(garden(likelihoods={}))
    for numbers, text in (((0.8, 0.2), "0.8 : 0.2"), ((0, 1), "0 : 1")):
        shift_click(app, app.state("Overcast", "so"))
        expect(app.page.locator(f"{BOX} .name")).to_have_text(text)
        check_bar(app, {"Node1": numbers})
        assert len(app.names("cutset")) == 1
    shift_click(app, app.state("Overcast", "so"))
    expect(app.page.locator(BOX)).to_have_count(0)
    app.press("Undo")
    expect(app.page.locator(BOX)).to_have_count(1)
    app.page.mouse.click(*app.centre(app.state("Overcast", "so")))
    expect(app.page.locator(BOX)).to_have_count(0)
    assert app.settle().names("cutset") == []


def test_the_sliders_work_by_keyboard_and_the_finding_survives_a_refresh(opened):
    app = opened(garden(likelihoods={}))
    app.node("Overcast").focus()
    for key in ("Shift+Enter", "Tab", "Tab", *["ArrowLeft"] * 10):
        app.page.keyboard.press(key)
    check_bar(app.settle(), {"Node1": (1, 0.5)})
    assert not serious_violations(app)
    app.page.keyboard.press("Escape")
    expect(app.node("Overcast")).to_be_focused()
    app.page.reload()
    expect(app.page.locator(f"{BOX} .name")).to_have_text("1 : 0.5")
    app.page.get_by_role("button", name="Remove Report on Overcast").click()
    expect(app.page.locator(BOX)).to_have_count(0)


def test_a_box_opens_its_numbers_and_p_of_e_has_them_as_given(opened):
    app = opened(garden(findings={}, likelihoods={"Node1": (4, 1)}))
    expect(app.page.locator(".status")).to_contain_text("P(e) = 2.50")
    app.page.mouse.click(*app.centre(app.page.locator(BOX)))
    for state, shown in (("so", "0 : 1"), ("not so", "0 : 1")):
        field = app.page.get_by_label(f"Exact likelihood of {state}", exact=True)
        field.fill("0")
        field.press("Enter")
        expect(app.settle().page.locator(f"{BOX} .name")).to_have_text(shown)
    expect(app.problem).to_contain_text("'Overcast' is zero for every state")
    expect(field).to_have_value("1")
    app.press("Retract")
    expect(app.page.locator(BOX)).to_have_count(0)


def test_no_box_hides_a_variable(opened):
    app = opened(garden(likelihoods={f"Node{k}": (0.8, 0.3) for k in (1, 2, 3, 4)}))
    for title in ("Network", "Cutsets"):
        boxes = [each.bounding_box() for each in app.go(title).page.locator(".node").all()]
        assert len(boxes) == 8
        for k, a in enumerate(boxes):
            for b in boxes[:k]:
                sides = (("x", "width"), ("y", "height"))
                assert any(a[p] > b[p] + b[s] or b[p] > a[p] + a[s] for p, s in sides)


def test_every_page_shows_titles_and_a_new_title_survives_a_refresh(opened):
    app = opened(garden())

    def check():
        text = app.page.locator(".page[aria-busy]").first.inner_text()
        text += app.page.get_by_test_id("stSidebar").inner_text()
        assert any(title in text for title in TITLES) and not re.search(r"Node\d|State\d", text)

    app.page.mouse.dblclick(*app.centre(app.node("Overcast").locator(".name")))
    app.page.keyboard.type("Grey sky\n")
    app.settle().press("Table")
    check()
    app.page.reload()
    expect(app.node("Report on Grey sky")).to_be_visible()
    app.go("Cutsets").page.mouse.click(*app.centre(app.node("Showers")))
    expect(app.settle().page.get_by_test_id("stSidebar")).to_contain_text("Showers")
    expect(app.problem).to_have_count(0)
    for title in ("Step", "Why", "Race", "Exercises"):
        app.go(title)
        if title == "Race":
            app.page.get_by_text("One variable").click()
            expect(app.page.get_by_role("combobox", name="Variable")).to_have_value("Grey sky = so")
        if title == "Exercises":
            app.press("Your network")
            expect(app.node("Report on Grey sky")).to_be_visible()
        check()
