"""The nine benchmarks of 4.2, and their random instances."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import numpy as np

from cutsetviz.errors import CutsetvizError
from cutsetviz.formats.files import read_network
from cutsetviz.formats.sources.catalogue import CATALOGUE, fetch, local_copy
from cutsetviz.model.evidence import Evidence
from cutsetviz.model.generators import GENERATORS, random_evidence
from cutsetviz.model.network import Network
from cutsetviz.study import paper

FURTHER_KEYS = ("pruned", "blocked", "auto")
"""Samplers that the paper did not run. The last two get w = 2."""


@dataclass(frozen=True)
class Benchmark:
    """`instances` and `figures` are the paper's. Without a `generator`, the network is a file.

    A file gets `findings` on random leaves. With `uniform_findings`, their states are drawn
    uniformly. A forward sample of a CPCS network is a healthy patient, with P(e) near 1, and the
    paper's P(e) is as low as 8e-47.
    """

    key: str
    instances: int
    figures: str
    generator: str | None = None
    findings: int = 0
    uniform_findings: bool = False
    importance_sampling: bool = False

    @property
    def chain_keys(self) -> tuple[str, ...]:
        """The Markov chain samplers that the paper ran on it."""
        return tuple(paper.SAMPLES_PER_SECOND.get(self.key, ("gibbs", "loop")))

    @property
    def sampler_keys(self) -> tuple[str, ...]:
        """All that the paper ran on it."""
        return self.chain_keys + (("lw", "ais-bn") if self.importance_sampling else ())


def _cpcs(key: str, instances: int, figures: str, findings: int) -> Benchmark:
    return Benchmark(
        key, instances, figures, findings=findings, uniform_findings=True, importance_sampling=True
    )


# The numbers of findings follow from Table 1's Gibbs column. The paper gives none for Hailfinder.
BENCHMARKS = {
    benchmark.key: benchmark
    for benchmark in (
        _cpcs("cpcs54", 20, "Figures 9 and 16", findings=3),
        _cpcs("cpcs179", 20, "Figures 10 and 17", findings=17),
        _cpcs("cpcs360b", 20, "Figures 11 and 18", findings=15),
        _cpcs("cpcs422b", 10, "Figures 12 and 19", findings=30),
        Benchmark("hailfinder", 10, "Figure 15", findings=4),
        Benchmark("grid15x30", 10, "Figure 21", "grid"),
        Benchmark("random", 10, "Figures 14 and 20", "multipartite"),
        Benchmark("2layer", 10, "Figures 14 and 20", "two-layer"),
        Benchmark("coding", 100, "Figures 13 and 22", "coding", importance_sampling=True),
    )
}


def network_files(keys: Iterable[str], folder: Path | None) -> dict[str, Path]:
    """The files that these benchmarks need. Only without a `folder` may one be downloaded."""
    if folder is not None and not folder.is_dir():
        raise CutsetvizError(f"{folder}: There is no such folder of networks.")
    files = {}
    for entry in (entry for key in keys for entry in CATALOGUE if entry.key == key):
        path = fetch(entry) if folder is None else local_copy(entry, folder) or local_copy(entry)
        if path is None:
            raise CutsetvizError(
                f"{folder} holds no intact {entry.filename}. Save {entry.url} there without "
                "unpacking it, or leave out --networks to have it downloaded."
            )
        files[entry.key] = path
    return files


def draw_problem(benchmark: Benchmark, file: Path | None, seed: int) -> tuple[Network, Evidence]:
    """Uniform findings may be impossible."""
    if benchmark.generator is not None:
        generator = GENERATORS[benchmark.generator]
        generated = generator.build(generator.paper_values, seed)
        return generated.network, generated.evidence
    network = _network(file)
    evidence = random_evidence(network, benchmark.findings, seed)
    if benchmark.uniform_findings:
        rng = np.random.default_rng([seed, 1])  # apart from the stream that chose the leaves
        evidence = Evidence(network, ((v, int(rng.integers(network.sizes[v]))) for v in evidence))
    return network, evidence


@cache
def _network(file: Path) -> Network:
    return read_network(file).network
