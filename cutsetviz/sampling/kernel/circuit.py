"""One sample of a plan as symbolic tensors: each conditional, then each marginal.

These are the stepper's messages on the stepper's tree, with two savings that change no result.
A variable that is redrawn keeps its axis, so one message covers all its candidate values. And
draws leave out barren variables, those with no fixed descendant, whose tables sum to 1.
"""

from collections.abc import Iterable, Iterator, Set
from dataclasses import dataclass

from cutsetviz.inference.budget import table_entries
from cutsetviz.inference.factor import MOST_AXES, Factor, product, table_factor
from cutsetviz.model.network import Network
from cutsetviz.sampling.kernel.forest import Forest
from cutsetviz.sampling.kernel.schedule import Step
from cutsetviz.sampling.kernel.strength import decades, needs_logarithms
from cutsetviz.sampling.kernel.tensors import Table, Tensor, TensorFactory
from cutsetviz.sampling.plan import Plan

# Tables are multiplied beforehand while the product is small, and well within a double's range.
_MOST_MERGED_ENTRIES = 1024
_MOST_MERGED_DECADES = 60.0


@dataclass(frozen=True)
class Circuit:
    """Unnormalised conditionals in the order of drawing, and P(X | c, e) for the rest."""

    conditionals: dict[int, Tensor]
    marginals: dict[int, Tensor]
    logarithmic: bool


def build_circuit(plan: Plan) -> Circuit:
    """For a Markov chain, whose conditionals are P(Ci | c_-i, e)."""
    logarithmic = needs_logarithms(plan.network, plan.evidence)
    make = TensorFactory(plan.network, plan.cutset, logarithmic)
    builder = _Builder(plan, make)
    conditionals = {v: make.weights(builder.conditional(v)) for v in plan.cutset}
    return Circuit(conditionals, builder.marginals(), logarithmic)


def weighting_circuit(plan: Plan) -> Circuit:
    """For likelihood weighting: each fixed variable given those before it in topological order.

    A finding whose parents are all fixed has instead one number, the logarithm of its entry.
    """
    network, evidence = plan.network, plan.evidence
    logarithmic = bool(plan.tree.clusters) and needs_logarithms(network, evidence)
    make = TensorFactory(network, plan.cutset, logarithmic)
    fixed = {*evidence, *plan.cutset}
    forest = Forest(plan, make)
    conditionals = {}
    for v, ancestors in with_new_ancestors(network, fixed):
        # Only ancestors matter. Every other table sums to 1 until a descendant is fixed.
        for ancestor in ancestors:
            forest.put(ancestor, make.table(table_factor(network, ancestor, evidence)))
        own, home = table_factor(network, v, evidence), plan.homes[v]
        if home is not None and not fixed.issuperset(network.parents[v]):
            earlier = {p: evidence[p] for p in network.parents[v] if p in evidence}
            released = make.slice(make.table(table_factor(network, v, earlier)), v)
            conditionals[v] = make.weights(make.sum_product([released, *forest.inputs(home)], [v]))
            forest.put(v, make.table(own))
        elif v in evidence:
            conditionals[v] = make.slice(Table(own.scope, own.logs, drift=0.0))
        else:
            conditionals[v] = make.weights(make.slice(make.table(own), v))
    return Circuit(conditionals, _Builder(plan, make).marginals(), logarithmic)


def exact_terms(plan: Plan, logarithmic: bool) -> list[Step]:
    """Add P(X | c, e) to the sums of each variable of the plan's tree."""
    builder = _Builder(plan, TensorFactory(plan.network, plan.cutset, logarithmic))
    return [Step("accumulate", marginal, v) for v, marginal in builder.marginals().items()]


def with_new_ancestors(
    network: Network, fixed: Set[int], known: Iterable[int] = ()
) -> Iterator[tuple[int, list[int]]]:
    """The fixed variables in topological order, each with the free ancestors not met before."""
    met = {*fixed, *known}
    for v in filter(fixed.__contains__, network.topological_order):
        found = [v]
        for each in found:
            new = [parent for parent in network.parents[each] if parent not in met]
            met.update(new)
            found += new
        yield v, found[1:]


