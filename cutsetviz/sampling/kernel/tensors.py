"""Symbolic tables: what the kernel will compute, shared wherever two expressions are equal.

The kernel works on plain probabilities, known only up to a factor that is the same for all of a
tensor's entries. Every result is normalised in the end, so a tensor may be rescaled at any point.
Where the findings are too strong for that, it works on logarithms, which is slower.
"""

import math
from collections.abc import Collection, Container, Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from cutsetviz.inference.factor import Factor
from cutsetviz.model.network import Floats, Network
from cutsetviz.sampling.kernel.strength import decades

# `drift` bounds, in powers of ten, how far a tensor's scale may be from 1. Doubles reach 10^±308.
_RESCALE_ABOVE = 60.0
_PRODUCT_LIMIT = 200.0
# A rescaled tensor sums to 1, but the entries that matter later may be its small ones.
_DRIFT_AFTER_RESCALE = 15.0


@dataclass(frozen=True, eq=False)
class Table:
    """Stored numbers with an axis for each of `variables`; the largest is 1, or its logarithm."""

    variables: tuple[int, ...]
    values: Floats
    drift: float


@dataclass(frozen=True, eq=False)
class Tensor:
    """A table over `scope`, in row order, with its own values in each chain."""

    scope: tuple[int, ...]
    size: int
    inputs: tuple["Tensor", ...]
    drift: float
    constant: bool


@dataclass(frozen=True, eq=False)
class Slice(Tensor):
    """A stored table with its `fixed` variables at the chain's current states."""

    table: Table
    fixed: tuple[int, ...]


@dataclass(frozen=True, eq=False)
class Pick(Tensor):
    """The part of a computed tensor that has its `fixed` variables at the chain's states."""

    fixed: tuple[int, ...]


@dataclass(frozen=True, eq=False)
class SumProduct(Tensor):
    """The product of the inputs with `summed` summed out."""

    summed: tuple[int, ...]
    rescaled: bool


@dataclass(frozen=True, eq=False)
class Quotient(Tensor):
    """The first input over the second, with 0/0 = 0."""


@dataclass(frozen=True, eq=False)
class Exponential(Tensor):
    """The plain numbers, scaled so that the largest is 1, of an input that holds logarithms."""


def open_axis(network: Network, variable: int) -> int:
    """An axis with the variable's states and one more, which stands for "not drawn yet"."""
    return len(network) + variable


def axis_sizes(network: Network) -> tuple[int, ...]:
    return (*network.sizes, *(size + 1 for size in network.sizes))


