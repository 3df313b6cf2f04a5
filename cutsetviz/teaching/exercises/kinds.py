"""The five kinds of exercise, made from a seed."""

from contextlib import suppress

import numpy as np

from cutsetviz.errors import CutsetvizError
from cutsetviz.model.names import suggestion
from cutsetviz.model.project import Project
from cutsetviz.teaching.exercises.conditional import Conditional
from cutsetviz.teaching.exercises.exercise import Exercise, UnsuitableError
from cutsetviz.teaching.exercises.loop_cutsets import LoopTest, SmallestCutset
from cutsetviz.teaching.exercises.small_networks import small_project
from cutsetviz.teaching.exercises.stale_messages import StaleMessages
from cutsetviz.teaching.exercises.width import WidthLeft

KINDS: dict[str, type[LoopTest | SmallestCutset | WidthLeft | StaleMessages | Conditional]] = {
    "loop": LoopTest,
    "smallest": SmallestCutset,
    "width": WidthLeft,
    "messages": StaleMessages,
    "conditional": Conditional,
}


def make_exercise(kind: str, seed: int, project: Project | None = None) -> Exercise:
    """On the project's network and evidence, or else on a network generated from the seed."""
    import networkx as nx  # late, because it is slow to load

    require_known(kind, seed)
    rng = np.random.default_rng([seed, list(KINDS).index(kind)])
    if project is not None:
        return KINDS[kind](project, rng)
    while True:
        generated = small_project(rng)
        graph = nx.Graph(generated.network.arcs)
        if len(graph) == len(generated.network) and nx.is_connected(graph):
            with suppress(UnsuitableError):
                if (exercise := KINDS[kind](generated, rng)).is_instructive:
                    return exercise


def require_known(kind: str, seed: int) -> None:
    if kind not in KINDS:
        raise CutsetvizError(f"There is no exercise '{kind}'. {suggestion(kind, list(KINDS))}")
    if seed < 0:
        raise CutsetvizError(f"The number of an exercise set must be 0 or more, not {seed}.")
