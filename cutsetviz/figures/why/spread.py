"""Spread: what single samples add to an estimate, under counting, Gibbs and the cutset."""

import math

import numpy as np

from cutsetviz.experiments.why.draws import OPTIONS
from cutsetviz.figures.notation import Scene, names
from cutsetviz.figures.why.question import Chain, Question, amount, decimal, is_clearly_more
from cutsetviz.model.network import Floats

BINS = 41
"""The first is centred on 0 and the last on 1."""

_MOST_SKETCHED = 60
_LONG_MEMORY = 50


def spread_scene(question: Question) -> Scene:
    """A row's `terms` are real samples, and its `bins` say where each falls.

    Its `spread` is their variance in the long run, and its `band` is the truth give or take the
    root of that. `roles` colours the `sketch` of the network.
    """
    gibbs, ours = question.chains
    truth, is_exact = question.truth
    counted = gibbs.draws.pooled_values(question.variable) == question.state
    counting = _row(question, counted.astype(float), truth * (1 - truth), is_exact) | {
        "key": "counting",
        "title": "Counting",
        "colour": "grey",
        "adds": f"1 if {question.event} in the sample, and 0 if not",
        "roles": _roles(question, gibbs.cutset),
    }
    rows = [counting, _chain_row(question, gibbs, "gibbs"), _chain_row(question, ours, "cutset")]
    return {
        "truth": truth,
        "truthLabel": question.truth_label,
        "axis": f"What one sample adds to the estimate of P({question.event})",
        "bins": BINS,
        "samples": len(counted),
        "rows": rows,
        "sketch": _sketch(question),
        "verdict": " ".join([_comparison(question), *_doubts(question)]),
        "note": _note(question),
    }


def _chain_row(question: Question, chain: Chain, key: str) -> Scene:
    network, column = question.project.shown, question.column
    others = [v for v in chain.cutset if v != question.variable]
    if chain.cutset == question.chains[0].cutset and others:
        given = "every other variable"
    else:
        given = names(network, others, 3) or "the evidence alone"
    terms, spread = chain.draws.pooled[:, column], chain.factors.spread(column)
    return _row(question, terms, spread, chain.factors.is_exact) | {
        "key": key,
        "title": chain.title,
        "colour": chain.colour,
        "adds": f"the exact chance of {question.event}, given {given}",
        "roles": _roles(question, tuple(others)),
    }


def _row(question: Question, terms: Floats, spread: float, is_exact: bool) -> Scene:
    truth, about = question.truth[0], "" if is_exact else "≈ "
    bins = np.rint(terms * (BINS - 1)).astype(int)
    worth = truth * (1 - truth) / spread if spread else None
    return {
        "terms": terms.round(4).tolist(),
        "bins": bins.tolist(),
        "tallest": int(np.bincount(bins).max()),
        "averages": (terms.cumsum() / np.arange(1, len(terms) + 1)).round(4).tolist(),
        "spread": spread,
        "band": [max(0.0, truth - math.sqrt(spread)), min(1.0, truth + math.sqrt(spread))],
        "figure": about + decimal(spread),
        "worth": _worth(worth, about),
    }


def _worth(counts: float | None, about: str) -> str:
    if counts is None:
        return "no sample differs" if about else "exact at once"
    if counts > 2e6:
        return "worth millions"
    return "worth 1 count" if amount(counts) == "1.0" else f"worth {about}{amount(counts)} counts"


def _roles(question: Question, given: tuple[int, ...]) -> list[str]:
    project, drawn = question.project, set(given)
    return [
        "evidence" if v in project.evidence else "cutset" if v in drawn else "summed"
        for v in range(len(project.shown) if _is_sketched(question) else 0)
    ]


def _is_sketched(question: Question) -> bool:
    return len(question.project.places) == len(question.project.shown) <= _MOST_SKETCHED


def _sketch(question: Question) -> Scene | None:
    """The network as dots in the unit square."""
    if not _is_sketched(question):
        return None
    network = question.project.shown
    places = np.array([question.project.places[name] for name in network.names], dtype=float)
    extent = np.ptp(places, axis=0)
    centred = places - places.min(axis=0) - extent / 2
    return {
        "places": (centred / np.where(extent > 0, extent, 1) + 0.5).round(3).tolist(),
        "names": list(network.names),
        "arcs": [[p, v] for v, parents in enumerate(network.parents) for p in parents],
        "asked": question.variable,
        "radius": min(6.5, 19 / math.sqrt(len(network))),
    }


def _comparison(question: Question) -> str:
    gibbs, ours = question.chains
    theirs, own = (chain.factors.spread(question.column) for chain in question.chains)
    name = question.names[0]
    if ours.cutset == gibbs.cutset:
        return "This cutset holds every variable, so it is Gibbs. Choose a smaller one to compare."
    if not own and ours.factors.is_exact:
        return f"Every cutset sample gives the true value for {name}, so one is enough."
    if not own or not theirs:
        return f"For {name}, {'Gibbs' if own else 'the cutset'} gave the same value every time."
    if is_clearly_more(theirs, own, question.column, gibbs.factors, ours.factors):
        return (
            f"The less is drawn at random, the less a sample strays: for {name}, a cutset sample "
            f"has {amount(theirs / own)} times less variance than a Gibbs sample."
        )
    if is_clearly_more(own, theirs, question.column, gibbs.factors, ours.factors):
        return (
            f"For {name}, a cutset sample has {amount(own / theirs)} times more variance than "
            "a Gibbs sample."
        )
    return f"For {name}, neither a cutset sample nor a Gibbs sample clearly has less spread."


def _doubts(question: Question) -> list[str]:
    stuck = [
        words
        for words, chain in zip(("Gibbs", "the cutset's chain"), question.chains, strict=True)
        if (chain.factors.memory(question.column) or 0) > _LONG_MEMORY
    ]
    if not stuck:
        return []
    who = " and ".join(stuck)
    return [f"Here {who} stick{'s' * (len(stuck) == 1)}, so an average may miss: see Memory."]


def _note(question: Question) -> str:
    gibbs, ours = (chain.factors for chain in question.chains)
    source = "exact" if gibbs.is_exact and ours.is_exact else "estimated from chains where marked ≈"
    theirs, own = (("" if f.is_exact else "≈ ") + decimal(f.spread(None)) for f in (gibbs, ours))
    return (
        f"Real samples of {OPTIONS.chains} chains. Spread is the variance, {source}. "
        f"Over all variables: Gibbs {theirs}, the cutset {own}."
    )
