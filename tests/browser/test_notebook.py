"""The tour, run by a kernel, saved, converted to HTML, and used with no Python running."""

import nbformat
from nbconvert import HTMLExporter
from playwright.sync_api import expect

from cutsetviz import find_cutset, load
from tests.api.notebooks import executed, read
from tests.browser.driver import App

# nbconvert's own page would fetch these from other hosts.
OFFLINE = {"mathjax_url": "data:,", "require_js_url": "data:,"}
SHARES_OF_FRAME = """element => {
  const { x, y, width, height } = element.getBoundingClientRect();
  return [(x + width / 2) / innerWidth, (y + height / 2) / innerHeight];
}"""


def test_the_tours_views_work_side_by_side_after_conversion(page, tmp_path):
    tour = read("tour")
    tour.cells.append(nbformat.v4.new_code_cell("cv.show(result)"))
    nbformat.write(executed(tour, tmp_path), tmp_path / "tour.ipynb")
    assert (tmp_path / "race.pdf").read_bytes().startswith(b"%PDF")
    html, _ = HTMLExporter(**OFFLINE).from_filename(str(tmp_path / "tour.ipynb"))
    (tmp_path / "tour.html").write_text(html, encoding="utf-8")
    # As wide as a notebook in JupyterLab on a laptop.
    page.set_viewport_size({"width": 960, "height": 720})
    page.goto((tmp_path / "tour.html").as_uri())
    expect(page.get_by_text("trust the notebook").first).to_be_hidden()
    expect(page.locator("progress")).to_have_count(0)
    assert page.locator("img").evaluate_all("all => all.map(i => i.naturalWidth > 0)") == [True] * 3

    def scrolled_to(position):
        """Chromium draws no sandboxed frame until it is in sight."""
        frame = page.locator("iframe").nth(position)
        frame.scroll_into_view_if_needed()
        return frame.content_frame

    cutsets = scrolled_to(0)
    late, seen = load("late"), {"Late": "yes"}
    for w in (1, 0):
        expected = sorted(find_cutset(late, seen, w=w).cutset)
        expect(cutsets.locator(".node.cutset")).to_have_count(len(expected))
        assert App(cutsets).names("cutset") == expected
        cutsets.get_by_role("slider", name="w").press("ArrowLeft")

    step = scrolled_to(1)
    expect(step.locator(".narration")).to_contain_text("Only the cutset gets values")
    assert App(step).names("cutset") == sorted(find_cutset(late, seen).cutset)
    forward = step.get_by_role("button", name="Forward")
    # Playwright's own click would miss, since it does not allow for the frame being shrunk.
    x, y = forward.evaluate(SHARES_OF_FRAME)
    box = page.locator("iframe").nth(1).evaluate("frame => frame.getBoundingClientRect()")
    assert y < 1 and box["height"] < 600  # in sight, even under JupyterLab's toolbars
    page.mouse.click(box["x"] + x * box["width"], box["y"] + y * box["height"])
    expect(step.locator(".narration")).not_to_contain_text("Only the cutset gets values")

    race = scrolled_to(2)
    expect(race.locator("body")).to_contain_text("Loop-cutset wins")
    expect(race.locator(".plot .scatterlayer .trace").first).to_be_attached()
