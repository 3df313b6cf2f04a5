"""States of positive probability: finding one, or explaining why the evidence allows none.

Only the zeros of the tables matter here, so this is constraint solving, and it works on
networks that are too wide for exact inference.
"""

from collections import Counter
from collections.abc import Mapping, Sequence

import numpy as np

from cutsetviz.checkpoints import checkpoint
from cutsetviz.errors import CutsetvizError, ImpossibleEvidenceError
from cutsetviz.model.evidence import Evidence
from cutsetviz.model.names import listing
from cutsetviz.model.network import Network
from cutsetviz.structure.moral import members

# Dead ends allowed in each attempt. Every restart takes the troublesome variables first.
_ATTEMPTS = (*[10] * 20, *[100] * 20, *[1000] * 10)
_MOST_FINDINGS_EXPLAINED = 8
_STEPS_FOR_A_TUPLE = 4


class SearchExhaustedError(CutsetvizError):
    """The search met its bound without finding a state or proving that there is none."""


class Support:
    """Backtracking with arc consistency over the tables that hold zeros.

    It assigns the evidence, the `wanted` variables and their ancestors. Any such assignment
    extends to the other variables by forward sampling. Domains and the tables' non-zero entries
    are bit sets.
    """

    def __init__(
        self, network: Network, evidence: Mapping[int, int], wanted: Sequence[int] = ()
    ) -> None:
        self._network, self._wanted = network, wanted
        relevant = network.ancestral_set([*evidence, *wanted])
        self._order = [v for v in network.topological_order if v in relevant]
        self._entries = {
            v: _nonzero_entries(network, v)
            for v in self._order
            if not network.variables[v].table.all()
        }
        self._tables_on = {
            v: [t for t in (v, *network.children[v]) if t in self._entries] for v in self._order
        }
        self._domains = {v: (1 << network.sizes[v]) - 1 for v in self._order}
        self._domains.update({v: 1 << state for v, state in evidence.items()})
        self._trail: list[tuple[int, int]] = []
        self._dead_ends: Counter[int] = Counter()
        self._consistent = self._propagate(set(self._entries))
        self._trail.clear()

    def find(self, rng: np.random.Generator) -> dict[int, int] | None:
        """A random possible assignment, or None if there is provably none."""
        self._dead_ends.clear()
        for allowance in _ATTEMPTS:
            self._undo(0)
            if self._consistent and self._attempt(allowance, rng):
                return {v: domain.bit_length() - 1 for v, domain in self._domains.items()}
            if not self._consistent:
                return None
        raise SearchExhaustedError(
            f"No state that fits the evidence was found in {sum(_ATTEMPTS):,} tries, so it may be "
            "impossible. Retract some findings, or check them with exact inference."
        )

    def tuples(self, most: int) -> list[dict[int, int]] | None:
        """Every possible tuple of the wanted variables, and perhaps a few impossible ones.

        None if there are over `most`, or if the search for them takes too many steps.
        """
        self._undo(0)
        found: list[dict[int, int]] = []
        pending: list[tuple[int, int, int]] = []
        is_alive = self._consistent
        for _ in range(_STEPS_FOR_A_TUPLE * most + len(self._wanted)):
            checkpoint()
            if is_alive:
                free = next((v for v in self._wanted if self._domains[v].bit_count() > 1), None)
                if free is None:
                    found.append({v: self._domains[v].bit_length() - 1 for v in self._wanted})
                else:
                    pending += [(free, s, len(self._trail)) for s in members(self._domains[free])]
            if not pending or len(found) > most:
                return found if len(found) <= most else None
            variable, state, mark = pending.pop()
            self._undo(mark)
            is_alive = self._narrow(variable, 1 << state)
        return None

    def _attempt(self, allowance: int, rng: np.random.Generator) -> bool:
        order = sorted(self._order, key=lambda v: -self._dead_ends[v])
        choices: list[tuple[int, int, int]] = []
        position = 0
        while position < len(order):
            variable = order[position]
            if self._domains[variable].bit_count() == 1:
                position += 1
                continue
            chosen = 1 << self._draw(variable, rng)
            choices.append((position, chosen, len(self._trail)))
            while not self._narrow(variable, chosen):
                allowance -= 1
                if not choices:
                    self._consistent = False
                if not choices or allowance < 0:
                    return False
                position, refuted, mark = choices.pop()
                self._undo(mark)
                variable = order[position]
                chosen = self._domains[variable] & ~refuted
        return True

    def _draw(self, variable: int, rng: np.random.Generator) -> int:
        """A state that is still allowed: from the variable's table if its parents are settled."""
        allowed = members(self._domains[variable])
        parents = [self._domains[parent] for parent in self._network.parents[variable]]
        weights = np.ones(len(allowed))
        if all(domain.bit_count() == 1 for domain in parents):
            row = tuple(domain.bit_length() - 1 for domain in parents)
            weights = self._network.variables[variable].table[row].take(allowed)
        bounds = weights.cumsum()
        return allowed[int((bounds[:-1] <= rng.random() * bounds[-1]).sum())]

    def _narrow(self, variable: int, domain: int) -> bool:
        self._trail.append((variable, self._domains[variable]))
        self._domains[variable] = domain
        return self._propagate(set(self._tables_on[variable]))

    def _propagate(self, pending: set[int]) -> bool:
        """Remove every state that no non-zero entry supports. False if a table has none left."""
        queue = sorted(pending)
        while queue:
            table = queue.pop()
            axes = list(zip(self._network.families[table], self._entries[table], strict=True))
            alive = -1
            for variable, by_state in axes:
                alive &= sum(by_state[state] for state in members(self._domains[variable]))
            if not alive:
                self._dead_ends.update(self._network.families[table])
                return False
            for variable, by_state in axes:
                domain = sum(1 << state for state, mask in enumerate(by_state) if mask & alive)
                if domain != self._domains[variable]:
                    self._trail.append((variable, self._domains[variable]))
                    self._domains[variable] = domain
                    queue += [t for t in self._tables_on[variable] if t not in pending]
                    pending.update(self._tables_on[variable])
            pending.remove(table)
        return True

    def _undo(self, mark: int) -> None:
        while len(self._trail) > mark:
            variable, domain = self._trail.pop()
            self._domains[variable] = domain


