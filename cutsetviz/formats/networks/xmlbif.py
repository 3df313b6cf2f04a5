"""XMLBIF 0.2 and 0.3, as JavaBayes, Weka, AIspace, pgmpy and aGrUM write it."""

import html
from collections.abc import Iterator
from functools import partial

from cutsetviz.formats.parsing.draft import Draft, missing_table
from cutsetviz.formats.parsing.keyed_rows import Entry, KeyedRows
from cutsetviz.formats.parsing.numerals import format_rows
from cutsetviz.formats.parsing.problems import LineError, shown, unsupported_node
from cutsetviz.formats.parsing.properties import format_position, read_property, title_properties
from cutsetviz.formats.parsing.spelling import one_line
from cutsetviz.formats.parsing.tables import Family
from cutsetviz.formats.parsing.xml_tree import Element
from cutsetviz.model.network import Network
from cutsetviz.model.project import Positions

_CHANCE_KINDS = {"nature", "chance", "discrete"}
_escaped = partial(html.escape, quote=False)


def read(root: Element) -> Draft:
    network, draft = root if root.tag == "network" else root.required("network"), Draft()
    draft.name = next((name.text for name in network.all("name")), "")
    for variable in network.all("variable"):
        _read_variable(variable, draft)
    for table in network.all("definition", "probability"):
        _read_table(table, draft, root.attributes.get("version", "").strip())
    return draft


def write(network: Network, positions: Positions) -> Iterator[str]:
    yield '<?xml version="1.0" encoding="UTF-8"?>'
    yield '<BIF VERSION="0.3">\n<NETWORK>'
    yield f"<NAME>{_escaped(one_line(network.name))}</NAME>"
    for variable in network.variables:
        yield f'<VARIABLE TYPE="nature">\n  <NAME>{_escaped(variable.name)}</NAME>'
        yield from (f"  <OUTCOME>{_escaped(state)}</OUTCOME>" for state in variable.states)
        if variable.name in positions:
            yield f"  <PROPERTY>{format_position(positions[variable.name])}</PROPERTY>"
        for key, value in title_properties(variable):
            yield f"  <PROPERTY>{key} = {value}</PROPERTY>"
        yield "</VARIABLE>"
    for variable in network.variables:
        yield f"<DEFINITION>\n  <FOR>{_escaped(variable.name)}</FOR>"
        yield from (f"  <GIVEN>{_escaped(parent)}</GIVEN>" for parent in variable.parents)
        yield "  <TABLE>"
        yield from (f"    {row}" for row in format_rows(variable.table))
        yield "  </TABLE>\n</DEFINITION>"
    yield "</NETWORK>\n</BIF>"


def _read_variable(variable: Element, draft: Draft) -> None:
    # Some versions of aGrUM repeat the name.
    names = {name.text for name in variable.all("name")}
    name = names.pop() if len(names) == 1 else variable.required("name").text
    kinds = [variable.attributes.get("type", "nature"), *(t.text for t in variable.all("type"))]
    for kind in kinds:
        if kind.strip().lower() not in _CHANCE_KINDS:
            raise unsupported_node(variable.line, name, kind)
    draft.declare(name, [state.text for state in variable.all("outcome", "value")], variable.line)
    for each in variable.all("property"):
        read_property(draft, name, each.loose_text)


def _read_table(table: Element, draft: Draft, version: str) -> None:
    child = table.required("for").text
    parents = [given.text for given in table.all("given")]
    if table.tag == "probability" and version != "0.3":
        draft.add_table(child, parents, table.line, _keyed_rows(table, child).make)
        return
    if table.all("entry", "default"):
        raise LineError(table.line, f"{shown(child)} has single rows, which XMLBIF 0.3 lacks.")
    if (numbers := table.optional("table", child)) is None:
        raise missing_table(child, table.line)
    make = partial(Family.from_rows, numbers=numbers.numbers(child))
    draft.add_table(child, parents, numbers.line, make)


def _keyed_rows(table: Element, child: str) -> KeyedRows:
    """Version 0.2 has BIF's tables: whole ones with the child slowest, defaults and keyed rows."""

    def entry(row: Element) -> Entry:
        key = tuple(value.text for value in row.all("value"))
        return Entry(row.required("table", child).numbers(child), row.line, key)

    return KeyedRows(
        tables=[Entry(whole.numbers(child), whole.line) for whole in table.all("table")],
        defaults=list(map(entry, table.all("default"))),
        rows=list(map(entry, table.all("entry"))),
    )
