"""Building the cluster tree, frame by frame. The Cutsets page and the exports draw these frames."""

from collections.abc import Collection, Iterator, Sequence
from functools import cached_property
from itertools import combinations, islice, product
from typing import Literal, NamedTuple

from cutsetviz.errors import CutsetvizError
from cutsetviz.figures.notation import Scene, count, names, plural, table_label
from cutsetviz.figures.tree_layout import Size
from cutsetviz.figures.tree_scene import outline_scene
from cutsetviz.inference.budget import largest_table
from cutsetviz.model.evidence import Evidence
from cutsetviz.model.network import Network
from cutsetviz.sampling.plan import Plan
from cutsetviz.structure.chosen_order import Turn, beginning_with, turns
from cutsetviz.structure.cluster_tree import cluster_tree
from cutsetviz.structure.elimination import adjusted_elimination, width_words
from cutsetviz.structure.moral import marrying_edges

_MOST_MARRIED_SINGLY = 3
_MOST_ROWS, _MOST_STATES = 8, 4
_WHOLE_PANE, _HALF_PANE = (440, 410), (215, 410)


class Frame(NamedTuple):
    """`variable` is the child whose parents marry, or the one being summed out.

    It shares a table with `others`. `added` are the new edges, and the rest is as in a `Turn`.
    """

    kind: Literal["start", "marry", "moral", "remove", "eliminate", "done"]
    text: str
    variable: int | None = None
    others: tuple[int, ...] = ()
    added: tuple[tuple[int, int], ...] = ()
    cluster: int | None = None
    linked: tuple[int, ...] = ()
    table: Scene | None = None


