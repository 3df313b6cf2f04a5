"""The compiled interpreter of `program.py`'s instructions, for one block of LANES chains.

Importing this module compiles it, or loads it from Numba's cache, so import it late.
Each instruction's function takes the position of its operands and returns the next position.
"""

import math
from collections.abc import Callable

import numpy as np

from cutsetviz.inference.compiling import compiled, inlined, source_version
from cutsetviz.model.network import Floats
from cutsetviz.sampling import stream
from cutsetviz.sampling.kernel import lanes, layout, program
from cutsetviz.sampling.kernel.lanes import (
    exp,
    gather,
    lane_numbers,
    load,
    log,
    spread,
    store,
    where_at_most,
)
from cutsetviz.sampling.kernel.layout import (
    FACTOR,
    KEEPS_STATES,
    LANES,
    LEAST_SHARE,
    LOG_SCALE,
    LOG_WEIGHT,
    TOTAL_SQUARE,
    TOTAL_WEIGHT,
    WEIGHT,
)
from cutsetviz.sampling.kernel.program import Code, Integers
from cutsetviz.sampling.stream import STRIDE, Counters, to_share, to_uniform

inlined(to_share)
inlined(to_uniform)

# Below this, a reciprocal could overflow.
_NEGLIGIBLE = 1e-300
# Below every logarithm but that of zero, and finite, so that subtracting it gives no NaN.
_LOWEST_LOG = -1e300
_FEW_FACTORS = 1e-20


@inlined
def _word(code: Code, at: int) -> int:
    # An unsigned position spares Numba's check for negative ones.
    return np.int64(code[np.uint64(at)])  # type: ignore[return-value]


@inlined
def _slice(code: Code, at: int, memory: Floats, tables: Floats, offsets: Floats) -> int:
    """A PICK is a slice of the memory itself, in which each lane starts at its own column."""
    row, size, fixed = _word(code, at), _word(code, at + 1), _word(code, at + 2)
    at += 3
    for _ in range(fixed):
        offsets += load(memory, _word(code, at)) * spread(_word(code, at + 1))
        at += 2
    for entry in range(size):
        store(memory, row + entry, gather(tables, _word(code, at + entry), offsets))
    return at + size


@inlined
def _sum_product(code: Code, at: int, memory: Floats) -> int:
    row, size = _word(code, at), _word(code, at + 1)
    terms, inputs = _word(code, at + 2), _word(code, at + 3)
    outer = at + 4
    first_inner = outer + size * inputs
    for entry in range(size):
        total = spread(0)
        inner = first_inner
        for _ in range(terms):
            term = load(memory, _word(code, outer) + _word(code, inner))
            for k in range(1, inputs):
                term *= load(memory, _word(code, outer + k) + _word(code, inner + k))
            total += term
            inner += inputs
        store(memory, row + entry, total)
        outer += inputs
    return first_inner + terms * inputs


@inlined
def _total(memory: Floats, row: int, size: int) -> Floats:
    total: Floats = load(memory, row)
    for entry in range(1, size):
        total += load(memory, row + entry)
    return total


@inlined
def _rescale(code: Code, at: int, memory: Floats) -> int:
    row, size = _word(code, at), _word(code, at + 1)
    total = _total(memory, row, size)
    # A sample of weight zero has tables of zeros, which must stay numbers.
    scale = where_at_most(total, spread(0), total, spread(1) / total)
    for entry in range(size):
        store(memory, row + entry, load(memory, row + entry) * scale)
    return at + 2


@inlined
def _divide(code: Code, at: int, memory: Floats) -> int:
    row, size, numerator = _word(code, at), _word(code, at + 1), _word(code, at + 2)
    for entry in range(size):
        divisor = load(memory, _word(code, at + 3 + entry))
        quotient = load(memory, numerator + entry) / divisor
        store(memory, row + entry, where_at_most(divisor, spread(_NEGLIGIBLE), spread(0), quotient))
    return at + 3 + size


@inlined
def _draw(code: Code, at: int, memory: Floats) -> int:
    """Equation 23, by the rule of `stream.inverse_cdf`."""
    row, size = _word(code, at), _word(code, at + 1)
    target = load(memory, _word(code, at + 3)) * _total(memory, row, size)
    bound, value = spread(0), spread(0)
    for entry in range(size - 1):
        bound += load(memory, row + entry)
        value = where_at_most(bound, target, spread(entry + 1), value)
    store(memory, _word(code, at + 2), value)
    return at + 4


@inlined
def _raised(entry: Floats, least: Floats) -> Floats:
    raised: Floats = where_at_most(entry, spread(0), entry, _larger(entry, least))
    return raised


