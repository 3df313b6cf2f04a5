"""The engine's events as the frames of an animation, each with one plain sentence.

A frame has its `kind`, `sample`, `text` and `line` of pseudocode. Its other keys are changes, which
the player applies in order: `values` of fixed variables, `stale` messages, a message to `send`,
the `variable` in hand, the `board` of arithmetic, the `estimates` and the message `counts`.
"""

from collections.abc import Iterator, Sequence
from typing import Literal

import numpy as np

from cutsetviz.figures import notation
from cutsetviz.figures.arithmetic import joint_states, message_formula
from cutsetviz.figures.graph_scene import bar_lengths
from cutsetviz.figures.notation import Scene, from_log, number, plural
from cutsetviz.inference.budget import table_entries
from cutsetviz.inference.factor import log
from cutsetviz.model.network import Floats, Network
from cutsetviz.sampling import events
from cutsetviz.sampling.blanket import blanket_terms, markov_blanket
from cutsetviz.sampling.plan import Plan

Mode = Literal["cutset", "gibbs", "conditioning"]

# The title of each mode's pseudocode, then its lines as (name, depth, text).
PSEUDOCODE: dict[Mode, tuple[str, list[tuple[str, int, str]]]] = {
    "cutset": (
        "Cutset sampling (Figure 3)",
        [
            ("start", 0, "1. Give the cutset a first value"),
            ("next", 0, "2. For each sample, for each Cᵢ:"),
            ("joint", 1, "a. pass messages for P(Cᵢ, c₋ᵢ, e)"),
            ("normalise", 1, "b. normalise to P(Cᵢ | c₋ᵢ, e)"),
            ("draw", 1, "c. draw a new value of Cᵢ"),
            ("marginals", 0, "Then get P(X | c, e) for the rest"),
            ("average", 0, "and average (equations 28, 29)"),
        ],
    ),
    "gibbs": (
        "Gibbs sampling",
        [
            ("start", 0, "1. Give every variable a first value"),
            ("next", 0, "2. For each sample, for each X:"),
            ("joint", 1, "a. multiply its tables (equation 9)"),
            ("normalise", 1, "b. normalise to P(X | blanket)"),
            ("draw", 1, "c. draw a new value of X"),
            ("average", 0, "Then average (equation 13)"),
        ],
    ),
    "conditioning": (
        "Conditioning (equation 8)",
        [
            ("next", 0, "1. For every tuple c of the cutset:"),
            ("joint", 1, "a. pass messages for P(c, e)"),
            ("marginals", 1, "b. and for P(X | c, e)"),
            ("average", 1, "c. add P(X | c, e) · P(c, e) up"),
            ("end", 0, "2. Divide by P(e): the exact answer"),
        ],
    ),
}

_MOST_ENTRIES_SHOWN = 8
_MOST_TERMS_SHOWN = 3


