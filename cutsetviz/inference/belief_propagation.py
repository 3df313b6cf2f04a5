"""Iterative belief propagation (2.2.2): Pearl's messages, passed as if there were no loops."""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import accumulate, pairwise

import numpy as np

from cutsetviz.inference.support import require_possible
from cutsetviz.model.evidence import Evidence
from cutsetviz.model.network import Floats, Network

MOST_ITERATIONS = 25  # enough on every network of the paper (2.2.2)
TOLERANCE = 1e-9
# Up to this many table entries, plain Python is done long before the compiler would be.
_FEW_ENTRIES = 1000


@dataclass(frozen=True)
class Beliefs:
    """Approximate P(X | e) for every variable, observed ones one-hot; exact without loops.

    `log_messages` has each table's message to each variable of its family, end to end.
    """

    marginals: tuple[Floats, ...]
    iterations: int
    converged: bool
    log_messages: Floats

    def messages_by_table(self, network: Network) -> list[dict[int, Floats]]:
        """For each table, the logarithm of its message to each variable of its family."""
        ends = np.cumsum([network.sizes[v] for family in network.families for v in family])
        pieces = iter(np.split(self.log_messages, ends))
        return [{v: next(pieces) for v in family} for family in network.families]


def compile_belief_propagation() -> None:
    """Compile the loops, or load them from Numba's cache. Call this before timing them."""
    from cutsetviz.inference import belief_kernel  # late, because Numba is slow to load

    belief_kernel.compiled_sweep()


def iterative_belief_propagation(network: Network, evidence: Evidence) -> Beliefs:
    """An iteration updates every table from the roots down, then from the findings up."""
    from cutsetviz.inference import belief_kernel  # late, because Numba is slow to load

    starts = list(accumulate(network.sizes, initial=0))
    totals = np.zeros(starts[-1])
    for v, state in evidence.items():
        totals[starts[v] : starts[v + 1]] = belief_kernel.LOG_ZERO
        totals[starts[v] + state] = 0.0
    small = sum(variable.table.size for variable in network.variables) <= _FEW_ENTRIES
    interpreted = small and not belief_kernel.compiled_sweep.cache_info().currsize
    sweep = belief_kernel.sweep if interpreted else belief_kernel.compiled_sweep()
    messages = np.zeros(sum(network.sizes[v] for family in network.families for v in family))
    update = _bound(sweep, network, starts, totals, messages)

    # A barren variable tells its parents nothing, so one pass at the end serves them all.
    relevant = network.ancestral_set(evidence)
    down = [v for v in network.topological_order if v in relevant]
    iterations, converged = 0, False
    while not converged and iterations < MOST_ITERATIONS:
        converged = update(down + down[::-1]) < TOLERANCE
        iterations += 1
    update([v for v in network.topological_order if v not in relevant])

    peaks = np.maximum.reduceat(totals, starts[:-1])
    if (peaks <= belief_kernel.LOG_ZERO).any():
        require_possible(network, evidence)
    weights = np.exp(totals - peaks.repeat(network.sizes))
    weights /= np.add.reduceat(weights, starts[:-1]).repeat(network.sizes)
    marginals = tuple(weights[start:stop] for start, stop in pairwise(starts))
    for v, state in evidence.items():
        marginals[v][:] = np.arange(network.sizes[v]) == state
    return Beliefs(marginals, iterations, converged, messages)


def _bound(
    sweep: Callable[..., float],
    network: Network,
    starts: list[int],
    totals: Floats,
    messages: Floats,
) -> Callable[[list[int]], float]:
    """The sweep over this network's flat arrays, as a function of the order alone."""
    ends = np.array([v for family in network.families for v in family], dtype=np.int64)
    sizes = np.array(network.sizes, dtype=np.int64)[ends]
    edges = np.column_stack([sizes, np.array(starts)[ends], sizes.cumsum() - sizes])
    edge_starts = np.cumsum([0, *map(len, network.families)])
    tables = [variable.table for variable in network.variables]
    table_starts = np.cumsum([0, *(table.size for table in tables)])
    flat = np.concatenate([np.empty(0), *tables], axis=None)
    incoming = np.zeros_like(messages)
    work = np.empty(max(((table.ndim + 2) * table.size for table in tables), default=0))
    layout = (flat, table_starts, edges, edge_starts, totals, messages, incoming, work)
    return lambda order: sweep(np.array(order, dtype=np.int64), *layout)
