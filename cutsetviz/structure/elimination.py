"""Elimination orders and their induced width (Definitions 2.4 and 2.5).

Finding the narrowest order is NP-hard. Min-fill's is used unless a short search beats it.
"""

from collections.abc import Container, Iterable, Iterator
from dataclasses import dataclass, field
from functools import cached_property, lru_cache

from cutsetviz.model.network import Network
from cutsetviz.structure.greedy_orders import as_sets, min_fill_steps
from cutsetviz.structure.moral import Graph, bits, clique_graph, without
from cutsetviz.structure.order_search import Steps, better_steps
from cutsetviz.structure.sweeps import sweeps
from cutsetviz.structure.width_bounds import lower_bound

_Families = tuple[tuple[int, ...], ...]

_KEPT = 128  # two networks' worth of w-cutsets, at the greatest width on offer


@dataclass(frozen=True)
class Elimination:
    """An order, first eliminated first, and the neighbours each vertex had when its turn came."""

    order: tuple[int, ...]
    neighbours: tuple[int, ...]
    graph: Graph = field(compare=False, repr=False)

    @cached_property
    def width(self) -> int:
        """The induced width of this order: an upper bound on the graph's. 0 if it is empty."""
        return max((each.bit_count() for each in self.neighbours), default=0)

    @cached_property
    def is_least(self) -> bool:
        """Whether a lower bound proves that no order of the graph is narrower."""
        return self.width <= lower_bound(self.graph)


def width_words(elimination: Elimination) -> str:
    """The graph's induced width as far as it is known: "8" if proved, else "at most 22"."""
    return f"{elimination.width}" if elimination.is_least else f"at most {elimination.width}"


def min_fill(graph: Graph, spared: Container[int] = ()) -> Elimination:
    """Always eliminate the vertex that adds the fewest edges; ties go by degree, then position.

    The `spared` vertices stay in the graph to the end, and are not part of the order.
    """
    return _elimination(
        graph, {v: bits(around) for v, around in min_fill_steps(as_sets(graph), spared)}
    )


def first_too_wide(graph: Graph, w: int) -> int | None:
    """The first vertex of the min-fill order with more than w neighbours at its turn, if any."""
    return next((v for v, around in min_fill_steps(as_sets(graph)) if len(around) > w), None)


def min_fill_elimination(network: Network, fixed: Iterable[int]) -> Elimination:
    """The min-fill order of the moral graph without `fixed`."""
    return _min_fill_without(network.families, frozenset(fixed))


def adjusted_elimination(network: Network, fixed: Iterable[int]) -> Elimination:
    """The best order found for the moral graph without `fixed`. Its width is the adjusted width.

    It is min-fill's, unless another is narrower, or fits in memory where min-fill's does not.
    """
    return _best_without(network.families, network.sizes, frozenset(fixed))


@lru_cache(_KEPT)
def _min_fill_without(families: _Families, fixed: frozenset[int]) -> Elimination:
    return min_fill(without(clique_graph(families), fixed))


@lru_cache(_KEPT)
def _best_without(
    families: _Families, sizes: tuple[int, ...], fixed: frozenset[int]
) -> Elimination:
    first = _min_fill_without(families, fixed)
    if first.width <= 2:  # min-fill is never wrong about a forest, so these cannot be beaten
        return first
    graph = first.graph

    def hints() -> Iterator[list[int]]:
        yield from sweeps(graph)
        if fixed:  # the holes that they leave bend the waves
            yield from sweeps(clique_graph(families))

    steps = dict(zip(first.order, first.neighbours, strict=True))
    better = better_steps(graph, sizes, steps, lower_bound(graph), hints())
    return first if better is None else _elimination(graph, better)


def _elimination(graph: Graph, steps: Steps) -> Elimination:
    return Elimination(tuple(steps), tuple(steps.values()), graph)
