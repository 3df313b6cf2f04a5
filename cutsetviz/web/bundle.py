"""Joining JavaScript modules into one, because an inline component cannot import its siblings."""

import json
import re
from functools import cache
from pathlib import Path

from cutsetviz.figures.look import COLOURS, LOOK
from cutsetviz.web.glossary import glossary

_FOLDER = Path(__file__).parent
_IMPORT = re.compile(r'^import (\{[^}]*\}) from "[\w./]*/(\w+)\.js";\n', re.MULTILINE)
_IMPORT_OF_LOOK = re.compile(r"^import LOOK from .*\n", re.MULTILINE)
_EXPORT = re.compile(r"^export (?=(?:class|const|function|async function) (\w+))", re.MULTILINE)
_IMPORT_OF_DEFAULT = re.compile(r'^import (\w+) from (?="[\w./]*\.js")', re.MULTILINE)

SHEETS = {
    "header": ("base",),
    "overview_page": ("base", "graph", "overview_page"),
    "network_page": ("base", "graph", "network_page"),
    "cutsets_page": ("base", "graph", "tree", "cutsets_page", "tree_builder"),
    "step_page": ("base", "graph", "tree", "step_page", "side_views"),
    "why_page": ("base", "why"),
    "race_page": ("base", "chart", "race_page"),
    "trade_off_page": ("base", "graph", "chart", "trade_off_page"),
    "exercises_page": ("base", "graph", "tree", "exercises_page"),
}
"""The style sheets of each component that can be seen."""


@cache
def script(entry: str) -> str:
    """The entry module, after all that it imports, each in a scope of its own."""
    scopes: dict[str, str] = {}

    def linked(module: str) -> str:
        source = _IMPORT_OF_LOOK.sub("", _source(f"{module}.js"))
        source = _IMPORT_OF_DEFAULT.sub(r"import { byDefault: \1 } from ", source)
        for _, needed in _IMPORT.findall(source):
            if needed not in scopes:
                body = linked(needed).replace("export default ", "export const byDefault = ")
                exported = ", ".join(_EXPORT.findall(body))
                scopes[needed] = f"(() => {{\n{_EXPORT.sub('', body)}return {{{exported}}};\n}})()"
        return _IMPORT.sub(r"const \1 = module_\2;\n", source)

    main = linked(entry)
    modules = "".join(f"const module_{name} = {scope};\n" for name, scope in scopes.items())
    constants = {"LOOK": LOOK}
    if "glossary" in scopes:
        constants["GLOSSARY"] = glossary() | {"styles": _source("glossary.css")}
    declared = "".join(
        f"const {name} = {json.dumps(value)};\n" for name, value in constants.items()
    )
    return f"{declared}{modules}{main}"


def offline_script(entry: str) -> str:
    """A plain script with every page's styles. A file opened from disk may load no module."""
    sheets = {sheet: styles(sheet) for each in SHEETS.values() for sheet in (*each, "hosted")}
    constant = json.dumps({"pages": SHEETS, "sheets": sheets})
    return f'(() => {{\n"use strict";\nconst STYLES = {constant};\n{script(entry)}}})();\n'


@cache
def styles(*sheets: str) -> str:
    """The sheets, with the shared colours and sizes as variables of the page."""
    sizes = {"halo": "halo", "urgent-font": "urgentFont", "cluster-font": "clusterFont"}
    values = COLOURS | {name: f"{LOOK[key]}px" for name, key in sizes.items()}
    variables = "".join(f"--{name}: {value};" for name, value in values.items())
    rules = "".join(_source(f"{sheet}.css") for sheet in sheets)
    # Browsers do not have named media queries yet.
    return f".page {{{variables}}}\n" + rules.replace("(--large-screen)", LOOK["largeScreen"])


def _source(filename: str) -> str:
    """A module or a style sheet goes by its name alone, which no two folders share."""
    (path,) = _FOLDER.glob(f"*/{filename}")
    return path.read_text(encoding="utf-8")
