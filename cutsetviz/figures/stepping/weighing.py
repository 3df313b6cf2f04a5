"""Conditioning's weighted average (equation 8), as a board with a column for each tuple."""

from collections.abc import Sequence

from cutsetviz.figures.notation import Scene, assignment, from_log, names, number
from cutsetviz.sampling.events import Weigh
from cutsetviz.sampling.plan import Plan

_MOST_NAMED = 2


def weighing_board(plan: Plan, latest: Sequence[Weigh]) -> Scene:
    """For one variable. The sum is written out while the `latest` tuples are all there are."""
    network, last, cutset = plan.network, latest[-1], sorted(plan.cutset)
    v = min(last.estimates, key=lambda each: (each in cutset, each))
    is_named = len(cutset) <= _MOST_NAMED
    columns = [
        ", ".join(network.variables[c].states[each.state[c]] for c in cutset)
        if is_named
        else f"{each.number:,}"
        for each in latest
    ]
    weights = [from_log(each.log_probability) for each in latest]
    answers = [number(each.terms[v][0]) if each.terms else "–" for each in latest]
    asked = f"P({assignment(network, v, 0)})"
    total, mean = from_log(last.log_total), number(last.estimates[v][0])
    board = {
        "corner": names(network, cutset) if is_named else "tuple",
        "columns": [*columns, "together"],
        "rows": [["weight", [*weights, total]], [asked, [*answers, mean]]],
        "marked": len(columns),
    }
    if latest[0].number > 1:
        return board
    terms = (
        f"{w} × {a}" for w, a, each in zip(weights, answers, latest, strict=True) if each.terms
    )
    return board | {"formula": [(f"({' + '.join(terms)}) ÷ {total} = {mean}", "")]}
