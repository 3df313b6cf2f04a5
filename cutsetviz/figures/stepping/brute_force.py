"""A message or a conditional beside the plain sum that it replaces, with the cost of each.

An operation is one multiplication or one addition. Both ways are counted from scratch.
"""

from collections.abc import Iterable, Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from cutsetviz.figures import notation
from cutsetviz.figures.notation import Scene, count, from_log, number, plural
from cutsetviz.figures.stepping.formulas import Formula, first_that_fits, joint_states, multiplied
from cutsetviz.inference.budget import table_entries
from cutsetviz.inference.factor import Factor, product, table_factor
from cutsetviz.model.network import Floats
from cutsetviz.sampling.plan import Plan, tables_on

MOST_TERMS = 2**16
_MOST_VARIABLES = 32
_MOST_COLUMNS, _MOST_TERMS_SHOWN, _MOST_TABLES_SHOWN = 8, 4, 12
_ROOM = 1000
_SAME = "The same numbers. "
_BY_MESSAGES = (
    "A table that does not mention a variable can be moved outside its sum. Messages do only that."
)
_ALONE = "Here both ways are one sum. The saving comes where messages build on messages."
_BY_BLANKET = "A table that does not mention the variable is alike for all its values, and cancels."

_Edge = tuple[int, int | None]
"""A cluster and the one that it sends to, or None where it is summed up whole."""


class _Sum(NamedTuple):
    """The product of `tables`, summed over `summed` for each joint value of `kept`."""

    tables: tuple[int, ...]
    kept: tuple[int, ...]
    summed: tuple[int, ...]
    operations: int
    quick_operations: int


def message_sum(
    plan: Plan, state: Mapping[int, int], source: int, target: int, logs: Floats
) -> Scene:
    """`logs` is the message as it was sent: flat, over the separator."""
    work, fixed = _message_work(plan, source, target), {**plan.evidence, **state}
    terms = _terms(plan, work, fixed)
    sums = None if terms is None else np.logaddexp.reduce(terms[:_MOST_COLUMNS], axis=1)
    results = [
        None if each is None else [from_log(entry) for entry in each[:_MOST_COLUMNS]]
        for each in (logs, sums)
    ]
    quick = _nested_formula(plan, work, fixed, [(source, target)])
    title = f"The message from cluster {source + 1} to cluster {target + 1}"
    reason = _BY_MESSAGES if len(plan.tree.neighbours[source]) > 1 else _ALONE
    return _scene(plan, work, fixed, terms, results, title, ("By messages", quick, reason))


def conditional_sum(
    plan: Plan, state: Mapping[int, int], variable: int, distribution: Floats
) -> Scene:
    """`distribution` is what the chain drew the variable from."""
    network, work = plan.network, _conditional_work(plan, variable)
    fixed = {v: s for v, s in {**plan.evidence, **state}.items() if v != variable}
    terms = _terms(plan, work, fixed)
    shares = None
    if terms is not None:
        shares = Factor((variable,), np.logaddexp.reduce(terms, axis=1)).normalised()
    results = [
        None if each is None else [number(p) for p in each[:_MOST_COLUMNS]]
        for each in (distribution, shares)
    ]
    if plan.tree.clusters:
        roots: list[_Edge] = [(root, None) for root in plan.tree.roots]
        quick = ("By messages", _nested_formula(plan, work, fixed, roots), _BY_MESSAGES)
    else:
        formula = _flat_formula(plan, tables_on(network, variable), (), fixed)
        quick = ("By its Markov blanket", formula, _BY_BLANKET)
    title = f"The chances of {network.names[variable]}: a score for each value, scaled to total 1"
    return _scene(plan, work, fixed, terms, results, title, quick)


def _scene(
    plan: Plan,
    work: _Sum,
    fixed: Mapping[int, int],
    terms: Floats | None,
    results: Sequence[list[str] | None],
    title: str,
    quick: tuple[str, Formula, str],
) -> Scene:
    network, (name, formula, reason) = plan.network, quick
    entries = table_entries(network, work.kept)
    columns = [
        ", ".join(joint_states(plan, work.kept, k)) for k in range(min(entries, _MOST_COLUMNS))
    ]
    each = plural(table_entries(network, work.summed), "product")
    if terms is None:
        spelt = f"{each} for each entry: too many, so this sum was not carried out."
    else:
        total = from_log(np.logaddexp.reduce(terms[0]))
        shown = [from_log(term) for term in terms[0, :_MOST_TERMS_SHOWN]]
        added = " + ".join(shown + ["…"] * (terms.shape[1] > len(shown)))
        spelt = f"For {columns[0]}, {each}: " + (f"{added} = {total}" if work.summed else total)
    ways = (
        (name, work.quick_operations, formula),
        ("By brute force", work.operations, _flat_formula(plan, work.tables, work.summed, fixed)),
    )
    most = max(work.operations, work.quick_operations, 1)
    return {
        "title": title,
        "ways": [
            {
                "name": label,
                "operations": plural(operations, "operation"),
                "share": round(operations / most, 3),
                "formula": pieces,
            }
            for label, operations, pieces in ways
        ],
        "terms": spelt,
        "board": {
            "corner": notation.names(network, work.kept),
            "columns": columns,
            "rows": [
                (way[0].lower().replace("markov", "Markov"), cells)
                for way, cells in zip(ways, results, strict=True)
                if cells
            ],
            "hidden": entries - len(columns),
        },
        "note": _SAME * (results[0] == results[1]) + reason,
    }


