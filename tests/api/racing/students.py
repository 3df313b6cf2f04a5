"""Samplers as a student might write them: right, and with the usual mistakes."""

from functools import cache

import numpy as np


def entry(variable, state):
    return variable.table[tuple(state[name] for name in (*variable.parents, variable.name))]


def drawn(weights, rng):
    sums = np.cumsum(weights)
    return int(sums.searchsorted(rng.random() * sums[-1], side="right"))


def weighted_sample(network, evidence, rng):
    state, weight = {}, 1.0
    for v in network.topological_order:
        variable = network.variables[v]
        row = variable.table[tuple(state[name] for name in variable.parents)]
        if variable.name in evidence:
            state[variable.name] = variable.states.index(evidence[variable.name])
            weight *= row[state[variable.name]]
        else:
            state[variable.name] = drawn(row, rng)
    return state, weight


def weighting(network, evidence, rng):
    sums, total = {v.name: np.zeros(len(v.states)) for v in network.variables}, 0
    while True:
        state, weight = weighted_sample(network, evidence, rng)
        total += weight
        for name, value in state.items():
            sums[name][value] += weight
        yield {name: each / total if total else each + 1 / len(each) for name, each in sums.items()}


def gibbs(network, evidence, rng, mistake=None):
    if mistake == "own seed":
        rng = np.random.default_rng(1)
    if mistake == "no evidence":
        evidence = {}
    weight = 0
    while not weight:
        state, weight = weighted_sample(network, evidence, rng)
    free = [v for v in network.variables if v.name not in evidence]
    sums, samples = {v.name: np.zeros(len(v.states)) for v in free}, 0
    while True:
        samples += 1
        old = dict(state)
        for variable in free:
            given = old if mistake == "stale values" else state
            shares = _conditional(network, variable, tuple(given.items()), mistake == "no children")
            if mistake != "never moves":
                state[variable.name] = drawn(shares, rng)
            sums[variable.name] += shares
            if mistake == "latest only":
                sums[variable.name] = shares * samples
        yield {name: each / samples for name, each in sums.items()}


@cache
def _conditional(network, variable, state, forgets_children):
    children = [v for v in network.variables if variable.name in v.parents and not forgets_children]
    weights = np.array(
        [
            np.prod([entry(v, dict(state) | {variable.name: k}) for v in (variable, *children)])
            for k in range(len(variable.states))
        ]
    )
    return weights / weights.sum()
