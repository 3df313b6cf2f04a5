"""A map of the tuples that a chain walks over, shaded by their exact probability."""

from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import groupby, pairwise, product

import numpy as np

from cutsetviz.errors import TooLargeError
from cutsetviz.experiments.replay import sampled_tuples
from cutsetviz.figures.look import LOOK
from cutsetviz.figures.notation import Scene, number
from cutsetviz.inference.budget import table_entries
from cutsetviz.sampling.blocking import block_order, block_plans
from cutsetviz.sampling.plan import Plan
from cutsetviz.sampling.tuples import islands, tuple_posterior

MOST_TUPLES = 1024


def tuple_map(plan: Plan, blocks: Sequence[Sequence[int]] = ()) -> Scene | None:
    """None if there are too many tuples. A cell's number is its tuple's, counted in file order.

    The islands are those of a chain that redraws these `blocks`, or else single variables.
    """
    network, variables = plan.network, sorted(plan.cutset)
    if not variables or table_entries(network, variables) > MOST_TUPLES:
        return None
    # A one-state variable adds no tuples, but NumPy has room for only so many axes.
    variables = [v for v in variables if network.sizes[v] > 1] or variables[:1]
    try:
        posterior = tuple_posterior(network, plan.evidence, variables)
    except TooLargeError:
        return None
    split = min(
        range(len(variables)),
        key=lambda k: abs(
            np.log(table_entries(network, variables[:k]) ** 2 * 1.5 / posterior.size)
        ),
    )
    down, across = variables[:split], variables[split:]
    moves = [tuple(k for k, v in enumerate(variables) if v in block) for block in blocks]
    return {
        "variables": variables,
        "down": down,
        "across": across,
        "rows": list(product(*(range(network.sizes[v]) for v in down))),
        "columns": list(product(*(range(network.sizes[v]) for v in across))),
        "probabilities": posterior.ravel().tolist(),
        "labels": [number(p) for p in posterior.flat],
        "islands": islands(posterior, moves).ravel().tolist(),
    }


def walk_so_far(plan: Plan, seed: int, samples: int, w: int | None = None) -> Scene:
    """The chain's `visits` to each cell and its latest `trail`, if there is a map.

    The trail goes step by step, as in play. A whole sample may change every variable.
    """
    if table_entries(plan.network, plan.cutset) > MOST_TUPLES:
        return {}
    variables, longest = sorted(plan.cutset), LOOK["longestTrail"]
    rows = sampled_tuples(plan, seed, samples, w=w).tolist()
    moves: list[tuple[int, ...]] = [(v,) for v in plan.cutset]
    if w is not None:
        moves = [block_order(each) for each in block_plans(plan.network, plan.evidence, w)]

    def cell_of(states: Iterable[int]) -> int:
        cell = 0
        for v, state in zip(variables, states, strict=True):
            cell = cell * plan.network.sizes[v] + state
        return cell

    trail = [cell_of(row) for row in rows[-longest:][:1]]
    for before, after in pairwise(rows[-longest:]):
        states = before
        for move in moves:
            states = [after[k] if v in move else states[k] for k, v in enumerate(variables)]
            trail.append(cell_of(states))
    trail = [cell for cell, _ in groupby(trail)]
    return {"visits": Counter(map(cell_of, rows)), "trail": trail[-longest:]}
