"""What is wrong with a caller's own racer: in the shape of its estimates, or in their values."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from cutsetviz.errors import CutsetvizError
from cutsetviz.experiments import results
from cutsetviz.experiments.errors import flattened
from cutsetviz.experiments.racers import Instance
from cutsetviz.model.evidence import Evidence
from cutsetviz.model.names import in_words, listing, suggestion
from cutsetviz.model.network import Floats, Network, Variable
from cutsetviz.sampling.diagnostics import Doubt

_SUM_TOLERANCE = 1e-4
# A gap counts if it is this wide, and if chance would leave one so wide this seldom.
_VISIBLE_GAP = 0.01
_FALSE_ALARMS = 1e-5
_FEWEST_CHAINS, _SHORTEST = 8, 16
# Over a fourfold run, the variance of a mean falls to a quarter. Above this it has stalled.
_STALLED = 0.8
_MOST_NAMED = 4


def estimate_row(estimate: object, network: Network, free: Sequence[int], place: str) -> Floats:
    """The probabilities of the variables `free`, in order. `place` begins an error's sentence."""
    if not isinstance(estimate, Mapping):
        example = network.variables[free[0]]
        shares = ", ".join([f"{1 / len(example.states):.2g}"] * len(example.states))
        raise CutsetvizError(
            f"{place} {type(estimate).__name__}. It must yield a dict from each unobserved "
            f"variable to its probabilities, such as {{{example.name!r}: [{shares}], ...}}."
        )
    if missing := [network.names[v] for v in free if network.names[v] not in estimate]:
        strangers = [key for key in estimate if key not in network.names]
        hint = "Every unobserved variable needs one."
        if strangers:
            hint = f"There is no variable {strangers[0]!r}. "
            hint += suggestion(str(strangers[0]), missing)
        raise CutsetvizError(f"{place} no estimate of {listing(missing)}. {hint}")
    variables = (network.variables[v] for v in free)
    return np.concatenate([_distribution(estimate[v.name], v, place) for v in variables])


def _distribution(given: Any, variable: Variable, place: str) -> Floats:
    states, subject = variable.states, f"for '{variable.name}'"
    need = f"It needs a probability for each of its {len(states)} states: {listing(states)}."
    if isinstance(given, Mapping):
        if strangers := [key for key in given if key not in states]:
            raise CutsetvizError(f"{place} the unknown state {strangers[0]!r} {subject}. {need}")
        given = [given.get(state, 0) for state in states]  # a Counter lacks what it has not met
    try:
        shares = np.array(given, dtype=float)
    except (TypeError, ValueError, OverflowError):
        shares = np.array(0.0)
    if not shares.ndim:
        raise CutsetvizError(f"{place} {given!r:.40} {subject}. {need}")
    if shares.shape != (len(states),):
        found = f"{len(shares)} numbers" if shares.ndim == 1 else f"the shape {shares.shape}"
        raise CutsetvizError(f"{place} {found} {subject}. {need}")
    if not (shares.min() >= 0 and shares.max() < np.inf):
        wrong = shares[~((shares >= 0) & (shares < np.inf))][0]
        hint = " While every weight is zero, yield equal shares." * bool(np.isnan(wrong))
        raise CutsetvizError(f"{place} {wrong:g} {subject}, which is not a probability.{hint}")
    if abs(shares.sum() - 1) > _SUM_TOLERANCE:
        raise CutsetvizError(
            f"{place} numbers {subject} that sum to {shares.sum():.6g}, not 1. "
            "Divide counts or weights by their total."
        )
    return np.asarray(shares / shares.sum())


