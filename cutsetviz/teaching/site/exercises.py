"""Exercises with the checker's response to every answer, so that they need no checker."""

from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise

import numpy as np

from cutsetviz.figures.notation import Scene
from cutsetviz.teaching.exercises.conditional import Conditional
from cutsetviz.teaching.exercises.exercise import Exercise, Feedback
from cutsetviz.teaching.exercises.kinds import make_exercise
from cutsetviz.teaching.exercises.loop_cutsets import SmallestCutset
from cutsetviz.teaching.exercises.scenes import exercise_scene, feedback_scene
from cutsetviz.teaching.exercises.stale_messages import StaleMessages
from cutsetviz.teaching.exercises.width import WidthLeft

SETS = 10

# Close enough that no range of probabilities with a response of its own fits between two.
_PROBES = sorted({*np.linspace(0, 1, 201).tolist(), *np.geomspace(1e-7, 1, 240).tolist()})
_SHARPEST = 1e-13


def record_exercise(kind: str, number: int) -> Scene:
    """An answer is a number. From each of `steps` up to the next, it gets that step's response.

    Yes is 1 and no is 0. A set is the sum of 2 to the power of each member's place in `picks`.
    """
    exercise = make_exercise(kind, number)
    responses: list[Scene] = []
    places: dict[str, int] = {}
    steps: list[tuple[float, int]] = []
    for answer, feedback in _checked(exercise):
        place = places.setdefault(repr(feedback), len(responses))
        if place == len(responses):
            outcome = "right" if feedback.is_right else "wrong"
            responses.append({"outcome": outcome, **feedback_scene(feedback)})
        if not steps or steps[-1][1] != place:
            steps.append((answer, place))
    return {
        "exercise": exercise_scene(exercise),
        "solution": {"outcome": "solution", **feedback_scene(exercise.solution())},
        "picks": _picks(exercise),
        "responses": responses,
        "steps": steps,
    }


def _picks(exercise: Exercise) -> Sequence[object] | None:
    if isinstance(exercise, StaleMessages):
        return exercise.messages
    return exercise.free if isinstance(exercise, SmallestCutset) else None


def _checked(exercise: Exercise) -> Iterator[tuple[float, Feedback]]:
    """In the order of the answers' numbers."""
    if (picks := _picks(exercise)) is not None:
        for bits in range(2 ** len(picks)):
            yield bits, exercise.check([pick for k, pick in enumerate(picks) if bits >> k & 1])
    elif isinstance(exercise, Conditional):
        yield from _changes(lambda p: exercise.check(f"{p:.20f}"))
    elif isinstance(exercise, WidthLeft):
        # No width reaches the number of variables, so all greater answers are alike.
        yield from ((w, exercise.check(str(w))) for w in range(len(exercise.free) + 1))
    else:
        yield from ((int(is_yes), exercise.check(is_yes)) for is_yes in (False, True))


def _changes(check: Callable[[float], Feedback]) -> Iterator[tuple[float, Feedback]]:
    """Each probability at which the feedback changes, found by bisection."""
    probed = [(p, check(p)) for p in _PROBES]
    yield probed[0]
    waiting = list(pairwise(probed))[::-1]
    while waiting:
        low, high = waiting.pop()
        if low[1] == high[1]:
            continue
        if high[0] - low[0] < _SHARPEST:
            yield high
        else:
            middle = (p := (low[0] + high[0]) / 2), check(p)
            waiting += [(middle, high), (low, middle)]
