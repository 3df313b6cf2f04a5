"""A discrete Bayesian network (Definition 2.3)."""

import hashlib
import heapq
import json
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike, NDArray

from cutsetviz.errors import CutsetvizError
from cutsetviz.model.names import distinct_labels, first_repeat, suggestion

Floats = NDArray[np.float64]

ROW_SUM_TOLERANCE = 1e-6
# Rows this close to 1 are kept bit for bit, so that saving and loading changes nothing.
_ROUNDING_NOISE = 1e-13


class CycleError(CutsetvizError):
    """The arcs form a directed cycle, whose variables `cycle` lists in order."""

    def __init__(self, cycle: Sequence[str]) -> None:
        self.cycle = tuple(cycle)
        path = " → ".join([*cycle, cycle[0]])
        super().__init__(
            f"The arcs {path} form a directed cycle, which a Bayesian network cannot have. "
            "Remove or reverse one of them."
        )


@dataclass(frozen=True, eq=False, init=False)
class Variable:
    """A variable with its table P(variable | parents).

    The table has one axis for each parent, in order, and a last one for the variable itself.
    Titles are only for display. An empty one means none, and `state_titles` is either empty or
    as long as `states`.
    """

    name: str
    states: tuple[str, ...]
    parents: tuple[str, ...]
    table: Floats = field(repr=False)
    title: str = field(default="", repr=False)
    state_titles: tuple[str, ...] = field(default=(), repr=False)

    def __init__(
        self,
        name: str,
        states: Iterable[str],
        parents: Iterable[str],
        table: ArrayLike,
        title: str = "",
        state_titles: Iterable[str] = (),
    ) -> None:
        if not (isinstance(states, Iterable) and isinstance(parents, Iterable)):
            raise CutsetvizError(f"The states and the parents of '{name}' must be lists of names.")
        states, parents = tuple(states), tuple(parents)
        _check_names(name, states, parents)
        try:
            numbers = np.array(table, dtype=np.float64, order="C")
        except (TypeError, ValueError, OverflowError):
            raise CutsetvizError(f"The table of '{name}' is not a grid of numbers.") from None
        if numbers.ndim != len(parents) + 1 or numbers.shape[-1] != len(states):
            raise CutsetvizError(
                f"The table of '{name}' has shape {numbers.shape}. It needs an axis for each of "
                f"its {len(parents)} parents and a last one for its {len(states)} states."
            )
        object.__setattr__(self, "name", name)
        object.__setattr__(self, "states", states)
        object.__setattr__(self, "parents", parents)
        object.__setattr__(self, "table", _frozen_distributions(name, numbers))
        object.__setattr__(self, "title", _title(name, name, title))
        object.__setattr__(self, "state_titles", _state_titles(name, states, state_titles))

    @property
    def label(self) -> str:
        """The title, or else the name. `Network.labels` tells equal ones apart."""
        return self.title or self.name

    @cached_property
    def state_labels(self) -> tuple[str, ...]:
        """Each state's title, or else its name. No two are equal."""
        return distinct_labels(self.states, self.state_titles)

    def state_index(self, state: str) -> int:
        """The position of the state with this name."""
        if state not in self.states:
            raise CutsetvizError(
                f"'{self.name}' has no state '{state}'. {suggestion(str(state), self.states)}"
            )
        return self.states.index(state)

    @cached_property
    def is_deterministic(self) -> bool:
        """Whether the parents' states leave the variable no choice."""
        return bool(self.parents) and bool((self.table.max(axis=-1) == 1).all())


