"""Boxes and outlines. A point is a complex number, x + iy, and y grows downward."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np
from matplotlib.path import Path

# How far along a quarter circle's tangents its Bézier control points lie.
_ARC_HANDLE = 0.5523


class Box(NamedTuple):
    """`x` and `y` are its centre, and `corner` is the radius of its corners."""

    x: float
    y: float
    width: float
    height: float
    corner: float = 0

    @classmethod
    def at(cls, left: float, top: float, width: float, height: float, corner: float = 0) -> "Box":
        return cls(left + width / 2, top + height / 2, width, height, corner)

    @property
    def centre(self) -> complex:
        return complex(self.x, self.y)

    @property
    def left(self) -> float:
        return self.x - self.width / 2

    @property
    def right(self) -> float:
        return self.x + self.width / 2

    @property
    def top(self) -> float:
        return self.y - self.height / 2

    @property
    def bottom(self) -> float:
        return self.y + self.height / 2

    def grown(self, margin: float) -> "Box":
        return self._replace(width=self.width + 2 * margin, height=self.height + 2 * margin)

    def overlaps(self, other: "Box") -> bool:
        return (
            abs(self.x - other.x) < (self.width + other.width) / 2
            and abs(self.y - other.y) < (self.height + other.height) / 2
        )

    def border(self, toward: complex) -> complex:
        """Where the line from the centre towards a point leaves the box."""
        way = toward - self.centre
        way /= max(2 * abs(way.real) / self.width, 2 * abs(way.imag) / self.height, 1)
        inside, outside = 0.0, 1.0
        for _ in range(8 if self.corner else 0):
            t = (inside + outside) / 2
            beyond = complex(
                max(abs(way.real * t) - self.width / 2 + self.corner, 0),
                max(abs(way.imag * t) - self.height / 2 + self.corner, 0),
            )
            inside, outside = (t, outside) if abs(beyond) <= self.corner else (inside, t)
        return self.centre + way * outside


class Curve(NamedTuple):
    """A quadratic Bézier curve."""

    start: complex
    control: complex
    end: complex


def bounds_of(boxes: Sequence[Box]) -> Box:
    left, top = min(box.left for box in boxes), min(box.top for box in boxes)
    right, bottom = max(box.right for box in boxes), max(box.bottom for box in boxes)
    return Box.at(left, top, right - left, bottom - top)


def polyline(*points: complex) -> Path:
    return _path(points, [Path.MOVETO] + [Path.LINETO] * (len(points) - 1))


def polygon(*points: complex) -> Path:
    codes = [Path.MOVETO] + [Path.LINETO] * (len(points) - 1) + [Path.CLOSEPOLY]
    return _path([*points, points[0]], codes)


def curve_path(curve: Curve) -> Path:
    if abs(curve.start + curve.end - 2 * curve.control) < 0.01:
        return polyline(curve.start, curve.end)
    return _path(curve, [Path.MOVETO, Path.CURVE3, Path.CURVE3])


def box_path(box: Box) -> Path:
    corners = [
        complex(box.right, box.top),
        complex(box.right, box.bottom),
        complex(box.left, box.bottom),
        complex(box.left, box.top),
    ]
    radius = min(box.corner, box.width / 2, box.height / 2)
    if radius <= 0:
        return polygon(*corners)
    handle = radius * (1 - _ARC_HANDLE)
    points = []
    for corner, way in zip(corners, (1, 1j, -1, -1j), strict=True):
        points += [corner - way * radius, corner - way * handle]
        points += [corner + way * 1j * handle, corner + way * 1j * radius]
    codes = [Path.LINETO, Path.CURVE4, Path.CURVE4, Path.CURVE4] * 4
    return _path([*points, points[0]], [Path.MOVETO, *codes[1:], Path.CLOSEPOLY])


def circle(centre: complex, radius: float) -> Path:
    return box_path(Box(centre.real, centre.imag, 2 * radius, 2 * radius, radius))


def neck(source: complex, tip: complex, length: float) -> complex:
    """The point `length` short of `tip`, coming from the direction of `source`."""
    return tip + (source - tip) * length / (abs(source - tip) or 1)


def arrowhead(source: complex, tip: complex, length: float) -> Path:
    base = neck(source, tip, length)
    barb = (tip - base) * 0.42j
    return polygon(tip, base + barb, base - barb)


def joined(paths: Iterable[Path]) -> Path:
    return Path.make_compound_path(*paths)


def _path(points: Sequence[complex], codes: Sequence[np.uint8]) -> Path:
    return Path(np.array(points, dtype=complex).view(float).reshape(-1, 2), codes)
