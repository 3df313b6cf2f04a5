"""The space that a chain walks over: the exact P(c | e) of every tuple, and its islands."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from cutsetviz.inference.budget import ENTRY_BYTES, MEMORY_BUDGET, require_memory, table_entries
from cutsetviz.inference.exact import one_state_variables
from cutsetviz.inference.factor import product, sum_product, table_factor
from cutsetviz.inference.support import impossible_evidence_error
from cutsetviz.model.evidence import Evidence
from cutsetviz.model.network import Floats, Network
from cutsetviz.structure.elimination import min_fill
from cutsetviz.structure.moral import clique_graph, members


def tuple_posterior(network: Network, evidence: Evidence, variables: Sequence[int]) -> Floats:
    """P(c | e), with an axis for each of these unobserved variables, in the order given."""
    return np.exp(tuple_logs(network, evidence, variables))


def tuple_logs(
    network: Network, evidence: Evidence, variables: Sequence[int], budget: int = MEMORY_BUDGET
) -> Floats:
    """The same as logarithms, in which no possible tuple is rounded to zero."""
    # Any other table belongs to a barren variable, and sums to 1.
    relevant = sorted(network.ancestral_set([*evidence, *variables]))
    fixed = {v: 0 for v in one_state_variables(network) if v not in variables} | dict(evidence)
    factors = [table_factor(network, child, fixed) for child in relevant]
    graph = clique_graph([variables, *(factor.scope for factor in factors)])
    elimination = min_fill(graph, spared=set(variables))
    steps = zip(elimination.order, elimination.neighbours, strict=True)
    scopes = [variables, *([v, *members(around)] for v, around in steps)]
    require_memory(
        4 * ENTRY_BYTES * max(table_entries(network, scope) for scope in scopes),
        budget,
        "The exact probability of every tuple",
        "Choose fewer variables.",
    )
    for variable in elimination.order:
        bucket = [factor for factor in factors if variable in factor.scope]
        factors = [factor for factor in factors if variable not in factor.scope]
        others = {v for factor in bucket for v in factor.scope} - {variable}
        factors.append(sum_product(bucket, others))
    joint = product(factors)
    if joint.logs.max() == -np.inf:
        raise impossible_evidence_error(network, evidence)
    logs = joint.logs - joint.logs.max()
    logs -= np.log(np.exp(logs).sum())
    return np.transpose(logs, [joint.scope.index(v) for v in variables])


def islands(
    posterior: Floats | NDArray[np.bool_], blocks: Sequence[tuple[int, ...]] = ()
) -> NDArray[np.int64]:
    """Number the sets of possible tuples that changes of one variable connect; -1 is impossible.

    A chain never leaves the island on which it starts, so it is ergodic only if there is one.
    With `blocks`, a move changes all the axes of one block together.

    >>> islands(np.array([[0.5, 0.0], [0.0, 0.5]])).tolist()
    [[0, -1], [-1, 1]]
    >>> islands(np.array([[0.5, 0.0], [0.0, 0.5]]), [(0, 1)]).tolist()
    [[0, -1], [-1, 0]]
    """
    possible, sea = posterior > 0, posterior.size
    labels = np.where(possible, np.arange(sea).reshape(posterior.shape), sea)
    while True:
        before = labels
        for axis in blocks or range(posterior.ndim):
            labels = np.where(possible, labels.min(axis=axis, keepdims=True), sea)
        if np.array_equal(labels, before):
            return np.where(possible, np.searchsorted(np.unique(labels), labels), -1)
