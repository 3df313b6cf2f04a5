"""How hard the findings pull on a variable, which decides whether doubles can hold the sums."""

import math

import numpy as np

from cutsetviz.inference.factor import table_factor
from cutsetviz.model.evidence import Evidence
from cutsetviz.model.network import Floats, Network

# Doubles end at 10^-308, and `tensors.py` lets a product drift by up to 200 powers of ten.
_STRONGEST_PLAIN_PULL = 100.0


def needs_logarithms(network: Network, evidence: Evidence) -> bool:
    """Whether the findings below some variable could favour one of its states by over 10^100.

    Rescaling keeps only the largest entries of a table. Under such a pull, a state that was
    rounded to zero in one table can be the likeliest once the others are multiplied in.
    """
    pulls = [0.0] * len(network)
    all_findings = 0.0
    for v in reversed(network.topological_order):
        if v in evidence or pulls[v]:
            logs = table_factor(network, v, evidence).logs
            if v in evidence:
                passed_on = decades(logs)
                all_findings += passed_on
            else:  # a table without zeros damps a pull to the range of its own entries
                passed_on = min(pulls[v], decades(logs) if np.isfinite(logs).all() else math.inf)
            for parent in network.parents[v]:
                if parent not in evidence:
                    pulls[parent] += passed_on
    # Loops count a finding once for each path, but it cannot pull harder than it does alone.
    return min(max(pulls, default=0.0), all_findings) > _STRONGEST_PLAIN_PULL


def decades(logs: Floats) -> float:
    """The powers of ten between the largest and the smallest entry that is not zero."""
    possible = logs[logs > -np.inf]
    return float(np.ptp(possible)) / math.log(10) if possible.size else 0.0
