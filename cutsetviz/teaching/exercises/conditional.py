"""The conditional that a cutset variable is drawn from (equation 23)."""

import math
from collections.abc import Iterator, Mapping
from itertools import product
from typing import NamedTuple

import numpy as np

from cutsetviz.figures.notation import assignment, table_label
from cutsetviz.inference.budget import table_entries
from cutsetviz.inference.exact import exact_posterior
from cutsetviz.model.evidence import Evidence
from cutsetviz.model.network import Network
from cutsetviz.model.project import Project
from cutsetviz.sampling.start import starting_states
from cutsetviz.teaching.exercises.answers import read_probability
from cutsetviz.teaching.exercises.cutsets import candidate_cutsets
from cutsetviz.teaching.exercises.exercise import Exercise, Feedback, Picture, UnsuitableError

TOLERANCE = 0.01

# Factors to multiply, and lines of tables to print.
_MOST_FACTORS, _MOST_LINES = 32, 18
_MOST_CONDITIONS = 5
_TRIES = 8
# Nearer to 0 or 1, a guess would be within the tolerance.
_LEAST_PROBABILITY = 0.03


class TableText(NamedTuple):
    """A table to print: the first `keys` columns are the parents' states."""

    title: str
    header: tuple[str, ...]
    rows: tuple[tuple[str, ...], ...]
    keys: int


class _Query(NamedTuple):
    """`tables` are those that do not cancel, and `summed` the variables in them to sum out."""

    cutset: tuple[int, ...]
    variable: int
    given: Mapping[int, int]
    tables: tuple[int, ...]
    summed: tuple[int, ...]


