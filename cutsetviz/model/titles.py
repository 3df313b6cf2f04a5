"""Titles: the network under the names that people see, and finding what a typed name means."""

from collections.abc import Sequence
from functools import lru_cache

from cutsetviz.errors import CutsetvizError
from cutsetviz.model.names import in_words, suggestion
from cutsetviz.model.network import Network, Variable

_MOST_NAMED = 8


def labelled(network: Network) -> Network:
    """The same network with its labels for names, so that whatever is made from it shows them."""
    if not has_titles(network):
        return network
    return Network(_labelled_variables(network), network.name)


def has_titles(network: Network) -> bool:
    return any(variable.title or variable.state_titles for variable in network.variables)


@lru_cache(maxsize=4)
def _labelled_variables(network: Network) -> tuple[Variable, ...]:
    labels = network.labels
    return tuple(
        Variable(label, variable.state_labels, (labels[p] for p in parents), variable.table)
        for label, variable, parents in zip(labels, network.variables, network.parents, strict=True)
    )


class Directory:
    """Positions by identifier or by title. An identifier always means its own bearer."""

    def __init__(
        self,
        owner: str,
        kind: str,
        names: Sequence[str],
        titles: Sequence[str],
        labels: Sequence[str],
    ) -> None:
        self._owner, self._kind, self._names, self._labels = owner, kind, names, labels
        self._meanings: dict[str, list[int]] = {}
        for position, title in enumerate(titles):
            for text in {title, labels[position]} - {""}:
                self._meanings.setdefault(text, []).append(position)
        self._meanings |= {name: [position] for position, name in enumerate(names)}

    @classmethod
    def of_variables(cls, network: Network) -> "Directory":
        titles = [variable.title for variable in network.variables]
        return cls("The network", "variable", network.names, titles, network.labels)

    @classmethod
    def of_states(cls, variable: Variable) -> "Directory":
        texts = (variable.states, variable.state_titles, variable.state_labels)
        return cls(f"'{variable.name}'", "state", *texts)

    def __contains__(self, text: str) -> bool:
        return text in self._meanings

    def index(self, text: str) -> int:
        if text not in self:
            known = list(dict.fromkeys([*self._names, *self._labels]))
            raise CutsetvizError(
                f"{self._owner} has no {self._kind} '{text}'. {suggestion(str(text), known)}"
            )
        found = self._meanings[text]
        if len(found) > 1:
            bearers = in_words([f"'{self._names[each]}'" for each in found], _MOST_NAMED)
            raise CutsetvizError(
                f"{self._owner} has {len(found)} {self._kind}s with the title '{text}': {bearers}. "
                "Use one of these identifiers."
            )
        return found[0]
