"""Unquoted names with blanks, arguments and intervals."""

import re

import pytest

from cutsetviz.formats.parsing.spelling import renamed
from tests.formats.samples import BIF, DSC, DSL, HUGIN, LAWN, XDSL
from tests.formats.support import parse, refusal

NAMES = ["Heavy rain", "Keen(ann)", "Reads(ann, atlas)", "f(g(x),y)", "Age (years)", "x[1] y"]
STATES = [
    ("(0, 30]", "(30, 60]"),
    ("[0.0, 2.5)", "[2.5, inf)"),
    ("[0,1]", "(1,2)"),
    ("[-1e-05;30.5[", "[30.5;60]"),
    ("(0;1[", "[1;2)"),
    ("]0,1]", "]1,2["),
    ("[0-5[", "[5-9["),
    ("<=5", "low(ish)"),
]


def bare(text, **names):
    return re.sub(rf'"?\b({"|".join(names)})\b"?', lambda found: names[found[1]], text)


@pytest.mark.parametrize("text", [BIF, HUGIN, DSC, DSL], ids=["bif", "net", "dsc", "dsl"])
@pytest.mark.parametrize("name", NAMES)
def test_a_variable_s_name(text, name):
    names, states = [name, f"{name} too"], [v.states for v in LAWN.variables]
    assert parse(bare(text, Rain=names[0], Wet=names[1])).network == renamed(LAWN, names, states)


@pytest.mark.parametrize("text", [BIF, HUGIN, DSL], ids=["bif", "net", "dsl"])
@pytest.mark.parametrize("states", STATES)
def test_a_state_s_name(text, states):
    expected = renamed(LAWN, LAWN.names, [states, LAWN.variables[1].states])
    assert parse(bare(text, yes=states[0], no=states[1])).network == expected


def hugin(*names, parents):
    nodes = "".join(f'node {name} {{ states = ("a"); }}' for name in (*names, "C"))
    tables = "".join(f"potential ({name} |) {{ data = (1); }}" for name in names)
    return f"{nodes}{tables} potential (C | {parents}) {{ data = (1); }}"


def test_the_declared_names_tell_where_a_parent_ends():
    text = hugin("Room", "Room heat", "Door use", parents="Room heat Door use Room")
    assert parse(text).network.variables[-1].parents == ("Room heat", "Door use", "Room")
    text = XDSL.replace("Rain", "Heavy rain")
    assert parse(text).network.variables[1].parents == ("Heavy rain",)


def test_parents_that_can_be_read_in_two_ways_are_refused():
    message = refusal(hugin("Room", "heat", "Room heat", parents="Room heat"))
    assert all(part in message for part in ("line 1", "'Room', 'heat'", "'Room heat'"))


def test_a_name_that_is_declared_in_quotes_is_not_made_of_bare_words():
    text = hugin("Room", "heat", '"Room heat"', parents="Room heat")
    assert parse(text).network.variables[-1].parents == ("Room", "heat")


def test_bare_hugin_states_with_blanks_are_refused_with_the_remedy():
    assert "put it in double quotes" in refusal(bare(HUGIN, yes="very much", no="no"))
