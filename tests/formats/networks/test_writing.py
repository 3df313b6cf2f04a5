import gzip
from dataclasses import replace
from itertools import zip_longest

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from cutsetviz.errors import CutsetvizError
from cutsetviz.formats.files import WRITABLE_FORMATS, format_network, read_network, write_network
from cutsetviz.formats.networks import writing
from cutsetviz.formats.parsing.spelling import one_line, renamed
from cutsetviz.model.network import Network, Variable
from tests.formats.samples import LAWN
from tests.formats.support import parse
from tests.oracle import random_network

every_format = pytest.mark.parametrize("extension", WRITABLE_FORMATS)
named_formats = pytest.mark.parametrize("extension", ["bif", "xmlbif", "net", "xdsl"])

AWKWARD = ["node", "table", "data", "a b", "a_b", "//", "/*", "%", "\\", '"', "<5", "&lt;", "0"]
NAMES = st.one_of(
    st.sampled_from(AWKWARD),
    st.text(" \n\t\"'\\/*%#;,|(){}<>&=_aé季1", min_size=1, max_size=4),
    st.text(min_size=1, max_size=4),
).filter(str.strip)


@st.composite
def networks(draw):
    rng = np.random.default_rng(draw(st.integers(0, 2**32)))
    return random_network(rng, draw(st.integers(1, 6)), zeros=0.3)


@st.composite
def oddly_named_networks(draw):
    network = draw(networks())
    counts = (len(network), *network.sizes)
    names, *states = (draw(st.lists(NAMES, min_size=n, max_size=n, unique=True)) for n in counts)
    return Network(renamed(network, names, states).variables, draw(NAMES))


def parents_first(network):
    return Network(network.variables[v] for v in network.topological_order)


@named_formats
@given(networks())
def test_a_round_trip_changes_no_bit(extension, network):
    loaded = parse(format_network(network, extension).text)
    assert loaded.network == (parents_first(network) if extension == "xdsl" else network)
    assert loaded.notices == ()


@every_format
@given(oddly_named_networks())
def test_any_names_survive_or_their_change_is_announced(extension, network):
    text, notices = format_network(network, extension)
    loaded = parse(text).network
    expected = parents_first(network) if extension == "xdsl" else network
    assert renamed(loaded, expected.names, [v.states for v in expected.variables]) == expected
    assert any("renamed" in notice for notice in notices) == (loaded != expected)


@named_formats
@given(oddly_named_networks(), st.data())
def test_any_titles_survive(extension, network, data):
    titles = st.one_of(NAMES.map(one_line), st.sampled_from(["%41", "a\\nb", "a variable", ""]))
    titled = Network(
        replace(v, title=data.draw(titles), state_titles=[data.draw(titles) for _ in v.states])
        for v in parents_first(network).variables
    )
    loaded = parse(format_network(titled, extension).text).network
    for old, new in zip(titled.variables, loaded.variables, strict=True):
        given = [old.title, *old.state_titles]
        read = [new.label, *(title or s for s, title in zip_longest(new.states, new.state_titles))]
        assert all(title in ("", label) for title, label in zip(given, read, strict=False))


@pytest.mark.parametrize("extension", ["net", "xdsl"])
def test_what_must_be_renamed_is_still_shown_as_before(extension):
    network = renamed(LAWN, ["Heavy rain", "Wet(lawn)"], [["<5", "5+"], "abc"])
    loaded = parse(format_network(network, extension).text).network
    assert (loaded.names[0], loaded.labels) == ("Heavy_rain", network.names)
    assert loaded.variables[0].state_labels == ("<5", "5+")


def test_titles_go_where_each_program_shows_them_and_their_loss_is_announced():
    network = Network([replace(LAWN.variables[0], title="Rain & hail")])
    assert 'label = "Rain & hail";' in format_network(network, "net").text
    assert "<name>Rain &amp; hail</name>" in format_network(network, "xdsl").text
    assert "UAI cannot hold titles" in format_network(network, "uai").notices[-1]
    assert not any("titles" in notice for notice in format_network(LAWN, "uai").notices)


