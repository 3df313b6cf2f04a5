"""The adjusted induced width that a cutset leaves (Definition 2.5)."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from cutsetviz.figures.notation import plural
from cutsetviz.model.project import Project
from cutsetviz.structure.moral import Graph, moral_graph, without
from cutsetviz.teaching.exercises.answers import read_whole_number
from cutsetviz.teaching.exercises.exercise import Edge, Exercise, Feedback, Picture, UnsuitableError
from cutsetviz.teaching.exercises.true_width import best_order, eliminated, unjoined_neighbours


class WidthLeft(Exercise):
    """The answer is a whole number as text: the width of the best order, not min-fill's."""

    title = "What width is left?"
    reminder = (
        "Remove the fixed variables from the moral graph. Summing a variable out joins its "
        "remaining neighbours. An order's width is the most neighbours that a variable has at "
        "its turn."
    )

    def __init__(self, project: Project, rng: np.random.Generator) -> None:
        super().__init__(project)
        if len(self.free) < 3:
            raise UnsuitableError("It needs at least three unobserved variables.")
        size = rng.integers(1, 3) if len(self.free) > 5 else 1
        cutset = tuple(sorted(rng.choice(self.free, size, replace=False).tolist()))
        self._graph = moral_graph(self.network, [*self.evidence, *cutset])
        self._width, self._order = best_order(self._graph)
        self.picture = Picture("moral", cutset)
        fixed = f"{self._set(cutset)} and the evidence" if self.evidence else self._set(cutset)
        self.question = f"Fix {fixed}. What induced width is left, in the best order?"

    @property
    def is_instructive(self) -> bool:
        """Otherwise the answer is only the most neighbours that any variable has."""
        return self._width < max(around.bit_count() for around in self._graph.values())

    def check(self, answer: object) -> Feedback:
        width = read_whole_number(answer)
        if width < self._width:
            return self._too_low(width)
        return self.solution()._replace(is_right=width == self._width)

    def solution(self) -> Feedback:
        text = (
            f"The width is {self._width}. In the order {self._listed(self._order)}, no variable "
            f"has more than {plural(self._width, 'neighbour')} at its turn, and no order does "
            "better."
        )
        return Feedback(True, text, self._after(self._order))

    def _too_low(self, width: int) -> Feedback:
        """A part in which all have too many neighbours, before any fill-in if there is one."""
        graph, order = self._graph, list[int]()
        while not (core := _core(graph, width)):
            order.append(min(graph, key=lambda v: graph[v].bit_count()))
            graph = eliminated(graph, order[-1])
        crowded = (
            f"{self._listed(core)} has at least {plural(width + 1, 'neighbour')} in this group"
        )
        reason = (
            f"After summing out {self._listed(order)}, each of {crowded}. A search of all orders "
            "finds that every other start gets stuck too"
            if order
            else f"Each of {crowded}. Whichever is summed out first still has that many"
        )
        text = f"{reason}, so the width is more than {width}."
        return Feedback(False, text, replace(self._after(order), marked=tuple(core)))

    def _after(self, order: Sequence[int]) -> Picture:
        graph, fill = self._graph, list[Edge]()
        for variable in order:
            fill += unjoined_neighbours(graph, variable)
            graph = eliminated(graph, variable)
        return Picture("induced", self.picture.cutset, order=tuple(order), fill=tuple(fill))


def _core(graph: Graph, width: int) -> Graph:
    """The largest subgraph in which every vertex has more than `width` neighbours."""
    while sparse := [v for v in graph if graph[v].bit_count() <= width]:
        graph = without(graph, sparse)
    return graph
