"""Every method of inference, declared once. The command line reads this without loading NumPy."""

from dataclasses import dataclass
from typing import Literal

Dash = Literal["solid", "dash", "dot", "dashdot", "longdash"]

_SAMPLING = ("samples", "seconds")
_MARKOV_CHAIN = (*_SAMPLING, "scan", "estimator", "burn_in", "start", "memo")
_CUTSET = ("w", "cutset")


@dataclass(frozen=True)
class Method:
    """`name` is for `infer`, and `key` for a race, which stored projects keep.

    `colour` is a name of figures/look.json, "ink" or "grey"; `dash` tells curves apart without it.
    `uses` lists the optional settings. A sampler has a `constructor`, as "module:function" in
    `sampling/`, with the signature of `samplers.Constructor`. If it takes no cutset, it samples
    what its `chooser` gives for the network, the evidence and w, or else every unobserved variable.
    """

    name: str
    key: str | None
    label: str
    colour: str = "ink"
    dash: Dash = "solid"
    uses: tuple[str, ...] = ()
    constructor: str | None = None
    chooser: str | None = None

    @property
    def is_sampler(self) -> bool:
        return self.constructor is not None

    @property
    def is_markov_chain(self) -> bool:
        return "start" in self.uses

    @property
    def redraws_singly(self) -> bool:
        """Whether it is a chain that changes one variable at a time, as the theory assumes."""
        return "scan" in self.uses

    @property
    def takes_cutset(self) -> bool:
        return "cutset" in self.uses


METHODS = {
    method.name: method
    for method in (
        Method("exact", None, "Exact inference"),
        Method(
            "gibbs",
            "gibbs",
            "Gibbs",
            "vermillion",
            "solid",
            _MARKOV_CHAIN,
            "kernel.chains:markov_chains",
        ),
        Method(
            "loop-cutset",
            "loop",
            "Loop-cutset",
            "blue",
            "solid",
            ("cutset", *_MARKOV_CHAIN),
            "kernel.chains:markov_chains",
        ),
        # It races once for each w, under keys such as "w2".
        Method(
            "w-cutset",
            None,
            "w-cutset",
            "green",
            "solid",
            (*_CUTSET, *_MARKOV_CHAIN),
            "kernel.chains:markov_chains",
        ),
        Method(
            "pruned-gibbs",
            "pruned",
            "Gibbs without barren variables",
            "vermillion",
            "dash",
            _MARKOV_CHAIN,
            "kernel.chains:markov_chains",
            "beyond.barren:pruned_cutset",
        ),
        Method(
            "blocked",
            "blocked",
            "Blocked Gibbs",
            "purple",
            "dash",
            ("w", *_SAMPLING, "burn_in", "start"),
            "kernel.blocked:blocked_chains",
        ),
        Method(
            "auto",
            "auto",
            "Auto",
            "ink",
            "solid",
            ("w", *_SAMPLING, "memo"),
            "beyond.auto:Auto",
            "beyond.weighting:guided_cutset",
        ),
        Method(
            "lw",
            "lw",
            "Likelihood weighting",
            "orange",
            "dash",
            _SAMPLING,
            "kernel.importance:likelihood_weighting",
        ),
        Method(
            "cutset-lw",
            "cutset-lw",
            "LW on the loop-cutset",
            "sky",
            "dashdot",
            (*_CUTSET, *_SAMPLING),
            "kernel.importance:likelihood_weighting",
        ),
        Method(
            "ais-bn",
            "ais-bn",
            "AIS-BN",
            "ink",
            "longdash",
            _SAMPLING,
            "kernel.adaptive:adaptive_weighting",
        ),
        Method("ibp", "ibp", "IBP", "grey", "dot"),
        Method("conditioning", "conditioning", "Conditioning", "blue", "dot", _CUTSET),
    )
}
