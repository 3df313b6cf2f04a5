"""From `cutsetviz app` to the Overview's picture, once the kernels have been compiled.

python -m benchmarks.start
"""

import statistics
import subprocess
import sys
import time

from playwright.sync_api import BrowserContext, sync_playwright

from tests.browser.processes import free_port, launch_chromium, serving

_ROUNDS = 7


def _seconds_to_picture(context: BrowserContext, port: int) -> float:
    page = context.new_page()
    began = time.monotonic()
    with serving(port) as address:
        page.goto(address)
        page.wait_for_function("window.cutsetvizPage?.element.querySelector('.node .name')")
        seconds = time.monotonic() - began
        page.close()
    return seconds


def _seconds_to_help() -> float:
    began = time.monotonic()
    subprocess.run([sys.executable, "-m", "cutsetviz", "--help"], capture_output=True, check=True)
    return time.monotonic() - began


def main() -> None:
    with sync_playwright() as playwright:
        browser = launch_chromium(playwright)
        first, again = [], []
        for _ in range(_ROUNDS):
            context, port = browser.new_context(), free_port()
            first.append(_seconds_to_picture(context, port))
            again.append(_seconds_to_picture(context, port))
            context.close()
    helps = [_seconds_to_help() for _ in range(_ROUNDS)]
    for name, times in (
        ("empty browser cache", first),
        ("started again", again),
        ("--help", helps),
    ):
        median = statistics.median(times)
        print(f"{name}: median {median:.2f} s, from {min(times):.2f} to {max(times):.2f} s")


if __name__ == "__main__":
    main()
