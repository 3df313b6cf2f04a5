"""What is the model? Draw it, edit its tables, set evidence and see the posteriors."""

from collections.abc import Callable
from functools import partial
from typing import Any

from cutsetviz.figures.pages.network import network_data
from cutsetviz.figures.table_scene import table_scene
from cutsetviz.model import edits
from cutsetviz.model.likelihood import checked_likelihood
from cutsetviz.model.network import Variable
from cutsetviz.model.project import Project
from cutsetviz.model.shown_edits import edited
from cutsetviz.model.structure_text import format_structure, parse_structure
from cutsetviz.model.titles import labelled
from cutsetviz.ui import bridge
from cutsetviz.ui.mounting import mount
from cutsetviz.ui.workspace import Workspace


def show(workspace: Workspace) -> None:
    project = workspace.project
    network = labelled(project.drawn)
    name, page = workspace.views.get("table", (None, 0))
    data = network_data(project) | {
        "acknowledged": bridge.acknowledged(),
        "layout": workspace.layout,
        "canUndo": workspace.can_undo,
        "canRedo": workspace.can_redo,
        "structure": format_structure(network),
        "table": table_scene(network, name, page) if name in network.names else None,
        "sharpened": project.settings.determinism > 0,
    }
    mount("network_page", data)


def _observe(workspace: Workspace, name: str, state: str | None) -> None:
    shown, variable, others = _afresh(workspace.project, name)
    finding = {} if state is None else {variable.name: variable.states[shown.state_index(state)]}
    workspace.observe({**others.findings, **finding}, others.likelihoods)


def _weigh(workspace: Workspace, name: str, likelihood: list[float]) -> None:
    """All ones is no finding."""
    shown, variable, others = _afresh(workspace.project, name)
    numbers = checked_likelihood(name, shown.states, likelihood)
    finding = {} if set(numbers) == {1} else {variable.name: numbers}
    workspace.observe(others.findings, {**others.likelihoods, **finding})


def _afresh(project: Project, label: str) -> tuple[Variable, Variable, Project]:
    """The variable as shown and as stored, and the project without any finding on it."""
    v = labelled(project.drawn).index(label)
    own = {v, *(child for child in project.shown.children[v] if child >= len(project.drawn))}
    others = project.keeping(project.evidence.keys() - own)
    return project.shown.variables[v], project.drawn.variables[v], others


def _show_table(workspace: Workspace, name: str | None, page: int) -> None:
    workspace.views["table"] = (name, page)


def _edit(change: Callable[..., Project], workspace: Workspace, **arguments: Any) -> None:
    workspace.edit(edited(workspace.project, change, **arguments))


def _point(x: float, y: float) -> tuple[float, float]:
    return float(round(x)), float(round(y))


_EDITS: dict[str, Callable[..., Project]] = {
    "add": lambda project, name, x, y: edits.add_variable(project, name, _point(x, y)),
    "move": lambda project, name, x, y: edits.move(project, {name: _point(x, y)}),
    "remove": edits.remove_variable,
    "rename": edits.rename_variable,
    "connect": edits.add_arc,
    "disconnect": edits.remove_arc,
    "reverse": edits.reverse_arc,
    "structure": lambda project, text: edits.set_structure(project, parse_structure(text)),
    "add_state": edits.add_state,
    "remove_state": edits.remove_state,
    "rename_state": edits.rename_state,
    "set_rows": lambda project, name, rows: edits.set_rows(project, name, dict(rows)),
    "gate": edits.apply_gate,
    "randomise": edits.randomise,
}

OPERATIONS: bridge.Operations = {
    **{name: partial(_edit, change) for name, change in _EDITS.items()},
    "observe": _observe,
    "weigh": _weigh,
    "show_table": _show_table,
    "undo": Workspace.undo,
    "redo": Workspace.redo,
    "lay_out": Workspace.lay_out,
}
