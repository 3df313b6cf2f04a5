"""Models of the real pgmpy and pyAgrum, held against those libraries' own inference."""

import gzip
import os

import numpy as np
import pytest

from cutsetviz import CutsetvizError, infer, load
from tests.shared_data import reference, shared_path
from tests.test_architecture import PACKAGE, python_imports

os.environ["HF_HUB_OFFLINE"] = "1"  # pgmpy can fetch examples, and none is wanted


@pytest.fixture(scope="module")
def pgmpy():
    """Late, since the import takes seconds, and every worker collects this file."""
    import pgmpy.factors.continuous
    import pgmpy.inference
    import pgmpy.models

    return pgmpy


@pytest.fixture(scope="module")
def gum():
    import pyagrum

    return pyagrum


def wet_grass(pgmpy, rows=((0.9, 0.2), (0.1, 0.8)), rain=("yes", "no")):
    table = pgmpy.factors.discrete.TabularCPD
    model = pgmpy.models.DiscreteBayesianNetwork([("Rain", "Wet")])
    model.add_cpds(
        table("Rain", 2, [[0.3], [0.7]], state_names={"Rain": ["yes", "no"]}),
        table("Wet", 2, rows, ["Rain"], [2], {"Wet": [True, False], "Rain": list(rain)}),
    )
    return model


@pytest.mark.parametrize("seed", range(3))
def test_a_pgmpy_model_gives_pgmpys_posteriors(pgmpy, seed):
    sizes = dict(zip("FEDCBA", (2, 3, 4, 2, 3, 3), strict=True))
    model = pgmpy.models.DiscreteBayesianNetwork.get_random(
        n_nodes=6, edge_prob=0.7, node_names=list(sizes), n_states=sizes, seed=seed
    )
    network = load(model)
    assert set(network.to_networkx().edges) == set(model.edges)
    assert max(map(len, network.parents)) > 1
    ours, theirs = infer(network, {"A": "1"}), pgmpy.inference.VariableElimination(model)
    for name in "BCDEF":
        expected = theirs.query([name], {"A": 1}, show_progress=False).values
        assert list(ours.marginals[name].values()) == pytest.approx(expected)


def test_a_pgmpy_model_fitted_to_data_keeps_its_states(pgmpy):
    import pandas as pd

    data = pd.DataFrame({"Sky": ["sun", "rain", "sun", "sun"], "Score": [10, 2, 10, 2]})
    model = pgmpy.models.DiscreteBayesianNetwork([("Sky", "Score")]).fit(data)
    assert infer(load(model), {"Score": "2"}).marginals["Sky"] == {
        "rain": pytest.approx(0.5),
        "sun": pytest.approx(0.5),
    }


def test_rounded_rows_are_rescaled_with_a_warning(pgmpy):
    with pytest.warns(UserWarning, match="rescaled in Wet"):
        wet = load(wet_grass(pgmpy, ((0.333, 0.2), (0.666, 0.8)))).variables[1]
    assert wet.states == ("True", "False")
    assert wet.table == pytest.approx(np.array([[1 / 3, 2 / 3], [0.2, 0.8]]))


def test_a_pgmpy_model_that_cannot_be_used_is_told_why(pgmpy):
    models, unlinked = pgmpy.models, wet_grass(pgmpy)
    unlinked.add_edge("Hose", "Wet")
    unlinked.add_cpds(pgmpy.factors.discrete.TabularCPD("Hose", 2, [[0.5], [0.5]]))
    gaussian = models.LinearGaussianBayesianNetwork()
    gaussian.add_node("X")
    gaussian.add_cpds(pgmpy.factors.continuous.LinearGaussianCPD("X", [0], 1))
    for model, words in [
        (models.DiscreteBayesianNetwork([("A", "B")]), "'A' has no CPD"),
        (wet_grass(pgmpy, rain=("no", "yes")), "states of 'Rain' as no, yes, but they are yes, no"),
        (wet_grass(pgmpy, ((0.5, 0.2), (0.1, 0.8))), "Row 1 of the table of 'Wet' sums to 0.6"),
        (unlinked, "is given Rain, but the arcs into it come from Rain, Hose"),
        (gaussian, "'X' has a LinearGaussianCPD"),
        (models.DiscreteMarkovNetwork([("A", "B")]), "not a Bayesian network"),
    ]:
        with pytest.raises(CutsetvizError, match=words):
            load(model)


def assert_agrees(gum, model, evidence):
    ours, theirs = infer(load(model), evidence).marginals, gum.LazyPropagation(model)
    theirs.setEvidence(evidence)
    assert ours.keys() == set(model.names())
    for name, shares in ours.items():
        assert tuple(shares) == tuple(model.variable(name).labels())
        assert list(shares.values()) == pytest.approx(theirs.posterior(name).tolist(), abs=1e-7)


def test_a_pyagrum_model_gives_pyagrums_posteriors(gum):
    gum.initRandom(1)
    model = gum.fastBN("a{x|y|z}->c[3]<-b[1,3];gone->c;d[0.5,1.5,3]->c->e{no|yes}<-b;d->e")
    model.erase("gone")  # which leaves a gap among the nodes' numbers
    model.generateCPTs()
    model.variable("a").setDescription("The first")
    assert_agrees(gum, model, {"e": "yes"})
    assert load(model).labels[:2] == ("The first", "c")


def test_pyagrums_computed_tables_are_read(gum):
    gum.initRandom(2)
    model = gum.fastBN("a->b")
    model.addOR(gum.LabelizedVariable("either", "", 2))
    model.addNoisyOR(gum.LabelizedVariable("noisy", "", 2), 0.1)
    for parent, weight in (("a", 0.3), ("b", 0.8)):
        model.addArc(parent, "either")
        model.addWeightedArc(parent, "noisy", weight)
    assert_agrees(gum, model, {"noisy": "1"})


def test_a_pyagrum_model_that_cannot_be_used_is_told_why(gum):
    blank = gum.BayesNet()
    blank.add("x", 2)
    for model, words in [
        (blank, "'x' is all zeros"),
        (gum.fastID("a->*d->$u"), "InfluenceDiagram is not a Bayesian network"),
        (gum.fastMRF("a--b"), "not a Bayesian network"),
    ]:
        with pytest.raises(CutsetvizError, match=words):
            load(model)


def test_a_public_network_gives_its_reference_answer_through_either(pgmpy, gum, tmp_path):
    from pgmpy.readwrite import BIFReader

    path, case = tmp_path / "alarm.bif", reference("alarm")["cases"][2]
    path.write_bytes(gzip.decompress(shared_path("classic/alarm.bif.gz").read_bytes()))
    for model in (BIFReader(str(path)).get_model(), gum.loadBN(str(path))):
        marginals = infer(load(model), case["evidence"]).marginals
        for name, expected in case["marginals"].items():
            assert list(marginals[name].values()) == pytest.approx(expected, abs=1e-6)


def test_neither_library_is_imported_by_the_package():
    imported = {name for path in PACKAGE.rglob("*.py") for name in python_imports(path)}
    assert not {name.partition(".")[0] for name in imported} & {"pgmpy", "pyagrum", "IPython"}
