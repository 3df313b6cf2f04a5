"""Second opinions on a problem, each within a fixed amount of work.

Chains that start alike can agree on a wrong answer, so no test of a run by itself is enough.
"""

from collections.abc import Iterator
from contextlib import suppress
from functools import cached_property
from typing import NamedTuple

import numpy as np

from cutsetviz.checkpoints import checkpoint
from cutsetviz.errors import CutsetvizError, TooLargeError
from cutsetviz.inference.budget import MEMORY_BUDGET, propagation_bytes, table_entries
from cutsetviz.inference.exact import exact_posterior
from cutsetviz.inference.support import Support
from cutsetviz.model.evidence import Evidence
from cutsetviz.model.network import Floats, Network
from cutsetviz.sampling.conditioning import posterior_over
from cutsetviz.sampling.estimates import Estimates, has_poor_weights
from cutsetviz.sampling.options import DEFAULT_SAMPLES, DEFAULT_W, Options
from cutsetviz.sampling.plan import Plan, make_plan
from cutsetviz.sampling.samplers import make_sampler, own_cutset
from cutsetviz.sampling.theory import chain_theory
from cutsetviz.sampling.tuples import islands, tuple_logs
from cutsetviz.structure.elimination import first_too_wide
from cutsetviz.structure.loop_cutset import greedy_loop_cutset
from cutsetviz.structure.moral import moral_graph

Cutset = tuple[int, ...]

# In table entries. Each takes a few tenths of a second.
_EXACT_WORK, _SAMPLING_WORK = 2 * 10**7, 2 * 10**8
_MEMORY = min(200 * 10**6, MEMORY_BUDGET)
# Min-fill's width, beyond which no order is looked for.
_WIDEST = 36
_WIDEST_SEARCHED = 100
_MOST_CONDITIONED, _MOST_LISTED, _MOST_SOLVED = 32, 2**14, 2**10
_MOST_SAMPLES, _FEWEST_SAMPLES = 40_000, 400
_FEWEST_EFFECTIVE_SAMPLES = 100
# A random start may need a search through every variable.
_CHAINS, _VARIABLES_STARTED = range(20, 201), 20_000
_SHORT_MEMORY = 20
# Beyond the seeds of any run, so that no opinion repeats the draws that it judges.
_SEED_OFFSET = 2**48


class Opinion(NamedTuple):
    """`source` and `remedy` are words. Only an exact one has no intervals."""

    source: str
    estimates: Estimates
    remedy: str


class Islands(NamedTuple):
    """`outlying` is the probability off the likeliest, and `variables` are those that differ."""

    number: int
    outlying: float
    variables: Cutset