def diagnosis(
    network: Network, instance: Instance, runs: Sequence[Mapping[int, Floats]]
) -> Doubt | None:
    """None if nothing is plainly wrong. Each run has its chains' estimates, by their length."""
    last = max(runs[0])
    if last < _SHORTEST or len(runs) * len(runs[0][last]) < _FEWEST_CHAINS:
        return None
    first = min(runs[0], key=lambda length: abs(length - last / 4))
    early, late = (np.vstack([run[length] for run in runs]) for length in (first, last))
    assert instance.exact is not None
    if np.abs(late - instance.exact).max() <= _VISIBLE_GAP:
        return None
    if not np.ptp(late, axis=0).any() and np.abs(late - early).any():
        return Doubt(
            (),
            f"All {len(late)} calls gave the same estimates.",
            "So it has a seed of its own, or the calls share their counts.",
            "Draw from the argument rng, and keep the counts inside the function.",
        )
    # The mean of the later samples alone has forgotten where the chains began.
    recent = (last * late - first * early) / (last - first)
    if (stalling := _stalling(early, late)) or not (bias := _bias(network, instance, recent)):
        return stalling
    # Chains on islands are wrong through no fault in the code, and may disagree about little else.
    worst = [np.abs(recent.mean(axis=0) - instance.exact).argmax()]
    return _stalling(early[:, worst], late[:, worst], is_wrong=True) or bias


def _stalling(early: Floats, late: Floats, is_wrong: bool = False) -> Doubt | None:
    spread = late.var(axis=0).sum()
    if spread <= max(_STALLED * early.var(axis=0).sum(), _VISIBLE_GAP**2):
        return None
    # With few chains, the variance may fail to fall by chance.
    squares = [((each - each.mean(axis=0)) ** 2).sum(axis=1) for each in (late, early)]
    excess = squares[0] - squares[1] / 3
    if not is_wrong and excess.mean() <= 3 * excess.std() / np.sqrt(len(excess)):
        return None
    # Two unrelated estimates differ with twice the variance of one.
    if (late - early).var(axis=0).sum() > 1.4 * spread:
        return Doubt(
            (),
            "Its estimates never settle: they jump about as much at the end as near the start.",
            "It seems to yield only its latest sample.",
            "Yield the mean over all the samples so far.",
        )
    return Doubt(
        (),
        "Its chains disagree, and come no closer as they run.",
        "Either a chain never uses what it draws, or it is stuck near its start.",
        "Keep each value that is drawn, and ask mixing() whether this chain has islands.",
    )


def _bias(network: Network, instance: Instance, recent: Floats) -> Doubt | None:
    from scipy.special import stdtrit  # late, because SciPy is slow to load

    exact, (chains, columns) = instance.exact, recent.shape
    assert exact is not None
    mean = recent.mean(axis=0)
    standard_errors = recent.std(axis=0, ddof=1) / np.sqrt(chains)
    reach = -stdtrit(chains - 1, _FALSE_ALARMS / columns) * standard_errors
    margins = np.maximum(reach, _VISIBLE_GAP)
    gaps = np.where(np.abs(mean - exact) > margins, np.abs(mean - exact), 0)
    if not gaps.any():
        return None
    cells = [(v, state) for v in instance.variables for state in network.variables[v].states]
    worst_first = np.argsort(-gaps.round(9), kind="stable")[: np.count_nonzero(gaps)].tolist()
    variables = tuple(dict.fromkeys(cells[column][0] for column in worst_first))
    worst = worst_first[0]
    symptom = (
        f"It is wrong about {in_words([network.names[v] for v in variables], _MOST_NAMED)}: "
        f"{network.names[variables[0]]} = {cells[worst][1]} settles at "
        f"{np.clip(mean[worst], 0, 1):.3f}, but the exact answer is {exact[worst]:.3f}."
    )

    def settles_at(values: Floats) -> bool:
        return bool((np.abs(mean - values) <= margins).all())

    prior = results.exact(instance.network, Evidence(instance.network))
    if not np.ptp(recent, axis=0).any():
        cause = "Every call gives the same answer, and more samples do not change it."
        remedy = "Make each sample's share of the estimate depend on the values that were drawn."
    elif not isinstance(prior, str) and settles_at(flattened(prior.marginals, instance.variables)):
        cause = "Its estimates are the priors, so the evidence has no effect on them."
        remedy = "Hold the observed variables fixed, and weigh a draw by its children's tables too."
    else:
        cause = "Either it samples the wrong distribution, or its chains are stuck or too short."
        remedy = (
            "Check that a draw uses the tables of the variable and of its children, and the latest "
            "value of every other variable. Then try more samples, and ask mixing() about islands."
        )
    return Doubt(variables, symptom, cause, remedy)
