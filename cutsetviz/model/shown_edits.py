"""Edits as the Network page asks for them: by the names on the screen.

The edit is made on the network under its labels, so its refusals speak of titles too. Then each
variable and state gets its identifier back, and each likelihood follows its states.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from cutsetviz.model import edits
from cutsetviz.model.likelihood import Likelihood
from cutsetviz.model.network import Network, Variable
from cutsetviz.model.project import Project
from cutsetviz.model.titles import labelled

_RENAMINGS = (edits.rename_variable, edits.rename_state)


class _Identity(NamedTuple):
    """Of a variable or a state. `origin` is its position before the edit, unless it is new."""

    name: str
    title: str
    origin: int | None


def edited(project: Project, change: Callable[..., Project], **arguments: Any) -> Project:
    """`change` is one of `edits`. Renaming what has a title changes only the title."""
    before = _on(labelled(project.drawn), project)
    after = change(before, **arguments)
    if after.drawn is before.drawn:
        return replace(_on(project.drawn, after), likelihoods=project.likelihoods)
    old, new, is_renaming = project.drawn, after.drawn, change in _RENAMINGS
    titles = [variable.title for variable in old.variables]
    identities = _identities(old.names, titles, old.labels, new.names, is_renaming)
    variables, likelihoods = [], {}
    for variable, parents, own in zip(new.variables, new.parents, identities, strict=True):
        was = variable if own.origin is None else old.variables[own.origin]
        titles = list(was.state_titles) or [""] * len(was.states)
        states = _identities(was.states, titles, was.state_labels, variable.states, is_renaming)
        variables.append(_identified(variable, own, states, [identities[p].name for p in parents]))
        if own.origin is not None and was.name in project.likelihoods:
            likelihoods[own.name] = _followed(project.likelihoods[was.name], states)
    return replace(
        _on(Network(variables, old.name), after),
        likelihoods={name: each for name, each in likelihoods.items() if any(each)},
    )


def _identities(
    names: Sequence[str],
    titles: Sequence[str],
    labels: Sequence[str],
    new_labels: Sequence[str],
    is_renaming: bool,
) -> list[_Identity]:
    origins = {label: k for k, label in enumerate(new_labels if is_renaming else labels)}
    kept = {
        label: _Identity(names[k], titles[k] if label == labels[k] else label, k)
        for label in new_labels
        if (k := origins.get(label)) is not None and (titles[k] or label == labels[k])
    }
    taken = {each.name for each in kept.values()}

    def fresh(label: str) -> _Identity:
        """A name that is free on the screen may be the identifier behind another's title."""
        name, number = label, 1
        while name in taken:
            number += 1
            name = f"{label}_{number}"
        taken.add(name)
        return _Identity(name, "" if name == label else label, origins.get(label))

    return [kept.get(label) or fresh(label) for label in new_labels]


def _identified(
    variable: Variable, own: _Identity, states: Sequence[_Identity], parents: Sequence[str]
) -> Variable:
    names, titles, _ = zip(*states, strict=True)
    is_plain = not own.title and not any(titles) and tuple(parents) == variable.parents
    if is_plain:  # and its table need not be copied
        return variable
    return Variable(own.name, names, parents, variable.table, own.title, titles)


def _followed(likelihood: Likelihood, states: Sequence[_Identity]) -> Likelihood:
    """The finding says nothing against a new state, which therefore gets the largest number."""
    return tuple(max(likelihood) if s.origin is None else likelihood[s.origin] for s in states)


def _on(network: Network, project: Project) -> Project:
    """The project, without likelihoods, on a network that differs only in what things are named."""
    names: Mapping[str, str] = dict(zip(project.drawn.names, network.names, strict=True))

    def state(name: str, old: str) -> str:
        v = project.drawn.index(name)
        return network.variables[v].states[project.drawn.variables[v].state_index(old)]

    return replace(
        project,
        drawn=network,
        positions={names[name]: point for name, point in project.positions.items()},
        findings={names[name]: state(name, old) for name, old in project.findings.items()},
        cutset=replace(project.cutset, own=tuple(names[name] for name in project.cutset.own)),
        likelihoods={},
    )
