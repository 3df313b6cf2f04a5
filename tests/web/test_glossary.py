import ast
import re
import tomllib
from collections import Counter
from pathlib import Path

import pytest

from cutsetviz.experiments.errors import MEASURE_NAMES
from cutsetviz.sampling.methods import METHODS
from cutsetviz.web.bundle import script
from cutsetviz.web.glossary import cited, glossary
from cutsetviz.web.mathml import mathml

ROOT = Path(__file__).parents[2]
# Their words go to a terminal or a report, where nothing can open.
NOT_ON_SCREEN = ("study", "cli")
TERMS, CITATIONS = glossary()["terms"], glossary()["citations"]
WORDINGS = [
    wording.lower().replace("-", " ") for term in TERMS for wording in (term["name"], *term["also"])
]


def strings_of(path):
    """What a file can put on the screen: neither comments nor docstrings."""
    source = path.read_text(encoding="utf-8")
    if path.suffix == ".py":
        nodes = list(ast.walk(ast.parse(source)))
        docstrings = {node.value for node in nodes if isinstance(node, ast.Expr)}
        constants = (n for n in nodes if isinstance(n, ast.Constant) and n not in docstrings)
        return [node.value for node in constants if isinstance(node.value, str)]
    if path.suffix == ".toml":
        return [repr(tomllib.loads(source))]
    return [re.sub(r"/\*.*?\*/|(?<!\S)// [^\n]*", "", source, flags=re.DOTALL)]


def test_every_citation_that_can_reach_the_screen_has_an_entry():
    found = {
        citation: path.relative_to(ROOT)
        for folder in ("cutsetviz", "sample_networks")
        for path in (ROOT / folder).rglob("*")
        if path.suffix in (".py", ".js", ".toml")
        and path.relative_to(ROOT).parts[1] not in NOT_ON_SCREEN
        for text in strings_of(path)
        if path.name != "citations.toml"
        for citation in cited(text)
    }
    assert "figure 1" in found
    assert {key: path for key, path in found.items() if key not in CITATIONS} == {}


def test_every_entry_is_a_citation_and_every_equation_and_theorem_is_typeset():
    assert {"equation 10", "theorem 3.2"} <= CITATIONS.keys()
    for key, entry in CITATIONS.items():
        assert cited(key) == [key]
        assert entry["maths"] or not key.startswith(("equation", "theorem")), key


def test_no_wording_has_two_meanings():
    assert [wording for wording, count in Counter(WORDINGS).items() if count > 1] == []


def test_a_definition_is_one_or_two_sentences_and_explains_its_abbreviations():
    for term in TERMS:
        says = term["says"]
        assert says.endswith(".") and len(re.findall(r"\.(?: |$)", says)) <= 2, term["name"]
        for abbreviation in set(re.findall(r"\b[A-Z]{2,}\b", says)) - {"XML"}:
            assert abbreviation.lower() in WORDINGS, term["name"]


def test_every_method_and_measure_is_defined():
    for name in (*(method.label for method in METHODS.values()), *MEASURE_NAMES.values()):
        assert name.lower().replace("-", " ") in WORDINGS


def test_the_words_travel_once_and_not_with_every_page():
    assert "const GLOSSARY" in script("header")
    assert "const GLOSSARY" not in script("step_page")


def test_scripts_and_limits_are_typeset_in_their_places():
    t, big_t = ["mi", "t"], ["mi", "T"]
    assert mathml(r"\sum^T_t") == ["munderover", ["mo", "∑"], t, big_t]
    assert mathml(r"c^{t}_T") == ["msubsup", ["mi", "c"], big_t, t]
    assert mathml(r"\sqrt{t T}") == ["msqrt", ["mrow", t, big_t]]


@pytest.mark.parametrize("formula", [r"\frac{1}{T", "x}", r"\alpha", "x_"])
def test_a_broken_formula_is_refused(formula):
    with pytest.raises(ValueError, match=r"formula|commands"):
        mathml(formula)
