"""Chains that walk from entry to entry of the memo. Importing this compiles it, so import it late.

Sampled variables go by their position in the cutset, and their states by their column, which is
`starts[variable] + state`. Entries are numbered from 1, so that 0 can mean none.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numba import typeof, types
from numpy.typing import NDArray

from cutsetviz.inference.compiling import compiled, inlined, source_version
from cutsetviz.model.network import Floats
from cutsetviz.sampling import stream
from cutsetviz.sampling.kernel import layout
from cutsetviz.sampling.kernel.layout import LANES
from cutsetviz.sampling.kernel.program import Integers
from cutsetviz.sampling.stream import STRIDE, Counters, to_uniform

_Small = NDArray[np.int32]

# `Store.counts`: the last entry made, the last one filled in, and how often all were dropped.
_MADE, _FILLED, OVERFLOWS = range(3)
# `Walkers.progress`: samples done, draws done in the next, samples with a miss, and the last such.
_SAMPLES, _DRAWS, MISSED, _LAST_MISSED, PROGRESS_COLUMNS = range(5)

_HASH_FACTOR = np.uint64(0xBF58476D1CE4E5B9)

inlined(to_uniform)


class Store(NamedTuple):
    """A row of `numbers` has an entry's bounds, then its terms. `slots` is a hash table.

    `links[entry, column]` is the entry of the tuple that differs by having that state.
    """

    tuples: _Small
    numbers: Floats
    links: _Small
    slots: _Small
    counts: Integers


class Walkers(NamedTuple):
    """A row for each chain. `counters` are those of each chain's first uniform on this route."""

    states: _Small
    sums: Floats
    counters: Counters
    progress: Integers


class Route(NamedTuple):
    """With `adds_at_draw`, a sampled variable's term is the conditional that it was drawn from."""

    starts: Integers
    picks: Integers
    samples: int
    adds_at_draw: bool


def empty_store(capacity: int, variables: int, bounds: int, terms: int) -> Store:
    """Zeros take no memory until they are written to."""
    return Store(
        tuples=np.zeros((capacity + 1, variables), dtype=np.int32),
        numbers=np.zeros((capacity + 1, bounds + terms)),
        links=np.zeros((capacity + 1, bounds), dtype=np.int32),
        slots=np.zeros(2 * capacity, dtype=np.int32),
        counts=np.zeros(3, dtype=np.int64),
    )


@inlined
def _at(position: int) -> int:
    # An unsigned position spares Numba's check for negative ones.
    return np.uint64(position)  # type: ignore[return-value]


@inlined
def _same(a: _Small, b: _Small) -> bool:
    differing = 0
    for k in range(len(a)):
        differing += a[_at(k)] != b[_at(k)]
    return differing == 0


@inlined
def _entry_of(store: Store, state: _Small) -> int:
    """The tuple's entry, which is made, still empty, if it is new."""
    key = np.uint64(0)
    for value in state:
        key = (key + np.uint64(value + 1)) * _HASH_FACTOR
        key ^= key >> np.uint64(32)
    slot = np.int64(key % np.uint64(len(store.slots)))
    while store.slots[slot] and not _same(store.tuples[store.slots[slot]], state):
        slot = (slot + 1) % len(store.slots)
    if not store.slots[slot]:
        store.counts[_MADE] += 1
        entry = store.slots[slot] = store.counts[_MADE]
        for k in range(len(state)):
            store.tuples[entry, k] = state[k]
        store.links[entry] = 0
    return int(store.slots[slot])


@inlined
def _add(sums: Floats, terms: Floats) -> None:
    for column in range(len(sums)):
        sums[column] += terms[column]


@inlined
def _drawn(bounds: Floats, start: int, stop: int, uniform: Floats) -> int:
    """Equation 23, by the rule of `stream.inverse_cdf`."""
    target = uniform * bounds[_at(stop - 1)]
    column = start
    while bounds[_at(column)] <= target and column < stop - 1:
        column += 1
    return column - start


@inlined
def _next_change(
    bounds: Floats, state: _Small, route: Route, sample: int, draw: int, counter: Counters
) -> tuple[int, int, int]:
    """The sample's first draw from this one on that changes the tuple, its variable and value."""
    while draw < len(state):
        variable = route.picks[_at(sample), _at(draw)] if len(route.picks) else draw
        start, stop = route.starts[_at(variable)], route.starts[_at(variable + 1)]
        value = _drawn(bounds, start, stop, to_uniform(counter + np.uint64(draw) * STRIDE))
        if value != state[_at(variable)]:
            return draw, variable, value
        draw += 1
    return draw, 0, 0


