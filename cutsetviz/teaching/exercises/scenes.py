"""An exercise and its feedback as the page draws them. Only the feedback gives anything away."""

from cutsetviz.figures.graph_scene import graph_scene
from cutsetviz.figures.notation import Scene
from cutsetviz.structure.moral import marrying_edges
from cutsetviz.teaching.exercises.conditional import Conditional
from cutsetviz.teaching.exercises.exercise import Exercise, Feedback, Picture
from cutsetviz.teaching.exercises.stale_messages import StaleMessages


def exercise_scene(exercise: Exercise) -> Scene:
    scene: Scene = {
        "question": exercise.question,
        "reminder": exercise.reminder,
        "graph": graph_scene(exercise.project),
        "marriages": list(marrying_edges(exercise.network)),
        "picture": _picture_scene(exercise.picture),
    }
    if isinstance(exercise, StaleMessages):
        scene |= {"tree": exercise.tree, "messages": exercise.messages, "values": exercise.values}
    if isinstance(exercise, Conditional):
        scene["tables"] = [table._asdict() for table in exercise.tables]
    return scene


def feedback_scene(feedback: Feedback) -> Scene:
    return {
        "text": feedback.text,
        "working": feedback.working,
        "picture": _picture_scene(feedback.picture),
    }


def _picture_scene(picture: Picture) -> Scene:
    return vars(picture) | {
        "loop": picture.loop and picture.loop._asdict(),
        "messages": {f"{a} {b}": status for (a, b), status in picture.messages.items()},
    }
