"""The messages of a conditioned cluster tree as symbolic tensors."""

from collections.abc import Callable, Iterable, Sequence

from cutsetviz.sampling.kernel.tensors import Table, Tensor, TensorFactory
from cutsetviz.sampling.plan import Plan, visit_over


class Forest:
    """Tables in their clusters, by their owners, and the messages among them."""

    def __init__(self, plan: Plan, make: TensorFactory) -> None:
        self._plan, self._tree, self._make = plan, plan.tree, make
        self.tables: list[dict[int, Table]] = [{} for _ in plan.tree.clusters]
        self._messages: dict[tuple[int, int], Tensor | None] = {}  # None is a table of ones

    def put(self, owner: int, table: Table) -> None:
        """Put a table in the home of its owner, and forget the messages that lead away from it."""
        home = self._plan.homes[owner]
        assert home is not None
        self.tables[home][owner] = table
        for edge in self._tree.leading_away([home], self._messages):
            del self._messages[edge]

    def inputs(self, cluster: int, excluded: int | None = None) -> list[Tensor]:
        """The cluster's tables, and its messages from every neighbour but `excluded`."""
        sources = (each for each in self._tree.neighbours[cluster] if each != excluded)
        received = filter(None, [self.message(source, cluster) for source in sources])
        return [*map(self._make.slice, self.tables[cluster].values()), *received]

    def message(self, source: int, target: int) -> Tensor | None:
        """A loop, as trees can be very deep."""
        pending = [(source, target)]
        while pending:
            sender, receiver = edge = pending.pop()
            if edge in self._messages:
                continue
            behind = [(n, sender) for n in self._tree.neighbours[sender] if n != receiver]
            if self._says_nothing(edge):
                self._messages[edge] = None
            elif missing := [each for each in behind if each not in self._messages]:
                pending += [edge, *missing]
            else:
                inputs, separator = self.inputs(sender, receiver), self._tree.separator(*edge)
                self._messages[edge] = self._make.sum_product(inputs, separator) if inputs else None
        return self._messages[source, target]

    def totals_along(
        self, axis: int, owners: Iterable[int], tensor_of: Callable[[int, Table], Tensor]
    ) -> list[Tensor]:
        """The total of each part that holds one of these owners' tables, along an extra axis.

        `tensor_of` takes an owner and its table, and gives the table with that axis, if it has it.
        """
        visit = visit_over(self._tree, axis, [self._plan.homes[owner] for owner in owners])
        return [self._total(axis, anchor, visit.subtree, tensor_of) for anchor in visit.anchors]

    def _total(
        self,
        axis: int,
        anchor: int,
        clusters: Sequence[int],
        tensor_of: Callable[[int, Table], Tensor],
    ) -> Tensor:
        neighbours, subtree = self._tree.neighbours, set(clusters)
        edges: list[tuple[int, int | None]] = [(anchor, None)]
        for source, target in edges:
            edges += [(n, source) for n in neighbours[source] if n != target and n in subtree]
        sent: dict[int, Tensor | None] = {}
        for source, target in reversed(edges):
            tables = [tensor_of(owner, table) for owner, table in self.tables[source].items()]
            received = [
                sent[n] if n in subtree else self.message(n, source)
                for n in neighbours[source]
                if n != target
            ]
            separator = () if target is None else self._tree.separator(source, target)
            inputs = [*tables, *filter(None, received)]
            sent[source] = self._make.sum_product(inputs, (*separator, axis)) if inputs else None
        total = sent[anchor]
        assert total is not None
        return total

    def _says_nothing(self, edge: tuple[int, int]) -> bool:
        return False


class Unfolding(Forest):
    """A forest whose own variables are drawn one by one, each given those before it."""

    def __init__(self, plan: Plan, make: TensorFactory) -> None:
        super().__init__(plan, make)
        self._drawn: set[int] = set()

    def draw(self, variable: int) -> Tensor:
        """Its exact conditional. From here on it is fixed."""
        holders = self._tree.holders[variable]
        conditional = self._make.sum_product(self.inputs(min(holders)), [variable])
        self._drawn.add(variable)
        # Among its own clusters a message has an axis for it, and serves on.
        for edge in self._tree.leading_away(holders, self._messages):
            if not holders.issuperset(edge):
                del self._messages[edge]
        return self._make.weights(conditional)

    def inputs(self, cluster: int, excluded: int | None = None) -> list[Tensor]:
        whole = super().inputs(cluster, excluded)
        left = (each for each in whole if not self._drawn.issuperset(each.scope))
        return [self._make.pick(each, self._drawn) for each in left]

    def _says_nothing(self, edge: tuple[int, int]) -> bool:
        return self._drawn.issuperset(self._tree.separator(*edge))
