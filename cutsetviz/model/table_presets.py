"""Ready-made tables, and the determinism slider's sharpening."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import lru_cache

import numpy as np

from cutsetviz.errors import CutsetvizError
from cutsetviz.model.likelihood import VirtualChild
from cutsetviz.model.network import Floats, Network, Variable

NOISY_OR_STRENGTH = 0.8
NOISY_OR_LEAK = 0.05

# The probability that the child is true, from how many of how many parents are.
GATES: dict[str, Callable[[Floats, int], Floats]] = {
    "noisy-OR": lambda true, _: 1 - (1 - NOISY_OR_LEAK) * (1 - NOISY_OR_STRENGTH) ** true,
    "AND": lambda true, parents: (true == parents).astype(float),
    "OR": lambda true, _: (true > 0).astype(float),
    "XOR": lambda true, _: true % 2,
}

_TRUE_WORDS = {"1", "on", "positive", "present", "t", "true", "y", "yes"}
_FALSE_WORDS = {"0", "absent", "f", "false", "n", "negative", "no", "off"}
_PER_CENT = 100


def true_state(states: Sequence[str]) -> int:
    """The state that a gate takes as true: by its name if that tells, and otherwise the first.

    >>> true_state(["False", "True"]), true_state(["absent", "mild"]), true_state(["hot", "cold"])
    (1, 1, 0)
    """
    words = [state.casefold() for state in states]
    return min(
        range(len(words)), key=lambda s: (words[s] not in _TRUE_WORDS, words[s] in _FALSE_WORDS)
    )


def gate_table(network: Network, name: str, gate: str) -> Floats:
    child = network.index(name)
    variable = network.variables[child]
    if len(variable.states) != 2 or not variable.parents:
        raise CutsetvizError(
            f"{gate} needs a variable with two states and at least one parent, but '{name}' "
            f"has {len(variable.states)} and {len(variable.parents)}."
        )
    true_parents = np.zeros(())
    for parent in network.parents[child]:
        states = network.variables[parent].states
        true_parents = np.add.outer(true_parents, np.arange(len(states)) == true_state(states))
    true = GATES[gate](true_parents, len(variable.parents))
    columns = [true, 1 - true] if true_state(variable.states) == 0 else [1 - true, true]
    return np.stack(columns, axis=-1).round(12)


def random_table(shape: tuple[int, ...], rng: np.random.Generator) -> Floats:
    """Rows without zeros in which one state is clearly ahead, in whole per cent if they fit."""
    size = shape[-1]
    weights = rng.uniform(0.5, 1, shape)
    weights += np.eye(size)[rng.integers(size, size=shape[:-1])] * rng.uniform(1, 4, shape)
    rows = weights / weights.sum(axis=-1, keepdims=True)
    if rows.min() * _PER_CENT < 2:
        return np.asarray(rows)
    return np.asarray(np.diff(np.round(rows.cumsum(axis=-1) * _PER_CENT), prepend=0) / _PER_CENT)


@lru_cache(maxsize=4)
def _sharpened_variables(network: Network, determinism: float) -> tuple[Variable, ...]:
    def sharpen(variable: Variable) -> Variable:
        if isinstance(variable, VirtualChild):
            return variable  # a finding, and no part of the model
        table = variable.table
        weights = (table / table.max(axis=-1, keepdims=True)) ** (1 / (1 - determinism))
        rows = weights / weights.sum(axis=-1, keepdims=True)
        return replace(variable, table=rows)

    return tuple(map(sharpen, network.variables))


def sharpened(network: Network, determinism: float) -> Network:
    """Every row raised to the power 1 / (1 - determinism) and normalised; 0 changes nothing."""
    if determinism == 0:
        return network
    return Network(_sharpened_variables(network, determinism), network.name)
