"""Uncertain evidence, as Pearl's virtual children.

A finding that gives each state x of X the likelihood L(x) is an observed leaf under X, whose table
has L in the observed column. The engine sees ordinary evidence. A leaf with one parent lies on no
loop, so such a finding cuts none.
"""

import math
import sys
from collections.abc import Iterable, Mapping, Sequence
from numbers import Real
from typing import Any

import numpy as np

from cutsetviz.errors import CutsetvizError
from cutsetviz.model.names import listing
from cutsetviz.model.network import Network, Variable

Likelihood = tuple[float, ...]
"""A number for each state of a variable. Only the ratios bear on the posteriors."""

REPORTED = 0
"""The state in which a virtual child is observed."""

# Smaller likelihoods are scaled up, so that no weight underflows for their sake.
_SMALLEST_UNSCALED = 1e-6
_MOST_WRITTEN = 8


class VirtualChild(Variable):
    """Its observed column is `likelihood` divided by `scale`, which makes it fit a table."""

    likelihood: Likelihood
    scale: float

    def __init__(self, name: str, parent: str, likelihood: Likelihood) -> None:
        largest = max(likelihood)
        scale = 1.0 if _SMALLEST_UNSCALED <= largest <= 1 else largest
        column = np.array(likelihood) / scale
        table = np.column_stack([column, 1 - column])
        super().__init__(name, (ratio(likelihood), "other"), (parent,), table)
        object.__setattr__(self, "likelihood", likelihood)
        object.__setattr__(self, "scale", scale)


def checked_likelihood(name: str, states: Sequence[str], numbers: Any) -> Likelihood:
    place = f"The likelihood of '{name}'"
    if isinstance(numbers, np.ndarray):
        numbers = numbers.tolist()
    if not isinstance(numbers, list | tuple):
        raise CutsetvizError(
            f"{place} must be a list with a number for each state: {listing(states)}."
        )
    if len(numbers) != len(states):
        raise CutsetvizError(
            f"{place} needs one number for each state ({listing(states)}), so {len(states)}, "
            f"but it has {len(numbers)}."
        )
    for state, number in zip(states, numbers, strict=True):
        if not _is_weight(number):
            raise CutsetvizError(
                f"{place} gives '{state}' {number!r:.40}, but needs a finite number of 0 or more."
            )
    likelihood = tuple(float(number) + 0.0 for number in numbers)
    if not any(likelihood):
        raise CutsetvizError(
            f"{place} is zero for every state, which is impossible. Give one state more than 0."
        )
    if min(filter(None, likelihood)) / max(likelihood) == 0:
        raise CutsetvizError(f"{place} has numbers too far apart. Give 0 to rule a state out.")
    return likelihood


def ratio(likelihood: Likelihood) -> str:
    """
    >>> ratio((0.8, 0.3)), ratio((1.0,) * 9)
    ('0.8 : 0.3', '1 : 1 : 1 : 1 : 1 : 1 : 1 : …')
    """
    written = [f"{number:g}" for number in likelihood]
    if len(written) > _MOST_WRITTEN:
        written[_MOST_WRITTEN - 1 :] = ["…"]
    return " : ".join(written)


def with_virtual_children(network: Network, likelihoods: Mapping[int, Likelihood]) -> Network:
    """The children come last, so every other variable keeps its position."""
    if not likelihoods:
        return network
    taken = {*network.names, *network.labels}
    children = []
    for v, likelihood in sorted(likelihoods.items()):
        name = f"Report on {network.names[v]}"
        while name in taken:
            name += "'"
        taken.add(name)
        children.append(VirtualChild(name, network.names[v], likelihood))
    return Network([*network.variables, *children], network.name)


def virtual_children(network: Network) -> dict[int, VirtualChild]:
    """By their own positions."""
    return {v: each for v, each in enumerate(network.variables) if isinstance(each, VirtualChild)}


def reports(network: Network) -> Iterable[tuple[int, int]]:
    """The findings on the virtual children."""
    return ((v, REPORTED) for v in virtual_children(network))


def log_scale(network: Network) -> float:
    """What ln P(e) on this network lacks of ln P(e) with the likelihoods as given."""
    return sum(math.log(child.scale) for child in virtual_children(network).values())


def _is_weight(number: Any) -> bool:
    is_number: bool = isinstance(number, Real) and not isinstance(number, bool)
    # Not through float(), which fails on a huge whole number.
    return is_number and 0 <= number < math.inf and int(number) <= sys.float_info.max
