import json

import pytest
from playwright.sync_api import expect

from cutsetviz import load
from tests.browser.driver import SETTINGS, App
from tests.browser.processes import free_port, serving
from tests.shared_data import shared_path

CORNERS = [(700, 180), (550, 350), (850, 350), (700, 520)]


def draw_diamond(app):
    app.press("New")
    expect(app.page.locator(".node")).to_have_count(0)
    for point in CORNERS:
        app.page.mouse.dblclick(*point)
    for parent, child in ("AB", "AC", "BD", "CD"):
        app.connect(parent, child)
    return app.settle()


def structure(app):
    return app.settle().page.locator("textarea").input_value()


def paste(app, label, text):
    script = """(field, text) => {
        const clipboardData = new DataTransfer();
        clipboardData.setData("text", text);
        field.dispatchEvent(new ClipboardEvent("paste", { clipboardData, cancelable: true }));
    }"""
    app.page.get_by_label(label, exact=True).evaluate(script, text)
    app.settle()


def cells(app):
    return app.page.locator(".table-editor td input").evaluate_all("all => all.map(c => c.value)")


def test_a_state_is_observed_and_retracted_and_an_impossible_one_refused(app):
    app.pick("Network", "Sprinkler")
    expect(app.state("Rain", "yes")).to_contain_text("70.8%")
    app.state("Sprinkler", "off").click()
    expect(app.state("Rain", "yes")).to_contain_text("100%")
    app.state("Rain", "no").click()
    expect(app.problem).to_contain_text("impossible")
    assert app.settle().names("evidence") == ["Sprinkler", "WetGrass"]
    app.state("Sprinkler", "off").click()
    expect(app.state("Rain", "yes")).to_contain_text("70.8%")


def test_the_diamond_is_drawn_edited_and_undone(app):
    draw_diamond(app)
    assert app.names("cutset") in (["A"], ["B"], ["C"])
    app.connect("D", "A")
    expect(app.page.locator(".refusal").first).to_contain_text("D → A → B → D")
    assert (app.edge_count("refused"), app.edge_count("arc")) == (2, 4)

    app.page.mouse.click(625, 435)
    app.press("Reverse")
    app.node("C").locator(".name").dblclick()
    app.page.keyboard.type("<b>r</b>\n")
    assert structure(app) == "A -> B, <b>r</b>\n<b>r</b> -> D\nD -> B"
    expect(app.node("<b>r</b>").locator(".name")).to_have_text("<b>r</b>")
    app.drag(CORNERS[0], (500, 160))
    assert app.settle().centre(app.node("A")) == pytest.approx((500, 160), abs=2)
    app.node("D").locator(".name").click()
    app.page.keyboard.press("Delete")
    assert structure(app) == "A -> B, <b>r</b>"
    for _ in range(4):
        app.page.keyboard.press("Control+z")
    assert structure(app) == "A -> B, C\nB -> D\nC -> D"
    app.press("Redo")
    assert structure(app) == "A -> B, C\nC -> D\nD -> B"


def test_the_toolbar_and_the_keyboard_do_the_same(app):
    app.press("New", "Add variable", "Add variable", "Add arc")
    for name in "AB":
        app.node(name).focus()
        app.page.keyboard.press("Enter")
    assert structure(app) == "A -> B"
    app.page.keyboard.press("Enter")
    app.press("Reverse the arc from A", "Auto layout")
    assert structure(app) == "B -> A"
    assert app.centre(app.node("B"))[1] < app.centre(app.node("A"))[1]


