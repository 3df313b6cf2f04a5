"""Tables over a few variables, held as natural logarithms so that nothing underflows."""

import math
from collections.abc import Collection, Iterable, Iterator, Mapping
from itertools import groupby
from typing import NamedTuple

import numpy as np

from cutsetviz.model.network import Floats, Network

MOST_AXES = 64
"""NumPy's limit. Only one-state variables can reach it before memory runs out."""

# NumPy reduces slowly when the axes after the reduced one are short; slices are faster there.
_SHORT_AXIS = 8
_LARGE_TABLE = 4096
# Up to here one call of the slow `logaddexp` takes less time than the six that replace it.
_TINY_TABLE = 400
# A pass over this many axes is slow, so small factors first meet in batches a 16th of its size.
_MANY_AXES = 13
_BATCHES_TO_A_TABLE = 16


class Factor(NamedTuple):
    """`logs` has one axis for each variable of `scope`, which ascends. Zero is -inf."""

    scope: tuple[int, ...]
    logs: Floats

    def normalised(self) -> Floats:
        """The table as probabilities that sum to 1."""
        weights: Floats = np.exp(self.logs - self.logs.max())
        return weights / float(weights.sum())

    def aligned(self, scope: tuple[int, ...]) -> Floats:
        """`logs`, shaped to broadcast over a larger scope."""
        if scope == self.scope:
            return self.logs
        return self.logs[tuple([slice(None) if v in self.scope else None for v in scope])]


@np.errstate(divide="ignore")
def log(values: Floats) -> Floats:
    return np.asarray(np.log(values))


def table_factor(network: Network, child: int, fixed: Mapping[int, int]) -> Factor:
    """P(child | parents) with the `fixed` variables set to their states."""
    family = network.families[child]
    table = network.variables[child].table[tuple([fixed.get(v, slice(None)) for v in family])]
    free = [v for v in family if v not in fixed]
    scope = tuple(sorted(free))
    return Factor(scope, log(table.transpose([*map(free.index, scope)])))


def product(factors: Iterable[Factor]) -> Factor:
    """The product as a new array. Small factors go first, so that few additions are large."""
    ordered = sorted(factors, key=lambda factor: factor.logs.size)
    scope = tuple(sorted({v for factor in ordered for v in factor.scope}))
    aligned = [factor.aligned(scope) for factor in ordered]
    terms = _in_batches(aligned) if len(scope) >= _MANY_AXES else iter(aligned)
    logs = np.array(next(terms, 0.0), order="C")
    for term in terms:
        if all(map(int.__le__, term.shape, logs.shape)):
            logs += term
        else:
            logs = np.add(logs, term, order="C")
    return Factor(scope, logs)


def sum_product(factors: Iterable[Factor], keep: Collection[int]) -> Factor:
    """Multiply the factors and sum out every variable that is not in `keep`."""
    scope, logs = product(factors)
    kept = tuple([v for v in scope if v in keep])
    if logs.size <= _TINY_TABLE:
        return Factor(kept, reduce_onto(np.logaddexp, logs, scope, kept))
    # Each entry of the result is scaled by its own largest term, so even a tiny one is exact.
    peaks = np.maximum(reduce_onto(np.maximum, logs, scope, kept), np.finfo(float).min)
    logs -= Factor(kept, np.asarray(peaks)).aligned(scope)
    np.exp(logs, out=logs)
    return Factor(kept, np.asarray(log(reduce_onto(np.add, logs, scope, kept)) + peaks))


def reduce_onto(
    operation: np.ufunc, values: Floats, scope: tuple[int, ...], keep: Collection[int]
) -> Floats:
    """Reduce the axes of the variables that are not in `keep`."""
    if values.size < _LARGE_TABLE:
        axes = tuple([axis for axis, v in enumerate(scope) if v not in keep])
        return np.asarray(operation.reduce(values, axis=axes))
    axes_kept = [(length, v in keep) for length, v in zip(values.shape, scope, strict=True)]
    before = 1
    for is_kept, run in groupby(axes_kept, key=lambda axis: axis[1]):
        length = math.prod(each for each, _ in run)
        if is_kept:
            before *= length
        else:
            values = _reduce_middle(operation, values.reshape(before, length, -1))
    return values.reshape([length for length, is_kept in axes_kept if is_kept])


def _in_batches(terms: list[Floats]) -> Iterator[Floats]:
    """Sums of consecutive terms, each much smaller than the sum of all unless it is one term."""
    whole = math.prod(map(max, zip(*(term.shape for term in terms), strict=True)))
    batch = terms[0]
    for term in terms[1:]:
        if math.prod(map(max, batch.shape, term.shape)) * _BATCHES_TO_A_TABLE <= whole:
            batch = batch + term
        else:
            yield batch
            batch = term
    yield batch


def _reduce_middle(operation: np.ufunc, values: Floats) -> Floats:
    _, length, after = values.shape
    if length > _SHORT_AXIS or after > _SHORT_AXIS:
        return np.asarray(operation.reduce(values, axis=1))
    result = values[:, 0].copy()
    for position in range(1, length):
        operation(result, values[:, position], out=result)
    return result
