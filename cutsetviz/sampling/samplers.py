"""Every sampler, by the name of its method."""

from importlib import import_module

from cutsetviz.errors import CutsetvizError
from cutsetviz.inference.belief_propagation import compile_belief_propagation
from cutsetviz.inference.budget import MEMORY_BUDGET
from cutsetviz.model.evidence import Evidence, unobserved
from cutsetviz.model.network import Network
from cutsetviz.sampling.kernel.adaptive import AdaptiveWeighting
from cutsetviz.sampling.kernel.chains import Chains
from cutsetviz.sampling.kernel.importance import likelihood_weighting
from cutsetviz.sampling.kernel.sampler import Clock, Sampler, cpu_clock
from cutsetviz.sampling.options import DEFAULT_OPTIONS, Options
from cutsetviz.sampling.plan import make_plan

__all__ = ["Sampler", "make_sampler", "warm_up"]


def make_sampler(
    method: str,
    network: Network,
    evidence: Evidence,
    cutset: tuple[int, ...],
    seed: int,
    options: Options = DEFAULT_OPTIONS,
    clock: Clock = cpu_clock,
    budget: int = MEMORY_BUDGET,
    threads: int = 1,
) -> Sampler:
    """Raises TooLargeError, before allocating, if it needs more than `budget` bytes.

    Gibbs, likelihood weighting and AIS-BN ignore `cutset`: they sample every unobserved variable.
    """
    if method == "ais-bn":
        return AdaptiveWeighting(network, evidence, seed, options.chains, clock, budget, threads)
    sampled = unobserved(network, evidence) if method in ("gibbs", "lw") else cutset
    plan = make_plan(network, evidence, sampled)
    if method in ("lw", "cutset-lw"):
        return likelihood_weighting(plan, seed, options.chains, clock, budget, threads)
    if method in ("gibbs", "loop-cutset", "w-cutset"):
        return Chains(plan, seed, None, clock, budget, options, threads)
    raise CutsetvizError(f"There is no sampler '{method}'.")


def warm_up() -> None:
    """Compile every kernel, or load it from Numba's cache."""
    compile_belief_propagation()
    import_module("cutsetviz.sampling.kernel.interpreter")
    import_module("cutsetviz.sampling.kernel.memo_walk")
