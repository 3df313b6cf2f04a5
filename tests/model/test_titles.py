"""Titles and likelihoods in a project: what is shown, what may be typed, and what edits keep."""

from dataclasses import replace

import pytest

from cutsetviz.errors import CutsetvizError
from cutsetviz.figures.why.question import ask
from cutsetviz.formats.opening import Opened
from cutsetviz.model import edits
from cutsetviz.model.evidence import Evidence
from cutsetviz.model.network import Network, Variable
from cutsetviz.model.project import CutsetChoice, Project
from cutsetviz.model.settings import Settings
from cutsetviz.model.shown_edits import edited
from cutsetviz.ui.workspace import Workspace
from tests.titled import IDENTIFIERS, TITLES, garden


def roots(**titles):
    return Network(
        Variable(name, "abc", (), [0.2, 0.3, 0.5], title, ("low", "low", "a"))
        for name, title in titles.items()
    )


@pytest.mark.parametrize(
    ("finding", "expected"),
    [
        (("Sun", "b"), {2: 1}),
        (("Rain (B)", "low (b)"), {1: 1}),
        (("A", "a"), {0: 0}),  # identifiers win over D's title and the third state's
        (("2020", "c"), {4: 2}),
    ],
)
def test_evidence_takes_a_title_that_has_one_meaning(finding, expected):
    network = roots(A="Rain", B="Rain", C="Sun", D="A", E="2020")
    assert Evidence.from_names(network, [finding]) == expected


@pytest.mark.parametrize(
    ("finding", "message"),
    [
        (("Rain", "a"), "2 variables with the title 'Rain': 'A' and 'B'"),
        (("Sun", "low"), "'C' has 2 states with the title 'low': 'a' and 'b'"),
        (("Snu", "a"), "Did you mean 'Sun'"),
    ],
)
def test_a_title_with_two_meanings_is_refused(finding, message):
    with pytest.raises(CutsetvizError, match=message):
        Evidence.from_names(roots(A="Rain", B="Rain", C="Sun"), [finding])


def test_the_engine_gets_titles_and_observed_children():
    project = garden()
    assert project.network.names == (*TITLES, "Report on Overcast", "Report on Hose on")
    assert project.evidence == {3: 0, 4: 0, 5: 0}
    assert tuple(project.places) == project.network.names
    assert project.loaded.names == IDENTIFIERS
    assert project.as_shown().evidence == project.evidence


def test_determinism_leaves_a_likelihood_alone():
    network = garden(settings=Settings(determinism=0.5)).network
    assert network.variables[4].table[:, 0].tolist() == [0.8, 0.3]
    assert network.variables[2].table.tolist() != garden().network.variables[2].table.tolist()


def test_a_child_takes_a_name_that_is_free():
    project = Project(roots(A="", B="Report on A"), likelihoods={"A": (1, 2, 3), "B": (1, 1, 0)})
    assert project.shown.names == ("A", "Report on A", "Report on A'", "Report on Report on A")


def test_renaming_what_has_a_title_keeps_its_identifier():
    project = garden(cutset=CutsetChoice("own", 1, ("Node1",)))
    after = edited(project, edits.rename_variable, name="Overcast", new_name="Grey sky")
    after = edited(after, edits.rename_state, name="Damp lawn", state="so", new_state="soaked")
    assert replace(after, drawn=project.drawn) == project
    assert (after.drawn.names, after.shown.names[0]) == (IDENTIFIERS, "Grey sky")
    assert after.drawn.variables[3].state_labels == ("soaked", "not so")
    untitled = edited(after, edits.rename_variable, name="Grey sky", new_name="Node1")
    renamed = edited(untitled, edits.rename_variable, name="Node1", new_name="Sky")
    assert (renamed.drawn.names[0], renamed.cutset.own) == ("Sky", ("Sky",))
    assert renamed.likelihoods == {"Sky": (0.8, 0.3), "Node2": (4, 1)}


def test_a_new_name_may_be_the_hidden_identifier_of_another():
    after = edited(garden(), edits.add_variable, name="Node2", position=(9, 9))
    assert (after.drawn.names[4], after.drawn.labels[4]) == ("Node2_2", "Node2")
    assert after.likelihoods == garden().likelihoods and after.places["Node2"] == (9, 9)


def test_likelihoods_follow_their_states_and_go_with_their_variables():
    after = edited(garden(), edits.add_state, name="Overcast", state="partly")
    assert after.likelihoods["Node1"] == (0.8, 0.3, 0.8)
    after = edited(after, edits.remove_state, name="Overcast", state="so")
    assert after.likelihoods["Node1"] == (0.3, 0.8)
    assert after.drawn.variables[0].states == ("State1", "partly")
    assert [*edited(after, edits.remove_variable, name="Overcast").likelihoods] == ["Node2"]
    retyped = edited(after, edits.set_structure, parents={"Hose on": [], "Fog": ["Hose on"]})
    assert (retyped.drawn.names, retyped.likelihoods) == (("Node2", "Fog"), {"Node2": (4, 1)})
    sure = garden(likelihoods={"Node1": (1, 0)})
    assert not edited(sure, edits.remove_state, name="Overcast", state="so").likelihoods


def test_other_edits_keep_titles_and_findings():
    moved = edited(garden(), edits.move, positions={"Showers": (1, 2)})
    assert moved == garden(positions={**garden().positions, "Node3": (1, 2)})
    joined = edited(garden(), edits.add_arc, parent="Hose on", child="Showers")
    assert edited(joined, edits.remove_arc, parent="Hose on", child="Showers") == garden()
    with pytest.raises(CutsetvizError, match="Damp lawn → "):
        edited(garden(), edits.add_arc, parent="Damp lawn", child="Overcast")


def test_an_edit_that_makes_a_likelihood_impossible_retracts_it():
    workspace = Workspace(Opened(garden(likelihoods={"Node1": (1, 0), "Node3": (2, 1)})))
    workspace.edit(edited(workspace.project, edits.set_rows, name="Overcast", rows={0: [0, 1]}))
    assert workspace.project.likelihoods == {"Node3": (2, 1)} and workspace.project.findings
    assert workspace.notices == [
        "Report on Overcast = 1 : 0 is now impossible, so it was retracted."
    ]


def test_the_why_page_may_be_asked_by_identifier_as_a_lesson_asks():
    for names in (("Node3", "State1"), ("Showers", "not so")):
        assert ask(garden(), *names).event == "Showers = not so"
