"""Can I do it myself?"""

import base64
import secrets
from dataclasses import dataclass, field
from functools import partial
from typing import Literal, NamedTuple

from cutsetviz.checkpoints import long_work
from cutsetviz.errors import CancelledError, CutsetvizError
from cutsetviz.figures.notation import Scene
from cutsetviz.model.project import LARGEST_SEED, Project
from cutsetviz.teaching.exercises.exercise import Exercise, UnsuitableError
from cutsetviz.teaching.exercises.kinds import make_exercise, require_known
from cutsetviz.teaching.exercises.scenes import exercise_scene, feedback_scene
from cutsetviz.ui import bridge
from cutsetviz.ui.mounting import mount
from cutsetviz.ui.workspace import Workspace


class _Choice(NamedTuple):
    kind: str = "loop"
    source: Literal["generated", "current"] = "generated"
    number: int = 1


@dataclass
class _Sitting:
    """One exercise, or why there is none. `token` keeps a late answer from reaching the next."""

    choice: _Choice
    project: Project | None
    exercise: Exercise | str
    token: str = field(default_factory=secrets.token_hex)
    response: Scene | None = None
    wanted_print: Literal["worksheet", "answer-key"] | None = None


def show(workspace: Workspace) -> None:
    sitting = _sitting(workspace)
    data: Scene = {
        "acknowledged": bridge.acknowledged(),
        "choice": sitting.choice._asdict(),
        "smallestNumber": 0,
        "largestNumber": LARGEST_SEED,
        "token": sitting.token,
        "response": sitting.response,
        "file": _printed(workspace, sitting),
    }
    if isinstance(sitting.exercise, str):
        data["obstacle"] = sitting.exercise
    else:
        data["exercise"] = exercise_scene(sitting.exercise)
    mount("exercises_page", data)
    if data["file"]:
        sitting.wanted_print = None


def uses_own_network(workspace: Workspace) -> bool:
    return _choice(workspace).source == "current"


def _choice(workspace: Workspace) -> _Choice:
    return _Choice(*workspace.views.get("exercise_choice", ()))


def _sitting(workspace: Workspace) -> _Sitting:
    choice = _choice(workspace)
    # Without the cutset, seed and settings, so that changing those keeps the student's work.
    current = workspace.project
    project = current.as_shown()
    chosen = project if choice.source == "current" else None
    sitting: _Sitting | None = workspace.views.get("exercise")
    if sitting is None or (sitting.choice, sitting.project) != (choice, chosen):
        sitting = workspace.views["exercise"] = _Sitting(choice, chosen, _made(choice, chosen))
    return sitting


def _made(choice: _Choice, project: Project | None) -> Exercise | str:
    try:
        return make_exercise(choice.kind, choice.number, project)
    except UnsuitableError as error:
        return (
            f"Your network does not suit this exercise. {error} Choose “Generated”, another "
            "exercise or another network."
        )


def _choose(
    workspace: Workspace, kind: str, source: Literal["generated", "current"], number: int
) -> None:
    require_known(kind, number)
    workspace.views["exercise_choice"] = _Choice(kind, source, number)


def _answer(workspace: Workspace, token: str, answer: object) -> None:
    sitting = _sitting(workspace)
    if sitting.token == token and isinstance(sitting.exercise, Exercise):
        try:
            feedback = sitting.exercise.check(answer)
        except CutsetvizError as error:
            sitting.response = {"outcome": "unreadable", "text": str(error)}
        else:
            outcome = "right" if feedback.is_right else "wrong"
            sitting.response = {"outcome": outcome, **feedback_scene(feedback)}


def _reveal(workspace: Workspace, token: str) -> None:
    sitting = _sitting(workspace)
    if sitting.token == token and isinstance(sitting.exercise, Exercise):
        sitting.response = {"outcome": "solution", **feedback_scene(sitting.exercise.solution())}


def _print(workspace: Workspace, is_key: bool) -> None:
    _sitting(workspace).wanted_print = "answer-key" if is_key else "worksheet"


def _printed(workspace: Workspace, sitting: _Sitting) -> Scene | None:
    if sitting.wanted_print is None:
        return None
    from cutsetviz.teaching.exercises.worksheet import worksheet_file  # Matplotlib is slow to load

    number, kind = sitting.choice.number, sitting.wanted_print
    draw = partial(worksheet_file, number, sitting.project, kind == "answer-key")
    try:
        file = long_work("The printing", (sitting.token, kind), draw)
    except CancelledError:
        return None
    workspace.notices += file.notices
    return {"name": f"{kind}-{number}.pdf", "base64": base64.b64encode(file.data).decode()}


OPERATIONS: bridge.Operations = {
    "exercise_choose": _choose,
    "exercise_answer": _answer,
    "exercise_reveal": _reveal,
    "exercise_print": _print,
}
