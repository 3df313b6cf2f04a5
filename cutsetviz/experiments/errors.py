"""The error measures of 4.1.2, over the unobserved variables."""

from collections.abc import Sequence

import numpy as np

from cutsetviz.model.network import Floats
from cutsetviz.model.settings import Measure

MEASURE_NAMES: dict[Measure, str] = {
    "mse": "MSE",
    "absolute": "absolute error",
    "kl": "KL distance",
    "hellinger": "squared Hellinger distance",
    "interval": "90% interval half-width",
}

MEASURE_MEANINGS: dict[Measure, str] = {
    "mse": "MSE is the mean squared difference from the exact posteriors.",
    "absolute": "The absolute error is the mean difference from the exact posteriors.",
    "kl": "The KL distance from the exact posteriors is in bits a variable.",
    "hellinger": "The Hellinger distance compares the square roots of the probabilities.",
    "interval": "The half-width comes from the chains' spread, without the exact answer.",
}

# Estimates this close to the exact answer differ from it by rounding alone.
ROUNDING = 1e-10


def flattened(distributions: Sequence[Floats], variables: Sequence[int]) -> Floats:
    """The states of these variables, one after another."""
    return np.concatenate([distributions[v] for v in variables])


def error_measures(exact: Floats, estimate: Floats, variables: int) -> dict[Measure, float]:
    """MSE (no root) and absolute error are means over states; the distances, over variables.

    KL is in bits, and infinite if a possible state is estimated at zero. Several estimates, a
    row each, give the mean of each measure.

    >>> error_measures(np.array([1.0, 0.0]), np.array([0.5, 0.5]), 1)["mse"]
    0.25
    """
    differences = estimate - exact
    possible, variables = exact > 0, variables * (estimate.size // exact.size)
    if np.abs(differences).max() < ROUNDING and estimate[..., possible].all():
        return dict.fromkeys(("mse", "absolute", "kl", "hellinger"), 0.0)
    p, q = exact[possible], estimate[..., possible]
    with np.errstate(divide="ignore", over="ignore"):
        # Both sides sum to 1, so adding q - p changes nothing, but keeps every term from being
        # negative and stops them cancelling.
        nats = np.maximum(p * np.log(p / q) + (q - p), 0).sum() + estimate[..., ~possible].sum()
    return {
        "mse": float(np.mean(differences**2)),
        "absolute": float(np.mean(np.abs(differences))),
        "kl": float(nats / np.log(2) / variables),
        "hellinger": float(np.sum((np.sqrt(exact) - np.sqrt(estimate)) ** 2) / variables),
    }


def mean_half_width(half_widths: Floats) -> float:
    return float(half_widths.mean()) if half_widths.max() >= ROUNDING else 0.0
