"""Every sampler on one instance of a benchmark."""

from itertools import count
from pathlib import Path

import numpy as np

from cutsetviz.errors import ImpossibleEvidenceError, TooLargeError
from cutsetviz.experiments import entrants
from cutsetviz.experiments.curves import take_reading
from cutsetviz.experiments.racers import Instance, Racer, method_of, w_of
from cutsetviz.inference.belief_propagation import iterative_belief_propagation
from cutsetviz.inference.budget import MEMORY_BUDGET
from cutsetviz.inference.exact import Posterior, exact_posterior
from cutsetviz.model.evidence import Evidence
from cutsetviz.model.network import Network
from cutsetviz.model.settings import Settings
from cutsetviz.sampling.estimates import Estimates
from cutsetviz.sampling.kernel.sampler import cpu_clock
from cutsetviz.sampling.samplers import own_cutset
from cutsetviz.structure.elimination import adjusted_elimination
from cutsetviz.structure.loop_cutset import greedy_loop_cutset
from cutsetviz.structure.w_cutset import nested_w_cutsets
from cutsetviz.study import paper
from cutsetviz.study.benchmarks import BENCHMARKS, FURTHER_KEYS, draw_problem
from cutsetviz.study.exact_by_parts import posterior_by_parts
from cutsetviz.study.records import CHAINS, Checkpoint, Design, Run, Task, Trial

_SMALLEST_W = 2


def run_trial(task: Task, design: Design, file: Path | None, memory: int = MEMORY_BUDGET) -> Trial:
    """An instance with impossible findings, or with no exact answer in `memory`, is drawn again."""
    benchmark = BENCHMARKS[task.benchmark]
    too_wide = 0
    for attempt in count():
        seed = int(np.random.SeedSequence([design.seed, task.number, attempt]).generate_state(1)[0])
        network, evidence = draw_problem(benchmark, file, seed)
        began = cpu_clock()
        try:
            posterior, by_parts = _solve(network, evidence, memory)
            break
        except TooLargeError:
            too_wide += 1
        except ImpossibleEvidenceError:
            continue
    exact_seconds = cpu_clock() - began

    instance = Instance(network, evidence, seed, posterior)
    # As in 4.1.1. The paper has no memo of repeated tuples.
    settings = Settings(seconds=design.seconds, chains=CHAINS, burn_in=0, start="ibp", memo=False)
    lengths = paper.CHAIN_LENGTHS.get(benchmark.key, {})
    runs = {
        racer.key: _sample(racer, instance, settings, int(lengths.get(racer.key, 0)))
        for racer in _racers(instance, benchmark.sampler_keys + FURTHER_KEYS)
    }
    return Trial(
        variables=len(network),
        findings=len(evidence),
        width=adjusted_elimination(network, evidence).width,
        log_p_evidence=posterior.log_p_evidence,
        exact_seconds=exact_seconds,
        solved_by_parts=by_parts,
        too_wide=too_wide,
        runs=runs | {"ibp": _propagate_beliefs(instance)},
    )


def _solve(network: Network, evidence: Evidence, memory: int) -> tuple[Posterior, bool]:
    try:
        return exact_posterior(network, evidence, memory), False
    except TooLargeError:
        return posterior_by_parts(network, evidence, memory), True


def _racers(instance: Instance, keys: tuple[str, ...]) -> list[Racer]:
    network, evidence = instance.network, instance.evidence
    by_width = {}
    for w, cutset in nested_w_cutsets(network, evidence):
        by_width[w] = cutset
        if w <= _SMALLEST_W:
            break

    def sampled(key: str) -> tuple[int, ...]:
        if (w := w_of(key)) is not None:
            return by_width.get(w, ())
        if key == "loop":
            return greedy_loop_cutset(network, evidence)
        return own_cutset(method_of(key).name, network, evidence, _SMALLEST_W)

    return [Racer(key, sampled(key), w=_SMALLEST_W) for key in keys]


def _sample(racer: Racer, instance: Instance, settings: Settings, paper_length: int) -> Run:
    """Reads the chains at the paper's length too, even if that takes longer than the budget."""
    size = len(racer.cutset)
    width = adjusted_elimination(instance.network, [*instance.evidence, *racer.cutset]).width
    try:
        sampler = entrants.start(racer, instance, settings, MEMORY_BUDGET)
    except TooLargeError:
        return Run(size, width, [])
    checkpoints: list[Checkpoint] = []
    disagree = False
    while True:
        length = entrants.next_length(racer, instance, sampler, settings)
        if sampler.length < paper_length:
            length = min(length or paper_length, paper_length)
        if length is None:
            return Run(size, width, checkpoints, disagree)
        sampler.advance(length - sampler.length)
        if reading := entrants.read(sampler, instance):
            checkpoints.append(Checkpoint(sampler.samples, reading.seconds, dict(reading.errors)))
            disagree = bool(reading.disagreeing)


def _propagate_beliefs(instance: Instance) -> Run:
    began = cpu_clock()
    beliefs = iterative_belief_propagation(instance.network, instance.evidence)
    seconds = cpu_clock() - began
    reading = take_reading(instance, Estimates(beliefs.marginals, None, ()), seconds, chains=1)
    return Run(0, 0, [Checkpoint(0, seconds, dict(reading.errors))])
