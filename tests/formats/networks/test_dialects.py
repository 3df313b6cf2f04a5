"""The rules and refusals that belong to one format."""

import itertools
import math

import numpy as np
import pytest

from cutsetviz.formats.parsing.tables import Declaration, Family
from tests.formats.samples import (
    BIF,
    DSC,
    DSL,
    ERGO,
    HUGIN,
    LAWN,
    NETICA,
    OLD_XMLBIF,
    UAI,
    UNBBAYES,
    XDSL,
    XMLBIF,
)
from tests.formats.support import assert_refused, assert_table, parse, refusal, table

BIF_ROWS = "(yes) 0.7, 0.2, 0.1;\n  (no) 0, 0.25, 0.75;"
HUGIN_ROWS = "((0.7 0.2 0.1) % Rain = yes; (1)\n          (0 0.25 0.75))"
NETICA_TABLE = "probs = ((0.7, 0.2, 0.1), // yes;\n           (0, 0.25, 0.75));"
NETICA_STATES = "states = (soaked, damp, dry);"
DSL_TABLE = "PROBABILITIES = (0.7, 0.2, 0.1,\n    0, 0.25, 0.75);"
XDSL_TABLE = "<probabilities>0.7 0.2 0.1 0 0.25 0.75</probabilities>"
NOISY_MAX = (
    XDSL.replace('<cpt id="Wet">', '<noisymax id="Wet">')
    .replace(f"{XDSL_TABLE}</cpt>", "<strengths>1 0</strengths><parameters>ROWS</noisymax>")
    .replace("ROWS", "0 0.25 0.75 0.7 0.2 0.1 0 0 1</parameters>")
)

SAME_NETWORK = {
    "bif table, child slowest": BIF.replace(BIF_ROWS, "table 0.7 0 0.2 0.25 0.1 0.75;"),
    "bif comments": BIF.replace("0.2, 0.1", "0.2, /* ; */ // ;}\n 0.1"),
    "bif without blanks": BIF.replace("( ", "(").replace(" | ", "|").replace(" [ 3 ] ", "[3]"),
    "xmlbif prefixes": XMLBIF.replace("BIF>", "b:BIF>").replace("<BIF", '<b:BIF xmlns:b="u"'),
    "xmlbif repeated name": XMLBIF.replace("<NAME>Wet</NAME>", "<NAME>Wet</NAME>" * 2),
    "xmlbif cdata": XMLBIF.replace(">damp<", "> <![CDATA[da]]>&#109;p <"),
    "xmlbif late declaration": f"<!-- by hand -->\n{XMLBIF}",
    "hugin flat": HUGIN.replace(HUGIN_ROWS, "(7e-1 .2 0.1 0 0.25 0.75)"),
    "hugin class": f"class Lawn {{ inputs = (); {HUGIN.partition(chr(10))[2]} }} % Lawn",
    "hugin expression": HUGIN.replace(
        "experience = (3 4)", "model_data = (if (a >= 1, b == 2, 0))"
    ),
    "xdsl noisy-max": NOISY_MAX,
    "netica flat": NETICA.replace(NETICA_TABLE, "probs = (0.7, 0.2, 0.1, 0, 0.25, 0.75);"),
    "netica constant": NETICA.replace("node Wet", "node T { kind = CONSTANT; }; node Wet"),
    "netica template": NETICA.replace(NETICA_STATES, "").replace(
        "node Wet", f"define node Base {{ {NETICA_STATES} parents = (X); }}; node Wet (Base)"
    ),
    "xmlbif one-dash comments": XMLBIF.replace("<TABLE>", "<!- a > b\n-><TABLE><!-c-->"),
    "xmlbif dash in a comment": XMLBIF.replace("<TABLE>", "<!-- <!- a --><TABLE>"),
    "xdsl one-dash comment": XDSL.replace("<nodes>", "<nodes><!- a remark ->"),
    "hugin comment after a name": HUGIN.replace("node Rain", "node Rain// a/b\n"),
    "hugin bare network name": HUGIN.replace('"lawn"', "my lawn"),
    "netica comment after a name": NETICA.replace("node Rain", "node Rain/* a */"),
    "dsc default row": DSC.replace("(1) :", "default :"),
    "dsc named keys": DSC.replace("(1) :", '("no") :'),
    "dsc as genie keys it": DSC.replace("(0) :", "(0, 0) :").replace("(1) :", "(0, 0) :"),
    "dsc with other blocks": DSC.replace(
        'belief network "lawn"', 'network "lawn" { version is 1; } properties { a = { 1, 2 }; }'
    ),
    "dsl submodel": DSL.replace("node Wet { T", "submodel Part { node Wet { T").replace(
        "OBSERV", "}; OBSERV"
    ),
    "dsl noisy-or": DSL.replace("CPT; PARENTS = (Rain)", "NOISY_OR; PARENTS = (Rain)"),
    "dsl noisy-max": DSL.replace("CPT; PARENTS = (Rain)", "NOISY_MAX; PARENTS = (Rain)").replace(
        DSL_TABLE, "STRENGTHS = (1, 0); PROBABILITIES = (0, 0.25, 0.75, 0.7, 0.2, 0.1, 0, 0, 1);"
    ),
    "unbbayes entries out of order": UNBBAYES.replace('"3">0<', '"X">0.75<')
    .replace('"5">0.75<', '"3">0<')
    .replace('"X"', '"5"'),
    "ergo with one name a line": ERGO.replace("Rain Wet", "Rain\nWet"),
}

