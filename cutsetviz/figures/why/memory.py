"""Memory: Gibbs and the cutset's chain as graphs, each with a real walk on it."""

import math

import numpy as np

from cutsetviz.experiments import results
from cutsetviz.experiments.cache import shared
from cutsetviz.experiments.why.draws import LENGTH, OPTIONS
from cutsetviz.experiments.why.factors import Factors
from cutsetviz.experiments.why.moves import LEFT_OUT, Moves, moves
from cutsetviz.figures.notation import Scene, assignment, count, names, plural, shortened
from cutsetviz.figures.why.placing import placed
from cutsetviz.figures.why.question import Chain, Question, amount, is_clearly_more
from cutsetviz.model.evidence import Evidence
from cutsetviz.model.network import Floats, Network

WIDTH, HEIGHT = 470, 270
"""The box of a graph, in pixels."""

RADIUS, THICKNESS = 62, 26
"""Of a dot with all the probability, and of an edge that is crossed both ways at every sample."""

SMALLEST_RADIUS, HAIRLINE = 2, 0.7
_SHORE, _NAME_BAND, _STRAIT, _LETTER = 8, 24, 26, 7
_MOST_NAMED, _MOST_VALUES_NAMED, _MOST_SEEN_MOVES = 8, 4, 3
# A crossing is pointed out if a stay on its smaller side lasts this many samples.
_LONG_STAY = 25


def memory_scene(question: Question) -> Scene:
    """A side's `terms` are what the samples of its `walk` add to the estimate."""
    truth, sides = question.truth[0], [_side(question, chain) for chain in question.chains]
    return {
        "width": WIDTH,
        "height": HEIGHT,
        "samples": LENGTH,
        "truth": truth,
        "truthLabel": question.truth_label,
        "axis": f"What each sample adds to P({question.event})",
        "sides": [
            side | {"key": key} for side, key in zip(sides, ("gibbs", "cutset"), strict=True)
        ],
        "verdict": " ".join([_verdict(question), *_doubts(question)]),
        "note": _note(question),
    }


def _note(question: Question) -> str:
    project = question.project
    graphs = [
        moves(project.network, project.evidence, c.cutset, project.seed) for c in question.chains
    ]
    if all(graph.masses is not None for graph in graphs):
        return (
            "A tuple is a value for each sampled variable, and a move changes one of them. "
            "Memory is the number of samples that are worth one fresh, independent sample."
        )
    return (
        "Memory is the number of samples worth one fresh one. Where estimated, lines go to the "
        f"{_MOST_SEEN_MOVES} drawn tuples that chains most often reached next."
    )


def memory_text(factors: Factors, column: int | None) -> str:
    memory = factors.memory(column)
    if memory is None:
        return "none"
    if factors.is_lower_bound(column):
        return f"≥ {amount(memory)}"
    return f"{'' if factors.is_exact else '≈ '}{amount(memory)}"


def _side(question: Question, chain: Chain) -> Scene:
    project, column = question.project, question.column
    memory, terms = chain.factors.memory(column), chain.draws.walked[:, column]
    sampled = names(project.shown, chain.draws.cutset, 3) or "nothing"
    if len(chain.cutset) > 3:
        sampled = (
            f"{'all ' * (chain.cutset == question.chains[0].cutset)}{len(chain.cutset)} variables"
        )
    figure = memory_text(chain.factors, column)
    return {
        "title": chain.title,
        "colour": chain.colour,
        "samples": f"samples {sampled}",
        "memory": figure + " samples" * (memory is not None and math.isfinite(memory)),
        "terms": terms.round(4).tolist(),
        "averages": (terms.cumsum() / np.arange(1, LENGTH + 1)).round(4).tolist(),
        **_graph(project.network, project.evidence, chain.cutset, project.seed),
    }


@shared(16, "The drawing of the chain")
def _graph(network: Network, evidence: Evidence, cutset: results.Cutset, seed: int) -> Scene:
    graph = moves(network, evidence, cutset, seed)
    return graph_of(network, results.plan(network, evidence, cutset).cutset, graph)


