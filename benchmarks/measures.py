"""The time, error and memory of our own engine."""

import multiprocessing
import resource
import sys
import time
import tracemalloc
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

import numpy as np

from benchmarks.problems import Problem, public_problem
from cutsetviz.api.methods import cutset_for
from cutsetviz.inference.exact import exact_posterior
from cutsetviz.model.evidence import Evidence
from cutsetviz.model.network import Network
from cutsetviz.sampling.options import Options
from cutsetviz.sampling.run import run_for_seconds
from cutsetviz.sampling.samplers import Sampler, make_sampler

_TRIALS = 9
_TRIAL_SECONDS = 0.15


class Score(NamedTuple):
    mse: float
    samples_per_second: float
    memo_hits: float


def score(problem: Problem, method: str, seconds: float, seeds: int, memo: bool) -> Score:
    """Means over the seeds. A run that overshoots its time has its error scaled up to match."""
    network, evidence, _ = problem
    cutset = cutset_for(method, network, evidence, None, None)
    scores = []
    for seed in range(seeds):
        sampler = make_sampler(method, network, evidence, cutset, seed, Options(memo=memo))
        run = run_for_seconds(sampler, seconds, lambda _: None)
        mse = problem.mse(run.estimates.marginals) * run.seconds / seconds
        scores.append((mse, run.samples / run.seconds, sampler.memo_hit_rate or 0))
    return Score(*np.mean(scores, axis=0))


def least_cpu_seconds(work: Callable[[], object]) -> float:
    """The fastest of as many runs as fit in two seconds, and of at least two."""
    times: list[float] = []
    while len(times) < 2 or sum(times) < 2:
        began = time.process_time()
        work()
        times.append(time.process_time() - began)
    return min(times)


def speeds_in_turn(samplers: list[Sampler]) -> np.ndarray:
    """Samples per second, with a row for each trial. Taking turns evens out a busy machine."""
    for sampler in samplers:
        run_for_seconds(sampler, sampler.seconds + 0.5, lambda _: None)
    stints = [sampler.affordable(_TRIAL_SECONDS) for sampler in samplers]

    def speed(sampler: Sampler, stint: int) -> float:
        before = sampler.seconds
        sampler.advance(stint)
        return stint * sampler.count / (sampler.seconds - before)

    return np.array([[*map(speed, samplers, stints)] for _ in range(_TRIALS)])


def traced_sampler(method: str, network: Network, evidence: Evidence) -> tuple[Sampler, int]:
    """A sampler without the memo, whose fixed cap would flatter it, and the most bytes it took."""
    cutset = cutset_for(method, network, evidence, None, None)
    tracemalloc.start()
    sampler = make_sampler(method, network, evidence, cutset, 0, Options(memo=False))
    sampler.advance(10)
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    return sampler, peak


def process_bytes(folder: Path, name: str, samples: int | None) -> int:
    """The peak memory of a whole process that samples a 2-cutset, or else is exact."""
    with multiprocessing.get_context("forkserver").Pool(1) as pool:
        return pool.apply(_own_peak_bytes, (folder, name, samples))


def _own_peak_bytes(folder: Path, name: str, samples: int | None) -> int:
    network, evidence, _ = public_problem(folder, name)
    if samples is None:
        exact_posterior(network, evidence)
    else:
        cutset = cutset_for("w-cutset", network, evidence, None, None)
        sampler = make_sampler("w-cutset", network, evidence, cutset, seed=0)
        sampler.advance(samples // sampler.count)
    unit = 1 if sys.platform == "darwin" else 1024
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * unit
