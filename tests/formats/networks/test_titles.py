"""Each format's way to give a title."""

import pytest

from tests.formats.samples import BIF, DSC, DSL, HUGIN, LAWN, NETICA, UNBBAYES, XDSL, XMLBIF
from tests.formats.support import parse

GENIE_NODE = '<node id="Rain"><name>Heavy\n rain</name></node>'
TITLED = {
    "bif": BIF.replace("property position", 'property title = "Heavy rain"; property position'),
    "xmlbif": XMLBIF.replace("<PROPERTY>", "<PROPERTY>title = Heavy rain</PROPERTY><PROPERTY>"),
    "hugin": HUGIN.replace("position =", 'label = "Heavy rain"; position ='),
    "hugin in parts": HUGIN.replace("position =", 'label = "Heavy\\n" "rain"; position ='),
    "xdsl": XDSL.replace("</genie>", f"{GENIE_NODE}</genie>"),
    "xdsl submodel": XDSL.replace("</genie>", f"<submodel>{GENIE_NODE}</submodel></genie>"),
    "netica": NETICA.replace("kind =", 'title = "Heavy\\nra\\\n\tin"; kind ='),
    "dsc": DSC.replace("position :", 'name : "Heavy rain"; position :'),
    "dsl": DSL.replace('"Rain"', '"Heavy \\ \n   rain"'),
    "unbbayes": UNBBAYES.replace("C0", "Heavy rain"),
}


@pytest.mark.parametrize("text", TITLED.values(), ids=TITLED)
def test_a_title_is_read_and_the_identifier_stays_the_name(text):
    loaded = parse(text)
    assert (loaded.network.labels, loaded.network.names) == (("Heavy rain", "Wet"), LAWN.names)
    assert loaded.notices == ()


def test_netica_states_have_titles_beside_their_names():
    wet = parse(
        NETICA.replace("inputs = (, x)", 'statetitles = (, "A bit wet")')
    ).network.variables[1]
    assert wet.states == ("soaked", "damp", "dry")
    assert wet.state_labels == ("soaked", "A bit wet", "dry")


def test_genie_s_fault_codes_are_no_titles():
    assert parse(XDSL.replace('id="yes"', 'id="yes" label="F5"')).network == LAWN


@pytest.mark.parametrize("label", ['""', '" "', "()", '"a"; label = ""'])
def test_an_unusable_title_costs_nothing(label):
    assert parse(HUGIN.replace('"Wet"', label)).network.names == LAWN.names


def test_a_title_is_cut_to_the_length_of_a_name():
    assert parse(HUGIN.replace('"Wet"', f'"{"w" * 5000}"')).network.labels[1] == "w" * 1000
