"""Formulas, as lists of (text, subscript) pairs, and shorter ones where room is scarce."""

from collections.abc import Iterable, Iterator, Mapping, Sequence

import numpy as np

from cutsetviz.figures.notation import names, plural, table_label, text_width
from cutsetviz.sampling.plan import Plan

Formula = list[tuple[str, str]]

_FONT, _SUBSCRIPT = 16, 13
_TWO_LINES = 720


def multiplied(terms: Iterable[Formula]) -> Formula:
    return [piece for term in terms for piece in [(" · ", ""), *term]][1:] or [("1", "")]


def first_that_fits(formulas: Iterable[Formula], room: float) -> Formula:
    """The first that is at most `room` pixels long, or else the last."""
    formula: Formula = []
    for formula in formulas:
        if sum(text_width(a, _FONT) + text_width(b, _SUBSCRIPT) for a, b in formula) <= room:
            break
    return formula


def message_formula(
    plan: Plan, state: Mapping[int, int], source: int, target: int, most: int, brevity: int = 0
) -> Formula:
    """From `brevity` 1 on messages lose their arguments, and from 2 on tables their parents."""
    separator = plan.tree.separator(source, target)
    summed = [v for v in plan.tree.clusters[source] if v not in separator]
    over = names(plan.network, summed) if brevity < 3 else plural(len(summed), "variable")
    left = [*_symbol(plan, source, target, brevity), (" = Σ", over), (" ", "")]
    return [*left, *cluster_product(plan, state, source, target, most, brevity)]


def short_message_formula(
    plan: Plan, state: Mapping[int, int], source: int, target: int
) -> Formula:
    """As much of it as two lines of the board hold."""

    def shorter() -> Iterator[Formula]:
        for most, brevity in ((4, 0), (4, 1), (4, 2), (2, 2), (2, 3), (1, 3)):
            yield message_formula(plan, state, source, target, most, brevity)

    return first_that_fits(shorter(), _TWO_LINES)


def cluster_product(
    plan: Plan,
    state: Mapping[int, int],
    cluster: int,
    excluded: int | None,
    most: int,
    brevity: int = 0,
) -> Formula:
    """The cluster's tables, and its messages from every neighbour but `excluded`."""
    network, fixed = plan.network, {**plan.evidence, **state}
    tables, senders = plan.tables_in[cluster], plan.tree.neighbours[cluster]
    terms: list[Formula] = [
        [(f"P({network.names[t]} | …)", "")]
        if brevity > 1 and network.parents[t]
        else [(table_label(network, t, fixed), "")]
        for t in tables[:most]
    ]
    terms += [_symbol(plan, s, cluster, brevity) for s in senders[: most + 1] if s != excluded]
    hidden = len(tables) + len(senders) - (excluded is not None) - most
    return multiplied(terms[:most] + ([[(f"{hidden} more", "")]] if hidden > 0 else []))


def joint_states(plan: Plan, scope: Sequence[int], row: int) -> list[str]:
    """The names of the states in this row of a table over `scope`."""
    states = np.unravel_index(row, [plan.network.sizes[v] for v in scope])
    return [plan.network.variables[v].states[s] for v, s in zip(scope, states, strict=True)]


def _symbol(plan: Plan, source: int, target: int, brevity: int) -> Formula:
    symbol = [("m", f"{source + 1}→{target + 1}")]
    separator = names(plan.network, plan.tree.separator(source, target))
    return symbol if brevity else [*symbol, (f"({separator})", "")]
