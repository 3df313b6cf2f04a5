"""Starting a sampler of `methods.py` by its name."""

from collections.abc import Callable
from importlib import import_module
from pkgutil import resolve_name

from cutsetviz.errors import CutsetvizError
from cutsetviz.inference.belief_propagation import compile_belief_propagation
from cutsetviz.inference.budget import MEMORY_BUDGET
from cutsetviz.model.evidence import Evidence, unobserved
from cutsetviz.model.network import Network
from cutsetviz.sampling.kernel.sampler import Clock, Sampler, cpu_clock
from cutsetviz.sampling.methods import METHODS
from cutsetviz.sampling.options import DEFAULT_OPTIONS, Options
from cutsetviz.sampling.plan import Plan, make_plan

__all__ = ["Sampler", "make_sampler", "own_cutset", "warm_up"]

Constructor = Callable[[Plan, int, Options, Clock, int, int], Sampler]
"""From the plan, the seed, the options, a clock, the memory budget and the threads."""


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

    A method that takes no cutset ignores `cutset`.
    """
    declared = METHODS.get(method)
    if declared is None or not declared.is_sampler:
        raise CutsetvizError(f"There is no sampler '{method}'.")
    construct: Constructor = resolve_name(f"cutsetviz.sampling.{declared.constructor}")
    sampled = (
        cutset if declared.takes_cutset else own_cutset(method, network, evidence, options.width)
    )
    return construct(make_plan(network, evidence, sampled), seed, options, clock, budget, threads)


def own_cutset(method: str, network: Network, evidence: Evidence, w: int) -> tuple[int, ...]:
    """What a sampler that takes no cutset samples; for `auto`, what it begins with."""
    if (chooser := METHODS[method].chooser) is None:
        return unobserved(network, evidence)
    cutset: tuple[int, ...] = resolve_name(f"cutsetviz.sampling.{chooser}")(network, evidence, w)
    return cutset


def warm_up() -> None:
    """Compile every kernel, or load it from Numba's cache."""
    compile_belief_propagation()
    import_module("cutsetviz.sampling.kernel.interpreter")
    import_module("cutsetviz.sampling.kernel.memo_walk")