@inlined
def _guess(code: Code, at: int, memory: Floats) -> int:
    """Draw from a proposal, whose last entry is the total before this variable was drawn.

    No possible state is left far below its fair share, so that a wrong guide cannot hide it.
    """
    row, size, state = _word(code, at), _word(code, at + 1), _word(code, at + 2)
    least = _total(memory, row, size) * load(memory, LEAST_SHARE) / spread(size)
    total = spread(0)
    for entry in range(size):
        total += _raised(load(memory, row + entry), least)
    target = load(memory, _word(code, at + 3)) * total
    keeps, kept = load(memory, KEEPS_STATES), load(memory, state)
    bound, value, chosen = spread(0), spread(0), load(memory, row)
    for entry in range(1, size):
        bound += _raised(load(memory, row + entry - 1), least)
        margin = where_at_most(keeps, spread(0), target - bound, kept - spread(entry))
        value = where_at_most(spread(0), margin, spread(entry), value)
        chosen = where_at_most(spread(0), margin, load(memory, row + entry), chosen)
    store(memory, state, value)
    ratio = chosen / _raised(chosen, least) * (total / load(memory, row + size))
    # Logarithms are slow, so a few factors are multiplied first.
    store(memory, FACTOR, load(memory, FACTOR) * ratio)
    for lane in range(LANES):
        if not _FEW_FACTORS < memory[FACTOR, lane] < 1 / _FEW_FACTORS:
            _flush_factor(memory, lane)
    return at + 4


@inlined
def _flush_factor(memory: Floats, lane: int) -> None:
    if memory[FACTOR, lane] != 1:
        memory[LOG_WEIGHT, lane] += np.log(memory[FACTOR, lane])
        memory[FACTOR, lane] = 1.0


@inlined
def _increase(memory: Floats, row: int, amount: Floats) -> None:
    store(memory, row, load(memory, row) + amount)


@inlined
def _accumulate(code: Code, at: int, memory: Floats) -> int:
    """Add a distribution to the running sums of equations 13, 28 and 29."""
    row, size, sums = _word(code, at), _word(code, at + 1), _word(code, at + 2)
    weight = load(memory, WEIGHT)
    scale = where_at_most(weight, spread(0), weight, weight / _total(memory, row, size))
    for entry in range(size):
        _increase(memory, sums + entry, load(memory, row + entry) * scale)
    return at + 3


@inlined
def _count(code: Code, at: int, memory: Floats) -> int:
    """Add the current state to the running sums of equation 11."""
    state, size, sums = load(memory, _word(code, at)), _word(code, at + 1), _word(code, at + 2)
    weight = load(memory, WEIGHT)
    for entry in range(size):
        gap = state - spread(entry)
        _increase(memory, sums + entry, where_at_most(gap * gap, spread(0), weight, spread(0)))
    return at + 3


@inlined
def _bound(code: Code, at: int, memory: Floats) -> int:
    row, size, bounds = _word(code, at), _word(code, at + 1), _word(code, at + 2)
    bound = spread(0)
    for entry in range(size):
        bound += load(memory, row + entry)
        store(memory, bounds + entry, bound)
    return at + 3


@inlined
def _weigh(code: Code, at: int, memory: Floats) -> int:
    total = _total(memory, _word(code, at), _word(code, at + 1))
    _increase(memory, LOG_WEIGHT, log(load(memory, _word(code, at + 2)) / total))
    return at + 3


@inlined
def _add_log(code: Code, at: int, memory: Floats) -> int:
    _increase(memory, LOG_WEIGHT, load(memory, _word(code, at)))
    return at + 1


@inlined
def _raise_scale(memory: Floats, lane: int, first_sum: int, sums: int) -> None:
    """Make the sample's weight the unit of its lane, so that no weight is above 1."""
    shrink = math.exp(memory[LOG_SCALE, lane] - memory[LOG_WEIGHT, lane])
    memory[LOG_SCALE, lane] = memory[LOG_WEIGHT, lane]
    memory[TOTAL_WEIGHT, lane] *= shrink
    memory[TOTAL_SQUARE, lane] *= shrink * shrink
    for row in range(first_sum, first_sum + sums):
        memory[row, lane] *= shrink


@inlined
def _settle(code: Code, at: int, memory: Floats) -> int:
    for lane in range(LANES):
        _flush_factor(memory, lane)
        log_weight = memory[LOG_WEIGHT, lane]
        if log_weight > memory[LOG_SCALE, lane]:
            _raise_scale(memory, lane, _word(code, at), _word(code, at + 1))
        # After an impossible finding the next one's share is 0/0, so the logarithm may be NaN.
        possible = log_weight > -math.inf
        memory[WEIGHT, lane] = math.exp(log_weight - memory[LOG_SCALE, lane]) if possible else 0.0
    weight = load(memory, WEIGHT)
    _increase(memory, TOTAL_WEIGHT, weight)
    _increase(memory, TOTAL_SQUARE, weight * weight)
    store(memory, LOG_WEIGHT, spread(0))
    return at + 2