@named_formats
def test_the_name_and_the_positions_survive(extension):
    positions = {"Rain": (40, -25), "Wet": (130.0, 210.0)}
    text, notices = format_network(LAWN, extension, positions)
    loaded = parse(text)
    assert (loaded.network, loaded.network.name, notices) == (LAWN, "lawn", ())
    assert loaded.positions == positions


@every_format
def test_the_smallest_number_survives(extension):
    text = format_network(Network([Variable("A", "ab", [], [5e-324, 1])]), extension).text
    assert parse(text).network.variables[0].table.tolist() == [5e-324, 1]


@named_formats
def test_unusable_positions_are_left_out(extension):
    positions = {"Rain": (float("nan"), 1), "Wet": (3, 4), "Gone": (5, 6)}
    assert parse(format_network(LAWN, extension, positions).text).positions == {"Wet": (3, 4)}


def test_a_legal_name_keeps_its_spelling_and_a_position_follows_a_new_one():
    network = renamed(LAWN, ["wet grass", "wet_grass"], ["ab", "abc"])
    text, notices = format_network(network, "net", {"wet grass": (1, 2)})
    assert parse(text).network.names == ("wet_grass_2", "wet_grass")
    assert parse(text).positions == {"wet_grass_2": (1, 2)}
    assert "'wet grass' → 'wet_grass_2'" in notices[0]


def test_a_name_too_long_to_read_is_shortened():
    network = renamed(LAWN, ["a" * 2000, "a" * 2001], ["ab", "abc"])
    text, notices = format_network(network, "bif")
    assert len(parse(text).network) == 2
    assert "renamed" in notices[0]


def test_reordering_for_genie_is_announced():
    text, notices = format_network(Network(reversed(LAWN.variables)), "xdsl")
    assert parse(text).network == LAWN
    assert "reordered" in notices[0]


def test_a_large_bif_table_is_written_without_keys():
    roots = [Variable(f"P{k}", "ab", [], [0.5, 0.5]) for k in range(13)]
    rows = np.random.default_rng(0).dirichlet([1, 1], size=[2] * 13)
    network = Network([*roots, Variable("C", "ab", [root.name for root in roots], rows)])
    text = format_network(network, "bif").text
    assert "(a, a" not in text
    assert parse(text).network == network


def test_a_file_too_large_to_read_again_is_announced(monkeypatch):
    monkeypatch.setattr(writing, "MAX_BYTES", 100)
    assert "too large" in format_network(LAWN, "bif").notices[0]


@pytest.mark.parametrize("name", ["a.bif", "a.XML", "a.net.gz", "a.xdsl.GZ"])
def test_the_extension_picks_the_format_and_the_compression(tmp_path, name):
    path = tmp_path / name
    assert write_network(LAWN, path) == ()
    assert read_network(path).network == LAWN
    data = gzip.decompress(path.read_bytes()) if name.lower().endswith("gz") else path.read_bytes()
    assert data.decode() == format_network(LAWN, name.split(".")[1]).text
    assert list(tmp_path.iterdir()) == [path]


@pytest.mark.parametrize(
    ("name", "cause"),
    [("a.dne", "'.dne'"), ("a", "no extension"), ("gone/a.bif", "folder"), ("d.bif", "directory")],
)
def test_a_failed_write_leaves_nothing_behind(tmp_path, name, cause):
    (tmp_path / "d.bif").mkdir()
    with pytest.raises(CutsetvizError, match=cause):
        write_network(LAWN, tmp_path / name)
    assert [path.name for path in tmp_path.rglob("*")] == ["d.bif"]


def test_an_empty_network_is_not_written():
    with pytest.raises(CutsetvizError, match="no variables"):
        format_network(Network([]), "bif")
