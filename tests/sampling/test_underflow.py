"""Hundreds of findings take P(e) below the smallest double, and no method may notice."""

import math

import numpy as np
import pytest
from numpy.testing import assert_allclose

from cutsetviz.inference.exact import exact_posterior
from cutsetviz.model.evidence import Evidence
from cutsetviz.model.network import Network, Variable
from cutsetviz.sampling.conditioning import conditioned_posterior
from cutsetviz.sampling.kernel.strength import needs_logarithms
from cutsetviz.sampling.plan import make_plan
from tests.networks import public_case
from tests.oracle import random_network
from tests.sampling.kernel.test_kernel import assert_kernel_follows_stepper

FINDINGS = 200
FOR, AGAINST = [[0.1, 0.9], [0.001, 0.999]], [[0.001, 0.999], [0.1, 0.9]]
COPY = [[0.99, 0.01], [0.01, 0.99]]


def tug_of_war(through_hidden):
    """Many findings for Cause = 0, then as many against it. They cancel, and leave the prior."""
    variables = [Variable("Cause", "01", [], [0.3, 0.7]), Variable("Next", "01", ["Cause"], COPY)]
    for k, table in enumerate([FOR] * FINDINGS + [AGAINST] * FINDINGS):
        parent = f"Hidden{k}" if through_hidden else "Cause"
        if through_hidden:
            variables.append(Variable(parent, "01", ["Cause"], COPY))
        variables.append(Variable(f"Seen{k}", "01", [parent], table))
    return observed(Network(variables))


def observed(network):
    seen = [(name, "0") for name in network.names if name.startswith("Seen")]
    return network, Evidence.from_names(network, seen)


@pytest.mark.parametrize("through_hidden", [False, True])
def test_exact_methods_let_opposed_findings_cancel(through_hidden):
    network, evidence = tug_of_war(through_hidden)
    likelihoods = (np.array(COPY) if through_hidden else np.eye(2)) @ [0.1, 0.001]
    conditioned = conditioned_posterior(make_plan(network, evidence, [0]))
    for posterior in (exact_posterior(network, evidence), conditioned):
        assert_allclose(posterior.marginals[0], [0.3, 0.7], rtol=1e-9)
        assert posterior.log_p_evidence == pytest.approx(FINDINGS * math.log(likelihoods.prod()))


@pytest.mark.parametrize("cutset", [[], [0], [1], [0, 1]], ids=str)
@pytest.mark.parametrize("through_hidden", [False, True])
def test_samplers_let_opposed_findings_cancel(through_hidden, cutset):
    assert_kernel_follows_stepper(make_plan(*tug_of_war(through_hidden), cutset), 0, samples=2)


@pytest.mark.parametrize("step", [1, 50, 599])
def test_a_long_chain_of_unlikely_findings_is_sampled(step):
    variables = [Variable("X0", "01", [], [0.5, 0.5])]
    for k in range(1, 600):
        variables.append(Variable(f"X{k}", "01", [f"X{k - 1}"], COPY))
        variables.append(Variable(f"Seen{k}", "01", [f"X{k}"], FOR if k % 3 else AGAINST))
    network, evidence = observed(Network(variables))
    cutset = [network.index(f"X{k}") for k in range(0, 600, step)]
    assert_kernel_follows_stepper(make_plan(network, evidence, cutset), 0, samples=2)


@pytest.mark.parametrize("findings", [40, 600])
@pytest.mark.parametrize("seed", range(6))
def test_a_chain_that_starts_far_from_what_the_findings_say_draws_true_values(seed, findings):
    rng = np.random.default_rng(seed)
    causes = random_network(rng, 5, zeros=0.4 * (seed % 2))
    variables = list(causes.variables)
    groups = [rng.permutation(5)[: rng.integers(1, 4)] for _ in range(3)]
    for k in range(findings):
        parents = groups[k % len(groups)]
        table = rng.dirichlet([0.15, 0.15], size=[causes.sizes[p] for p in parents]) + 1e-9
        table[(0,) * len(parents)] = [0.9, 0.1]
        variables.append(Variable(f"Seen{k}", "01", [causes.names[p] for p in parents], table))
    network, evidence = observed(Network(variables))
    for cutset in ([0, 1], range(5)):
        assert_kernel_follows_stepper(make_plan(network, evidence, cutset), 0, samples=3)


@pytest.mark.parametrize("name", ["cpcs179", "cpcs360b", "cpcs422b", "hailfinder", "pigs"])
def test_ordinary_evidence_keeps_the_faster_plain_arithmetic(name):
    assert not needs_logarithms(*public_case(name)[:2])
