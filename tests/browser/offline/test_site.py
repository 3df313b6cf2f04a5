"""The course as a static site."""

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

import cutsetviz
from cutsetviz.cli import main
from cutsetviz.errors import CutsetvizError
from cutsetviz.teaching.exercises.kinds import make_exercise
from cutsetviz.teaching.lessons.lesson import lesson_paths, read_lesson
from cutsetviz.teaching.site.course import write_course
from tests.browser.devices import test_engines
from tests.browser.devices.engines import firefox, webkit
from tests.browser.devices.room import room
from tests.browser.offline.reader import Reader, plain_files

OWN_LESSON = """
title = "Coins & </script><b>"
exercise = "width"
[[steps]]
file = "coin.uai"
text = "Heads <i>has</i> the chance {posterior(0, 0)}."
question = "Is it fair?"
choices.Yes = "posterior(0, 0) == 0.5"
choices.No = "posterior(0, 0) < 0.5"
[[steps]]
text = "It is not."
[[steps]]
example = "late"
page = "step"
view = { frame = 12 }
text = "A whole page."
"""


def own_folder(root):
    root.mkdir()
    (root / "coin.uai").write_text("BAYES 1 2 1 1 0 2 0.25 0.75")
    (root / "week 1 ü.lesson.toml").write_text(OWN_LESSON, encoding="utf-8")
    return root


@pytest.fixture(scope="module")
def small_site(browser, tmp_path_factory):
    """The address on disk of a site with the first lesson, a teacher's, and two sets."""
    root = tmp_path_factory.mktemp("site")
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("CUTSETVIZ_NETWORKS", str(own_folder(root / "own")))
        first, *_, own = lesson_paths()
        write_course([read_lesson(first), read_lesson(own)], root / "my site", sets=2)
    return (root / "my site" / "index.html").as_uri()


def test_the_whole_course_plays_from_a_plain_server_under_a_sub_path(page, tmp_path, monkeypatch):
    own = own_folder(tmp_path / "own")
    (tmp_path / "cs").mkdir()
    assert main(["export", "course", str(own), "-o", str(tmp_path / "cs" / "lessons")]) == 0
    monkeypatch.setenv("CUTSETVIZ_NETWORKS", str(own))
    lessons, words = list(map(read_lesson, lesson_paths())), page.locator("main > .words")
    responses = []
    page.on("response", lambda response: responses.append(response))
    with plain_files(tmp_path) as address:
        reader = Reader(page).open(f"{address}/cs/lessons/")
        assert 300_000 < sum(len(each.body()) for each in responses) < 1_000_000
        reader.button("Take the lessons").click()
        page.get_by_role("link", name=lessons[0].title).click()
        for lesson in lessons:
            for number, step in enumerate(lesson.steps, 1):
                expect(words).to_contain_text(f"{number} of {len(lesson.steps)}")
                expect(words).to_contain_text(step.text.split("{")[0][:20].strip())
                expect(words).not_to_contain_text("{")
                assert reader.settle().has_no_dead_button()
                for part in set(step.show) - {"extras", "board"}:
                    expect(page.locator(f'[data-part="{part}"]:visible').first).to_be_visible()
                expect(page.locator(".cutsetviz-ring")).to_have_count(int(bool(step.point)))
                if step.runs:
                    expect(page.locator(".plot .main-svg:visible").first).to_be_visible()
                    expect(page.locator(".recorded")).to_contain_text("A recorded")
                if step.question:
                    words.get_by_role("radio").first.check()
                words.locator(".primary").click()
        expect(page.get_by_text("✓ done")).to_have_count(len(lessons))
    own_files = (f"{address}/cs/lessons/", "blob:", "data:")
    assert not [r for r in responses if r.status >= 400 or not r.url.startswith(own_files)]


def test_a_lesson_from_disk_asks_first_and_has_the_engines_numbers(page, small_site):
    page.context.set_offline(True)
    reader, late = Reader(page).open(f"{small_site}#lessons/01-inference/1"), cutsetviz.load("late")

    def expect_posteriors(findings):
        for name, states in cutsetviz.infer(late, findings).marginals.items():
            if name not in findings:
                expect(reader.state(name, "yes")).to_contain_text(f"{states['yes']:.1%}")

    expect_posteriors({})
    expect(reader.button("Reveal")).to_be_disabled()
    page.get_by_text("arrows lead away").click()
    reader.button("Reveal").click()
    expect(page.locator(".cutsetviz-notice")).to_contain_text("It came out as “It rises”")
    expect_posteriors({"Late": "yes"})
    reader.state("Party", "yes").click()
    expect_posteriors({"Late": "yes", "Party": "yes"})
    assert page.url.endswith("#lessons/01-inference/2")
    page.reload()
    expect(page.locator(".cutsetviz-notice")).to_contain_text("You predicted “Nothing")
    page.go_back()
    page.get_by_text("It rises").click()
    reader.button("Reveal").click()
    expect(page.locator(".cutsetviz-right")).to_have_text("You predicted it: It rises")


