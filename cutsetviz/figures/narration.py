"""The engine's events as the frames of an animation, each with one plain sentence.

A frame has its `kind`, `sample`, `text` and `line` of pseudocode. Its other keys are changes, which
the player applies in order: `values` of fixed variables, `stale` messages, a message to `send`,
the `variable` in hand with its `blanket`, the `board` of arithmetic, the brute-force `sum`, the
`ledger` of samples, the `estimates` and the message `counts`. Likelihood weighting may `clear` the
values. Belief propagation sends messages along `arcs`, and changes some `beliefs` and their `tags`.
An `undecided` variable has no value for the moment, nor have the `pending` ones of a block. The
player passes over a `folded` frame.
"""

from collections import deque
from collections.abc import Iterator, Sequence
from typing import Literal

import numpy as np

from cutsetviz.figures import notation
from cutsetviz.figures.graph_scene import bar_lengths
from cutsetviz.figures.notation import Scene, from_log, number, plural
from cutsetviz.figures.stepping.brute_force import conditional_sum, message_sum
from cutsetviz.figures.stepping.formulas import cluster_product, joint_states, short_message_formula
from cutsetviz.figures.stepping.weighing import weighing_board
from cutsetviz.inference.budget import table_entries
from cutsetviz.inference.factor import log
from cutsetviz.model.network import Floats, Network
from cutsetviz.sampling import events
from cutsetviz.sampling.blanket import blanket_terms, markov_blanket
from cutsetviz.sampling.plan import Plan

Mode = Literal["cutset", "gibbs", "blocked", "conditioning", "weighting", "propagation"]

MOST_ENTRIES_SHOWN = 8
_MOST_FACTORS_SHOWN = _MOST_TUPLES_SHOWN = 4
# How far from 0 rounding can leave the logarithm of a sum of probabilities that add up to 1.
_ROUNDING = 1e-9


