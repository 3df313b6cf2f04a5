"""Changes to a project's network. Each gives a valid project, or raises and changes nothing."""

import math
import zlib
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

import numpy as np

from cutsetviz.errors import CutsetvizError
from cutsetviz.model.network import Floats, Network, Variable
from cutsetviz.model.project import Positions, Project
from cutsetviz.model.table_presets import gate_table, random_table

NEW_STATES = ("yes", "no")
MOST_PARENTS = 20
MOST_ENTRIES = 2**21
MOST_ENTRIES_IN_ALL = 2**25  # as many as a file may describe
LONGEST_NAME = 200


def add_variable(project: Project, name: str, position: tuple[float, float]) -> Project:
    variable = _new_variable(project, name)
    return move(_with(project, [*project.drawn.variables, variable]), {name: position})


def move(project: Project, positions: Positions) -> Project:
    for name in positions:
        project.drawn.index(name)
    return replace(project, positions={**project.positions, **positions})


def remove_variable(project: Project, name: str) -> Project:
    project.drawn.index(name)
    parents = {v.name: [p for p in v.parents if p != name] for v in project.drawn.variables}
    del parents[name]
    return set_structure(project, parents)


def rename_variable(project: Project, name: str, new_name: str) -> Project:
    """The variable loses its title, which would hide the new name."""
    project.drawn.index(name)
    _check_length(new_name)

    def renamed(each: str) -> str:
        return new_name if each == name else each

    variables = [
        replace(
            v,
            name=renamed(v.name),
            parents=tuple(map(renamed, v.parents)),
            title="" if v.name == name else v.title,
        )
        for v in project.drawn.variables
    ]
    return replace(
        project,
        drawn=Network(variables, project.drawn.name),
        positions={renamed(each): point for each, point in project.positions.items()},
        findings={renamed(each): state for each, state in project.findings.items()},
        cutset=replace(project.cutset, own=tuple(map(renamed, project.cutset.own))),
    )


def add_arc(project: Project, parent: str, child: str) -> Project:
    parents = _parents_by_name(project)
    project.drawn.index(parent)
    if parent not in _variable(project, child).parents:
        parents[child].append(parent)
    return set_structure(project, parents)


def remove_arc(project: Project, parent: str, child: str) -> Project:
    if parent not in _variable(project, child).parents:
        raise CutsetvizError(f"There is no arc from '{parent}' to '{child}'.")
    parents = _parents_by_name(project)
    parents[child].remove(parent)
    return set_structure(project, parents)


def reverse_arc(project: Project, parent: str, child: str) -> Project:
    return add_arc(remove_arc(project, parent, child), child, parent)


def set_structure(project: Project, parents: Mapping[str, Sequence[str]]) -> Project:
    """Exactly these variables with these parents. Those that exist keep their order and states."""
    known = {variable.name: variable for variable in project.drawn.variables}
    known |= {name: _new_variable(project, name) for name in parents if name not in known}
    _check_total_size(parents, {name: len(variable.states) for name, variable in known.items()})
    variables = [
        _with_parents(project, variable, parents[name], known)
        for name, variable in known.items()
        if name in parents
    ]
    return _with(project, variables)


def rename_state(project: Project, name: str, state: str, new_state: str) -> Project:
    """The state loses its title, which would hide the new name."""
    _check_length(new_state)
    variable = _variable(project, name)
    states, titles = list(variable.states), _state_titles(variable)
    position = variable.state_index(state)
    states[position], titles[position] = new_state, ""
    if project.findings.get(name) == state:
        project = replace(project, findings={**project.findings, name: new_state})
    return _replacing(project, _with_states(variable, states, titles, variable.table))


def add_state(project: Project, name: str, state: str) -> Project:
    """The new state takes an equal share of each row, and the others keep their ratios."""
    _check_length(state)
    variable = _variable(project, name)
    sizes = dict(zip(project.drawn.names, project.drawn.sizes, strict=True))
    _check_total_size(_parents_by_name(project), sizes | {name: sizes[name] + 1})
    share = np.full((*variable.table.shape[:-1], 1), 1 / (len(variable.states) + 1))
    table = np.concatenate([variable.table * (1 - share), share], axis=-1)
    changed = [
        _with_states(variable, [*variable.states, state], [*_state_titles(variable), ""], table)
    ]
    for child, axis in _children_with_axis(project, name):
        longer = _lengthened(project, child.name, child.table, axis, 1)
        changed.append(replace(child, table=longer))
    return _replacing(project, *changed)


def remove_state(project: Project, name: str, state: str) -> Project:
    variable = _variable(project, name)
    position = variable.state_index(state)
    if len(variable.states) == 1:
        raise CutsetvizError(f"'{name}' needs at least one state.")
    weights = np.delete(variable.table, position, axis=-1)
    weights[~weights.any(axis=-1)] = 1
    states, titles = list(variable.states), _state_titles(variable)
    del states[position], titles[position]
    changed = [_with_states(variable, states, titles, weights / weights.sum(-1, keepdims=True))]
    for child, axis in _children_with_axis(project, name):
        shorter = np.delete(child.table, position, axis=axis)
        changed.append(replace(child, table=shorter))
    return _replacing(project, *changed)


