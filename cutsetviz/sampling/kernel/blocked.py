"""Blocking Gibbs on the kernel. `sampling/blocking.py` is the same chain in NumPy."""

from collections.abc import Container

from cutsetviz.inference.factor import table_factor
from cutsetviz.model.evidence import unobserved
from cutsetviz.sampling.blocking import block_order, block_plans
from cutsetviz.sampling.kernel.chains import MarkovChains
from cutsetviz.sampling.kernel.circuit import exact_terms
from cutsetviz.sampling.kernel.forest import Unfolding
from cutsetviz.sampling.kernel.layout import Layout
from cutsetviz.sampling.kernel.sampler import Clock, compiled_program
from cutsetviz.sampling.kernel.schedule import Step, repeating
from cutsetviz.sampling.kernel.strength import needs_logarithms
from cutsetviz.sampling.kernel.tensors import TensorFactory
from cutsetviz.sampling.options import Options
from cutsetviz.sampling.plan import Plan


def blocked_chains(
    plan: Plan, seed: int, options: Options, clock: Clock, budget: int, threads: int
) -> MarkovChains:
    """A variable's term is its posterior given the other blocks, as equation 13 has for Gibbs."""
    network, evidence = plan.network, plan.evidence
    blocks = block_plans(network, evidence, options.width)
    logarithmic = needs_logarithms(network, evidence)
    uses = []
    for block in blocks:
        uses += exact_terms(block, logarithmic)
        uses += joint_draw(block, block.tree.holders, logarithmic)
    layout = Layout(network, evidence, unobserved(network, evidence))
    tree = max(blocks, key=lambda block: block.largest_table, default=plan).tree
    program = compiled_program(layout, repeating(uses), logarithmic, options, budget, tree)
    return MarkovChains(program, seed, options, clock, threads)


def joint_draw(plan: Plan, variables: Container[int], logarithmic: bool) -> list[Step]:
    """Draw these variables of the plan's tree together, given its cutset (equation 19)."""
    make = TensorFactory(plan.network, plan.cutset, logarithmic)
    forest = Unfolding(plan, make)
    for owner in range(len(plan.network)):
        factor = table_factor(plan.network, owner, plan.evidence)
        if not plan.sampled.issuperset(factor.scope):
            forest.put(owner, make.table(factor))
    return [Step("draw", forest.draw(v), v) for v in block_order(plan) if v in variables]
