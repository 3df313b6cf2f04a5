import shutil
import subprocess

import pytest

from cutsetviz.model.network import Network, Variable
from cutsetviz.model.project import Project
from cutsetviz.teaching.exercises.kinds import KINDS, make_exercise
from cutsetviz.teaching.exercises.worksheet import worksheet_file
from tests.networks import DIAMOND
from tests.shared_data import unavailable


def words(pdf):
    """The text of a PDF, without its white space."""
    if not shutil.which("pdftotext"):
        unavailable("pdftotext is absent")
    text = subprocess.run(["pdftotext", "-raw", "-", "-"], input=pdf, capture_output=True).stdout
    return squeezed(text.decode())


def squeezed(text):
    return "".join(text.split())


def test_the_worksheet_has_the_questions_and_only_the_key_has_the_answers():
    sheet, key = (worksheet_file(7, None, is_key) for is_key in (False, True))
    assert sheet.notices == key.notices == ()
    asked, answered = words(sheet.data), words(key.data)
    for kind in KINDS:
        exercise = make_exercise(kind, 7)
        assert squeezed(exercise.question) in asked
        assert squeezed(exercise.question) in answered
        for line in map(squeezed, (exercise.solution().text, *exercise.solution().working)):
            assert line in answered
            assert line not in asked


@pytest.mark.parametrize("is_key", [False, True])
def test_names_stay_text_and_an_unsuitable_exercise_is_replaced_with_a_notice(is_key):
    names = dict(zip("ABCD", ["<b>x</b>", 'a"b', "50%_$x$", "=1+1"], strict=True))
    network = Network(
        Variable(names[each.name], each.states, map(names.get, each.parents), each.table)
        for each in DIAMOND.variables
    )
    positions = dict(zip(network.names, [(0, 0), (-90, 90), (90, 90), (0, 180)], strict=True))
    data, notices = worksheet_file(1, Project(network, positions, {"=1+1": "0"}), is_key)
    text = words(data)
    assert all(name in text for name in network.names)
    assert [each.split(".")[0] for each in notices] == ["Your network does not suit exercise 4"]
