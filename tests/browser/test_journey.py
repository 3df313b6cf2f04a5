"""Load, see the cutsets, watch a sample and race Gibbs: on an example and on real networks."""

import re

import pytest
from playwright.sync_api import expect

from cutsetviz import find_cutset, load
from tests.shared_data import shared_path


def see_the_cutsets(app, network, evidence):
    app.go("Cutsets").press("Loop-cutset")
    assert app.names("cutset") == sorted(find_cutset(network, evidence).cutset)
    assert app.edge_count("marriage") > 0
    slider = app.page.get_by_role("slider", name="w", exact=True)
    box, widest = slider.bounding_box(), int(slider.get_attribute("max"))
    app.page.mouse.move(*app.centre(slider))
    app.page.mouse.down()
    for w in (0, 1, 2):
        x = box["x"] + 8 + (box["width"] - 16) * (w + 1) / (widest + 1)
        app.page.mouse.move(x, box["y"] + box["height"] / 2)
        # The button is still down, so nothing has been asked of the server.
        expected = find_cutset(network, evidence, w=w)
        assert app.names("cutset") == sorted(expected.cutset)
        assert app.page.locator('[data-readout="adjusted width"]').inner_text() == str(
            expected.width
        )
    app.page.mouse.up()
    expect(app.page.get_by_role("combobox", name="Cutset")).to_have_value("2-cutset")


def watch_a_sample(app):
    app.go("Step")
    app.press("Forward")
    # One step sends one message, or a whole run of messages of 1s.
    run = re.match(r"(\d+) messages in a row", app.page.locator(".narration").inner_text())
    expect(app.page.locator(".surface .message.fresh")).to_have_count(int(run[1]) if run else 1)
    app.page.get_by_label("Step size").select_option("variable")
    app.press("Play")
    expect(app.page.locator(".dart")).to_be_visible()
    app.press("Pause")
    expect(app.page.locator(".narration")).to_contain_text("The chain now has")


def race(app, cutset="Loop-cutset"):
    """The errors of Gibbs and of cutset sampling."""
    app.go("Race").average(3, reveal=False).race()
    expect(app.page.locator(".verdict").first).to_contain_text("Per sample")
    assert app.curves(1).keys() == {name for name in app.curves(0) if "predicted" not in name}
    return app.curves()["Gibbs"][1], app.curves()[cutset][1]


def test_the_opening_example(app):
    assert (app.names("evidence"), len(app.names())) == (["E"], 7)
    assert app.page.get_by_text("Deploy").count() == 0
    see_the_cutsets(app, load("figure1"), {"E": "e1"})
    app.pick("Cutset", "Hand-picked cutset")
    watch_a_sample(app)
    gibbs, cutset = race(app)
    assert gibbs[-1] < gibbs[0] / 100 and cutset[-1] < cutset[0] / 100


def test_hailfinder(app):
    path = shared_path("paper/hailfinder.bif.gz")
    app.upload(path)
    expect(app.page.locator(".node")).to_have_count(56)
    app.node("Dewpoints").click()
    app.page.locator(".inspector .state", has_text="LowMtsHighPl").click()
    app.settle().pick("Evidence", "R5Fcst = SIG")
    expect(app.page.locator(".node.evidence")).to_have_count(2)
    assert app.names("evidence") == ["Dewpoints", "R5Fcst"]
    see_the_cutsets(app, load(path), {"Dewpoints": "LowMtsHighPl", "R5Fcst": "SIG"})
    watch_a_sample(app)
    gibbs, cutset = race(app)
    assert gibbs[-1] > gibbs[0] / 3
    assert cutset[-1] < min(cutset[0] / 5, gibbs[-1] / 20)
    expect(app.page.locator(".warning")).to_contain_text("not ergodic")


def test_cpcs360b(app):
    path = shared_path("paper/cpcs360b.erg.gz")
    network = load(path)
    app.upload(path)
    expect(app.page.locator(".node")).to_have_count(360)
    name, state = network.names[300], network.variables[300].states[0]
    app.pick("Evidence", f"{name} = {state}")
    see_the_cutsets(app, network, {name: state})
    app.page.get_by_label("Find a variable").fill(name)
    app.page.keyboard.press("Enter")
    expect(app.node(name).locator(".name")).to_be_in_viewport()
    watch_a_sample(app)
    _, cutset = race(app, "2-cutset")
    assert cutset[-1] < cutset[0]


@pytest.mark.parametrize(
    ("contents", "message"),
    [
        (b"variable A { type discrete [2] {a, b}; }\nprobability (A) { table 0.5; }", "line 2"),
        (b"BAYES 2 2 2 2 2 1 0 2 0 1 4 1 0 0 1 4 1 0 0 1", "cycle"),
        (b'{"<b>x</b> [a](b)": "e1"}', "no variable '<b>x</b> [a](b)'"),
    ],
    ids=["broken", "cycle", "evidence"],
)
def test_a_bad_file_gets_a_message_and_the_work_stays(app, contents, message):
    app.upload({"name": "bad.txt", "mimeType": "text/plain", "buffer": contents})
    expect(app.problem).to_contain_text(message)
    assert (app.names("evidence"), len(app.names())) == (["E"], 7)
