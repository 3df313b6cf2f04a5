"""GeNIe and SMILE (.xdsl), with plain, deterministic and noisy-MAX nodes."""

import html
from collections.abc import Iterator
from functools import partial

from cutsetviz.formats.networks.noisy_max import noisy_max_table
from cutsetviz.formats.parsing.bare_names import DeclaredNames
from cutsetviz.formats.parsing.draft import Draft, TableMaker, missing_table
from cutsetviz.formats.parsing.numerals import format_rows, to_floats
from cutsetviz.formats.parsing.problems import LineError, shown, unsupported_node
from cutsetviz.formats.parsing.properties import read_title, title_properties
from cutsetviz.formats.parsing.spelling import identifier, one_line
from cutsetviz.formats.parsing.tables import Family
from cutsetviz.formats.parsing.xml_tree import Element
from cutsetviz.model.network import Network, Variable
from cutsetviz.model.project import Positions

_TABLE_TAGS = {"cpt": "probabilities", "deterministic": "resultingstates", "noisymax": "parameters"}
_KIND_NAMES = {"equation": "continuous equation", "mau": "multi-attribute utility"}
_HALF_WIDTH, _HALF_HEIGHT = 38, 18  # of GeNIe's default node


def read(root: Element) -> Draft:
    draft = Draft()
    draft.name = root.attributes.get("id", "")
    _refuse_time_slices(root)
    nodes, names = root.required("nodes").children, DeclaredNames()
    for node in nodes:
        names.add(node.attributes.get("id", "").split())
    for node in nodes:
        _read_node(node, names, draft)
    for extensions in root.all("extensions"):
        _read_sheets(extensions, draft)
    return draft


def write(network: Network, positions: Positions) -> Iterator[str]:
    """Every name must be an identifier, and parents must come before their children."""
    name = identifier(network.name)
    yield '<?xml version="1.0" encoding="UTF-8"?>'
    yield f'<smile version="1.0" id="{name}" numsamples="10000">\n  <nodes>'
    for variable in network.variables:
        yield f'    <cpt id="{variable.name}">'
        yield from (f'      <state id="{state}" />' for state in variable.states)
        if variable.parents:
            yield f"      <parents>{' '.join(variable.parents)}</parents>"
        yield f"      <probabilities>{' '.join(format_rows(variable.table))}</probabilities>"
        for key, value in title_properties(variable, with_own=False):
            yield f'      <property id="{key}">{value}</property>'
        yield "    </cpt>"
    yield "  </nodes>"
    if drawn := [each for each in network.variables if each.title or each.name in positions]:
        yield f'  <extensions>\n    <genie version="1.0" app="cutsetviz" name="{name}">'
        for variable in drawn:
            yield from _drawn_node(variable, positions.get(variable.name))
        yield "    </genie>\n  </extensions>"
    yield "</smile>"


def _drawn_node(variable: Variable, centre: tuple[float, float] | None) -> Iterator[str]:
    yield f'      <node id="{variable.name}">'
    yield f"        <name>{html.escape(one_line(variable.label), quote=False)}</name>"
    yield '        <interior color="e5f6f7" />'
    yield '        <outline color="000080" />'
    yield '        <font color="000000" name="Arial" size="8" />'
    if centre:
        x, y = map(round, centre)
        box = (x - _HALF_WIDTH, y - _HALF_HEIGHT, x + _HALF_WIDTH, y + _HALF_HEIGHT)
        yield f"        <position>{' '.join(map(str, box))}</position>"
    yield "      </node>"


def _refuse_time_slices(root: Element) -> None:
    for dynamic in root.all("dynamic"):
        if dynamic.children:
            name = dynamic.children[0].attributes.get("id", "")
            raise LineError(
                dynamic.children[0].line,
                f"{shown(name)} depends on earlier time slices. Dynamic networks are not "
                "supported; unroll the network in GeNIe first.",
            )


def _read_node(node: Element, names: DeclaredNames, draft: Draft) -> None:
    name = node.attributes.get("id", "").strip()
    if node.tag not in _TABLE_TAGS:
        raise unsupported_node(node.line, name, _KIND_NAMES.get(node.tag, node.tag))
    states = [state.attributes.get("id", "").strip() for state in node.all("state")]
    draft.declare(name, states, node.line)
    parents = node.optional("parents", name)
    if (table := node.optional(_TABLE_TAGS[node.tag], name)) is None:
        raise missing_table(name, node.line)
    given = names.split(parents.text.split(), parents.line) if parents else []
    draft.add_table(name, given, table.line, _table_maker(node, table, name, draft))
    # A state's `label` is no title, but a code such as F12 for GeNIe's diagnosis.
    for each in node.all("property"):
        read_title(draft, name, each.attributes.get("id", ""), each.loose_text)


def _table_maker(node: Element, table: Element, name: str, draft: Draft) -> TableMaker:
    if node.tag == "deterministic":
        return partial(Family.from_outcomes, outcomes=table.text.split())
    if node.tag == "cpt":
        return partial(Family.from_rows, numbers=table.numbers(name))
    strengths = node.optional("strengths", name)
    order = strengths.numbers(name).tolist() if strengths else None
    return partial(noisy_max_table, strengths=order, numbers=table.numbers(name), draft=draft)


def _read_sheets(extensions: Element, draft: Draft) -> None:
    """Titles and positions. Each submodel is a sheet of its own, put below the others."""
    top = 0.0
    sheets = extensions.all("genie")
    for sheet in sheets:
        sheets.extend(sheet.all("submodel"))
        for node in sheet.all("node"):
            for title in node.all("name"):
                draft.entitle(node.attributes.get("id", "").strip(), title.loose_text)
        centres = dict(_centres(sheet))
        for name, (x, y) in centres.items():
            draft.place(name, (x, top + y))
        top += max((y + 4 * _HALF_HEIGHT for _, y in centres.values()), default=0)


def _centres(sheet: Element) -> Iterator[tuple[str, tuple[float, float]]]:
    for node in sheet.all("node"):
        for position in node.all("position"):
            match to_floats(position.loose_text.split()):
                case [left, top, right, bottom]:
                    yield node.attributes.get("id", ""), ((left + right) / 2, (top + bottom) / 2)