@inlined
def _walk_one(store: Store, walkers: Walkers, route: Route, chain: int) -> None:
    """Go on until the chain has all its samples, or stands on an entry that is still empty."""
    state, sums, progress = walkers.states[chain], walkers.sums[chain], walkers.progress[chain]
    sample, draw = progress[_SAMPLES], progress[_DRAWS]
    filled, entry = store.counts[_FILLED], _entry_of(store, state)
    while entry <= filled and sample < route.samples:
        numbers = store.numbers[_at(entry)]
        terms = numbers[_at(route.starts[_at(len(state))]) :]
        counter = walkers.counters[_at(chain)] + np.uint64(sample * len(state)) * STRIDE
        first = _at(route.starts[_at(draw)] if route.adds_at_draw else 0)
        draw, variable, value = _next_change(numbers, state, route, sample, draw, counter)
        if draw == len(state):
            _add(sums[first:], terms[first:])
            sample, draw = sample + 1, 0
            continue
        draw += 1
        if route.adds_at_draw:  # of all the draws that were made from this entry
            _add(sums[first : _at(route.starts[_at(draw)])], terms[first:])
        state[_at(variable)] = value
        link = (_at(entry), _at(route.starts[_at(variable)] + value))
        if not store.links[link]:
            store.links[link] = _entry_of(store, state)
        entry = store.links[link]
    progress[_SAMPLES], progress[_DRAWS] = sample, draw
    if sample < route.samples and progress[_LAST_MISSED] != sample + 1:
        progress[MISSED] += 1
        progress[_LAST_MISSED] = sample + 1


@inlined
def _fill_in(store: Store, survey: Floats, first_bound: int) -> None:
    """Move the survey's results to the empty entries, and leave its sums at zero."""
    for lane in range(store.counts[_MADE] - store.counts[_FILLED]):
        numbers = store.numbers[store.counts[_FILLED] + 1 + lane]
        for k in range(len(numbers)):
            numbers[_at(k)] = survey[_at(first_bound + k), _at(lane)]
    store.counts[_FILLED] = store.counts[_MADE]
    survey[first_bound : first_bound + store.numbers.shape[1]] = 0.0


@inlined
def _ask(store: Store, survey: Floats, state_rows: Integers) -> int:
    """Give the tuple of each empty entry a lane of the survey. Return their number."""
    empty = int(store.counts[_MADE] - store.counts[_FILLED])
    for lane in range(empty):
        for k in range(len(state_rows)):
            survey[state_rows[k], lane] = store.tuples[store.counts[_FILLED] + 1 + lane, k]
    return empty


@inlined
def _make_room(store: Store) -> None:
    if store.counts[_MADE] + LANES >= len(store.tuples):
        store.slots[:] = 0
        store.counts[_MADE] = store.counts[_FILLED] = 0
        store.counts[OVERFLOWS] += 1


def _compiled() -> Callable[[Store, Walkers, Route, Floats, Integers, int], int]:
    version = source_version(layout, stream)

    def walk(
        store: Store,
        walkers: Walkers,
        route: Route,
        survey: Floats,
        state_rows: Integers,
        first_bound: int,
    ) -> int:
        """Walk each chain as far as it gets. Return how many tuples now wait for a survey."""
        assert version >= 0  # closing over it puts it in the key of the cache
        _fill_in(store, survey, first_bound)
        _make_room(store)
        for chain in range(len(walkers.states)):
            if walkers.progress[chain, _SAMPLES] < route.samples:
                _walk_one(store, walkers, route, chain)
        return _ask(store, survey, state_rows)

    integers, floats = types.int64[::1], types.float64[:, ::1]
    walkers = (types.int32[:, ::1], floats, types.uint64[::1], types.int64[:, ::1])
    route = (integers, types.int64[:, ::1], types.int64, types.boolean)
    named = (types.NamedTuple(walkers, Walkers), types.NamedTuple(route, Route))
    return compiled(walk, (typeof(empty_store(1, 1, 1, 1)), *named, floats, integers, types.int64))


walk = _compiled()
