"""Building the tree on the Cutsets page, and what the page says of loops and widths."""

from dataclasses import replace

import pytest
from playwright.sync_api import expect

from cutsetviz.formats.sources.examples import load_example
from cutsetviz.formats.stored.link import View, format_query
from cutsetviz.model.generators import GENERATORS
from cutsetviz.model.project import CutsetChoice
from tests.browser.driver import App
from tests.export.support import placed

EXACT = CutsetChoice("w", 2)


@pytest.fixture
def visit(page, server):
    def opened(example, view, **changes):
        query = format_query(replace(load_example(example).project(), **changes), view)
        return App(page).open(f"{server}/cutsets?{query}")

    return opened


def part(app, name):
    return app.page.locator(f'[data-part="{name}"]')


def grown(app, name="growing-tree"):
    """The clusters that are made, and how many links."""
    tree = part(app, name)
    clusters = tree.locator(".cluster:not(.unmade)").evaluate_all(
        "all => all.map(c => [...c.querySelectorAll('.title')].map(t => t.textContent).join(', '))"
    )
    return sorted(clusters), int(tree.locator("[data-count]").first.get_attribute("data-count"))


def test_the_tree_grows_as_the_graph_is_summed_out(visit):
    app = visit("asia", View("build"), cutset=EXACT)
    keyboard = app.page.keyboard
    assert (app.edge_count("arc"), app.edge_count("marriage"), grown(app)) == (8, 0, ([], 0))
    keyboard.press("ArrowRight")
    expect(part(app, "shared-table").locator("h2")).to_have_text("P(Either | TB, Cancer)")
    assert (app.edge_count("marriage"), app.page.locator(".patch.family rect").count()) == (1, 3)
    app.press("2 Take out fixed")
    assert (app.edge_count("link"), app.edge_count("marriage")) == (5, 2)
    assert app.names("faded") == ["Dyspnoea", "XRay"]
    for _ in range(3):
        keyboard.press("PageDown")
    assert (app.names("active"), app.names("neighbour")) == (["Smoker"], ["Bronchitis", "Cancer"])
    assert grown(app) == (["Asia, TB", "Smoker, Cancer, Bronchitis", "TB, Cancer, Either"], 1)
    assert part(app, "growing-tree").locator("b").all_inner_texts() == ["1", "2", "2"]
    lifted = app.page.evaluate(
        """() => { const { builder } = window.cutsetvizPage; builder.forward.click();
          return [...builder.sky.children].filter(c => c.getAnimations().length)
            .map(c => c.textContent); }"""
    )
    assert lifted == ["Cancer", "Bronchitis", "Either"]
    keyboard.press("PageUp")
    assert (len(grown(app)[0]), app.edge_count("fill")) == (3, 1)
    app.press("Forward", "Forward", "Play")
    expect(part(app, "narration")).to_contain_text("here 2. So the largest cluster has 3 variables")
    expect(app.button("Play")).to_be_visible()
    assert (len(grown(app)[0]), grown(app)[1]) == (4, 3)


def test_an_order_of_ones_own_stands_beside_the_best_and_is_shared(visit):
    app = visit("asia", View("induced"), cutset=EXACT)
    expect(part(app, "growing-tree").locator("h2")).to_have_text("Cluster tree: width 2")
    for name in ("XRay", "Cancer", "TB"):
        app.node(name).click()
    expect(part(app, "narration")).to_contain_text(
        "Summing out TB takes one table over TB and its 3"
    )
    expect(part(app, "growing-tree").locator("h2")).to_have_text("This order: width 3 so far")
    expect(part(app, "best-tree").locator("h2")).to_have_text("Best found: width 2")
    assert (app.names("cutset"), len(grown(app, "best-tree")[0])) == ([], 4)
    shown = grown(app)
    app.press("Share")
    app.open(app.page.get_by_role("dialog").locator("code").inner_text())
    assert (app.names("active"), grown(app)) == (["TB"], shown)
    app.node("Asia").focus()
    app.page.keyboard.press("Enter")
    assert app.settle().names("active") == ["Asia"]
    app.press("Back to the best order")
    expect(part(app, "best-tree")).to_be_hidden()


def test_a_links_order_that_does_not_fit_is_named(visit):
    app = visit("sprinkler", View("build", order=(9,)))
    expect(part(app, "own-order")).to_contain_text("The order has position 9")


def test_a_cut_loop_and_an_uncut_one_look_different(visit):
    own = CutsetChoice("own", 0, ("Cloudy",))
    app = visit("sprinkler", View("conditioned"), findings={}, cutset=own)
    expect(part(app, "loops")).to_have_text("0loops leftevery loop is cut")
    assert app.page.locator(".patch").count() == 0
    slider = app.page.get_by_role("slider", name="w", exact=True)
    assert (slider.input_value(), slider.get_attribute("aria-valuetext")) == ("2", "width 2")
    for name in ("Cloudy", "WetGrass"):
        app.node(name).click()
    expect(part(app, "loops")).to_have_text("1loop leftnot a loop-cutset")
    expect(app.page.locator(".patch.family")).to_have_text("one table")
    expect(app.page.locator(".replica")).to_have_count(0)


def test_a_width_that_is_only_a_bound_says_at_most(page, server):
    network = (
        GENERATORS["multipartite"]
        .build({"roots": 12, "others": 18, "parents": 3, "findings": 0}, 0)
        .network
    )
    query = format_query(replace(placed(network), cutset=CutsetChoice("w", 8)), View())
    app = App(page).open(f"{server}/cutsets?{query}")
    expect(part(app, "width")).to_contain_text("at most8")
    page.get_by_role("slider", name="w", exact=True).fill("1")
    expect(part(app, "width")).to_have_text("1widthlargest table: 4")
