"""A Numba type that holds one number for each of LANES chains, in vector registers.

Numba does not vectorise loops this short, so the kernel's arithmetic is spelled as LLVM vector
operations. LLVM splits them to fit any processor. Nothing here checks bounds.
"""

import operator
from collections.abc import Callable, Iterable
from itertools import accumulate
from typing import Any

from llvmlite import ir
from numba import types
from numba.extending import intrinsic, models, overload, register_model

from cutsetviz.sampling.kernel.layout import LANES

# A value is a structure of vectors whose widths are powers of two. LLVM takes a vector of any
# other width apart at every branch, which makes the kernel three times slower.
_WIDTHS = [1 << bit for bit in reversed(range(LANES.bit_length())) if LANES >> bit & 1]
_PARTS = [ir.VectorType(ir.DoubleType(), width) for width in _WIDTHS]
_STRUCTURE = ir.LiteralStructType(_PARTS)
_INDEX = ir.IntType(32)


class LanesType(types.Type):  # type: ignore[misc]
    def __init__(self) -> None:
        super().__init__(name=f"Lanes{LANES}")


_lanes = LanesType()


@register_model(LanesType)
class _LanesModel(models.PrimitiveModel):  # type: ignore[misc]
    def __init__(self, manager: Any, numba_type: Any) -> None:
        super().__init__(manager, numba_type, _STRUCTURE)


def _joined(builder: Any, parts: Iterable[Any]) -> Any:
    value = _STRUCTURE(ir.Undefined)
    for position, part in enumerate(parts):
        value = builder.insert_value(value, part, position)
    return value


def _partwise(builder: Any, operation: Callable[..., Any], *values: Any) -> Any:
    parts = ([builder.extract_value(value, k) for value in values] for k in range(len(_PARTS)))
    return _joined(builder, (operation(*operands) for operands in parts))


def _vector(builder: Any, numbers: list[Any]) -> Any:
    vector = ir.VectorType(ir.DoubleType(), len(numbers))(ir.Undefined)
    for lane, number in enumerate(numbers):
        vector = builder.insert_element(vector, number, _INDEX(lane))
    return vector


def _elements(builder: Any, vector: Any) -> list[Any]:
    return [builder.extract_element(vector, _INDEX(lane)) for lane in range(vector.type.count)]


def _address(context: Any, builder: Any, signature: Any, arguments: Any, scale: int) -> Any:
    """The address of array[position * scale], for the first two arguments."""
    array = context.make_array(signature.args[0])(context, builder, arguments[0])
    position = context.cast(builder, arguments[1], signature.args[1], types.intp)
    return builder.gep(array.data, [builder.mul(position, position.type(scale))])


def _part_addresses(context: Any, builder: Any, signature: Any, arguments: Any) -> list[Any]:
    row = _address(context, builder, signature, arguments, LANES)
    firsts = (builder.gep(row, [_INDEX(lane)]) for lane in accumulate(_WIDTHS, initial=0))
    return [builder.bitcast(next(firsts), part.as_pointer()) for part in _PARTS]


@intrinsic
def load(typing: Any, memory: Any, row: Any) -> Any:
    """memory[row]"""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        addresses = _part_addresses(context, builder, signature, arguments)
        return _joined(builder, (builder.load(address, align=8) for address in addresses))

    return _lanes(memory, row), generate


@intrinsic
def store(typing: Any, memory: Any, row: Any, value: Any) -> Any:
    """memory[row] = value"""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        for k, address in enumerate(_part_addresses(context, builder, signature, arguments)):
            builder.store(builder.extract_value(arguments[2], k), address, align=8)

    return types.void(memory, row, _lanes), generate


@intrinsic
def gather(typing: Any, numbers: Any, start: Any, offsets: Any) -> Any:
    """numbers[start + offsets], each lane at its own whole-numbered offset."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        first = _address(context, builder, signature, arguments, 1)

        def gathered(part: Any) -> Any:
            whole = _elements(builder, builder.fptosi(part, ir.VectorType(_INDEX, part.type.count)))
            return _vector(builder, [builder.load(builder.gep(first, [each])) for each in whole])

        return _partwise(builder, gathered, arguments[2])

    return _lanes(numbers, start, _lanes), generate


@intrinsic
def spread(typing: Any, number: Any) -> Any:
    """The same number in every lane."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        value = context.cast(builder, arguments[0], signature.args[0], types.float64)
        return _joined(builder, (_vector(builder, [value] * width) for width in _WIDTHS))

    return _lanes(number), generate


@intrinsic
def lane_numbers(typing: Any) -> Any:
    """0, 1, 2 and so on."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        firsts = accumulate(_WIDTHS, initial=0)
        spans = (range(first, first + width) for first, width in zip(firsts, _WIDTHS, strict=False))
        return _joined(builder, (_vector(builder, [*map(ir.DoubleType(), span)]) for span in spans))

    return _lanes(), generate


@intrinsic
def where_at_most(typing: Any, left: Any, right: Any, then: Any, otherwise: Any) -> Any:
    """`then` in the lanes where left <= right, and `otherwise` in the others."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        def chosen(left: Any, right: Any, then: Any, otherwise: Any) -> Any:
            return builder.select(builder.fcmp_ordered("<=", left, right), then, otherwise)

        return _partwise(builder, chosen, *arguments)

    return _lanes(_lanes, _lanes, _lanes, _lanes), generate


def _of_each_lane(name: str) -> Any:
    @intrinsic
    def function(typing: Any, numbers: Any) -> Any:
        def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
            scalar = builder.module.declare_intrinsic(name, [ir.DoubleType()])

            def applied(part: Any) -> Any:
                return _vector(
                    builder, [builder.call(scalar, [x]) for x in _elements(builder, part)]
                )

            return _partwise(builder, applied, *arguments)

        return _lanes(_lanes), generate

    return function


exp = _of_each_lane("llvm.exp")
log = _of_each_lane("llvm.log")


def _define(operation: Callable[..., Any], instruction: str) -> None:
    @intrinsic
    def lanewise(typing: Any, left: Any, right: Any) -> Any:
        def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
            return _partwise(builder, getattr(builder, instruction), *arguments)

        return _lanes(_lanes, _lanes), generate

    @overload(operation, jit_options={"forceinline": True})
    def choose(left, right):  # type: ignore[no-untyped-def]  # Numba compares the signatures
        if left == right == _lanes:
            return lambda left, right: lanewise(left, right)
        return None


_define(operator.add, "fadd")
_define(operator.iadd, "fadd")
_define(operator.sub, "fsub")
_define(operator.mul, "fmul")
_define(operator.imul, "fmul")
_define(operator.truediv, "fdiv")
