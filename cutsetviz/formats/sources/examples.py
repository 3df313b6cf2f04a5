"""The bundled example networks."""

import tomllib
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

from cutsetviz.errors import CutsetvizError
from cutsetviz.formats.files import read_network
from cutsetviz.model.evidence import Evidence
from cutsetviz.model.names import suggestion
from cutsetviz.model.network import Network
from cutsetviz.model.project import CutsetChoice, Positions, Project

_PACKAGE = Path(__file__).resolve().parents[2]
# A wheel has the folder inside the package, and a checkout has it alongside.
_INSTALLED = _PACKAGE / "sample_networks"
_FOLDER = _INSTALLED if _INSTALLED.is_dir() else _PACKAGE.parent / "sample_networks"


@dataclass(frozen=True)
class Example:
    key: str
    title: str
    story: str
    network: Network
    evidence: Evidence
    positions: Positions
    cutset: CutsetChoice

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
    file = read_network(_FOLDER / f"{key}.bif")
    network = Network(file.network.variables, entry["title"])
    evidence = Evidence.from_names(network, entry["evidence"].items())
    cutset = CutsetChoice()
    if "w" in entry:
        cutset = CutsetChoice("w", entry["w"])
    elif "cutset" in entry:
        cutset = CutsetChoice("own", own=tuple(entry["cutset"]))
    return Example(key, entry["title"], entry["story"], network, evidence, file.positions, cutset)


def opening_example() -> Example:
    """The one that a first visit shows."""
    return load_example(next(key for key, entry in _index().items() if entry.get("opening")))


@cache
def _index() -> dict[str, Any]:
    return tomllib.loads((_FOLDER / "examples.toml").read_text(encoding="utf-8"))
