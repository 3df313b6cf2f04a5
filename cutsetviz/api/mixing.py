"""`mixing`: the exact long-run error of a Markov chain."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from cutsetviz.api.inputs import Likelihoods, checked_problem, chosen_cutset
from cutsetviz.api.naming import names
from cutsetviz.api.progress import shown_progress
from cutsetviz.errors import CutsetvizError
from cutsetviz.inference.support import require_possible
from cutsetviz.model.evidence import unobserved
from cutsetviz.model.network import Network
from cutsetviz.sampling.plan import make_plan
from cutsetviz.sampling.theory import chain_theory


@dataclass(frozen=True)
class Mixing:
    """In the long run, MSE = `error_constant` / samples. It is None if there are several islands.

    `order` has the sampled variables as they are redrawn, and `tuples` counts their possible joint
    values. `term_variance` is what the constant would be if the samples were independent, and
    `autocorrelation_time` is the one over the other.
    """

    order: tuple[str, ...]
    tuples: int
    islands: int
    error_constant: float | None
    term_variance: float
    autocorrelation_time: float | None


def mixing(
    network: Network,
    evidence: Mapping[str, str] | None = None,
    *,
    likelihood: Likelihoods | None = None,
    gibbs: bool = False,
    w: int | None = None,
    cutset: Iterable[str] | None = None,
) -> Mixing:
    """How a chain's error falls, computed without sampling.

    The chain samples every unobserved variable if `gibbs`, or the named `cutset`, or a w-cutset
    or, with none of these, a loop-cutset.

    >>> from cutsetviz import load
    >>> mixing(load("asia"), {"XRay": "positive"}, gibbs=True).islands
    2
    """
    network, findings = checked_problem(network, evidence, likelihood)
    if not isinstance(gibbs, bool):
        raise CutsetvizError(f"'gibbs' must be True or False, not {gibbs!r}.")
    if gibbs + (w is not None) + (cutset is not None) > 1:
        raise CutsetvizError("Give only one of 'gibbs', 'w' and 'cutset'.")
    require_possible(network, findings)
    if not (free := unobserved(network, findings)):
        raise CutsetvizError("Every variable is observed, so there is no chain. Retract a finding.")
    with shown_progress("Listing the chain's tuples"):
        sampled = free if gibbs else chosen_cutset(network, findings, w, cutset)
        plan = make_plan(network, findings, sampled)
        theory = chain_theory(plan)
    return Mixing(
        names(network, plan.cutset),
        len(theory.tuples),
        theory.islands,
        theory.error_constant,
        theory.term_variance,
        theory.autocorrelation_time,
    )
