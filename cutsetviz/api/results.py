"""What the Python API returns. The fields are the keys of the command line's JSON."""

from dataclasses import dataclass
from typing import Any

from cutsetviz.api.display import bars, cautions, paragraphs

Distributions = dict[str, dict[str, float]]
"""{variable: {state: number}}, both in file order."""


@dataclass(frozen=True)
class Inference:
    """Posterior marginals, observed variables one-hot.

    `log_p_evidence` is the natural log of P(e): exact, or estimated by an importance sampler.
    `interval` and `log_p_evidence_interval` are the half-widths of 90% confidence intervals, and
    need a sampler with more than one chain. `samples` counts all chains together. `seconds` leaves
    out the cutset search and compiling. `explanation` says what the method "auto" chose, and why.
    """

    marginals: Distributions
    log_p_evidence: float | None
    cutset: tuple[str, ...]
    samples: int
    seconds: float
    interval: Distributions | None
    warnings: tuple[str, ...]
    log_p_evidence_interval: float | None = None
    explanation: str | None = None

    def _repr_html_(self) -> str:
        drawn = f"Estimated from {self.samples:,} samples."
        drawn += " ± gives the 90% interval." * bool(self.interval)
        notes = paragraphs([drawn] * bool(self.samples))
        return cautions(self.warnings) + bars(self.marginals, self.interval) + notes


@dataclass(frozen=True)
class Cutset:
    """A cutset, the adjusted induced width that it leaves, and an order with that width.

    `order` has the other unobserved variables, first eliminated first.
    """

    cutset: tuple[str, ...]
    width: int
    order: tuple[str, ...]


@dataclass(frozen=True)
class Trace:
    """Every step of one chain. `edges` and the events refer to `clusters` by position."""

    cutset: tuple[str, ...]
    clusters: tuple[tuple[str, ...], ...]
    edges: tuple[tuple[int, int], ...]
    events: tuple[dict[str, Any], ...]
