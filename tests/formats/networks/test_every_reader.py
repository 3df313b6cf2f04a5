"""What holds for all formats alike."""

import codecs
import gzip
import re

import pytest

from cutsetviz.errors import CutsetvizError
from cutsetviz.formats.files import NETWORK_EXTENSIONS, read_network
from tests.formats.samples import EVERY, LAWN, NAMED, WET_TABLE, XMLBIF
from tests.formats.support import assert_refused, assert_table, parse, refusal

every_sample = pytest.mark.parametrize("text", EVERY.values(), ids=EVERY)
named_samples = pytest.mark.parametrize("text", NAMED.values(), ids=NAMED)

SAVED_AS = {
    "bom": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16 without a mark": lambda text: text.encode("utf-16-be"),
    "utf-32": lambda text: codecs.BOM_UTF32_LE + text.encode("utf-32-le"),
    "code page": lambda text: text.encode("cp1252"),
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "blank margins": lambda text: f"\n \n{text}\n\n\x1a".encode(),
    "gzip": lambda text: gzip.compress(text.encode()),
}


def line_of(text, part):
    return text[: text.index(part)].count("\n") + 1


@named_samples
def test_each_format_gives_the_same_network_and_position(text):
    loaded = parse(text, "lawn")
    assert (loaded.network, loaded.network.name, loaded.notices) == (LAWN, "lawn", ())
    assert loaded.positions["Rain"] == (10, 20)


def test_uai_names_go_by_position():
    loaded = parse(EVERY["uai"])
    assert loaded.network.variables[1].states == ("0", "1", "2")
    assert_table(loaded, "1", WET_TABLE)


@every_sample
def test_the_content_outweighs_the_extension(text):
    for extension in (*NETWORK_EXTENSIONS, "txt", "evid"):
        if not (extension == "evid" and text[0].isdigit()):
            assert parse(text, f"lawn.{extension}").network == parse(text).network


@every_sample
@pytest.mark.parametrize("save", SAVED_AS.values(), ids=SAVED_AS)
def test_a_file_as_people_save_it_gives_the_same_network(text, save):
    text = text.replace("damp", "dämp€")
    assert parse(save(text)).network == parse(text).network


@named_samples
def test_keywords_may_have_any_case_but_names_keep_theirs(text):
    names = {"Rain", "Wet", "yes", "no", "soaked", "damp", "dry"}
    swapped = re.sub("[A-Za-z]+", lambda m: m[0] if m[0] in names else m[0].swapcase(), text)
    assert parse(swapped).network == LAWN


def test_a_declared_encoding_is_used_and_a_guess_is_announced():
    russian = XMLBIF.replace("UTF-8", "windows-1251").replace("Wet", "Сыро")
    loaded = parse(russian.encode("cp1251"))
    assert (loaded.network.names[1], loaded.notices) == ("Сыро", ())
    assert "Windows-1252" in parse(EVERY["bif"].replace("Wet", "Naß").encode("cp1252")).notices[0]


@every_sample
@pytest.mark.parametrize(("entry", "announced"), [(0.75005, False), (0.751, True), (0.73, True)])
def test_rounding_is_rescaled(text, entry, announced):
    loaded = parse(text.replace("0.75", str(entry)))
    assert loaded.network.variables[1].table[1, 2] == pytest.approx(entry / (0.25 + entry))
    assert ["rescaled" in notice for notice in loaded.notices] == [True] * announced


@pytest.mark.parametrize("key", sorted(NAMED.keys() - {"net"}))
def test_a_row_that_is_far_off_is_refused(key):
    assert_refused(NAMED[key], "0.75", "0.7", "line ", "'Wet' sums to 0.95", "Rain = no")


@named_samples
@pytest.mark.parametrize("entry", ["inf", "O.75", "0.7.5", "75%", "1_0"])
def test_a_word_among_the_numbers_is_refused_at_its_line(text, entry):
    if entry == "75%" and text in (NAMED["net"], NAMED["erg"]):
        entry = "75$"  # these formats start a comment with %
    assert_refused(text, "0.75", entry, f"line {line_of(text, '0.75')}:", "'Wet'", "number belongs")


@named_samples
@pytest.mark.parametrize("entry", ["-0.75", "nan", "1e999", "", "0.7 0.05", "0,75"])
def test_an_impossible_missing_or_extra_number_is_refused(text, entry):
    assert_refused(text, "0.75", entry, "line ", "Wet")


@every_sample
def test_a_file_cut_short_is_never_misread(text):
    text = text.partition("/* Names")[0]  # Ergo's names are optional
    whole = parse(text).network
    for end in range(len(text)):
        try:
            loaded = parse(text[:end])
        except CutsetvizError:
            continue
        assert loaded.network == whole, text[:end]


@pytest.mark.parametrize(
    ("data", "filename", "cause"),
    [
        (b"", "a.bif", "empty"),
        (b"// nothing\n", "a.bif", "only comments"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "a.bif", "binary"),
        (b"PK\3\4 and so on", "a.bif", "zip archive"),
        (gzip.compress(b"network a {}", mtime=0)[:-5], "a.bif.gz", "gzip data is damaged"),
        ("network".encode("utf-16")[:-1], "a.bif", "UTF-16"),
        (b"Rain,Wet\n0,1\n", "a.csv", "no known network format"),
        (b"<html></html>", "a.bif", "root element 'html'"),
        (b"1 0 1", "a.evid", "evidence, not a network"),
        (b"network a {}", "a.bif", "no variables"),
    ],
)
def test_what_is_no_network_is_named(data, filename, cause):
    message = refusal(data, filename)
    assert message.startswith(filename)
    assert cause in message


@pytest.mark.parametrize(("name", "cause"), [("gone.bif", "does not exist"), (".", "directory")])
def test_an_unreadable_path_is_explained(tmp_path, name, cause):
    with pytest.raises(CutsetvizError, match=cause):
        read_network(tmp_path / name)
