"""What each method of `infer` does, once its arguments have been checked."""

import math
import time
from collections.abc import Collection, Iterable, Iterator
from dataclasses import replace
from typing import NamedTuple

from cutsetviz.api.inputs import chosen_cutset
from cutsetviz.api.naming import distributions, names
from cutsetviz.api.results import Inference
from cutsetviz.errors import CutsetvizError
from cutsetviz.inference.belief_propagation import (
    compile_belief_propagation,
    iterative_belief_propagation,
)
from cutsetviz.inference.exact import exact_posterior
from cutsetviz.inference.support import require_possible
from cutsetviz.model.evidence import Evidence
from cutsetviz.model.network import Network
from cutsetviz.sampling.conditioning import conditioned_posterior
from cutsetviz.sampling.diagnostics import examine, with_honest_intervals
from cutsetviz.sampling.methods import METHODS
from cutsetviz.sampling.opinions import Opinions
from cutsetviz.sampling.options import DEFAULT_SAMPLES, DEFAULT_W, Options
from cutsetviz.sampling.plan import make_plan
from cutsetviz.sampling.run import Progress, Run, run_for_samples, run_for_seconds
from cutsetviz.sampling.samplers import Sampler, make_sampler, own_cutset
from cutsetviz.structure.elimination import adjusted_elimination
from cutsetviz.structure.loops import surviving_loop


class Sampling(NamedTuple):
    """The arguments of `infer` that only samplers use."""

    samples: int | None
    seconds: float | None
    options: Options
    seed: int
    threads: int
    progress: Progress | None


def cutset_for(
    method: str, network: Network, evidence: Evidence, w: int | None, named: Iterable[str] | None
) -> tuple[int, ...]:
    """The variables that the method samples or conditions on."""
    uses = METHODS[method].uses
    if "cutset" not in uses:
        width = DEFAULT_W if w is None else w
        return own_cutset(method, network, evidence, width) if "samples" in uses else ()
    if method == "w-cutset" and w is None:
        w = DEFAULT_W
    return chosen_cutset(network, evidence, w if "w" in uses else None, named)


def shortfalls(
    method: str, network: Network, fixed: Collection[int], w: int | None
) -> Iterator[str]:
    """Any cutset gives valid estimates, but the caller's may not be what they take it for."""
    if method == "loop-cutset":
        if loop := surviving_loop(network, fixed):
            path = " - ".join(names(network, loop.variables))
            yield f"The cutset was used, but it is not a loop-cutset: it leaves the loop {path}."
    elif w is not None and (width := adjusted_elimination(network, fixed).width) > w:
        yield f"The cutset was used, but it leaves width {width}, more than w = {w}."


def run_method(
    method: str, network: Network, evidence: Evidence, cutset: tuple[int, ...], sampling: Sampling
) -> Inference:
    if method in ("exact", "conditioning"):
        return _exact(method, network, evidence, cutset)
    if not METHODS[method].is_markov_chain:  # a chain finds this out as it looks for its start
        require_possible(network, evidence)
    if method == "ibp":
        return _beliefs(network, evidence)
    return _sampled(method, network, evidence, cutset, sampling)


def _exact(method: str, network: Network, evidence: Evidence, cutset: tuple[int, ...]) -> Inference:
    began = time.perf_counter()
    if method == "exact":
        posterior = exact_posterior(network, evidence)
    else:
        posterior = conditioned_posterior(make_plan(network, evidence, cutset))
    seconds = time.perf_counter() - began
    marginals = distributions(network, enumerate(posterior.marginals))
    return Inference(
        marginals, posterior.log_p_evidence, names(network, cutset), 0, seconds, None, ()
    )


def _beliefs(network: Network, evidence: Evidence) -> Inference:
    compile_belief_propagation()
    began = time.perf_counter()
    beliefs = iterative_belief_propagation(network, evidence)
    seconds = time.perf_counter() - began
    unsettled = (
        f"Belief propagation had not converged after {beliefs.iterations} iterations. "
        "These are its last beliefs."
    )
    marginals = distributions(network, enumerate(beliefs.marginals))
    warnings = () if beliefs.converged else (unsettled,)
    return Inference(marginals, None, (), 0, seconds, None, warnings)


def _sampled(
    method: str, network: Network, evidence: Evidence, cutset: tuple[int, ...], sampling: Sampling
) -> Inference:
    sampler, run = _run(method, network, evidence, cutset, sampling)
    estimates, samples, seconds, log_evidence = run
    if estimates is None and METHODS[method].is_markov_chain:
        raise CutsetvizError(
            f"The run ended after {samples:,} samples, before each chain had finished its burn-in "
            f"of {sampling.options.burn_in:,}. Run for longer, or shorten the burn-in."
        )
    if estimates is None:
        raise CutsetvizError(
            f"None of the {samples:,} samples fits the evidence, so every weight is zero. "
            "Draw more samples, or use the method auto."
        )
    # With an empty cutset, nothing was drawn.
    opinions = Opinions(network, evidence, sampling.seed, None if cutset else estimates.marginals)
    doubt = examine(opinions, estimates, samples, METHODS[method], cutset)
    intervals = with_honest_intervals(opinions, estimates, samples).intervals
    return Inference(
        marginals=distributions(network, enumerate(estimates.marginals)),
        log_p_evidence=log_evidence.value if log_evidence else None,
        cutset=names(network, sampler.cutset),
        samples=samples,
        seconds=seconds,
        interval=None if intervals is None else distributions(network, enumerate(intervals)),
        warnings=(str(doubt),) if doubt else (),
        log_p_evidence_interval=log_evidence.half_width if log_evidence else None,
        explanation=sampler.explanation,
    )


def _run(
    method: str, network: Network, evidence: Evidence, cutset: tuple[int, ...], sampling: Sampling
) -> tuple[Sampler, Run]:
    samples, seconds, options, seed, threads, progress = sampling
    samples = int(samples or DEFAULT_SAMPLES)
    chains = int(options.chains if seconds else min(options.chains, samples))
    options = replace(options, chains=chains, burn_in=int(options.burn_in))
    options = replace(options, most_seconds=float(seconds or math.inf))
    sampler = make_sampler(
        method, network, evidence, cutset, seed, options, time.perf_counter, threads=threads
    )
    report = progress or (lambda _: None)
    if seconds:
        return sampler, run_for_seconds(sampler, float(seconds), report)
    return sampler, run_for_samples(sampler, samples, report)
