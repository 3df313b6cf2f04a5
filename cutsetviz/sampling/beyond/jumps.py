"""A Metropolis step that replaces a chain's whole tuple, so that no island can hold it.

Guided weighting proposes the new tuple, whatever the old one was. It is taken with probability
min(1, its weight / the old one's weight). Every possible tuple can be proposed, which makes the
chain ergodic on any network.
"""

import numpy as np

from cutsetviz.model.network import Floats
from cutsetviz.sampling.beyond.weighting import Guide, guided_program, hedge
from cutsetviz.sampling.kernel.block import Block
from cutsetviz.sampling.kernel.chains import Chains
from cutsetviz.sampling.kernel.layout import FIRST_STATE, KEEPS_STATES, LANES, LOG_SCALE
from cutsetviz.sampling.kernel.memo import look_up_work
from cutsetviz.sampling.kernel.sampler import Clock
from cutsetviz.sampling.options import Options
from cutsetviz.sampling.start import starting_states
from cutsetviz.sampling.stream import Purpose, counter_step, counters, to_uniform

_JUMPS_TO_START = 8
_SHARE_OF_WORK = 0.1
_CALLS_WORK = 30_000  # the Python around a jump, in the units of `work_of`


class Jumper:
    """The jumps of one block of chains. States have a row for each variable of the network."""

    def __init__(
        self, guide: Guide, seed: int, chains: range, options: Options, budget: int
    ) -> None:
        self._program, _ = guided_program(guide, options, budget)
        self._block = Block(self._program, seed, chains, Purpose.PROPOSALS)
        self._block.set_up()
        hedge(self._block, guide)
        self._states = self._block.memory[FIRST_STATE : self._program.layout.first_bound]
        self._counters = np.concatenate(
            [counters(seed, chain, Purpose.ACCEPTANCE, 1) for chain in self._block.chains]
        )
        self._runs = 0
        self.work = 2 * self._program.work

    def log_weights(self, states: Floats) -> Floats:
        self._states[:] = states
        return self._run(keeps_states=True)

    def jump(self, states: Floats, log_weights: Floats) -> Floats:
        """Change the states of the chains that accept, and give the weights that all then have."""
        proposed = self._run(keeps_states=False)
        uniforms = to_uniform(self._counters + counter_step(self._runs))
        with np.errstate(divide="ignore"):
            accepts = np.log(uniforms) + log_weights < proposed
        states[:, accepts] = self._states[:, accepts]
        return np.where(accepts, proposed, log_weights)

    def _run(self, keeps_states: bool) -> Floats:
        memory = self._block.memory
        memory[KEEPS_STATES], memory[LOG_SCALE] = keeps_states, -np.inf
        self._block.run(drawn=self._runs * self._program.layout.draws)
        self._runs += 1
        return np.array(memory[LOG_SCALE])  # the largest weight so far, which is this one


class JumpingChains(Chains):
    """Cutset sampling with a jump after every `period` samples. `work` includes its share.

    A few jumps also give the start, so the chains begin as far apart as the posterior is wide.
    """

    def __init__(
        self,
        guide: Guide,
        seed: int,
        options: Options,
        clock: Clock,
        budget: int,
        threads: int,
        is_looked_up: bool = False,
    ) -> None:
        plan, every = guide.whole, range(options.chains)
        groups = [every[first : first + LANES] for first in every[::LANES]]
        jumpers = [Jumper(guide, seed, chains, options, budget // 2) for chains in groups]
        began = clock()
        states, log_weights = np.zeros((len(jumpers), len(plan.network), LANES)), []
        for jumper, own in zip(jumpers, states, strict=True):
            log_weights.append(np.full(LANES, -np.inf))
            for _ in range(_JUMPS_TO_START):
                log_weights[-1] = jumper.jump(own, log_weights[-1])
        starts = np.hstack(list(states)).T[: options.chains].astype(np.int64)
        if (missed := np.concatenate(log_weights)[: options.chains] == -np.inf).any():
            found = starting_states(plan.network, plan.evidence, seed, int(missed.sum()), "random")
            starts[missed] = found
        starting = clock() - began
        super().__init__(plan, seed, None, clock, budget // 2, options, threads, starts)
        self.seconds += starting
        self._jumpers = dict(zip(self.blocks, jumpers, strict=True))
        jump_work = jumpers[0].work + self.work + _CALLS_WORK
        if is_looked_up:
            self.work = min(self.work, look_up_work(self._layout))
        self.period = max(1, round(jump_work / _SHARE_OF_WORK / self.work))
        self.work += jump_work // self.period

    def _next_pause(self) -> int:
        return min(super()._next_pause(), (self.length // self.period + 1) * self.period)

    def _after_stint(self) -> None:
        super()._after_stint()
        if self.length % self.period == 0:
            self._for_each_block(self._jump)

    def _jump(self, block: Block, _: int) -> None:
        jumper, states = self._jumpers[block], block.memory[FIRST_STATE : self._layout.first_bound]
        jumper.jump(states, jumper.log_weights(states))
        block.set_up()
