"""The settings that a project keeps, and the values that each may take."""

from dataclasses import dataclass
from typing import Literal

Measure = Literal["mse", "absolute", "kl", "hellinger", "interval"]


@dataclass(frozen=True)
class Settings:
    """`racers` is None until the user picks some: then the sidebar's cutset races the usual two.

    The budget is for one run of one sampler, and `repeats` such runs are averaged.
    """

    determinism: float = 0.0
    racers: tuple[str, ...] | None = None
    measure: Measure = "mse"
    budget: Literal["seconds", "samples"] = "seconds"
    seconds: float = 0.25
    samples: int = 100_000
    repeats: int = 10
    varied: Literal["seed", "evidence"] = "seed"
    reveal: bool = True
    chains: int = 20
    scan: Literal["systematic", "random"] = "systematic"
    estimator: Literal["mixture", "histogram"] = "mixture"
    burn_in: int = 0
    start: Literal["ibp", "random"] = "ibp"
    # Off, because a sample that is looked up no longer shows what it costs to compute.
    memo: bool = False
    sweep_memo: bool = False


RANGES: dict[str, tuple[float, float]] = {
    "determinism": (0.0, 0.95),
    "seconds": (0.01, 60.0),
    "samples": (100, 100_000_000),
    "repeats": (1, 20),
    "chains": (1, 100),
    "burn_in": (0, 100_000),
}
