"""Likelihood weighting as frames. See narration.py for what a frame holds."""

import math
from collections.abc import Iterator
from itertools import count

from cutsetviz.checkpoints import checkpoint
from cutsetviz.figures import notation
from cutsetviz.figures.graph_scene import bar_lengths
from cutsetviz.figures.narration import MOST_ENTRIES_SHOWN, new_frame
from cutsetviz.figures.notation import Scene, from_log, number, plural
from cutsetviz.figures.stepping.ledger import ROWS, Ledger
from cutsetviz.model.evidence import Evidence
from cutsetviz.model.network import Network
from cutsetviz.sampling.weighting import Samples, WeightedCounts, weighted_samples

_SKIPPED_AT_ONCE = 2000


def weighting_frames(
    network: Network, evidence: Evidence, seed: int, origin: int
) -> Iterator[Scene]:
    """Without end, from the sample after `origin`."""
    teller = _Teller(network, evidence)
    first = max(origin - ROWS, 0)
    for start in range(0, first, _SKIPPED_AT_ONCE):
        checkpoint()
        numbers = range(start, min(start + _SKIPPED_AT_ONCE, first))
        teller.counts.add(weighted_samples(network, evidence, seed, numbers))
    for sample in count(first + 1):
        checkpoint()
        drawn = weighted_samples(network, evidence, seed, range(sample - 1, sample))
        if sample > origin:
            yield from (frame | {"sample": sample} for frame in teller.steps(sample, drawn))
        end = teller.end(sample, drawn) | {"sample": sample}
        if sample > origin:
            yield end
        elif sample == origin:
            yield end | {"kind": "arrival", "values": _values(drawn)}


def _values(drawn: Samples) -> dict[int, int]:
    return {v: int(drawn.states[v][0]) for v in drawn.uniforms}


class _Teller:
    def __init__(self, network: Network, evidence: Evidence) -> None:
        self._network, self._evidence = network, evidence
        self._free = [v for v in network.topological_order if v not in evidence]
        # Few columns fit, and the findings' parents are what explains a weight.
        deciding = {parent for v in evidence for parent in network.parents[v]}
        columns = sorted(self._free, key=lambda v: v not in deciding)
        self._ledger = Ledger(network, columns, is_weighted=True)
        self._caption = "A sample that explains the findings well is heavy, and counts for more."
        self.counts = WeightedCounts(network, evidence)

    def steps(self, sample: int, drawn: Samples) -> Iterator[Scene]:
        values: dict[int, int] = {}
        log_weight = 0.0

        def ledger() -> Scene:
            self._ledger.write(sample, values, log_weight)
            return self._ledger.scene(self._caption)

        text = (
            "Likelihood weighting makes up a whole case, from causes to effects. Findings are "
            "never drawn: they only weigh the case."
            if sample == 1
            else "Start afresh with weight 1. Nothing is kept from the last sample."
        )
        yield new_frame("start", "start", text, clear=True, board=None, ledger=ledger())
        for v in self._network.topological_order:
            if v in self._evidence:
                before, log_weight = log_weight, float(drawn.log_weights_after[v][0])
                yield self._finding(v, values, before, log_weight) | {"ledger": ledger()}
            else:
                frame = self._pick(v, values, drawn)
                values |= frame["values"]
                yield frame | ({"ledger": ledger()} if v in self._ledger.shown else {})

    def end(self, sample: int, drawn: Samples) -> Scene:
        network, values, log_weight = self._network, _values(drawn), float(drawn.log_weights[0])
        self.counts.add(drawn)
        self._ledger.write(sample, values, log_weight)
        if sample > 1:
            self._caption = (
                f"By their weights, the {plural(sample, 'sample')} so far are worth about "
                f"{self.counts.effective_samples():,.1f} of equal weight."
            )
        estimates = self.counts.estimates()
        text = (
            f"Sample {sample:,} has weight 0: it cannot explain the findings, and is wasted."
            if log_weight == -math.inf
            else f"Sample {sample:,} counts with weight {from_log(log_weight)}. A value's "
            "estimate is its share of all the weight so far."
        )
        shown = sorted(estimates)[:MOST_ENTRIES_SHOWN]
        board = {
            "corner": "",
            "columns": [notation.assignment(network, v, 0) for v in shown],
            "rows": [
                ["weight added", ["0" if values[v] else from_log(log_weight) for v in shown]],
                [
                    f"share of {from_log(self.counts.log_total)}",
                    [number(estimates[v][0]) for v in shown],
                ],
            ],
            "hidden": len(estimates) - len(shown),
        }
        return new_frame(
            "estimate",
            "average",
            text,
            estimates={v: bar_lengths(each) for v, each in estimates.items()},
            variable=None,
            board=board if shown else None,
            ledger=self._ledger.scene(self._caption),
        )

    def _pick(self, v: int, values: dict[int, int], drawn: Samples) -> Scene:
        value, uniform = int(drawn.states[v][0]), float(drawn.uniforms[v][0])
        board, shares = self._row(v, values, value)
        given = ", given its parents" if self._network.parents[v] else ""
        text = (
            f"Draw {self._network.names[v]} from its own table{given}. The random number "
            f"{uniform:.3f} lands on {self._network.variables[v].states[value]}."
        )
        board["strip"] = {"shares": bar_lengths(shares), "uniform": uniform}
        return new_frame("pick", "draw", text, values={v: value}, board=board, **self._around(v))

    def _finding(self, v: int, values: dict[int, int], before: float, after: float) -> Scene:
        state = self._evidence[v]
        board, shares = self._row(v, values, state)
        text = (
            f"{notation.assignment(self._network, v, state)} is observed, so it is not drawn. "
            "The weight is multiplied by its chance in this case."
        )
        product = f"weight = {from_log(before)} × {number(shares[state])} = {from_log(after)}"
        board["formula"] = [(product, "")]
        return new_frame("finding", "finding", text, board=board, **self._around(v))

    def _around(self, v: int) -> Scene:
        return {"variable": v, "blanket": self._network.parents[v]}

    def _row(self, v: int, values: dict[int, int], marked: int) -> tuple[Scene, list[float]]:
        """The row of v's table that its parents' values choose."""
        known, variable = {**self._evidence, **values}, self._network.variables[v]
        parents = {parent: known[parent] for parent in self._network.parents[v]}
        shares = variable.table[tuple(parents.values())].tolist()
        row = (notation.table_label(self._network, v, parents), [number(p) for p in shares])
        board = {"corner": variable.name, "columns": variable.states, "rows": [row]}
        return board | {"marked": marked}, shares
