"""The data of the Why page."""

from cutsetviz.errors import CancelledError, CutsetvizError
from cutsetviz.figures.notation import Scene
from cutsetviz.figures.why.bill import bill_scene
from cutsetviz.figures.why.memory import memory_scene
from cutsetviz.figures.why.question import Question
from cutsetviz.figures.why.spread import spread_scene
from cutsetviz.model.evidence import unobserved

SCENES = {"spread": spread_scene, "memory": memory_scene, "bill": bill_scene}


def why_data(question: Question, why: str) -> Scene:
    """In place of the picture, `scene` may be the reason why there is none."""
    scene: Scene | str
    try:
        scene = SCENES[why](question)
    except CancelledError:
        raise
    except CutsetvizError as error:
        scene = str(error)
    network, (variable, state) = question.project.shown, question.names
    return {
        "look": {"why": why, "variable": variable, "state": state},
        "variables": [network.names[v] for v in unobserved(network, question.project.evidence)],
        "states": network.variables[question.variable].states,
        "scene": scene,
    }