SPOILED = [
    (BIF, BIF_ROWS, "table 0.7 0.2 0.1 0 0.25 0.75;", "line 6", "'Wet'", "transposed"),
    (BIF, "(no)", "(yes)", "line 7", "Rain = yes twice"),
    (BIF, "(no)", "(noo)", "line 7", "Did you mean 'no'"),
    (BIF, "(no)", "(no, no)", "line 7", "2 parent states"),
    (BIF, "(no)", "table", "'Wet'", "in full"),
    (BIF, "| Rain", "| Rian", "line 5", "Did you mean 'Rain'"),
    (BIF, "probability ( Rain ) { table 0.2, 0.8; }", "", "line 2", "'Rain' has no prob"),
    (BIF, "( Wet | Rain )", "( Rain )", "line 5", "two tables"),
    (BIF, "( Rain ) { table", "( Rain | Wet ) { default", "Rain → Wet → Rain"),
    (BIF, "variable Wet", "variable Rain", "line 3", "declared twice"),
    (BIF, "damp", "dry", "line 3", "'dry' twice"),
    (BIF, "[ 3 ]", "[ 4 ]", "line 3", "declares 4 states but lists 3"),
    (BIF, "discrete", "continuous", "line 2", "'Rain'", "continuous"),
    (BIF, "(no)", "/* (no)", "line 7", "never closed"),
    (XMLBIF, "nature", "decision", "line 3", "'Rain'", "decision"),
    (XMLBIF, "<TABLE>0.2 0.8</TABLE>", "", "line 7", "'Rain' has no prob"),
    (XMLBIF, "<FOR>Wet</FOR>", "", "line 8", "no <for>"),
    (XMLBIF, "</GIVEN>", "</GIVN>", "line 8", "not well-formed"),
    (XMLBIF, "damp", "<5", "line 6", "write &lt; for <"),
    (XMLBIF, "</NETWORK>", "</NETWORK><NETWORK/>", "line 11", "two <network>"),
    (XMLBIF, "0.2 0.8", "0.2 <b>0.8</b>", "line 7", "only text"),
    (XMLBIF, "0.7 0.2 0.1\n    0 0.25", "0.7 0 0.2 0.25 0.1", "line 9", "transposed"),
    (OLD_XMLBIF, "discrete", "continuous", "'Rain'", "continuous"),
    (HUGIN, "discrete node", "continuous node", "line 3", "'Wet'", "continuous"),
    (HUGIN, "discrete node", "decision", "line 3", "'Wet'", "decision"),
    (HUGIN, "discrete node", "utility", "line 3", "'Wet'", "utility"),
    (HUGIN, "discrete node", "nod", "line 3", "found 'nod'"),
    (HUGIN, "data = (0.2 0.8);", "", "line 4", "'Rain' has no prob"),
    (HUGIN, "data = (0.2", "model_data = (0.2", "line 4", "'Rain'", "expression"),
    (HUGIN, HUGIN_ROWS, "(1 1 0 0 0 0)", "'Wet'", "transposed"),
    (HUGIN, "0.2 0.8", "-2 8", "line 4", "not a probability"),
    (HUGIN, "0.8)", "0.8))", "line 4", "parentheses"),
    (HUGIN, "Wet | Rain", "Wet Rain", "line 5", "'|'"),
    (HUGIN, HUGIN_ROWS, "((7 0)(2 1)(1 3))", "line 6", "'Wet' has a list of 2"),
    (HUGIN, HUGIN_ROWS, "(0.7 0 0.2 0.25 0.1 0.75)", "'Wet'", "transposed"),
    (HUGIN, "experience", "data", "line 8", "two tables"),
    (XDSL, "</nodes>", '<decision id="Mow"/></nodes>', "line 6", "'Mow'", "decision"),
    (XDSL, "</nodes>", '<equation id="Depth"/></nodes>', "'Depth'", "continuous"),
    (XDSL, "</nodes>", '</nodes><dynamic><cpt id="Wet"/></dynamic>', "'Wet'", "Dynamic"),
    (XDSL, XDSL_TABLE, "", "line 4", "'Wet' has no prob"),
    (NOISY_MAX, ">1 0<", ">1 1<", "'Wet'", "each state of 'Rain' once"),
    (NOISY_MAX, ">1 0<", ">1<", "'Wet'", "1 strengths for 2"),
    (NOISY_MAX, " 0 0 1<", "<", "'Wet'", "6 noisy-MAX parameters but needs 9"),
    (NOISY_MAX, " 0 0 1<", " 0 1 1<", "'Wet'", "not a distribution"),
    (NETICA, "NATURE", "DECISION", "line 4", "'Rain'", "decision"),
    (NETICA, "TRUE", "FALSE", "line 4", "'Rain'", "continuous"),
    (NETICA, "inputs = (, x)", "delays = (1)", "'Wet'", "time-delayed"),
    (NETICA, "node Wet", "nod Wet", "line 6", "found 'nod'"),
    (NETICA, "node Wet", "node Wet (Base)", "line 6", "inherits from 'Base'"),
    (NETICA, "}; }; };\nnode Wet", "}; };\nnode Wet", "line 6", "'Rain' lacks its '}'"),
    (NETICA, NETICA_TABLE, "", "line 6", "'Wet' has no prob"),
    (NETICA, NETICA_TABLE, 'equation = "Wet (Rain) = Rain";', "'Wet'", "only an equation"),
    (NETICA, NETICA_TABLE, "probs = (0.1, 0.2, 0.3, 0.4);", "'Wet'", "a list of 4"),
    (NETICA, NETICA_TABLE, "probs = ((0.7, 0.7), (0, 0));", "'Wet' sums to 1.4"),
    (NETICA, NETICA_TABLE, "probs = (#0, #3);", "'Wet'", "too large"),
    (NETICA, NETICA_TABLE, "functable = (dry);", "'Wet'", "1 resulting states"),
    (NETICA, NETICA_TABLE, "functable = (dry, *);", "'Wet'", "'*'"),
    (NETICA, "0.25", "@undef", "line 8", "'@undef'"),
    (NETICA, "0, 0.25, 0.75", "@imposs, 0.25, 0.25", "'Wet' sums to 0.5"),
    (NETICA, "0, 0.25, 0.75", "@imposs, @imposs", "'Wet' has 5 numbers"),
    (NETICA, "probs = (0.2, 0.8);", 'equation = "Rain () = 1";', "'Rain'", "only an equation"),
    (DSC, "(1)", "(2)", "line 7", "'Wet'", "numbered 0 to 1"),
    (DSC, "(1)", "(0)", "line 7", "Rain = yes twice"),
    (DSC, "(1) :", "", "line 7", "0 parent states"),
    (DSC, "(0) :", "function : max; (0) :", "line 6", "'Wet' is a function"),
    (DSC, "{ 0.2, 0.8; }", "{ }", "line 4", "'Rain' has no prob"),
    (DSC, "discrete", "continuous", "line 2", "'Rain'", "continuous"),
    (DSL, "CPT", "LIST", "line 3", "'Rain'", "decision"),
    (DSL, "CPT", "NOISY_ADDER", "line 3", "'Rain'", "noisy_adder"),
    (DSL, DSL_TABLE, "", "line 6", "'Wet' has no prob"),
    (DSL, DSL_TABLE, DSL_TABLE * 2, "'Wet' sets 'PROBABILITIES' twice"),
    (DSL, DSL_TABLE, "PROBABILITIES = (0.7, 0, 0.2, 0.25, 0.1, 0.75);", "line 7", "transposed"),
    (DSL, "node Wet", "nod Wet", "line 6", "found 'nod'"),
    (DSL, "0.8); }; };", "0.8); };", "line 6", "'Rain' lacks its '}'"),
    (UNBBAYES, "Discrete", "Continuous", "line 3", "'Rain'", "'continuous'"),
    (UNBBAYES, 'index="4"', 'index="3"', "line 11", "'Wet'", "index 4"),
    (UNBBAYES, '<x:parent index="0" name="Rain"/>', "", "line 7", "arc from 'Rain' to 'Wet'"),
    (UNBBAYES, "<x:variables>", "<x:variables><VAR/>", "UnBBayes's XMLBIF 0.4", "save it again"),
    (UAI, "BAYES", "MARKOV", "line 1", "Markov network"),
    (UAI, "2 0 1", "2 0 2", "line 6", "numbered 0 to 1"),
    (UAI, "6 0.7", "5 0.7", "line 8", "5 numbers but needs 6"),
    (UAI, "0.75", "0.75 1", "line 9", "after the last table"),
    (ERGO, "Rain Wet", "Rain", "line 9", "1 names for 2"),
    (ERGO, "yes no\nsoaked", "yes\nno soaked", "line 12", "'Rain' has 2 states but 1 labels"),
]


