import itertools
import math

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.stats import kstest, norm

from cutsetviz.errors import CutsetvizError
from cutsetviz.model.generators import GENERATORS, _channel_table, random_evidence
from tests.oracle import joint, problems

every_generator = pytest.mark.parametrize("generator", GENERATORS.values(), ids=GENERATORS)


def at_paper_size(key, seed=0):
    return GENERATORS[key].build(GENERATORS[key].paper_values, seed)


def parent_counts(network):
    return [len(parents) for parents in network.parents]


def test_the_multipartite_network_is_the_papers():
    network, evidence, _ = at_paper_size("multipartite")
    assert parent_counts(network) == [0] * 100 + [3] * 100
    assert all(parent < child for parent, child in network.arcs)
    assert any(parent >= 100 for parent, _ in network.arcs)
    assert len(evidence) == 10
    assert not any(network.children[v] for v in evidence)


def test_the_two_layer_network_is_the_papers():
    network, evidence, _ = at_paper_size("two-layer")
    assert len(network) == 200
    assert set(parent_counts(network)[50:]) == {1, 2, 3}
    assert all(parent < 50 <= child for parent, child in network.arcs)
    assert len(evidence) == 15
    assert min(evidence) >= 50


def test_the_grid_is_the_papers_and_is_drawn_as_a_grid():
    network, evidence, positions = at_paper_size("grid")
    assert (len(network), len(network.arcs), len(evidence)) == (450, 14 * 30 + 15 * 29, 40)
    points = np.array([positions[name] for name in network.names])
    steps = {tuple(points[child] - points[parent]) for parent, child in network.arcs}
    assert {tuple(np.sign(step)) for step in steps} == {(0, 1), (1, 0)}
    assert len(steps) == 2


def test_priors_are_uniform_and_conditionals_are_uniformly_random():
    variables = at_paper_size("multipartite").network.variables
    assert all(variable.table.tolist() == [0.5, 0.5] for variable in variables[:100])
    drawn = np.concatenate([variable.table[..., 0].ravel() for variable in variables[100:]])
    assert kstest(drawn, "uniform").pvalue > 1e-3


def test_the_coding_network_is_the_papers():
    network, evidence, _ = at_paper_size("coding")
    assert parent_counts(network) == [0] * 50 + [3] * 50 + [1] * 100
    assert list(evidence) == list(range(100, 200))
    assert network.parents[100:] == tuple((v,) for v in range(100))
    for check, bits in itertools.product(network.variables[50:100], np.ndindex(2, 2, 2)):
        assert check.table[bits][sum(bits) % 2] == 1


@given(st.floats(-2, 3), st.floats(0.1, 1))
def test_a_received_bit_carries_the_ratio_of_the_gaussian_densities(signal, noise):
    given_zero, given_one = np.log(_channel_table(signal, noise)[:, int(signal > 0.5)])
    expected = norm.logpdf(signal, 1, noise) - norm.logpdf(signal, 0, noise)
    assert given_one - given_zero == pytest.approx(expected, abs=1e-9)


def test_a_quiet_channel_delivers_a_code_word():
    network, evidence, _ = GENERATORS["coding"].build({"bits": 20, "checks": 20, "noise": 0.1}, 0)
    word = list(evidence.values())
    assert 0 < sum(word) < 40
    assert all(sum(word[v] for v in family) % 2 == 0 for family in network.families[20:40])


@every_generator
def test_the_seed_decides_the_network(generator):
    assert generator.build({}, 3) == generator.build({}, 3)
    assert generator.build({}, 3).network != generator.build({}, 4).network


@every_generator
def test_the_default_fits_a_classroom(generator):
    network, evidence, _ = generator.build({}, 0)
    assert 0 < len(evidence) < len(network) <= 20
    assert nx.cycle_basis(nx.Graph(network.arcs))


@every_generator
def test_every_corner_of_the_sliders_gives_a_picture_or_a_reason(generator):
    names = [parameter.name for parameter in generator.parameters]
    for corner in itertools.product(*((p.minimum, p.maximum) for p in generator.parameters)):
        values = dict(zip(names, corner, strict=True))
        if values.get("parents", 0) > values.get("roots", values.get("bits", 0)):
            with pytest.raises(CutsetvizError, match="fewer parents"):
                generator.build(values, 0)
            continue
        network, _, positions = generator.build(values, 0)
        assert set(positions) == set(network.names)
        assert min(itertools.starmap(math.dist, itertools.combinations(positions.values(), 2))) > 79


@pytest.mark.parametrize(
    ("values", "seed", "cause"),
    [
        ({"rows": 1}, 0, "'Rows' must be a whole number from 2 to 20"),
        ({"rows": 2.5}, 0, "not 2.5"),
        ({"rows": math.nan}, 0, "not nan"),
        ({"row": 3}, 0, "Did you mean 'rows'"),
        ({}, -1, "seed"),
    ],
)
def test_a_bad_setting_is_named(values, seed, cause):
    with pytest.raises(CutsetvizError, match=cause):
        GENERATORS["grid"].build(values, seed)


@given(problems(zeros=(0.8,)), st.integers(0, 99))
def test_random_evidence_is_possible_whatever_the_zeros(problem, seed):
    network = problem[0]
    everything = random_evidence(network, len(network), seed, leaves_only=False)
    assert len(everything) == len(network)
    assert joint(network, everything).sum() > 0
    assert random_evidence(network, 1, seed, leaves_only=False).items() <= everything.items()


def test_random_evidence_keeps_to_the_leaves():
    grid = GENERATORS["grid"].build({}, 0).network
    assert list(random_evidence(grid, 1, seed=5)) == [len(grid) - 1]
    with pytest.raises(CutsetvizError, match="from 0 to 1, the number of leaves"):
        random_evidence(grid, 2, seed=5)