class Narrator:
    """Follows a run, knowing the cutset's `values` and the messages that are `held`."""

    def __init__(self, plan: Plan, mode: Mode, reuses: bool = True) -> None:
        self._plan, self._network, self._mode = plan, plan.network, mode
        self.values: dict[int, int] = {}
        self.held: set[tuple[int, int]] = set()
        self.done = 0
        self._variable: int | None = None
        self._joints: dict[int, float] = {}
        self._reuses = reuses
        self._weighed: deque[events.Weigh] = deque(maxlen=_MOST_TUPLES_SHOWN)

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
            case events.Estimate():
                self.done = event.number
            case events.Weigh():
                self.done = event.number
                self._weighed.append(event)

    def changes(self, event: events.Estimate | events.Weigh) -> Scene:
        """The new estimates, and a board that shows where they come from."""
        changes = estimate_changes(self._network, event)
        if isinstance(event, events.Estimate) or not event.estimates:
            return changes
        if not self._plan.cutset:
            return changes | {"board": self._posterior_board(event)}
        earlier = [each for each in self._weighed if each.number < event.number]
        return changes | {
            "board": weighing_board(self._plan, [*earlier, event][-_MOST_TUPLES_SHOWN:])
        }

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
        state = notation.assignments(self._network, event.state, 3)
        text = (
            "Gibbs gives every unobserved variable a value: one complete guess. It will redraw "
            "them one at a time, so that the guess wanders, and lingers where it is probable."
            if self._mode == "gibbs"
            else f"Only the cutset gets values: {state or 'here, none'}. The rest will be summed "
            "out exactly."
        )
        return new_frame("start", "start", text, values=event.state)

    def _turn_to(self, variable: int) -> Iterator[Scene]:
        self._variable, self._joints = variable, {}
        name = self._network.names[variable]
        if self._mode == "cutset":
            text = (
                f"Now redraw {name}. Each of its values gets a score: its joint probability with "
                "the other fixed values and the evidence."
            )
            yield new_frame("turn", "next", text, variable=variable, board=self._candidates())
            return
        blanket = markov_blanket(self._network, variable)
        text = (
            f"Forget {name}, and hold all else still. Only its Markov blanket matters: its "
            "parents, its children and their other parents."
        )
        yield new_frame(
            "turn", "next", text, variable=variable, blanket=blanket, board=None, undecided=True
        )
        self._joints = dict(enumerate(sum(logs for _, logs in self._blanket_logs())))  # type: ignore[arg-type]
        text = f"Score each value of {name}: multiply the table entries that mention it."
        board = self._candidates(with_factors=True)
        yield new_frame("joint", "joint", text, board=board, undecided=True)

    def _candidate(self, event: events.Assign) -> Scene:
        text = f"Try {notation.assignment(self._network, event.variable, event.value)}."
        text += self._staleness(len(event.stale))
        changes = {"values": {event.variable: event.value}, "stale": event.stale}
        return new_frame("candidate", "joint", text, board=self._candidates(event.value), **changes)

    def _joint(self, event: events.Joint) -> Scene:
        self._joints[event.value] = event.log_probability
        value = notation.assignment(self._network, event.variable, event.value)
        joint = from_log(event.log_probability)
        text = (
            f"{value} is the current value, so its joint probability is known already: {joint}."
            if event.reused
            else f"With {value}, the fixed values and the evidence have probability {joint}."
        )
        return new_frame("joint", "joint", text, board=self._candidates(event.value))

    def _message(self, event: events.Message) -> Scene:
        tree, source, target = self._plan.tree, event.source, event.target
        separator = tree.separator(source, target)
        summed = notation.names(
            self._network, sorted(set(tree.clusters[source]) - set(separator)), 3
        )
        purpose, line = {
            "inward": (
                "Inward pass: cluster",
                "joint" if self._mode == "conditioning" else "prepare",
            ),
            "candidate": ("For this score, cluster", "joint"),
            "marginals": (
                "Outward pass: cluster"
                if self._mode == "conditioning"
                else "To solve the rest, cluster",
                "marginals",
            ),
        }[event.phase]
        text = (
            f"{purpose} {source + 1} multiplies what it has, sums out {summed} and sends the "
            f"result to cluster {target + 1}."
        )
        entries = event.table.logs.flat[:MOST_ENTRIES_SHOWN]
        board = {
            "formula": short_message_formula(self._plan, self.values, source, target),
            "corner": notation.names(self._network, separator, len(separator)),
            "columns": [
                ", ".join(joint_states(self._plan, separator, k)) for k in range(len(entries))
            ],
            "rows": [["message", [from_log(each) for each in entries]]],
            "hidden": event.table.logs.size - len(entries),
        }
        frame = new_frame("message", line, text, send=(source, target), board=board)
        frame["sum"] = message_sum(
            self._plan, self.values, source, target, event.table.logs.ravel()
        )
        if np.abs(event.table.logs).max() < _ROUNDING:
            frame["ones"] = True
        return frame | {"variable": None} if event.phase == "marginals" else frame

    def _draw(self, event: events.Draw) -> Iterator[Scene]:
        name = self._network.names[event.variable]
        value = notation.assignment(self._network, event.variable, event.value)
        given = (
            "its blanket" if self._mode == "gibbs" else "the other fixed values and the evidence"
        )
        strip = {"shares": bar_lengths(event.distribution)}
        board = self._candidates(distribution=event.distribution) | {"strip": strip}
        text = f"Divide the scores by their total: the exact chances of {name} given {given}."
        check = conditional_sum(self._plan, self.values, event.variable, event.distribution)
        is_gibbs = self._mode == "gibbs"
        yield new_frame("normalise", "normalise", text, board=board, sum=check, undecided=is_gibbs)
        board = board | {"marked": event.value, "strip": strip | {"uniform": event.uniform}}
        text = f"The random number {event.uniform:.3f} lands on {value}."
        # At once, or the pictures would go on showing the value that was tried last.
        changes = {"values": {event.variable: event.value}, "stale": event.stale}
        yield new_frame("draw", "draw", text, board=board, **changes)
        text = f"The chain now has {value}." + self._staleness(len(event.stale))
        if is_gibbs:
            is_same = self.values[event.variable] == event.value
            text = (
                f"The guess {'still' if is_same else 'now'} has {value}. Every later draw goes "
                "by that, so each sample resembles the one before."
            )
        yield new_frame("update", "draw", text)
        self._variable = None

    def _estimate(self, event: events.Estimate) -> Scene:
        reason = (
            "Each estimate is the mean of the chances that its variable was drawn from. Those "
            "rest on guessed neighbours, so it takes many samples."
            if self._mode == "gibbs"
            else "A cutset variable adds the chances that it was drawn from, and the others their "
            "exact chances given the cutset."
        )
        text = f"Sample {event.number:,} is done. {reason}"
        return new_frame("estimate", "average", text, **estimate_changes(self._network, event))

    def _condition(self, event: events.Condition) -> Scene:
        tuples = notation.count(table_entries(self._network, self._plan.cutset))
        state = notation.assignments(self._network, event.state) or "nothing is fixed"
        text = f"Tuple {event.number:,} of {tuples}: {state}."
        text += self._staleness(len(event.stale))
        return new_frame("turn", "next", text, values=event.state, stale=event.stale, board=None)

    def _weigh(self, event: events.Weigh) -> Scene:
        weight, total = from_log(event.log_probability), from_log(event.log_total)
        line = "average"
        if not self._plan.cutset and event.estimates:
            text = "Every cluster has heard from all sides, so it can work out exact posteriors."
            return new_frame("estimate", "end", text, **self.changes(event))
        if event.log_probability == -np.inf:
            text = "This tuple is impossible with the evidence, so it adds nothing."
        else:
            text = (
                f"This tuple's answer is added in by its probability with the evidence, {weight}."
            )
        if event.number == table_entries(self._network, self._plan.cutset):
            line = "end"
            text += f" That was the last: the weights total {total}, and the answer is exact."
        else:
            text += f" The weights so far add up to {total}."
        return new_frame("estimate", line, text, **self.changes(event))

    def _posterior_board(self, event: events.Weigh) -> Scene:
        """How the first cluster's messages become the posterior of its first variable."""
        v, *others = self._plan.tree.clusters[0]
        variable, chances = self._network.variables[v], event.estimates[v]
        summed = [("Σ", notation.names(self._network, others, 3)), (" ", "")] if others else []
        product = cluster_product(self._plan, {}, 0, None, _MOST_FACTORS_SHOWN, 1)
        board = {"corner": variable.name, "columns": variable.states}
        rows = [["posterior", [number(p) for p in chances]]]
        # In a forest, the other trees' evidence would be a further factor of the score.
        if len(self._plan.tree.edges) + 1 < len(self._plan.tree):
            return board | {"rows": rows}
        scores = ["score", [from_log(each) for each in log(chances) + event.log_total]]
        formula = [("In cluster 1, score = ", ""), *summed, *product]
        return board | {"rows": [scores, *rows], "formula": formula}

    def _staleness(self, stale: int) -> str:
        if not self._reuses:
            return " Without reuse, all the old messages are dropped." if stale else ""
        if not stale:
            return " No message goes stale." if self.held else ""
        return (
            f" That makes {plural(stale, 'message')} stale: out of date until one is needed and "
            "sent again."
        )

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
            factors = [
                (notation.table_label(self._network, owner, others), logs)
                for owner, logs in self._blanket_logs()
            ]
            if len(factors) > _MOST_FACTORS_SHOWN:
                rest = [logs for _, logs in factors[_MOST_FACTORS_SHOWN - 1 :]]
                merged = (f"{len(rest)} more tables, multiplied", np.sum(rest, axis=0))
                factors[_MOST_FACTORS_SHOWN - 1 :] = [merged]
            rows += [(label, [from_log(each) for each in logs]) for label, logs in factors]
        states = range(len(variable.states))
        joints = [from_log(self._joints[s]) if s in self._joints else "?" for s in states]
        rows.append(("score", joints))
        if distribution is not None:
            rows.append(("chance", [number(p) for p in distribution]))
        return {"corner": variable.name, "columns": variable.states, "rows": rows, "marked": marked}


def new_frame(kind: str, line: str, text: str, **changes: object) -> Scene:
    return {"kind": kind, "line": line, "text": text, **changes}


def estimate_changes(network: Network, event: events.Estimate | events.Weigh) -> Scene:
    """The new estimates, and a board with what was added to the first few."""
    shown = sorted(event.terms)[:MOST_ENTRIES_SHOWN]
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
