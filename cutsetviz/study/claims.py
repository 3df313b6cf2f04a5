"""The paper's comparisons between samplers, and a few more, each put to the test of this run."""

import math
from collections.abc import Iterator, Mapping, Sequence
from typing import Literal, NamedTuple

import numpy as np
from scipy.special import stdtrit

from cutsetviz.experiments.curves import Band, Cost
from cutsetviz.sampling.estimates import CONFIDENCE
from cutsetviz.study.summary import Summary

Verdict = Literal["holds", "does not hold", "too close to call", "not measured"]

# Two samplers are level if their errors are within this factor.
LEVEL_FACTOR = 2
# Below this an error is rounding and is recorded as 0, which would give no ratio.
_LEAST_MSE = 1e-20
_CPCS = ("cpcs54", "cpcs179", "cpcs360b", "cpcs422b")
_RANDOM = ("random", "2layer")
_WITH_W = (*_CPCS, *_RANDOM, "grid15x30", "coding")

OURS = "not in the paper"


class Claim(NamedTuple):
    """On each of `benchmarks`, `winner` has a lower MSE than `loser`, or `is_level` with it."""

    section: str
    winner: str
    loser: str
    benchmarks: tuple[str, ...]
    cost: Cost = "seconds"
    is_level: bool = False


# The values of w are those that the paper found best. Choosing ours after the run would bias it.
CLAIMS = (
    Claim("4.3", "loop", "gibbs", _CPCS, "samples"),
    Claim("4.3", "loop", "gibbs", (*_CPCS[:3], *_RANDOM, "hailfinder", "coding")),
    Claim("4.3", "gibbs", "loop", ("cpcs422b",)),
    Claim("4.4", "loop", "gibbs", ("grid15x30",), is_level=True),
    Claim("4.4", "w2", "gibbs", (*_CPCS, *_RANDOM)),
    Claim("4.4", "w3", "gibbs", (*_CPCS, *_RANDOM)),
    Claim("4.4", "w2", "loop", ("cpcs422b",)),
    Claim("4.3", "loop", "ibp", (*_CPCS[:3], *_RANDOM, "coding")),
    Claim("4.4", "w2", "ibp", ("cpcs422b",)),
    Claim("4.3", "ais-bn", "lw", _CPCS),
    Claim("4.3", "ais-bn", "loop", ("cpcs54",)),
    Claim("4.3", "loop", "ais-bn", _CPCS[1:]),
    Claim("4.3", "gibbs", "ais-bn", _CPCS[2:]),
    Claim("2.4", "blocked", "gibbs", _WITH_W, "samples"),
    Claim("2.4", "w2", "blocked", _WITH_W, "samples"),
    Claim(OURS, "blocked", "gibbs", _WITH_W),
    Claim(OURS, "w2", "blocked", _WITH_W),
    Claim(OURS, "w2", "pruned", _WITH_W),
    Claim(OURS, "auto", "w2", _WITH_W),
    Claim(OURS, "auto", "loop", ("hailfinder",)),
)


class Outcome(NamedTuple):
    """`advantage` is the loser's MSE over the winner's; `wins` counts the instances above 1.

    `ratio_of_means` is what the paper's figures show. The hardest instances dominate it.
    """

    claim: Claim
    benchmark: str
    advantage: Band | None
    ratio_of_means: float | None
    wins: int
    instances: int
    verdict: Verdict


def outcomes(summaries: Mapping[str, Summary]) -> Iterator[Outcome]:
    for claim in CLAIMS:
        yield from (_outcome(claim, summaries[key]) for key in claim.benchmarks if key in summaries)


def geometric_band(ratios: Sequence[float]) -> Band:
    """The geometric mean with its 90% t interval. One ratio alone bounds nothing."""
    logs = np.log(ratios)
    mean = math.exp(logs.mean())
    if len(logs) == 1:
        return Band(mean, 0.0, math.inf)
    quantile = stdtrit(len(logs) - 1, (1 + CONFIDENCE) / 2)
    factor = math.exp(quantile * logs.std(ddof=1) / math.sqrt(len(logs)))
    return Band(mean, mean / factor, mean * factor)


def judge(advantage: Band | None, is_level: bool) -> Verdict:
    if advantage is None:
        return "not measured"
    least, most = (1 / LEVEL_FACTOR, LEVEL_FACTOR) if is_level else (1, math.inf)
    if least < advantage.low and advantage.high < most:
        return "holds"
    if advantage.high < least or advantage.low > most:
        return "does not hold"
    return "too close to call"


def _outcome(claim: Claim, summary: Summary) -> Outcome:
    """Instance by instance, because instances differ far more than samplers do."""
    pair = claim.winner, claim.loser
    amount = summary.seconds
    if claim.cost == "samples":
        amount = min(summary.reach(key, "samples") for key in pair)
    winner, loser = (summary.errors(key, "mse", claim.cost, amount) or [] for key in pair)
    winner, loser = ([max(mse, _LEAST_MSE) for mse in each] for each in (winner, loser))
    ratios = [b / a for a, b in zip(winner, loser, strict=False)]
    wins = sum(ratio > 1 for ratio in ratios)
    advantage = geometric_band(ratios) if ratios else None
    of_means = sum(loser) / sum(winner) if ratios else None
    verdict = judge(advantage, claim.is_level)
    return Outcome(
        claim, summary.benchmark.key, advantage, of_means, wins, len(summary.trials), verdict
    )
