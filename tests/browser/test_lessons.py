"""A student takes the lessons."""

import re

import pytest
from playwright.sync_api import expect

from cutsetviz.teaching.lessons.lesson import lesson_paths, read_lesson
from tests.browser.driver import App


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
