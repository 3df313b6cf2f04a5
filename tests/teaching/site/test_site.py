from functools import cache

import pytest
from hypothesis import given
from hypothesis import strategies as st

from cutsetviz.cli import main
from cutsetviz.errors import CutsetvizError
from cutsetviz.teaching.exercises.kinds import make_exercise
from cutsetviz.teaching.lessons.lesson import read_lesson
from cutsetviz.teaching.site.course import write_course
from cutsetviz.teaching.site.exercises import record_exercise


@cache
def both(kind, number):
    return make_exercise(kind, number), record_exercise(kind, number)


def looked_up(recorded, number):
    place = [place for least, place in recorded["steps"] if least <= number][-1]
    response = recorded["responses"][place]
    return response["outcome"] == "right", response["text"]


@given(st.integers(1, 3), st.integers(0, 10**4), st.sampled_from([1, 100]))
def test_any_probability_gets_the_checkers_response(number, share, divisor):
    exercise, recorded = both("conditional", number)
    p = share / 10**4 / divisor
    assert looked_up(recorded, p) == exercise.check(f"{p:.6f}")[:2]


@pytest.mark.parametrize("number", [1, 2, 3])
def test_the_tolerance_ends_where_the_checkers_does(number):
    exercise, recorded = both("conditional", number)
    sides = [least + gap for least, _ in recorded["steps"][1:] for gap in (-1e-11, 1e-11)]
    assert all(looked_up(recorded, p) == exercise.check(f"{p:.20f}")[:2] for p in sides)
    low, high = (p for p in sides if looked_up(recorded, p)[0])
    assert high - low == pytest.approx(0.02)


def lesson(folder, steps):
    folder.mkdir(exist_ok=True)
    path = folder / "mine.lesson.toml"
    path.write_text(f'title = "Mine"\n[[steps]]\nexample = "sprinkler"\n{steps}')
    return read_lesson(path)


def files(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def test_a_second_build_replaces_only_its_own_files_and_a_failed_one_none(tmp_path):
    site, fractions = tmp_path / "site", []
    twice = [lesson(tmp_path, 'claims = ["variables == 3"]')] * 2
    warnings = write_course(twice, site, fractions.append, sets=0)
    assert warnings == ["mine.lesson.toml, step 1: The recorded run belies 'variables == 3'."] * 2
    assert fractions == [1 / 3, 2 / 3, 1]
    assert '"name":"mine-2"' in (site / "index.html").read_text()
    (site / "cutsetviz-files" / "notes.js").write_text("mine")
    first = files(site)
    with pytest.raises(CutsetvizError, match=r"mine\.lesson\.toml, step 1: There is no fact"):
        write_course([lesson(tmp_path, 'text = "{widht}"')], site, sets=0)
    assert files(site) == first
    write_course([lesson(tmp_path, 'page = "cutsets"')], site, sets=0)
    second = files(site)
    # The two lessons shared one picture, and the new one has taken its place.
    assert len(first.keys() - second.keys()) == len(second.keys() - first.keys()) == 1
    assert second[site / "cutsetviz-files" / "notes.js"] == b"mine"


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("course -o theirs", "is not from cutsetviz"),
        ("course -o theirs/index.html", "a site needs a folder"),
        ("course -o no/site", "'no' does not exist"),
        ("course nowhere -o site", "no such folder"),
        ("course theirs -o site", "has no lesson"),
        ("course broken -o site", "x.lesson.toml: The file is empty"),
        ("cutsets -o page.html", "needs a NETWORK"),
    ],
)
def test_bad_input_is_refused_and_writes_nothing(words, message, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    for name in ("theirs/index.html", "broken/x.lesson.toml"):
        (tmp_path / name).parent.mkdir()
        (tmp_path / name).write_text("")
    before = files(tmp_path)
    assert main(["export", *words.split()]) == 2
    assert message in capsys.readouterr().err
    assert files(tmp_path) == before
