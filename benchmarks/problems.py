"""The problems that the benchmarks run on, and how an answer to one is scored."""

import gzip
import json
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

from cutsetviz.errors import TooLargeError
from cutsetviz.formats import findings
from cutsetviz.formats.files import read_network
from cutsetviz.inference.exact import exact_posterior
from cutsetviz.model.evidence import Evidence, unobserved
from cutsetviz.model.generators import GENERATORS, random_evidence
from cutsetviz.model.network import Floats, Network, Variable
from cutsetviz.sampling.run import run_for_seconds
from cutsetviz.sampling.samplers import make_sampler
from cutsetviz.structure.w_cutset import set_cover_w_cutset

_REFERENCE_SECONDS = 20.0


class Problem(NamedTuple):
    network: Network
    evidence: Evidence
    truth: Sequence[Floats]

    def mse(self, estimates: Sequence[Floats]) -> float:
        """Over all states of the unobserved variables (4.1.2)."""
        errors = [estimates[v] - self.truth[v] for v in unobserved(self.network, self.evidence)]
        return float(np.mean(np.concatenate(errors) ** 2))


def public_problem(folder: Path, name: str) -> Problem:
    """A public network with the evidence of its reference case 2."""
    reference = json.loads((folder / "reference" / f"{name}.json").read_text(encoding="utf-8"))
    network, case = read_network(folder / reference["network"]).network, reference["cases"][2]
    evidence = Evidence.from_names(network, case["evidence"].items())
    return Problem(network, evidence, [np.array(each) for each in case["marginals"].values()])


def hard_instance(folder: Path, name: str) -> tuple[Network, Evidence]:
    """A network of the UAI evaluations, with its own evidence if it has any."""
    network = read_network(folder / "hard" / f"{name}.erg.gz").network
    path = folder / "hard" / f"{name}.erg.evid.gz"
    if not path.exists():
        return network, Evidence(network)
    return network, findings.read(gzip.decompress(path.read_bytes()).decode(), network)


def hard_problem(folder: Path, name: str) -> Problem:
    network, evidence = hard_instance(folder, name)
    return Problem(network, evidence, exact_posterior(network, evidence).marginals)


def paper_instance(kind: str) -> tuple[Network, Evidence]:
    """One network of a generated class, at the paper's size."""
    generated = GENERATORS[kind].build(GENERATORS[kind].paper_values, seed=0)
    return generated.network, generated.evidence


def generated_problem(kind: str) -> Problem:
    """Where exact inference does not fit, the truth is a far longer run with a seed of its own."""
    network, evidence = paper_instance(kind)
    try:
        return Problem(network, evidence, exact_posterior(network, evidence).marginals)
    except TooLargeError:
        cutset = set_cover_w_cutset(network, evidence, 2)
        sampler = make_sampler("w-cutset", network, evidence, cutset, seed=2**31)
        run = run_for_seconds(sampler, _REFERENCE_SECONDS, lambda _: None)
        return Problem(network, evidence, run.estimates.marginals)


def long_grid(columns: int) -> tuple[Network, Evidence]:
    """A grid of 15 rows, longer than the generator allows, with a tenth of it observed."""
    rng = np.random.default_rng(0)

    def variable(row: int, column: int) -> Variable:
        above = [f"{r},{c}" for r, c in ((row - 1, column), (row, column - 1)) if min(r, c) >= 0]
        return Variable(f"{row},{column}", "01", above, rng.dirichlet([1, 1], (2,) * len(above)))

    network = Network(variable(row, column) for column in range(columns) for row in range(15))
    return network, random_evidence(network, len(network) // 10, seed=0, leaves_only=False)
