"""Each page as one file, with no connection. The Step page's is also in test_step.py."""

import html
from dataclasses import replace

import pytest
from playwright.sync_api import expect

import cutsetviz
from cutsetviz.experiments import results
from cutsetviz.export.views.recorded import Request
from cutsetviz.export.views.trials import finished_race, finished_sweep
from cutsetviz.figures.construction import Construction
from cutsetviz.figures.pages.why import why_data
from cutsetviz.figures.race_scene import RaceScene
from cutsetviz.figures.sweep_scene import SweepScene
from cutsetviz.figures.why.question import ask
from cutsetviz.formats.stored.link import View
from cutsetviz.web.standalone import view_html
from tests.browser.offline.reader import Reader
from tests.browser.test_export import choose, download
from tests.export.support import example

SPRINKLER = example("sprinkler")
QUICK = replace(SPRINKLER, settings=replace(SPRINKLER.settings, seconds=0.02, repeats=2))


@pytest.fixture
def opened(page, tmp_path):
    def show(document):
        (tmp_path / "view.html").write_text(document, encoding="utf-8")
        page.context.set_offline(True)
        reader = Reader(page).open((tmp_path / "view.html").as_uri())
        assert reader.has_no_dead_button()
        return reader

    return show


def test_two_views_play_in_sandboxed_frames_of_one_page(page):
    frames = (
        f'<iframe sandbox="allow-scripts" width="1000" height="680" srcdoc="{html.escape(each)}">'
        "</iframe>"
        for each in (view_html(SPRINKLER, name) for name in ("overview", "cutsets"))
    )
    page.set_content("".join(frames))
    overview, cutsets = (page.frame_locator("iframe").nth(k) for k in range(2))
    expect(overview.locator(".recorded")).to_contain_text("Recorded runs")
    overview.get_by_label("Sample", exact=True).fill("200")
    expect(overview.locator(".place")).to_contain_text("sample 200")
    assert overview.locator(".ways button").count() == 0
    cutsets.get_by_role("button", name="Conditioned").click()
    expect(cutsets.locator(".replica").first).to_be_visible()


def test_findings_change_the_posteriors_and_nothing_can_be_edited(opened):
    reader = opened(view_html(replace(example("asia"), findings={}), "network"))
    reader.state("TB", "yes").click()
    reader.settle().state("XRay", "positive").click()
    exact = cutsetviz.infer(cutsetviz.load("asia"), {"TB": "yes", "XRay": "positive"})
    expect(reader.state("Cancer", "yes")).to_contain_text(f"{exact.marginals['Cancer']['yes']:.1%}")
    reader.state("Either", "no").click()
    expect(reader.part("hint")).to_contain_text("The evidence is impossible")
    assert reader.names("evidence") == ["TB", "XRay"]
    reader.node("Cancer").locator(".name").dblclick()
    reader.page.keyboard.press("Delete")
    reader.connect("Smoker", "XRay")
    assert (len(reader.names()), reader.edge_count("arc")) == (8, 8)


def test_cutsets_has_its_slider_its_own_cutsets_and_orders(opened):
    project = example("figure1")
    network, evidence = project.network, project.evidence
    reader = opened(view_html(project, "cutsets"))
    page = reader.page
    for w, cutset in enumerate(results.w_cutsets(network, evidence)):
        page.get_by_label("w", exact=True).fill(str(w))
        assert reader.settle().names("cutset") == sorted(network.names[v] for v in cutset)
    reader.node("G").click()
    assert reader.settle().names("cutset") == ["G"]
    expect(reader.part("verdict")).to_contain_text("survives")
    reader.press("Build the tree", "3 Sum out")
    chosen = [network.index("G")]
    expect(page.locator(".telling")).to_have_text(
        next(
            f.text for f in Construction(network, evidence, chosen).frames if f.kind == "eliminate"
        )
    )
    assert page.locator(".node[role=button]").count() == 0

    reader.press("Moral", "Loop-cutset", "Build the tree", "1 Marry parents")
    loop = results.loop_cutset(network, evidence)
    order = [v for v in range(len(network)) if v not in loop and v not in evidence][::-1][:2]
    for v in order:
        reader.node(network.names[v]).click()
        reader.settle()
    built = Construction(network, evidence, loop, order)
    expect(page.locator(".telling")).to_have_text(built.frames[built.position_after(2)].text)