def set_rows(project: Project, name: str, rows: Mapping[int, Sequence[float]]) -> Project:
    """Replace rows of a table. They are numbered from 0, with the last parent changing fastest."""
    variable = _variable(project, name)
    table = variable.table.reshape(-1, len(variable.states)).copy()
    for number, row in rows.items():
        if not 0 <= number < len(table) or len(row) != len(variable.states):
            raise CutsetvizError(f"Row {number + 1} does not fit the table of '{name}'.")
        table[number] = row
    return _with_table(project, variable, table.reshape(variable.table.shape))


def apply_gate(project: Project, name: str, gate: str) -> Project:
    return _with_table(project, _variable(project, name), gate_table(project.drawn, name, gate))


def randomise(project: Project, name: str) -> Project:
    variable = _variable(project, name)
    rng = _rng(project, name, variable.table)
    return _with_table(project, variable, random_table(variable.table.shape, rng))


def _with_parents(
    project: Project, variable: Variable, wanted: Sequence[str], known: Mapping[str, Variable]
) -> Variable:
    """The old rows stand for a new parent's first state, and its other states get seeded rows.

    Repeating the old rows instead would make the new arc mean nothing. Losing a parent keeps the
    rows of its first state, so adding an arc and removing it changes no number.
    """
    if set(wanted) == set(variable.parents):
        return variable
    if variable.name in wanted:
        raise CutsetvizError(f"'{variable.name}' cannot be its own parent.")
    if len(wanted) > max(MOST_PARENTS, len(variable.parents)):
        raise CutsetvizError(f"'{variable.name}' would have more than {MOST_PARENTS} parents.")
    table = variable.table[tuple(slice(None) if p in wanted else 0 for p in variable.parents)]
    parents = [p for p in variable.parents if p in wanted]
    for parent in wanted:
        if parent not in parents:
            extra = len(known[parent].states) - 1
            table = _lengthened(project, variable.name, table[..., None, :], len(parents), extra)
            parents.append(parent)
    return replace(variable, parents=tuple(parents), table=table)


def _lengthened(project: Project, name: str, table: Floats, axis: int, extra: int) -> Floats:
    shape = (*table.shape[:axis], extra, *table.shape[axis + 1 :])
    if table.size + math.prod(shape) > MOST_ENTRIES:
        raise CutsetvizError(f"The table of '{name}' would have over {MOST_ENTRIES:,} entries.")
    if not extra:
        return table
    return np.concatenate([table, random_table(shape, _rng(project, name, table))], axis=axis)


def _new_variable(project: Project, name: str) -> Variable:
    _check_length(name)
    table = random_table((len(NEW_STATES),), _rng(project, name, np.empty(0)))
    return Variable(name, NEW_STATES, (), table)


def _rng(project: Project, name: str, table: Floats) -> np.random.Generator:
    digests = [zlib.crc32(ascii(name).encode()), zlib.crc32(table.tobytes())]
    return np.random.default_rng([project.seed, *digests])


def _check_length(name: str) -> None:
    if len(name) > LONGEST_NAME:
        raise CutsetvizError(f"The name '{name[:20]}…' is over {LONGEST_NAME} characters long.")


def _check_total_size(parents: Mapping[str, Sequence[str]], sizes: Mapping[str, int]) -> None:
    """One short line of arcs can ask for gigabytes of tables, none of them too large alone."""
    tables = (math.prod(sizes[v] for v in (name, *parents[name])) for name in parents)
    # A table that is too large by itself gets a more exact message later.
    if sum(min(entries, MOST_ENTRIES) for entries in tables) > MOST_ENTRIES_IN_ALL:
        raise CutsetvizError(
            f"The tables would have over {MOST_ENTRIES_IN_ALL:,} entries in all. "
            "Give the variables fewer parents or states."
        )


def _variable(project: Project, name: str) -> Variable:
    return project.drawn.variables[project.drawn.index(name)]


def _parents_by_name(project: Project) -> dict[str, list[str]]:
    return {variable.name: list(variable.parents) for variable in project.drawn.variables}


def _children_with_axis(project: Project, name: str) -> list[tuple[Variable, int]]:
    return [(v, v.parents.index(name)) for v in project.drawn.variables if name in v.parents]


def _state_titles(variable: Variable) -> list[str]:
    return list(variable.state_titles) or [""] * len(variable.states)


def _with_states(
    variable: Variable, states: Sequence[str], titles: Sequence[str], table: Floats
) -> Variable:
    return replace(variable, states=tuple(states), state_titles=tuple(titles), table=table)


def _with_table(project: Project, variable: Variable, table: Floats) -> Project:
    return _replacing(project, replace(variable, table=table))


def _replacing(project: Project, *changed: Variable) -> Project:
    by_name = {variable.name: variable for variable in changed}
    return _with(project, (by_name.get(v.name, v) for v in project.drawn.variables))


def _with(project: Project, variables: Iterable[Variable]) -> Project:
    """Swap the variables in, and forget whatever referred to a variable or state that is gone."""
    network = Network(variables, project.drawn.name)
    states = {variable.name: variable.states for variable in network.variables}
    return replace(
        project,
        drawn=network,
        positions={name: point for name, point in project.positions.items() if name in states},
        findings={name: s for name, s in project.findings.items() if s in states.get(name, ())},
        cutset=replace(project.cutset, own=tuple(n for n in project.cutset.own if n in states)),
    )
