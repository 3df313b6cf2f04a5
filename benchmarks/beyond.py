"""The measurements of `auto`, and of the cutset search on large networks."""

import json
import math
import time
import tracemalloc
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple
from unittest.mock import patch

import numpy as np

from benchmarks.problems import Problem
from cutsetviz import infer, load
from cutsetviz.model.evidence import Evidence, unobserved
from cutsetviz.model.network import Network
from cutsetviz.sampling.options import Options
from cutsetviz.sampling.run import run_for_seconds
from cutsetviz.sampling.samplers import make_sampler
from cutsetviz.structure import w_cutset

W, SECONDS = 3, 3.0
_VISIBLE = 1e-3  # intervals are judged where a probability is at least this far from 0 and 1


class Outcome(NamedTuple):
    """`coverage` is the share of the 90% intervals that hold the truth."""

    mse: float
    coverage: float


def outcomes(problem: Problem, seeds: int) -> dict[str, Outcome]:
    """Means over the seeds. The methods take turns, which evens out a busy machine."""
    network, evidence, truth = problem
    cutset, _ = timed_search(network, evidence, W, is_nested=True)
    free = unobserved(network, evidence)
    exact = np.concatenate([truth[v] for v in free])
    found: dict[str, list[Outcome]] = {"auto": [], "w-cutset": [], "cutset-lw": []}
    for seed in range(seeds):
        for method, results in found.items():
            sampler = make_sampler(method, network, evidence, cutset, seed, Options(width=W))
            estimates, _, seconds, _ = run_for_seconds(sampler, SECONDS, lambda _: None)
            gaps = np.abs(np.concatenate([estimates.marginals[v] for v in free]) - exact)
            margins = np.concatenate([estimates.intervals[v] for v in free])
            judged = (np.minimum(exact, 1 - exact) > _VISIBLE) & (margins > 1e-8)
            mse = problem.mse(estimates.marginals) * seconds / SECONDS
            results.append(Outcome(mse, float(np.mean((gaps <= margins)[judged]))))
    return {method: Outcome(*np.mean(results, axis=0)) for method, results in found.items()}


def stuck_cases(folder: Path, seeds: int) -> Iterator[tuple[str, float, int]]:
    """Each case's name, auto's largest error on any seed, and the seeds on which it warned."""
    for path in sorted(folder.glob("*.expected.json")):
        case = json.loads(path.read_text(encoding="utf-8"))
        network = load(folder / case["network"])
        runs = [infer(network, case["evidence"], method="auto", w=W, seed=s) for s in range(seeds)]
        gap = max(
            np.abs(np.subtract(list(run.marginals[name].values()), truth)).max()
            for run in runs
            for name, truth in case["marginals"].items()
        )
        yield path.name.partition(".")[0], gap, sum(bool(run.warnings) for run in runs)


def timed_search(
    network: Network, evidence: Evidence, w: int, is_nested: bool = False
) -> tuple[tuple[int, ...], float]:
    """`is_nested` forces the search that smaller networks get."""
    with patch.object(w_cutset, "MOST_NESTED", math.inf if is_nested else w_cutset.MOST_NESTED):
        began = time.process_time()
        cutset = w_cutset.set_cover_w_cutset(network, evidence, w)
    return cutset, time.process_time() - began


def search_bytes(network: Network, evidence: Evidence) -> int:
    tracemalloc.start()
    w_cutset.set_cover_w_cutset(network, evidence, 2)
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    return peak
