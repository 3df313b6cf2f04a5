"""Public files and known traps give the posteriors that independent readers computed."""

import json

import numpy as np
import pytest

from cutsetviz.errors import CutsetvizError
from cutsetviz.formats.files import read_evidence, read_network
from cutsetviz.inference.exact import exact_posterior
from cutsetviz.model.evidence import Evidence
from cutsetviz.model.network import Network
from tests.formats.support import CASES, parse
from tests.networks import public_network
from tests.shared_data import NETWORKS, reference, shared_path

# If the folder is absent, one name remains, to be skipped with the reason.
REFERENCES = sorted(path.stem for path in NETWORKS.glob("reference/*.json")) or ["asia"]
MOST_VARIABLES_SOLVED_WHOLE = 110


def answer(network, findings):
    return exact_posterior(network, Evidence.from_names(network, findings.items()))


def assert_answer(network, expected, tolerance):
    posterior = answer(network, expected["evidence"])
    assert posterior.log_p_evidence == pytest.approx(expected["log_p_evidence"], abs=tolerance)
    for name, marginal in expected["marginals"].items():
        # The references of Ergo files go by position.
        v = network.index(name) if name in network.names else int(name)
        np.testing.assert_allclose(posterior.marginals[v], marginal, atol=tolerance, rtol=0)


def assert_some_priors(network, priors, tolerance):
    """A prior depends only on the ancestors, which keeps the wide networks quick to check."""
    ancestors = {v: network.ancestral_set([v]) for v in range(len(network))}
    cheap = [v for v in ancestors if len(ancestors[v]) <= 25]
    for v in sorted(cheap, key=lambda v: len(ancestors[v]))[-5:]:
        part = Network(network.variables[u] for u in sorted(ancestors[v]))
        prior = answer(part, {}).marginals[part.index(network.names[v])]
        expected = priors.get(network.names[v]) or priors[str(v)]
        np.testing.assert_allclose(prior, expected, atol=tolerance, rtol=0)


@pytest.mark.parametrize("name", REFERENCES)
def test_a_public_file_gives_its_reference_answer(name):
    expected = reference(name)
    network = public_network(name)
    assert (len(network), len(network.arcs)) == (expected["variables"], expected["arcs"])
    is_whole = len(network) <= MOST_VARIABLES_SOLVED_WHOLE or "formats/" in expected["network"]
    for case in expected["cases"]:
        if is_whole:
            assert_answer(network, case, expected["tolerance"])
        elif not case["evidence"]:
            assert_some_priors(network, case["marginals"], expected["tolerance"])
        if "evidence_file" in case:
            findings = read_evidence(shared_path(case["evidence_file"]), network)
            assert findings == {int(v): int(state) for v, state in case["evidence"].items()}


@pytest.mark.parametrize("path", sorted(CASES.glob("*.expected.json")), ids=lambda path: path.name)
def test_a_known_trap_gives_its_expected_answer(path):
    expected = json.loads(path.read_text(encoding="utf-8"))
    if "error_mentions" in expected:
        with pytest.raises(CutsetvizError) as error:
            answer(read_network(CASES / expected["network"]).network, expected["evidence"])
        assert all(word in str(error.value) for word in expected["error_mentions"])
    else:
        assert_answer(read_network(CASES / expected["network"]).network, expected, 1e-9)


def test_a_markov_network_is_refused_by_name():
    with pytest.raises(CutsetvizError, match="line 1: The file is a Markov network"):
        read_network(shared_path("formats/uai/markov_relational_3.uai"))


def test_one_drawing_has_the_same_shape_in_three_formats():
    names = ("xdsl/land_use.xdsl", "net/genie_land_use.net", "dne/genie_land_use.dne")
    drawings = [parse(shared_path(f"formats/{name}").read_bytes()).positions for name in names]
    shapes = [np.array([each[name] for name in sorted(each)]) for each in drawings]
    assert len(shapes[0]) == 8
    for shape in shapes[1:]:
        np.testing.assert_array_equal(shape - shape[0], shapes[0] - shapes[0][0])
