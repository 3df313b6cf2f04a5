import re

from playwright.sync_api import expect

from cutsetviz import load, trace
from cutsetviz.web.standalone import player_file
from tests.browser.driver import App
from tests.browser.test_export import choose, download, exported_svg
from tests.export.support import AWKWARD, awkward_project, svg_messages, svg_texts


def step_to(app, kind, key="ArrowRight"):
    for _ in range(60):
        app.page.keyboard.press(key)
        if app.page.locator(".step-page").get_attribute("data-kind") == kind:
            return app.page.locator(".narration").inner_text()
    raise AssertionError(f"no {kind} came")


def test_a_sample_is_told_with_the_engines_numbers(app):
    events = trace(load("figure1"), {"E": "e1"}, cutset=["B", "D"]).events
    draw = next(event for event in events if event["kind"] == "draw")
    app.go("Step")
    assert step_to(app, "message", "PageDown").startswith("Inward pass")
    step_to(app, "candidate")
    statuses = [app.page.locator(f".surface .message.{s}").count() for s in ("stale", "held")]
    assert (statuses, app.page.locator(".cluster.subtree").count()) == ([1, 1], 2)
    app.page.mouse.click(*app.centre(app.page.locator(".surface .message.stale .heads")))
    expect(app.page.locator(".details")).to_contain_text("This message is stale")
    first = [e for e in events if e["kind"] == "message"][1]["table"]
    expect(app.page.locator(".details td:last-child")).to_have_text([f"{p:#.3g}" for p in first])
    assert step_to(app, "draw").endswith(f"lands on B = {draw['value']}.")
    expect(app.page.locator(".board")).to_contain_text(f"{draw['distribution']['b0']:#.3g}")
    expect(app.page.locator('[aria-current="true"]').last).to_contain_text("draw a new value")
    step_to(app, "estimate")
    expect(app.page.locator('[data-count="plain"]')).to_have_text("12")
    shown = events[-1]["estimates"]["A"]["a0"]
    expect(app.page.locator(".estimate").first).to_contain_text(f"{shown:.1%}")
    assert step_to(app, "start", "PageUp").startswith("Only the cutset")


def test_leaping_replaying_reseeding_and_the_plain_schedule(app):
    app.go("Step")
    first = step_to(app, "draw")
    app.press("100 more samples", "100 more samples", "Map of tuples")
    expect(app.page.locator(".progress")).to_have_text("Sample 200")
    visited = re.findall(r"visited ([\d.]+)%", app.page.locator(".map").text_content())
    assert sum(map(float, visited)) == 100
    app.press("Back")
    expect(app.page.locator(".progress")).to_have_text("Sample 199")
    app.press("Replay")
    app.page.get_by_role("button", name="Plain").click()
    assert step_to(app.settle(), "draw") == first
    expect(app.page.locator('[data-count="plain"]')).to_have_text("4")
    app.press("New seed")
    assert step_to(app, "draw") != first
    app.page.keyboard.press(" ")
    expect(app.button("Pause")).to_be_visible()


def test_gibbs_islands_conditioning_and_the_empty_cases(app):
    app.go("Step").pick("Network", "Asia")
    app.press("Gibbs")
    assert "Markov blanket" in step_to(app, "turn")
    assert (app.names("active"), app.names("blanket")) == (["Asia"], ["TB"])
    expect(app.page.locator(".tuple-map")).to_contain_text("2 islands")
    app.press("Conditioning")
    step_to(app, "estimate")
    assert "the answer is exact" in step_to(app, "estimate")
    expect(app.button("Forward")).to_be_disabled()
    app.press("Cutset sampling")
    app.pick("Cutset", "2-cutset")
    expect(app.page.locator(".remark")).to_contain_text("The cutset is empty")
    app.press("Random evidence")
    app.page.get_by_text("Leaves only").click()
    app.settle().page.get_by_label("Findings").fill("8")
    app.press("Replace the evidence")
    expect(app.page.locator(".obstacle")).to_contain_text("Every variable is observed")


def messages_on(page):
    script = "all => all.map(each => [each.dataset.message, each.classList[1]])"
    found = page.locator(".message[data-message]").evaluate_all(script)
    return {key: status for key, status in found if status != "unsent"}


def test_an_exported_step_is_the_step_on_the_screen(app):
    app.go("Step")
    app.page.get_by_label("Position in the run").fill("30")
    narration, messages = app.page.locator(".narration").inner_text(), messages_on(app.page)
    fixed = app.page.locator(".cluster .fixed").all_text_contents()
    estimates = app.page.locator(".estimate .value").all_text_contents()
    data = exported_svg(app, "animation")
    texts = svg_texts(data)
    assert narration in " ".join(texts)
    assert svg_messages(data) == messages
    assert [each for each in texts if each in fixed][: len(fixed)] == fixed
    assert [each for each in texts if each.endswith("%")] == estimates
    app.press("Export the animation")
    choose(app, "Animation")
    assert download(app, "Download HTML player").startswith(b"<!doctype html>")


def test_the_html_file_plays_offline(page, tmp_path):
    path = tmp_path / "player.html"
    path.write_bytes(player_file(awkward_project(), "cutset", "theorem").data)
    page.context.set_offline(True)
    page.goto(path.as_uri())
    player, narration = App(page), page.locator(".narration")
    expect(narration).to_contain_text("Only the cutset gets values")
    assert player.names() == sorted(AWKWARD)
    assert page.get_by_role("button", name="New seed").count() == 0
    assert page.locator("button.export").count() == 0

    player.button("Forward").click()
    expect(narration).to_contain_text("Inward pass")
    on_board = page.locator(".board td").all_inner_texts()
    player.button("Numbers").click()
    expect(page.locator(".details h2")).to_contain_text("Message from cluster")
    assert page.locator(".details td:last-child").all_inner_texts() == on_board
    page.mouse.click(*player.centre(page.locator('[data-cluster="1"] .box')))
    expect(page.locator(".details h2")).to_contain_text("Cluster 2")

    page.get_by_label("Speed").select_option("32")
    player.button("Play").click()
    expect(page.locator(".progress")).not_to_have_text("Sample 1")
    player.button("Pause").click()
    player.button("Replay").click()
    expect(page.locator(".progress")).to_have_text("Sample 1")
    page.get_by_role("button", name="Plain").click()
    expect(page.get_by_role("button", name="Plain")).to_have_attribute("aria-pressed", "true")
    player.button("Gibbs").click()
    expect(narration).to_contain_text("Gibbs gives every unobserved variable")
    player.button("Conditioning").click()
    expect(narration).to_contain_text("Tuple 1 of 4")
    page.get_by_label("Position in the run").press("End")
    expect(narration).to_contain_text("the answer is exact")