def graph_of(network: Network, sampled: tuple[int, ...], graph: Moves) -> Scene:
    """An edge is its two dots and its thickness. The more edges, the less their `opacity`."""
    radii = (RADIUS * np.sqrt(graph.probabilities)).clip(SMALLEST_RADIUS)
    points, islands = np.zeros((len(radii), 2)), []
    has_islands = graph.masses is not None and len(graph.masses) > 1
    is_named = len(radii) <= _MOST_NAMED
    for island, (x, y, width, height) in enumerate(_cells(int(graph.island_of.max()) + 1)):
        own = np.flatnonzero(graph.island_of == island)
        top = _SHORE + _NAME_BAND * has_islands
        room = (width - 2 * _SHORE, height - top - _SHORE - _NAME_BAND * (has_islands or is_named))
        points[own] = placed(graph.chances[np.ix_(own, own)], radii[own], *room)
        points[own] += (x + _SHORE, y + top)
        if has_islands:
            name = _island_name(network, sampled, graph, island)
            islands.append({"box": [x, y, width, height], **name})
    edges = _edges(graph)
    return {
        "dots": [
            {"x": x, "y": y, "r": r, **_dot_words(network, sampled, graph, dot)}
            for dot, (x, y, r) in enumerate(np.column_stack([points, radii]).round(2).tolist())
        ],
        "edges": edges,
        "islands": islands,
        "bridge": _bridge(graph, points, radii),
        "opacity": min(0.5, max(0.22, 2.5 / math.sqrt(len(edges) or 1))),
        "walk": graph.walk,
        "strays": any(LEFT_OUT in passed for passed in graph.walk),
        "extent": _extent(graph),
    }


