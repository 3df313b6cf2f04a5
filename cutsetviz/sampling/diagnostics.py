"""Whether a run's estimates can be believed, and if not, why and what to do instead.

Theorem 3.2 promises convergence only if the cutset's own chain is ergodic, and says nothing of
how soon. So a run is held against `opinions.py`. No check changes an estimate.
"""

from dataclasses import replace
from itertools import accumulate, pairwise
from typing import NamedTuple

import numpy as np

from cutsetviz.model.names import in_words
from cutsetviz.model.network import Floats, Network
from cutsetviz.sampling.estimates import CONFIDENCE, Estimates, has_poor_weights
from cutsetviz.sampling.methods import Method
from cutsetviz.sampling.opinions import Cutset, Opinion, Opinions

# An estimate is far off if its gap exceeds both this much and this many half-widths. A sampled
# opinion has an error of its own, so its thresholds leave a margin.
_FROM_EXACT, _FROM_SAMPLED = (0.0199, 3.9), (0.015, 3.0)
_HARMLESS_ISLANDS = 0.01
_ROUNDING = 1e-10
_MOST_NAMED = 4
_NO_REMEDY = "no cure was found. A smaller cutset may help, or observe one of these variables"


class Doubt(NamedTuple):
    """`variables` has the worst first. The next fields are sentences."""

    variables: tuple[int, ...]
    symptom: str
    cause: str
    remedy: str
    is_cured_by_auto: bool = False

    def __str__(self) -> str:
        return f"{self.symptom} {self.cause} {self.remedy}"


class _Conflict(NamedTuple):
    variables: tuple[int, ...]
    words: str


def examine(
    opinions: Opinions, estimates: Estimates, samples: int, method: Method, cutset: Cutset
) -> Doubt | None:
    """None if this run of the method on the cutset passes."""
    chain_cutset = cutset if method.redraws_singly else None
    if chain_cutset == () or not len(opinions.network):
        return None
    network, exact = opinions.network, opinions.exact
    judges = [exact] if exact else list(opinions.others(chain_cutset))
    conflict = next(filter(None, (_conflict(network, estimates, each) for each in judges)), None)
    if chain_cutset is None and estimates.effective_samples is None:
        found = _of_joint_moves(network, estimates, conflict)
    elif chain_cutset is None:
        found = _of_weights(estimates, samples, conflict)
    else:
        found = _of_chains(opinions, estimates, chain_cutset, conflict)
    if found is None:
        return None
    variables, symptom, cause = found
    auto = None if method.name == "auto" else opinions.auto
    is_cured = auto is not None and not any(_conflict(network, auto, each) for each in judges)
    remedy = _remedy(opinions, judges, chain_cutset, is_cured)
    return Doubt(variables, symptom, cause, f"Remedy: {remedy}.", is_cured)


def with_honest_intervals(opinions: Opinions, estimates: Estimates, samples: int) -> Estimates:
    """Chains with no spread give a half-width of zero, which only an exact value may have.

    Any other gets the bound for an event that this many independent samples have never met.
    """
    if estimates.intervals is None:
        return estimates
    unseen = -float(np.expm1(np.log(1 - CONFIDENCE) / samples))
    exact, intervals = opinions.exact, []
    for v, half_widths in enumerate(estimates.intervals):
        is_exact = np.full(len(half_widths), v in opinions.evidence or len(half_widths) == 1)
        if exact:
            truth = exact.estimates.marginals[v]
            gaps = np.abs(estimates.marginals[v] - truth)
            is_exact |= gaps <= _ROUNDING * np.minimum(truth, np.where(truth < 1, 1 - truth, 1))
        intervals.append(np.where(half_widths > _ROUNDING, half_widths, unseen * ~is_exact))
    return replace(estimates, intervals=tuple(intervals))