class Conditional(Exercise):
    """The answer is a probability as text. `tables` has all that it takes to compute it."""

    title = "Compute the conditional"
    reminder = (
        "For each state, multiply the tables and sum out what is not fixed. Then normalise. The "
        "tables that are not shown cancel or sum to 1."
    )

    def __init__(self, project: Project, rng: np.random.Generator) -> None:
        super().__init__(project)
        self._query, self._state, self._probability = self._choose(rng)
        cutset, self._variable, given, tables, _ = self._query
        self._fixed = {**given, **self.evidence}
        self.tables = [_table_text(self.network, table, self._fixed) for table in tables]
        self.picture = Picture("directed", cutset, marked=(self._variable,))
        condition = self._condition()
        self._event = assignment(self.network, self._variable, self._state)
        self.question = (
            f"The sampler redraws {self.network.names[self._variable]}. Compute "
            f"P({self._event}{f' | {condition}' if condition else ''}) to within {TOLERANCE}."
        )

    @property
    def is_instructive(self) -> bool:
        """Something is summed out, and neither a coin nor the variable's own row would do."""
        own_row = self.network.variables[self._variable].table[..., self._state].ravel()
        is_distinct = np.abs(np.append(own_row, 0.5) - self._probability).min() > 3 * TOLERANCE
        return bool(self._query.summed and self._query.given and is_distinct)

    def check(self, answer: object) -> Feedback:
        value = read_probability(answer)
        solution = self.solution()
        if _is_near(value, self._probability):
            return solution
        weight = sum(map(math.prod, self._terms(self._state)))
        hint = ""
        if math.isclose(value, weight, rel_tol=0.05):
            hint = f"That is the weight of {self._event} before normalising. "
        elif _is_near(value, 1 - self._probability):
            hint = f"That is the probability that {self._event} does not hold. "
        return solution._replace(is_right=False, text=hint + solution.text)

    def solution(self) -> Feedback:
        lines, weights = [], []
        for state in range(self.network.sizes[self._variable]):
            terms = self._terms(state)
            weights.append(sum(map(math.prod, terms)))
            written = " + ".join("×".join(map(_entry, term)) for term in terms)
            event = assignment(self.network, self._variable, state)
            lines.append(f"{event}:  {written} = {_entry(weights[-1])}")
        total = " + ".join(map(_entry, weights))
        lines.append(f"{_entry(weights[self._state])} / ({total}) = {self._probability:.3f}")
        summed = self._query.summed
        how = f"with {self._listed(summed)} summed out" if summed else "with nothing to sum out"
        text = f"It is {self._probability:.3f}. Each state's weight, {how}:"
        return Feedback(True, text, self.picture, tuple(lines))

    def _condition(self) -> str:
        """A long one leaves out the values that no table mentions, and which so have no effect."""
        shown, rest = sorted(self._fixed), []
        mentioned = {v for table in self._query.tables for v in self.network.families[table]}
        if len(shown) > _MOST_CONDITIONS and not mentioned.issuperset(shown):
            shown, rest = [v for v in shown if v in mentioned], ["…"]
        return ", ".join([*(assignment(self.network, v, self._fixed[v]) for v in shown), *rest])

    def _terms(self, state: int) -> list[list[float]]:
        """For each joint state of the summed variables, one entry of each table."""
        network, summed = self.network, self._query.summed
        terms = []
        for states in product(*(range(network.sizes[v]) for v in summed)):
            world = {**self._fixed, **dict(zip(summed, states, strict=True)), self._variable: state}
            terms.append(
                [
                    float(network.variables[t].table[tuple(world[v] for v in network.families[t])])
                    for t in self._query.tables
                ]
            )
        return terms

    def _choose(self, rng: np.random.Generator) -> tuple[_Query, int, float]:
        for query in self._small_queries(rng):
            fixed = Evidence(self.network, [*self.evidence.items(), *query.given.items()])
            distribution = exact_posterior(self.network, fixed).marginals[query.variable]
            for state in rng.permutation(len(distribution)).tolist():
                if _LEAST_PROBABILITY < distribution[state] < 1 - _LEAST_PROBABILITY:
                    return query, state, float(distribution[state])
        raise UnsuitableError(
            "Its conditionals are nearly certain, or need too many terms to compute by hand."
        )

    def _small_queries(self, rng: np.random.Generator) -> Iterator[_Query]:
        """The sampler's own cutsets come first, and Gibbs, which sums nothing out, last."""
        network, evidence = self.network, self.evidence
        # States of positive probability, so that the conditional is defined.
        seed = int(rng.integers(2**32))
        worlds = starting_states(network, evidence, seed, _TRIES, "random").tolist()
        for cutset in (*candidate_cutsets(network, evidence), self.free):
            for variable in rng.permutation(cutset).tolist():
                fixed = {*evidence, *cutset} - {variable}
                tables, summed = _relevant(network, variable, fixed)
                rows = sum(table_entries(network, set(network.parents[t]) - fixed) for t in tables)
                factors = len(tables) * table_entries(network, [variable, *summed])
                is_small = factors <= _MOST_FACTORS and rows + 2 * len(tables) <= _MOST_LINES
                if is_small and len(tables) > 1:
                    for world in worlds:
                        given = {v: world[v] for v in cutset if v != variable}
                        yield _Query(cutset, variable, given, tables, summed)


def _relevant(
    network: Network, variable: int, fixed: set[int]
) -> tuple[tuple[int, ...], tuple[int, ...]]:
    """The tables that are neither barren nor cut off from the variable, and what they sum out."""
    import networkx as nx  # late, because it is slow to load

    scopes = {
        table: set(network.families[table]) - fixed
        for table in sorted(network.ancestral_set([variable, *fixed]))
    }
    graph = nx.Graph((a, b) for scope in scopes.values() for a in scope for b in scope)
    part = nx.node_connected_component(graph, variable)
    return tuple(t for t in scopes if scopes[t] & part), tuple(sorted(part - {variable}))


def _table_text(network: Network, child: int, fixed: Mapping[int, int]) -> TableText:
    """Only the rows that agree with the fixed parents."""
    variable = network.variables[child]
    parents = [v for v in network.parents[child] if v not in fixed]
    table = variable.table[tuple(fixed.get(v, slice(None)) for v in network.parents[child])]
    rows = tuple(
        (
            *(network.variables[v].states[s] for v, s in zip(parents, states, strict=True)),
            *map(_entry, table[states]),
        )
        for states in np.ndindex(table.shape[:-1])
    )
    columns = (f"{variable.name}={state}" for state in variable.states)
    title = table_label(network, child, {v: s for v, s in fixed.items() if v != child})
    return TableText(title, (*(network.names[v] for v in parents), *columns), rows, len(parents))


def _entry(value: float) -> str:
    return f"{value:.4g}"


def _is_near(a: float, b: float) -> bool:
    return round(abs(a - b), 9) <= TOLERANCE
