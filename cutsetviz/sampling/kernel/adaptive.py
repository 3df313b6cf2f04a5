"""AIS-BN (Cheng and Druzdzel 2000): importance sampling that learns its own tables (2.5).

Each unobserved ancestor of a finding is drawn from an importance table, which moves towards
P(X | parents, e) in stages. All batches learn together, and are independent given the tables.
"""

import sys

import numpy as np

from cutsetviz.inference.belief_propagation import (
    compile_belief_propagation,
    iterative_belief_propagation,
)
from cutsetviz.inference.factor import log
from cutsetviz.model.evidence import Evidence
from cutsetviz.model.network import Floats, Network
from cutsetviz.sampling.estimates import LogEvidence, Tally
from cutsetviz.sampling.kernel.block import Block
from cutsetviz.sampling.kernel.importance import Weighting, weighted_counts
from cutsetviz.sampling.kernel.layout import FIRST_STATE, LOG_SCALE, WEIGHT, Layout
from cutsetviz.sampling.kernel.program import Integers, encode
from cutsetviz.sampling.kernel.sampler import Clock, require_room
from cutsetviz.sampling.kernel.schedule import Step, repeating
from cutsetviz.sampling.kernel.tensors import Table, TensorFactory
from cutsetviz.sampling.options import Options
from cutsetviz.sampling.plan import Plan

# The settings that are customary for AIS-BN.
_STAGES = 10
_STAGE_SAMPLES = 2500
_FIRST_RATE, _LAST_RATE = 0.4, 0.14
_SMALLEST_START = 0.04


