"""Iterative belief propagation in NumPy, one message at a time, on the network's own arcs.

The order and the numbers are those of `iterative_belief_propagation`. Each message also knows
whose tables have gone into it, which shows when news comes round a loop and is counted again.
"""

from collections.abc import Generator, Iterable, Iterator, Mapping
from dataclasses import dataclass
from itertools import count
from typing import NamedTuple

import numpy as np

from cutsetviz.inference.belief_propagation import MOST_ITERATIONS, TOLERANCE
from cutsetviz.inference.factor import Factor, log, sum_product, table_factor
from cutsetviz.model.evidence import Evidence
from cutsetviz.model.network import Floats, Network


class _News(NamedTuple):
    """Logarithms by state, and sets of tables as bits: those in it, and those that met twice."""

    logs: Floats
    sources: int = 0
    repeated: int = 0


@dataclass(frozen=True)
class Telling:
    """`target` hears from all its parents, or from one child, and something in that is new.

    `told` is what each sender sent. `heard` is all that the target now holds: under itself, what
    its table makes of its parents' messages, and under each child, that child's message. Their
    product is its `belief`. The tables of `repeated` have now reached it by more than one way.
    """

    target: int
    is_downward: bool
    told: Mapping[int, Floats]
    heard: Mapping[int, Floats]
    belief: Floats
    repeated: tuple[int, ...]


@dataclass(frozen=True)
class Round:
    """The end of iteration `number`, in which no message moved by more than `change`."""

    number: int
    change: float
    is_last: bool
    beliefs: Mapping[int, Floats]


def propagation_events(network: Network, evidence: Evidence) -> Iterator[Telling | Round]:
    """A variable with no finding below it tells its parents nothing, so it waits till the end."""
    board = _Board(network, evidence)
    relevant = network.ancestral_set(evidence)
    down = [v for v in network.topological_order if v in relevant]
    for number in count(1):
        change = yield from board.sweep(down + down[::-1])
        is_last = change < TOLERANCE or number == MOST_ITERATIONS
        if is_last:
            yield from board.sweep(v for v in network.topological_order if v not in relevant)
        yield Round(number, change, is_last, board.beliefs())
        if is_last:
            return


class _Board:
    def __init__(self, network: Network, evidence: Evidence) -> None:
        self._network, self._evidence = network, evidence
        # By variable, the latest message from each table that mentions it.
        self._inboxes: list[dict[int, _News]] = [{} for _ in network.variables]
        self._sent_down: dict[tuple[int, int], Floats] = {}

    def beliefs(self) -> dict[int, Floats]:
        """Of the unobserved variables that have heard anything."""
        heard = (v for v, inbox in enumerate(self._inboxes) if inbox and v not in self._evidence)
        return {v: _shares(self._known(v).logs) for v in heard}

    def sweep(self, order: Iterable[int]) -> Generator[Telling, None, float]:
        change = 0.0
        for v in order:
            change = max(change, (yield from self._update(v)))
        return change

    def _update(self, v: int) -> Generator[Telling, None, float]:
        """Hear the parents, then answer each of them. Return how far a message moved."""
        parents, table = self._network.parents[v], table_factor(self._network, v, {})
        incoming = {u: self._known(u, but=v) for u in (v, *parents)}
        change = 0.0
        for u in incoming:
            others = {each: news for each, news in incoming.items() if each != u}
            factors = [Factor((each,), news.logs) for each, news in others.items()]
            shares = sum_product([table, *factors], [u]).normalised()
            sources, repeated = _met(others.values())
            # A table's rows sum to 1, so with no news from below it has none for a parent.
            is_silent = u != v and v not in self._evidence and not incoming[v].sources
            news = (
                _News(log(shares)) if is_silent else _News(log(shares), sources | 1 << v, repeated)
            )
            before = self._inboxes[u].get(v)
            self._inboxes[u][v] = news
            moved = _distance(shares, np.exp(before.logs) if before else None)
            change = max(change, moved)
            if u == v:
                told = {parent: _shares(incoming[parent].logs) for parent in parents}
                is_new = self._note_sent(v, told) or (before is None and v not in self._evidence)
                if is_new:
                    yield self._telling(v, v, told)
            elif u not in self._evidence and not is_silent and moved >= TOLERANCE:
                yield self._telling(v, u, {v: shares})
        return change

    def _note_sent(self, child: int, told: Mapping[int, Floats]) -> bool:
        """Whether any of these parents' messages differs from its last."""
        moved = [_distance(new, self._sent_down.get((p, child))) for p, new in told.items()]
        is_first = any((parent, child) not in self._sent_down for parent in told)
        self._sent_down |= {(parent, child): new for parent, new in told.items()}
        return is_first or max(moved, default=0.0) >= TOLERANCE

    def _known(self, v: int, but: int | None = None) -> _News:
        """All that v has heard, but from one table. A finding is sure, and passes nothing on."""
        size = self._network.sizes[v]
        if v in self._evidence:
            return _News(log(np.eye(size)[self._evidence[v]]))
        heard = [news for table, news in self._inboxes[v].items() if table != but]
        return _News(sum((news.logs for news in heard), np.zeros(size)), *_met(heard))

    def _telling(self, table: int, target: int, told: Mapping[int, Floats]) -> Telling:
        inbox = self._inboxes[target]
        news = inbox[table]
        repeated = news.repeated | news.sources & self._known(target, but=table).sources
        heard = {t: np.exp(each.logs) for t, each in inbox.items() if each.sources}
        tables = tuple(t for t in self._network.topological_order if repeated >> t & 1)
        belief = _shares(self._known(target).logs)
        return Telling(target, table == target, told, heard, belief, tables)


def _met(messages: Iterable[_News]) -> tuple[int, int]:
    """The tables behind any of the messages, and those behind two of them."""
    sources = repeated = 0
    for news in messages:
        repeated |= sources & news.sources
        sources |= news.sources
    return sources, repeated


def _shares(logs: Floats) -> Floats:
    return Factor((0,), logs).normalised()


def _distance(new: Floats, old: Floats | None) -> float:
    """A message that was never sent counts as all 1s."""
    return float(np.abs(new - (1.0 if old is None else old)).max())
