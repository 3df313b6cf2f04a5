"""A chart as a plain value, which the browser draws live and the exporter draws to a file."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Literal

from cutsetviz.experiments.racers import method_of, w_of
from cutsetviz.figures.look import COLOURS
from cutsetviz.sampling.methods import Dash

Values = tuple[float | None, ...]
"""None leaves a gap."""

INK = "ink"
"""Stands for the colour of text, which depends on the theme."""
GREY = "#888888"

_COLOURS = COLOURS | {"ink": INK, "grey": GREY}
_W_DASHES: tuple[Dash, ...] = ("dot", "dash", "solid", "dashdot", "longdash")


@dataclass(frozen=True)
class Axis:
    """It covers at least `span`. With `categories`, position k is labelled `categories[k]`."""

    title: str
    log: bool = False
    span: tuple[float, float] | None = None
    categories: tuple[str, ...] = ()


@dataclass(frozen=True)
class Series:
    """A "level" is a line right across at `ys[0]`. `lows` and `highs` bound the error.

    A "theory" is a thin line, and all of them share one key in the legend. A "strand" is a
    faint line among many.
    """

    label: str
    colour: str
    dash: Dash
    xs: Values
    ys: Values
    lows: Values = ()
    highs: Values = ()
    form: Literal["line", "level", "markers", "linked markers", "star", "theory", "strand"] = "line"


@dataclass(frozen=True)
class Mark:
    """A labelled upright line."""

    x: float
    label: str


@dataclass(frozen=True)
class Chart:
    title: str
    x: Axis
    y: Axis
    series: tuple[Series, ...]
    marks: tuple[Mark, ...] = ()


def racer_style(key: str) -> tuple[str, Dash]:
    method, w = method_of(key), w_of(key)
    return _COLOURS[method.colour], method.dash if w is None else _W_DASHES[w % len(_W_DASHES)]


def on_log_axis(values: Iterable[float | None]) -> Values:
    """Zero and infinity have no place there."""
    return tuple(each if each and each < math.inf else None for each in values)


def span_of(values: Iterable[float | None]) -> tuple[float, float] | None:
    known = [each for each in on_log_axis(values) if each is not None]
    return (min(known), max(known)) if known else None


def category_ticks(categories: Sequence[str], most: int) -> dict[int, str]:
    r"""If there are too many, the names stay, on alternate lines, and the numbers are thinned.

    >>> category_ticks(["Gibbs", "loop", *"0123456"], 5)
    {0: 'Gibbs', 1: '\nloop', 2: '0', 4: '2', 6: '4', 8: '6'}
    """
    if len(categories) <= most:
        return dict(enumerate(categories))
    step = math.ceil(len(categories) / (1.5 * most))  # a number is narrower than a name
    numbers = [k for k, text in enumerate(categories) if text[0].isdigit()]
    names = {k: "\n" * (k % 2) + text for k, text in enumerate(categories) if k not in numbers}
    return names | {k: categories[k] for k in numbers[::step] if k >= step}
