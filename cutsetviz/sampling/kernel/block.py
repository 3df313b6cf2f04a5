"""The memory of LANES chains, and the kernel that runs a program on it."""

from collections.abc import Sequence

import numpy as np

from cutsetviz.model.network import Floats
from cutsetviz.sampling.kernel.layout import FACTOR, LANES, WEIGHT
from cutsetviz.sampling.kernel.program import Integers, Program
from cutsetviz.sampling.stream import Counters, Purpose, counters, lattice_steps, random_words

FIRST_SEGMENT = np.zeros(1, dtype=np.int64)

_CACHE_LINE = 64


class Block:
    """`chains` has the number of the chain in each lane. Spare lanes repeat the last, unread."""

    def __init__(
        self, program: Program, seed: int, chains: Sequence[int], purpose: Purpose = Purpose.DRAWS
    ) -> None:
        from cutsetviz.sampling.kernel import interpreter  # late: importing it compiles it

        self._program = program
        self._run = interpreter.run
        self.used = len(chains)
        self.chains = [*chains, *[chains[-1]] * (LANES - self.used)]
        self.memory = _aligned_zeros(program.rows * LANES).reshape(program.rows, LANES)
        self.memory[[WEIGHT, FACTOR]] = 1.0
        layout = program.layout
        self._uniforms = self.memory[layout.first_uniform : layout.first_tensor].reshape(-1)
        streams = [counters(seed, c, purpose, layout.draws) for c in self.chains]
        self.counters: Counters = np.stack(streams, axis=1).reshape(-1)
        self._lattice = np.empty(0, dtype=np.uint64)

    def spread_evenly(self, seed: int) -> None:
        """From now on, take each lane's numbers from a lattice with a random shift of its own.

        Each sample is drawn as before, but they are no longer independent, so no Markov chain may
        do this.
        """
        draws = self._program.layout.draws
        shifts = [random_words(seed, chain, Purpose.DRAWS, draws) for chain in self.chains]
        self.counters = np.stack(shifts, axis=1).reshape(-1)
        self._lattice = lattice_steps(draws).repeat(LANES)

    def set_up(self) -> None:
        """Compute what a sample inherits. Needed again whenever the states are set from outside."""
        self.run(np.array([len(self._program.segments) - 1]))

    def run(self, order: Integers = FIRST_SEGMENT, repeats: int = 1, drawn: int = 0) -> None:
        """Run these segments `repeats` times, in chains that have made `drawn` draws so far."""
        program = self._program
        self._run(
            program.code,
            program.segments,
            program.tables,
            self.memory,
            self._uniforms,
            self.counters,
            self._lattice,
            order,
            repeats,
            drawn,
        )


def _aligned_zeros(count: int) -> Floats:
    padded = np.zeros(count + _CACHE_LINE)
    skipped = -padded.ctypes.data % _CACHE_LINE // padded.itemsize
    return padded[skipped : skipped + count]
