import pytest
from playwright.sync_api import Error, expect, sync_playwright

from tests.browser.driver import App
from tests.browser.processes import free_port, launch_chromium, serving
from tests.shared_data import unavailable

PATIENCE = 60_000  # milliseconds; only a failure waits this long

expect.set_options(timeout=PATIENCE)


@pytest.fixture(scope="session")
def browser():
    with sync_playwright() as playwright:
        try:
            chromium = launch_chromium(playwright)
        except Error:
            unavailable("Chromium is absent: install it, or run `playwright install chromium`")
        yield chromium
        chromium.close()


@pytest.fixture(scope="session")
def server(browser):
    """Started on Figure 1, so that `/` is the Network page even at a first visit."""
    with serving(free_port(), "figure1") as address:
        yield address


@pytest.fixture(scope="session")
def context(browser):
    """Shared for its cache of scripts. The app keeps its state in each tab."""
    shared = browser.new_context(viewport={"width": 1280, "height": 720})
    shared.set_default_timeout(PATIENCE)
    return shared


@pytest.fixture
def page(context):
    """A blank tab the size of a projector. An error in a script, or a foreign request, fails."""
    tab = context.new_page()
    faults = []
    tab.on("pageerror", lambda error: faults.append(error.stack))
    own = ("http://127.0.0.1:", "blob:", "data:", "file:")
    tab.on("request", lambda request: request.url.startswith(own) or faults.append(request.url))
    yield tab
    tracebacks = tab.get_by_test_id("stException").all_inner_texts() if not tab.is_closed() else []
    context.set_offline(False)
    for each in context.pages:
        each.close()
    assert not faults + tracebacks


@pytest.fixture
def app(page, server):
    """The app, open on Figure 1's Network page."""
    return App(page).open(server)
