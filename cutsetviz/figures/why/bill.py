"""The bill: spread × memory × time per sample is the squared error after one second."""

import math
from collections.abc import Callable
from typing import NamedTuple

from cutsetviz.experiments import results
from cutsetviz.experiments.racers import OWN, w_of
from cutsetviz.experiments.why.bills import Bill, bills
from cutsetviz.figures.notation import Scene, number, plural
from cutsetviz.figures.why.memory import memory_text
from cutsetviz.figures.why.question import Chain, Question, amount, decimal, is_clearly_more

LEVELS = (0.0, 0.2, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 0.95)
"""The values of Determinism on offer. They crowd where a step sharpens most."""

_MOST_ENTRIES_OFFERED = 400_000
# Two timings of the same work can differ by this much.
_TIMING_NOISE = 1.3
_HEADROOM, _MOST_HEADROOM, _DEAREST_IN_VIEW = 1.5, 4, 8


class _Column(NamedTuple):
    key: str
    title: str
    meaning: str
    less: str
    more: str
    value: Callable[[Bill, int], float | None]
    text: Callable[[Bill, int], str]


def _about(bill: Bill) -> str:
    return "" if bill.factors.is_exact else "≈ "


def _time_text(bill: Bill, _: int) -> str:
    for unit, size in (("ms", 1e-3), ("µs", 1e-6)):
        if bill.seconds >= size:
            return f"{amount(bill.seconds / size)} {unit}"
    return f"{amount(bill.seconds / 1e-9)} ns"


def _error_text(bill: Bill, column: int) -> str:
    if math.isinf(error := bill.error(column)):
        return "stuck"
    return ("≥ " if bill.factors.is_lower_bound(column) else _about(bill)) + number(error)


_COLUMNS = (
    _Column(
        "spread",
        "Spread",
        "the variance of one sample",
        "less variance",
        "more variance",
        lambda bill, column: bill.factors.spread(column),
        lambda bill, column: _about(bill) + decimal(bill.factors.spread(column)),
    ),
    _Column(
        "memory",
        "Memory",
        "samples worth one fresh one",
        "shorter",
        "longer",
        lambda bill, column: bill.factors.memory(column),
        lambda bill, column: memory_text(bill.factors, column),
    ),
    _Column(
        "time", "Time", "per sample", "quicker", "slower", lambda bill, _: bill.seconds, _time_text
    ),
    _Column(
        "error", "Squared error", "after one second", "smaller", "larger", Bill.error, _error_text
    ),
)


def bill_scene(question: Question) -> Scene:
    """A bill for each stop of either slider, with the other where the project has it."""
    project, (gibbs, ours) = question.project, question.chains
    level = project.settings.determinism
    stops, levels = _stops(question), sorted({*LEVELS, level})
    settings = [(each.cutset, level) for each in stops]
    settings += [(chain.cutset, each) for each in levels for chain in (gibbs, ours)]
    found = bills(project.shown, project.evidence, tuple(settings), project.seed)
    times = [bill.seconds for bill in found.values() if isinstance(bill, Bill)]
    is_whole = {f"w{w}" for w in results.widths(project)} <= {each.key for each in stops}
    omission = "" if is_whole else " Dearer cutsets are left out."

    def compared(chain: Chain, determinism: float) -> Scene:
        pair = [found[each.cutset, determinism] for each in (gibbs, chain)]
        if not (isinstance(pair[0], Bill) and isinstance(pair[1], Bill)):
            return {"verdict": next(each for each in pair if isinstance(each, str)), "note": ""}
        mildest = found[gibbs.cutset, 0.0]
        usual = mildest if isinstance(mildest, Bill) else pair[0]
        return _comparison(question, chain, (pair[0], pair[1]), usual, max(times), omission)

    return {
        "byCutset": [
            {"label": _stop_label(each), "key": each.key, "w": w_of(each.key)}
            | compared(each, level)
            for each in stops
        ],
        "byDeterminism": [
            {"label": f"{each:g}", "level": each} | compared(ours, each) for each in levels
        ],
        "cutset": stops.index(ours),
        "determinism": levels.index(level),
        "choice": {"kind": project.cutset.kind, "w": project.cutset.w, "own": project.cutset.own},
    }


def _stops(question: Question) -> list[Chain]:
    """From the most variables sampled to the fewest. Very dear samples take long to measure."""
    project, ours = question.project, question.chains[1]
    keys = ["gibbs", *(f"w{w}" for w in results.widths(project)), "loop"]
    if project.cutset.own or ours.key == OWN:
        keys.append(OWN)
    chains = [Chain.of(project, key) for key in keys if key != ours.key]
    cheap = [
        each
        for each in chains
        if results.plan(project.shown, project.evidence, each.cutset).entries_per_sample
        <= _MOST_ENTRIES_OFFERED
    ]
    return sorted([*cheap, ours], key=lambda each: (-len(each.cutset), keys.index(each.key)))


