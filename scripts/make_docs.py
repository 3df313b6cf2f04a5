"""Remakes the manual's screenshots, the README's animation and the lecture plan's links.

python -m scripts.make_docs
"""

import re
from pathlib import Path

from PIL import Image
from playwright.sync_api import sync_playwright

from cutsetviz.cli import main as command_line
from cutsetviz.teaching.lecture import STOPS
from tests.browser.driver import App
from tests.browser.processes import free_port, launch_chromium, serving

DOCS = Path(__file__).parents[1] / "docs"


def write_links() -> None:
    path = DOCS / "lecture.md"
    text = re.sub(r"^\[\d+\]: .*\n", "", path.read_text(encoding="utf-8"), flags=re.MULTILINE)
    for number, stop in enumerate(STOPS, start=1):
        text += f"[{number}]: http://localhost:8501/{stop.link()}\n"
    path.write_text(text, encoding="utf-8")


def take_screenshots(app: App) -> None:
    def save(name: str) -> None:
        app.page.evaluate("document.activeElement.blur()")
        app.page.mouse.move(975, 20)
        app.page.wait_for_timeout(1500)
        path = DOCS / "images" / f"{name}.png"
        app.page.screenshot(path=path)
        Image.open(path).convert("RGB").quantize(
            256, Image.Quantize.MEDIANCUT, dither=Image.Dither.NONE
        ).save(path, optimize=True)

    app.page.get_by_role("slider", name="Sample").fill("120")
    save("overview")
    app.go("Step").press(*["Forward"] * 6)
    save("step")
    app.go("Why").page.get_by_role("slider", name="Samples").fill("1000")
    save("why")
    app.go("Cutsets").press("Build the tree", *["Forward"] * 6)
    save("build")
    app.go("Network").pick("Network", "Asia")
    save("network")
    app.go("Why").press("Memory")
    app.page.get_by_role("slider", name="Samples").fill("120")
    save("memory")
    app.go("Race").pick("Network", "Late for work")
    app.race()
    save("race")
    app.go("Cutsets").pick("Network", "Car")
    app.press("Moral")
    save("cutsets")
    app.go("Trade-off").pick("Network", "Skater")
    app.press("Sweep every w")
    app.button("Sweep every w").wait_for()
    save("trade-off")
    app.go("Lessons").pick("Lesson", "One cutset sample")
    save("lesson")


def main() -> None:
    write_links()
    animation = ["steps", "figure1", "--evidence", "E=e1", "--cutset", "B,D"]
    assert command_line(["export", *animation, "-o", str(DOCS / "images" / "sample.gif")]) == 0
    with serving(free_port()) as address, sync_playwright() as playwright:
        browser = launch_chromium(playwright)
        page = browser.new_page(viewport={"width": 1280, "height": 720})
        page.set_default_timeout(120_000)
        take_screenshots(App(page).open(address))


if __name__ == "__main__":
    main()
