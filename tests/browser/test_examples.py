from playwright.sync_api import expect


def test_the_wells_show_a_labelled_answer_until_the_evidence_changes(app):
    label = app.page.locator('[data-part="provenance"]')
    expect(label).to_be_hidden()
    app.pick("Network", "Wells")
    expect(label).to_contain_text("worked out beforehand by slow exact conditioning")
    expect(app.page.locator('[data-part="hint"]')).to_contain_text("Click a variable")
    app.node("Elm").click()
    expect(app.page.locator(".inspector .state").last).to_contain_text("71.6%")
    app.node("Day1").click()
    app.page.locator(".inspector .state").filter(has_text="pass").click()
    expect(app.page.locator(".story")).to_contain_text("No posteriors are shown")
    expect(label).to_be_hidden()