@pytest.mark.parametrize("text", SAME_NETWORK.values(), ids=SAME_NETWORK)
def test_another_spelling_gives_the_same_network(text):
    assert text not in (BIF, XMLBIF, HUGIN, XDSL, NETICA, ERGO, DSC, DSL, UNBBAYES)
    assert parse(text).network == LAWN


@pytest.mark.parametrize("case", SPOILED, ids=lambda case: case[-1])
def test_a_fault_is_refused_with_its_cause_and_place(case):
    assert_refused(*case)


def states_of_wet(text):
    return parse(text).network.variables[1].states


def test_bif_states_may_be_odd():
    odd = BIF.replace("soaked, damp, dry", '>=7.5, a bit/damp, "dry, (very)"')
    assert states_of_wet(odd) == (">=7.5", "a bit/damp", "dry, (very)")


def test_hugin_counts_are_normalised_with_a_notice():
    loaded = parse(HUGIN.replace(HUGIN_ROWS, "((7 2 1) (0 0.5 1.5))"))
    assert loaded.network == LAWN
    assert "Rows of Wet" in loaded.notices[0]


@pytest.mark.parametrize(
    ("attributes", "states"),
    [
        ("subtype = number; state_values = (1 2.5 4)", ("1", "2.5", "4")),
        ("subtype = interval; state_values = (0 1 5 inf)", ("0 - 1", "1 - 5", "5 - inf")),
        ("subtype = label", ("0", "1", "2")),
    ],
)
def test_blank_hugin_labels_give_way_to_values(attributes, states):
    text = HUGIN.replace('("soaked" "damp" "dry")', f'("" "" ""); {attributes}')
    assert states_of_wet(text) == states


