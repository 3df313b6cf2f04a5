"""Findings on a network."""

from collections.abc import Iterable, Iterator, Mapping

from cutsetviz.errors import CutsetvizError
from cutsetviz.model.likelihood import Likelihood, checked_likelihood
from cutsetviz.model.network import Network
from cutsetviz.model.titles import Directory


class Evidence(Mapping[int, int]):
    """Observed states as an immutable, hashable mapping of variable position to state position."""

    __slots__ = ("_states",)

    def __init__(self, network: Network, findings: Iterable[tuple[int, int]] = ()) -> None:
        states: dict[int, int] = {}
        for position, state in findings:
            if not 0 <= position < len(network):
                raise CutsetvizError(
                    f"The evidence names variable number {position}, but the network's "
                    f"variables are numbered 0 to {len(network) - 1}."
                )
            variable = network.variables[position]
            if not 0 <= state < len(variable.states):
                raise CutsetvizError(
                    f"The evidence gives '{variable.name}' state number {state}, but its "
                    f"states are numbered 0 to {len(variable.states) - 1}."
                )
            if states.setdefault(position, state) != state:
                raise CutsetvizError(
                    f"The evidence gives '{variable.name}' two states: "
                    f"'{variable.states[states[position]]}' and '{variable.states[state]}'."
                )
        self._states = dict(sorted(states.items()))

    @classmethod
    def from_names(cls, network: Network, findings: Iterable[tuple[str, str]]) -> "Evidence":
        """Evidence from (variable, state) pairs, each by its name or by an unambiguous title.

        If no variable is named by a number, a pair of numbers such as ("12", "1") gives two
        zero-based positions, as in an .evid file. A state alone is never read as a position.
        """
        by_position = not any(map(_is_position, network.names))
        variables = Directory.of_variables(network)

        def locate(name: str, state: str) -> tuple[int, int]:
            is_numbered = by_position and _is_position(name) and _is_position(state)
            if is_numbered and (int(name) < len(network) or name not in variables):
                return int(name), int(state)
            position = variables.index(name)
            return position, Directory.of_states(network.variables[position]).index(state)

        return cls(network, (locate(name, state) for name, state in findings))

    def named(self, network: Network) -> dict[str, str]:
        """The findings as {variable name: state name}."""
        return {network.names[v]: network.variables[v].states[s] for v, s in self.items()}

    def __getitem__(self, variable: int) -> int:
        return self._states[variable]

    def __contains__(self, variable: object) -> bool:
        return variable in self._states

    def __iter__(self) -> Iterator[int]:
        return iter(self._states)

    def __len__(self) -> int:
        return len(self._states)

    def __hash__(self) -> int:
        return hash(tuple(self._states.items()))

    def __repr__(self) -> str:
        return f"Evidence({self._states})"


def located_likelihoods(
    network: Network, given: Iterable[tuple[str, object]]
) -> dict[int, Likelihood]:
    """By position, from pairs of a variable's name or unambiguous title and its numbers."""
    variables = Directory.of_variables(network)
    likelihoods = {}
    for name, numbers in given:
        if (v := variables.index(name)) in likelihoods:
            raise CutsetvizError(
                f"'{name}' is given two likelihoods. Keep one or, if they are independent "
                "findings, multiply them state by state."
            )
        likelihoods[v] = checked_likelihood(name, network.variables[v].states, numbers)
    return dict(sorted(likelihoods.items()))


def unobserved(network: Network, evidence: Evidence) -> tuple[int, ...]:
    """The variables without a finding, in file order."""
    return tuple(v for v in range(len(network)) if v not in evidence)


def _is_position(text: object) -> bool:
    return isinstance(text, str) and text.isdecimal() and len(text) < 10
