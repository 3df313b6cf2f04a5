"""How the samplers in a trial compare, judged from their own samples without the answer."""

import math
from collections.abc import Sequence

import numpy as np

from cutsetviz.sampling.beyond.weighting import GuidedWeighting
from cutsetviz.sampling.estimates import has_poor_weights, t_quantile
from cutsetviz.sampling.kernel.sampler import Kernel

_SHORTEST_JUDGED = 8
_CHANCE_LOG_GAP = 3  # half-widths
_CHANCE_GAP = 4  # a squared gap of up to this many variances may be luck
# Evenly spread samples gain faster than independent ones: their MSE falls about as work^-1.3.
_EVEN_POWER = 1.3
# The share of a round for one that is behind, if its error is within this many times the leader's.
_SHARES = ((1.5, 0.25), (3, 0.1), (math.inf, 0.02))
# Weighting without the guide is only a safeguard. Splitting the work with an equal would waste it.
_BLIND_HANDICAP = 5


class Standings:
    """The first of the `runs` is weighted. `errors` are estimates of each one's MSE so far."""

    def __init__(self, runs: Sequence[Kernel]) -> None:
        self._runs = runs
        found = {run: each for run in runs if (each := run.estimates())}
        weighted = [run for run in runs if isinstance(run, GuidedWeighting)]
        self.worth = dict.fromkeys(weighted, 0.0)
        self.worth |= {run: found[run].effective_samples or 0.0 for run in weighted if run in found}
        self.evenest = max(weighted, key=lambda run: self.worth[run] / max(1, run.samples))
        means, variances = {}, {}
        for run, each in found.items():
            is_judged = run.length >= _SHORTEST_JUDGED and not has_poor_weights(each, run.samples)
            if is_judged and each.intervals:
                means[run] = np.concatenate(each.marginals)
                variances[run] = (np.concatenate(each.intervals) / t_quantile(run.count)) ** 2
        sound = _with_all_the_mass([run for run in weighted if run in means])
        self.witness = max(sound, key=self.worth.__getitem__, default=None)
        self.errors = dict.fromkeys(runs, math.inf)
        for run in means:
            self.errors[run] = float(variances[run].mean())
            if self.witness:
                # Chains that are stuck together have no spread, so their gap counts too.
                chance = _CHANCE_GAP * (variances[run] + variances[self.witness]).mean()
                gap = ((means[run] - means[self.witness]) ** 2).mean()
                self.errors[run] += max(0.0, float(gap - chance))

    @property
    def best(self) -> Kernel:
        return min(self._runs, key=lambda run: (self.errors[run], run is not self.evenest))

    def shares(self) -> dict[Kernel, float]:
        """Of the next round's work, with the leader last."""
        work = sum(run.length * run.work for run in self._runs)

        def error_with_all_the_work(run: Kernel) -> float:
            share = max(1, run.length) * run.work / work
            if not isinstance(run, GuidedWeighting):
                return self.errors[run] * share
            handicap = _BLIND_HANDICAP if run.guide.is_blind else 1
            return self.errors[run] * math.pow(share, _EVEN_POWER) * handicap

        leader, *others = sorted(
            self._runs, key=lambda run: (error_with_all_the_work(run), run is not self.evenest)
        )
        least = error_with_all_the_work(leader)
        shares = {
            run: next(
                share
                for most, share in _SHARES
                if run.length < _SHORTEST_JUDGED
                or most == math.inf
                or error_with_all_the_work(run) <= most * least
            )
            for run in others
        }
        return shares | {leader: 1 - sum(shares.values())}


def _with_all_the_mass(runs: list[GuidedWeighting]) -> list[GuidedWeighting]:
    """A proposal that overlooks likely tuples has even weights, but too small a P(e)."""
    bounds = {}
    for run in runs:
        if log_evidence := run.log_evidence(run.tally(), run.samples):
            margin = _CHANCE_LOG_GAP * (log_evidence.half_width or 0.0) + 1e-9
            bounds[run] = log_evidence.value - margin, log_evidence.value + margin
    return [run for run in bounds if bounds[run][1] >= max(low for low, _ in bounds.values())]
