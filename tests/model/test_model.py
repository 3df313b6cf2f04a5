import dataclasses

import numpy as np
import pytest

from cutsetviz.errors import CutsetvizError
from cutsetviz.model import edits
from cutsetviz.model.evidence import Evidence
from cutsetviz.model.network import Network, Variable
from cutsetviz.model.project import Project
from cutsetviz.model.structure_text import parse_structure


def coin(name, *parents, states=("yes", "no")):
    return Variable(name, states, parents, np.full((2,) * (len(parents) + 1), 0.5))


@pytest.mark.parametrize(
    ("build", "message"),
    [
        (lambda: Variable("A", "xy", [], [0.5, 0.6]), r"Row 1 .* 'A' sums to 1.1"),
        (lambda: Variable("A", "xy", [], [1.5, -0.5]), "'A' holds -0.5"),
        (lambda: Variable("A", "xy", [], [np.nan, 1]), "'A' holds nan"),
        (lambda: Variable("A", "xx", [], [0.5, 0.5]), "state 'x' twice"),
        (lambda: Variable("A", "xy", ["B"], [0.5, 0.5]), "'A' has shape"),
        (lambda: Variable("A", "xy", ["B"], [[1, 0], [1]]), "not a grid"),
        (lambda: Variable("A", [], [], []), "no states"),
        (lambda: Variable(" ", "x", [], [1]), "blank"),
        (lambda: Variable("A", 2, [], [0.5, 0.5]), "must be lists of names"),
        (lambda: Variable("A", "xy", None, [0.5, 0.5]), "must be lists of names"),
        (lambda: Variable("A", "xy", [], [10**400, 0]), "not a grid"),
        (lambda: Network(coin("A")), "a list of Variable objects"),
        (lambda: Network(["A"]), "a list of Variable objects"),
        (lambda: Network([coin("A"), coin("A")]), "Two variables are named 'A'"),
        (lambda: Network([coin("Rain"), coin("B", "rain")]), "Did you mean 'Rain'"),
        (lambda: Network([Variable("A", "x", [], [1]), coin("B", "A")]), "2 states .* has 1"),
        (lambda: Network([coin("A", "A")]), "A → A"),
        (
            lambda: Network([coin("Z", "A"), coin("A", "C"), coin("B", "A"), coin("C", "B")]),
            "arcs A → B → C → A form",
        ),
    ],
)
def test_an_invalid_network_is_refused_by_name(build, message):
    with pytest.raises(CutsetvizError, match=message):
        build()


def test_a_network_cannot_be_changed():
    source = np.array([0.5, 0.5])
    network = Network([Variable("A", "xy", [], source)])
    source[0] = 9
    assert network.variables[0].table[0] == 0.5
    with pytest.raises(ValueError, match="read-only"):
        network.variables[0].table[0] = 1
    with pytest.raises(dataclasses.FrozenInstanceError):
        network.variables = ()


def test_networks_are_equal_when_their_contents_are():
    assert Network([coin("A")], "one") == Network([coin("A")], "two")
    assert Network([coin("A")]) != Network([Variable("A", ["yes", "no"], [], [0.4, 0.6])])


def test_a_state_that_looks_like_a_number_is_a_name():
    network = Network([coin("Late", states=["1", "0"]), coin("Rain")])
    assert dict(Evidence.from_names(network, [("Late", "0")])) == {0: 1}
    assert dict(Evidence.from_names(network, [("1", "0")])) == {1: 0}
    with pytest.raises(CutsetvizError, match="'Rain' has no state '1'"):
        Evidence.from_names(network, [("Rain", "1")])


@pytest.mark.parametrize(
    ("findings", "message"),
    [
        ([("Rian", "yes")], "Did you mean 'Rain'"),
        ([("Rain", "yes"), ("Rain", "no")], "two states"),
        ([("3", "0")], "numbered 0 to 0"),
        ([("0", "2")], "'Rain' state number 2"),
    ],
)
def test_invalid_evidence_is_refused_by_name(findings, message):
    with pytest.raises(CutsetvizError, match=message):
        Evidence.from_names(Network([coin("Rain")]), findings)


def all_to_all(parents, children):
    sides = (("P", parents), ("C", children))
    return " -> ".join(", ".join(f"{letter}{k}" for k in range(n)) for letter, n in sides)


def test_a_short_line_of_arcs_cannot_ask_for_gigabytes():
    with pytest.raises(CutsetvizError, match="33,554,432 entries in all"):
        edits.set_structure(Project(Network([])), parse_structure(all_to_all(20, 17)))
    with pytest.raises(CutsetvizError, match="Line 1: over 500,000 arcs"):
        parse_structure(all_to_all(1000, 501))


def test_a_new_state_counts_towards_the_size_of_the_childrens_tables(monkeypatch):
    project = Project(Network([coin("A"), coin("B", "A")]))
    monkeypatch.setattr(edits, "MOST_ENTRIES_IN_ALL", 8)
    assert edits.add_state(project, "B", "maybe").drawn.sizes == (2, 3)  # 2 + 6 entries
    with pytest.raises(CutsetvizError, match="8 entries in all"):
        edits.add_state(project, "A", "maybe")  # 3 + 6
