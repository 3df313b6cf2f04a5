"""The kernel's memory: rows of one number for each of LANES chains.

The rows are, in order: the importance weights, the state of every variable, the memo's bounds,
the running sums, one uniform for each draw, then the tensors.
"""

from collections.abc import Sequence
from itertools import accumulate

import numpy as np

from cutsetviz.model.evidence import Evidence, unobserved
from cutsetviz.model.network import Network

LANES = 10
"""Chains that the kernel runs side by side. The default 20 make a block for each of two threads."""

# The sample's weight as it builds up, and once settled; the logarithm of the largest so far, by
# which the settled weights are divided; their total; and the total of their squares.
LOG_WEIGHT, WEIGHT, LOG_SCALE, TOTAL_WEIGHT, TOTAL_SQUARE = range(5)
# For guided draws: the product of the latest factors of the weight; the least share of a possible
# state; and 1 where the states are to be weighed as they are, in place of being drawn.
FACTOR, LEAST_SHARE, KEEPS_STATES, FIRST_STATE = range(5, 9)


class Layout:
    """Where each thing is. The sums of the sampled variables come first, then the others'.

    `offsets[v]` is the place of v's first state among the sums, and also among the bounds.
    `columns` gives each row of sums its place among the states of all variables in file order.
    """

    def __init__(self, network: Network, evidence: Evidence, sampled: Sequence[int]) -> None:
        self.network, self.evidence, self.sampled = network, evidence, tuple(sampled)
        self.draws = len(sampled)
        order = list(dict.fromkeys([*sampled, *unobserved(network, evidence)]))
        self.offsets = dict(
            zip(order, accumulate((network.sizes[v] for v in order), initial=0), strict=False)
        )
        starts = list(accumulate(network.sizes, initial=0))
        self.columns = np.array([c for v in order for c in range(starts[v], starts[v + 1])], int)
        self.sampled_rows = FIRST_STATE + np.array(sampled, dtype=np.int64)
        self.first_bound = FIRST_STATE + len(network)
        self.first_sum = self.first_bound + sum(network.sizes[v] for v in sampled)
        self.first_uniform = self.first_sum + len(self.columns)
        self.first_tensor = self.first_uniform + self.draws
        self.sum_rows = slice(self.first_sum, self.first_uniform)
