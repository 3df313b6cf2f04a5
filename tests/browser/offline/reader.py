"""Someone with a browser and no Python."""

import threading
from contextlib import contextmanager
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

from playwright.sync_api import expect

from tests.browser.driver import App

# They would need Python.
ABSENT = ("New seed", "Compare finders", "Add variable", "Undo", "Worksheet", "Your network")


class Reader(App):
    def settle(self):
        expect(self.page.locator('.holder > .page[aria-busy="false"]')).to_be_visible()
        return self

    def part(self, name):
        return self.page.locator(f'[data-part="{name}"]')

    def labels(self):
        """Of the buttons that can be seen."""
        script = "all => all.map(each => each.ariaLabel ?? each.textContent)"
        return self.page.locator("button:visible").evaluate_all(script)

    def has_no_dead_button(self):
        return not [each for each in self.labels() if each in ABSENT or each.startswith("Export")]


class _Quiet(SimpleHTTPRequestHandler):
    def log_message(self, *_):
        pass


@contextmanager
def plain_files(folder):
    with ThreadingHTTPServer(("127.0.0.1", 0), partial(_Quiet, directory=folder)) as server:
        threading.Thread(target=server.serve_forever).start()
        try:
            yield f"http://127.0.0.1:{server.server_port}"
        finally:
            server.shutdown()
