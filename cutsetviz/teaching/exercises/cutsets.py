"""The cutsets that an exercise on sampling can be set on."""

from cutsetviz.model.evidence import Evidence
from cutsetviz.model.network import Network
from cutsetviz.structure.loop_cutset import greedy_loop_cutset
from cutsetviz.structure.w_cutset import nested_w_cutsets


def candidate_cutsets(network: Network, evidence: Evidence) -> list[tuple[int, ...]]:
    """The loop-cutset, then the w-cutsets from the smallest to the largest. None is empty."""
    by_width = (cutset for _, cutset in nested_w_cutsets(network, evidence))
    return list(dict.fromkeys(filter(None, [greedy_loop_cutset(network, evidence), *by_width])))