class _Builder:
    def __init__(self, plan: Plan, make: TensorFactory) -> None:
        network, self._tree = plan.network, plan.tree
        self._make = make
        self._network = network
        self._forest = Forest(plan, make)
        self._barren: list[dict[int, Table]] = [{} for _ in plan.tree.clusters]
        self._owners_on: dict[int, list[int]] = {v: [] for v in plan.cutset}
        self._lone_on: dict[int, list[Factor]] = {v: [] for v in plan.cutset}
        self._lone_tables: dict[tuple[tuple[int, ...], ...], Table] = {}

        relevant = network.ancestral_set([*plan.evidence, *plan.cutset])
        alike: dict[tuple[int, ...], dict[int, Factor]] = {}
        for child, home in enumerate(plan.homes):
            factor = table_factor(network, child, plan.evidence)
            if home is not None and child not in relevant:
                self._barren[home][child] = make.table(factor)
            elif factor.scope:
                alike.setdefault(factor.scope, {})[child] = factor
        for scope, factors in alike.items():
            factor, owner = product(factors.values()), min(factors)
            sampled = self._lone_on.keys() & scope
            if len(sampled) == len(scope):
                # A fully fixed table scales the conditional directly, and stales no message.
                for variable in sampled:
                    self._lone_on[variable].append(factor)
            else:
                self._forest.put(owner, make.table(factor))
                for variable in sampled:
                    self._owners_on[variable].append(owner)

    def conditional(self, variable: int) -> Tensor:
        groups = _mergeable(self._network, self._lone_on[variable])
        terms = [self._make.slice(self._lone_table(group), variable) for group in groups]
        terms += self._forest.totals_along(
            variable, self._owners_on[variable], lambda _, table: self._make.slice(table, variable)
        )
        return self._make.sum_product(terms, [variable])

    def marginals(self) -> dict[int, Tensor]:
        """An inward pass with the barren tables, then beliefs outward by division."""
        tree = self._tree
        inputs: dict[int, list[Tensor]] = {}
        inward: dict[int, Tensor] = {}
        for cluster in reversed(range(len(tree))):
            informative = [
                self._make.slice(table) for table in self._forest.tables[cluster].values()
            ]
            informative += [inward[child] for child in tree.children[cluster] if child in inward]
            barren = self._barren[cluster]
            inputs[cluster] = informative + [self._make.slice(table) for table in barren.values()]
            if (parent := tree.parents[cluster]) is not None:
                separator = tree.separator(cluster, parent)
                if informative or not barren.keys().isdisjoint(separator):
                    inward[cluster] = self._make.sum_product(inputs[cluster], separator)

        marginals: dict[int, Tensor] = {}
        for cluster, children in enumerate(tree.children):
            separators = {child: tree.separator(child, cluster) for child in children}
            new = [v for v in tree.clusters[cluster] if v not in marginals]
            beliefs = self._beliefs(inputs[cluster], {*separators.values()}, new)
            marginals |= {v: beliefs[v,] for v in new}
            for child, separator in separators.items():
                belief = beliefs[separator]
                outward = self._make.quotient(belief, inward[child]) if child in inward else belief
                inputs[child].append(outward)
        return {v: self._make.weights(belief) for v, belief in marginals.items()}

    def _lone_table(self, factors: list[Factor]) -> Table:
        """The product of these fully fixed tables, stored once however many variables use it."""
        scopes = tuple(factor.scope for factor in factors)
        if scopes not in self._lone_tables:
            self._lone_tables[scopes] = self._make.table(product(factors))
        return self._lone_tables[scopes]

    def _beliefs(
        self, inputs: list[Tensor], separators: set[tuple[int, ...]], variables: list[int]
    ) -> dict[tuple[int, ...], Tensor]:
        """A cluster's belief on each separator and variable, from the smallest table at hand."""
        scopes = sorted(separators | {(v,) for v in variables}, key=lambda s: (-len(s), s))
        if sum(not any(set(s) < set(other) for other in scopes) for s in scopes) > 2:
            inputs = [self._make.sum_product(inputs, {v for scope in scopes for v in scope})]
        beliefs: dict[tuple[int, ...], Tensor] = {}
        for scope in scopes:
            covering = [belief for known, belief in beliefs.items() if set(scope) < set(known)]
            if covering:
                smallest = min(covering, key=lambda belief: belief.size)
                beliefs[scope] = self._make.sum_product([smallest], scope)
            else:
                beliefs[scope] = self._make.sum_product(inputs, scope, rescale=scope in separators)
        return beliefs


def _mergeable(network: Network, factors: Iterable[Factor]) -> list[list[Factor]]:
    """Groups to multiply beforehand, so that a draw looks up few tables. Gibbs gains the most."""
    groups: list[list[Factor]] = []
    scope: set[int] = set()
    span = 0.0
    for factor in sorted(factors, key=lambda factor: factor.logs.size):
        own_span = decades(factor.logs)
        scope.update(factor.scope)
        span += own_span
        too_large = table_entries(network, scope) > _MOST_MERGED_ENTRIES or len(scope) > MOST_AXES
        if not groups or too_large or span > _MOST_MERGED_DECADES:
            groups.append([])
            scope, span = set(factor.scope), own_span
        groups[-1].append(factor)
    return groups
