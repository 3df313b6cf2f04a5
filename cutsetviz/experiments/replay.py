"""The first chain from any sample on: the kernel skips ahead, and the stepper tells the rest."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import accumulate, count

import numpy as np

from cutsetviz.checkpoints import checkpoint
from cutsetviz.experiments.entrants import advance_to
from cutsetviz.sampling.events import Estimate, Event
from cutsetviz.sampling.kernel.chains import Chains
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
    chains = Chains(plan, seed, count=1)
    for _ in advance_to(chains, skipped):
        checkpoint()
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


def sampled_tuples(plan: Plan, seed: int, samples: int, skipped: int = 0) -> States:
    """A row for each of the first chain's next samples, with the cutset's values in file order."""
    rows = np.empty((samples, len(plan.cutset)), dtype=np.int64)
    if samples:
        chains = Chains(plan, seed, count=1)
        for _ in advance_to(chains, skipped):
            checkpoint()
        for row in rows:
            checkpoint()
            chains.advance(1)
            row[:] = chains.states()[0]
    return rows[:, np.argsort(plan.cutset)]
