"""What one sample of a Markov chain does with a circuit, for each scan and estimator (2.3.1)."""

import numpy as np

from cutsetviz.sampling.kernel.circuit import Circuit
from cutsetviz.sampling.kernel.program import Integers
from cutsetviz.sampling.kernel.schedule import Schedule, Step, independent, repeating
from cutsetviz.sampling.options import Estimator
from cutsetviz.sampling.stream import Purpose, counter_step, counters, to_uniform


def systematic_scan(circuit: Circuit, estimator: Estimator) -> Schedule:
    """Figure 3: redraw each sampled variable in turn, then add the others' marginals."""
    uses = []
    for v, conditional in circuit.conditionals.items():
        uses += [Step("draw", conditional, v), _term(circuit, estimator, v)]
    return repeating(uses + marginal_terms(circuit))


def random_scan(circuit: Circuit, estimator: Estimator) -> Schedule:
    """A segment that redraws each sampled variable, and a last one for the terms of a sample."""
    draws = [[Step("draw", conditional, v)] for v, conditional in circuit.conditionals.items()]
    terms = [_term(circuit, estimator, v) for v in circuit.conditionals]
    return independent([*draws, terms + marginal_terms(circuit)])


def survey(circuit: Circuit, estimator: Estimator) -> Schedule:
    """All that the memo keeps of a tuple: every conditional and every term, with no draw."""
    uses = []
    for v, conditional in circuit.conditionals.items():
        uses += [Step("bound", conditional, v), _term(circuit, estimator, v)]
    return independent([uses + marginal_terms(circuit)])


def marginal_terms(circuit: Circuit) -> list[Step]:
    """Equation 7, for the variables that are summed out."""
    return [Step("accumulate", marginal, v) for v, marginal in circuit.marginals.items()]


def random_picks(seed: int, variables: int, skipped: int, samples: int) -> Integers:
    """A row for each sample after the first `skipped`, with the positions that it redraws.

    The paper calls each draw of a random scan a sample. Here a sample has as many draws as a
    systematic one, so that the two can be compared. All chains share the picks.
    """
    stream = counters(seed, 0, Purpose.SCAN, samples * variables)
    uniforms = to_uniform(stream + counter_step(skipped * variables))
    return (uniforms * variables).astype(np.int64).reshape(samples, variables)


def _term(circuit: Circuit, estimator: Estimator, variable: int) -> Step:
    """Equation 5 or 6, for a sampled variable."""
    if estimator == "histogram":
        return Step("count", None, variable)
    return Step("accumulate", circuit.conditionals[variable], variable)
