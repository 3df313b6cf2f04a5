"""What all samplers share: blocks of independent chains, advanced together and timed."""

import os
import sys
import time
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager

import numpy as np

from cutsetviz.inference.budget import require_memory, smaller_w
from cutsetviz.model.network import Floats
from cutsetviz.sampling.estimates import Estimates, Tally
from cutsetviz.sampling.kernel.block import Block
from cutsetviz.sampling.kernel.layout import LANES, Layout
from cutsetviz.sampling.kernel.program import Integers, Program, bytes_needed
from cutsetviz.sampling.kernel.schedule import Schedule
from cutsetviz.structure.cluster_tree import ClusterTree

Clock = Callable[[], float]

# Windows counts a thread's time in ticks of 16 ms, far longer than the first samples take.
cpu_clock: Clock = time.perf_counter if sys.platform == "win32" else time.thread_time
SECONDS = "CPU seconds" if cpu_clock is time.thread_time else "seconds"
"""What `cpu_clock` counts, for labels."""


class Sampler(ABC):
    """`count` independent chains or batches, each of `length` samples so far.

    `length` includes burn-in and learning; the first `learning_samples` of `samples` are for
    learning. `seconds` is the time on `clock` spent initialising and sampling, not compiling.
    `cpu_clock` sees the calling thread only, so more `threads` need a wall clock.
    """

    learning_samples = 0

    def __init__(self, program: Program, seed: int, count: int, clock: Clock, threads: int) -> None:
        self.count = count
        self.length = 0
        self.seconds = 0.0
        self._layout = program.layout
        self._clock = clock
        self._sampling_seconds = 0.0
        self._blocks = [
            Block(program, seed, range(count)[first:][:LANES]) for first in range(0, count, LANES)
        ]
        self._threads = min(threads, len(self._blocks), max(2, os.cpu_count() or 1))
        self._pool = ThreadPoolExecutor(self._threads)

    @property
    def samples(self) -> int:
        return self.length * self.count

    @property
    def memo_hit_rate(self) -> float | None:
        """The share of the samples that came wholly from the memo; None without one."""
        return None

    def advance(self, samples_each: int) -> None:
        before, goal = self.seconds, self.length + samples_each
        with self._timed():
            while self.length < goal:
                stint = min(goal, self._next_pause()) - self.length
                self._sample(stint)
                self.length += stint
                self._after_stint()
        self._sampling_seconds += self.seconds - before

    def affordable(self, seconds: float) -> int:
        """How many samples of each chain should fit in this time: at least one."""
        spent = self._sampling_seconds
        expected = int(seconds * self.length / spent) if spent > 0 else self.length
        # The first timings are rough, so never leap far beyond what has been measured.
        return max(1, min(expected, 4 * self.length))

    def estimates(self) -> Estimates | None:
        """None while no sample counts: during burn-in, or while every weight is zero."""
        return self.summarise(self.tally())

    @abstractmethod
    def tally(self) -> Tally:
        """What each chain has added up so far."""

    @abstractmethod
    def summarise(self, tally: Tally) -> Estimates | None:
        """The estimates from a tally of this sampler's chains."""

    @abstractmethod
    def _sample(self, samples_each: int) -> None:
        """Draw this many samples in every chain."""

    @abstractmethod
    def _next_pause(self) -> int:
        """The next length at which `_after_stint` has work to do."""

    @abstractmethod
    def _after_stint(self) -> None:
        """Whatever is due at the current length."""

    @contextmanager
    def _timed(self) -> Iterator[None]:
        began = self._clock()
        yield
        self.seconds += self._clock() - began

    def _for_each_block(self, work: Callable[[Block, int], None]) -> None:
        """Call `work` with each block and the number of its thread, which never changes."""

        def share(thread: int) -> None:
            for block in self._blocks[thread :: self._threads]:
                work(block, thread)

        others = [self._pool.submit(share, thread) for thread in range(1, self._threads)]
        share(0)
        for other in others:
            other.result()

    def _by_chain(self, rows: slice | Integers) -> Floats:
        """These rows of memory, with a column for each and a row for each chain."""
        return np.hstack([block.memory[rows] for block in self._blocks]).T[: self.count]

    def _sums(self) -> Floats:
        sums = np.zeros((self.count, sum(self._layout.network.sizes)))
        sums[:, self._layout.columns] = self._by_chain(self._layout.sum_rows)
        return sums


def require_room(
    layout: Layout, schedule: Schedule, count: int, budget: int, tree: ClusterTree | None
) -> int:
    """The bytes of the budget that `count` chains leave. Raises TooLargeError if they need more."""
    needed = bytes_needed(layout, schedule, blocks=-(-count // LANES))
    job, remedy = f"Sampling {count} chains", "Run fewer chains."
    if tree and tree.width:
        job += f" at adjusted width {tree.width}"
        remedy = f"{smaller_w(layout.network, tree)} Or run fewer chains."
    require_memory(needed, budget, job, remedy)
    return budget - needed
