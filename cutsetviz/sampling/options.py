"""How a sampler runs. The command line states these defaults without loading NumPy."""

import math
from dataclasses import dataclass
from typing import Literal

Scan = Literal["systematic", "random"]
Estimator = Literal["mixture", "histogram"]
StartRule = Literal["ibp", "random"]

DEFAULT_SAMPLES = 10_000
DEFAULT_W = 2


@dataclass(frozen=True)
class Options:
    """Importance samplers use `chains` alone, as their number of independent batches.

    `burn_in` is the number of samples that each chain discards. `memo` changes only the speed.
    `width` is the w of the samplers that choose their own cutsets. A sampler is refused if its
    first sample would not finish in `most_seconds`.
    """

    chains: int = 20  # as in 4.5
    scan: Scan = "systematic"
    estimator: Estimator = "mixture"
    burn_in: int = 0
    start: StartRule = "ibp"
    memo: bool = True
    width: int = DEFAULT_W
    most_seconds: float = math.inf


DEFAULT_OPTIONS = Options()
