"""Guided weighting: independent weighted samples of a cutset, spread evenly over their space."""

from collections.abc import Collection
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from cutsetviz.inference.belief_propagation import (
    Beliefs,
    compile_belief_propagation,
    iterative_belief_propagation,
)
from cutsetviz.inference.ties import judge_ties
from cutsetviz.model.evidence import Evidence
from cutsetviz.model.network import Network
from cutsetviz.sampling.beyond.barren import without_barren
from cutsetviz.sampling.beyond.completion import completion
from cutsetviz.sampling.beyond.guided import guided_proposal
from cutsetviz.sampling.beyond.weak_cutset import quiet_cutset
from cutsetviz.sampling.estimates import LogEvidence, Tally
from cutsetviz.sampling.kernel.block import Block
from cutsetviz.sampling.kernel.circuit import exact_terms
from cutsetviz.sampling.kernel.importance import Weighting, weighted_counts
from cutsetviz.sampling.kernel.layout import LEAST_SHARE, Layout
from cutsetviz.sampling.kernel.program import Program
from cutsetviz.sampling.kernel.sampler import Clock, compiled_program, cpu_clock
from cutsetviz.sampling.kernel.schedule import repeating
from cutsetviz.sampling.kernel.strength import needs_logarithms
from cutsetviz.sampling.options import Options
from cutsetviz.sampling.plan import Plan, make_plan
from cutsetviz.structure.elimination import adjusted_elimination, first_too_wide
from cutsetviz.structure.moral import moral_graph

# Unlikely states are drawn more often than they deserve, in at most this share of the samples.
_MOST_SPENT_ON_DOUBT, _LARGEST_LEAST_SHARE = 0.2, 0.02
_SEARCHED_WIDTHS = 2  # the search for orders seldom beats min-fill by more than this factor


@dataclass(frozen=True, eq=False)
class Guide:
    """The plans of guided weighting, which no seed changes.

    `core` leaves out the barren variables. `seconds` is what belief propagation took.
    """

    core: Plan
    whole: Plan
    beliefs: Beliefs
    seconds: float
    is_blind: bool = False

    def on(self, cutset: Collection[int]) -> "Guide":
        """The same for another cutset of the whole network."""
        core, whole = self.core, self.whole
        inner = [v for v in cutset if v not in core.evidence]
        return replace(
            self,
            core=make_plan(core.network, core.evidence, inner),
            whole=make_plan(whole.network, whole.evidence, cutset),
        )

    def blind(self) -> "Guide":
        """The same with even averages, for where belief propagation is sure and wrong."""
        messages = np.zeros_like(self.beliefs.log_messages)
        beliefs = replace(self.beliefs, log_messages=messages)
        return replace(self, beliefs=beliefs, seconds=0.0, is_blind=True)


@lru_cache(4)
def make_guide(network: Network, evidence: Evidence, w: int) -> Guide:
    """The findings' ancestors get a cutset of their own, which is often far smaller."""
    compile_belief_propagation()
    began = cpu_clock()
    beliefs = iterative_belief_propagation(network, evidence)
    seconds = cpu_clock() - began
    core, cut_loose = without_barren(network, evidence)
    inner, outer = set[int](), set[int]()
    if not _fits(network, evidence, w):
        ties = judge_ties(network, evidence, beliefs)
        inner = quiet_cutset(core, cut_loose, w, ties)
        outer = inner | quiet_cutset(network, {*evidence, *inner}, w, ties)
    plans = make_plan(core, cut_loose, inner), make_plan(network, evidence, outer)
    return Guide(*plans, beliefs, seconds)


def guided_cutset(network: Network, evidence: Evidence, w: int) -> tuple[int, ...]:
    return tuple(sorted(make_guide(network, evidence, w).whole.cutset))


@lru_cache(2)  # the runs of a race share it
def guided_program(guide: Guide, options: Options, budget: int) -> tuple[Program, float]:
    """With the logarithm of the unit of its weights."""
    core, whole = guide.core, guide.whole
    logarithmic = needs_logarithms(whole.network, whole.evidence)
    proposal = guided_proposal(core, guide.beliefs.messages_by_table(whole.network), logarithmic)
    uses = proposal.steps + weighted_counts(core.cutset) + exact_terms(core, logarithmic)
    schedule = repeating(uses + completion(core, whole, logarithmic))
    layout = Layout(whole.network, whole.evidence, whole.cutset)
    tree = max(whole, core, key=lambda plan: plan.largest_table).tree
    return compiled_program(layout, schedule, logarithmic, options, budget, tree), proposal.log_unit


def hedge(block: Block, guide: Guide) -> None:
    """Keep this block's proposals from trusting belief propagation too far."""
    share = _MOST_SPENT_ON_DOUBT / max(1, len(guide.core.cutset))
    block.memory[LEAST_SHARE] = min(share, _LARGEST_LEAST_SHARE)


class GuidedWeighting(Weighting):
    def __init__(
        self, guide: Guide, seed: int, options: Options, clock: Clock, budget: int, threads: int
    ) -> None:
        self.guide = guide
        program, self._log_unit = guided_program(guide, options, budget)
        super().__init__(program, seed, options.chains, clock, threads)
        self.seconds += guide.seconds
        with self._timed():
            for block in self.blocks:
                block.spread_evenly(seed)
                hedge(block, guide)

    def log_evidence(self, tally: Tally, samples: int) -> LogEvidence | None:
        mean = super().log_evidence(tally, samples)
        return mean and mean._replace(value=mean.value + self._log_unit)


def _fits(network: Network, evidence: Evidence, w: int) -> bool:
    is_near = first_too_wide(moral_graph(network, evidence), _SEARCHED_WIDTHS * w) is None
    return is_near and adjusted_elimination(network, evidence).width <= w
