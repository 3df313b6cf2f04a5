"""Drawing a cutset afresh, one variable after another, with a look ahead at every finding.

Likelihood weighting ignores the findings that come later in its order. Here they all count from
the start. A cutset variable that has not been drawn yet is averaged out of each table on its own,
with the weights that belief propagation gives it, which leaves a forest that can be summed exactly.
Each draw replaces one such average by a state, and the weight makes up the difference.
"""

from collections.abc import Mapping, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from cutsetviz.inference.factor import Factor, log, product, sum_product, table_factor
from cutsetviz.model.network import Floats, Network
from cutsetviz.sampling.kernel.forest import Forest
from cutsetviz.sampling.kernel.schedule import Step
from cutsetviz.sampling.kernel.tensors import Table, Tensor, TensorFactory, open_axis
from cutsetviz.sampling.plan import Plan

# The share of each average that is spread evenly. Above zero, every possible tuple can be drawn.
_DOUBT = 0.02


class Proposal(NamedTuple):
    """A sample's weight is in units of exp(`log_unit`), the total before anything is drawn."""

    steps: list[Step]
    log_unit: float


def guided_proposal(
    plan: Plan, messages: Sequence[Mapping[int, Floats]], logarithmic: bool
) -> Proposal:
    """Parents go first, so that a variable that they decide is not guessed.

    `messages` are the logarithms of belief propagation's, from each table to each variable.
    """
    network = plan.network
    order = [v for v in network.topological_order if v in plan.sampled]
    make = TensorFactory(network, plan.cutset, logarithmic)
    forest, turn = Forest(plan, make), {v: place for place, v in enumerate(order)}
    beliefs = {v: sum(messages[t][v] for t in (v, *network.children[v])) for v in order}

    alike: dict[tuple[int, ...], dict[int, Factor]] = {}
    for owner in range(len(network)):
        factor = table_factor(network, owner, plan.evidence)
        alike.setdefault(factor.scope, {})[owner] = factor
    opened: dict[int, dict[int, Table]] = {v: {} for v in order}
    settled: dict[int, dict[int, Table]] = {v: {} for v in order}
    first: dict[int, Factor] = {}
    for factors in alike.values():
        factor, owner = product(factors.values()), min(factors)
        is_lone = all(v in turn for v in factor.scope)
        for v in sorted(turn.keys() & factor.scope, key=turn.__getitem__, reverse=True):
            others = beliefs[v] - np.sum([messages[each][v] for each in factors], axis=0)
            averaged = _averaged(factor, v, others)
            opened[v][owner] = make.table(_with_open_state(network, factor, v, averaged))
            if not is_lone:
                settled[v][owner] = make.table(factor)
            factor = averaged
        first[owner] = factor
        if not is_lone:
            forest.put(owner, make.table(factor))

    steps = []
    for v in order:
        axis, tables = open_axis(network, v), opened[v]
        terms = [make.slice(table) for owner, table in tables.items() if owner not in settled[v]]
        terms += forest.totals_along(axis, settled[v], partial(_slice_of_newer, make, tables))
        steps.append(Step("guess", make.weights(make.sum_product(terms, [axis])), v))
        for owner, table in settled[v].items():
            forest.put(owner, table)
    return Proposal(steps, _log_total(plan, first))


def _slice_of_newer(
    make: TensorFactory, newer: Mapping[int, Table], owner: int, table: Table
) -> Tensor:
    return make.slice(newer.get(owner, table))


def _averaged(factor: Factor, variable: int, log_weights: Floats) -> Factor:
    weights = Factor((variable,), log_weights).normalised()
    softened = Factor((variable,), log((1 - _DOUBT) * weights + _DOUBT / len(weights)))
    return sum_product([factor, softened], set(factor.scope) - {variable})


def _with_open_state(network: Network, factor: Factor, variable: int, averaged: Factor) -> Factor:
    states = np.moveaxis(factor.logs, factor.scope.index(variable), -1)
    logs = np.concatenate([states, averaged.logs[..., None]], axis=-1)
    return Factor((*averaged.scope, open_axis(network, variable)), logs)


def _log_total(plan: Plan, factors: Mapping[int, Factor]) -> float:
    tree, total = plan.tree, 0.0
    inputs: list[list[Factor]] = [[] for _ in tree.clusters]
    for owner, factor in factors.items():
        if (home := plan.homes[owner]) is not None and factor.scope:
            inputs[home].append(factor)
        else:
            total += float(factor.logs)
    for cluster in reversed(range(len(tree))):
        if (parent := tree.parents[cluster]) is None:
            total += float(sum_product(inputs[cluster], ()).logs)
        else:
            inputs[parent].append(sum_product(inputs[cluster], tree.separator(cluster, parent)))
    return total
