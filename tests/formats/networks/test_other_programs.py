"""Files that other programs write wrongly, or in formats that are not read."""

import gzip
import json
import re

import pytest

from cutsetviz import load
from cutsetviz.errors import CutsetvizError
from cutsetviz.figures.layout import completed_positions
from cutsetviz.formats.files import format_network, read_network
from cutsetviz.formats.opening import holds_evidence, open_project
from cutsetviz.formats.parsing.problems import ALARM
from tests.formats.networks.test_reference_answers import assert_answer
from tests.formats.samples import LAWN, NETICA, XDSL
from tests.formats.support import CASES, parse, refusal
from tests.shared_data import NETWORKS, shared_path

SHARED_CASES = sorted(path.name for path in NETWORKS.glob("../cases/files/*.expected.json"))
PYAGRUM_UAI = (
    "BAYES\n3\n2 2 2 \n3\n1 0   # Rain\n1 1   # 7\n3 0 1 2   # Wet grass\n\n\n"
    "2\n  0.2 0.8 \n\n2\n  0.4 0.6 \n\n8\n  0.9 0.1 \n  0.8 0.2 \n  0.7 0.3 \n  0 1 \n"
)
ELVIRA = 'bnet "lawn" {\nnode Rain(finite-states) {\nstates = ("yes" "no");\n}\n}\n'


@pytest.mark.parametrize("name", SHARED_CASES or ["titles-genie.expected.json"])
def test_a_shared_case_gives_what_it_expects(name):
    expected = json.loads(shared_path(f"../cases/files/{name}").read_text(encoding="utf-8"))
    path = shared_path(f"../cases/files/{expected['network']}")
    if "error_mentions" in expected:
        message = refusal(path.read_bytes(), path.name).removeprefix(path.name)
        assert all(word in message for word in expected["error_mentions"])
        return
    file = read_network(path)
    network = file.network
    assert all(word in file.notices[0] for word in expected.get("notice_mentions", []))
    if "marginals" in expected and "likelihoods" not in expected:
        assert_answer(network, expected, 1e-6 if "rounding" in name else 1e-9)
    for extension in ("bif", "xmlbif", "net", "xdsl") if "labels" in expected else ():
        converted = parse(format_network(network, extension).text).network
        assert dict(zip(converted.names, converted.labels, strict=True)) == expected["labels"]
    if file.positions:
        assert len(set(completed_positions(network, file.positions).values())) == len(network)


@pytest.mark.parametrize(
    "text",
    [
        PYAGRUM_UAI,
        *(re.sub(" *\n", end, PYAGRUM_UAI) for end in ("\n", "  \n")),
        re.sub("  +", "\t", PYAGRUM_UAI),
    ],
)
def test_pyagrum_s_uai_raises_the_alarm_first(text):
    loaded = parse(text.replace("0.6", "0.601"), "folder/lawn.uai")
    alarm, _ = loaded.notices
    assert alarm.startswith(f"{ALARM} lawn.uai was written by pyAgrum")
    assert all(part in alarm for part in ("affects Wet grass.", ".bifxml"))
    assert loaded.network.labels == ("Rain", "1", "Wet grass")


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("<smile", "<!-- This network was created by pyAgrum 1.9.0 -->\n<smile"),
        ("</nodes>", '</nodes><extensions><genie app="aGrUM 3.3.1"/></extensions>'),
    ],
)
def test_either_mark_in_xdsl_raises_the_alarm_in_python(tmp_path, old, new):
    text = format_network(parse(PYAGRUM_UAI).network, "xdsl").text
    assert parse(text).notices == ()
    (tmp_path / "lawn.xdsl").write_text(text.replace(old, new))
    with pytest.warns(UserWarning, match="WRONG. lawn.xdsl was written by pyAgrum"):
        load(tmp_path / "lawn.xdsl")


def test_no_alarm_where_the_order_changes_nothing_or_a_person_wrote_the_comments():
    assert parse(XDSL.replace("<genie>", '<genie app="aGrUM 3.3.1">')).notices == ()
    assert parse(PYAGRUM_UAI.replace("0.7 0.3", "0.8 0.2")).notices == ()
    assert read_network(CASES / "comments-and-exponents.uai").notices == ()


@pytest.mark.parametrize(
    ("data", "filename", "program", "remedy"),
    [
        (ELVIRA, "a.dne", "Elvira's format", ".net"),
        (
            "// Elvira format \n\nidiagram x { node A { kind-of-node = chance; } }",
            "a.txt",
            "Elvira's format",
            ".net",
        ),
        ('network "x" { version = 1.0;\ndefault node states = (a, b); }', "a", "Elvira's", ".net"),
        ("bnet x { node A; relation A { values = table (1); } }", "a.elv", "Elvira's", ".net"),
        ('<ProbModelXML formatVersion="0.2.0"/>', "a.xml", "OpenMarkov's format", ".net"),
        (b"\1\0\2\0\xd8", "a.neta", "Netica's binary format", ".dne"),
        (gzip.compress(b"\x89\0\1", mtime=0), "A.NETA.gz", "Netica's binary format", ".dne"),
        (b"\x89\x90 no zeros", "a.neta", "Netica's binary format", ".dne"),
        (b"\x89\0\1", "a.dne", "Netica's .neta", ".dne"),
    ],
    ids=range(9),
)
def test_a_format_that_is_not_read_is_named_with_the_way_out(data, filename, program, remedy):
    data = data.encode() if isinstance(data, str) else data
    with pytest.raises(CutsetvizError) as error:
        holds_evidence(data, filename) or open_project(data, filename)
    cause = str(error.value).removeprefix(filename)
    assert program in cause
    assert remedy in cause


def test_a_netica_file_is_read_whatever_it_is_called_or_says():
    text = NETICA.replace("a; ", "from Elvira; kind-of-node = chance; ")
    assert [parse(text, name).network for name in ("a.neta", "a.elv")] == [LAWN, LAWN]