def test_a_teachers_words_stay_text_and_a_wrong_address_finds_the_list(page, small_site):
    page.goto(f"{small_site}#lessons/%E0/9")
    page.get_by_role("link", name="Coins & </script><b>").click()
    expect(page.locator(".cutsetviz-lesson")).to_have_text("Heads <i>has</i> the chance 0.250.")
    page.get_by_label("No", exact=True).check()
    Reader(page).press("Reveal")
    expect(page.locator(".cutsetviz-right")).to_have_text("You predicted it: No")
    Reader(page).press("Next")
    page.get_by_role("link", name="Practise this").click()
    expect(page.locator(".question")).to_have_text(make_exercise("width", 1).question)


def test_exercises_answer_as_the_checker_does(page, small_site):
    reader, feedback = (
        Reader(page).open(f"{small_site}#exercises/loop/2"),
        page.locator(".feedback"),
    )
    assert reader.has_no_dead_button()
    expect(reader.button("Next set")).to_be_disabled()
    outcomes = set()

    def turn_to(label, kind):
        reader.press(label)
        assert page.url.endswith(f"#exercises/{kind}/2")
        return make_exercise(kind, 2)

    def expect_check(exercise, answer):
        try:
            checked = exercise.check(answer)
            outcome, text = "right" if checked.is_right else "wrong", checked.text
        except CutsetvizError as error:
            outcome, text = "unreadable", str(error)
        expect(feedback).to_have_attribute("data-outcome", outcome)
        expect(feedback).to_contain_text(text)
        outcomes.add((type(exercise), outcome))

    exercise = turn_to("Loop-cutset?", "loop")
    for label in ("Yes", "No"):
        reader.press(label)
        expect_check(exercise, label == "Yes")
    exercise = turn_to("Smallest", "smallest")
    smallest = exercise.solution().picture.cutset
    for count, v in enumerate(smallest, 1):
        reader.node(exercise.network.names[v]).click()
        reader.press("Check")
        expect_check(exercise, smallest[:count])
    exercise = turn_to("Messages", "messages")
    stale = [edge for edge, is_ in exercise.solution().picture.messages.items() if is_ == "stale"]
    for count, (a, b) in enumerate(stale, 1):
        reader.press(f"{a + 1}→{b + 1}", "Check")
        expect_check(exercise, stale[:count])
    p = float(make_exercise("conditional", 2).solution().working[-1].split()[-1])
    near = [f"{p + 0.009:.3f}", f"{100 * p - 1.2:.1f} %", f"{1 - p:.3f}".replace(".", ",")]
    for label, kind, field, answers in (
        ("Width", "width", "Width", ["0", "1", "2,0", "３", "999", "two", "-1", ""]),
        (
            "Conditional",
            "conditional",
            "Probability",
            [*near, "1/3", "1/0", "25", "1e-9", "1", "x"],
        ),
    ):
        exercise = turn_to(label, kind)
        for answer in answers:
            page.get_by_label(field, exact=True).fill(answer)
            reader.press("Check")
            expect_check(exercise, answer)
    assert len(outcomes) == 5 * 2 + 2
    reader.press("Show solution")
    expect(feedback).to_contain_text(exercise.solution().working[-1])


@pytest.mark.parametrize("size", [(390, 844), (820, 1180), (1280, 720)], ids=str)
def test_nothing_runs_off_the_side_of_the_screen(page, small_site, size):
    page.set_viewport_size(dict(zip(("width", "height"), size, strict=True)))
    overflows = "e => e.scrollWidth > e.clientWidth + 1"
    for address in ("", "#lessons/01-inference/4", "#lessons/week 1 ü/3", "#exercises/messages/1"):
        page.goto("about:blank")
        Reader(page).open(small_site + address)
        assert not page.locator("html").evaluate(overflows), address
        assert not page.locator(".holder > .page").evaluate(overflows), address
    page.goto(f"{small_site}#lessons/01-inference/1")
    expect(Reader(page).state("Storm", "yes")).to_be_visible()
    found = Axe().run(page).response["violations"]
    assert not [each["id"] for each in found if each["impact"] in ("serious", "critical")]


class StudentAtHome(test_engines.Student):
    def read(self, expression, *arguments):
        """There is no server to wait for."""
        return super().read(expression.removeprefix("isQuiet() && "), *arguments)


@pytest.mark.parametrize("engine", [firefox, webkit])
def test_the_folder_opens_from_disk_in_the_other_browsers(engine, small_site, tmp_path):
    with (
        plain_files(tmp_path) as nowhere,
        room(nowhere) as proxy,
        engine(tmp_path, proxy.port) as send,
    ):
        student = StudentAtHome(send)
        send("SetWindowRect", width=1280, height=800)
        send("Navigate", url=small_site)
        student.click("button", "Take the lessons")
        student.click("a", "The question")
        student.click("label", "It rises")
        student.click("button", "Reveal")
        student.sees(".cutsetviz-right", "You predicted it")
        storm = cutsetviz.infer(cutsetviz.load("late"), {"Late": "yes"}).marginals["Storm"]["yes"]
        student.sees('.node[data-name="Storm"]', f"{storm:.1%}")
        student.click("a", "Exercises")
        student.click("button", "Show solution")
        student.sees(".feedback", make_exercise("loop", 1).solution().text)
