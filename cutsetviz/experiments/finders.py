"""The cutset finders side by side (3.5)."""

import time
from collections.abc import Iterator
from typing import NamedTuple

from cutsetviz.experiments.checks import error_constant
from cutsetviz.experiments.results import plan
from cutsetviz.inference.budget import table_entries
from cutsetviz.model.evidence import Evidence
from cutsetviz.model.network import Network
from cutsetviz.sampling.beyond.weak_cutset import weakly_tied_cutset
from cutsetviz.structure.elimination import adjusted_elimination
from cutsetviz.structure.loop_cutset import greedy_loop_cutset
from cutsetviz.structure.w_cutset import W_CUTSET_FINDERS

SEARCH_SECONDS = 5.0


class Finding(NamedTuple):
    """What one finder gave. `w` is its bound, or None if it looks for a loop-cutset.

    `error_constant` is K of MSE = K / samples, where the chain is ergodic and small enough.
    """

    finder: str
    w: int | None
    cutset: tuple[int, ...]
    tuples: int
    width: int
    seconds: float
    error_constant: float | None


def compare_finders(
    network: Network, evidence: Evidence, w: int, search_seconds: float = SEARCH_SECONDS
) -> Iterator[Finding]:
    from cutsetviz.structure.minimum_loop_cutset import minimum_loop_cutset  # SciPy is slow to load

    def measured(finder: str, bound: int | None, cutset: tuple[int, ...], began: float) -> Finding:
        seconds = time.perf_counter() - began
        width = adjusted_elimination(network, [*evidence, *cutset]).width
        tuples, constant = (
            table_entries(network, cutset),
            error_constant(plan(network, evidence, cutset)),
        )
        return Finding(finder, bound, cutset, tuples, width, seconds, constant)

    began = time.perf_counter()
    yield measured("greedy", None, greedy_loop_cutset(network, evidence), began)
    began = time.perf_counter()
    best = minimum_loop_cutset(network, evidence, search_seconds)
    label = "proved minimum" if best.proved else "best found, not proved"
    yield measured(label, None, best.cutset, began)
    finders = dict(W_CUTSET_FINDERS)
    finders["weakly-tied"] = weakly_tied_cutset.__wrapped__  # timed, so not from the cache
    for name, finder in finders.items():
        began = time.perf_counter()
        yield measured(name, w, finder(network, evidence, w), began)