def test_noisy_max_is_the_lowest_of_independent_draws():
    rng = np.random.default_rng(0)
    causes = rng.dirichlet([1, 1, 1, 1], size=6)
    causes[:, 0], causes[:, 1] = 0, causes[:, :2].sum(axis=1)
    orders = [[1, 0], [2, 0, 1]]
    states = "".join(f'<state id="s{k}"/>' for k in range(4))
    node = (
        f'<noisymax id="Mud">{states}<parents>Rain Wet</parents><strengths>1 0 2 0 1</strengths>'
        f"<parameters>{' '.join(map(str, causes.ravel()))}</parameters></noisymax></nodes>"
    )
    expected = np.zeros((2, 3, 4))
    for rain, wet in np.ndindex(2, 3):
        active = causes[[orders[0].index(rain), 2 + orders[1].index(wet), 5]]
        for draws in itertools.product(range(4), repeat=3):
            expected[rain, wet, min(draws)] += math.prod(active[range(3), draws])
    assert_table(parse(XDSL.replace("</nodes>", node)), "Mud", expected)


def test_genie_submodels_do_not_overlap_the_main_sheet():
    inner = '<submodel><node id="Wet"><position>0 10 20 30</position></node></submodel></genie>'
    positions = parse(XDSL.replace("</genie>", inner)).positions
    assert positions["Wet"][1] > positions["Rain"][1] + 40


