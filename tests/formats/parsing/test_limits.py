import gzip
import json
import tracemalloc

import pytest

from cutsetviz.errors import CutsetvizError
from cutsetviz.formats.parsing import limits
from cutsetviz.formats.stored.project import format_project, parse_project
from cutsetviz.model.project import Project
from tests.formats.samples import BIF, HUGIN, LAWN, NETICA, XDSL, XMLBIF
from tests.formats.support import parse, refusal


def wide_bif(parents, children):
    """A few lines whose default rows describe huge tables."""
    roots = [f"R{k}" for k in range(parents)]
    families = [*roots, *(f"C{k} | {', '.join(roots)}" for k in range(children))]
    return "".join(
        f"variable {family.split()[0]} {{ type discrete [2] {{ a, b }}; }}\n"
        f"probability ( {family} ) {{ default 0.5, 0.5; }}\n"
        for family in families
    )


def with_doctype(doctype):
    return XMLBIF.replace("<BIF", f"<!DOCTYPE BIF {doctype}><BIF").replace("damp", "&e;")


TOO_MUCH = {
    "10,000 variables": "BAYES 10001",
    "10,000 states": "BAYES 1 10001",
    "1,000,000 states in all": "BAYES 10000" + " 10000" * 10000,
    "33,554,432 entries, over": wide_bif(24, 1),
    "33,554,432 entries in all": wide_bif(23, 2),
    "31 parents": wide_bif(32, 1),
    "1,000 characters": BIF.replace("Wet", "W" * 1001),
    "10,001 items": HUGIN.replace('"damp"', '"damp" ' * 20_000),
}
TOO_DEEP = [
    HUGIN.replace("(0.2 0.8)", "(" * 5000 + "0.2 0.8" + ")" * 5000),
    HUGIN.replace('("yes"', "(" * 5000),
    NETICA.replace("link 1 {", "link 1 {" * 5000),
    NETICA.replace("size = 9;", "a = b {" * 5000),
    XDSL.replace("<genie>", "<genie>" + "<submodel>" * 5000),
]


@pytest.mark.parametrize("limit", TOO_MUCH)
def test_a_limit_is_checked_before_the_memory_is_spent(limit):
    tracemalloc.start()
    try:
        message = refusal(TOO_MUCH[limit])
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert limit in message
    assert peak < 8 * 2**20


def test_ten_thousand_variables_are_read_and_one_more_is_not():
    text = wide_bif(limits.MAX_VARIABLES, 0)
    assert len(parse(text).network) == 10_000
    assert "10,000 variables" in refusal(text + BIF)


def test_the_size_counts_after_decompression():
    assert "limit of 50 MB" in refusal(gzip.compress(b" " * 2**20) * 51)


@pytest.mark.parametrize("text", TOO_DEEP, ids=range(len(TOO_DEEP)))
def test_nesting_is_bounded(text):
    assert "64 levels of nesting" in refusal(text)


def test_the_number_of_xml_elements_is_bounded(monkeypatch):
    monkeypatch.setattr(limits, "MAX_XML_ELEMENTS", 10)
    assert "10 XML elements" in refusal(XMLBIF)


def test_entities_are_neither_expanded_nor_fetched(tmp_path):
    outside = tmp_path / "outside.dtd"
    outside.write_text('<!ENTITY e "damp">')
    for doctype in (
        '[<!ENTITY e "damp">]',
        f'[<!ENTITY e SYSTEM "{outside.as_uri()}">]',
        f'SYSTEM "{outside.as_uri()}"',
    ):
        assert "uses the XML entity 'e'" in refusal(with_doctype(doctype))


def entry(name, states, parents=(), table=()):
    return {"name": name, "states": list(states), "parents": parents, "table": table}


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"variables": [entry("W" * 1001, "a", table=[1])]}, "1,000 characters"),
        ({"variables": [entry("A", map(str, range(10_001)))]}, "from 1 to 10,000 states"),
        (
            {
                "variables": [
                    entry("A", "a", ["None", *"B" * 30]),
                    entry("None", ""),
                    entry("B", "01234"),
                ]
            },
            "'None' must have from 1 to",
        ),
        ({"evidence": {"\ud800": "yes"}}, r"no variable '\ud800'"),
    ],
    ids=["long name", "many states", "no states", "half a character"],
)
def test_a_project_file_has_the_same_limits_and_messages_that_can_be_shown(change, message):
    document = json.loads(format_project(Project(LAWN))) | change
    with pytest.raises(CutsetvizError) as error:
        parse_project(json.dumps(document).encode(), "saved.json")
    assert message in str(error.value)
