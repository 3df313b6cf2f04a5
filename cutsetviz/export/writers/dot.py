"""Graphs and cluster trees in Graphviz's DOT language, with their positions."""

import textwrap
from collections.abc import Iterable, Iterator, Mapping

from cutsetviz.export.drawing import glyphs
from cutsetviz.export.drawing.fonts import printable
from cutsetviz.export.drawing.footer import current_footer
from cutsetviz.export.drawing.geometry import Box
from cutsetviz.export.drawing.legend import NAMES
from cutsetviz.export.drawing.tree import TreeLook
from cutsetviz.export.files import ExportedFile
from cutsetviz.export.graph import Graph
from cutsetviz.export.palette import Palette, mix
from cutsetviz.figures.notation import Scene
from cutsetviz.model.likelihood import REPORTED, VirtualChild
from cutsetviz.model.network import Network

_SHAPES = {"evidence": "box", "cutset": "hexagon", "summed": "ellipse"}
_LABEL_COLUMNS = 80
_LINE_STYLES = {"marriage": "dashed", "fill": "dotted"}
_KEY = {
    "evidence": "box",
    "cutset": "hexagon",
    "summed": "ellipse",
    "marriage": "dashed",
    "fill": "dotted",
    "loop": "thick",
    "cut": "pale",
    "order": "number",
    "cluster": "box",
    "widest": "shaded",
    "oversized": "shaded",
}


def graph_dot(graph: Graph, palette: Palette) -> ExportedFile:
    return _file(_graph_statements(graph, palette), graph.legend)


def tree_dot(
    tree: Scene, network: Network, look: TreeLook, keys: Iterable[str], palette: Palette
) -> ExportedFile:
    statements = []
    for c, cluster in enumerate(tree["clusters"]):
        box = Box(*cluster["box"])
        shape = glyphs.cluster_box(box, look.marks.get(c, ()), palette)
        names = [network.names[v] for v in cluster["variables"]]
        attributes = {
            "label": "\n".join(", ".join(names[k : k + 3]) for k in range(0, len(names), 3)),
            "pos": _position(box.centre * 1.6),
            "shape": "box",
            "style": "rounded,filled",
            "fillcolor": shape.fill,
            "color": shape.stroke,
        }
        statements.append(_statement(f"c{c}", attributes))
    statements += [_statement(f"c{a} -> c{b}", {"dir": "none"}) for a, b in tree["edges"]]
    return _file(statements, keys)


def _graph_statements(graph: Graph, palette: Palette) -> Iterator[str]:
    points = [complex(*graph.positions[name]) for name in graph.network.names]
    for v, point in enumerate(points):
        yield _statement(f"v{v}", _variable(graph, v, point, palette))
    for edge in graph.edges:
        a, b = edge.source, edge.target
        source = f"v{a}_for_v{b}" if graph.has_replica(edge) else f"v{a}"
        if graph.has_replica(edge):
            place = (points[a] + points[b]) / 2
            yield _statement(source, _variable(graph, a, place, palette) | {"fontsize": 10})
        pen = glyphs.edge_pen(edge.kind, edge.is_cut, palette)
        attributes = {
            "class": edge.kind + " cut" * edge.is_cut,
            "dir": "forward" if edge.has_head else "none",
            "color": mix(pen.colour, pen.opacity),
            "penwidth": pen.width,
            "style": _LINE_STYLES.get(edge.kind),
        }
        yield _statement(f"{source} -> v{b}", attributes)


def _variable(graph: Graph, v: int, point: complex, palette: Palette) -> dict[str, object]:
    variable, role = graph.network.variables[v], graph.roles[v]
    bars = zip(variable.states, graph.bars[v], strict=True) if graph.bars else ()
    lines = [f"{s}: {glyphs.percent(p)}" for s, p in bars]
    if isinstance(variable, VirtualChild):
        lines = [variable.states[REPORTED]]
    return {
        "label": "\n".join([variable.name, *lines]),
        "xlabel": graph.tags.get(v),
        "class": role,
        "pos": _position(point),
        "shape": _SHAPES[role],
        "fillcolor": palette.role_fill(role),
        "fontcolor": palette.on_role(role),
    }


def _position(point: complex) -> str:
    return f"{point.real:.0f},{0 - point.imag:.0f}"


def _quoted(value: object) -> str:
    """Graphviz expands both backslash escapes and HTML entities in a label."""
    text = printable(str(value)).replace("\\", "\\\\").replace('"', '\\"').replace("&", "&amp;")
    return '"' + text.replace("\n", "\\n") + '"'


def _statement(subject: str, attributes: Mapping[str, object]) -> str:
    given = (f"{name}={_quoted(value)}" for name, value in attributes.items() if value is not None)
    return f"  {subject} [{', '.join(given)}];"


def _file(statements: Iterable[str], keys: Iterable[str]) -> ExportedFile:
    key = "; ".join(f"{_KEY[each]}: {NAMES[each]}" for each in keys if each in _KEY)
    footer = (textwrap.fill(text, _LABEL_COLUMNS) for text, _ in current_footer().paragraphs)
    label = "\n".join([key, *footer])
    lines = [
        "// `neato -n` keeps these positions, and `dot` lays the graph out afresh.",
        "digraph {",
        _statement("graph", {"label": label, "fontname": "Helvetica", "outputorder": "edgesfirst"}),
        _statement("node", {"style": "filled", "fontname": "Helvetica"}),
        *statements,
        "}\n",
    ]
    return ExportedFile("\n".join(lines).encode())
