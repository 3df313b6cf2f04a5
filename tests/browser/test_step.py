import re
from dataclasses import replace
from itertools import islice

from playwright.sync_api import expect

from cutsetviz import infer, load, trace
from cutsetviz.experiments.checks import chain_warning
from cutsetviz.export.views.step import project_run
from cutsetviz.figures.playback import run_frames
from cutsetviz.formats.sources.examples import load_example
from cutsetviz.formats.stored.link import View, format_query
from cutsetviz.web.standalone import player_file
from tests.browser.driver import App
from tests.browser.test_export import choose, download, exported_svg
from tests.export.support import AWKWARD, awkward_project, svg_messages, svg_texts


def play(app, algorithm):
    app.page.get_by_label("Algorithm").focus()
    app.page.get_by_label("Algorithm").select_option(label=algorithm)
    expect(app.page.locator(".pseudocode h2")).to_have_text(algorithm)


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
    app.page.get_by_label("Reuse messages").uncheck()
    assert step_to(app.settle(), "draw") == first
    expect(app.page.locator('[data-count="plain"]')).to_have_text("4")
    app.press("New seed")
    assert step_to(app, "draw") != first
    app.page.keyboard.press(" ")
    expect(app.button("Pause")).to_be_visible()


def test_gibbs_islands_conditioning_and_the_empty_cases(app):
    app.go("Step").pick("Network", "Asia")
    play(app, "Gibbs sampling")
    assert "Markov blanket" in step_to(app, "turn")
    assert (app.names("active"), app.names("blanket")) == (["Asia"], ["TB"])
    app.press("Map of tuples")
    expect(app.page.locator(".tuple-map")).to_contain_text("2 islands")
    play(app, "Conditioning")
    step_to(app, "estimate")
    assert "the answer is exact" in step_to(app, "estimate")
    expect(app.button("Forward")).to_be_disabled()
    play(app, "Cutset sampling")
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
    estimates = app.page.locator(".estimate :is(.value, .truth)").all_text_contents()
    data = exported_svg(app, "animation")
    texts = svg_texts(data)
    assert narration in " ".join(texts)
    assert svg_messages(data) == messages
    assert [each for each in texts if each in fixed][: len(fixed)] == fixed
    assert [each for each in texts if each.endswith("%")] == estimates
    app.press("Export the animation")
    choose(app, "Interactive page")
    assert download(app, "Download HTML").startswith(b"<!doctype html>")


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
    page.get_by_label("Reuse messages").uncheck()
    expect(page.locator(".pseudocode")).not_to_contain_text("Send the first messages")
    play(player, "Gibbs sampling")
    expect(narration).to_contain_text("Gibbs gives every unobserved variable")
    play(player, "Conditioning")
    expect(narration).to_contain_text("Tuple 1 of 4")
    page.get_by_label("Position in the run").press("End")
    expect(narration).to_contain_text("the answer is exact")


def opened(page, server, example, **view):
    query = format_query(load_example(example).project(), View(**view))
    return App(page).open(f"{server}/step?{query}")


def test_after_a_sample_the_car_is_counted_legible_and_not_cut_off(page, server):
    opened(page, server, "car", sample=1)
    counts = [int(each) for each in page.locator("[data-count]:not(.edge)").all_inner_texts()]
    assert 0 < counts[0] < counts[1]
    expect(page.locator('[data-cluster="0"] .title').first).to_be_in_viewport()
    expect(page.locator(".minimap")).to_be_visible()
    expect(page.locator(".estimates .rest")).to_contain_text("Scroll for")
    expect(page.locator(".board")).to_contain_text("more")
    overflows = "e => e.scrollWidth > e.clientWidth || e.scrollHeight > e.clientHeight"
    for part in (".step-page", ".board-table", ".telling", ".estimates", ".pseudocode"):
        assert not page.locator(part).evaluate(overflows), part
    assert page.locator(".modes").bounding_box()["height"] < 40


def test_the_player_passes_over_messages_of_ones(page, server):
    project = replace(load_example("car").project(), findings={})
    frames = list(islice(run_frames(project_run(project, "cutset", "theorem")), 150))
    first = next(k for k, frame in enumerate(frames) if frame.get("folded"))
    app = App(page).open(f"{server}/step?{format_query(project, View(frame=first - 1))}")
    app.press("Forward")
    expect(page.locator(".narration")).to_contain_text("messages in a row are all 1s")
    app.press("Back")
    expect(page.get_by_label("Position in the run")).to_have_value(str(first - 1))