def _of_chains(
    opinions: Opinions, estimates: Estimates, cutset: Cutset, conflict: _Conflict | None
) -> tuple[tuple[int, ...], str, str] | None:
    network, islands = opinions.network, opinions.islands(cutset)
    is_split = islands is not None and islands.number > 1 and islands.outlying > _HARMLESS_ISLANDS
    scattered = None if opinions.exact else opinions.scattered(cutset)
    if variables := estimates.disagreeing:
        symptom = f"The chains disagree about {_named(network, variables)}."
        symptom += f" {conflict.words}" if conflict else ""
    elif conflict:
        variables, symptom = conflict
    elif scattered and (variables := scattered.estimates.disagreeing):
        symptom = f"Started at random, the chains disagree about {_named(network, variables)}."
    elif islands and is_split:
        variables = islands.variables
        symptom = f"The estimates of {_named(network, variables)} rest on where the chains began."
    else:
        return None
    if islands and islands.number > 1:
        cause = (
            f"Proved: the possible tuples form {islands.number:,} islands that a chain cannot "
            "leave, so it is not ergodic, and more samples will not help."
        )
    elif opinions.is_proved_to_mix(cutset):
        cause = "The chain is proved to mix well, so the run was only too short."
    elif islands:
        cause = (
            "The chain is ergodic. Suspected: near-zeros in the tables make some moves so rare "
            "that it is as good as stuck."
        )
    else:
        cause = (
            "Suspected: zeros or near-zeros in the tables trap a chain. If it can never leave, it "
            "is not ergodic, and more samples will not help."
        )
    return variables, symptom, cause


def _of_joint_moves(
    network: Network, estimates: Estimates, conflict: _Conflict | None
) -> tuple[tuple[int, ...], str, str] | None:
    cause = "Suspected: variables that must change together are seldom or never redrawn together."
    if variables := estimates.disagreeing:
        symptom = f"The chains disagree about {_named(network, variables)}."
        return variables, f"{symptom} {conflict.words}" if conflict else symptom, cause
    return (*conflict, cause) if conflict else None


def _of_weights(
    estimates: Estimates, samples: int, conflict: _Conflict | None
) -> tuple[tuple[int, ...], str, str] | None:
    if has_poor_weights(estimates, samples):
        cause = (
            f"A few samples carry nearly all the weight: the {samples:,} drawn are worth about "
            f"{estimates.effective_samples:.0f}. That happens when the evidence is unlikely."
        )
        variables, symptom = conflict or _Conflict((), "Suspected: any estimate may be wrong.")
        return variables, symptom, cause
    cause = "Suspected: the samples that matter most were seldom or never drawn."
    return (*conflict, cause) if conflict else None


def _remedy(
    opinions: Opinions, judges: list[Opinion], cutset: Cutset | None, is_cured_by_auto: bool
) -> str:
    ways = []
    if cutset is not None and opinions.is_proved_to_mix(cutset):
        ways.append("give each chain more samples")
    elif is_cured_by_auto:
        ways.append("use the method auto, which passed these checks here")
    elif cutset != opinions.loop_cutset and opinions.is_proved_to_mix(opinions.loop_cutset):
        ways.append("sample the loop-cutset, whose chain is proved to mix well")
    ways += [way for way in (opinions.exact_remedy, *(each.remedy for each in judges)) if way][:1]
    return ", or ".join(ways) or _NO_REMEDY


def _conflict(network: Network, estimates: Estimates, opinion: Opinion) -> _Conflict | None:
    is_exact = opinion.estimates.intervals is None and opinion.estimates.effective_samples is None
    least_gap, half_widths = _FROM_EXACT if is_exact else _FROM_SAMPLED
    ours, theirs = np.concatenate(estimates.marginals), np.concatenate(opinion.estimates.marginals)
    gaps = np.abs(ours - theirs)
    margins = half_widths * np.hypot(_half_widths(estimates), _half_widths(opinion.estimates))
    gaps[(gaps <= least_gap) | (gaps <= margins)] = 0
    spans = pairwise(accumulate(network.sizes, initial=0))
    worst = [start + int(gaps[start:stop].argmax()) for start, stop in spans]
    variables = tuple(v for v in np.argsort(-gaps[worst], kind="stable").tolist() if gaps[worst[v]])
    if not variables:
        return None
    variable, column = network.variables[variables[0]], worst[variables[0]]
    state = variable.states[column - sum(network.sizes[: variables[0]])]
    return _Conflict(
        variables,
        f"{'Proved' if is_exact else 'Suspected to be'} wrong about {_named(network, variables)}: "
        f"{variable.name} = {state} came out at {ours[column]:.3f}, against {theirs[column]:.3f} "
        f"by {opinion.source}.",
    )


def _half_widths(estimates: Estimates) -> Floats | float:
    return 0.0 if estimates.intervals is None else np.concatenate(estimates.intervals)


def _named(network: Network, variables: tuple[int, ...]) -> str:
    return in_words([network.names[v] for v in variables], _MOST_NAMED)
