"""The one glossary: glossary.toml and citations.toml, as core/glossary.js wants them."""

import re
import tomllib
from functools import cache
from pathlib import Path
from typing import Any

from cutsetviz.web.mathml import mathml

_KINDS = "[Ee]quation|[Ff]igure|[Tt]heorem|[Dd]efinition|[Ss]ection"
_NUMBER = r"[0-9]+(?:\.[0-9]+)*"
CITATION = rf"(?:{_KINDS})(?:s {_NUMBER}(?:, {_NUMBER})*(?: and {_NUMBER})?| {_NUMBER})"
"""A pattern that Python and JavaScript read alike."""


def cited(text: str) -> list[str]:
    """
    >>> cited("By Theorem 3.6, 5 are sent (equations 28, 29).")
    ['theorem 3.6', 'equation 28', 'equation 29']
    """
    return [
        f"{citation.split()[0].lower().removesuffix('s')} {number}"
        for citation in re.findall(CITATION, text)
        for number in re.findall(_NUMBER, citation)
    ]


@cache
def glossary() -> dict[str, Any]:
    words = _read("glossary.toml")
    terms = [
        entry | {"name": name, "also": entry.get("also", [])}
        for name, entry in words["terms"].items()
    ]
    citations = {
        key: entry
        | {
            "name": f"{key.capitalize()}: {entry['name']}",
            "maths": [mathml(line) for line in entry.get("maths", ())],
        }
        for key, entry in _read("citations.toml").items()
    }
    return words | {"terms": terms, "citations": citations, "citation": CITATION}


def _read(filename: str) -> dict[str, Any]:
    return tomllib.loads(Path(__file__).with_name(filename).read_text(encoding="utf-8"))
