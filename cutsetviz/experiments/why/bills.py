"""What each chain pays for an answer, at every place that the Why page's sliders can reach."""

import math
from typing import NamedTuple

from cutsetviz.errors import CancelledError, CutsetvizError
from cutsetviz.experiments import results
from cutsetviz.experiments.cache import shared
from cutsetviz.experiments.why.factors import Factors, factors, seconds_per_sample
from cutsetviz.model.evidence import Evidence
from cutsetviz.model.network import Network
from cutsetviz.model.table_presets import sharpened
from cutsetviz.sampling.kernel.strength import needs_logarithms

Setting = tuple[results.Cutset, float]
"""A cutset, and a value of Determinism."""


class Bill(NamedTuple):
    factors: Factors
    seconds: float

    def error(self, column: int | None) -> float:
        """The squared error to expect after one second; infinite if the chain is stuck.

        The product holds only for a run that is much longer than the chain's memory.
        """
        is_stuck = (self.factors.memory(column) or 0) * self.seconds > 1
        return math.inf if is_stuck else self.factors.constant(column) * self.seconds


@shared(16, "The measuring of the chains")
def bills(
    drawn: Network, evidence: Evidence, settings: tuple[Setting, ...], seed: int
) -> dict[Setting, Bill | str]:
    """A text gives the reason why there is none."""
    networks = {level: sharpened(drawn, level) for level in {level for _, level in settings}}
    return {each: _bill(drawn, networks[each[1]], evidence, each[0], seed) for each in settings}


def _bill(
    drawn: Network, network: Network, evidence: Evidence, cutset: results.Cutset, seed: int
) -> Bill | str:
    # Sharper tables take the same arithmetic, until they need logarithms.
    is_slower = needs_logarithms(network, evidence) and not needs_logarithms(drawn, evidence)
    try:
        seconds = seconds_per_sample(network if is_slower else drawn, evidence, cutset)
        return Bill(factors(network, evidence, cutset, seed), seconds)
    except CancelledError:
        raise
    except CutsetvizError as error:
        return str(error)
