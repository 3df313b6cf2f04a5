"""What all samplers share: blocks of independent chains, advanced together and timed."""

import sys
import time
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from itertools import chain

import numpy as np

from cutsetviz.errors import TooLargeError
from cutsetviz.inference.budget import require_memory, smaller_w
from cutsetviz.inference.resources import usable_cores
from cutsetviz.model.network import Floats, Network
from cutsetviz.sampling.estimates import Estimates, LogEvidence, Tally
from cutsetviz.sampling.kernel.block import Block
from cutsetviz.sampling.kernel.layout import LANES, Layout
from cutsetviz.sampling.kernel.program import Integers, Program, bytes_needed, encode, work_of
from cutsetviz.sampling.kernel.schedule import Schedule
from cutsetviz.sampling.options import Options
from cutsetviz.structure.cluster_tree import ClusterTree

Clock = Callable[[], float]

# Windows counts a thread's time in ticks of 16 ms, far longer than the first samples take.
cpu_clock: Clock = time.perf_counter if sys.platform == "win32" else time.thread_time
SECONDS = "CPU seconds" if cpu_clock is time.thread_time else "seconds"
"""What `cpu_clock` counts, for labels."""

# Of `work_of`, for tables too large for the caches. Only these can take seconds.
_SECONDS_FOR_A_UNIT = 3e-9
_ALWAYS_ALLOWED = 0.05


class Sampler(ABC):
    """`count` independent chains or batches, each of `length` samples so far.

    `length` includes burn-in and learning; the first `learning_samples` of `samples` are for
    learning. `seconds` is the time on `clock` spent initialising and sampling, not compiling.
    `cpu_clock` sees the calling thread only, so more `threads` need a wall clock.
    """

    learning_samples = 0

    def __init__(self, count: int, clock: Clock) -> None:
        self.count = count
        self.length = 0
        self.seconds = 0.0
        self._clock = clock

    @property
    def samples(self) -> int:
        return self.length * self.count

    @property
    def memo_hit_rate(self) -> float | None:
        """The share of the samples that came wholly from the memo; None without one."""
        return None

    @property
    def explanation(self) -> str | None:
        """What it chose and why, if it chooses."""
        return None

    def log_evidence(self, tally: Tally, samples: int) -> LogEvidence | None:
        """Its estimate of ln P(e) from a tally of this many samples, if it makes one."""
        return None

    @abstractmethod
    def advance(self, samples_each: int) -> None:
        """Draw this many more samples in every chain."""

    @abstractmethod
    def affordable(self, seconds: float) -> int:
        """How many samples of each chain should fit in this time: at least one."""

    def estimates(self) -> Estimates | None:
        """None while no sample counts: during burn-in, or while every weight is zero."""
        return self.summarise(self.tally())

    @property
    @abstractmethod
    def cutset(self) -> tuple[int, ...]:
        """The variables that it samples, in file order."""

    @abstractmethod
    def tally(self) -> Tally:
        """What each chain has added up so far."""

    @abstractmethod
    def summarise(self, tally: Tally) -> Estimates | None:
        """The estimates from a tally of this sampler's chains."""

    @contextmanager
    def _timed(self) -> Iterator[None]:
        began = self._clock()
        yield
        self.seconds += self._clock() - began


class Kernel(Sampler):
    """A sampler that runs one program, on as many blocks as its chains fill."""

    def __init__(self, program: Program, seed: int, count: int, clock: Clock, threads: int) -> None:
        super().__init__(count, clock)
        self.work = program.work
        self._sampling_seconds = 0.0
        self._layout = program.layout
        self.blocks = [
            Block(program, seed, range(count)[first:][:LANES]) for first in range(0, count, LANES)
        ]
        self._threads = min(threads, len(self.blocks), max(2, usable_cores()))
        self._pool = ThreadPoolExecutor(self._threads)

    @property
    def cutset(self) -> tuple[int, ...]:
        return tuple(sorted(self._layout.sampled))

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
        spent = self._sampling_seconds
        expected = int(seconds * self.length / spent) if spent > 0 else self.length
        # The first timings are rough, so never leap far beyond what has been measured.
        return max(1, min(expected, 4 * self.length))

    @abstractmethod
    def _sample(self, samples_each: int) -> None:
        """Draw this many samples in every chain."""

    @abstractmethod
    def _next_pause(self) -> int:
        """The next length at which `_after_stint` has work to do."""

    @abstractmethod
    def _after_stint(self) -> None:
        """Whatever is due at the current length."""

    def _for_each_block(self, work: Callable[[Block, int], None]) -> None:
        """Call `work` with each block and the number of its thread, which never changes."""

        def share(thread: int) -> None:
            for block in self.blocks[thread :: self._threads]:
                work(block, thread)

        others = [self._pool.submit(share, thread) for thread in range(1, self._threads)]
        share(0)
        for other in others:
            other.result()

    def _by_chain(self, rows: slice | Integers) -> Floats:
        """These rows of memory, with a column for each and a row for each chain."""
        return np.hstack([block.memory[rows] for block in self.blocks]).T[: self.count]

    def _sums(self) -> Floats:
        sums = np.zeros((self.count, sum(self._layout.network.sizes)))
        sums[:, self._layout.columns] = self._by_chain(self._layout.sum_rows)
        return sums


def compiled_program(
    layout: Layout,
    schedule: Schedule,
    logarithmic: bool,
    options: Options,
    budget: int,
    tree: ClusterTree | None,
) -> Program:
    """Raises TooLargeError, before encoding, if the chains need more memory or time than given."""
    require_room(layout, schedule, options.chains, budget, tree)
    work = work_of(layout, chain(schedule.setup, *schedule.segments))
    seconds = work * -(-options.chains // LANES) * _SECONDS_FOR_A_UNIT
    require_time(layout.network, tree, seconds, options)
    return encode(layout, schedule, logarithmic)


def require_time(
    network: Network, tree: ClusterTree | None, seconds: float, options: Options
) -> None:
    """`seconds` is what the first sample of all the chains should take."""
    if seconds > max(options.most_seconds, _ALWAYS_ALLOWED):
        remedy = smaller_w(network, tree) if tree and tree.width else "Run fewer chains."
        raise TooLargeError(
            f"One sample of each of {options.chains} chains would take about {seconds:.2g} "
            f"seconds, more than the {options.most_seconds:g} allowed. {remedy} Or allow more time."
        )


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
