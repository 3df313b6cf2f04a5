"""Each kind of exercise, answered wrongly and rightly with the mouse and the keyboard."""

import pytest
from playwright.sync_api import expect

from cutsetviz.teaching.exercises.kinds import KINDS, make_exercise
from cutsetviz.teaching.exercises.worksheet import worksheet_file

FITS = """page => {
  const boxes = [...page.querySelectorAll(".bar, .question, .feedback, .pane.tables, .legend")];
  const texts = [...page.querySelectorAll("svg text")];
  const pixels = (text) => parseFloat(getComputedStyle(text).fontSize) * text.getScreenCTM().a;
  return page.getBoundingClientRect().bottom <= innerHeight
    && boxes.every((box) => box.scrollHeight <= box.clientHeight + 1)
    && boxes.every((box) => box.scrollWidth <= box.clientWidth + 1)
    && texts.every((text) => pixels(text) >= 13.9);
}"""


@pytest.fixture
def student(app):
    return app.go("Exercises")


def turn_to(app, label, kind, number=1):
    """The page's exercise as the engine has it."""
    app.press(label)
    exercise = make_exercise(kind, number)
    expect(app.page.locator(".question")).to_have_text(exercise.question)
    return exercise


def expect_outcome(app, outcome, text=""):
    feedback = app.page.locator(".feedback")
    expect(feedback).to_have_attribute("data-outcome", outcome)
    expect(feedback).to_contain_text(text)
    assert app.page.locator(".exercises-page").evaluate(FITS)


def type_answer(app, label, text):
    app.page.get_by_label(label, exact=True).fill(text)
    app.page.keyboard.press("Enter")
    app.settle()


def test_a_wrong_yes_or_no_gets_its_counterexample(student):
    seen, number = set(), 1
    while len(seen) < 2:
        exercise = turn_to(student, "Loop-cutset?", "loop", number)
        expect_outcome(student, "reminder")
        loop = exercise.solution().picture.loop
        student.press("Yes" if loop else "No")
        expect_outcome(student, "wrong")
        if loop:
            assert student.edge_count("loop") == len(loop.variables)
        else:
            expect(student.page.locator(".replica").first).to_be_visible()
        student.press("No" if loop else "Yes")
        expect_outcome(student, "right")
        seen.add(loop is None)
        student.press("Next set")
        number += 1


def test_the_smallest_set_is_found_by_clicking(student):
    exercise = turn_to(student, "Smallest", "smallest")
    names = exercise.network.names
    first, *rest = smallest = exercise.solution().picture.cutset
    spare = next(v for v in exercise.free if v not in smallest)
    for clicked, outcome, text in (
        ([first], "wrong", "survives"),
        ([*rest, spare], "wrong", "but so does"),
        ([spare], "right", "no smaller set"),
    ):
        for variable in clicked:
            student.node(names[variable]).click()
        student.press("Check")
        expect_outcome(student, outcome, text)
    assert student.names("cutset") == [names[v] for v in smallest]


def test_a_width_too_low_or_too_high_is_refuted(student):
    exercise = turn_to(student, "Width", "width")
    width = next(w for w in range(9) if exercise.check(w).is_right)
    type_answer(student, "Width", "wide")
    expect_outcome(student, "unreadable", "whole number")
    type_answer(student, "Width", str(width - 1))
    expect_outcome(student, "wrong", f"more than {width - 1}")
    assert len(student.names("sink")) > width
    type_answer(student, "Width", str(width + 1))
    expect_outcome(student, "wrong", "In the order")
    type_answer(student, "Width", str(width))
    expect_outcome(student, "right")


def test_stale_messages_are_chosen_by_clicking_their_arrows(student):
    exercise = turn_to(student, "Messages", "messages")
    statuses = exercise.solution().picture.messages
    a, b = next(edge for edge, status in statuses.items() if status == "held")
    student.press("Check")
    expect_outcome(student, "wrong", "must be recomputed too")
    for source, target in (edge for edge, status in statuses.items() if status == "stale"):
        arrow = student.page.locator(f'[data-message="{source} {target}"] .heads')
        student.page.mouse.click(*student.centre(arrow))
    student.press(f"{a + 1}→{b + 1}", "Check")
    expect_outcome(student, "wrong", f"{a + 1}→{b + 1} can be reused")
    expect(student.page.locator(".surface .message:not(.aside)")).to_have_count(1)
    student.press(f"{a + 1}→{b + 1}", "Check")
    expect_outcome(student, "right")
    student.press("Width", "Next set")
    following = turn_to(student, "Messages", "messages", 2)
    expect(student.page.locator(".cluster")).to_have_count(len(following.plan.tree))
    expect(student.page.locator(".surface .message.stale")).to_have_count(0)


def test_a_conditional_is_typed_as_a_percentage_with_a_decimal_comma(student):
    exercise = turn_to(student, "Conditional", "conditional")
    expect(student.page.locator(".tables table")).to_have_count(len(exercise.tables))
    last_line = exercise.solution().working[-1]
    type_answer(student, "Probability", "0")
    expect_outcome(student, "wrong", last_line)
    type_answer(student, "Probability", f"{float(last_line.split()[-1]):.1%}".replace(".", ","))
    expect_outcome(student, "right")


def test_no_solution_reaches_the_browser_until_it_is_asked_for(page, server, request):
    received = []
    page.on("websocket", lambda socket: socket.on("framereceived", received.append))
    student = request.getfixturevalue("student")
    for label, kind in zip(
        ("Loop-cutset?", "Smallest", "Width", "Messages", "Conditional"), KINDS, strict=True
    ):
        words = turn_to(student, label, kind).solution().text[:12].replace("→", "\\u2192").encode()
        assert not any(words in frame for frame in received)
        student.press("Show solution")
        expect_outcome(student, "solution")
        assert any(words in frame for frame in received)


def test_the_current_network_is_used_or_explains_itself_and_a_set_prints(student):
    for label, is_key in (("Worksheet", False), ("Answer key", True)):
        with student.page.expect_download() as download:
            student.press(label)
        assert download.value.path().read_bytes() == worksheet_file(1, None, is_key).data
    fields = student.page.get_by_test_id("stSidebar").get_by_test_id("stWidgetLabel")
    expect(fields).to_have_count(0)
    student.press("Your network")
    student.pick("Network", "Sprinkler")
    expect(fields.filter(visible=True)).to_have_text(["Network", "Evidence"])
    expect(student.node("WetGrass")).to_be_visible()
    student.press("Messages")
    expect(student.page.locator(".obstacle")).to_contain_text("does not suit this exercise")


def test_a_link_opens_the_same_exercise(student):
    student.press("Next set")
    question = turn_to(student, "Messages", "messages", 2).question
    student.press("Share")
    student.open(student.page.get_by_test_id("stCode").inner_text().strip())
    expect(student.page.locator(".question")).to_have_text(question)
