"""Rows and tables that a file leaves open, and entries just below zero."""

import re

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from cutsetviz.formats.files import format_network
from cutsetviz.formats.parsing import blank_rows
from tests.formats.networks.test_dialects import NETICA_TABLE, NOISY_MAX
from tests.formats.samples import BIF, EVERY, HUGIN, NETICA, WET_TABLE
from tests.formats.support import assert_table, parse, refusal, table
from tests.oracle import random_network

every_sample = pytest.mark.parametrize("text", EVERY.values(), ids=EVERY)
FILLED = [WET_TABLE[0], [1 / 3] * 3]


def with_last_row(text, *entries):
    """The sample with these in place of 0, 0.25 and 0.75."""
    first, second, third = entries
    row = r"(?<=[ (>])0(?=[ ,<])((?:,? |<[^>]*><[^>]*>))0\.25(.*?)0\.75"
    changed, count = re.subn(row, rf"{first}\g<1>{second}\g<2>{third}", text)
    assert count == 1
    return changed


@every_sample
@pytest.mark.parametrize("entry", ["0", "0.0", "NaN", "nan", "-nan", "NA"])
def test_a_blank_row_is_uniform(text, entry):
    loaded = parse(with_last_row(text, entry, entry, entry))
    assert_table(loaded, loaded.network.names[1], FILLED)
    (notice,) = loaded.notices
    assert notice.startswith("1 row of")
    assert "It can be reached" in notice


@pytest.mark.parametrize(
    "fields",
    [
        "probs = ((0.7, 0.2, 0.1), (@imposs, @imposs, @imposs));",
        "probs = (0.7, 0.2, 0.1, @imposs, @imposs, @imposs);",
        "probs = ((0.7, 0.2, 0.1), (@imposs));",
        "probs = ((0.7, 0.2, 0.1), @IMPOSS);",
    ],
)
def test_netica_marks_a_row_impossible_in_many_ways(fields):
    assert_table(parse(NETICA.replace(NETICA_TABLE, fields)), "Wet", FILLED)


@pytest.mark.parametrize("fields", ["functable = (dry, @imposs);", "probs = (#2, @imposs);"])
def test_an_impossible_row_among_certain_ones(fields):
    assert_table(parse(NETICA.replace(NETICA_TABLE, fields)), "Wet", [[0, 0, 1], FILLED[1]])


def test_the_notice_names_a_row_that_matters_or_says_that_none_does():
    text = with_last_row(BIF, 0, 0, 0)
    assert "(the row for Rain = no in Wet)" in parse(text).notices[0]
    assert "No case can reach it" in parse(text.replace("0.2, 0.8", "1, 0")).notices[0]


@given(st.integers(0, 2**32))
def test_the_rows_that_can_be_reached_are_those_of_brute_force(seed):
    rng = np.random.default_rng(seed)
    drawn = random_network(rng, 7, zeros=0.5)
    blanks = [rng.random(v.table.shape[:-1]) < 0.2 for v in drawn.variables]
    tables = [v.table * ~blank[..., None] for v, blank in zip(drawn.variables, blanks, strict=True)]
    heading = format_network(drawn, "uai").text.partition("\n\n")[0]
    loaded = parse(heading + "".join(f"\n{t.size} {' '.join(map(str, t.flat))}" for t in tables))
    network, reached = loaded.network, 0
    factors = [each for v in range(7) for each in (network.variables[v].table, network.families[v])]
    joint = np.einsum(*factors, range(7))
    for parents, blank in zip(network.parents, blanks, strict=True):
        reached += np.sum(blank & (np.einsum(joint, range(7), parents) > 0))
    count = sum(blank.sum() for blank in blanks)
    assert len(loaded.notices) == bool(count)
    for notice in loaded.notices:
        assert notice.startswith(f"{count} row")
        verdict = f". {reached} of them can be" if count > 1 else "It can be"
        assert (verdict if reached else "No case can reach") in notice


def test_a_search_that_costs_too_much_claims_nothing(monkeypatch):
    monkeypatch.setattr(blank_rows, "_MOST_WORK", -1)
    assert "may depend on this guess" in parse(with_last_row(BIF, 0, 0, 0)).notices[0]


def test_a_transposed_table_with_a_blank_row_is_still_refused():
    transposed = HUGIN.replace("0.7 0.2 0.1", "0.7 0 0.2").replace("0 0.25 0.75", "0 0.1 0")
    assert "transposed" in refusal(transposed)


@every_sample
def test_rounding_below_zero_is_zero(text):
    loaded = parse(with_last_row(text, "-1.2E-7", 0.25, 0.75))
    assert_table(loaded, loaded.network.names[1], WET_TABLE)
    assert ["just below zero" in notice for notice in loaded.notices] == [True]
    assert "not a probability" in refusal(with_last_row(text, -0.001, 0.251, 0.75))


@pytest.mark.parametrize(
    "text", [with_last_row(NOISY_MAX, -1e-17, 0.25, 0.75), with_last_row(HUGIN, -1e-7, 1, 3)]
)
def test_rounding_below_zero_among_parameters_and_counts(text):
    loaded = parse(text)
    np.testing.assert_allclose(table(loaded, "Wet"), WET_TABLE, rtol=1e-6, atol=0)
    assert "just below zero" in loaded.notices[-1]


def test_a_netica_root_without_a_table_is_uniform():
    loaded = parse(NETICA.replace("probs = (0.2, 0.8);", ""))
    assert_table(loaded, "Rain", [0.5, 0.5])
    assert ["no table for Rain" in notice for notice in loaded.notices] == [True]