class Narrator:
    """Follows a run, knowing the cutset's `values` and the messages that are `held`."""

    def __init__(self, plan: Plan, mode: Mode) -> None:
        self._plan, self._network, self._mode = plan, plan.network, mode
        self.values: dict[int, int] = {}
        self.held: set[tuple[int, int]] = set()
        self.done = 0
        self._variable: int | None = None
        self._joints: dict[int, float] = {}

    def follow(self, event: events.Event | events.ConditioningEvent) -> None:
        """Take note of an event without telling it."""
        match event:
            case events.Start():
                self.values = dict(event.state)
            case events.Condition():
                self.values = dict(event.state)
                self.held.difference_update(event.stale)
            case events.Assign() | events.Draw():
                self.values[event.variable] = event.value
                self.held.difference_update(event.stale)
            case events.Message():
                self.held.add((event.source, event.target))
            case events.Estimate() | events.Weigh():
                self.done = event.number

    def tell(self, event: events.Event | events.ConditioningEvent) -> list[Scene]:
        sample = self.done + 1
        frames = [frame | {"sample": sample} for frame in self._frames(event)]
        self.follow(event)
        return frames

    def _frames(self, event: events.Event | events.ConditioningEvent) -> Iterator[Scene]:
        if isinstance(event, events.Assign | events.Joint) and event.variable != self._variable:
            yield from self._turn_to(event.variable)
        match event:
            case events.Start():
                yield self._start(event)
            case events.Assign() if self._mode == "cutset":
                yield self._candidate(event)
            case events.Joint() if self._mode == "cutset":
                yield self._joint(event)
            case events.Message():
                yield self._message(event)
            case events.Draw():
                yield from self._draw(event)
            case events.Estimate():
                yield self._estimate(event)
            case events.Condition():
                yield self._condition(event)
            case events.Weigh():
                yield self._weigh(event)

    def _start(self, event: events.Start) -> Scene:
        state = notation.assignments(self._network, event.state)
        text = (
            f"Gibbs gives every unobserved variable a value: {state}."
            if self._mode == "gibbs"
            else f"Only the cutset gets values: {state}. The rest will be summed out exactly."
        )
        return _frame("start", "start", text, values=event.state)

    def _turn_to(self, variable: int) -> Iterator[Scene]:
        self._variable, self._joints = variable, {}
        name = self._network.names[variable]
        if self._mode == "cutset":
            text = (
                f"Now redraw {name}. That takes the joint probability of each of its values "
                "with the other fixed values."
            )
            yield _frame("turn", "next", text, variable=variable, board=self._candidates())
            return
        blanket = markov_blanket(self._network, variable)
        text = (
            f"To redraw {name}, Gibbs looks only at its Markov blanket (parents, children and "
            f"their other parents): {notation.names(self._network, blanket) or 'nothing here'}."
        )
        yield _frame("turn", "next", text, variable=variable, blanket=blanket, board=None)
        self._joints = dict(enumerate(sum(logs for _, logs in self._blanket_logs())))  # type: ignore[arg-type]
        text = f"For each value of {name}, multiply the table entries that mention it."
        yield _frame("joint", "joint", text, board=self._candidates(with_factors=True))

    def _candidate(self, event: events.Assign) -> Scene:
        text = f"Try {notation.assignment(self._network, event.variable, event.value)}."
        text += _staleness(len(event.stale), len(self.held))
        changes = {"values": {event.variable: event.value}, "stale": event.stale}
        return _frame("candidate", "joint", text, board=self._candidates(event.value), **changes)

    def _joint(self, event: events.Joint) -> Scene:
        self._joints[event.value] = event.log_probability
        value = notation.assignment(self._network, event.variable, event.value)
        joint = from_log(event.log_probability)
        text = (
            f"{value} is the current value, so its joint probability is known already: {joint}."
            if event.reused
            else f"With {value}, the fixed values and the evidence have probability {joint}."
        )
        return _frame("joint", "joint", text, board=self._candidates(event.value))

    def _message(self, event: events.Message) -> Scene:
        tree, source, target = self._plan.tree, event.source, event.target
        separator = tree.separator(source, target)
        summed = notation.names(
            self._network, sorted(set(tree.clusters[source]) - set(separator)), 3
        )
        over = notation.names(self._network, separator, 3)
        purpose, line = {
            "inward": (
                "Inward pass: cluster",
                "joint" if self._mode == "conditioning" else "start",
            ),
            "candidate": ("Cluster", "joint"),
            "marginals": ("For the other marginals, cluster", "marginals"),
        }[event.phase]
        text = (
            f"{purpose} {source + 1} multiplies what it has, sums out {summed} and sends "
            f"cluster {target + 1} a message: a table over {over}."
        )
        entries = event.table.logs.flat[:_MOST_ENTRIES_SHOWN]
        board = {
            "formula": message_formula(self._plan, self.values, source, target, _MOST_TERMS_SHOWN),
            "corner": notation.names(self._network, separator, len(separator)),
            "columns": [
                ", ".join(joint_states(self._plan, separator, k)) for k in range(len(entries))
            ],
            "rows": [["message", [from_log(each) for each in entries]]],
            "hidden": event.table.logs.size - len(entries),
        }
        frame = _frame("message", line, text, send=(source, target), board=board)
        return frame | {"variable": None} if event.phase == "marginals" else frame

    def _draw(self, event: events.Draw) -> Iterator[Scene]:
        name = self._network.names[event.variable]
        value = notation.assignment(self._network, event.variable, event.value)
        given = (
            "its blanket" if self._mode == "gibbs" else "the other fixed values and the evidence"
        )
        strip = {"shares": bar_lengths(event.distribution)}
        board = self._candidates(distribution=event.distribution) | {"strip": strip}
        text = f"Divide by the total. This is the exact distribution of {name} given {given}."
        yield _frame("normalise", "normalise", text, board=board)
        board = board | {"marked": event.value, "strip": strip | {"uniform": event.uniform}}
        text = f"The random number {event.uniform:.3f} lands on {value}."
        # At once, or the pictures would go on showing the value that was tried last.
        changes = {"values": {event.variable: event.value}, "stale": event.stale}
        yield _frame("draw", "draw", text, board=board, **changes)
        text = f"The chain now has {value}." + _staleness(len(event.stale), len(self.held))
        yield _frame("update", "draw", text)
        self._variable = None

    def _estimate(self, event: events.Estimate) -> Scene:
        reason = (
            "Each variable adds its distribution given one guess at all its neighbours."
            if self._mode == "gibbs"
            else "Each variable adds its exact distribution given just the cutset: less is "
            "guessed than in Gibbs, so there is less noise."
        )
        text = f"Sample {event.number:,} is done. {reason}"
        return _frame("estimate", "average", text, **estimate_changes(self._network, event))

    def _condition(self, event: events.Condition) -> Scene:
        tuples = notation.count(table_entries(self._network, self._plan.cutset))
        state = notation.assignments(self._network, event.state) or "nothing is fixed"
        text = f"Tuple {event.number:,} of {tuples}: {state}."
        text += _staleness(len(event.stale), len(self.held))
        return _frame("turn", "next", text, values=event.state, stale=event.stale, board=None)

    def _weigh(self, event: events.Weigh) -> Scene:
        weight, total = from_log(event.log_probability), from_log(event.log_total)
        line = "average"
        if event.log_probability == -np.inf:
            text = "This tuple is impossible with the evidence, so it adds nothing."
        else:
            text = f"This tuple's distributions join the sum with the weight P(c, e) = {weight}."
        if event.number == table_entries(self._network, self._plan.cutset):
            line = "end"
            text += f" That was the last: P(e) = {total}, and the answer is exact."
        else:
            text += f" The weights so far add up to {total}."
        return _frame("estimate", line, text, **estimate_changes(self._network, event))

    def _blanket_logs(self) -> list[tuple[int, Floats]]:
        assert self._variable is not None
        terms = blanket_terms(self._network, self._variable, {**self._plan.evidence, **self.values})
        return [(owner, log(entries)) for owner, entries in terms]

    def _candidates(
        self,
        marked: int | None = None,
        distribution: Floats | None = None,
        with_factors: bool = False,
    ) -> Scene:
        """The board for the variable in hand: a column for each of its values."""
        assert self._variable is not None
        variable = self._network.variables[self._variable]
        rows: list[tuple[str, Sequence[str]]] = []
        if with_factors:
            others = {**self._plan.evidence, **self.values}
            del others[self._variable]
            for owner, logs in self._blanket_logs():
                label = notation.table_label(self._network, owner, others)
                rows.append((label, [from_log(each) for each in logs]))
        states = range(len(variable.states))
        joints = [from_log(self._joints[s]) if s in self._joints else "?" for s in states]
        rows.append(("product" if self._mode == "gibbs" else "joint probability", joints))
        if distribution is not None:
            rows.append(("normalised", [number(p) for p in distribution]))
        return {"corner": variable.name, "columns": variable.states, "rows": rows, "marked": marked}


def _frame(kind: str, line: str, text: str, **changes: object) -> Scene:
    return {"kind": kind, "line": line, "text": text, **changes}


def estimate_changes(network: Network, event: events.Estimate | events.Weigh) -> Scene:
    """The new estimates, and a board with what was added to the first few."""
    shown = sorted(event.terms)[:_MOST_ENTRIES_SHOWN]
    noun = "sample" if isinstance(event, events.Estimate) else "tuple"
    board = {
        "corner": "probability of",
        "columns": [notation.assignment(network, v, 0) for v in shown],
        "rows": [
            [f"this {noun}", [number(event.terms[v][0]) for v in shown]],
            ["mean so far", [number(event.estimates[v][0]) for v in shown]],
        ],
        "hidden": len(event.terms) - len(shown),
    }
    bars = {v: bar_lengths(distribution) for v, distribution in event.estimates.items()}
    return {"estimates": bars, "variable": None, "board": board if shown else None}


def _staleness(stale: int, held: int) -> str:
    if not stale:
        return " No message goes stale." if held else ""
    return f" That makes {plural(stale, 'message')} stale; {held - stale or 'none'} can be reused."
