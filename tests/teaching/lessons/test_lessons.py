import time
from dataclasses import replace
from itertools import islice, pairwise

import pytest

from cutsetviz.errors import CutsetvizError
from cutsetviz.experiments.curves import Band, Point
from cutsetviz.experiments.racers import Racer
from cutsetviz.experiments.sweep import Stop
from cutsetviz.figures.playback import run_frames
from cutsetviz.formats.sources.examples import load_example
from cutsetviz.teaching.lessons.expressions import filled_in
from cutsetviz.teaching.lessons.facts import Facts
from cutsetviz.teaching.lessons.lesson import lesson_paths, read_lesson, read_title
from cutsetviz.ui.pages.step import _run as project_run
from cutsetviz.ui.pages.tour import Tour

BUNDLED = lesson_paths()


def play(path):
    """Every step's telling, always predicting the first choice."""
    tour = Tour(read_lesson(path))
    while True:
        while (telling := tour.telling()) is None:
            assert all(trial.job.status != "failed" for trial in tour.workspace.trials.values())
            assert not tour.can_go_on or tour.telling()
            time.sleep(0.02)
        yield tour.step, telling
        if tour.step.question:
            assert not tour.can_go_on
            tour.predictions[tour.position] = next(iter(tour.step.choices))
        if not tour.can_go_on:
            return
        tour.go_to(tour.position + 1)


def test_there_are_thirteen_lessons():
    assert len({read_title(path) for path in BUNDLED}) == 13


@pytest.mark.parametrize("path", BUNDLED, ids=lambda path: path.name)
def test_what_a_lesson_claims_is_what_happens(path):
    played = list(play(path))
    assert len(played) == len(read_lesson(path).steps)
    for step, telling in played:
        assert not telling.broken, telling.text
        assert "{" not in telling.text + telling.question
        if telling.outcome:
            assert len(telling.outcome.true) == 1
            assert step.claims, "the text of a reveal states an outcome, which must be checked"
    assert any(telling.outcome for _, telling in played)


@pytest.mark.parametrize(
    ("number", "position", "presses", "told"),
    [
        (4, 1, 0, "cluster 4 multiplies what it has, sums out Party, Tired"),
        (4, 2, 0, "cluster 3 multiplies"),
        (4, 4, 0, "Every cluster has heard"),
        (6, 2, 0, "Score each value of Storm"),
        (6, 3, 2, "Forget Party"),
        (7, 2, 3, "With Storm = yes"),
        (7, 3, 3, "With Storm = no"),
        (7, 4, 0, "lands on Storm = no"),
        (10, 5, -1, "forget Radio, Downstairs"),
        (7, 5, 0, "Sample 1 is done"),
        (10, 1, 0, "chances of Sprinkler"),
        (10, 3, 0, "chances of Cloudy"),
        (10, 2, 1, "Sprinkler = off, Rain = yes, together"),
        (10, 2, 2, "forget Cloudy"),
    ],
)
def test_a_step_opens_on_the_frame_that_its_text_describes(number, position, presses, told):
    step = read_lesson(BUNDLED[number - 1]).steps[position - 1]
    run = project_run(step.project, step.view.mode, step.view.schedule)
    assert told in next(islice(run_frames(run), step.view.frame + presses, None))["text"]


@pytest.mark.parametrize(("position", "impossible"), [(1, 1), (2, 1), (5, 2)])
def test_the_blocking_lesson_shows_the_impossible_values_that_it_speaks_of(position, impossible):
    step = read_lesson(BUNDLED[9]).steps[position - 1]
    frames = run_frames(project_run(step.project, step.view.mode, step.view.schedule))
    rows = dict(next(islice(frames, step.view.frame, None))["board"]["rows"])
    assert rows["chance"].count("0") == impossible


def frames_of(number, position):
    step = read_lesson(BUNDLED[number - 1]).steps[position - 1]
    run = project_run(step.project, step.view.mode, step.view.schedule)
    return islice(run_frames(replace(run, origin=step.view.sample)), step.view.frame, None)


def test_the_dropped_messages_come_out_the_same():
    first, again = ([each["board"] for each in islice(frames_of(7, k), 1, 3)] for k in (2, 3))
    assert first == again
    assert [board["rows"][0][0] for board in first] == ["message"] * 2


def test_each_stretch_of_the_gibbs_trail_changes_one_variable():
    trail = next(frames_of(6, 5))["trail"]
    assert {(a ^ b).bit_count() for a, b in pairwise(trail)} == {1}


def test_the_best_of_a_sweep_is_judged_at_the_time_budget_as_its_star_is():
    def stop(key, *curve):
        points = [Point(1, t, {"mse": Band(e, e, e)}, None, None, ()) for t, e in curve]
        return Stop(Racer(key, (0,)), points)

    project = load_example("asia").project()
    budget = project.settings.seconds
    stops = [stop("w1", (budget, 0.01)), stop("w2", (budget, 0.02), (2 * budget, 0.001))]
    assert Facts(project, lambda _: (0,), stops).best() == "1-cutset"


def test_a_negative_or_huge_fact_is_not_misquoted():
    assert filled_in("{memory}", lambda *_: -0.25) == "−0.250"
    with pytest.raises(CutsetvizError, match="too large"):
        filled_in("{tuples / 3}", lambda *_: 2**2000)


def course_lesson(folder, monkeypatch, steps):
    monkeypatch.setenv("CUTSETVIZ_NETWORKS", str(folder))
    (folder / "week 1").mkdir()
    (folder / "coin.uai").write_text("BAYES 1 2 1 1 0 2 0.25 0.75")
    path = folder / "week 1" / "mine.lesson.toml"
    path.write_text(f'title = "Mine"\n[[steps]]\n{steps}', encoding="utf-8-sig")
    assert lesson_paths() == [*BUNDLED, path]
    return path


def test_a_teacher_adds_a_lesson_on_a_course_network(tmp_path, monkeypatch):
    steps = 'file = "coin.uai"\ntext = "Heads: {posterior(0, 0)}"\nclaims = ["variables == 2"]'
    [(_, telling)] = play(course_lesson(tmp_path, monkeypatch, steps))
    assert (telling.text, telling.broken) == ("Heads: 0.250", ("variables == 2",))


@pytest.mark.parametrize(
    ("steps", "message"),
    [
        ('file = "../coin.uai"', "step 1: The course folder has no network"),
        ('text = "x"', "step 1: The first step needs"),
        ('example = "asia"\ntxet = "x"', "Did you mean 'text'"),
        ('example = "asia"\ntext = "{widht}"', "step 1: There is no fact 'widht'"),
        ('example = "asia"\ntext = "{__init__}"', "There is no fact"),
        ('example = "asia"\ntext = "{size(a, b)}"', "used wrongly"),
        ('example = "asia"\ntext = "{1 + 1}"', "Cannot read"),
        ('example = "asia"\ntext = "{error(gibbs)}"', "no race or sweep"),
        ('example = "asia"\nclaims = ["width"]', "must compare two things"),
        ('example = "asia"\nsettings = { repeats = 0 }', "'repeats' must be a number from 1"),
        ('example = "asia"\nquestion = "?"\nchoices = { a = "", b = "" }', "needs a next step"),
        ("example = \n", "mine.lesson.toml: .*line 3"),
        pytest.param("seed = " + "9" * 5000, "mine.lesson.toml: ", id="a huge number"),
    ],
)
def test_a_faulty_lesson_names_its_fault(tmp_path, monkeypatch, steps, message):
    with pytest.raises(CutsetvizError, match=message):
        list(play(course_lesson(tmp_path, monkeypatch, steps)))
