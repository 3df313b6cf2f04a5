"""A bounded memo of the tuples that chains have met (Figure 7), and when to use it.

An entry holds the very numbers that the kernel would compute, and they are added to the sums in
the same order. So the memo changes no draw and no estimate, not even by rounding.
"""

from collections.abc import Sequence

import numpy as np

from cutsetviz.inference.budget import ENTRY_BYTES
from cutsetviz.sampling.kernel.block import Block
from cutsetviz.sampling.kernel.circuit import Circuit
from cutsetviz.sampling.kernel.layout import LANES, Layout
from cutsetviz.sampling.kernel.program import Integers, Program, bytes_needed, encode
from cutsetviz.sampling.kernel.scans import survey
from cutsetviz.sampling.options import Options
from cutsetviz.sampling.plan import Plan
from cutsetviz.sampling.stream import counter_step

MEMO_BYTES = 64 * 10**6
"""The cap on the entries of one sampler, over all its threads."""

_FIRST_REVIEW = 8
_REVIEW_GROWTH = 1.25
# A survey and its bookkeeping cost about as much as two samples without the memo.
_SURVEY_COST = 2
# A draw from the memo costs about as much as this many table entries do in the kernel's lanes.
_DRAW_COST = 20


def could_pay(plan: Plan) -> bool:
    """Whether a sample costs more to compute than to look up. A Gibbs sample seldom does."""
    return 0 < _DRAW_COST * len(plan.cutset) <= plan.entries_per_sample


def most_entries(layout: Layout) -> int:
    return MEMO_BYTES // _entry_bytes(layout)


def look_up_work(layout: Layout) -> int:
    """What a block's sample from the memo costs, in the units of `work_of`."""
    return 2 * _DRAW_COST * len(layout.sampled) + len(layout.columns)


class Memo:
    """One thread's entries.

    Each chain of a block walks until it meets a new tuple. Then one run of the survey, with a
    lane for each new tuple, fills in their entries.
    """

    def __init__(self, program: Program, options: Options, capacity: int) -> None:
        from cutsetviz.sampling.kernel import memo_walk  # late: importing it compiles it

        self._kernel = memo_walk
        layout = self._layout = program.layout
        self._surveyor = Block(program, 0, [0])
        self._surveyor.set_up()
        self._bounds = layout.first_sum - layout.first_bound
        self._starts = np.array([*(layout.offsets[v] for v in layout.sampled), self._bounds])
        self._adds_at_draw = (options.scan, options.estimator) == ("systematic", "mixture")
        self._store = memo_walk.empty_store(
            capacity, len(layout.sampled), self._bounds, len(layout.columns)
        )
        self.hits = self.surveys = 0

    @property
    def overflows(self) -> int:
        """How often the entries were all dropped to make room."""
        return int(self._store.counts[self._kernel.OVERFLOWS])

    def walk(self, block: Block, samples: int, drawn: int, picks: Integers) -> None:
        """What `block.run` does, from the memo. `picks` has no rows for a systematic scan."""
        layout, memory, lanes = self._layout, block.memory, slice(block.used)
        walkers = self._kernel.Walkers(
            states=np.array(memory[layout.sampled_rows, lanes].T, dtype=np.int32, order="C"),
            sums=memory[layout.sum_rows, lanes].T.copy(),
            counters=block.counters[: block.used] + counter_step(drawn),
            progress=np.zeros((block.used, self._kernel.PROGRESS_COLUMNS), dtype=np.int64),
        )
        route = self._kernel.Route(self._starts, picks, samples, self._adds_at_draw)
        rows = (self._surveyor.memory, layout.sampled_rows, layout.first_bound)
        while self._kernel.walk(self._store, walkers, route, *rows):
            self._surveyor.run()
            self.surveys += 1
        memory[layout.sampled_rows, lanes] = walkers.states.T
        memory[layout.sum_rows, lanes] = walkers.sums.T
        self.hits += samples * block.used - int(walkers.progress[:, self._kernel.MISSED].sum())


class Memos:
    """The memos of one sampler, a thread each. `active` is empty unless they are in use.

    `room` is the bytes that they may take.
    They start once the chains should have met most of their likely tuples, if those would fit.
    They stop for good once they have overflowed and cost more than they save.
    """

    def __init__(
        self, circuit: Circuit, layout: Layout, options: Options, threads: int, room: int
    ) -> None:
        self._layout = layout
        self.active: list[Memo] = []
        self.next_review = _FIRST_REVIEW
        self._last_review = self._past_hits = self._past_surveys = 0
        size = min(MEMO_BYTES, room // 2)
        self._capacity = size // threads // _entry_bytes(layout)
        self._waiting: list[Memo] = []
        if self._capacity >= 2 * LANES:
            schedule = survey(circuit, options.estimator)
            if size + bytes_needed(layout, schedule, threads) <= room:
                program = encode(layout, schedule, circuit.logarithmic)
                self._waiting = [Memo(program, options, self._capacity) for _ in range(threads)]

    @property
    def hits(self) -> int:
        """The samples that came wholly from a memo."""
        return self._past_hits + sum(memo.hits for memo in self.active)

    def review(self, length: int, blocks: Sequence[Block]) -> None:
        surveys = sum(memo.surveys for memo in self.active)
        cost = _SURVEY_COST * (surveys - self._past_surveys)
        saving = (length - self._last_review) * len(blocks)
        if cost > saving and any(memo.overflows for memo in self.active):
            self._past_hits, self.active = self.hits, []
            for block in blocks:
                block.set_up()
        elif self._waiting:
            affordable = min(self._capacity, length * sum(block.used for block in blocks))
            if self._entropy(blocks) <= np.log(affordable):
                self.active, self._waiting = self._waiting, []
        self._last_review, self._past_surveys = length, surveys
        self.next_review = int(length * _REVIEW_GROWTH)

    def _entropy(self, blocks: Sequence[Block]) -> float:
        """The sampled variables' entropies so far, added up. About e^entropy tuples are likely."""
        layout = self._layout
        states = layout.first_sum - layout.first_bound
        sums = sum(b.memory[layout.sum_rows][:states, : b.used].sum(axis=1) for b in blocks)
        shares = np.asarray(sums * len(layout.sampled) / np.sum(sums))
        shares = shares[shares != 0]
        return -float(np.sum(shares * np.log(shares)))


def _entry_bytes(layout: Layout) -> int:
    """Its bounds and terms, then in half-size integers its links, its tuple and two slots."""
    states = layout.first_sum - layout.first_bound
    integers = states + len(layout.sampled) + 2
    return ENTRY_BYTES * (states + len(layout.columns)) + ENTRY_BYTES // 2 * integers