def require_possible(network: Network, evidence: Evidence) -> None:
    """Raise ImpossibleEvidenceError if the search proves that P(e) = 0."""
    if _proved_impossible(network, evidence):
        raise impossible_evidence_error(network, evidence)


def impossible_evidence_error(network: Network, evidence: Evidence) -> ImpossibleEvidenceError:
    """The error for evidence of probability zero, naming the findings that clash."""
    named = [
        f"{network.names[v]} = {network.variables[v].states[evidence[v]]}"
        for v in sorted(_clashing_findings(network, evidence))
    ]
    if len(named) == 1:
        return ImpossibleEvidenceError(
            f"The evidence is impossible: {named[0]} has probability zero in this network."
        )
    return ImpossibleEvidenceError(
        f"The evidence is impossible: {listing(named)} have probability zero together. "
        "Retract or change one of these findings."
    )


def _clashing_findings(network: Network, evidence: Evidence) -> list[int]:
    """A subset that is still impossible. Each bisection finds one finding that it needs."""
    needed: list[int] = []
    suspects = list(evidence)

    def clash(variables: list[int]) -> bool:
        return _proved_impossible(network, {v: evidence[v] for v in variables})

    while suspects and len(needed) < _MOST_FINDINGS_EXPLAINED:
        if clash(needed):
            return needed
        low, high = 0, len(suspects)
        while high - low > 1:
            middle = (low + high) // 2
            low, high = (low, middle) if clash(needed + suspects[:middle]) else (middle, high)
        needed.append(suspects[low])
        suspects = suspects[:low]
    return needed + suspects


def _proved_impossible(network: Network, evidence: Mapping[int, int]) -> bool:
    try:
        return Support(network, evidence).find(np.random.default_rng(0)) is None
    except SearchExhaustedError:
        return False


def _nonzero_entries(network: Network, child: int) -> list[list[int]]:
    """For each axis of the table and each state, the bit set of non-zero entries that have it."""
    table = network.variables[child].table
    coordinates = np.nonzero(table)
    return [
        [int.from_bytes(np.packbits(states == state).tobytes()) for state in range(length)]
        for states, length in zip(coordinates, table.shape, strict=True)
    ]
