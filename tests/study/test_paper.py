"""The copied numbers, against the paper's own text."""

import re

import pytest

from cutsetviz.study import paper
from cutsetviz.study.benchmarks import BENCHMARKS, FURTHER_KEYS
from cutsetviz.study.claims import CLAIMS
from tests.shared_data import shared_path


def printed_rows(number):
    """The cells of the table above this caption."""
    text = shared_path("../paper.md").read_text(encoding="utf-8")
    table = text[: text.index(f"\n\nTable {number}:")].rpartition("\n\n")[2]
    return [[cell.strip() for cell in line.split("|")[1:-1]] for line in table.splitlines()[3:]]


def by_column(cells):
    numbers = (cell.split(",")[0] for cell in cells)
    return {key: float(n) for key, n in zip(paper.COLUMNS, numbers, strict=False) if n != "-"}


@pytest.mark.parametrize(
    ("number", "copied", "first"),
    [(1, paper.SET_SIZES, 1), (2, paper.SAMPLES_PER_SECOND, 1), (3, paper.CHAIN_LENGTHS, 2)],
)
def test_tables_1_to_3(number, copied, first):
    assert copied == {row[0]: by_column(row[first:]) for row in printed_rows(number)}


def test_table_4():
    rows = printed_rows(4)
    names = [row[0] for row in rows[::2]]
    for copied, half in ((paper.ABSOLUTE_ERRORS, rows[::2]), (paper.INTERVALS, rows[1::2])):
        assert copied == {name: by_column(row[2:]) for name, row in zip(names, half, strict=True)}


def test_the_widths_that_table_2_gives_for_loop_cutsets():
    printed = {row[0]: int(re.findall(r"\d+", row[2])[1]) for row in printed_rows(2)}
    assert printed.items() < paper.LOOP_WIDTHS.items()


def test_every_claim_is_about_samplers_that_are_run():
    for claim in CLAIMS:
        for key in claim.benchmarks:
            assert {claim.winner, claim.loser} <= {
                *BENCHMARKS[key].sampler_keys,
                *FURTHER_KEYS,
                "ibp",
            }
