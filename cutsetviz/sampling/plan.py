"""What a sampler will do, and at what cost, settled before any table is allocated."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property

from cutsetviz.errors import CutsetvizError
from cutsetviz.inference.budget import largest_table, propagation_bytes, table_entries
from cutsetviz.inference.exact import table_homes
from cutsetviz.model.evidence import Evidence
from cutsetviz.model.network import Network
from cutsetviz.structure.cluster_tree import ClusterTree, cluster_tree
from cutsetviz.structure.elimination import Elimination, adjusted_elimination, min_fill_elimination


@dataclass(frozen=True)
class Visit:
    """Where one cutset variable is redrawn: its subtree T_Ci of Figure 5.

    `anchors` has one cluster for each part of the forest that the subtree reaches. Messages
    flow to it, and the joint probability is read there.
    """

    variable: int
    subtree: tuple[int, ...]
    anchors: tuple[int, ...]


@dataclass(frozen=True)
class Plan:
    """The conditioned cluster tree, where each table lives, and Theorem 3.6's order of visits.

    Gibbs is the plan whose cutset is every unobserved variable, and whose tree is empty.
    `homes[v]` is the cluster of v's table, or None for a lone number that no cluster holds.
    """

    network: Network
    evidence: Evidence
    tree: ClusterTree
    homes: tuple[int | None, ...]
    visits: tuple[Visit, ...]

    @cached_property
    def cutset(self) -> tuple[int, ...]:
        """The sampled variables, in the order in which they are redrawn."""
        return tuple(visit.variable for visit in self.visits)

    @cached_property
    def sampled(self) -> frozenset[int]:
        return frozenset(self.cutset)

    @cached_property
    def tables_in(self) -> tuple[tuple[int, ...], ...]:
        """For each cluster, the variables whose tables it holds."""
        tables: list[list[int]] = [[] for _ in self.tree.clusters]
        for child, home in enumerate(self.homes):
            if home is not None:
                tables[home].append(child)
        return tuple(map(tuple, tables))

    @property
    def largest_table(self) -> int:
        return largest_table(self.network, self.tree)

    @property
    def stepper_bytes(self) -> int:
        return propagation_bytes(self.network, self.tree, messages_per_edge=2)

    @property
    def entries_per_sample(self) -> int:
        """Theorem 3.6's cost in table entries: two passes, and each subtree once for each state."""
        network = self.network
        entries = [table_entries(network, cluster) for cluster in self.tree.clusters]
        total = max(2 * sum(entries), sum(entries[c] for c in self._between_visits()))
        for visit in self.visits:
            lone = sum(self.homes[t] is None for t in tables_on(network, visit.variable))
            total += network.sizes[visit.variable] * (lone + sum(entries[c] for c in visit.subtree))
        return total

    def _between_visits(self) -> Iterator[int]:
        """The clusters on the way from one visit to the next, if they are not made depth first."""
        if list(self.visits) == _depth_first(self.tree, self.visits):
            return
        last: dict[int, int] = {}
        for visit in self.visits:
            origins = [last.get(self.tree.root_of[anchor], anchor) for anchor in visit.anchors]
            yield from set(self.tree.spanning([*origins, *visit.subtree])) - set(visit.subtree)
            last |= {self.tree.root_of[anchor]: anchor for anchor in visit.anchors}


def make_plan(network: Network, evidence: Evidence, cutset: Iterable[int]) -> Plan:
    sampled = sorted(set(cutset))
    for variable in sampled:
        if variable in evidence:
            raise CutsetvizError(
                f"'{network.names[variable]}' is observed, so it cannot be sampled. "
                "Take it out of the cutset, or retract the finding."
            )
    fixed = {*evidence, *sampled}
    first, best = min_fill_elimination(network, fixed), adjusted_elimination(network, fixed)
    plan = _plan_on(first, network, evidence, sampled)
    if best == first:
        return plan
    # The draws for a seed depend on the order of the visits. It is always that of min-fill's
    # tree, so that a better search for elimination orders changes nobody's results.
    narrower = _plan_on(best, network, evidence, sampled)
    visit_of = {visit.variable: visit for visit in narrower.visits}
    return replace(narrower, visits=tuple(visit_of[v] for v in plan.cutset))


def _plan_on(
    elimination: Elimination, network: Network, evidence: Evidence, sampled: list[int]
) -> Plan:
    fixed = {*evidence, *sampled}
    tree = cluster_tree(elimination)
    homes = _with_numbers_placed(network, sampled, table_homes(network, tree, fixed))
    visits = [
        visit_over(tree, v, [homes[table] for table in tables_on(network, v)]) for v in sampled
    ]
    return Plan(network, evidence, tree, tuple(homes), tuple(_depth_first(tree, visits)))


def _depth_first(tree: ClusterTree, visits: Iterable[Visit]) -> list[Visit]:
    """In this order, the messages between visits cross each edge at most twice."""
    return sorted(visits, key=lambda visit: min(visit.subtree, default=len(tree)))


def visit_over(tree: ClusterTree, variable: int, homes: Iterable[int | None]) -> Visit:
    """The visit for a variable whose tables have these homes. It ends as far along as it can."""
    subtree = tree.spanning(home for home in homes if home is not None)
    last_in_part = {tree.root_of[cluster]: cluster for cluster in subtree}
    return Visit(variable, subtree, tuple(last_in_part.values()))


def tables_on(network: Network, variable: int) -> tuple[int, ...]:
    """The variables whose tables mention this one: itself and its children."""
    return (variable, *network.children[variable])


def _with_numbers_placed(
    network: Network, cutset: list[int], homes: list[int | None]
) -> list[int | None]:
    """A fully fixed table joins the last cluster of one of its cutset variables (Figure 6)."""
    last_cluster = {
        v: max((h for t in tables_on(network, v) if (h := homes[t]) is not None), default=None)
        for v in cutset
    }
    placed = list(homes)
    for child, family in enumerate(network.families):
        if placed[child] is None:
            placed[child] = next(
                (h for v in family if (h := last_cluster.get(v)) is not None), None
            )
    return placed
