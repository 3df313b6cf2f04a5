"""Every sample of many short chains on a tiny network, in milliseconds and without the compiler.

Each conditional is read from the table of the whole posterior, where the stepper would pass
messages. The numbers are the same, and so are the draws: these are the kernel's chains under
`OPTIONS`.
"""

from dataclasses import dataclass

import numpy as np

from cutsetviz.model.evidence import unobserved
from cutsetviz.model.network import Floats
from cutsetviz.sampling.options import Options
from cutsetviz.sampling.plan import Plan
from cutsetviz.sampling.start import States, starting_states
from cutsetviz.sampling.stream import Purpose, counters, inverse_cdf, to_uniform
from cutsetviz.sampling.tuples import tuple_posterior

# The other start, from belief propagation, would load Numba.
OPTIONS = Options(start="random")


@dataclass(frozen=True)
class ShortRuns:
    """By variable, arrays whose axes are the chain, the sample and, in `terms`, the state.

    `values` has the sampled variables. `terms` has those of equations 28 and 29, for all that are
    unobserved.
    """

    values: dict[int, States]
    terms: dict[int, Floats]

    def estimates(self, variable: int) -> Floats:
        """Each chain's own estimate after each sample."""
        terms = self.terms[variable]
        return np.asarray(terms.cumsum(axis=1) / np.arange(1, terms.shape[1] + 1)[:, None])


def short_runs(plan: Plan, seed: int, samples: int) -> ShortRuns:
    """The cutset must not be empty."""
    network, evidence, cutset, chains = plan.network, plan.evidence, plan.cutset, OPTIONS.chains
    state = starting_states(network, evidence, seed, chains, OPTIONS.start)
    streams = [counters(seed, k, Purpose.DRAWS, samples * len(cutset)) for k in range(chains)]
    uniforms = to_uniform(np.stack(streams)).reshape(chains, samples, len(cutset))
    free = unobserved(network, evidence)
    given = {v: [other for other in cutset if other != v] for v in free}
    joints = {v: tuple_posterior(network, evidence, [*given[v], v]) for v in free}
    values = {v: np.empty((chains, samples), dtype=np.int64) for v in cutset}
    terms = {v: np.empty((chains, samples, network.sizes[v])) for v in free}

    def conditional(v: int) -> Floats:
        rows = joints[v][tuple(state[:, other] for other in given[v])]
        return np.asarray(rows / rows.sum(axis=-1, keepdims=True))

    for sample in range(samples):
        for k, v in enumerate(cutset):
            terms[v][:, sample] = conditional(v)
            state[:, v] = inverse_cdf(terms[v][:, sample], uniforms[:, sample, k])
            values[v][:, sample] = state[:, v]
        for v in free:
            if v not in cutset:
                terms[v][:, sample] = conditional(v)
    return ShortRuns(values, terms)
