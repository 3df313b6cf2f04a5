"""The Python API. Variables and states go by name, and bad input raises CutsetvizError."""

import warnings
from collections.abc import Callable, Iterable, Mapping
from contextlib import nullcontext
from dataclasses import replace
from os import PathLike
from typing import cast

from cutsetviz.api import network as held
from cutsetviz.api.foreign import foreign_network
from cutsetviz.api.inputs import Likelihoods, checked_problem, chosen_cutset, open_network
from cutsetviz.api.methods import Sampling, cutset_for, run_method, shortfalls
from cutsetviz.api.naming import as_asked, named_events, names
from cutsetviz.api.options import (
    check_choice,
    check_duration,
    check_options,
    check_whole,
    ignored_settings,
)
from cutsetviz.api.progress import shown_progress
from cutsetviz.api.results import Cutset, Inference, Trace
from cutsetviz.errors import CutsetvizError
from cutsetviz.formats.sources.examples import example_keys
from cutsetviz.inference.support import require_possible
from cutsetviz.model.network import Network
from cutsetviz.sampling.methods import METHODS
from cutsetviz.sampling.options import (
    DEFAULT_OPTIONS,
    DEFAULT_W,
    Estimator,
    Options,
    Scan,
    StartRule,
)
from cutsetviz.sampling.plan import make_plan
from cutsetviz.sampling.stepper import chain_events
from cutsetviz.structure.elimination import adjusted_elimination


def examples() -> tuple[str, ...]:
    """The names of the bundled networks, which `load` accepts."""
    return example_keys()


def load(source: str | PathLike[str] | object) -> held.Network:
    """The network in a file or a saved project, gzipped or not, or the example of this name.

    A pgmpy or pyAgrum model serves too. Its names and states become text.

    Anything that was adjusted or assumed in reading the file is reported as a UserWarning.
    """
    file = foreign_network(source) or open_network(cast(str, source))
    for notice in file.notices:
        warnings.warn(notice, stacklevel=2)
    return held.placed(file.network, file.positions)


def infer(
    network: Network,
    evidence: Mapping[str, str] | None = None,
    *,
    likelihood: Likelihoods | None = None,
    method: str = "exact",
    w: int | None = None,
    cutset: Iterable[str] | None = None,
    samples: int | None = None,
    seconds: float | None = None,
    chains: int = DEFAULT_OPTIONS.chains,
    scan: Scan = DEFAULT_OPTIONS.scan,
    estimator: Estimator = DEFAULT_OPTIONS.estimator,
    burn_in: int = DEFAULT_OPTIONS.burn_in,
    start: StartRule = DEFAULT_OPTIONS.start,
    memo: bool = DEFAULT_OPTIONS.memo,
    threads: int = 1,
    seed: int = 0,
    progress: Callable[[float], object] | None = None,
) -> Inference:
    """The posterior of every variable, given `evidence` as {variable: state}.

    `likelihood` holds uncertain findings, as {variable: [a number for each state]}. P(e) includes
    these numbers as given. A title may stand for a name in the arguments, but never in the result.

    `method` is "exact", "conditioning", "ibp", a Markov chain ("gibbs", "pruned-gibbs", "blocked",
    "loop-cutset", "w-cutset"), an importance sampler ("lw", "cutset-lw", "ais-bn"), or "auto",
    which chooses for itself. The cutset is found for you unless `cutset` names it.

    A sampler draws `samples` in all (10,000 by default) or runs for `seconds`, and calls `progress`
    with the fraction done. Each Markov chain discards its first `burn_in` samples. `threads`
    changes no estimate, and nor does `memo`, except through what "auto" chooses. A setting that
    the method does not use is ignored, with a warning in the result.

    >>> result = infer(load("sprinkler"), {"WetGrass": "yes"})
    >>> round(result.marginals["Rain"]["yes"], 3)
    0.708
    """
    network, findings = checked_problem(network, evidence, likelihood)
    options = Options(chains, scan, estimator, burn_in, start, memo)
    check_choice("method", method, METHODS)
    check_duration(samples, seconds)
    check_options(options)
    check_whole("threads", threads, 1)
    check_whole("seed", seed, 0)
    if w is not None:
        check_whole("w", w, 0)
    if progress is not None and not callable(progress):
        raise CutsetvizError(f"'progress' must be a function of one number, not {progress!r}.")
    given = {"w": w, "cutset": cutset, "samples": samples, "seconds": seconds}
    notes = ignored_settings(method, given, options)
    chosen = cutset_for(method, network, findings, w, cutset)
    if cutset is not None and METHODS[method].takes_cutset:
        notes += shortfalls(method, network, {*findings, *chosen}, w)
    options = replace(options, width=DEFAULT_W if w is None else int(w))
    # An exact answer is often asked for in a loop, which a bar for each call would swamp.
    is_sampled = METHODS[method].is_sampler
    with shown_progress("Sampling", progress) if is_sampled else nullcontext() as report:
        sampling = Sampling(samples, seconds, options, int(seed), int(threads), report)
        result = run_method(method, network, findings, chosen, sampling)
    return replace(as_asked(network, result), warnings=(*notes, *result.warnings))


def find_cutset(
    network: Network,
    evidence: Mapping[str, str] | None = None,
    *,
    likelihood: Likelihoods | None = None,
    w: int | None = None,
) -> Cutset:
    """A w-cutset or, without `w`, a loop-cutset. Both are greedy, and count the evidence in.

    An uncertain finding in `likelihood` fixes no variable, so it cuts no loop.

    >>> find_cutset(load("sprinkler")).width
    2
    """
    network, findings = checked_problem(network, evidence, likelihood)
    require_possible(network, findings)
    cutset = chosen_cutset(network, findings, w, None)
    elimination = adjusted_elimination(network, [*findings, *cutset])
    return Cutset(names(network, cutset), elimination.width, names(network, elimination.order))


def trace(
    network: Network,
    evidence: Mapping[str, str] | None = None,
    *,
    likelihood: Likelihoods | None = None,
    w: int | None = None,
    cutset: Iterable[str] | None = None,
    samples: int = 1,
    seed: int = 0,
) -> Trace:
    """Every message and draw of the first chain that `infer` runs with this seed.

    It samples the named `cutset`, a w-cutset or, with neither, a loop-cutset.
    """
    network, findings = checked_problem(network, evidence, likelihood)
    check_whole("samples", samples, 1)
    check_whole("seed", seed, 0)
    if w is not None and cutset is not None:
        raise CutsetvizError("Give 'w' or 'cutset', not both.")
    plan = make_plan(network, findings, chosen_cutset(network, findings, w, cutset))
    return Trace(
        cutset=names(network, sorted(plan.cutset)),
        clusters=tuple(names(network, cluster) for cluster in plan.tree.clusters),
        edges=plan.tree.edges,
        events=named_events(network, chain_events(plan, int(seed), samples)),
    )
