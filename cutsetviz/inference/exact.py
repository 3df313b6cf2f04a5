"""Exact posteriors by two passes over a cluster tree (2.2.1)."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass

import numpy as np

from cutsetviz.checkpoints import checkpoint
from cutsetviz.inference.budget import MEMORY_BUDGET, propagation_bytes, require_memory, w_to_try
from cutsetviz.inference.factor import Factor, log, product, reduce_onto, sum_product, table_factor
from cutsetviz.inference.support import impossible_evidence_error
from cutsetviz.model.evidence import Evidence
from cutsetviz.model.network import Floats, Network
from cutsetviz.structure.cluster_tree import ClusterTree, cluster_tree
from cutsetviz.structure.elimination import adjusted_elimination, width_words


@dataclass(frozen=True)
class Posterior:
    """P(X | e) for every variable, observed ones one-hot, and the natural log of P(e)."""

    marginals: tuple[Floats, ...]
    log_p_evidence: float


def exact_posterior(network: Network, evidence: Evidence, budget: int = MEMORY_BUDGET) -> Posterior:
    """Raises TooLargeError, before allocating, if it needs more than `budget` bytes."""
    elimination = adjusted_elimination(network, evidence)
    tree = cluster_tree(elimination)
    require_memory(
        propagation_bytes(network, tree, messages_per_edge=1),
        budget,
        f"Exact inference, with induced width {width_words(elimination)},",
        f"Sample a w-cutset instead, such as w = {w_to_try(network, tree)}.",
    )
    return as_posterior(network, evidence, *propagate(network, tree, evidence))


def propagate(
    network: Network, tree: ClusterTree, fixed: Mapping[int, int]
) -> tuple[float, dict[int, Floats]]:
    """ln P(fixed), and P(X | fixed) for the other variables unless that probability is zero."""
    certain = {v: 0 for v in one_state_variables(network) if v not in fixed}
    fixed = {**fixed, **certain}
    tables: list[list[Factor]] = [[] for _ in tree.clusters]
    log_probability = 0.0
    for child, home in enumerate(table_homes(network, tree, fixed)):
        factor = table_factor(network, child, fixed)
        if home is None:
            log_probability += float(factor.logs)
        else:
            tables[home].append(factor)

    messages = _pass_inward(tree, tables)
    log_probability += sum(float(messages[root].logs) for root in tree.roots)
    if log_probability == -np.inf:
        return log_probability, {}
    return log_probability, one_hot(network, certain) | _pass_outward(tree, tables, messages)


def as_posterior(
    network: Network, evidence: Evidence, log_p_evidence: float, unobserved: dict[int, Floats]
) -> Posterior:
    """Add the findings to the other variables' marginals. Raises if they are impossible."""
    if log_p_evidence == -np.inf:
        raise impossible_evidence_error(network, evidence)
    marginals = one_hot(network, evidence) | unobserved
    # Rounding can leave a trace on either side of P(e) = 1.
    log_p_evidence = min(log_p_evidence, 0.0) if evidence else 0.0
    return Posterior(tuple(marginals[v] for v in range(len(network))), log_p_evidence)


def table_homes(network: Network, tree: ClusterTree, fixed: Collection[int]) -> list[int | None]:
    """The cluster that holds each variable's table; None if its whole family is fixed."""
    free_families = ([v for v in family if v not in fixed] for family in network.families)
    return [tree.covering(free) if free else None for free in free_families]


def one_state_variables(network: Network) -> list[int]:
    """They are as good as fixed, and left free they could use up NumPy's axes."""
    return [v for v, size in enumerate(network.sizes) if size == 1]


def one_hot(network: Network, states: Mapping[int, int]) -> dict[int, Floats]:
    return {v: (np.arange(network.sizes[v]) == s).astype(float) for v, s in states.items()}


def _pass_inward(tree: ClusterTree, tables: list[list[Factor]]) -> dict[int, Factor]:
    """Each cluster's message to its parent; a root's is the total of its part."""
    messages: dict[int, Factor] = {}
    for cluster in reversed(range(len(tree))):
        checkpoint()
        parent = tree.parents[cluster]
        separator = () if parent is None else tree.separator(cluster, parent)
        received = [messages[child] for child in tree.children[cluster]]
        messages[cluster] = sum_product(tables[cluster] + received, separator)
    return messages


def _pass_outward(
    tree: ClusterTree, tables: list[list[Factor]], messages: dict[int, Factor]
) -> dict[int, Floats]:
    """Turn each inward message into the outward one, and read the marginals on the way.

    Dividing a cluster's belief by what a child sent takes one product, not one for each child.
    """
    marginals: dict[int, Floats] = {}
    for cluster, children in enumerate(tree.children):
        checkpoint()
        received = [messages[child] for child in children]
        if tree.parents[cluster] is not None:
            received.append(messages.pop(cluster))
        scope, belief = product(tables[cluster] + received)
        del received
        belief -= belief.max()
        np.exp(belief, out=belief)
        known = {scope: belief}
        for child in sorted(children, key=lambda child: -messages[child].logs.size):
            separator, sent = messages[child]
            known[separator] = _marginal(known, separator)
            np.subtract(log(known[separator]), sent, out=sent, where=sent > -np.inf)
        for variable in scope:
            if variable not in marginals:
                weights = _marginal(known, (variable,))
                marginals[variable] = weights / weights.sum()
        del known, belief  # so that two clusters are never in memory together
    return marginals


def _marginal(known: dict[tuple[int, ...], Floats], keep: tuple[int, ...]) -> Floats:
    """Sum the smallest known table that covers `keep` down to it."""
    if keep in known:
        return known[keep]
    scope = min(filter(set(keep).issubset, known), key=lambda each: known[each].size)
    return reduce_onto(np.add, known[scope], scope, keep)
