"""How strongly the variables are tied to each other, judged from the tables without sampling.

A tie from A to B is the share of B's variance that knowing A removes. Within a family it is read
from belief propagation. Farther apart, it is the product along the strongest path.
"""

from heapq import heappop, heappush
from itertools import combinations
from typing import NamedTuple

import numpy as np

from cutsetviz.checkpoints import checkpoint
from cutsetviz.inference.belief_propagation import Beliefs
from cutsetviz.inference.factor import Factor, product, reduce_onto, table_factor
from cutsetviz.model.evidence import Evidence, unobserved
from cutsetviz.model.network import Floats, Network

_WEAKEST, _MOST_TIED = 0.005, 40


class Ties(NamedTuple):
    """By unobserved variable. Its `influence` is all the variance that it explains, its own too."""

    influence: dict[int, float]
    shares: dict[int, dict[int, float]]


def judge_ties(network: Network, evidence: Evidence, beliefs: Beliefs) -> Ties:
    free = unobserved(network, evidence)
    variances = {v: _variance(beliefs.marginals[v]) for v in free}
    direct = _direct_ties(network, evidence, beliefs)
    shares = {v: _reach(direct, v) for v in free}
    influence = {
        v: variances[v] + sum(variances[other] * share for other, share in shares[v].items())
        for v in free
    }
    return Ties(influence, shares)


def _variance(distribution: Floats) -> float:
    """Summed over the indicators of its states."""
    return max(0.0, float(1 - distribution @ distribution))


def _direct_ties(
    network: Network, evidence: Evidence, beliefs: Beliefs
) -> dict[int, dict[int, float]]:
    messages = beliefs.messages_by_table(network)
    ties: dict[int, dict[int, float]] = {v: {} for v in unobserved(network, evidence)}
    totals = {v: sum(messages[t][v] for t in (v, *network.children[v])) for v in ties}
    for owner in range(len(network)):
        checkpoint()
        table = table_factor(network, owner, evidence)
        if len(table.scope) > 1:
            others = [Factor((v,), totals[v] - messages[owner][v]) for v in table.scope]
            family = product([table, *others]).normalised()
            for a, b in combinations(table.scope, 2):
                joint = reduce_onto(np.add, family, table.scope, (a, b))
                ties[a][b] = max(ties[a].get(b, 0.0), _explained(joint))
                ties[b][a] = max(ties[b].get(a, 0.0), _explained(joint.T))
    return ties


def _explained(joint: Floats) -> float:
    """The share of the columns' variance that the row explains.

    >>> _explained(np.eye(2) / 2), _explained(np.ones((2, 2)) / 4)
    (1.0, 0.0)
    """
    rows, whole = joint.sum(axis=1), _variance(joint.sum(axis=0))
    left = 1 - float(((joint**2).sum(axis=1) / np.maximum(rows, np.finfo(float).tiny)).sum())
    return min(1.0, max(0.0, 1 - left / whole)) if whole > 1e-12 else 0.0


def _reach(direct: dict[int, dict[int, float]], source: int) -> dict[int, float]:
    found: dict[int, float] = {}
    queue = [(-1.0, source)]
    while queue and len(found) <= _MOST_TIED:
        negated, v = heappop(queue)
        if v not in found:
            found[v] = -negated
            for other, share in direct[v].items():
                if other not in found and share * found[v] > _WEAKEST:
                    heappush(queue, (share * negated, other))
    del found[source]
    return found
