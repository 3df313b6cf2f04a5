"""Placing the boxes of a cluster tree so that they can be drawn as large as possible."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from cutsetviz.structure.cluster_tree import ClusterTree

Size = tuple[float, float]
_Points = dict[int, tuple[float, float]]

_SIBLING_GAP, _PART_GAP = 13.0, 14.0
_MOST_LAYERED, _MOST_SEARCHED = 60, 32
# A later arrangement must be this much larger to displace an earlier, plainer one.
_CLEARLY_LARGER = 1.03


class Placement(NamedTuple):
    """Each cluster's centre, and the scale at which they all fit the pane."""

    centres: tuple[tuple[float, float], ...]
    scale: float


def place_clusters(tree: ClusterTree, sizes: Sequence[Size], gap: Size, pane: Size) -> Placement:
    """The best of several arrangements. An edge gets `gap[0]` across, or `gap[1]` down."""
    best = Placement((), 0.0)
    for parts in _arrangements(tree, sizes, gap):
        placement = _packed(parts, sizes, pane)
        if not best.centres or min(placement.scale, 1.0) > best.scale * _CLEARLY_LARGER:
            best = placement
    return best


def _arrangements(tree: ClusterTree, sizes: Sequence[Size], gap: Size) -> Iterator[list[_Points]]:
    from_roots = [_hung_from(tree, root) for root in tree.roots]
    from_middles = [_hung_from(tree, _middle(tree, part)) for part in from_roots]
    if len(tree) <= _MOST_LAYERED:
        turned = [(height, width) for width, height in sizes]
        for parts in (from_roots, from_middles, *_other_hangings(tree, from_middles)):
            sideways = (_layers(part, turned, gap[0]) for part in parts)
            yield [{c: (y, x) for c, (x, y) in points.items()} for points in sideways]
            yield [_layers(part, sizes, gap[1]) for part in parts]
    yield [_rings(part, sizes, min(gap)) for part in from_middles]


def _other_hangings(
    tree: ClusterTree, parts: list[dict[int, list[int]]]
) -> Iterator[list[dict[int, list[int]]]]:
    """The largest part hung from each inner cluster, since some leave far fewer columns."""
    largest = max(parts, key=len, default={})
    for fork in largest if len(tree) <= _MOST_SEARCHED else ():
        if len(tree.neighbours[fork]) > 1:
            yield [_hung_from(tree, fork) if part is largest else part for part in parts]


def _hung_from(tree: ClusterTree, root: int) -> dict[int, list[int]]:
    """The children of each cluster of a part when it hangs from `root`, in breadth-first order."""
    children: dict[int, list[int]] = {}
    queue = [root]
    for cluster in queue:
        children[cluster] = [each for each in tree.neighbours[cluster] if each not in children]
        queue += children[cluster]
    return children


