"""Belief propagation as frames. See narration.py for what a frame holds."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

import numpy as np

from cutsetviz.checkpoints import checkpoint
from cutsetviz.figures import notation
from cutsetviz.figures.graph_scene import bar_lengths
from cutsetviz.figures.narration import MOST_ENTRIES_SHOWN, new_frame
from cutsetviz.figures.notation import Scene, number, plural
from cutsetviz.inference.belief_propagation import TOLERANCE
from cutsetviz.inference.belief_steps import Round, Telling, propagation_events
from cutsetviz.inference.factor import Factor, log
from cutsetviz.model.evidence import Evidence
from cutsetviz.model.network import Floats, Network
from cutsetviz.structure.loops import surviving_loop

_MOST_ROWS = 3
# On a larger network, tags would cover the messages.
_MOST_TAGGED = 12
_OPENING = (
    "Belief propagation draws nothing. Neighbours tell each other what they know, and each takes "
    "all that it hears for independent news."
)


def propagation_frames(network: Network, evidence: Evidence, origin: int) -> Iterator[Scene]:
    """From the round after `origin`. A message that says what it said before has no frame."""
    if not origin:
        yield new_frame("start", "start", _OPENING, sample=1)
    done, relevant = 0, network.ancestral_set(evidence)
    arcs: dict[tuple[int, int], bool] = {}
    before: Mapping[int, Floats] = {}
    for event in propagation_events(network, evidence):
        checkpoint()
        if isinstance(event, Telling):
            if event.target in relevant:
                # Priors come round too, but the news of a finding is the easier to follow.
                event = replace(event, repeated=tuple(v for v in event.repeated if v in evidence))
            sent = {(source, event.target): bool(event.repeated) for source in event.told}
            arcs |= sent
            if done >= origin:
                frame = _telling(network, evidence, event, is_first_round=not done)
                yield frame | {"sample": done + 1, "arcs": _listed(sent)}
            continue
        done = event.number
        if done > origin:
            yield _round(network, evidence, event, before)
        elif done == origin or event.is_last:
            frame = _round(network, evidence, event, before)
            yield frame | {"kind": "arrival", "arcs": _listed(arcs)}
        before = event.beliefs


def _listed(arcs: Mapping[tuple[int, int], bool]) -> list[tuple[int, int, bool]]:
    return [(*ends, is_repeated) for ends, is_repeated in arcs.items()]


def _telling(network: Network, evidence: Evidence, event: Telling, is_first_round: bool) -> Scene:
    target = event.target
    name, senders = network.names[target], notation.names(network, event.told, 3)
    if not event.told:
        text = f"{name} has no parents, so its belief starts as its own table."
    elif not event.is_downward:
        text = f"{senders} tells {name} how well each value of {name} fits the findings."
    elif len(event.told) == 1:
        text = f"{senders} tells {name} what it believes."
    else:
        text = f"{name} hears what its parents believe."
    if event.repeated:
        source = next((v for v in event.repeated if v in evidence), event.repeated[0])
        news = (
            notation.assignment(network, source, evidence[source])
            if source in evidence
            else network.names[source]
        )
        text += (
            f" News of {news} has now come by two ways round a loop, and is counted twice."
            if is_first_round
            else f" News of {news} has gone round a loop, and is counted yet again."
        )
    elif event.told:
        text += " A sender leaves out what the receiver told it."
    line = "down" if event.is_downward else "up"
    if target in evidence:
        return new_frame("belief", line, text, variable=target, board=_told_board(network, event))
    beliefs = {target: event.belief}
    changes = {"beliefs": {target: bar_lengths(event.belief)}, "tags": _tags(network, beliefs)}
    board = _belief_board(network, event)
    return new_frame("belief", line, text, variable=target, board=board, **changes)


def _belief_board(network: Network, event: Telling) -> Scene:
    """The newest message is always among the rows."""
    newest = event.target if event.is_downward else next(iter(event.told))
    tables = sorted(event.heard, key=lambda table: (table != event.target, table != newest))
    own = "from its parents" if network.parents[event.target] else "its own table"
    rows = [
        (own if table == event.target else f"from {network.names[table]}", event.heard[table])
        for table in tables
    ]
    if len(rows) > _MOST_ROWS:
        rest = [log(shares) for _, shares in rows[_MOST_ROWS - 1 :]]
        merged = Factor((0,), np.sum(rest, axis=0)).normalised()
        rows[_MOST_ROWS - 1 :] = [(f"from {len(rest)} other children", merged)]
    rows.append(("belief: product, scaled", event.belief))
    variable = network.variables[event.target]
    written = [(label, [number(p) for p in shares]) for label, shares in rows]
    return {"corner": variable.name, "columns": variable.states, "rows": written}


def _told_board(network: Network, event: Telling) -> Scene:
    shown = list(event.told)[:MOST_ENTRIES_SHOWN]
    return {
        "corner": "probability of",
        "columns": [notation.assignment(network, v, 0) for v in shown],
        "rows": [("as told", [number(event.told[v][0]) for v in shown])],
        "hidden": len(event.told) - len(shown),
    }


def _round(
    network: Network, evidence: Evidence, event: Round, before: Mapping[int, Floats]
) -> Scene:
    rounds = plural(event.number, "round")
    if not event.is_last:
        moved = f" by up to {number(event.change)}" if event.number > 1 else ""
        text = f"Round {event.number} is done. Its messages moved{moved}, so another follows."
    elif event.change >= TOLERANCE:
        text = (
            f"After {rounds} the messages still move by {number(event.change)}, and it stops. "
            "With loops, nothing promises that they settle."
        )
    elif surviving_loop(network, set(evidence)):
        text = (
            f"The messages have settled after {rounds}. With loops, settled need not mean right: "
            "compare the beliefs with the exact values."
        )
    else:
        text = (
            f"The messages have settled after {rounds}. There is no loop for news to go round, "
            "so the beliefs are exact."
        )
    shown = sorted(event.beliefs)[:MOST_ENTRIES_SHOWN]
    rows = [
        (f"round {k}", [number(beliefs[v][0]) if v in beliefs else "–" for v in shown])
        for k, beliefs in enumerate((before, event.beliefs), event.number - 1)
        if k
    ]
    board = {
        "corner": "belief in",
        "columns": [notation.assignment(network, v, 0) for v in shown],
        "rows": rows,
        "hidden": len(event.beliefs) - len(shown),
    }
    return new_frame(
        "estimate",
        "end" if event.is_last else "average",
        text,
        sample=event.number,
        variable=None,
        board=board if shown else None,
        estimates={v: bar_lengths(belief) for v, belief in event.beliefs.items()},
        tags=_tags(network, event.beliefs),
    )


def _tags(network: Network, beliefs: Mapping[int, Floats]) -> dict[int, str]:
    """Of two states the first, as in the estimates; of more, the likeliest."""
    if len(network) > _MOST_TAGGED:
        return {}
    states = {v: int(each.argmax()) if len(each) > 2 else 0 for v, each in beliefs.items()}
    return {v: f"{network.variables[v].states[s]} {beliefs[v][s]:.0%}" for v, s in states.items()}
