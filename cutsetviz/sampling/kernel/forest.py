"""The messages of a conditioned cluster tree as symbolic tensors."""

from cutsetviz.sampling.kernel.tensors import Table, Tensor, TensorFactory
from cutsetviz.sampling.plan import Plan


class Forest:
    """Tables in their clusters, and the messages among them under the current cutset values."""

    def __init__(self, plan: Plan, make: TensorFactory) -> None:
        self._plan, self._tree, self._make = plan, plan.tree, make
        self.tables: list[list[Table]] = [[] for _ in plan.tree.clusters]
        self._messages: dict[tuple[int, int], Tensor | None] = {}  # None is a table of ones

    def add(self, owner: int, table: Table) -> None:
        """Put a table in the home of its owner, and forget the messages that lead away from it."""
        home = self._plan.homes[owner]
        assert home is not None
        self.tables[home].append(table)
        for edge in self._tree.leading_away([home], self._messages):
            del self._messages[edge]

    def inputs(self, cluster: int, excluded: int | None = None) -> list[Tensor]:
        """The cluster's tables, and its messages from every neighbour but `excluded`."""
        sources = (each for each in self._tree.neighbours[cluster] if each != excluded)
        received = filter(None, [self.message(source, cluster) for source in sources])
        return [*map(self._make.slice, self.tables[cluster]), *received]

    def message(self, source: int, target: int) -> Tensor | None:
        """A loop, as trees can be very deep."""
        pending = [(source, target)]
        while pending:
            sender, receiver = edge = pending.pop()
            if edge in self._messages:
                continue
            behind = [(n, sender) for n in self._tree.neighbours[sender] if n != receiver]
            if missing := [each for each in behind if each not in self._messages]:
                pending += [edge, *missing]
                continue
            inputs, separator = self.inputs(sender, receiver), self._tree.separator(*edge)
            self._messages[edge] = self._make.sum_product(inputs, separator) if inputs else None
        return self._messages[source, target]