def test_twenty_quick_edits_all_arrive_and_survive_a_refresh(app):
    app.press("New")
    expect(app.page.locator(".node")).to_have_count(0)
    for k in range(20):
        app.page.mouse.dblclick(360 + 170 * (k % 5), 160 + 120 * (k // 5))
    app.page.reload()
    expect(app.page.locator(".node")).to_have_count(20)
    assert len(structure(app).split()) == 20


def test_an_edit_survives_a_refresh_between_its_receipt_and_the_tabs_new_copy(page, server):
    withheld = []

    def relay(tab):
        def pass_on(message):
            if not any(words in message for words in withheld):
                tab.send(message)

        tab.connect_to_server().on_message(pass_on)

    page.route_web_socket("**/stream", relay)
    app = App(page).open(server)
    withheld.append(b'[{"variables":')
    app.press("Add variable")
    withheld.clear()
    assert len(app.open(server).settle().names()) == 8


def test_a_drawing_survives_a_restart_of_the_server(page):
    port = free_port()
    with serving(port, "figure1") as address:
        app = draw_diamond(App(page).open(address))
    page.locator(".surface").dispatch_event("dblclick", {"clientX": 1000, "clientY": 200})
    with serving(port):
        expect(app.state("E", "yes")).to_contain_text("%")
        assert structure(app) == "A -> B, C\nB -> D\nC -> D\nE"


def test_a_table_takes_typing_pastes_and_presets(app):
    draw_diamond(app).press("Table")
    paste(app, "yes, yes, yes", "B\tC\tyes\tno\r\nyes\tyes\t0,25\t75 %\r\nyes\tno\t1/2\t0.5\r\n")
    assert cells(app)[:4] == ["0.25", "0.75", "0.5", "0.5"]
    paste(app, "yes, yes, yes", "0,1\toops")
    expect(app.page.locator(".table-editor .refusal")).to_contain_text("“oops” in row 1, column 2")
    paste(app, "yes, yes, yes", "1\t3")
    expect(app.page.locator(".table-editor .refusal")).to_contain_text("must add up to 1")
    app.press("Normalise")
    app.page.get_by_label("no, no, no", exact=True).fill("10%")
    app.page.keyboard.press("Tab")
    assert cells(app.settle())[:2] + cells(app)[6:] == ["0.25", "0.75", "0.9", "0.1"]
    app.press("XOR")
    assert cells(app)[::2] == ["0", "1", "1", "0"]
    app.press("Add state")
    app.page.get_by_label("Name of the state state3").fill("maybe")
    app.page.keyboard.press("Enter")
    expect(app.state("D", "maybe")).to_contain_text("33.3%")


def test_determinism_sharpens_without_overwriting(app):
    before = app.state("C", "c0").text_content()
    slider = app.unfold(SETTINGS).page.get_by_role("slider", name="Determinism")
    slider.press("End")
    expect(app.state("C", "c0")).not_to_have_text(before)
    expect(app.settle().page.get_by_text("Determinism is at")).to_be_visible()
    slider.press("Home")
    expect(app.state("C", "c0")).to_have_text(before)


def test_typed_structure_and_its_errors(app):
    app.press("New", "Type arcs")
    app.page.locator("textarea").fill("rain -> B, C\nB, C ->")
    app.press("Apply")
    expect(app.problem).to_contain_text("Line 2")
    app.page.locator("textarea").press("Control+End")
    app.page.keyboard.type(" D")
    app.press("Apply")
    assert (app.names(), app.edge_count("arc")) == (["B", "C", "D", "rain"], 4)


def test_a_generated_network_is_saved_and_opened_again(app, tmp_path):
    app.press("Generate")
    app.page.get_by_role("radio", name="Grid").click()
    app.settle().press("Generate the network")
    expect(app.page.locator(".node")).to_have_count(20)
    evidence = app.names("evidence")
    app.press("Save")
    app.page.get_by_role("radio", name="Hugin").click()
    for label, filename in (("Download the project", "p.json"), ("Download the network", "n.net")):
        with app.settle().page.expect_download() as download:
            app.button(label).click()
        download.value.save_as(tmp_path / filename)
    assert load(tmp_path / "n.net") == load(tmp_path / "p.json")
    assert sorted(json.loads((tmp_path / "p.json").read_text())["evidence"]) == evidence
    app.page.keyboard.press("Escape")
    app.settle().press("New")
    app.upload(tmp_path / "p.json")
    expect(app.page.locator(".node")).to_have_count(20)
    assert app.names("evidence") == evidence


def test_a_course_folder_feeds_the_picker_and_the_catalogue(page, tmp_path):
    course = {
        "CUTSETVIZ_NETWORKS": str(shared_path("paper").parent),
        "CUTSETVIZ_CACHE": str(tmp_path),
    }
    with serving(free_port(), "asia", **course) as address:
        app = App(page).open(address)
        assert app.names("evidence") == ["Dyspnoea", "XRay"]
        app.pick("Network", "paper/hailfinder.bif.gz")
        expect(page.locator(".node")).to_have_count(56)
        app.press("Benchmarks", "Open the network")
        expect(page.locator(".node")).to_have_count(54)
        expect(page.locator(".story")).to_contain_text("Pradhan")