def _stop_label(chain: Chain) -> str:
    name = chain.title if (w := w_of(chain.key)) is None else f"w = {w}"
    return f"{name}: {plural(len(chain.cutset), 'variable')}"


def _comparison(
    question: Question,
    chain: Chain,
    pair: tuple[Bill, Bill],
    usual: Bill,
    dearest: float,
    omission: str,
) -> Scene:
    """A bar's `height` is a share of its column's, and None if it has no end.

    Each column is scaled by `usual` where it can be, so that only what changes moves.
    """
    column, columns = question.column, []
    for each in _COLUMNS:
        values = [each.value(bill, column) for bill in pair]
        wanted = _HEADROOM * (each.value(usual, column) or 0)
        is_bounded = each.key in ("memory", "error")
        bounds = [is_bounded and bill.factors.is_lower_bound(column) for bill in pair]
        tallest = max((x for x in values if x and math.isfinite(x)), default=1.0)
        top = min(max(wanted, tallest), _MOST_HEADROOM * tallest)
        if each.key == "time":
            top = max(tallest, min(dearest, _DEAREST_IN_VIEW * usual.seconds))
        if math.inf in values:
            top = _MOST_HEADROOM * tallest
        bars = [
            {
                "name": "Gibbs" if k == 0 else chain.title,
                "colour": (question.chains[0], chain)[k].colour,
                "value": None if value is None or math.isinf(value) else value,
                "height": None if value == math.inf else (value or 0) / top,
                "text": each.text(pair[k], column),
            }
            for k, value in enumerate(values)
        ]
        words = {"key": each.key, "title": each.title, "meaning": each.meaning}
        columns.append(words | {"bars": bars, "ratio": _ratio(each, values, bounds)})
    outcome, overall = _outcome(pair, column), _outcome(pair, None)
    source = "exact"
    if not all(bill.factors.is_exact for bill in pair):
        source = "estimated from chains where marked ≈ or ≥"
    return {
        "columns": columns,
        "source": _source(pair[1], column),
        "verdict": f"For {question.event}, and over all variables, {outcome}."
        if outcome == overall
        else f"For {question.event}, {outcome}. Over all variables, {overall}.",
        "note": f"Spread and memory are {source}. "
        f"Time is measured processor time, with no results reused.{omission}",
    }


def _source(bill: Bill, column: int) -> str:
    if bill.factors.is_lower_bound(column):
        return "lower bound"
    return "exact" if bill.factors.is_exact else "estimated"


def _ratio(column: _Column, values: list[float | None], bounds: list[bool]) -> str:
    """The cutset's value against Gibbs's. `bounds` says which of them are only lower bounds."""
    theirs, own = values
    if column.key == "memory" and math.inf in (theirs, own):
        who = "both have" if theirs == own else "Gibbs has" if theirs == math.inf else "cutset has"
        return f"{who} islands"
    if not theirs or not own or math.isinf(theirs) or math.isinf(own):
        return ""
    if bounds[own <= theirs]:
        return ""
    times = amount(max(theirs / own, own / theirs))
    if times == "1.0" and not any(bounds):
        return "the same"
    return f"{'≥ ' * any(bounds)}{times}× {column.less if own < theirs else column.more}"


def _outcome(pair: tuple[Bill, Bill], column: int | None) -> str:
    gibbs, ours = pair
    theirs, own = gibbs.error(column), ours.error(column)
    if math.isinf(theirs) and math.isinf(own):
        return "both are stuck"
    if math.isinf(theirs) or math.isinf(own):
        stuck, free = (ours, gibbs) if math.isinf(own) else (gibbs, ours)
        who = "Gibbs" if stuck is gibbs else "the cutset's chain"
        if free.factors.is_lower_bound(column):
            return f"{who} is stuck, and the other may be"
        return f"{'the cutset' if stuck is gibbs else 'Gibbs'} wins, as {who} is stuck"
    if any(not bill.factors.is_exact and not bill.error(column) for bill in pair):
        return "the error is too small to measure"
    for who, winner, loser in (("the cutset", ours, gibbs), ("Gibbs", gibbs, ours)):
        less, more = winner.error(column), loser.error(column)
        is_ahead = is_clearly_more(more, _TIMING_NOISE * less, column, ours.factors, gibbs.factors)
        if is_ahead and not winner.factors.is_lower_bound(column):
            if not less:
                return f"{who} wins, with no error"
            least = "at least " * loser.factors.is_lower_bound(column)
            return f"{who} wins, with {least}{amount(more / less)} times less squared error"
    return "neither clearly wins"
