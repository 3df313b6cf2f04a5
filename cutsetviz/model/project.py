"""All that a user has set up: the value that pages share, undo restores and a file stores."""

import math
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Literal

from cutsetviz.model.evidence import Evidence
from cutsetviz.model.likelihood import Likelihood, reports, virtual_children, with_virtual_children
from cutsetviz.model.network import Network
from cutsetviz.model.settings import Settings
from cutsetviz.model.table_presets import sharpened
from cutsetviz.model.titles import labelled

Positions = Mapping[str, tuple[float, float]]
CutsetKind = Literal["loop", "w", "gibbs", "own"]

LARGEST_SEED = 2**32 - 1
_ASIDE = ((0, 70), (-80, 60), (80, 60), (-110, 0), (110, 0), (-80, -60), (80, -60))


@dataclass(frozen=True)
class CutsetChoice:
    """What is sampled. `w` and `own` are remembered while another kind is chosen."""

    kind: CutsetKind = "loop"
    w: int = 1
    own: tuple[str, ...] = ()


@dataclass(frozen=True)
class Project:
    """The fields use identifiers, and `drawn` has the tables as the user gave them.

    Pages and exports are made from `network` and `evidence`, which bring titles and uncertain
    findings with them. A variable has the same position in all four networks.
    """

    drawn: Network
    positions: Positions = field(default_factory=dict)
    findings: Mapping[str, str] = field(default_factory=dict)
    cutset: CutsetChoice = CutsetChoice()
    settings: Settings = field(default_factory=Settings)
    seed: int = 0
    story: str = ""
    likelihoods: Mapping[str, Likelihood] = field(default_factory=dict)

    @cached_property
    def loaded(self) -> Network:
        """`drawn`, sharpened: what the Python API gets from the project's file."""
        return sharpened(self.drawn, self.settings.determinism)

    @cached_property
    def shown(self) -> Network:
        """`drawn` with its titles for names, and a virtual child for each likelihood."""
        likelihoods = {self.drawn.index(name): each for name, each in self.likelihoods.items()}
        return with_virtual_children(labelled(self.drawn), likelihoods)

    @cached_property
    def network(self) -> Network:
        """`shown`, sharpened: what the engine runs on."""
        return sharpened(self.shown, self.settings.determinism)

    @cached_property
    def evidence(self) -> Evidence:
        findings = Evidence.from_names(self.drawn, self.findings.items())
        return Evidence(self.shown, [*findings.items(), *reports(self.shown)])

    @cached_property
    def places(self) -> Positions:
        """`positions` for `shown`. A picture that knows its glyphs moves the virtual children."""
        pairs = zip(self.drawn.names, self.drawn.labels, strict=True)
        places = {label: self.positions[name] for name, label in pairs if name in self.positions}
        for child in virtual_children(self.shown).values():
            if place := places.get(child.parents[0]):
                places.setdefault(child.name, _beside(place, places.values()))
        return places

    def keeping(self, observed: Collection[int]) -> "Project":
        """With only the findings on these variables of `shown`, which may be virtual children."""
        drawn = self.drawn
        unsure = {self.shown.parents[v][0] for v in observed if v >= len(drawn)}
        return replace(
            self,
            findings={n: each for n, each in self.findings.items() if drawn.index(n) in observed},
            likelihoods={
                n: each for n, each in self.likelihoods.items() if drawn.index(n) in unsure
            },
        )

    def as_shown(self) -> "Project":
        """A plain project of what the pictures show, without the cutset, seed and settings."""
        return Project(self.network, self.places, self.evidence.named(self.network))


def _beside(
    place: tuple[float, float], taken: Collection[tuple[float, float]]
) -> tuple[float, float]:
    """The spot beside `place` that is farthest from the other places."""
    others = [each for each in taken if each != place]
    return max(
        ((place[0] + dx, place[1] + dy) for dx, dy in _ASIDE),
        key=lambda spot: min((math.dist(spot, each) for each in others), default=0),
    )
