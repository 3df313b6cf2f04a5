"""The formula and the table of a message or a cluster, with the real numbers."""

from collections.abc import Mapping

import numpy as np

from cutsetviz.figures.notation import Scene, from_log, names, number
from cutsetviz.figures.stepping.brute_force import message_sum
from cutsetviz.figures.stepping.formulas import cluster_product, joint_states, message_formula
from cutsetviz.inference.budget import table_entries
from cutsetviz.inference.factor import Factor, product, sum_product, table_factor
from cutsetviz.sampling.plan import Plan

PAGE_ROWS = 64


def message_details(
    plan: Plan, state: Mapping[int, int], source: int, target: int, page: int
) -> Scene:
    separator = plan.tree.separator(source, target)
    message = sum_product(_inputs(plan, state, source, target), separator)
    logs = _flat(plan, message, separator)
    rows = _page(len(logs), page)
    return {
        "title": f"Message from cluster {source + 1} to cluster {target + 1}",
        "note": "All that the sender's side of the tree knows, as a table over the separator: "
        "the variables that the two clusters share.",
        "formula": message_formula(plan, state, source, target, PAGE_ROWS),
        "sum": message_sum(plan, state, source, target, logs),
        **_table(plan, separator, rows, {"message": [from_log(logs[row]) for row in rows]}),
    }


def cluster_details(plan: Plan, state: Mapping[int, int], cluster: int, page: int) -> Scene:
    scope = plan.tree.clusters[cluster]
    belief = product(_inputs(plan, state, cluster, None))
    logs = _flat(plan, belief, scope)
    rows = _page(len(logs), page)
    columns = {"product": [from_log(logs[row]) for row in rows]}
    if logs.max() > -np.inf:
        normalised = Factor((0,), logs).normalised()
        columns["normalised"] = [number(normalised[row]) for row in rows]
    return {
        "title": f"Cluster {cluster + 1}: {names(plan.network, scope)}",
        "note": "The cluster's own tables times the messages from all its neighbours, once they "
        "are up to date. Normalised, this is the exact distribution given the fixed values.",
        "formula": [("product = ", ""), *cluster_product(plan, state, cluster, None, PAGE_ROWS)],
        **_table(plan, scope, rows, columns),
    }


def _inputs(
    plan: Plan, state: Mapping[int, int], cluster: int, excluded: int | None
) -> list[Factor]:
    """The cluster's tables and incoming messages, computed afresh under these cutset values."""
    fixed = {**plan.evidence, **state}
    edges = [(cluster, excluded)]
    for source, target in edges:
        edges += [(each, source) for each in plan.tree.neighbours[source] if each != target]
    inputs = {
        source: [table_factor(plan.network, table, fixed) for table in plan.tables_in[source]]
        for source, _ in edges
    }
    for source, target in reversed(edges[1:]):
        assert target is not None
        inputs[target].append(sum_product(inputs.pop(source), plan.tree.separator(source, target)))
    return inputs[cluster]


def _flat(plan: Plan, factor: Factor, scope: tuple[int, ...]) -> np.ndarray:
    return np.broadcast_to(factor.aligned(scope), [plan.network.sizes[v] for v in scope]).ravel()


def _page(rows: int, page: int) -> range:
    return range(rows)[page * PAGE_ROWS :][:PAGE_ROWS]


def _table(plan: Plan, scope: tuple[int, ...], rows: range, columns: dict[str, list[str]]) -> Scene:
    cells = zip(rows, *columns.values(), strict=True)
    return {
        "header": [*(plan.network.names[v] for v in scope), *columns],
        "rows": [[*joint_states(plan, scope, row), *values] for row, *values in cells],
        "firstRow": rows.start,
        "rowCount": table_entries(plan.network, scope),
        "pageRows": PAGE_ROWS,
    }
