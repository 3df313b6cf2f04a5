"""A student takes the lessons."""

import re

import pytest
from playwright.sync_api import expect

from cutsetviz.teaching.lessons.lesson import lesson_paths, read_lesson
from tests.browser.driver import App
from tests.browser.processes import free_port, serving


@pytest.fixture
def student(app):
    """On the Lessons page, with no progress from another test."""
    app.page.evaluate("localStorage.removeItem('cutsetviz.progress')")
    yield app.go("Lessons")
    app.page.evaluate("localStorage.removeItem('cutsetviz.progress')")


def go_on(app, step):
    if step.question:
        app.page.locator(".st-key-lesson [role=radiogroup] label").first.click()
        expect(app.button("Reveal")).to_be_enabled()
    app.press("Reveal" if step.question else "Next")


def test_a_lesson_asks_before_it_reveals_and_leaves_the_project_alone(student):
    expect(student.button("Reveal")).to_be_disabled()
    expect(student.page.get_by_role("toolbar", name="Editing")).to_be_hidden()
    student.state("Party", "yes").click()
    expect(student.state("Party", "yes")).to_contain_text("100%")
    student.page.get_by_text("arrows lead away").click()
    student.settle().press("Reveal")
    expect(student.page.locator(".st-key-lesson")).to_contain_text("It came out as")
    expect(student.state("Storm", "yes")).to_contain_text("48.0%")
    assert student.go("Network").names("evidence") == ["E"]
    expect(student.page.get_by_role("toolbar", name="Editing")).to_be_visible()


@pytest.mark.parametrize("path", lesson_paths(), ids=lambda path: path.name)
def test_every_step_shows_the_parts_that_it_names_and_rings_one(student, path):
    lesson, page = read_lesson(path), student.page
    student.pick("Lesson", lesson.title)
    for number, step in enumerate(lesson.steps, 1):
        expect(page.locator(".st-key-lesson")).to_contain_text(f"{number} of {len(lesson.steps)}")
        expect(page.locator(".st-key-lesson")).to_contain_text(step.text.split("{")[0][:20].strip())
        for part in set(step.show) - {"extras", "board"}:
            expect(page.locator(f'.page [data-part="{part}"]:visible').first).to_be_visible()
        expect(page.locator(".cutsetviz-ring")).to_have_count(int(bool(step.point)))
        expect(page.get_by_text("This run came out differently")).to_have_count(0)
        if number < len(lesson.steps):
            go_on(student, step)


def test_progress_is_remembered_and_a_lesson_leads_on(student, server):
    first, second, *_ = map(read_lesson, lesson_paths())
    for step in first.steps[:-1]:
        go_on(student, step)
    # A label has an unseen word joiner before each punctuation mark.
    student.press(re.sub("([:,])", "\N{WORD JOINER}\\1", f"Next: {second.title}"))
    for step in second.steps[:2]:
        go_on(student, step)
    again = App(student.page.context.new_page()).open(f"{server}/lessons")
    expect(again.page.locator(".st-key-lesson")).to_contain_text(f"3 of {len(second.steps)}")
    for step in second.steps[2:-1]:
        go_on(again, step)
    again.page.get_by_role("combobox", name="Lesson").click()
    expect(again.page.get_by_role("option", name=first.title)).to_contain_text("✓")
    again.page.keyboard.press("Escape")
    again.press("Practise this")
    expect(again.page.locator(".exercises-page")).to_be_visible()


def test_play_stops_at_the_next_step_which_stays_on_its_own_frame(student):
    lesson, page = read_lesson(lesson_paths()[6]), student.page
    student.pick("Lesson", lesson.title)
    student.press("Next", "Play")
    expect(student.button("Pause")).to_be_visible()
    student.press("Next")
    expect(student.button("Play")).to_be_visible()
    expect(page.locator(".narration")).to_contain_text("Try Storm = no")
    student.press("Forward", "Forward", "Forward")
    expect(page.locator(".narration")).to_contain_text("With Storm = no")


LONG_RUN = """title = "A long run"
[[steps]]
example = "late"
page = "race"
run = true
settings = { racers = ["gibbs"], seconds = 30, repeats = 3, reveal = false }
show = ["right"]
text = "Its error is {error(gibbs)}."
[[steps]]
page = "network"
text = "After the run."
"""


def test_a_run_shows_its_progress_can_be_skipped_and_is_kept(page, tmp_path, monkeypatch):
    def percent():
        return int(re.search(r"(\d+)\W*%", panel.inner_text())[1])

    (tmp_path / "long.lesson.toml").write_text(LONG_RUN)
    monkeypatch.setenv("CUTSETVIZ_NETWORKS", str(tmp_path))
    with serving(free_port(), "figure1") as address:
        student, panel = App(page).open(f"{address}/lessons"), page.locator(".st-key-lesson")
        student.pick("Lesson", "A long run")
        expect(panel).to_contain_text(re.compile(r"The chart is [1-9]"))
        reached = percent()
        student.pick("Lesson", "The question")
        student.pick("Lesson", "A long run")
        expect(panel).to_contain_text("The chart is")
        assert percent() >= reached
        student.press("Skip the result")
        expect(panel).to_contain_text("After the run.")
        page.close()