def _terms(plan: Plan, work: _Sum, fixed: Mapping[int, int]) -> Floats | None:
    """Every term's logarithm, in a row for each entry of the result; None if they are too many."""
    network, scope = plan.network, (*work.kept, *work.summed)
    if len(scope) > _MOST_VARIABLES or table_entries(network, scope) > MOST_TERMS:
        return None
    ascending = tuple(sorted(scope))
    logs = product(table_factor(network, table, fixed) for table in work.tables).aligned(ascending)
    whole = np.broadcast_to(logs, [network.sizes[v] for v in ascending])
    rows = table_entries(network, work.kept)
    return whole.transpose([*map(ascending.index, scope)]).reshape(rows, -1)


@lru_cache(4096)
def _message_work(plan: Plan, source: int, target: int) -> _Sum:
    edges, kept = _behind(plan, [(source, target)]), plan.tree.separator(source, target)
    tables = tuple(table for cluster, _ in edges for table in plan.tables_in[cluster])
    summed = tuple(sorted({v for c, _ in edges for v in plan.tree.clusters[c]} - set(kept)))
    operations = _operations(plan, len(tables), (*kept, *summed), kept)
    return _Sum(tables, kept, summed, operations, _passing(plan, edges))


@lru_cache(1024)
def _conditional_work(plan: Plan, variable: int) -> _Sum:
    network, tree = plan.network, plan.tree
    summed = tuple(sorted({v for cluster in tree.clusters for v in cluster}))
    if tree.clusters:
        edges = _behind(plan, [(root, None) for root in tree.roots])
        tables = [table for cluster, _ in edges for table in plan.tables_in[cluster]]
        lone = [table for table, home in enumerate(plan.homes) if home is None]
        quick = _passing(plan, edges) + len(tree.roots) + len(lone) - 1
    else:
        tables, lone = [], list(range(len(network)))
        quick = len(tables_on(network, variable)) - 1
    operations = _operations(plan, len(network), (variable, *summed), (variable,))
    return _Sum((*lone, *tables), (variable,), summed, operations, network.sizes[variable] * quick)


def _behind(plan: Plan, last: Iterable[_Edge]) -> list[_Edge]:
    """These edges, and every message that goes into them."""
    edges = list(last)
    for source, target in edges:
        edges += [(each, source) for each in plan.tree.neighbours[source] if each != target]
    return edges


def _kept(plan: Plan, source: int, target: int | None) -> tuple[int, ...]:
    return () if target is None else plan.tree.separator(source, target)


def _passing(plan: Plan, edges: Iterable[_Edge]) -> int:
    total = 0
    for source, target in edges:
        messages = len(plan.tree.neighbours[source]) - (target is not None)
        factors = len(plan.tables_in[source]) + messages
        total += _operations(plan, factors, plan.tree.clusters[source], _kept(plan, source, target))
    return total


def _operations(plan: Plan, factors: int, scope: Sequence[int], kept: Sequence[int]) -> int:
    """Multiply the factors for each joint value of `scope`, and add them up by those of `kept`."""
    terms = table_entries(plan.network, scope)
    return terms * max(factors - 1, 0) + terms - table_entries(plan.network, kept)


def _sigma(plan: Plan, summed: Sequence[int], most: int) -> Formula:
    if len(summed) > most:
        return [("Σ", plural(len(summed), "variable")), (" ", "")]
    return [("Σ", notation.names(plan.network, summed, most)), (" ", "")] if summed else []


def _flat_formula(
    plan: Plan, tables: Sequence[int], summed: Sequence[int], fixed: Mapping[int, int]
) -> Formula:
    def written(most: int) -> Formula:
        labels = [notation.table_label(plan.network, table, fixed) for table in tables[:most]]
        if len(tables) > most:
            labels.append(
                f"{count(len(tables) - most)} more" if most else plural(len(tables), "table")
            )
        return [*_sigma(plan, summed, most), *multiplied([(label, "")] for label in labels)]

    return first_that_fits(map(written, (_MOST_TABLES_SHOWN, 6, 4, 2, 1, 0)), _ROOM)


def _nested_formula(
    plan: Plan, work: _Sum, fixed: Mapping[int, int], last: Sequence[_Edge]
) -> Formula:
    """Each message as a bracket with its own sum, as deep as there is room for."""
    network, tree = plan.network, plan.tree

    def label(table: int) -> Formula:
        return [(notation.table_label(network, table, fixed), "")]

    def written(source: int, target: int | None, depth: int) -> Formula:
        terms = [label(table) for table in plan.tables_in[source][:_MOST_TABLES_SHOWN]]
        if (more := len(plan.tables_in[source]) - len(terms)) > 0:
            terms.append([(f"{more} more", "")])
        for each in tree.neighbours[source]:
            if each != target:
                name = f"{each + 1}→{source + 1}"
                terms.append(
                    [("[ ", ""), *written(each, source, depth - 1), (" ]", name)]
                    if depth
                    else [("m", name)]
                )
        summed = [v for v in tree.clusters[source] if v not in _kept(plan, source, target)]
        return [*_sigma(plan, summed, 4), *multiplied(terms)]

    def whole(depth: int) -> Formula:
        parts = [written(*edge, depth) for edge in last]
        if len(parts) > 1:
            parts = [[("[ ", ""), *part, (" ]", "")] for part in parts]
        return multiplied([*(label(t) for t in work.tables if plan.homes[t] is None), *parts])

    def candidates() -> Iterable[Formula]:
        if len(work.tables) <= _MOST_TABLES_SHOWN:
            yield whole(_MOST_TABLES_SHOWN)
        yield from map(whole, (1, 0))
        clusters = plural(len(_behind(plan, last)), "cluster")
        yield [(f"one small sum in each of {clusters}", "")]

    return first_that_fits(candidates(), _ROOM)