def test_a_larger_network_does_not_invite_clicks_that_it_cannot_answer(opened):
    reader = opened(view_html(example("car"), "cutsets"))
    assert "Your own" not in reader.labels()
    assert reader.page.locator(".node[role=button]").count() == 0
    expect(reader.part("verdict")).not_to_contain_text("Click")


def test_a_leap_lands_where_its_button_says(opened):
    reader = opened(view_html(SPRINKLER, "step", View(mode="gibbs", sample=8)))
    progress = reader.page.locator(".progress")
    expect(progress).to_have_text("Sample 8")
    reader.page.get_by_label("Step size").select_option("sample")
    reader.press("Forward", "99 more samples")
    expect(progress).to_have_text("Sample 108")
    expect(reader.page.locator(".recorded")).to_contain_text("3 samples after the first 108")
    reader.press(*["100 more samples"] * 4)
    expect(progress).to_have_text("Sample 508")
    assert not [label for label in reader.labels() if "more" in label]
    reader.press("Replay")
    expect(progress).to_have_text("Sample 1")


def test_why_has_its_three_pictures_for_each_variable(opened):
    reader = opened(view_html(SPRINKLER, "why"))
    page, question = reader.page, ask(SPRINKLER, "Sprinkler")
    page.get_by_label("Variable", exact=True).select_option("Sprinkler")
    for why in ("spread", "memory"):
        reader.press(why.title())
        expect(reader.part("verdict")).to_have_text(why_data(question, why)["scene"]["verdict"])
    reader.press("The bill")
    scene = why_data(question, "bill")["scene"]
    for label, stops in (("Determinism", "byDeterminism"), ("Cutset", "byCutset")):
        page.get_by_label(label, exact=True).fill("1")
        bars = scene[stops][1]["columns"][0]["bars"]
        expect(page.locator(".spread .amount")).to_have_text([bar["text"] for bar in bars])
    expect(page.get_by_label("Determinism", exact=True)).to_have_value("0")


def test_a_race_replays_the_curves_that_were_measured(opened):
    race = finished_race(Request(QUICK, View()))
    reader = opened(view_html(QUICK, "race", experiment=race))
    page = reader.page
    expect(page.locator(".recorded")).to_contain_text("A recorded race")
    for position, revealed in (("20", 0.5), ("40", 1)):
        page.get_by_label("Position in the replay").fill(position)
        scene = RaceScene(race, "mse", revealed)
        gibbs = scene.error_charts()[0].series[0]
        page.wait_for_function(
            "([plot, n]) => plot.data?.find(t => t.name === 'Gibbs' && !t.fill).x.length === n",
            arg=[page.locator(".plot").first.element_handle(), len(gibbs.xs)],
        )
        assert reader.curves()["Gibbs"] == [list(gibbs.xs), list(gibbs.ys)]
        expect(page.locator(".verdict")).to_have_text(scene.verdicts())
    reader.press("Replay")
    expect(page.locator(".race-page")).to_have_attribute("data-state", "under way")


def test_the_trade_off_has_both_sliders(opened):
    sweep = finished_sweep(Request(QUICK, View()))
    reader, scene = (
        opened(view_html(QUICK, "trade-off", experiment=sweep)),
        SweepScene(sweep, "mse"),
    )
    page = reader.page
    for position, stop in enumerate(sweep.entries):
        page.get_by_label("w", exact=True).fill(str(position))
        expect(page.locator(".description")).to_have_text(scene.description(position))
        assert len(reader.settle().names("cutset")) == len(stop.racer.cutset)
    page.get_by_label("Time budget").fill("6")
    expect(page.locator(".conclusion")).to_have_text(scene.conclusion(scene.budgets[6]))
    expect(page.locator(".plot .main-svg").first).to_be_visible()


def test_the_dialog_gives_the_page_as_it_stands(app, opened):
    app.go("Cutsets").press("Conditioned")
    app.node("B").click()
    cutset = app.settle().names("cutset")
    app.press("Export the graph")
    choose(app, "Interactive page")
    reader = opened(download(app, "Download HTML").decode())
    expect(reader.button("Conditioned")).to_have_attribute("aria-pressed", "true")
    assert reader.names("cutset") == cutset
