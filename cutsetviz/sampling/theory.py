"""The exact long-run error of a chain (equation 10): after T samples, the MSE tends to K / T."""

from dataclasses import dataclass
from itertools import accumulate

import numpy as np

from cutsetviz.errors import TooLargeError
from cutsetviz.inference.budget import (
    ENTRY_BYTES,
    MEMORY_BUDGET,
    readable_count,
    require_memory,
    table_entries,
)
from cutsetviz.model.evidence import unobserved
from cutsetviz.model.network import Floats
from cutsetviz.sampling.kernel.program import Integers
from cutsetviz.sampling.kernel.terms import tuple_terms
from cutsetviz.sampling.options import Estimator
from cutsetviz.sampling.plan import Plan
from cutsetviz.sampling.tuples import islands, tuple_logs

MOST_TUPLES = 2**17
_MOST_WORK = 2 * 10**10
"""Table entries over all tuples: about ten seconds of the kernel."""

_COLUMNS_AT_ONCE = 256
# Relative to a term's mean square, any less variance is rounding.
_NO_VARIANCE = 1e-28


@dataclass(frozen=True)
class Theory:
    """A chain with a systematic scan, once it has forgotten its start.

    `tuples` has a row for each possible tuple, with its values in the order of `plan.cutset`.
    `probabilities`, `island_of` and `terms` have the same rows. The columns of `terms`, and the
    variances, are the states of the unobserved variables in file order. A long-run variance is
    that of an estimate times its samples; with several islands there is none.
    """

    tuples: Integers
    probabilities: Floats
    island_of: Integers
    terms: Floats
    term_variances: Floats
    long_run_variances: Floats | None

    @property
    def islands(self) -> int:
        return int(self.island_of.max()) + 1

    @property
    def term_variance(self) -> float:
        """What K would be if the samples were independent."""
        return float(self.term_variances.mean())

    @property
    def error_constant(self) -> float | None:
        """K."""
        return None if self.long_run_variances is None else float(self.long_run_variances.mean())

    @property
    def autocorrelation_time(self) -> float | None:
        """How many samples are worth one independent sample. None too if no term varies."""
        constant = self.error_constant
        return (
            constant / self.term_variance if constant is not None and self.term_variance else None
        )


def chain_theory(
    plan: Plan, estimator: Estimator = "mixture", most_tuples: int = MOST_TUPLES
) -> Theory:
    """Raises TooLargeError, at once, for more than `most_tuples`."""
    from cutsetviz.sampling.transitions import Transitions  # late, because SciPy is slow to load

    network = plan.network
    _require_small(plan, most_tuples)
    varying = [v for v in plan.cutset if network.sizes[v] > 1]
    logs = tuple_logs(network, plan.evidence, varying) if varying else np.zeros(())
    possible = np.atleast_1d(logs > -np.inf)
    tuples = np.zeros((np.count_nonzero(possible), len(plan.cutset)), dtype=np.int64)
    tuples[:, [network.sizes[v] > 1 for v in plan.cutset]] = np.argwhere(possible)[:, : logs.ndim]
    terms, island_of = tuple_terms(plan, tuples, estimator), islands(possible)[possible]
    moves = Transitions(logs)
    probabilities = moves.roots**2

    def centred(columns: Integers) -> Floats:
        chosen = terms[:, columns]
        return np.asarray(moves.roots[:, None] * (chosen - probabilities @ chosen))

    turns, twins = _columns(plan, varying if estimator == "mixture" else [])
    variances, long_run = np.zeros((2, terms.shape[1]))
    distinct = np.unique(twins)
    for columns in np.array_split(distinct, -(-len(distinct) // _COLUMNS_AT_ONCE)):
        spreads = (centred(columns) ** 2).sum(axis=0)
        varies = spreads > _NO_VARIANCE * (probabilities @ terms[:, columns] ** 2)
        columns = columns[varies]
        variances[columns] = spreads[varies]
        if columns.size and not island_of.any():
            # A term that is read in mid-sweep is carried to the sweep's start, and to its end.
            earlier, later = centred(columns), centred(columns)
            for turn in np.unique(turns[columns]).tolist():
                alike = turns[columns] == turn
                later[:, alike] = moves.redraw(later[:, alike], reversed(range(turn)))
                earlier[:, alike] = moves.redraw(earlier[:, alike], moves.axes[turn:])
            covariances = (earlier * moves.summed_over_lags(later)).sum(axis=0)
            long_run[columns] = variances[columns] + 2 * covariances
    return Theory(
        tuples,
        probabilities,
        island_of,
        terms,
        variances[twins],
        None if island_of.any() else long_run[twins],
    )


def _columns(plan: Plan, read_at_redraw: list[int]) -> tuple[Integers, Integers]:
    """For each column, the redraws of a sweep before its term, and a column that varies alike.

    A term that is read after a whole sweep has none before it. The two states of a variable add up
    to 1, so one stands for both.
    """
    sizes, free = plan.network.sizes, unobserved(plan.network, plan.evidence)
    starts = accumulate((sizes[v] for v in free), initial=0)
    turns: list[int] = []
    twins: list[int] = []
    for v, start in zip(free, starts, strict=False):
        turns += [read_at_redraw.index(v) if v in read_at_redraw else 0] * sizes[v]
        twins += [start, start] if sizes[v] == 2 else range(start, start + sizes[v])
    return np.array(turns), np.array(twins)


def _require_small(plan: Plan, most_tuples: int) -> None:
    network = plan.network
    tuples = table_entries(network, plan.cutset)
    most = min(most_tuples, max(1, _MOST_WORK // max(1, plan.entries_per_sample)))
    remedy = "Choose a smaller cutset, or measure the error with a race."
    if tuples > most:
        raise TooLargeError(
            f"The theory of a chain lists every tuple. These {len(plan.cutset)} variables have "
            f"{readable_count(tuples)}, and the limit here is {most:,}. {remedy}"
        )
    states = sum(network.sizes[v] for v in unobserved(network, plan.evidence))
    require_memory(2 * ENTRY_BYTES * tuples * states, MEMORY_BUDGET, "The chain's theory", remedy)