def test_a_clicked_message_and_a_conditional_stand_beside_brute_force(page, server):
    app = opened(page, server, "figure1", frame=1)
    page.mouse.click(*app.centre(page.locator('[data-message="1 0"] .heads')))
    app.settle().press("Brute force")
    expect(page.locator(".sum h2")).to_have_text("The message from cluster 2 to cluster 1")
    expect(page.locator(".sum .operations")).to_have_text(["16 operations", "30 operations"])
    step_to(app, "normalise")
    chances = page.locator(".telling tr").last.locator("td").all_inner_texts()
    expect(page.locator(".sum td")).to_have_text(chances * 2)
    costs = page.locator(".sum .operations").all_inner_texts()
    assert set(costs) <= set(svg_texts(exported_svg(app, "brute-force sum")))


def test_likelihood_weighting_draws_weighs_and_counts(page, server):
    app = opened(page, server, "sprinkler", mode="weighting")
    assert app.names("faded") == ["Cloudy", "Rain", "Sprinkler"]
    assert step_to(app, "pick").startswith("Draw Cloudy")
    assert "WetGrass = yes is observed" in step_to(app, "finding")
    weight = page.locator(".board td.marked").inner_text()
    expect(page.locator(".ledger td.weight")).to_have_text([weight])
    app.press("Replay", "100 more samples")
    options = {"method": "lw", "samples": 100, "chains": 1}
    kernel = infer(load("sprinkler"), {"WetGrass": "yes"}, **options).marginals["Cloudy"]["yes"]
    expect(page.locator(".estimate .value").first).to_have_text(f"{kernel:.1%}")
    caption = page.locator(".ledger > p").inner_text()
    assert caption in svg_texts(exported_svg(app, "samples"))


def test_blocked_gibbs_forgets_a_whole_block_and_ends_where_the_kernel_does(page, server):
    app = opened(page, server, "sprinkler", mode="blocked")
    app.pick("Cutset", "1-cutset")
    assert step_to(app, "turn", "PageDown").startswith("Block 1 of 2")
    assert app.names("active") == ["Rain", "Sprinkler"]
    step_to(app, "joint", "PageDown")
    expect(page.locator(".board td")).to_have_count(4)
    assert {"the block", "?"} <= set(svg_texts(exported_svg(app, "samples")))
    app.press("100 more samples")
    options = {"method": "blocked", "w": 1, "samples": 100, "chains": 1}
    kernel = infer(load("sprinkler"), {"WetGrass": "yes"}, **options).marginals["Cloudy"]["yes"]
    expect(page.locator(".estimate .value").first).to_have_text(f"{kernel:.1%}")


def test_belief_propagation_counts_news_twice_and_settles_off_the_truth(page, server):
    app = opened(page, server, "sprinkler", mode="propagation")
    repeated = page.locator(".surface .arc-message.repeated")
    while "counted twice" not in step_to(app, "belief"):
        assert repeated.count() == 0
    expect(repeated).to_have_count(1)
    app.press("To the end")
    expect(app.button("Forward")).to_be_disabled()
    expect(page.locator(".surface .arc-message")).to_have_count(8)
    for method, column in (("ibp", ".value"), ("exact", ".truth")):
        answer = infer(load("sprinkler"), {"WetGrass": "yes"}, method=method).marginals
        shown = page.locator(f".estimate {column}").first
        expect(shown).to_have_text(f"{answer['Cloudy']['yes']:.1%}")
    count = repeated.count()
    assert exported_svg(app, "animation").count(b"-repeated") == count


def test_a_stuck_chain_is_warned_of_in_one_line_that_opens(page, server):
    app = opened(page, server, "relays", mode="gibbs")
    project = load_example("relays").project()
    text = chain_warning(project_run(project, "gibbs", "theorem").plan, project.seed)
    warning = page.locator(".chain-warning")
    expect(warning.locator("summary")).to_have_text(f"Warning. {text}")
    closed = warning.bounding_box()["height"]
    warning.locator("strong").click()
    assert closed < 30 < warning.bounding_box()["height"]
    play(app, "Cutset sampling")
    expect(warning).to_be_hidden()
    play(app, "Gibbs sampling")
    app.press("Race Auto")
    expect(page.locator(".race-page table")).to_contain_text("Auto")


def test_a_released_link_to_gibbs_still_opens_its_map(app, server):
    query = format_query(load_example("asia").project(), View(mode="gibbs"))
    app.open(f"{server}/step?{query}")
    expect(app.button("Map of tuples")).to_have_attribute("aria-pressed", "true")
    app.press("Samples")
    assert app.page.evaluate("window.cutsetvizPage.view.side") == "samples"
