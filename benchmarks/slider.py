"""How long the Cutsets page takes to redraw as w moves, on a large network.

python -m benchmarks.slider ../shared/networks/paper/cpcs422b.erg.gz
"""

import statistics
import sys

from playwright.sync_api import sync_playwright

from tests.browser.driver import App
from tests.browser.processes import free_port, launch_chromium, serving

# From the slider's input event to the first task after the next frame has been painted.
_SWEEP = """async (slider) => {
    const painted = () => new Promise((done) => requestAnimationFrame(() => setTimeout(done)));
    const times = [];
    for (let round = 0; round < 3; round += 1) {
        for (let w = Number(slider.min); w <= Number(slider.max); w += 1) {
            await painted();
            const began = performance.now();
            slider.value = w;
            slider.dispatchEvent(new Event("input"));
            await painted();
            times.push(performance.now() - began);
        }
    }
    return times;
}"""


def main(network: str) -> None:
    with serving(free_port(), network) as address, sync_playwright() as playwright:
        browser = launch_chromium(playwright)
        page = browser.new_page(viewport={"width": 1280, "height": 720})
        page.set_default_timeout(120_000)
        app = App(page).open(f"{address}/cutsets")
        print(f"{len(app.names())} variables; milliseconds from input to painted frame")
        for form in ("Moral", "Directed", "Conditioned"):
            app.press(form)
            page.wait_for_timeout(1000)
            times = page.get_by_role("slider", name="w", exact=True).evaluate(_SWEEP)
            slow = statistics.quantiles(times, n=20)[-1]
            print(f"{form:12} median {statistics.median(times):4.0f}   95th percentile {slow:4.0f}")


if __name__ == "__main__":
    main(sys.argv[1])