class AdaptiveWeighting(Weighting):
    """The samples drawn while learning count until as many have followed; then they are dropped.

    Cheng and Druzdzel drop them at once, which would leave no estimate to show until later.
    """

    def __init__(
        self,
        network: Network,
        evidence: Evidence,
        seed: int,
        count: int,
        clock: Clock,
        budget: int,
        threads: int,
    ) -> None:
        sampled = [v for v in network.topological_order if v not in evidence]
        layout = Layout(network, evidence, sampled)
        uses, proposals, log_ratios = _forward_steps(network, evidence)
        schedule = repeating(uses + weighted_counts(sampled))
        require_room(layout, schedule, count, budget, tree=None)
        program = encode(layout, schedule, logarithmic=False)
        super().__init__(program, seed, count, clock, threads)

        self._tables = {
            v: (_by_row(program.views[proposals[v]]), _by_row(program.views[log_ratios[v]]))
            for v in log_ratios.keys() - evidence.keys()
        }
        self._stage_ends = sorted({-(-(k + 1) * _STAGE_SAMPLES // count) for k in range(_STAGES)})
        self.learning_samples = self._stage_ends[-1] * count
        self._history: dict[Block, list[Floats]] = {block: [] for block in self.blocks}
        self._learning_tally: Tally | None = None
        compile_belief_propagation()
        with self._timed():
            for block in self.blocks:
                for v, state in evidence.items():
                    block.memory[FIRST_STATE + v] = state
            flattened = _parents_of_unlikely_findings(network, evidence)
            for v in self._tables:
                own = _by_row(network.variables[v].table)
                self._propose(v, slice(None), _starting_table(own, v in flattened))
            self._use_new_tables()

    def tally(self) -> Tally:
        if self._learning_tally is None or self.samples >= 2 * self.learning_samples:
            return super().tally()
        return super().tally().plus(self._learning_tally)

    def log_evidence(self, tally: Tally, samples: int) -> LogEvidence | None:
        dropped = self.learning_samples if self.samples >= 2 * self.learning_samples else 0
        return super().log_evidence(tally, samples - dropped)

    def _sample(self, samples_each: int) -> None:
        if self.samples >= self.learning_samples:
            return super()._sample(samples_each)

        def sample_and_record(block: Block, _: int) -> None:
            weights_and_states = block.memory[: self._layout.first_bound, : block.used]
            for length in range(self.length, self.length + samples_each):
                block.run(drawn=length * len(self._layout.sampled))
                self._history[block].append(weights_and_states.copy())

        return self._for_each_block(sample_and_record)

    def _next_pause(self) -> int:
        return next((end for end in self._stage_ends if end > self.length), sys.maxsize)

    def _after_stint(self) -> None:
        if self.length in self._stage_ends:
            progress = self._stage_ends.index(self.length) / _STAGES
            self._learn(rate=_FIRST_RATE * (_LAST_RATE / _FIRST_RATE) ** progress)
        if self.length == self._stage_ends[-1]:
            self._learning_tally = self.tally()
            self._forget_samples()

    def _learn(self, rate: float) -> None:
        """Move each row that this stage visited towards its weighted frequencies."""
        rows = np.hstack([sample for history in self._history.values() for sample in history])
        self._history = {block: [] for block in self.blocks}
        if not rows[WEIGHT].any():
            return
        weights = rows[WEIGHT] * np.exp(rows[LOG_SCALE] - rows[LOG_SCALE].max())
        states = rows[FIRST_STATE:].astype(np.int64)
        network = self._layout.network
        for v, (table, _) in self._tables.items():
            family = tuple(states[each] for each in network.families[v])
            entries = np.ravel_multi_index(family, network.variables[v].table.shape)
            counts = np.bincount(entries, weights, table.size).reshape(table.shape)
            totals = counts @ np.ones(network.sizes[v])
            visited = np.flatnonzero(totals)
            frequencies = counts[visited] / totals[visited, None]
            self._propose(v, visited, (1 - rate) * table[visited] + rate * frequencies)
        self._use_new_tables()

    def _propose(self, variable: int, rows: Integers | slice, new: Floats) -> None:
        proposal, log_ratio = self._tables[variable]
        own = _by_row(self._layout.network.variables[variable].table)[rows]
        proposal[rows] = new
        log_ratio[rows] = log(np.divide(own, new, out=np.zeros_like(new), where=new > 0))

    def _use_new_tables(self) -> None:
        for block in self.blocks:
            block.set_up()  # a root's table is among what the setup computes


def adaptive_weighting(
    plan: Plan, seed: int, options: Options, clock: Clock, budget: int, threads: int
) -> Weighting:
    network, evidence = plan.network, plan.evidence
    return AdaptiveWeighting(network, evidence, seed, options.chains, clock, budget, threads)


def _by_row(table: Floats) -> Floats:
    return table.reshape(-1, table.shape[-1])


def _forward_steps(
    network: Network, evidence: Evidence
) -> tuple[list[Step], dict[int, Table], dict[int, Table]]:
    """A sample's draws and weights, the tables it draws from, and those of ln(P / Q) it adds."""
    make = TensorFactory(network, range(len(network)), logarithmic=False)
    relevant = network.ancestral_set(evidence)
    steps, proposals, log_ratios = [], {}, {}
    for v in network.topological_order:
        family, own = network.families[v], network.variables[v].table
        if v not in evidence:
            proposals[v] = Table(family, own, drift=0.0)
            steps.append(Step("draw", make.slice(proposals[v], released=v), v))
        if v in relevant:
            log_ratios[v] = Table(family, log(own), drift=0.0)
            steps.append(Step("add log", make.slice(log_ratios[v])))
    return steps, proposals, log_ratios


def _parents_of_unlikely_findings(network: Network, evidence: Evidence) -> set[int]:
    """A finding is unlikely if its prior, by belief propagation, is under half a uniform one."""
    priors = iterative_belief_propagation(network, Evidence(network)).marginals
    unlikely = [v for v, state in evidence.items() if priors[v][state] < 0.5 / network.sizes[v]]
    return {parent for v in unlikely for parent in network.parents[v]}


def _starting_table(own: Floats, flattened: bool) -> Floats:
    """Uniform rows, or the variable's own with small entries raised at the cost of the largest.

    Zeros stay, as a sample that drew one would have no weight.

    >>> _starting_table(np.array([0.99, 0.01, 0.0]), flattened=False).tolist()
    [0.96, 0.04, 0.0]
    """
    possible = own > 0
    if flattened:
        return np.asarray(possible / possible.sum(axis=-1, keepdims=True))
    # With many states, the usual floor would take more than the largest entry has.
    raised = np.maximum(own, possible * min(_SMALLEST_START, own.shape[-1] ** -2))
    largest = np.arange(own.shape[-1]) == own.argmax(axis=-1, keepdims=True)
    return np.asarray(raised - largest * (raised - own).sum(axis=-1, keepdims=True))
