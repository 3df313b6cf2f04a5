"""From a stuck-chain warning to a race with auto, in one click."""

from playwright.sync_api import expect


def test_the_warning_s_button_races_auto_which_wins(app):
    app.pick("Network", "Stairs")
    app.go("Race").average(3, reveal=False).race()
    expect(app.page.locator(".warning").first).to_contain_text("use the method auto")
    app.press("Race Auto")
    expect(app.page.locator(".race-page table")).to_contain_text("Auto")
    app.page.wait_for_selector('.race-page[data-state="over"]')
    expect(app.page.locator(".verdict").first).to_contain_text("Auto")
    expect(app.page.locator(".words")).to_contain_text("Auto, at w = ")
    expect(app.button("Race Auto")).to_have_count(0)


def test_the_button_leads_from_the_trade_off_page_to_the_race(app):
    app.pick("Network", "Stairs")
    app.pick("Cutset", "Gibbs")
    app.go("Trade-off").average(1).press("Sweep every w")
    app.button("Race Auto").click()
    expect(app.page.locator(".race-page table")).to_contain_text("Auto")
