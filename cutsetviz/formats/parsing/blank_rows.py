"""The notice about rows that a file leaves blank: whether any case can reach them.

Only the zeros of the tables decide that, so this is variable elimination on truth values.
"""

import heapq
import math
from collections.abc import Mapping, Sequence
from functools import reduce
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from cutsetviz.formats.parsing.tables import Family
from cutsetviz.model.names import listing
from cutsetviz.model.network import Network

Truths = NDArray[np.bool_]

# Work is counted in table entries, and a step costs as much as a small table.
_MOST_WORK, _STEP = 2**28, 2**12
_LARGEST_TABLE, _MOST_AXES = 2**22, 32


class _Constraint(NamedTuple):
    scope: tuple[int, ...]
    allowed: Truths

    def along(self, scope: Sequence[int]) -> Truths:
        """The table with these axes, those that it lacks having length 1."""
        lengths = dict(zip(self.scope, self.allowed.shape, strict=True))
        order = [self.scope.index(v) for v in scope if v in lengths]
        return self.allowed.transpose(order).reshape([lengths.get(v, 1) for v in scope])


def blank_row_notices(network: Network, blanks: Mapping[Family, Truths]) -> list[str]:
    """`network` has uniform rows where `blanks` says that the file had blank ones."""
    if not blanks:
        return []
    search, reached, undecided, example = _Reach(network), 0, 0, ""
    for family, blank in blanks.items():
        possible = search.possible_rows(network.index(family.child.name))
        if possible is None:
            undecided += int(blank.sum())
        elif len(rows := np.flatnonzero(blank & possible)):
            reached += len(rows)
            example = example or f"{family.row_name(int(rows[0]))} in {family.child.name}"
    count = sum(int(blank.sum()) for blank in blanks.values())
    names = listing(family.child.name for family in blanks)
    if count == 1:
        found, them = f"1 row of {names} is all zero, NaN or marked impossible, and was", "it"
    else:
        found, them = (
            f"{count:,} rows of {names} are all zero, NaN or marked impossible, and were",
            "them",
        )
    if reached and count == 1:
        verdict = f"It can be reached ({example}), so answers depend on this guess."
    elif reached:
        share = f"{'At least ' * bool(undecided)}{reached:,} of them"
        verdict = f"{share} can be reached (such as {example}), so answers depend on this guess."
    elif undecided:
        verdict = (
            f"The network is too tangled to tell whether a case can reach {them}, so answers "
            "may depend on this guess."
        )
    else:
        verdict = f"No case can reach {them}, so no answer depends on this."
    return [f"{found} read as uniform. {verdict}"]


class _Reach:
    """All questions about one network share one budget, so that no file takes long to open."""

    def __init__(self, network: Network) -> None:
        self._network, self._work = network, 0
        self._constraints = {
            v: _Constraint(network.families[v], variable.table > 0)
            for v, variable in enumerate(network.variables)
            if not variable.table.all()
        }

    def possible_rows(self, child: int) -> Truths | None:
        """Which rows have parents' states of positive probability. None if that costs too much."""
        if self._work > _MOST_WORK:
            return None
        parents = self._network.parents[child]
        ancestors = self._network.ancestral_set(parents)
        self._work += len(ancestors) * 32
        left = self._eliminated(
            [self._constraints[v] for v in ancestors & self._constraints.keys()], parents
        )
        if left is None:
            return None
        everything = np.ones(self._network.variables[child].table.shape[:-1], dtype=bool)
        return np.ravel(reduce(np.logical_and, (c.along(parents) for c in left), everything))

    def _eliminated(
        self, constraints: list[_Constraint], kept: Sequence[int]
    ) -> list[_Constraint] | None:
        """What the constraints imply for `kept`. The smallest tables are made first."""
        live = dict(enumerate(constraints))
        holders: dict[int, set[int]] = {}
        for key, constraint in live.items():
            for v in constraint.scope:
                holders.setdefault(v, set()).add(key)

        def joined(v: int) -> tuple[int, list[int]]:
            scope = sorted({u for key in holders[v] if key in live for u in live[key].scope} - {v})
            self._work += _STEP // 8 + 32 * len(holders[v])
            return math.prod(self._network.sizes[u] for u in (v, *scope)), scope

        queue = sorted((joined(v)[0], v) for v in holders if v not in kept)
        while queue:
            stated, v = heapq.heappop(queue)
            size, scope = joined(v)
            if size > stated:
                heapq.heappush(queue, (size, v))
                continue
            keys = [key for key in holders[v] if key in live]
            self._work += (_STEP + size) * len(keys)
            if self._work > _MOST_WORK or size > _LARGEST_TABLE or len(scope) >= _MOST_AXES:
                return None
            tables = [live.pop(key).along([v, *scope]) for key in keys]
            if tables and not (allowed := reduce(np.logical_and, tables).any(axis=0)).all():
                live[keys[0]] = _Constraint(tuple(scope), np.asarray(allowed))
                for u in scope:
                    holders[u].add(keys[0])
        return list(live.values())
