"""Random numbers that depend only on (seed, chain, position).

So the stepper, the kernel and any number of threads draw the same values. The generator is
SplitMix64 (Steele, Lea and Flood 2014), whose n-th output is a hash of start + n * STRIDE.
"""

from enum import IntEnum
from math import isqrt

import numpy as np
from numpy.typing import NDArray

from cutsetviz.model.network import Floats

Counters = NDArray[np.uint64]

STRIDE = np.uint64(0x9E3779B97F4A7C15)


class Purpose(IntEnum):
    """Each chain has a separate stream for each of these."""

    DRAWS = 0
    START = 1
    SEARCH = 2
    SCAN = 3
    PROPOSALS = 4
    ACCEPTANCE = 5


def chain_seed(seed: int, chain: int, purpose: Purpose) -> np.random.SeedSequence:
    return np.random.SeedSequence(seed, spawn_key=(chain, int(purpose)))


def counters(seed: int, chain: int, purpose: Purpose, count: int) -> Counters:
    """The first `count` counters of a stream. Add count * STRIDE for the next as many."""
    start: Counters = (
        chain_seed(seed, chain, purpose).generate_state(1, np.uint64).astype(np.uint64)
    )
    return start + np.arange(count, dtype=np.uint64) * STRIDE


def counter_step(count: int) -> np.uint64:
    return np.uint64(count * int(STRIDE) % 2**64)


def to_uniform(counter: Counters) -> Floats:
    """Hash counters to [0, 1). The kernel compiles this same function for single counters."""
    mixed = (counter ^ (counter >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    mixed = (mixed ^ (mixed >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return to_share(mixed ^ (mixed >> np.uint64(31)))


def to_share(word: Counters) -> Floats:
    """A word as its share of 2^64."""
    return (word >> np.uint64(11)) * 2.0**-53


def lattice_steps(count: int) -> Counters:
    """The fractional parts of the square roots of the first primes, as shares of 2^64.

    From a random start, adding these again and again gives points that are each uniform, and that
    together cover the cube more evenly than independent ones do (Richtmyer 1951).

    >>> to_share(lattice_steps(3)).round(3).tolist()
    [0.414, 0.732, 0.236]
    """
    is_prime = np.ones(20 * count + 3, dtype=bool)  # enough for the first 20 million primes
    for factor in range(2, isqrt(len(is_prime)) + 1):
        is_prime[factor * factor :: factor] = False
    primes = np.flatnonzero(is_prime)[2:][:count].tolist()
    return np.array([isqrt(prime << 128) % 2**64 for prime in primes], dtype=np.uint64)


def random_words(seed: int, chain: int, purpose: Purpose, count: int) -> Counters:
    return chain_seed(seed, chain, purpose).generate_state(count, np.uint64).astype(np.uint64)


def inverse_cdf(weights: Floats, uniforms: Floats) -> NDArray[np.int64]:
    """The state on whose share of [0, 1) each uniform lands; never one of weight zero.

    >>> inverse_cdf(np.array([1.0, 0.0, 3.0]), np.array([0.0, 0.24, 0.25, 0.99])).tolist()
    [0, 0, 2, 2]
    """
    bounds = weights.cumsum(axis=-1)
    return np.asarray((bounds[..., :-1] <= (uniforms * bounds[..., -1])[..., None]).sum(axis=-1))
