"""What one user must not be able to do to the server."""

from dataclasses import replace
from pathlib import Path

import numpy as np
from playwright.sync_api import expect

from cutsetviz.formats.sources.examples import load_example
from cutsetviz.formats.stored.link import View, format_query
from cutsetviz.model.settings import Settings
from tests.browser.driver import App
from tests.browser.processes import free_port, server_process
from tests.shared_data import unavailable


def random_file(count, parents, reach):
    """Each variable has its parents among the `reach` before it."""
    rng = np.random.default_rng(0)
    families = [
        [*rng.choice(range(v)[-reach:], min(v, parents), replace=False), v] for v in range(count)
    ]
    words = ["BAYES", count, *[2] * count, count]
    words += [word for family in families for word in (len(family), *family)]
    words += [word for f in families for word in (2 ** len(f), *[0.3, 0.7] * 2 ** (len(f) - 1))]
    return {"name": "n.uai", "mimeType": "text/plain", "buffer": " ".join(map(str, words)).encode()}


def test_sampling_stops_when_the_tab_closes(page):
    if not Path("/proc/self/stat").exists():
        unavailable("a process's CPU time is read from /proc")
    project = replace(load_example("car").project(), settings=Settings(seconds=60.0))
    port = free_port()
    with server_process(port) as process:

        def is_busy(tab):
            def ticks():
                return int(Path(f"/proc/{process.pid}/stat").read_text().split()[13])

            before = ticks()
            tab.wait_for_timeout(1000)
            return ticks() - before > 5

        app = App(page).open(f"http://127.0.0.1:{port}/race?{format_query(project, View())}")
        app.press("Start")
        expect(page.locator(".stage-note")).to_have_text("Sampling…")
        other = page.context.new_page()
        assert is_busy(other)
        page.close()
        assert not all(is_busy(other) for _ in range(30))


def test_a_dense_network_is_refused_where_it_must_be_and_works_elsewhere(app):
    app.upload(random_file(400, parents=5, reach=400))
    expect(app.page.locator(".story")).to_contain_text("induced width is over 64")
    app.page.get_by_test_id("stTopNavLink").filter(has_text="Cutsets").last.click()
    expect(app.problem).to_contain_text("The loop-cutset and Gibbs still work")
    app.go("Step")
    expect(app.page.locator(".narration")).to_contain_text("Only the cutset gets values")


def test_a_long_search_holds_nobody_up_and_is_cancelled_and_taken_up_again(app, server):
    progress = app.page.locator(".cutsetviz-progress")
    app.upload(random_file(1200, parents=3, reach=40))
    expect(app.page.locator(".story")).to_contain_text("such as w = 9")
    app.page.get_by_test_id("stTopNavLink").filter(has_text="Cutsets").last.click()
    expect(progress).to_contain_text("The search for w-cutsets is under way")
    other = App(app.page.context.new_page()).open(server)
    assert other.names("evidence") == ["E"]
    other.state("G", "g1").click()
    expect(other.page.locator(".status")).to_contain_text("P(e)")
    assert other.settle().names("evidence") == ["E", "G"]
    app.button("Cancel").click()
    expect(progress).to_have_text("The search for w-cutsets was cancelled.")
    app.button("Try again").click()
    expect(progress).to_contain_text("is under way")
    app.go("Network")
    expect(progress).to_have_count(0)
