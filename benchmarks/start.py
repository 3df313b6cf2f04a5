"""From `cutsetviz app` to the first picture, once the kernels have been compiled.

python -m benchmarks.start
"""

import statistics
import subprocess
import sys
import time

from playwright.sync_api import Browser, sync_playwright

from tests.browser.processes import free_port, launch_chromium, serving

_ROUNDS = 7


def _seconds_to_picture(browser: Browser) -> float:
    page = browser.new_page(viewport={"width": 1280, "height": 720})  # with an empty cache
    began = time.monotonic()
    with serving(free_port()) as address:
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
        pictures = [_seconds_to_picture(browser) for _ in range(_ROUNDS)]
    helps = [_seconds_to_help() for _ in range(_ROUNDS)]
    for name, times in (("first picture", pictures), ("--help", helps)):
        median = statistics.median(times)
        print(f"{name}: median {median:.2f} s, from {min(times):.2f} to {max(times):.2f} s")


if __name__ == "__main__":
    main()
