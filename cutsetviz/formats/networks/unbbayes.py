"""UnBBayes's XMLBIF 0.5 and 0.6, which share only their name with the earlier versions."""

import re
from collections.abc import Mapping, Sequence
from functools import partial

import numpy as np

from cutsetviz.formats.parsing.draft import Draft, missing_table
from cutsetviz.formats.parsing.numerals import to_floats
from cutsetviz.formats.parsing.problems import LineError, shown, unsupported_node
from cutsetviz.formats.parsing.tables import Family
from cutsetviz.formats.parsing.xml_tree import Element

# UnBBayes describes each new node as C0, C1, ..., and that stays when the author names it.
_PLACEHOLDER = re.compile(r"[Cc][0-9]+")


def wrote(root: Element) -> bool:
    return any(network.all("variables") for network in root.all("network"))


def read(root: Element) -> Draft:
    network, draft = root.required("network"), Draft()
    variables = network.required("variables")
    if variables.all("var"):
        raise LineError(
            root.line,
            "The file is UnBBayes's XMLBIF 0.4, which cannot be read. Open it in UnBBayes and "
            "save it again, as .net or as .xml.",
        )
    draft.name = next((name.text for name in _within(root, "header", "name")), "")
    for variable in variables.all("variable"):
        _read_variable(variable, draft)
    edges: dict[str, list[Element]] = {}
    for edge in _within(network, "structure", "edge"):
        edges.setdefault(_attribute(edge, "child"), []).append(edge)
    for table in _within(network, "conditionaldistributionset", "conditionaldistribution"):
        _read_table(table, edges, draft)
    return draft


def _read_variable(variable: Element, draft: Draft) -> None:
    name, kind = _attribute(variable, "name"), _attribute(variable, "type")
    if kind.lower() not in ("", "discreteprobabilistic"):
        raise unsupported_node(variable.line, name, re.sub("(?i)probabilistic", "", kind))
    draft.declare(name, [_attribute(each, "name") for each in variable.all("state")], variable.line)
    for description in variable.all("description"):
        if not _PLACEHOLDER.fullmatch(description.loose_text):
            draft.entitle(name, description.loose_text)
    corner = [_attribute(variable, key) for key in ("xpos", "ypos")]
    size = [_attribute(variable, key) or "0" for key in ("width", "height")]
    match to_floats(corner + size):
        case [left, top, width, height]:
            draft.place(name, (left + width / 2, top + height / 2))


def _read_table(table: Element, edges: Mapping[str, Sequence[Element]], draft: Draft) -> None:
    child = _attribute(table.required("owner"), "name")
    listed = _in_index_order(_within(table, "parents", "parent"), child)
    parents = [_attribute(parent, "name") for parent in listed]
    for edge in edges.get(child, ()):
        if (parent := _attribute(edge, "parent")) not in parents:
            raise LineError(
                edge.line,
                f"There is an arc from {shown(parent)} to {shown(child)}, but the table of "
                f"{shown(child)} does not depend on it.",
            )
    if (cpt := table.optional("cpt", child)) is None:
        raise missing_table(child, table.line)
    entries = _in_index_order(cpt.all("dependentparentindex"), child)
    numbers = np.concatenate([np.empty(0), *(entry.numbers(child) for entry in entries)])
    draft.add_table(child, parents, cpt.line, partial(Family.from_reversed_rows, numbers=numbers))


def _in_index_order(elements: Sequence[Element], owner: str) -> list[Element]:
    by_index = {_attribute(each, "index") or str(k): each for k, each in enumerate(elements)}
    for index in map(str, range(len(elements))):
        if index not in by_index:
            first = elements[0]
            raise LineError(
                first.line, f"The table of {shown(owner)} has no <{first.tag}> with index {index}."
            )
    return [by_index[str(k)] for k in range(len(elements))]


def _within(element: Element, outer: str, inner: str) -> list[Element]:
    return [each for group in element.all(outer) for each in group.all(inner)]


def _attribute(element: Element, name: str) -> str:
    return element.attributes.get(name, "").strip()
