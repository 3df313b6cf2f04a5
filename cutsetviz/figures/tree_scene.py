"""The conditioned cluster tree as boxes of text, placed for a pane."""

from collections.abc import Iterable, Sequence

from cutsetviz.figures.look import LOOK
from cutsetviz.figures.notation import Scene, assignment, table_label, text_width
from cutsetviz.figures.tree_layout import Size, place_clusters
from cutsetviz.sampling.plan import Plan

FONT, LINE, PADDING = LOOK["clusterFont"], LOOK["clusterLine"], LOOK["clusterPadding"]

_Lines = list[list[str]]
_LONGEST_LINE = 230
_MOST_LINES = 3
_MOST_READABLE = 60


def outline_scene(plan: Plan, pane: Size) -> Scene:
    """Each cluster with its variables alone, in a row or a column, whichever draws larger."""
    names = [[plan.network.names[v] for v in cluster] for cluster in plan.tree.clusters]
    scenes = []
    for width in (_LONGEST_LINE, _LONGEST_LINE / 2, 0):
        titles = [_wrapped(each, width, 2 * _MOST_LINES) for each in names]
        boxes = [{"title": [", ".join(line) for line in lines]} for lines in titles]
        scenes.append(_placed(plan, boxes, [_size(box["title"]) for box in boxes], (20, 11), pane))
        if scenes[-1]["scale"] >= 1 or len(names) > _MOST_READABLE:
            break
    return max(scenes, key=lambda scene: min(scene["scale"], 1))


def working_scene(plan: Plan, pane: Size) -> Scene:
    """Each cluster with its tables and the fixed variables in them, and each edge's separator."""
    network = plan.network
    fixed = {*plan.evidence, *plan.cutset}
    boxes, sizes = [], []
    for cluster, tables in zip(plan.tree.clusters, plan.tables_in, strict=True):
        title = _wrapped([network.names[v] for v in cluster], _LONGEST_LINE, _MOST_LINES)
        labels = _wrapped([_short_label(plan, table) for table in tables], 110, _MOST_LINES + 1)
        given = sorted(fixed.intersection(v for table in tables for v in network.families[table]))
        box: Scene = {
            "title": [", ".join(line) for line in title],
            "tables": [" ".join(line) for line in labels],
            "fixed": given[:_MOST_LINES],
            "moreFixed": max(0, len(given) - _MOST_LINES),
        }
        widest_values = [
            max((assignment(network, v, s) for s in range(network.sizes[v])), key=len)
            for v in box["fixed"]
        ]
        more = ["and 99 more"] * bool(box["moreFixed"])
        boxes.append(box)
        sizes.append(_size([*box["title"], *box["tables"], *widest_values, *more], badge=16))
    separators = [
        ", ".join(network.names[v] for v in plan.tree.separator(*edge)) for edge in plan.tree.edges
    ]
    across = (
        min(
            max((text_width(each, FONT) for each in separators), default=0), LOOK["widestSeparator"]
        )
        + 84
    )
    return _placed(plan, boxes, sizes, (across, 84), pane) | {"separators": separators}


def _short_label(plan: Plan, table: int) -> str:
    label = table_label(plan.network, table, {})
    fits = text_width(label, FONT) <= _LONGEST_LINE or not plan.network.parents[table]
    return label if fits else f"P({plan.network.names[table]} | …)"


def _wrapped(items: Iterable[str], width: float, most_lines: int) -> _Lines:
    lines: _Lines = []
    for item in items:
        if lines and text_width(", ".join([*lines[-1], item]), FONT) <= width:
            lines[-1].append(item)
        else:
            lines.append([item])
    if len(lines) > most_lines:
        hidden = sum(map(len, lines[most_lines - 1 :]))
        lines[most_lines - 1 :] = [[f"and {hidden} more"]]
    return lines


def _size(lines: Sequence[str], badge: float = 0) -> Size:
    widest = min(max(text_width(line, FONT) for line in lines), _LONGEST_LINE)
    return round(max(widest + badge, LINE) + 1.5 * PADDING), len(lines) * LINE + PADDING


def _placed(plan: Plan, boxes: list[Scene], sizes: list[Size], gap: Size, pane: Size) -> Scene:
    centres, scale = place_clusters(plan.tree, sizes, gap, pane)
    clusters = [
        box | {"variables": variables, "box": [round(x), round(y), *size]}
        for box, variables, (x, y), size in zip(
            boxes, plan.tree.clusters, centres, sizes, strict=True
        )
    ]
    return {"clusters": clusters, "edges": plan.tree.edges, "scale": scale}
