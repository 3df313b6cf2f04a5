from dataclasses import replace

import pytest

from cutsetviz.errors import CutsetvizError
from cutsetviz.model import edits
from cutsetviz.model.network import Network, Variable
from cutsetviz.model.project import Project
from cutsetviz.model.table_presets import sharpened

FROST = Variable("N1", ["s0", "s1"], [], [0.2, 0.8], "Night frost", ["Hard", ""])
CROP = Variable("N2", ["s0", "s1"], ["N1"], [[0.9, 0.1], [0.3, 0.7]], "Crop", ["Lost", "Safe"])
PROJECT = Project(Network([FROST, CROP]))


def shown(network):
    return dict(zip(network.labels, (v.state_labels for v in network.variables), strict=True))


def test_a_label_is_the_title_or_else_the_name():
    assert shown(PROJECT.drawn) == {"Night frost": ("Hard", "s1"), "Crop": ("Lost", "Safe")}
    assert (FROST.label, replace(FROST, title="").label) == ("Night frost", "N1")


def test_a_title_is_one_line_and_more_than_the_name():
    plain = Variable("A", "xy", [], [0.5, 0.5], "A", ["x", " "])
    assert (plain.title, plain.state_titles) == ("", ())
    assert replace(plain, title=" Night\n frost ").title == "Night frost"


def test_labels_that_clash_are_told_apart():
    titles = {"A": "Rain", "B": "Rain", "C": "Rain (A)", "D": "E", "E": ""}
    network = Network(Variable(name, "x", [], [1], title) for name, title in titles.items())
    assert network.labels == ("Rain (A) (A)", "Rain (B)", "Rain (A)", "E (D)", "E")
    assert replace(FROST, state_titles=("Low", "Low")).state_labels == ("Low (s0)", "Low (s1)")


@pytest.mark.parametrize(
    "titles", [{"title": 3}, {"state_titles": ["one"]}, {"state_titles": "ab"}, {"state_titles": 1}]
)
def test_bad_titles_are_refused(titles):
    with pytest.raises(CutsetvizError, match=r"'N1'"):
        replace(FROST, **titles)


def test_networks_that_differ_in_a_title_are_not_equal():
    others = [replace(FROST, title=""), replace(FROST, state_titles=())]
    assert len({Network([each]) for each in [FROST, *others, replace(FROST)]}) == 3


@pytest.mark.parametrize(
    "edit",
    [
        lambda p: edits.remove_arc(p, "N1", "N2"),
        lambda p: edits.reverse_arc(p, "N1", "N2"),
        lambda p: edits.remove_variable(edits.add_variable(p, "New", (0, 0)), "New"),
        lambda p: edits.remove_state(edits.add_state(p, "N1", "s2"), "N1", "s2"),
        lambda p: edits.set_rows(p, "N2", {0: [0.5, 0.5]}),
        lambda p: edits.randomise(p, "N1"),
        lambda p: edits.apply_gate(p, "N2", "OR"),
        lambda p: replace(p, drawn=sharpened(p.drawn, 0.5)),
    ],
)
def test_edits_keep_the_titles(edit):
    assert shown(edit(PROJECT).drawn) == shown(PROJECT.drawn)


def test_a_new_name_is_shown_and_a_removed_state_takes_its_title_along():
    assert edits.rename_variable(PROJECT, "N1", "Ice").drawn.labels == ("Ice", "Crop")
    assert shown(edits.rename_state(PROJECT, "N2", "s0", "Gone").drawn)["Crop"] == ("Gone", "Safe")
    assert shown(edits.remove_state(PROJECT, "N2", "s0").drawn)["Crop"] == ("Safe",)
