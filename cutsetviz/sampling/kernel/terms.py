"""What a sample would add to the estimates at each of many tuples, without drawing anything."""

import numpy as np

from cutsetviz.checkpoints import checkpoint
from cutsetviz.inference.budget import MEMORY_BUDGET
from cutsetviz.model.network import Floats
from cutsetviz.sampling.kernel.block import Block
from cutsetviz.sampling.kernel.circuit import build_circuit
from cutsetviz.sampling.kernel.layout import LANES, Layout
from cutsetviz.sampling.kernel.program import Integers, encode
from cutsetviz.sampling.kernel.sampler import require_room
from cutsetviz.sampling.kernel.scans import survey
from cutsetviz.sampling.options import Estimator
from cutsetviz.sampling.plan import Plan


def tuple_terms(plan: Plan, tuples: Integers, estimator: Estimator) -> Floats:
    """A row for each row of `tuples`, which are possible and in the order of `plan.cutset`.

    The columns are the states of the unobserved variables, in file order.
    """
    circuit, layout = build_circuit(plan), Layout(plan.network, plan.evidence, plan.cutset)
    schedule = survey(circuit, estimator)
    require_room(layout, schedule, LANES, MEMORY_BUDGET, plan.tree)
    block = Block(encode(layout, schedule, circuit.logarithmic), 0, [0])
    block.set_up()
    in_file_order = layout.first_sum + np.argsort(layout.columns)
    terms = np.empty((len(tuples), len(layout.columns)))
    for first in range(0, len(tuples), LANES):
        checkpoint()
        rows = np.minimum(np.arange(first, first + LANES), len(tuples) - 1)
        block.memory[layout.sampled_rows] = tuples[rows].T
        block.memory[layout.sum_rows] = 0.0
        block.run()
        terms[rows] = block.memory[in_file_order].T
    return terms
