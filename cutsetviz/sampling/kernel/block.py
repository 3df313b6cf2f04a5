"""The memory of LANES chains, and the kernel that runs a program on it."""

from collections.abc import Sequence

import numpy as np

from cutsetviz.model.network import Floats
from cutsetviz.sampling.kernel.layout import LANES, WEIGHT
from cutsetviz.sampling.kernel.program import Integers, Program
from cutsetviz.sampling.stream import Counters, Purpose, counters

FIRST_SEGMENT = np.zeros(1, dtype=np.int64)

_CACHE_LINE = 64


class Block:
    """`chains` has the number of the chain in each lane. Spare lanes repeat the last, unread."""

    def __init__(self, program: Program, seed: int, chains: Sequence[int]) -> None:
        from cutsetviz.sampling.kernel import interpreter  # late: importing it compiles it

        self._program = program
        self._run = interpreter.run
        self.used = len(chains)
        self.chains = [*chains, *[chains[-1]] * (LANES - self.used)]
        self.memory = _aligned_zeros(program.rows * LANES).reshape(program.rows, LANES)
        self.memory[WEIGHT] = 1.0
        layout = program.layout
        self._uniforms = self.memory[layout.first_uniform : layout.first_tensor].reshape(-1)
        streams = [counters(seed, c, Purpose.DRAWS, len(layout.sampled)) for c in self.chains]
        self.counters: Counters = np.stack(streams, axis=1).reshape(-1)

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
            order,
            repeats,
            drawn,
        )


def _aligned_zeros(count: int) -> Floats:
    padded = np.zeros(count + _CACHE_LINE)
    skipped = -padded.ctypes.data % _CACHE_LINE // padded.itemsize
    return padded[skipped : skipped + count]
