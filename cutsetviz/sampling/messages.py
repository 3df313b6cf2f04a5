"""The messages of a conditioned cluster tree, kept up to date as cutset values change (3.4)."""

import math
from collections.abc import Generator, Iterable, Iterator, Mapping

import numpy as np

from cutsetviz.errors import TooLargeError
from cutsetviz.inference.budget import require_memory, smaller_w
from cutsetviz.inference.factor import MOST_AXES, Factor, sum_product, table_factor
from cutsetviz.model.network import Floats
from cutsetviz.sampling.events import Edges, Message, Phase
from cutsetviz.sampling.plan import Plan, tables_on


class MessageBoard:
    """A message is kept until a table behind it changes, and sent only when it is needed.

    `log_totals` has the total of each part of the forest, by its root, as last computed.
    """

    def __init__(self, plan: Plan, state: Mapping[int, int], budget: int) -> None:
        require_memory(
            plan.stepper_bytes,
            budget,
            f"Message passing at adjusted width {plan.tree.width}",
            smaller_w(plan.network, plan.tree),
        )
        if plan.tree.width >= MOST_AXES:
            raise TooLargeError(
                f"A cluster has {plan.tree.width + 1} variables, and messages can be shown for at "
                f"most {MOST_AXES}. Observe the variables that have only one state."
            )
        self._plan = plan
        self._fixed = {**plan.evidence, **state}
        self._sampled = sorted(plan.cutset)
        self._tables = [table_factor(plan.network, v, self._fixed) for v in range(len(plan.homes))]
        self._lone_logs = {
            table: float(self._tables[table].logs)
            for table, home in enumerate(plan.homes)
            if home is None
        }
        self._messages: dict[tuple[int, int], Factor] = {}
        self.log_totals: dict[int, float] = {}

    def state(self) -> dict[int, int]:
        """The cutset's current values, in file order."""
        return {v: self._fixed[v] for v in self._sampled}

    def log_joint(self) -> float:
        """ln P(c, e): every part of the forest counts, and so does every lone number."""
        return math.fsum([*self.log_totals.values(), *self._lone_logs.values()])

    def assign(self, variable: int, value: int) -> Edges:
        """Set a cutset variable, and drop every message that leads away from its tables."""
        if value == self._fixed[variable]:
            return ()
        self._fixed[variable] = value
        homes = []
        for table in tables_on(self._plan.network, variable):
            self._tables[table] = table_factor(self._plan.network, table, self._fixed)
            if (home := self._plan.homes[table]) is None:
                self._lone_logs[table] = float(self._tables[table].logs)
            else:
                homes.append(home)
        stale = self._plan.tree.leading_away(homes, self._messages)
        for edge in stale:
            del self._messages[edge]
        return tuple(sorted(stale))

    def clear(self) -> Edges:
        """Drop every message."""
        dropped = tuple(sorted(self._messages))
        self._messages.clear()
        return dropped

    def update_totals(self, anchors: Iterable[int], phase: Phase) -> Iterator[Message]:
        """Collect messages at each anchor, and read the total of its part there."""
        for anchor in anchors:
            yield from self._collect(anchor, phase)
            total = sum_product(self._inputs(anchor), ())
            self.log_totals[self._plan.tree.root_of[anchor]] = float(total.logs)

    def marginals(self) -> Generator[Message, None, dict[int, Floats]]:
        """P(X | c, e) for each summed-out variable. P(c, e) must be positive."""
        tree = self._plan.tree
        marginals: dict[int, Floats] = {}
        # Outward first and then back to the roots, as in Figure 6 (e) and (f).
        for cluster in reversed(range(len(tree))):
            yield from self._collect(cluster, "marginals")
            for variable in tree.clusters[cluster]:
                if variable not in marginals:
                    belief = sum_product(self._inputs(cluster), [variable])
                    marginals[variable] = belief.normalised()
        return marginals

    def conditional(self, variable: int, drawn: Mapping[int, int]) -> Floats:
        """P(variable | c, e, drawn), where the tree's variables are drawn from its roots outward.

        All messages must have been sent. What lies towards the root counts only through the
        separator, which has been drawn.
        """
        cluster = min(self._plan.tree.holders[variable])
        inputs = [
            Factor(
                tuple(v for v in scope if v not in drawn),
                np.asarray(logs[tuple(drawn.get(v, slice(None)) for v in scope)]),
            )
            for scope, logs in self._inputs(cluster, self._plan.tree.parents[cluster])
        ]
        return sum_product(inputs, [variable]).normalised()

    def _collect(self, cluster: int, phase: Phase) -> Iterator[Message]:
        """Send the messages that this cluster lacks, the farthest first."""
        tree = self._plan.tree
        pending = [(source, cluster) for source in tree.neighbours[cluster]]
        missing = []
        while pending:
            source, target = edge = pending.pop()
            if edge not in self._messages:
                missing.append(edge)
                pending += [(each, source) for each in tree.neighbours[source] if each != target]
        for source, target in reversed(missing):
            table = sum_product(self._inputs(source, target), tree.separator(source, target))
            self._messages[source, target] = table
            yield Message(source, target, self._over_separator(table, source, target), phase)

    def _over_separator(self, table: Factor, source: int, target: int) -> Factor:
        """A message is constant in a separator variable that no table behind it mentions."""
        separator = self._plan.tree.separator(source, target)
        shape = [self._plan.network.sizes[v] for v in separator]
        return Factor(separator, np.broadcast_to(table.aligned(separator), shape))

    def _inputs(self, cluster: int, excluded: int | None = None) -> list[Factor]:
        """The cluster's tables, and its messages from every neighbour but `excluded`."""
        sources = (each for each in self._plan.tree.neighbours[cluster] if each != excluded)
        tables = [self._tables[table] for table in self._plan.tables_in[cluster]]
        return tables + [self._messages[source, cluster] for source in sources]
