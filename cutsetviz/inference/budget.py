"""The memory budget, checked before any table is allocated."""

import math
from collections.abc import Iterable
from itertools import accumulate
from operator import mul

from cutsetviz.errors import TooLargeError
from cutsetviz.inference.resources import memory_budget
from cutsetviz.model.network import Network
from cutsetviz.structure.cluster_tree import ClusterTree

MEMORY_BUDGET = memory_budget()
ENTRY_BYTES = 8
# Small enough for all the runs of a race to be in memory together.
_SMALL_TABLE = 2**10


def table_entries(network: Network, variables: Iterable[int]) -> int:
    """The number of joint states of these variables."""
    return math.prod(network.sizes[v] for v in variables)


def largest_table(network: Network, tree: ClusterTree) -> int:
    return max((table_entries(network, cluster) for cluster in tree.clusters), default=1)


def propagation_bytes(network: Network, tree: ClusterTree, messages_per_edge: int) -> int:
    """Peak memory of message passing: the stored messages, the tables, and one cluster's work.

    A cluster's product and its partial results take up to three times the cluster's table.
    """
    messages = sum(table_entries(network, tree.separator(*edge)) for edge in tree.edges)
    tables = sum(variable.table.size for variable in network.variables)
    return ENTRY_BYTES * (messages_per_edge * messages + tables + 3 * largest_table(network, tree))


def w_to_try(network: Network, tree: ClusterTree) -> int:
    """A w below the tree's width whose tables should be small, going by the largest cluster."""
    largest = max(tree.clusters, key=lambda cluster: table_entries(network, cluster), default=())
    sizes = sorted((network.sizes[v] for v in largest), reverse=True)
    fitting = sum(entries <= _SMALL_TABLE for entries in accumulate(sizes, mul))
    return max(min(fitting, tree.width) - 1, 0)


def smaller_w(network: Network, tree: ClusterTree) -> str:
    """The remedy for a refusal, as a sentence."""
    return f"Choose a smaller w, such as {w_to_try(network, tree)}."


def require_memory(needed: int, budget: int, job: str, remedy: str) -> None:
    if needed > budget:
        raise TooLargeError(
            f"{job} would need about {readable_bytes(needed)} of memory, over the budget of "
            f"{readable_bytes(budget)}. {remedy}"
        )


def readable_count(count: int) -> str:
    """
    >>> readable_count(2**26), readable_count(2**400)
    ('67,108,864', 'about 10^120')
    """
    return f"{count:,}" if count < 10**15 else f"about 10^{math.log10(count):.0f}"


def readable_bytes(count: int) -> str:
    """
    >>> readable_bytes(2 * 10**9), readable_bytes(999_900_000), readable_bytes(10**400)
    ('2 GB', '1 GB', '10^400 bytes')
    """
    count = round(count, 2 - int(math.log10(max(count, 1))))  # first, as it may reach the next unit
    if count >= 10**15:
        return f"10^{math.log10(count):.0f} bytes"
    power = (len(str(count)) - 1) // 3
    return f"{count / 1000**power:.3g} {('bytes', 'kB', 'MB', 'GB', 'TB')[power]}"
