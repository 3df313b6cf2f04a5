"""The loop-cutset with the fewest tuples, by integer programming.

Importing this loads SciPy's optimisers, so import it late.
"""

import math
import time
from collections.abc import Collection, Iterable
from typing import Any, NamedTuple

import numpy as np
from scipy.optimize import Bounds, LinearConstraint, milp
from scipy.sparse import csr_array

from cutsetviz.model.evidence import Evidence
from cutsetviz.model.network import Network
from cutsetviz.structure.loop_cutset import greedy_loop_cutset, without_redundant
from cutsetviz.structure.loops import surviving_loops


class BestLoopCutset(NamedTuple):
    """`proved` says whether no loop-cutset has fewer tuples."""

    cutset: tuple[int, ...]
    proved: bool


def minimum_loop_cutset(network: Network, evidence: Evidence, seconds: float) -> BestLoopCutset:
    """The best loop-cutset found in about this time; never more tuples than the greedy one.

    There are too many loops to list. So each round finds the cheapest way to cut the loops seen
    so far, which is a lower bound, and then adds some loops that this answer leaves uncut.
    """

    def tuples(cutset: Iterable[int]) -> int:
        return math.prod(network.sizes[v] for v in cutset)

    deadline = time.monotonic() + seconds
    best = greedy_loop_cutset(network, evidence)
    allowed_on_loops: set[tuple[int, ...]] = set()
    picks: list[int] = []
    while tuples(picks) < tuples(best):
        for loop in surviving_loops(network, {*evidence, *picks}):
            allowed_on_loops.add(tuple(sorted(set(loop.variables) - set(loop.sinks))))
        remaining = deadline - time.monotonic()
        if remaining <= 0:
            return BestLoopCutset(best, proved=False)
        result = _cheapest_hitting_set(network, allowed_on_loops, remaining)
        if result.x is not None:
            picks = [v for v in np.flatnonzero(result.x > 0.5).tolist() if v not in evidence]
            completed = [*picks, *greedy_loop_cutset(network, {*evidence, *picks})]
            best = min(best, without_redundant(network, evidence, completed), key=tuples)
        if not result.success:
            return BestLoopCutset(best, proved=False)
    return BestLoopCutset(best, proved=True)


def _cheapest_hitting_set(
    network: Network, sets: Collection[tuple[int, ...]], seconds: float
) -> Any:
    cells = [(row, v) for row, variables in enumerate(sorted(sets)) for v in variables]
    rows, columns = np.array(cells, dtype=np.int32).T
    matrix = csr_array((np.ones(len(cells)), (rows, columns)), shape=(len(sets), len(network)))
    return milp(
        np.log(network.sizes),
        integrality=np.ones(len(network)),
        bounds=Bounds(0, 1),
        constraints=LinearConstraint(matrix, lb=1),
        options={"time_limit": seconds, "mip_rel_gap": 0},
    )
