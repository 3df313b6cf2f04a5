"""Which messages a new value of one cutset variable makes stale (3.4)."""

from collections import deque
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise
from typing import Any

import numpy as np

from cutsetviz.errors import CutsetvizError
from cutsetviz.figures.notation import Scene, assignment, table_label
from cutsetviz.figures.tree_scene import working_scene
from cutsetviz.inference.budget import MEMORY_BUDGET
from cutsetviz.model.project import Project
from cutsetviz.sampling.messages import MessageBoard
from cutsetviz.sampling.plan import Plan, make_plan, tables_on
from cutsetviz.sampling.start import starting_states
from cutsetviz.teaching.exercises.cutsets import candidate_cutsets
from cutsetviz.teaching.exercises.exercise import Edge, Exercise, Feedback, Picture, UnsuitableError

_TREE_PANE = (620, 400)
_MOST_CLUSTERS = 8


class StaleMessages(Exercise):
    """The answer is a list of (source, target) clusters.

    `tree` is the cluster tree's scene, and `values` has the text for each fixed variable in it.
    """

    title = "Which messages?"
    reminder = (
        "Each edge carries two messages, one in each direction. A message is computed from the "
        "tables of its sender and from the messages that its sender gets along its other edges."
    )

    def __init__(self, project: Project, rng: np.random.Generator) -> None:
        super().__init__(project)
        self.plan, self.tree, self.variable = self._choose(rng)
        edges = self.plan.tree.edges
        self.messages = sorted([*edges, *(edge[::-1] for edge in edges)])
        start = starting_states(self.network, self.evidence, 0, 1, "random")[0].tolist()
        self.values = {v: assignment(self.network, v, start[v]) for v in range(len(start))}
        self._stale = _stale_messages(self.plan, start, self.variable)
        self.picture = Picture("directed", tuple(sorted(self.plan.cutset)), marked=(self.variable,))
        self._name = self.network.names[self.variable]
        self.question = (
            f"All messages are up to date, and then {self._name} gets a new value. Which must be "
            "recomputed before they can be used again?"
        )

    @property
    def is_instructive(self) -> bool:
        is_one_tree = len(self.plan.tree.roots) == 1 and len(self.plan.tree) >= 4
        return is_one_tree and len(self._stale) < len(self.messages)

    def check(self, answer: Any) -> Feedback:
        readable = [*self.messages, *map(list, self.messages)]
        if not isinstance(answer, list | tuple) or any(each not in readable for each in answer):
            raise CutsetvizError("Choose among the messages of the cluster tree.")
        chosen = set(map(tuple, answer))
        mistakes = [edge for edge in self.messages if (edge in chosen) != (edge in self._stale)]
        if not mistakes:
            return self.solution()
        edge = mistakes[0]
        text, picture = self._why_stale(edge) if edge in self._stale else self._why_held(edge)
        if len(mistakes) > 1:
            text += f" This is one of {len(mistakes)} mistakes."
        return Feedback(False, text, picture)

    def solution(self) -> Feedback:
        listed = ", ".join(map(_arrow, sorted(self._stale)))
        text = (
            f"Recompute {listed}: the messages that lead away from a table that mentions "
            f"{self._name}. Any other can be reused."
        )
        picture = replace(
            self.picture,
            messages={edge: "stale" if edge in self._stale else "held" for edge in self.messages},
            clusters=tuple(_mentions(self.plan, self.variable)),
        )
        return Feedback(True, text, picture)

    def _choose(self, rng: np.random.Generator) -> tuple[Plan, Scene, int]:
        """A variable that has a message to spoil, and that every cluster of it can name."""
        for cutset in candidate_cutsets(self.network, self.evidence):
            plan = make_plan(self.network, self.evidence, cutset)
            if len(plan.tree) > _MOST_CLUSTERS:
                continue
            tree = working_scene(plan, _TREE_PANE)
            if tree["scale"] < 1:
                continue
            for variable in rng.permutation(cutset).tolist():
                homes = _mentions(plan, variable)
                if (
                    self.network.sizes[variable] > 1
                    and any(plan.tree.neighbours[home] for home in homes)
                    and all(variable in tree["clusters"][home]["fixed"] for home in homes)
                ):
                    return plan, tree, variable
        raise UnsuitableError(
            "None of its cutsets leaves a cluster tree that has a message to recompute and is "
            "small enough to read."
        )

    def _why_stale(self, edge: Edge) -> tuple[str, Picture]:
        mentions = _mentions(self.plan, self.variable)
        path = next(path for path in self._paths_into(edge) if path[0] in mentions)
        table = table_label(self.network, mentions[path[0]], {})
        route = f", and reaches it along {_arrow(path[:-1])}" if len(path) > 2 else ""
        text = (
            f"{_arrow(edge)} must be recomputed too. {table} in cluster {path[0] + 1} mentions "
            f"{self._name}{route}."
        )
        steps = pairwise(path)
        return text, replace(
            self.picture, messages=dict.fromkeys(steps, "stale"), clusters=path[:1]
        )

    def _why_held(self, edge: Edge) -> tuple[str, Picture]:
        behind = tuple(sorted(path[0] for path in self._paths_into(edge)))
        numbers = ", ".join(str(cluster + 1) for cluster in behind)
        text = (
            f"{_arrow(edge)} can be reused. It depends only on the tables in "
            f"cluster{'s' * (len(behind) > 1)} {numbers}, and none of them mentions {self._name}."
        )
        return text, replace(self.picture, messages={edge: "held"}, clusters=behind)

    def _paths_into(self, edge: Edge) -> list[tuple[int, ...]]:
        """From each cluster on the sender's side to the receiver, the shortest first."""
        paths: list[tuple[int, ...]] = [edge]
        for path in paths:
            paths += [(c, *path) for c in self.plan.tree.neighbours[path[0]] if c != path[1]]
        return paths


def _mentions(plan: Plan, variable: int) -> dict[int, int]:
    """The clusters that hold a table on the variable, each with one such table."""
    tables = tables_on(plan.network, variable)
    return {home: table for table in tables if (home := plan.homes[table]) is not None}


def _stale_messages(plan: Plan, start: Sequence[int], variable: int) -> frozenset[Edge]:
    """Those that the sampler itself drops."""
    board = MessageBoard(plan, {v: start[v] for v in plan.cutset}, MEMORY_BUDGET)
    deque(board.marginals(), maxlen=0)
    return frozenset(board.assign(variable, 0 if start[variable] else 1))


def _arrow(clusters: tuple[int, ...]) -> str:
    return "→".join(str(cluster + 1) for cluster in clusters)