@pytest.mark.parametrize(
    ("fields", "states"),
    [
        ('statetitles = ("very \\\n  wet", "b", "c");', ("very wet", "b", "c")),
        ('statetitles = (, "b", "c"); levels = (2, 1, 0);', ("2", "1", "0")),
        ("discrete = FALSE; levels = (0, 1, 5, INFINITY);", ("0 to 1", "1 to 5", "5 to INFINITY")),
        ("numstates = 3;", ("0", "1", "2")),
    ],
)
def test_netica_states_without_names(fields, states):
    assert states_of_wet(NETICA.replace(NETICA_STATES, fields)) == states


@pytest.mark.parametrize(
    "fields",
    [
        "functable = (damp, dry);",
        "functable = (#1, #2);",
        "probs = ((#1), (0, 0, 1));",
        "levels = (9, 4, 0); functable = (4.0, 0);",
        "discrete = FALSE; levels = (-INFINITY, 0, 5, 9); functable = (0, 9);",
        "discrete = FALSE; levels = (0, 3, 3, 9); functable = (3, 3.5);",
        "discrete = FALSE; levels = (9, 5, 1, 0); functable = (1, 0.5);",
    ],
)
def test_netica_spells_a_certain_state_in_many_ways(fields):
    assert_table(parse(NETICA.replace(NETICA_TABLE, fields)), "Wet", [[0, 1, 0], [0, 0, 1]])


def test_old_netica_rows_are_completed_and_keep_exact_zeros():
    loaded = parse(
        NETICA.replace(NETICA_TABLE, "probs = ((0.7, 0.2), (0.7, 0.29999999999999993));")
    )
    assert_table(loaded, "Wet", [[0.7, 0.2, 0.1], [0.7, 0.3, 0]])
    assert "last probability" in loaded.notices[0]


def test_a_lost_netica_row_is_not_taken_for_the_old_layout():
    binary = NETICA.replace(", dry", "").replace(NETICA_TABLE, "probs = (0.3, 0.7);")
    assert "has 2 numbers but needs 4" in refusal(binary)


def test_findings_stored_by_netica_are_announced():
    (notice,) = parse(NETICA.replace("inputs = (, x)", "evidence = dry")).notices
    assert "findings stored for Wet" in notice


def test_a_number_in_a_dsc_key_is_a_position_and_never_a_name():
    assert_table(parse(DSC.replace('"yes", "no"', '"1", "0"')), "Wet", LAWN.variables[1].table)


def test_dsc_states_without_names_are_numbered():
    assert states_of_wet(DSC.replace('"soaked", "damp", "dry"', '"", "", ""')) == ("0", "1", "2")


def test_genie_s_dsc_rows_have_the_last_parent_fastest():
    rows = "".join(f"(0, 0, 0) : 0.{k}, 0.{10 - k};" for k in range(1, 7))
    mud = (
        f"node Mud {{ type : discrete[2] = {{ a, b }}; }} probability (Mud | Rain, Wet) {{{rows}}}"
    )
    loaded = parse(DSC + mud)
    assert table(loaded, "Mud")[..., 0].tolist() == [[0.1, 0.2, 0.3], [0.4, 0.5, 0.6]]
    assert "Every row of Mud has the same key" in loaded.notices[0]


def test_a_dsl_truth_table_lists_a_state_for_each_row():
    text = DSL.replace("CPT; PARENTS = (Rain)", "TRUTHTABLE; PARENTS = (Rain)")
    loaded = parse(text.replace(DSL_TABLE, "RESULTINGSTATES = (damp,\n dry);"))
    assert_table(loaded, "Wet", [[0, 1, 0], [0, 0, 1]])


def test_reversed_rows_have_the_first_parent_fastest():
    child, *parents = (Declaration(f"V{n}", tuple("abcde"[:n]), 1) for n in (5, 2, 3, 4))
    rows = Family(child, tuple(parents), 1).from_reversed_rows(np.arange(120.0))
    for a, b, c, state in np.ndindex(2, 3, 4, 5):
        assert rows.reshape(2, 3, 4, 5)[a, b, c, state] == state + 5 * (a + 2 * (b + 3 * c))