@dataclass(frozen=True, eq=False, init=False)
class Network:
    """A validated, immutable network. The engine refers to a variable by its position.

    >>> rain = Variable("Rain", ["yes", "no"], [], [0.2, 0.8])
    >>> wet = Variable("Wet", ["yes", "no"], ["Rain"], [[0.9, 0.1], [0.1, 0.9]])
    >>> Network([wet, rain]).topological_order
    (1, 0)
    """

    name: str
    variables: tuple[Variable, ...] = field(repr=False)

    def __init__(self, variables: Iterable[Variable], name: str = "network") -> None:
        listed = tuple(variables) if isinstance(variables, Iterable) else None
        if listed is None or not all(isinstance(each, Variable) for each in listed):
            raise CutsetvizError("A network is made from a list of Variable objects.")
        object.__setattr__(self, "name", name)
        object.__setattr__(self, "variables", listed)
        if (repeated := first_repeat(self.names)) is not None:
            raise CutsetvizError(f"Two variables are named '{repeated}'. Rename one of them.")
        for variable in self.variables:
            self._check_parents(variable)
        if len(self.topological_order) < len(self):
            raise CycleError([self.names[v] for v in self._find_cycle()])

    def __len__(self) -> int:
        return len(self.variables)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Network) and self.fingerprint == other.fingerprint

    def __hash__(self) -> int:
        return hash(self.fingerprint)

    def index(self, name: str) -> int:
        """The position of the variable with this name."""
        if name not in self._positions:
            raise CutsetvizError(
                f"The network has no variable '{name}'. {suggestion(str(name), self.names)}"
            )
        return self._positions[name]

    @cached_property
    def names(self) -> tuple[str, ...]:
        return tuple(variable.name for variable in self.variables)

    @cached_property
    def labels(self) -> tuple[str, ...]:
        """Each variable's title, or else its name. No two are equal."""
        return distinct_labels(self.names, [variable.title for variable in self.variables])

    @cached_property
    def sizes(self) -> tuple[int, ...]:
        """The number of states of each variable."""
        return tuple(len(variable.states) for variable in self.variables)

    @cached_property
    def parents(self) -> tuple[tuple[int, ...], ...]:
        return tuple(tuple(map(self.index, variable.parents)) for variable in self.variables)

    @cached_property
    def children(self) -> tuple[tuple[int, ...], ...]:
        children: list[list[int]] = [[] for _ in self.variables]
        for parent, child in self.arcs:
            children[parent].append(child)
        return tuple(map(tuple, children))

    @cached_property
    def families(self) -> tuple[tuple[int, ...], ...]:
        """For each variable, the axes of its table: its parents, then itself."""
        return tuple((*parents, child) for child, parents in enumerate(self.parents))

    @cached_property
    def arcs(self) -> tuple[tuple[int, int], ...]:
        """(parent, child) pairs."""
        return tuple((p, child) for child, parents in enumerate(self.parents) for p in parents)

    @cached_property
    def topological_order(self) -> tuple[int, ...]:
        """Parents before children; otherwise in file order."""
        waiting = [len(parents) for parents in self.parents]
        ready = [v for v, count in enumerate(waiting) if count == 0]
        order = []
        while ready:
            order.append(heapq.heappop(ready))
            for child in self.children[order[-1]]:
                waiting[child] -= 1
                if waiting[child] == 0:
                    heapq.heappush(ready, child)
        return tuple(order)

    @cached_property
    def fingerprint(self) -> str:
        """A digest of the variables, arcs, tables and titles, but not of the network's name."""
        outline = [(v.name, v.states, v.parents) for v in self.variables]
        digest = hashlib.sha256(json.dumps(outline).encode())
        for variable in self.variables:
            digest.update(variable.table.data)
        # Cached scenes show the titles, so networks that differ in them must not be equal.
        titles = [(v.name, v.title, v.state_titles) for v in self.variables]
        if any(title or of_states for _, title, of_states in titles):
            digest.update(json.dumps(titles).encode())
        return digest.hexdigest()

    def ancestral_set(self, variables: Iterable[int]) -> frozenset[int]:
        """These variables and all their ancestors."""
        found = set(variables)
        frontier = list(found)
        while frontier:
            new = [parent for parent in self.parents[frontier.pop()] if parent not in found]
            found.update(new)
            frontier.extend(new)
        return frozenset(found)

    @cached_property
    def _positions(self) -> dict[str, int]:
        return {name: position for position, name in enumerate(self.names)}

    def _check_parents(self, variable: Variable) -> None:
        for parent, length in zip(variable.parents, variable.table.shape, strict=False):
            if parent not in self._positions:
                raise CutsetvizError(
                    f"'{variable.name}' has the parent '{parent}', which is not a variable. "
                    + suggestion(parent, self.names)
                )
            size = self.sizes[self._positions[parent]]
            if length != size:
                raise CutsetvizError(
                    f"The table of '{variable.name}' covers {length} states of its parent "
                    f"'{parent}', which has {size}."
                )

    def _find_cycle(self) -> list[int]:
        # Whatever the topological order missed has a parent that it missed too.
        stuck = set(range(len(self))) - set(self.topological_order)
        steps: dict[int, int] = {}
        current = min(stuck)
        while current not in steps:
            steps[current] = len(steps)
            current = next(parent for parent in self.parents[current] if parent in stuck)
        against_the_arcs = list(steps)[steps[current] :]
        return [current, *reversed(against_the_arcs[1:])]


