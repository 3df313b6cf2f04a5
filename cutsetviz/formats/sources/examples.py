"""The bundled example networks."""

import json
import tomllib
from dataclasses import dataclass
from functools import cache, cached_property
from pathlib import Path
from typing import Any

import numpy as np

from cutsetviz.errors import CutsetvizError
from cutsetviz.formats.files import NetworkFile, read_network
from cutsetviz.model.evidence import Evidence
from cutsetviz.model.names import suggestion
from cutsetviz.model.network import Floats, Network
from cutsetviz.model.project import CutsetChoice, Positions, Project

_PACKAGE = Path(__file__).resolve().parents[2]
# A wheel has the folder inside the package, and a checkout has it alongside.
_INSTALLED = _PACKAGE / "sample_networks"
_FOLDER = _INSTALLED if _INSTALLED.is_dir() else _PACKAGE.parent / "sample_networks"


@dataclass(frozen=True)
class Example:
    """Its file is read only when it is needed, so that listing the titles costs nothing."""

    key: str
    title: str
    story: str
    cutset: CutsetChoice

    @cached_property
    def network(self) -> Network:
        return Network(self._file.network.variables, self.title)

    @cached_property
    def evidence(self) -> Evidence:
        return Evidence.from_names(self.network, _index()[self.key]["evidence"].items())

    @property
    def positions(self) -> Positions:
        return self._file.positions

    @cached_property
    def _file(self) -> NetworkFile:
        return read_network(_FOLDER / f"{self.key}.bif")

    def project(self) -> Project:
        findings = self.evidence.named(self.network)
        return Project(self.network, self.positions, findings, self.cutset, story=self.story)


def example_keys() -> tuple[str, ...]:
    return tuple(_index())


@cache
def load_example(key: str) -> Example:
    if key not in _index():
        raise CutsetvizError(f"There is no example '{key}'. {suggestion(key, example_keys())}")
    entry = _index()[key]
    cutset = CutsetChoice()
    if "w" in entry:
        cutset = CutsetChoice("w", entry["w"])
    elif "cutset" in entry:
        cutset = CutsetChoice("own", own=tuple(entry["cutset"]))
    return Example(key, entry["title"], entry["story"], cutset)


def opening_example() -> Example:
    """The one that a first visit shows."""
    return load_example(next(key for key, entry in _index().items() if entry.get("opening")))


def shipped_solution(
    network: Network, evidence: Evidence
) -> tuple[tuple[Floats, ...], float] | None:
    """The exact marginals and ln P(e), if they were worked out for these tables and findings."""
    solution = _solutions().get(network.fingerprint)
    if solution is None or solution["evidence"] != evidence.named(network):
        return None
    marginals = tuple(np.array(solution["marginals"][name]) for name in network.names)
    return marginals, solution["log_p_evidence"]


@cache
def _solutions() -> dict[str, Any]:
    paths = (_FOLDER / entry["solution"] for entry in _index().values() if "solution" in entry)
    solutions = (json.loads(path.read_text(encoding="utf-8")) for path in paths)
    return {solution["fingerprint"]: solution for solution in solutions}


@cache
def _index() -> dict[str, Any]:
    return tomllib.loads((_FOLDER / "examples.toml").read_text(encoding="utf-8"))
