import math

import pytest

from cutsetviz.errors import CutsetvizError
from cutsetviz.export.files import PRESETS
from cutsetviz.export.pictures.why import bill_picture, memory_picture, spread_picture
from cutsetviz.figures.why.memory import memory_scene
from cutsetviz.figures.why.question import ask
from cutsetviz.figures.why.spread import spread_scene
from cutsetviz.formats.sources.examples import load_example
from tests.export.support import awkward_project, csv_rows, svg_texts


def question_of(key):
    return ask(load_example(key).project())


@pytest.mark.parametrize("preset", PRESETS)
def test_the_figures_have_the_words_and_numbers_of_the_page(preset):
    question = question_of("asia")
    spread = " ".join(svg_texts(spread_picture(question, 50)["svg"](preset).data))
    assert all(row["figure"] in spread for row in spread_scene(question)["rows"])
    assert "After 50 samples" in spread
    memory = svg_texts(memory_picture(question, 50)["svg"](preset).data)
    average = memory_scene(question)["sides"][1]["averages"][49]
    assert {"memory ∞", "island, never reached", f"average {average:.3f}"} <= set(memory)
    assert {"stuck", "Gibbs has islands"} <= set(
        svg_texts(bill_picture(question)["svg"](preset).data)
    )


def test_the_tables_hold_the_samples_so_far_and_every_cutset_s_bill():
    question = question_of("late")
    _, *rows = csv_rows(spread_picture(question, 3)["csv"]("slide").data)
    terms = [term for row in spread_scene(question)["rows"] for term in row["terms"][:3]]
    assert [float(row[3]) for row in rows] == terms
    _, *bills = csv_rows(bill_picture(question)["csv"]("slide").data)
    assert [row[0].partition(":")[0] for row in bills[:3]] == ["Gibbs", "w = 0", "w = 1"]
    for _, _, spread, memory, seconds, error, source in bills:
        product = math.prod(float(each or 0) for each in (spread, memory, seconds))
        assert (float(error), source) == (pytest.approx(product, rel=1e-9, abs=0), "exact")


def test_awkward_names_stay_text():
    question = ask(awkward_project())
    for picture in (spread_picture(question, 0), memory_picture(question, 0)):
        assert any("P(" in text for text in svg_texts(picture["svg"]("slide").data))
        assert picture["tex"]("slide").data


def test_a_sample_that_was_never_drawn_is_refused():
    with pytest.raises(CutsetvizError, match="no sample 301"):
        memory_picture(question_of("asia"), 301)
