"""Two exercises on Definition 2.2: test a set, and find a smallest one."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from cutsetviz.errors import CutsetvizError
from cutsetviz.figures.cutset_scene import loop_scene
from cutsetviz.figures.notation import plural
from cutsetviz.model.evidence import Evidence
from cutsetviz.model.network import Network, Variable
from cutsetviz.model.project import Project
from cutsetviz.structure.loop_cutset import is_loop_cutset, without_redundant
from cutsetviz.structure.loops import Loop, surviving_loop
from cutsetviz.teaching.exercises.exercise import Exercise, Feedback, Picture, UnsuitableError

_SEARCH_SECONDS = 5.0


class _LoopExercise(Exercise):
    def __init__(self, project: Project) -> None:
        super().__init__(project)
        if self._cuts_every_loop(()):
            raise UnsuitableError(
                "The evidence already cuts all its loops."
                if surviving_loop(self.network, ())
                else "It has no loop, so there is nothing to cut."
            )
        self._with_evidence = ", together with the evidence," if self.evidence else ""

    def _cuts_every_loop(self, cutset: Iterable[int]) -> bool:
        return is_loop_cutset(self.network, {*self.evidence, *cutset})

    def _survivor(self, cutset: tuple[int, ...]) -> tuple[str, Picture]:
        scene = loop_scene(self.network, self.evidence, cutset)
        assert scene is not None
        return scene["text"], Picture("directed", cutset, Loop(scene["variables"], scene["sinks"]))


class LoopTest(_LoopExercise):
    """The answer is True or False, each for half of the seeds."""

    title = "Is this a loop-cutset?"
    reminder = (
        "A loop is a cycle once directions are ignored. A loop-cutset fixes a variable on every "
        "loop, other than a sink, into which both of the loop's arcs point."
    )

    def __init__(self, project: Project, rng: np.random.Generator) -> None:
        super().__init__(project)
        cutset = without_redundant(self.network, self.evidence, rng.permutation(self.free).tolist())
        if rng.random() < 0.5:
            cutset = self._spoiled(cutset, rng)
        self.picture = Picture("directed", cutset)
        subject = self._set(cutset) if cutset else "the empty set"
        self.question = f"Is {subject}{self._with_evidence} a loop-cutset?"

    @property
    def is_instructive(self) -> bool:
        return 2 <= len(self.picture.cutset) <= 3

    def check(self, answer: object) -> Feedback:
        if not isinstance(answer, bool):
            raise CutsetvizError("Answer yes or no.")
        return self.solution()._replace(
            is_right=answer == self._cuts_every_loop(self.picture.cutset)
        )

    def solution(self) -> Feedback:
        cutset = self.picture.cutset
        if self._cuts_every_loop(cutset):
            text = (
                "It is a loop-cutset. Give each child of a fixed variable its own replica of it, "
                "and no loop is left."
            )
            return Feedback(True, text, Picture("conditioned", cutset))
        text, picture = self._survivor(cutset)
        return Feedback(True, f"It is not a loop-cutset. {text}", picture)

    def _spoiled(self, cutset: tuple[int, ...], rng: np.random.Generator) -> tuple[int, ...]:
        """One variable less, and in its place, if possible, a sink: the usual mistake."""
        rest = rng.permutation(cutset).tolist()[1:]
        loop = surviving_loop(self.network, {*self.evidence, *rest})
        assert loop is not None
        others = [v for v in (*loop.sinks, *self.free) if v in self.free and v not in cutset]
        spare = [v for v in others if not self._cuts_every_loop([*rest, v])]
        return tuple(sorted(rest + spare[:1]))


class SmallestCutset(_LoopExercise):
    """The answer is a list of variables. Any loop-cutset with the fewest variables is right."""

    title = "Find the smallest"
    reminder = f"{LoopTest.reminder} There may be several right answers."

    def __init__(self, project: Project, rng: np.random.Generator) -> None:
        from cutsetviz.structure.minimum_loop_cutset import minimum_loop_cutset  # slow to load

        super().__init__(project)
        # The search minimises tuples, which is to count variables only if all are binary.
        twin = _binary_twin(self.network)
        findings = Evidence(twin, ((v, 0) for v in self.evidence))
        self._smallest, proved = minimum_loop_cutset(twin, findings, _SEARCH_SECONDS)
        if not proved:
            raise UnsuitableError("Its smallest loop-cutset could not be proved in a few seconds.")
        self.picture = Picture("directed")
        self.question = f"Find the fewest variables that{self._with_evidence} form a loop-cutset."

    @property
    def is_instructive(self) -> bool:
        return 2 <= len(self._smallest) <= 3

    def check(self, answer: Any) -> Feedback:
        if not isinstance(answer, list | tuple) or any(v not in self.free for v in answer):
            raise CutsetvizError("Choose among the unobserved variables.")
        cutset = tuple(v for v in self.free if v in answer)
        if not self._cuts_every_loop(cutset):
            return Feedback(False, *self._survivor(cutset))
        if len(cutset) == len(self._smallest):
            return self._minimum(cutset)
        smaller = without_redundant(self.network, self.evidence, list(cutset))
        if smaller == cutset:
            smaller = self._smallest
        text = (
            f"{self._set(cutset)} cuts every loop, but so does {self._set(smaller)}, which has "
            f"only {plural(len(smaller), 'variable')}."
        )
        return Feedback(False, text, Picture("conditioned", smaller))

    def solution(self) -> Feedback:
        return self._minimum(self._smallest)

    def _minimum(self, cutset: tuple[int, ...]) -> Feedback:
        text = (
            f"{self._set(cutset)} cuts every loop, and no smaller set does. Any loop-cutset of "
            f"{plural(len(cutset), 'variable')} is right."
        )
        return Feedback(True, text, Picture("conditioned", cutset))


def _binary_twin(network: Network) -> Network:
    return Network(
        Variable(each.name, "01", each.parents, np.full((2,) * each.table.ndim, 0.5))
        for each in network.variables
    )
