"""What is this, and why should I care?"""

from cutsetviz.errors import CutsetvizError
from cutsetviz.figures.overview_scene import opening_scene
from cutsetviz.ui import bridge, navigation
from cutsetviz.ui.mounting import mount
from cutsetviz.ui.workspace import Workspace

PATH = "overview"
_WAYS_ON = {"lessons": "lessons", "explore": ""}


def show(workspace: Workspace) -> None:
    data = {
        "acknowledged": bridge.acknowledged(),
        "scene": opening_scene(),
        # A link to another page says nothing about this one.
        "cue": workspace.views.get("cue") if navigation.arrived_at() == PATH else None,
    }
    mount("overview_page", data)


def _go_on(workspace: Workspace, way: str) -> None:
    if way not in _WAYS_ON:
        raise CutsetvizError(f"The Overview has no way on called '{way}'.")
    navigation.go_to(_WAYS_ON[way])


OPERATIONS: bridge.Operations = {"overview_go_on": _go_on}