class TensorFactory:
    """Builds tensors, and returns the existing one when asked for the same expression again."""

    def __init__(self, network: Network, cutset: Iterable[int], logarithmic: bool) -> None:
        self._logarithmic = logarithmic
        self._sizes = axis_sizes(network)
        self._cutset = frozenset(cutset)
        self._made: dict[object, Tensor] = {}

    def table(self, factor: Factor) -> Table:
        shifted = factor.logs - max(factor.logs.max(), np.finfo(float).min)
        if self._logarithmic:
            return Table(factor.scope, shifted, 0.0)
        return Table(factor.scope, np.exp(shifted), decades(factor.logs))

    def slice(self, table: Table, released: int | None = None) -> Tensor:
        """The table under the current cutset values; `released` keeps its axis instead."""
        return self._slice(
            table, [v for v in table.variables if v in self._cutset and v != released]
        )

    def pick(self, tensor: Tensor, drawn: Container[int]) -> Tensor:
        """The tensor with those of its variables that have been drawn at their new states."""
        fixed = tuple(v for v in tensor.scope if v in drawn)
        if fixed and isinstance(tensor, Slice):
            return self._slice(tensor.table, [*tensor.fixed, *fixed])
        if fixed and (tensor, fixed) not in self._made:
            scope = tuple(v for v in tensor.scope if v not in fixed)
            # The part may be far smaller than the whole that was rescaled.
            drift = tensor.drift + _DRIFT_AFTER_RESCALE * bool(tensor.drift)
            size = self._entries(scope)
            self._made[tensor, fixed] = Pick(scope, size, (tensor,), drift, False, fixed)
        return self._made[tensor, fixed] if fixed else tensor

    def sum_product(
        self, inputs: Sequence[Tensor], keep: Collection[int], rescale: bool = False
    ) -> Tensor:
        operands = self._within_range(self._like_terms_multiplied(inputs))
        return self._operation(operands, keep, rescale)

    def quotient(self, numerator: Tensor, denominator: Tensor) -> Tensor:
        inputs = (numerator, denominator)
        constant = numerator.constant and denominator.constant
        drift = numerator.drift + denominator.drift
        return Quotient(numerator.scope, numerator.size, inputs, drift, constant)

    def weights(self, tensor: Tensor) -> Tensor:
        """The tensor as plain numbers, ready to be drawn from or averaged."""
        if not self._logarithmic:
            return tensor
        return Exponential(tensor.scope, tensor.size, (tensor,), 0.0, tensor.constant)

    def _entries(self, scope: Iterable[int]) -> int:
        return math.prod(self._sizes[v] for v in scope)

    def _slice(self, table: Table, chosen: Container[int]) -> Tensor:
        fixed = tuple(v for v in table.variables if v in chosen)
        if (table, fixed) not in self._made:
            scope = tuple(v for v in table.variables if v not in fixed)
            size = self._entries(scope)
            self._made[table, fixed] = Slice(scope, size, (), table.drift, not fixed, table, fixed)
        return self._made[table, fixed]

    def _like_terms_multiplied(self, inputs: Sequence[Tensor]) -> list[Tensor]:
        """Multiply inputs of one small scope first, and constants once and for all."""
        whole = len(_scope_of(inputs))
        groups: dict[object, list[Tensor]] = {}
        for position, tensor in enumerate(inputs):
            pays = tensor.constant or len(tensor.scope) < whole
            key = (tensor.scope, tensor.constant) if pays else position
            groups.setdefault(key, []).append(tensor)
        return [self._product(self._within_range(group)) for group in groups.values()]

    def _within_range(self, inputs: list[Tensor]) -> list[Tensor]:
        """Split a product that could underflow into rescaled batches."""
        while len(inputs) > 2 and sum(tensor.drift for tensor in inputs) > _PRODUCT_LIMIT:
            batches: list[list[Tensor]] = [[]]
            drift = 0.0
            for tensor in inputs:
                drift += tensor.drift
                if drift > _PRODUCT_LIMIT and len(batches[-1]) >= 2:
                    batches.append([])
                    drift = tensor.drift
                batches[-1].append(tensor)
            inputs = [self._product(batch) for batch in batches]
        return inputs

    def _product(self, inputs: list[Tensor]) -> Tensor:
        return self._operation(inputs, _scope_of(inputs), rescale=False)

    def _operation(self, inputs: list[Tensor], keep: Collection[int], rescale: bool) -> Tensor:
        variables = _scope_of(inputs)
        scope = tuple(v for v in variables if v in keep)
        summed = tuple(v for v in variables if v not in keep)
        rescale = rescale and not self._logarithmic
        if len(inputs) == 1 and not summed and not rescale:
            return inputs[0]
        key = (tuple(inputs), scope, rescale)
        if key not in self._made:
            drift = sum(tensor.drift for tensor in inputs)
            drift += 0 if self._logarithmic else math.log10(self._entries(summed))
            rescaled = rescale or drift > _RESCALE_ABOVE
            self._made[key] = SumProduct(
                scope=scope,
                size=self._entries(scope),
                inputs=tuple(inputs),
                drift=_DRIFT_AFTER_RESCALE if rescaled else drift,
                constant=all(tensor.constant for tensor in inputs),
                summed=summed,
                rescaled=rescaled,
            )
        return self._made[key]


def _scope_of(tensors: Iterable[Tensor]) -> tuple[int, ...]:
    return tuple(sorted({v for tensor in tensors for v in tensor.scope}))