def _middle(tree: ClusterTree, part: dict[int, list[int]]) -> int:
    """The middle of a longest path."""
    from_far_end = _hung_from(tree, next(reversed(part)))
    parents = {child: c for c, children in from_far_end.items() for child in children}
    path = [next(reversed(from_far_end))]
    while path[-1] in parents:
        path.append(parents[path[-1]])
    return path[len(path) // 2]


def _levels(part: dict[int, list[int]]) -> list[list[int]]:
    levels = [[next(iter(part))]]
    while below := [child for cluster in levels[-1] for child in part[cluster]]:
        levels.append(below)
    return levels


def _layers(part: dict[int, list[int]], sizes: Sequence[Size], gap: float) -> _Points:
    """Top down, with sibling subtrees pushed together until their outlines touch."""
    shift: dict[int, float] = {}
    outlines: dict[int, list[tuple[float, float]]] = {}
    for cluster in reversed(part):
        merged: list[tuple[float, float]] = []
        for child in part[cluster]:
            outline = outlines.pop(child)
            overlaps = (a[1] - b[0] + _SIBLING_GAP for a, b in zip(merged, outline, strict=False))
            shift[child] = max(overlaps, default=0.0)
            moved = [(left + shift[child], right + shift[child]) for left, right in outline]
            shared = [(a[0], b[1]) for a, b in zip(merged, moved, strict=False)]
            merged = shared + merged[len(shared) :] + moved[len(shared) :]
        middle = shift[part[cluster][-1]] / 2 if part[cluster] else 0.0
        for child in part[cluster]:
            shift[child] -= middle
        half = sizes[cluster][0] / 2
        outlines[cluster] = [(-half, half), *((a - middle, b - middle) for a, b in merged)]

    points: _Points = {}
    xs = {next(iter(part)): 0.0}
    top = 0.0
    for level in _levels(part):
        height = max(sizes[cluster][1] for cluster in level)
        for cluster in level:
            points[cluster] = (xs[cluster], top + height / 2)
            xs |= {child: xs[cluster] + shift[child] for child in part[cluster]}
        top += height + gap
    return points


def _rings(part: dict[int, list[int]], sizes: Sequence[Size], gap: float) -> _Points:
    """A ring for each depth. Each subtree has a wedge as wide as its leaves need."""
    reach = {cluster: math.hypot(*sizes[cluster]) / 2 for cluster in part}
    share: dict[int, float] = {}
    for cluster in reversed(part):
        share[cluster] = max(reach[cluster], sum(share[child] for child in part[cluster]))
    root = next(iter(part))
    wedges = {root: (0.0, math.tau)}
    for cluster, children in part.items():
        start, span = wedges[cluster]
        total = sum(share[child] for child in children)
        for child in children:
            wedges[child] = (start, span * share[child] / total)
            start += wedges[child][1]

    points: _Points = {root: (0.0, 0.0)}
    radius, inner = 0.0, reach[root]
    for level in _levels(part)[1:]:
        outer = max(reach[cluster] for cluster in level)
        roomy = max(reach[c] / math.sin(min(wedges[c][1], math.pi) / 2) for c in level)
        radius, inner = max(radius + inner + gap + outer, roomy), outer
        for cluster in level:
            angle = wedges[cluster][0] + wedges[cluster][1] / 2
            points[cluster] = (radius * math.cos(angle), radius * math.sin(angle))
    return points


def _packed(parts: list[_Points], sizes: Sequence[Size], pane: Size) -> Placement:
    """The parts on shelves, tallest first, at the shelf width that fits the pane best."""
    if not parts:
        return Placement((), 1.0)
    boxes = sorted(((_bounds(p, sizes), p) for p in parts), key=lambda each: -each[0][3])
    widest = max(box[2] for box, _ in boxes)
    area = sum((box[2] + _PART_GAP) * (box[3] + _PART_GAP) for box, _ in boxes)
    ideal = math.sqrt(area * pane[0] / pane[1])
    options = []
    for limit in {max(widest, ideal * stretch) for stretch in (0.8, 1, 1.2, 1.5, 2)}:
        centres: _Points = {}
        x = top = bottom = right = 0.0
        for (left, upper, width, height), points in boxes:
            if x and x + width > limit:
                x, top = 0.0, bottom + _PART_GAP
            centres |= {c: (px - left + x, py - upper + top) for c, (px, py) in points.items()}
            right, bottom = max(right, x + width), max(bottom, top + height)
            x += width + _PART_GAP
        ordered = tuple(centres[cluster] for cluster in range(len(centres)))
        options.append(Placement(ordered, min(pane[0] / right, pane[1] / bottom)))
    return max(options, key=lambda option: (option.scale, option.centres))


def _bounds(points: _Points, sizes: Sequence[Size]) -> tuple[float, float, float, float]:
    """Left, top, width and height."""
    left = min(x - sizes[c][0] / 2 for c, (x, _) in points.items())
    top = min(y - sizes[c][1] / 2 for c, (_, y) in points.items())
    right = max(x + sizes[c][0] / 2 for c, (x, _) in points.items())
    bottom = max(y + sizes[c][1] / 2 for c, (_, y) in points.items())
    return left, top, right - left, bottom - top