def _cells(islands: int) -> list[tuple[float, float, float, float]]:
    rows = 1 if islands <= 3 else 2
    columns = -(-islands // rows)
    across, down = (WIDTH + _STRAIT) / columns, (HEIGHT + _STRAIT / 2) / rows
    return [
        (k % columns * across, k // columns * down, across - _STRAIT, down - _STRAIT / 2)
        for k in range(islands)
    ]


def _island_name(network: Network, sampled: tuple[int, ...], graph: Moves, island: int) -> Scene:
    assert graph.masses is not None
    name, mark = f"Island {island + 1}", graph.marks[island]
    if mark is not None:
        state = int(graph.tuples[graph.island_of == island][0, mark])
        name = assignment(network, sampled[mark], state)
    homes = [graph.island_of[dot] for passed in graph.walk for dot in passed if dot != LEFT_OUT]
    fate = "never left" if island in homes else "never reached" if homes else ""
    return {"name": name, "share": _share(graph.masses[island]), "fate": fate}


def _edges(graph: Moves) -> list[tuple[int, int, float]]:
    flows = graph.probabilities[:, None] * graph.chances
    is_drawn = graph.chances > 0
    if graph.masses is None:
        # Most of the moves that chains were seen to make were made once, and would hide the rest.
        ranks = np.argsort(np.argsort(-flows, axis=1, kind="stable"), axis=1)
        is_drawn &= ranks < _MOST_SEEN_MOVES
    return [
        (i, j, round(max(HAIRLINE, THICKNESS * math.sqrt(flows[i, j])), 2))
        for i, j in np.argwhere(np.triu(is_drawn | is_drawn.T)).tolist()
    ]


def _bridge(graph: Moves, points: Floats, radii: Floats) -> Scene | None:
    """The label is for all ways across, and points at the busiest of those that are drawn."""
    crossing = graph.crossing
    if not crossing or 2 * crossing.mass <= _LONG_STAY * crossing.rate:
        return None
    across = graph.chances * (crossing.beyond[:, None] != crossing.beyond)
    if not across.any():
        return None
    flows = np.where(across > 0, graph.probabilities[:, None] * across, -1)
    ends = list(np.unravel_index(flows.argmax(), flows.shape))
    wait = amount(1 / crossing.rate) if crossing.rate > 1e-300 else "over 10³⁰⁰"
    label, at = f"a bridge, crossed once in {wait} samples", points[ends].mean(axis=0)
    reach = min(_LETTER * len(label), WIDTH) / 2
    x = float(np.clip(at[0], reach, WIDTH - reach))

    def hidden(y: float) -> float:
        """The area of the dots, and of the names under them, that the label would touch."""
        gaps = np.abs(points - (x, y - _NAME_BAND / 2)) - radii[:, None]
        return float((radii**2)[(gaps < (reach + 20, _NAME_BAND)).all(axis=1)].sum())

    heights = [at[1] + side * step for step in range(36, HEIGHT, 12) for side in (1, -1)]
    y = min((each for each in heights if 8 <= each <= HEIGHT - 8), key=hidden)
    return {"label": label, "at": at.round(1).tolist(), "place": [x, float(y)]}


def _dot_words(network: Network, sampled: tuple[int, ...], graph: Moves, dot: int) -> Scene:
    values = list(zip(sampled, graph.tuples[dot].tolist(), strict=True))
    share = _share(graph.probabilities[dot])
    whole = shortened((assignment(network, v, state) for v, state in values), 12)
    name = ", ".join(network.variables[v].states[state] for v, state in values)
    if len(values) == 1:
        name = whole
    is_named = len(graph.tuples) <= _MOST_NAMED and len(values) <= _MOST_VALUES_NAMED
    # The stones of a bridge are too close together for names.
    is_named &= graph.probabilities[dot] > 0.002 or graph.known <= _MOST_NAMED
    title = f"{whole or 'The only tuple'}: {share}"
    return {"share": share, "title": title, "name": name if is_named else ""}


def _share(probability: float) -> str:
    """Only a certainty reads as 100%, and nothing as 0%.

    >>> [_share(p) for p in (1, 0.999, 0.42, 0.0042, 1e-9)]
    ['100%', '>99%', '42%', '0.4%', '<0.1%']
    """
    if 0.995 <= probability < 1 - 1e-12:
        return ">99%"
    if probability < 0.0095:
        return f"{probability:.1%}" if probability >= 0.001 else "<0.1%"
    return f"{probability:.0%}"


def _extent(graph: Moves) -> str:
    drawn, share = len(graph.tuples), _share(graph.probabilities.sum())
    if graph.masses is None:
        samples = count(OPTIONS.chains * LENGTH)
        if graph.known == OPTIONS.chains * LENGTH:
            return f"No tuple came twice in {samples} samples, so this is just the first {drawn}"
        return (
            f"Estimated: {drawn} of the {plural(graph.known, 'tuple')} met in {samples} samples, "
            f"with {share} of the visits"
        )
    islands = len(graph.masses)
    if drawn == graph.known:
        tuples = {1: "The only possible tuple", 2: "Both possible tuples"}.get(drawn)
        tuples = tuples or f"All {drawn} possible tuples"
        return tuples + f", on {islands} islands" * (islands > 1)
    seen = int(graph.island_of.max()) + 1
    among = f", on {f'{seen} of ' * (seen < islands)}{count(islands)} islands" * (islands > 1)
    return f"{drawn} of {count(graph.known)} tuples{among}, with {share} of the probability"


def _doubts(question: Question) -> list[str]:
    """A chain can be stuck without harm to the variable that is asked about."""
    return [
        f"For other variables, {who} still remembers its start in a run of {count(length)} samples."
        for who, chain in zip(("Gibbs", "the cutset"), question.chains, strict=True)
        if (length := chain.factors.length)
        and chain.factors.is_lower_bound(None)
        and not chain.factors.is_lower_bound(question.column)
    ]


def _verdict(question: Question) -> str:
    gibbs, ours = question.chains
    if gibbs.cutset == ours.cutset:
        return "This cutset holds every variable, so it is Gibbs. Choose a smaller one to compare."
    column, name = question.column, question.names[0]
    split = [chain.factors.islands not in (None, 1) for chain in question.chains]
    if all(split):
        return "Both chains have islands. Neither ever leaves its own, however long it runs."
    if any(split):
        who = "Gibbs" if split[0] else "The cutset's chain"
        islands = question.chains[split[1]].factors.islands or 0
        return (
            f"{who} has {count(islands)} islands: no change of one variable leads from one to "
            "another, so it never forgets its start."
        )
    theirs, own = (chain.factors.memory(column) for chain in question.chains)
    said = [memory_text(chain.factors, column) for chain in question.chains]
    if theirs is None or own is None:
        who = "the cutset" if own is None else "Gibbs"
        return f"For {name}, every sample of {who} adds the same, so there is nothing to forget."
    facts = f"for {name}, one fresh sample takes Gibbs {said[0]} samples, and the cutset {said[1]}"
    for who, chain, less, more in (
        ("The cutset", ours, own, theirs),
        ("Gibbs", gibbs, theirs, own),
    ):
        is_sooner = is_clearly_more(more, less, column, gibbs.factors, ours.factors)
        if is_sooner and not chain.factors.is_lower_bound(column):
            return f"{who} forgets sooner: {facts}."
    return f"Neither clearly forgets sooner: {facts}."
