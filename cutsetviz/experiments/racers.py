"""Who can race, and on what: each algorithm with its cutset, and the problem instances."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import accumulate
from typing import get_args

from cutsetviz.experiments.errors import flattened
from cutsetviz.inference.exact import Posterior
from cutsetviz.model.evidence import Evidence, unobserved
from cutsetviz.model.generators import random_evidence
from cutsetviz.model.network import Floats, Network
from cutsetviz.model.settings import Settings
from cutsetviz.sampling.methods import METHODS, Dash, Method
from cutsetviz.sampling.options import DEFAULT_W, Options

Solver = Callable[[Network, Evidence], Posterior | str]
"""Gives the exact posterior, or the reason why it cannot."""

OWN = "own"
"""The key of w-cutset sampling on the user's own picks. A w-cutset's is "w" and its number."""

_BY_KEY = {method.key: method for method in METHODS.values() if method.key}
_BY_KEY[OWN] = replace(METHODS["w-cutset"], label="Hand-picked cutset", colour="purple")
NAMED_RACERS = tuple(sorted(_BY_KEY, key=lambda key: not _BY_KEY[key].redraws_singly))

_GUEST = "guest "
_GUEST_COLOURS = ("ink", "sky", "orange")

# Further runs take seeds that no project can have, so they never repeat another's first run.
_SEED_STRIDE = 2**32


def w_of(key: str) -> int | None:
    """
    >>> w_of("w12"), w_of("lw")
    (12, None)
    """
    return int(key[1:]) if re.fullmatch("w[0-9]{1,5}", key) else None


def guest_key(position: int) -> str:
    """For a function that a caller of the Python API enters. No project can name one."""
    return f"{_GUEST}{position}"


def method_of(key: str) -> Method:
    if key.startswith(_GUEST):
        turn, colour = divmod(int(key.removeprefix(_GUEST)), len(_GUEST_COLOURS))
        dash = get_args(Dash)[turn % len(get_args(Dash))]
        return Method(key, key, "Your function", _GUEST_COLOURS[colour], dash, constructor=_GUEST)
    return _BY_KEY.get(key, METHODS["w-cutset"])


def label_of(key: str) -> str:
    return _BY_KEY[key].label if key in _BY_KEY else f"{w_of(key)}-cutset"


@dataclass(frozen=True)
class Racer:
    """`cutset` is what it samples or enumerates: for Gibbs, every unobserved variable.

    `w` is for the samplers that choose their own blocks or cutsets.
    """

    key: str
    cutset: tuple[int, ...]
    w: int = field(default=DEFAULT_W, kw_only=True)

    @property
    def label(self) -> str:
        return label_of(self.key)

    @property
    def method(self) -> Method:
        return method_of(self.key)

    @property
    def is_exact_at_once(self) -> bool:
        return not self.cutset and self.method.is_sampler


@dataclass(frozen=True)
class Instance:
    """What one run works on. `posterior` is the exact answer, or why there is none."""

    network: Network
    evidence: Evidence
    seed: int
    posterior: Posterior | str

    @cached_property
    def variables(self) -> tuple[int, ...]:
        return unobserved(self.network, self.evidence)

    @cached_property
    def columns(self) -> list[int]:
        """The places of their states among those of all variables."""
        starts = list(accumulate(self.network.sizes, initial=0))
        return [column for v in self.variables for column in range(starts[v], starts[v + 1])]

    @cached_property
    def exact(self) -> Floats | None:
        if isinstance(self.posterior, str):
            return None
        return flattened(self.posterior.marginals, self.variables)


def make_instance(
    network: Network, evidence: Evidence, seed: int, settings: Settings, run: int, solve: Solver
) -> Instance:
    """Run 0 has the user's own seed and evidence. Varied evidence keeps the observed variables."""
    seed += run * _SEED_STRIDE
    if run and settings.varied == "evidence":
        world = random_evidence(network, len(network), seed, leaves_only=False)
        evidence = Evidence(network, ((v, world[v]) for v in evidence))
    return Instance(network, evidence, seed, solve(network, evidence))


def sampler_options(settings: Settings, w: int = DEFAULT_W) -> Options:
    return Options(
        chains=settings.chains,
        scan=settings.scan,
        estimator=settings.estimator,
        burn_in=settings.burn_in,
        start=settings.start,
        memo=settings.memo,
        width=w,
    )
