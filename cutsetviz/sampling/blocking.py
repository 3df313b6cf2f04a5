"""Blocking Gibbs (2.4) in NumPy: every variable is sampled, a whole block at a time.

A block is drawn exactly, given all the others (equation 19). So its plan is that of cutset sampling
with everything else as the cutset.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import lru_cache
from itertools import count

import numpy as np

from cutsetviz.inference.budget import MEMORY_BUDGET
from cutsetviz.model.evidence import Evidence, unobserved
from cutsetviz.model.network import Floats, Network
from cutsetviz.sampling.events import Draw, Estimate, Message, Start
from cutsetviz.sampling.messages import MessageBoard
from cutsetviz.sampling.plan import Plan, make_plan
from cutsetviz.sampling.start import starting_states
from cutsetviz.sampling.stream import Purpose, counter_step, counters, inverse_cdf, to_uniform
from cutsetviz.structure.w_cutset import set_cover_w_cutset


@dataclass(frozen=True)
class Enter:
    """It is the turn of block `number`, counted from 0. `given` has all the other variables."""

    number: int
    given: Mapping[int, int]


@dataclass(frozen=True)
class Solved:
    """The block's messages are all sent. Its `terms` are P(X | the other blocks, e)."""

    terms: Mapping[int, Floats]


BlockingEvent = Start | Enter | Message | Solved | Draw | Estimate


@lru_cache(8)
def block_plans(network: Network, evidence: Evidence, w: int) -> tuple[Plan, ...]:
    """The first block is what the w-cutset leaves. That cutset is then split in the same way."""
    free = set(unobserved(network, evidence))
    plans, left = [], free
    while left:
        others = Evidence(network, [*evidence.items(), *((v, 0) for v in free - left)])
        later = set(set_cover_w_cutset(network, others, w))
        plans.append(make_plan(network, evidence, (free - left) | later))
        left = later
    return tuple(plans)


def block_order(plan: Plan) -> tuple[int, ...]:
    """The block's variables as they are drawn: from the root of its tree outward."""
    return tuple(dict.fromkeys(v for cluster in plan.tree.clusters for v in cluster))


def blocking_events(
    plans: tuple[Plan, ...],
    seed: int,
    samples: int | None,
    chain: int = 0,
    after: Estimate | None = None,
) -> Iterator[BlockingEvent]:
    """The events of the kernel's chain of this number, without end if `samples` is None.

    A `Draw` is given the other blocks, and those of its own block that were drawn before it.
    With `after`, the chain goes on from the end of that sample.
    """
    network, evidence = plans[0].network, plans[0].evidence
    if after is None:
        start = starting_states(network, evidence, seed, chain + 1)[chain]
        after = Estimate(0, {v: int(start[v]) for v in unobserved(network, evidence)}, {}, {})
        yield Start(dict(after.state))
    state, done = dict(after.state), after.number
    first = counters(seed, chain, Purpose.DRAWS, len(state))
    sums = {v: mean * done for v, mean in after.estimates.items()}
    for sample in count(done) if samples is None else range(done, samples):
        uniforms = iter(to_uniform(first + counter_step(sample * len(first))).tolist())
        terms: dict[int, Floats] = {}
        for number, plan in enumerate(plans):
            given = {v: state[v] for v in sorted(plan.cutset)}
            yield Enter(number, dict(given))
            board = MessageBoard(plan, given, MEMORY_BUDGET)
            solved = yield from board.marginals()
            yield Solved(solved)
            terms |= solved
            for v in block_order(plan):
                distribution, uniform = board.conditional(v, given), next(uniforms)
                state[v] = int(inverse_cdf(distribution, np.array(uniform)))
                yield Draw(v, dict(given), distribution, uniform, state[v], ())
                given[v] = state[v]
        sums = {v: sums.get(v, 0.0) + terms[v] for v in sorted(terms)}
        estimates = {v: total / (sample + 1) for v, total in sums.items()}
        yield Estimate(sample + 1, dict(state), terms, estimates)
