"""The part of a problem that the findings bear on.

A variable with no observed descendant is barren: its table sums to 1 whatever its parents are, so
it tells the others nothing. A sampler can leave it out, and fill it in afterwards.
"""

import numpy as np

from cutsetviz.model.evidence import Evidence
from cutsetviz.model.network import Network, Variable
from cutsetviz.structure.w_cutset import set_cover_w_cutset

_BARREN_WIDTH = 3


def barren_variables(network: Network, evidence: Evidence) -> set[int]:
    return set(range(len(network))) - network.ancestral_set(evidence)


def without_barren(network: Network, evidence: Evidence) -> tuple[Network, Evidence]:
    """The same problem with each barren variable cut loose and observed, so that none moves."""
    barren = barren_variables(network, evidence)
    if not barren:
        return network, evidence
    core = Network(
        Variable(each.name, each.states, (), np.eye(1, len(each.states))[0])
        if v in barren
        else each
        for v, each in enumerate(network.variables)
    )
    return core, Evidence(core, [*evidence.items(), *((v, 0) for v in barren)])


def pruned_cutset(network: Network, evidence: Evidence, w: int) -> tuple[int, ...]:
    """What Gibbs must sample if it sums out the barren variables: the findings' ancestors.

    If the barren part is too wide to sum, a 3-cutset of it is sampled too, whatever `w` is.
    """
    ancestors = network.ancestral_set(evidence) - evidence.keys()
    fixed = Evidence(network, [*evidence.items(), *((v, 0) for v in ancestors)])
    return tuple(sorted(ancestors.union(set_cover_w_cutset(network, fixed, _BARREN_WIDTH))))
