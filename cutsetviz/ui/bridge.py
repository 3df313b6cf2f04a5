"""The line between the browser and the workspace.

Streamlit drops events that arrive during a run. So the browser numbers its operations, and sends
them until they are acknowledged. It also keeps a copy of the project for the tab, and hands it
back when it meets a new session: after a refresh, a long disconnection or a server restart.
"""

import secrets
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any

import streamlit as st

from cutsetviz.errors import CutsetvizError
from cutsetviz.formats.stored.project import (
    format_setup,
    format_variables,
    join_project,
    parse_project,
)
from cutsetviz.model.network import Network
from cutsetviz.ui.mounting import mount
from cutsetviz.ui.workspace import Workspace

Operations = Mapping[str, Callable[..., None]]
"""By name, functions that take the workspace and then the operation's arguments."""

# Browsers give a tab about five million characters of storage.
_MOST_KEPT_CHARACTERS = 4_000_000
_MOST_KEPT_ENTRIES = 400_000


@dataclass
class _Line:
    session: str = field(default_factory=secrets.token_hex)
    acknowledged: int = 0
    restored: bool = False


def acknowledged() -> int:
    """The number of the last operation that the workspace reflects."""
    return _line().acknowledged


def is_kept(network: Network) -> bool:
    """Whether the network is small enough to survive a refresh."""
    return _kept_variables(network) is not None


def exchange(workspace: Workspace, shown: Workspace, operations: Operations) -> None:
    """Apply what the browser has sent to `shown`, and send it `workspace`'s project to keep."""
    line = _line()
    mail = (st.session_state.get("bridge") or {}).get("mail") or {}
    if mail.get("session") == line.session:
        if not line.restored:
            _restore(workspace, line, mail.get("kept"))
        _apply(shown, line, mail["operations"], operations)
    network = workspace.project.drawn
    status = {
        "session": line.session,
        "acknowledged": line.acknowledged,
        "restored": line.restored,
        "setup": format_setup(workspace.project),
        "fingerprint": network.fingerprint,
    }
    mount("bridge", status, on_mail_change=lambda: None)
    # Apart, because Streamlit does not resend a large element that has not changed.
    variables = {"variables": _kept_variables(network), "fingerprint": network.fingerprint}
    mount("bridge", variables, key="bridge_variables")


def _line() -> _Line:
    line: _Line = st.session_state.setdefault("line", _Line())
    return line


def _restore(workspace: Workspace, line: _Line, kept: dict[str, Any] | None) -> None:
    line.restored = True
    if kept:
        line.acknowledged = kept["acknowledged"]
        text = join_project(kept["setup"], kept["variables"])
        try:
            workspace.restore(parse_project(text.encode(), "The copy kept by this browser tab"))
        except CutsetvizError as error:
            workspace.problem = str(error)


def _apply(workspace: Workspace, line: _Line, sent: list[Any], operations: Operations) -> None:
    problem = None
    for number, name, arguments in sent:
        if number > line.acknowledged:
            # Streamlit may interrupt a run here, and the operation must then come again.
            try:
                with workspace.action():
                    operations[name](workspace, **arguments)
            except Exception:
                line.acknowledged = number
                raise
            line.acknowledged = number
            # A later operation of the same batch must not wipe a refusal before it is seen.
            workspace.problem = problem = workspace.problem or problem


@lru_cache(maxsize=8)
def _kept_variables(network: Network) -> str | None:
    if sum(variable.table.size for variable in network.variables) > _MOST_KEPT_ENTRIES:
        return None
    text = format_variables(network)
    return text if len(text) <= _MOST_KEPT_CHARACTERS else None
