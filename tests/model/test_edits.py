import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from cutsetviz.errors import CutsetvizError
from cutsetviz.formats.opening import Opened
from cutsetviz.formats.sources.examples import load_example
from cutsetviz.model import edits
from cutsetviz.model.network import CycleError, Network, Variable
from cutsetviz.model.project import Project
from cutsetviz.model.structure_text import format_structure, parse_structure
from cutsetviz.model.table_presets import sharpened
from cutsetviz.ui.workspace import Workspace
from tests.oracle import problems

BLANK = Project(Network([]))


def typed(text, project=BLANK):
    return edits.set_structure(project, parse_structure(text))


def table(project, name):
    return project.drawn.variables[project.drawn.index(name)].table


def test_a_new_variable_is_seeded_and_not_uniform():
    first, again = (edits.add_variable(BLANK, "A", (0, 0)) for _ in range(2))
    other = edits.add_variable(Project(Network([]), seed=1), "A", (0, 0))
    assert first == again != other
    assert abs(table(first, "A")[0] - 0.5) > 0.05


def test_a_new_arc_keeps_the_old_rows_and_means_something():
    before = typed("A -> C\nB")
    after = edits.add_arc(before, "B", "C")
    assert np.array_equal(table(after, "C")[:, 0], table(before, "C"))
    assert not np.allclose(table(after, "C")[:, 1], table(before, "C"))
    assert edits.remove_arc(after, "B", "C").drawn == before.drawn


def test_a_cycle_is_refused_and_named():
    with pytest.raises(CycleError, match="A → B → C → A"):
        edits.add_arc(typed("A -> B -> C"), "C", "A")
    with pytest.raises(CycleError):
        edits.reverse_arc(typed("A -> B -> C\nA -> C"), "A", "C")


def test_adding_and_removing_a_state_gives_the_numbers_back():
    before = typed("A -> B -> C")
    wider = edits.add_state(before, "B", "maybe")
    assert np.allclose(table(wider, "B")[:, 2], 1 / 3)
    after = edits.remove_state(wider, "B", "maybe")
    assert all(np.allclose(table(after, name), table(before, name)) for name in "ABC")


def test_renaming_carries_findings_positions_and_the_cutset_along():
    project = edits.rename_variable(load_example("figure1").project(), "D", "<b>x</b>")
    project = edits.rename_state(edits.rename_variable(project, "E", "天气"), "天气", "e1", "wet")
    assert project.findings == {"天气": "wet"}
    assert project.cutset.own == ("B", "<b>x</b>")
    assert set(project.positions) == set(project.drawn.names)
    assert not edits.remove_state(project, "天气", "wet").findings


@pytest.mark.parametrize(
    ("gate", "true"),
    [
        ("AND", [[1, 0], [0, 0]]),
        ("OR", [[1, 1], [1, 0]]),
        ("XOR", [[0, 1], [1, 0]]),
        ("noisy-OR", [[1 - 0.95 * 0.2**2, 1 - 0.95 * 0.2], [1 - 0.95 * 0.2, 0.05]]),
    ],
)
def test_gates_follow_their_truth_tables_whichever_state_comes_first(gate, true):
    project = typed("A, B -> C")
    assert np.allclose(table(edits.apply_gate(project, "C", gate), "C")[..., 0], true)
    for name in "ABC":
        project = edits.rename_state(project, name, "yes", "False")
        project = edits.rename_state(project, name, "no", "True")
    assert np.allclose(np.flip(table(edits.apply_gate(project, "C", gate), "C"))[..., 0], true)


def test_too_large_a_table_is_refused():
    with pytest.raises(CutsetvizError, match="'Z' would have more than 20 parents"):
        typed(", ".join(f"P{k}" for k in range(40)) + " -> Z")


@given(problems(), st.sampled_from([0.3, 0.95]))
def test_sharpening_keeps_zeros_and_favours_the_likeliest_state(problem, determinism):
    network = problem[0]
    assert sharpened(network, 0) is network
    for old, new in zip(network.variables, sharpened(network, determinism).variables, strict=True):
        assert np.array_equal(old.table == 0, new.table == 0)
        assert (new.table.max(axis=-1) >= old.table.max(axis=-1) - 1e-12).all()


NAMES = st.text(min_size=1, max_size=8).filter(str.strip)


@given(
    st.lists(
        NAMES | st.sampled_from(["a->b", "a-", "#", 'a"b']), min_size=3, max_size=3, unique=True
    )
)
def test_typed_structure_round_trips_any_names(names):
    a, b, c = names
    rows = [0.5, 0.5]
    network = Network(
        [
            Variable(a, "xy", [], rows),
            Variable(b, "xy", [a], [rows] * 2),
            Variable(c, "xy", [], rows),
        ]
    )
    assert parse_structure(format_structure(network)) == {a: [], b: [a], c: []}


@pytest.mark.parametrize("line", ["A ->", "-> B", "A,, B", 'A "B"', '"A', "A <- B"])
def test_a_bad_line_of_structure_is_named(line):
    with pytest.raises(CutsetvizError, match="Line 2"):
        parse_structure(f"X -> Y\r\n{line}")


def test_impossible_evidence_is_refused_and_the_old_evidence_stays():
    workspace = Workspace(Opened(load_example("asia").project()))
    before = workspace.project
    with workspace.action():
        workspace.observe({"TB": "yes", "Either": "no"})
    assert "TB = yes, Either = no" in workspace.problem
    assert workspace.project == before


def test_an_edit_retracts_only_the_findings_that_it_rules_out_and_can_be_undone():
    workspace = Workspace(Opened(load_example("asia").project()))
    before = workspace.project
    workspace.edit(edits.set_rows(before, "XRay", {0: [0, 1], 1: [0, 1]}))
    assert workspace.project.findings == {"Dyspnoea": "yes"}
    assert "XRay = positive" in workspace.notices[0]
    after = workspace.project
    workspace.undo()
    assert workspace.project == before
    workspace.redo()
    assert workspace.project == after