def _check_names(name: str, states: tuple[str, ...], parents: tuple[str, ...]) -> None:
    if not isinstance(name, str) or not name.strip():
        raise CutsetvizError(f"A variable's name must be text that is not blank, not {name!r}.")
    if not states:
        raise CutsetvizError(f"'{name}' has no states. It needs at least one.")
    for kind, names in (("state", states), ("parent", parents)):
        if not all(isinstance(each, str) and each.strip() for each in names):
            raise CutsetvizError(f"Every {kind} of '{name}' needs a name that is not blank.")
        if (repeated := first_repeat(names)) is not None:
            raise CutsetvizError(f"'{name}' lists the {kind} '{repeated}' twice.")


def _title(variable: str, name: str, title: str) -> str:
    """On one line. A title that only repeats the name is none."""
    if not isinstance(title, str):
        raise CutsetvizError(f"A title of '{variable}' must be text, not {title!r}.")
    line = " ".join(title.split())
    return "" if name in (title, line) else line


def _state_titles(name: str, states: tuple[str, ...], titles: Iterable[str]) -> tuple[str, ...]:
    if isinstance(titles, str) or not isinstance(titles, Iterable):
        raise CutsetvizError(f"The state titles of '{name}' must be a list of texts.")
    given = tuple(titles)
    if given and len(given) != len(states):
        raise CutsetvizError(f"'{name}' has {len(states)} states but {len(given)} state titles.")
    tidy = tuple(_title(name, state, title) for state, title in zip(states, given, strict=False))
    return tidy if any(tidy) else ()


def _frozen_distributions(name: str, table: Floats) -> Floats:
    rows = table.reshape(-1, table.shape[-1])
    invalid = ~((rows >= 0) & np.isfinite(rows))
    if invalid.any():
        row, column = np.argwhere(invalid)[0]
        raise CutsetvizError(
            f"Row {row + 1} of the table of '{name}' holds {rows[row, column]}, "
            "which is not a probability."
        )
    with np.errstate(over="ignore"):
        sums = rows.sum(axis=1)
    errors = np.abs(sums - 1)
    if (errors > ROW_SUM_TOLERANCE).any():
        row = np.argmax(errors > ROW_SUM_TOLERANCE)
        raise CutsetvizError(
            f"Row {row + 1} of the table of '{name}' sums to {sums[row]:.7g}, not 1."
        )
    rows /= np.where(errors > _ROUNDING_NOISE, sums, 1.0)[:, None]
    # An array over bytes cannot be made writeable again. Adding zero turns -0.0 into 0.0.
    return np.frombuffer((rows + 0.0).tobytes(), dtype=np.float64).reshape(table.shape)