class Construction:
    """The tree of the order that begins with `order`, less any variables that are fixed."""

    def __init__(
        self,
        network: Network,
        evidence: Evidence,
        cutset: Collection[int],
        order: Sequence[int] = (),
    ) -> None:
        for v in order:
            if not 0 <= v < len(network):
                raise CutsetvizError(
                    f"The order has position {v}, but this network's variables are at "
                    f"0 to {len(network) - 1}."
                )
        self.network, self.evidence, self.cutset = network, evidence, tuple(sorted(cutset))
        self.fixed = {*evidence, *cutset}
        self.chosen = tuple(v for v in dict.fromkeys(order) if v not in self.fixed)
        self.best = adjusted_elimination(network, self.fixed)
        self.elimination = beginning_with(self.chosen, self.best)
        self.tree = cluster_tree(self.elimination)

    @cached_property
    def frames(self) -> tuple[Frame, ...]:
        start = Frame(
            "start",
            "Each variable has a table over itself and its parents. To sum variables out, first "
            "ask which of them meet in a table.",
        )
        removal = [Frame("remove", self._removal())] if self.fixed else []
        eliminations = map(self._eliminating, turns(self.elimination, self.tree))
        return (start, *self._marrying(), *removal, *eliminations, Frame("done", self._ending()))

    def position_after(self, eliminated: int) -> int:
        """The frame in which so many variables have had their turn."""
        return len(self.frames) - 2 - len(self.elimination.order) + eliminated

    def with_best_order(self) -> "Construction":
        return Construction(self.network, self.evidence, self.cutset)

    def outline(self, pane: Size) -> Scene:
        # An outline shows no tables, so the plan need not place them.
        return outline_scene(Plan(self.network, self.evidence, self.tree, (), ()), pane)

    def _marrying(self) -> Iterator[Frame]:
        network, single = self.network, dict.fromkeys(marrying_edges(self.network))

        def obscurity(child: int) -> tuple[bool, int]:
            """A good example has a small table, and an edge that outlasts the fixed variables."""
            is_lost = not self.fixed.isdisjoint(network.parents[child])
            return is_lost, network.variables[child].table.size

        shown = 0
        for child in sorted(range(len(network)), key=obscurity):
            parents = network.parents[child]
            pairs = tuple(pair for pair in combinations(sorted(parents), 2) if pair in single)
            if pairs and shown < _MOST_MARRIED_SINGLY:
                shown += 1
                for pair in pairs:
                    del single[pair]
                text = (
                    f"{_listed(network, parents)} meet in the table of their child "
                    f"{network.names[child]}: no number in it can be looked up without "
                    f"{'both' if len(parents) == 2 else 'them all'}. So they are joined, or "
                    "“married”."
                )
                yield Frame("marry", text, child, parents, pairs, table=_table(network, child))
        rest = f"The other parents marry likewise: {plural(len(single), 'more edge')}. "
        opening = rest if single else "" if shown else "No parents need marrying. "
        text = (
            f"{opening}Drop the arrows. This is the moral graph: an edge says that its two ends "
            "meet in some table."
        )
        yield Frame("moral", text, added=tuple(single))

    def _removal(self) -> str:
        return (
            f"Take out what is fixed: {_listed(self.network, sorted(self.fixed))}. A known value "
            "is never summed over, so its edges go. Its parents stay married, because its table "
            "still holds them."
        )

    def _eliminating(self, turn: Turn) -> Frame:
        name, around = self.network.names[turn.variable], len(turn.neighbours)
        company = f"its {plural(around, 'neighbour')}" if around else ""
        if turn.is_new:
            scope = f"{name} and {company}" if around else f"{name} alone"
            text = f"Summing out {name} takes one table over {scope}: a new cluster."
        else:
            scope = f"{name} and {company} lie" if around else f"{name} has no neighbour, and lies"
            text = f"{scope} in a cluster already, so {name} is summed out there."
        if len(turn.fill) == 1:
            text += f" The result ties {_listed(self.network, turn.fill[0])}, with a new edge."
        elif turn.fill:
            text += f" The result ties the neighbours together, with {len(turn.fill)} new edges."
        if len(turn.linked) == 1:
            text += f" An earlier cluster's result holds {name}, so it is linked to this one."
        elif turn.linked:
            text += (
                f" The results of {len(turn.linked)} earlier clusters hold {name}, so they are "
                "linked to this one."
            )
        return Frame(
            "eliminate", text, turn.variable, turn.neighbours, turn.fill, turn.cluster, turn.linked
        )

    def _ending(self) -> str:
        if not self.elimination.order:
            return "Every variable is fixed, so none is left to sum out, and there is no tree."
        width, best = self.elimination.width, self.best
        text = (
            f"The width of an order is the most neighbours that a variable has at its turn: here "
            f"{width}. So the largest cluster has {plural(width + 1, 'variable')}, and the "
            f"largest table {count(largest_table(self.network, self.tree))} entries."
        )
        if width > best.width:
            return f"{text} The best order found has width {best.width}."
        if self.elimination.is_least:
            return f"{text} No order is narrower."
        if width < best.width:
            return f"{text} That beats the best order found, of width {best.width}."
        return f"{text} A narrower order may exist: the graph's width is {width_words(best)}."


def construction_scene(construction: Construction) -> Scene:
    """With an order of the learner's own, `best` is the construction to set beside it."""
    is_own = bool(construction.chosen)
    pane = _HALF_PANE if is_own else _WHOLE_PANE

    def told(each: Construction) -> Scene:
        return {"frames": [frame._asdict() for frame in each.frames], "tree": each.outline(pane)}

    return told(construction) | {
        "cutset": construction.cutset,
        "chosen": construction.chosen,
        "best": told(construction.with_best_order()) if is_own else None,
    }


def _listed(network: Network, variables: Sequence[int]) -> str:
    if not 1 < len(variables) <= 4:
        return names(network, variables)
    return f"{names(network, variables[:-1])} and {network.names[variables[-1]]}"


def _table(network: Network, child: int) -> Scene:
    """The first rows and states of the child's table. A row starts with its parents' states."""
    variable, parents = network.variables[child], network.parents[child]
    keys = islice(product(*(network.variables[p].states for p in parents)), _MOST_ROWS)
    numbers = variable.table.reshape(-1, len(variable.states))
    rows = [
        [*key, *(f"{p:.4g}" for p in row[:_MOST_STATES])]
        for key, row in zip(keys, numbers, strict=False)
    ]
    hidden = numbers.size - numbers[:_MOST_ROWS, :_MOST_STATES].size
    return {
        "title": table_label(network, child, {}),
        "child": variable.name,
        "parents": variable.parents,
        "states": variable.states[:_MOST_STATES],
        "rows": rows,
        "more": f"and {plural(hidden, 'more number')}" if hidden else "",
    }
