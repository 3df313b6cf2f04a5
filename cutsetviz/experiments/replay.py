"""The first chain from any sample on: the kernel skips ahead, and the stepper tells the rest."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import accumulate, count

import numpy as np

from cutsetviz.checkpoints import checkpoint
from cutsetviz.experiments.entrants import advance_to
from cutsetviz.inference.budget import MEMORY_BUDGET
from cutsetviz.sampling.blocking import BlockingEvent, block_plans, blocking_events
from cutsetviz.sampling.events import Estimate, Event
from cutsetviz.sampling.kernel.blocked import blocked_chains
from cutsetviz.sampling.kernel.chains import Chains, MarkovChains
from cutsetviz.sampling.kernel.sampler import cpu_clock
from cutsetviz.sampling.options import Options
from cutsetviz.sampling.plan import Plan
from cutsetviz.sampling.start import States
from cutsetviz.sampling.stepper import MessageSchedule, Stepper, chain_events
from cutsetviz.sampling.stream import Purpose, counter_step, counters, to_uniform


def events_after(plan: Plan, seed: int, schedule: MessageSchedule, skipped: int) -> Iterator[Event]:
    """The endless chain without its first `skipped` samples, whose terms still count.

    The first sample told starts with fewer messages at hand than the unbroken chain had. From the
    second on, the events are the same.
    """
    if skipped == 0:
        yield from chain_events(plan, seed, None, schedule=schedule)
    chains = _first_chain(plan, seed, skipped, None)
    sums = np.split(chains.sums()[0], list(accumulate(plan.network.sizes)))
    start = dict(zip(plan.cutset, chains.states()[0].tolist(), strict=True))
    stepper = Stepper(plan, start, schedule=schedule)
    yield from stepper.begin()
    first = counters(seed, 0, Purpose.DRAWS, len(plan.cutset))
    for done in count(skipped):
        for event in stepper.sample(to_uniform(first + counter_step(done * len(first))).tolist()):
            if isinstance(event, Estimate):
                told = event.estimates.items()
                estimates = {v: (sums[v] + mean * event.number) / (done + 1) for v, mean in told}
                event = replace(event, number=done + 1, estimates=estimates)
            yield event


def blocked_events_after(plan: Plan, w: int, seed: int, skipped: int) -> Iterator[BlockingEvent]:
    """The same for blocked Gibbs. `plan` is Gibbs's."""
    blocks = block_plans(plan.network, plan.evidence, w)
    if skipped == 0:
        yield from blocking_events(blocks, seed, None)
    chains = _first_chain(plan, seed, skipped, w)
    sums = np.split(chains.sums()[0], list(accumulate(plan.network.sizes)))
    state = dict(zip(sorted(plan.cutset), chains.states()[0].tolist(), strict=True))
    estimates = {v: sums[v] / skipped for v in state}
    yield from blocking_events(blocks, seed, None, after=Estimate(skipped, state, {}, estimates))


def sampled_tuples(
    plan: Plan, seed: int, samples: int, skipped: int = 0, w: int | None = None
) -> States:
    """A row for each of the first chain's next samples, with the cutset's values in file order.

    With `w`, the chain is that of blocked Gibbs.
    """
    rows = np.empty((samples, len(plan.cutset)), dtype=np.int64)
    if samples:
        chains = _first_chain(plan, seed, skipped, w)
        for row in rows:
            checkpoint()
            chains.advance(1)
            row[:] = chains.states()[0]
    return rows[:, np.argsort(plan.cutset)] if w is None else rows


def start_chains(plan: Plan, seed: int, count: int, w: int | None) -> MarkovChains:
    """The plan's chains, or with `w`, those of blocked Gibbs."""
    if w is None:
        return Chains(plan, seed, count)
    return blocked_chains(plan, seed, Options(count, width=w), cpu_clock, MEMORY_BUDGET, 1)


def _first_chain(plan: Plan, seed: int, skipped: int, w: int | None) -> MarkovChains:
    chains = start_chains(plan, seed, 1, w)
    for _ in advance_to(chains, skipped):
        checkpoint()
    return chains