class Opinions:
    """Each is worked out when it is first needed, and kept. `known` are the exact posteriors."""

    def __init__(
        self,
        network: Network,
        evidence: Evidence,
        seed: int,
        known: tuple[Floats, ...] | None = None,
    ) -> None:
        self.network, self.evidence = network, evidence
        self._seed, self._known = seed + _SEED_OFFSET, known
        self._plans: dict[Cutset, Plan] = {}
        self._scattered: dict[Cutset, Opinion | None] = {}
        self._islands: dict[Cutset, Islands | None] = {}
        self._mixes: dict[Cutset, bool] = {}

    @cached_property
    def exact(self) -> Opinion | None:
        marginals, source, remedy = self._known, "exact inference", self.exact_remedy
        if marginals is None and self._exact_entries <= _EXACT_WORK:
            marginals = exact_posterior(self.network, self.evidence).marginals
        if marginals is None and (tuples := self._few_possible_tuples()):
            marginals = posterior_over(self._plan(self.loop_cutset), tuples).marginals
            source = "conditioning on every possible tuple"
            remedy = remedy or "use the method conditioning, which is exact and quick here"
        if marginals is None:
            return None
        return Opinion(source, Estimates(marginals, None, ()), remedy)

    @property
    def exact_remedy(self) -> str:
        return "use exact inference, which fits here" if self._exact_entries < np.inf else ""

    @cached_property
    def loop_cutset(self) -> Cutset:
        return greedy_loop_cutset(self.network, self.evidence)

    @cached_property
    def auto(self) -> Estimates | None:
        """What the method auto finds, if its own weights or chains give no cause for doubt."""
        if first_too_wide(moral_graph(self.network, self.evidence), _WIDEST_SEARCHED) is not None:
            return None
        cutset = own_cutset("auto", self.network, self.evidence, DEFAULT_W)
        samples = min(DEFAULT_SAMPLES, self._affordable(cutset))
        estimates = self._sampled("auto", cutset, samples, Options())
        is_sound = estimates and not (estimates.disagreeing or has_poor_weights(estimates, samples))
        return estimates if is_sound else None

    def others(self, cutset: Cutset | None) -> Iterator[Opinion]:
        """Those that pass their own checks. `cutset` is a Markov chain's, if one is judged."""
        cutsets = dict.fromkeys([self.loop_cutset, *([] if cutset is None else [cutset])])
        for opinion in (self._weighted, *map(self.scattered, cutsets)):
            if opinion and not opinion.estimates.disagreeing:
                yield opinion

    def scattered(self, cutset: Cutset) -> Opinion | None:
        """Many short chains from random starts, which land on different islands, if any."""
        if cutset not in self._scattered:
            samples = self._affordable(cutset)
            wanted = min(_VARIABLES_STARTED // len(self.network), samples // 200)
            chains = min(max(wanted, _CHAINS[0]), _CHAINS[-1])
            options = Options(chains, burn_in=samples // chains // 2, start="random", memo=False)
            estimates = self._sampled("w-cutset", cutset, samples, options)
            remedy = "start the chains at random, with a burn-in"
            if cutset == self.loop_cutset:
                remedy = "sample the loop-cutset from random starts, with a burn-in"
            opinion = Opinion("chains from random starts", estimates, remedy) if estimates else None
            self._scattered[cutset] = opinion
        return self._scattered[cutset]

    def islands(self, cutset: Cutset) -> Islands | None:
        """None if the tuples are too many to list."""
        if cutset not in self._islands:
            self._islands[cutset] = None
            varying = [v for v in cutset if self.network.sizes[v] > 1]
            if all(variable.table.all() for variable in self.network.variables) or not varying:
                self._islands[cutset] = Islands(1, 0.0, ())
            elif table_entries(self.network, varying) <= _MOST_LISTED:
                with suppress(TooLargeError):
                    logs = tuple_logs(self.network, self.evidence, varying, _MEMORY)
                    self._islands[cutset] = _islands_of(logs, varying)
        return self._islands[cutset]

    def is_proved_to_mix(self, cutset: Cutset) -> bool:
        if cutset not in self._mixes:
            self._mixes[cutset] = False
            if table_entries(self.network, cutset) <= _MOST_SOLVED and self._affordable(cutset):
                with suppress(TooLargeError):
                    theory = chain_theory(self._plan(cutset))
                    limits = _SHORT_MEMORY * theory.term_variances
                    variances = theory.long_run_variances
                    self._mixes[cutset] = variances is not None and all(variances <= limits)
        return self._mixes[cutset]

    @cached_property
    def _exact_entries(self) -> float:
        """Infinite if exact inference does not fit in memory."""
        if first_too_wide(moral_graph(self.network, self.evidence), _WIDEST) is not None:
            return np.inf
        tree = self._plan(()).tree
        if propagation_bytes(self.network, tree, messages_per_edge=1) > MEMORY_BUDGET:
            return np.inf
        return sum(table_entries(self.network, cluster) for cluster in tree.clusters)

    def _few_possible_tuples(self) -> list[dict[int, int]] | None:
        work = self._plan(self.loop_cutset).entries_per_sample
        most = min(_MOST_CONDITIONED, _EXACT_WORK // max(1, work))
        return Support(self.network, self.evidence, self.loop_cutset).tuples(most)

    @cached_property
    def _weighted(self) -> Opinion | None:
        cutset = self.loop_cutset
        estimates = self._sampled("cutset-lw", cutset, self._affordable(cutset), Options())
        if estimates is None or (estimates.effective_samples or 0) < _FEWEST_EFFECTIVE_SAMPLES:
            return None
        remedy = "use likelihood weighting on the loop-cutset (cutset-lw), which cannot get stuck"
        return Opinion("likelihood weighting on the loop-cutset", estimates, remedy)

    def _plan(self, cutset: Cutset) -> Plan:
        if cutset not in self._plans:
            self._plans[cutset] = make_plan(self.network, self.evidence, cutset)
        return self._plans[cutset]

    def _affordable(self, cutset: Cutset) -> int:
        samples = _SAMPLING_WORK // max(1, self._plan(cutset).entries_per_sample)
        return min(samples, _MOST_SAMPLES) if samples >= _FEWEST_SAMPLES else 0

    def _sampled(
        self, method: str, cutset: Cutset, samples: int, options: Options
    ) -> Estimates | None:
        checkpoint()
        if samples:
            with suppress(CutsetvizError):  # an opinion that cannot be had must not fail the run
                problem = self.network, self.evidence, cutset, self._seed
                sampler = make_sampler(method, *problem, options, budget=_MEMORY)
                sampler.advance(samples // options.chains)
                return sampler.estimates()
        return None


def _islands_of(logs: Floats, variables: list[int]) -> Islands:
    labels, posterior = islands(logs > -np.inf), np.exp(logs)
    masses = np.bincount(labels[labels >= 0], posterior[labels >= 0])
    main = np.where(labels == masses.argmax(), posterior, 0) / masses.max()
    # How far a chain on the likeliest island is off about each variable.
    gaps = [
        np.abs(np.moveaxis(main - posterior, axis, 0).reshape(length, -1).sum(axis=1)).max()
        for axis, length in enumerate(logs.shape)
    ]
    worst_first = [k for k in np.argsort(gaps)[::-1].tolist() if gaps[k] >= max(gaps) / 4]
    return Islands(len(masses), float(1 - masses.max()), tuple(variables[k] for k in worst_first))
