"""Filling in the barren variables, which a sample of the others has left out."""

from cutsetviz.inference.factor import table_factor
from cutsetviz.sampling.kernel.blocked import joint_draw
from cutsetviz.sampling.kernel.circuit import exact_terms, with_new_ancestors
from cutsetviz.sampling.kernel.forest import Forest
from cutsetviz.sampling.kernel.schedule import Step
from cutsetviz.sampling.kernel.tensors import TensorFactory
from cutsetviz.sampling.plan import Plan


def completion(core: Plan, whole: Plan, logarithmic: bool) -> list[Step]:
    """The terms of the barren variables, once the cutset of the `core` has been drawn.

    They may need a larger cutset, that of the `whole`. Its further variables are drawn exactly.
    """
    network, evidence = whole.network, whole.evidence
    barren = core.evidence.keys() - evidence.keys()
    if not barren:
        return []
    steps = joint_draw(core, whole.sampled - core.sampled - barren, logarithmic)
    make = TensorFactory(network, whole.cutset, logarithmic)
    forest = Forest(whole, make)

    def put(owner: int) -> None:
        factor = table_factor(network, owner, evidence)
        if not whole.sampled.issuperset(factor.scope):
            forest.put(owner, make.table(factor))

    known = set(range(len(network))) - barren
    for owner in sorted(known):
        put(owner)
    for v, ancestors in with_new_ancestors(network, whole.sampled & barren, known):
        for ancestor in ancestors:
            put(ancestor)
        inputs = [make.slice(make.table(table_factor(network, v, evidence)), v)]
        if (home := whole.homes[v]) is not None and len(inputs[0].scope) > 1:
            inputs += forest.inputs(home)
        conditional = make.weights(make.sum_product(inputs, [v]))
        steps += [Step("draw", conditional, v), Step("accumulate", conditional, v)]
        put(v)
    return steps + [term for term in exact_terms(whole, logarithmic) if term.variable in barren]
