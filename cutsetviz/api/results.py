"""What the Python API returns. The fields are the keys of the command line's JSON."""

from dataclasses import dataclass
from typing import Any

from cutsetviz.api.display import bars, cautions, paragraphs

Distributions = dict[str, dict[str, float]]
"""{variable: {state: number}}, both in file order."""


@dataclass(frozen=True)
class Inference:
    """Posterior marginals, observed variables one-hot.

    `log_p_evidence` is the natural log of P(e); only exact methods give it. `interval` has the
    half-widths of 90% confidence intervals, and needs a sampler with more than one chain.
    `samples` counts all chains together. `seconds` leaves out the cutset search and compiling.
    """

    marginals: Distributions
    log_p_evidence: float | None
    cutset: tuple[str, ...]
    samples: int
    seconds: float
    interval: Distributions | None
    warnings: tuple[str, ...]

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
