"""A w-cutset that is chosen for how its chain mixes, as the paper's conclusion suggests.

Were the variables Gaussian, K would be the sum over the cutset of each variable's influence, times
the ratio of its variance to what is left of that given the others. `Ties` gives rough values of
both, and these are the costs of a set cover.
"""

from collections.abc import Collection, Iterator, Mapping
from contextlib import suppress
from functools import lru_cache
from math import inf, log

from cutsetviz.errors import TooLargeError
from cutsetviz.inference.belief_propagation import iterative_belief_propagation
from cutsetviz.inference.budget import table_entries
from cutsetviz.inference.ties import Ties, judge_ties
from cutsetviz.model.evidence import Evidence
from cutsetviz.model.network import Network
from cutsetviz.sampling.plan import make_plan
from cutsetviz.sampling.theory import chain_theory
from cutsetviz.structure.cluster_tree import cluster_tree
from cutsetviz.structure.elimination import min_fill_elimination
from cutsetviz.structure.greedy_orders import Adjacency
from cutsetviz.structure.staged_cover import adjacency, staged_cutset
from cutsetviz.structure.w_cutset import W_CUTSET_FINDERS, set_cover_w_cutset

Cutset = tuple[int, ...]

# Even a variable that hardly varies takes time to draw. As a share of the mean influence.
_LEAST_COST = 0.1
# Ties look at pairs, and miss how a gate holds its output to several parents together.
_GATE_TIE = 10.0
_LOOSEST = 1e-3
_MOST_EXTRA_COST = 3
# A pick costs a little more the next time, so that the rounds try different cutsets.
_CHANGE = 1.25
_MOST_ROUNDS, _VARIABLES_SEARCHED = 12, 1500
_FEW_VARIABLES = 60  # up to here, every other finder is asked too
# K is computed for this many of the best candidates, if they have few tuples.
_FINALISTS, _MOST_TUPLES, _MOST_WORK = 8, 2**9, 2 * 10**7


@lru_cache(4)
def weakly_tied_cutset(network: Network, evidence: Evidence, w: int) -> Cutset:
    """Of those tried, the w-cutset with the least K. Where K is out of reach, ties stand in."""
    usual = set_cover_w_cutset(network, evidence, w)
    if not usual:
        return ()
    ties = judge_ties(network, evidence, iterative_belief_propagation(network, evidence))
    finders = W_CUTSET_FINDERS.values() if len(network) <= _FEW_VARIABLES else ()
    plain = [usual, *(find(network, evidence, w) for find in finders)]
    found = dict.fromkeys([*plain, *_candidates(network, evidence, w, ties)])
    ranked = sorted(found, key=lambda cutset: _rough_constant(network, ties, cutset))
    finalists = dict.fromkeys([*ranked[:_FINALISTS], *plain])
    constants = {cutset: _constant(network, evidence, cutset) for cutset in finalists}
    if constants[ranked[0]] is None:
        return ranked[0]
    return min(finalists, key=lambda each: inf if (k := constants[each]) is None else k)


def quiet_cutset(network: Network, fixed: Collection[int], w: int, ties: Ties) -> set[int]:
    """A w-cutset of little influence, for independent samples, to which ties do not matter."""
    graph = adjacency(network.families, fixed)
    quiet = _cheapest(graph, w, ties, ties.influence)
    if not quiet or len({network.sizes[v] for v in graph}) == 1:
        return quiet

    def cost(cutset: set[int]) -> int:
        tree = cluster_tree(min_fill_elimination(network, {*fixed, *cutset}))
        return len(graph) + sum(table_entries(network, cluster) for cluster in tree.clusters)

    # A variable of many states sways the others most, but in the tree it can cost even more.
    lean = staged_cutset(
        graph, w, lambda v, count: (-count * log(network.sizes[v]), -len(graph[v]))
    )
    return quiet if cost(quiet) <= _MOST_EXTRA_COST * cost(lean) else lean


def _least_cost(ties: Ties) -> float:
    return _LEAST_COST * sum(ties.influence.values()) / max(1, len(ties.influence)) + 1e-12


def _cheapest(graph: Adjacency, w: int, ties: Ties, costs: Mapping[int, float]) -> set[int]:
    least = _least_cost(ties)
    return staged_cutset(graph, w, lambda v, count: ((least + costs[v]) / count, -len(graph[v])))


def _candidates(network: Network, evidence: Evidence, w: int, ties: Ties) -> Iterator[Cutset]:
    """Each round charges every variable for its ties to the cutsets of the rounds before."""
    graph = adjacency(network.families, evidence)
    costs = {v: _cost(network, ties, v, ()) for v in graph}
    for _ in range(max(1, min(_MOST_ROUNDS, _VARIABLES_SEARCHED // len(graph)))):
        picks = _cheapest(graph, w, ties, costs)
        yield tuple(sorted(picks))
        for v in graph:
            costs[v] = (costs[v] + _cost(network, ties, v, picks)) / 2
        for v in picks:
            costs[v] *= _CHANGE


def _cost(network: Network, ties: Ties, variable: int, cutset: Collection[int]) -> float:
    shares = (share for other, share in ties.shares[variable].items() if other in cutset)
    stickiness = sum(share / max(1 - share, _LOOSEST) for share in shares)
    stickiness += _GATE_TIE * network.variables[variable].is_deterministic
    return ties.influence[variable] * (1 + stickiness)


def _rough_constant(network: Network, ties: Ties, cutset: Cutset) -> float:
    return sum(_cost(network, ties, v, set(cutset)) for v in cutset)


def _constant(network: Network, evidence: Evidence, cutset: Cutset) -> float | None:
    """Infinite if the chain has islands, and None if it has too many tuples to tell."""
    tuples = table_entries(network, cutset)
    if tuples <= _MOST_TUPLES:
        plan = make_plan(network, evidence, cutset)
        if tuples * plan.entries_per_sample <= _MOST_WORK:
            with suppress(TooLargeError):
                constant = chain_theory(plan).error_constant
                return inf if constant is None else constant
    return None