@inlined
def _larger(a: Floats, b: Floats) -> Floats:
    larger: Floats = where_at_most(a, b, b, a)
    return larger


@inlined
def _log_term(code: Code, outer: int, inner: int, inputs: int, memory: Floats) -> Floats:
    term: Floats = spread(0)
    for k in range(inputs):
        term += load(memory, _word(code, outer + k) + _word(code, inner + k))
    return term


@inlined
def _log_sum_product(code: Code, at: int, memory: Floats) -> int:
    row, size, terms = _word(code, at), _word(code, at + 1), _word(code, at + 2)
    inputs = _word(code, at + 3)
    first_inner = at + 4 + size * inputs
    end = first_inner + terms * inputs
    for entry in range(size):
        outer = at + 4 + entry * inputs
        result = _log_term(code, outer, first_inner, inputs, memory)
        if terms > 1:
            peak, total = spread(_LOWEST_LOG), spread(0)
            for inner in range(first_inner, end, inputs):
                peak = _larger(peak, _log_term(code, outer, inner, inputs, memory))
            for inner in range(first_inner, end, inputs):
                total += exp(_log_term(code, outer, inner, inputs, memory) - peak)
            result = peak + log(total)
        store(memory, row + entry, result)
    return end


@inlined
def _log_divide(code: Code, at: int, memory: Floats) -> int:
    row, size, numerator = _word(code, at), _word(code, at + 1), _word(code, at + 2)
    for entry in range(size):
        divisor = _larger(load(memory, _word(code, at + 3 + entry)), spread(_LOWEST_LOG))
        store(memory, row + entry, load(memory, numerator + entry) - divisor)
    return at + 3 + size


@inlined
def _exponentiate(code: Code, at: int, memory: Floats) -> int:
    row, size, logs = _word(code, at), _word(code, at + 1), _word(code, at + 2)
    peak = spread(_LOWEST_LOG)
    for entry in range(size):
        peak = _larger(peak, load(memory, logs + entry))
    for entry in range(size):
        store(memory, row + entry, exp(load(memory, logs + entry) - peak))
    return at + 3


@inlined
def _execute(code: Code, at: int, end: int, memory: Floats, tables: Floats) -> None:
    while at < end:
        operation = _word(code, at)
        if operation == program.SLICE:
            at = _slice(code, at + 1, memory, tables, spread(0))
        elif operation == program.DRAW:
            at = _draw(code, at + 1, memory)
        elif operation == program.ACCUMULATE:
            at = _accumulate(code, at + 1, memory)
        elif operation == program.SUM_PRODUCT:
            at = _sum_product(code, at + 1, memory)
        elif operation == program.RESCALE:
            at = _rescale(code, at + 1, memory)
        elif operation == program.DIVIDE:
            at = _divide(code, at + 1, memory)
        elif operation == program.PICK:
            at = _slice(code, at + 1, memory, memory, lane_numbers())
        elif operation == program.GUESS:
            at = _guess(code, at + 1, memory)
        elif operation == program.COUNT:
            at = _count(code, at + 1, memory)
        elif operation == program.BOUND:
            at = _bound(code, at + 1, memory)
        elif operation == program.WEIGH:
            at = _weigh(code, at + 1, memory)
        elif operation == program.ADD_LOG:
            at = _add_log(code, at + 1, memory)
        elif operation == program.SETTLE:
            at = _settle(code, at + 1, memory)
        elif operation == program.LOG_SUM_PRODUCT:
            at = _log_sum_product(code, at + 1, memory)
        elif operation == program.LOG_DIVIDE:
            at = _log_divide(code, at + 1, memory)
        else:
            at = _exponentiate(code, at + 1, memory)


def _compiled() -> Callable[..., int]:
    version = source_version(lanes, layout, program, stream)

    def run(
        code: Code,
        segments: Integers,
        tables: Floats,
        memory: Floats,
        uniforms: Floats,
        counters: Counters,
        lattice: Counters,
        order: Integers,
        repeats: int,
        drawn: int,
    ) -> int:
        """`Block.run`. `uniforms` is a view of `memory`, refilled before each segment."""
        for _ in range(repeats):
            for segment in order:
                start, end, draws = segments[segment]
                if len(lattice) and draws:
                    sample = np.uint64(drawn // draws)
                    for position in range(draws * LANES):
                        uniforms[position] = to_share(
                            counters[position] + sample * lattice[position]
                        )
                else:
                    skip = np.uint64(drawn) * STRIDE
                    for position in range(draws * LANES):
                        uniforms[position] = to_uniform(counters[position] + skip)
                drawn += draws
                _execute(code, start, end, memory, tables)
        return version

    stored = "u4[::1], i8[:, ::1], f8[::1]"
    return compiled(run, f"i8({stored}, f8[:, ::1], f8[::1], u8[::1], u8[::1], i8[::1], i8, i8)")


run = _compiled()
