from playwright.sync_api import expect


def test_the_four_forms_keep_the_variables_in_place(app):
    app.go("Cutsets")
    place = app.centre(app.node("F").locator(".name"))
    assert (app.edge_count("marriage"), app.edge_count("arc")) == (2, 0)
    app.press("Conditioned")
    expect(app.page.locator('.replica[data-name="B"]')).to_have_count(2)
    expect(app.page.locator(".caption").first).to_contain_text("polytree, where")
    assert (app.edge_count("marriage"), app.edge_count("arc")) == (0, 8)
    assert app.centre(app.node("F").locator(".name")) == place
    app.pick("Network", "Asia")
    app.pick("Cutset", "2-cutset")
    app.press("Build the tree")
    app.page.get_by_label("Position in the construction").press("End")
    assert app.edge_count("fill") == 1
    app.press("3 Sum out")
    assert (app.edge_count("fill"), app.names("active")) == (0, ["Asia"])


def test_an_own_cutset_is_judged_and_used_on_other_pages(app):
    app.go("Cutsets").press("Clear")
    assert (app.edge_count("loop"), app.names("sink")) == (7, ["F", "G"])
    app.node("F").click()
    app.node("A").click()
    app.node("A").click()
    verdict = app.settle().page.locator(".verdict")
    expect(verdict).to_contain_text("F is fixed, but it is a sink")
    assert (app.edge_count("loop"), app.names("sink")) == (4, ["F"])
    expect(app.page.locator(".cluster.oversized")).to_have_count(0)
    app.press("Aim for a width")
    expect(app.page.locator(".cluster.oversized")).to_have_text("A, B, C")
    app.node("A").click()
    expect(verdict).to_contain_text("This is a loop-cutset")
    app.node("C").hover()
    expect(app.page.locator(".cluster.lit")).to_have_text("B, C")
    assert app.go("Step").names("cutset") == ["A", "F"]
    app.go("Cutsets").press("Compare finders")
    expect(app.page.locator(".finder")).to_have_count(6)
    minimum = app.page.locator(".finder", has_text="proved minimum")
    expect(minimum.locator("td").nth(4)).to_have_text("0.029")  # K of {B}
    app.press("Use the cutset of the proved minimum finder")
    assert app.names("cutset") == ["B"]
