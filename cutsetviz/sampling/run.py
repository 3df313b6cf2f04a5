"""A whole run of a sampler, for a number of samples or of seconds."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from cutsetviz.sampling.estimates import Estimates, LogEvidence, Tally
from cutsetviz.sampling.kernel.sampler import Sampler

Progress = Callable[[float], object]
"""Called now and then with the fraction of the work that is done."""

# The kernel cannot be interrupted, so it runs in slices of about this many seconds.
_SLICE = 0.1
# A sample that would take the run this far beyond its time is not begun.
_OVERRUN = 1.1


class Run(NamedTuple):
    """`samples` counts all chains together. `estimates` is None if no sample counted."""

    estimates: Estimates | None
    samples: int
    seconds: float
    log_evidence: LogEvidence | None


def run_for_samples(sampler: Sampler, samples: int, progress: Progress) -> Run:
    """Exactly this many samples. If they do not divide evenly, the first chains get one more."""
    length, longer = divmod(samples, sampler.count)
    _advance(sampler, progress, length=length)
    tally = sampler.tally()
    if longer:
        sampler.advance(1)
        pairs = zip(sampler.tally(), tally, strict=True)
        tally = Tally(*(np.concatenate([more[:longer], fewer[longer:]]) for more, fewer in pairs))
    return Run(
        sampler.summarise(tally), samples, sampler.seconds, sampler.log_evidence(tally, samples)
    )


def run_for_seconds(sampler: Sampler, seconds: float, progress: Progress) -> Run:
    """As many samples as fit, and at least one of each chain."""
    _advance(sampler, progress, seconds=seconds)
    tally, samples = sampler.tally(), sampler.samples
    return Run(
        sampler.summarise(tally), samples, sampler.seconds, sampler.log_evidence(tally, samples)
    )


def _advance(
    sampler: Sampler, progress: Progress, length: float = math.inf, seconds: float = math.inf
) -> None:
    while not sampler.length or (sampler.length < length and sampler.seconds < seconds):
        affordable = sampler.affordable(min(_SLICE, seconds - sampler.seconds))
        before, stint = sampler.seconds, int(min(affordable, length - sampler.length))
        sampler.advance(stint)
        each = (sampler.seconds - before) / max(1, stint)
        if sampler.seconds + each > seconds * _OVERRUN:
            progress(1.0)
            return
        progress(min(1.0, max(sampler.length / length, sampler.seconds / seconds)))
