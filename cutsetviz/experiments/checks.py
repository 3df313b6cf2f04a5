"""The checks and the theory of a chain, for pages that run no race. All users share them."""

from cutsetviz.checkpoints import checkpoint
from cutsetviz.errors import TooLargeError
from cutsetviz.experiments.cache import shared
from cutsetviz.experiments.entrants import advance_to
from cutsetviz.experiments.replay import start_chains
from cutsetviz.inference.budget import table_entries
from cutsetviz.sampling.blocking import block_plans
from cutsetviz.sampling.diagnostics import Doubt, examine
from cutsetviz.sampling.methods import METHODS
from cutsetviz.sampling.opinions import Opinions
from cutsetviz.sampling.options import DEFAULT_OPTIONS, DEFAULT_SAMPLES, Estimator
from cutsetviz.sampling.plan import Plan
from cutsetviz.sampling.theory import chain_theory

_WORK = 2 * 10**8
"""Table entries for the run that is checked."""

_MOST_TUPLES = 2**14


def chain_warning(plan: Plan, seed: int, w: int | None = None) -> str | None:
    doubt = chain_doubt(plan, seed, w)
    return f"In a trial of {DEFAULT_OPTIONS.chains} such chains: {doubt}" if doubt else None


@shared(32, "The check for a stuck chain")
def chain_doubt(plan: Plan, seed: int, w: int | None) -> Doubt | None:
    """What is wrong with the usual run of this plan, whose first chain the Step page shows.

    With `w`, the run is that of blocked Gibbs.
    """
    plans = (plan,) if w is None else block_plans(plan.network, plan.evidence, w)
    work = sum(each.entries_per_sample for each in plans)
    samples = min(DEFAULT_SAMPLES, _WORK // max(1, work))
    if not plan.cutset or samples < DEFAULT_OPTIONS.chains:
        return None
    chains = start_chains(plan, seed, DEFAULT_OPTIONS.chains, w)
    for _ in advance_to(chains, samples // chains.count):
        checkpoint()
    estimates = chains.estimates()
    assert estimates is not None
    opinions = Opinions(plan.network, plan.evidence, seed)
    method = METHODS["w-cutset" if w is None else "blocked"]
    return examine(opinions, estimates, chains.samples, method, chains.cutset)


def error_constant(plan: Plan, estimator: Estimator = "mixture") -> float | None:
    """K of MSE = K / samples. None if the chain has islands, or if K would take long to compute."""
    tuples = table_entries(plan.network, plan.cutset)
    if not plan.cutset or tuples > _MOST_TUPLES or tuples * plan.entries_per_sample > _WORK:
        return None
    try:
        return _error_constant(plan, estimator)
    except TooLargeError:
        return None


@shared(128, "The theory of the chains")
def _error_constant(plan: Plan, estimator: Estimator) -> float | None:
    return chain_theory(plan, estimator).error_constant
