"""The latest samples as the rows of a table, the one in hand last."""

import math
from collections import deque
from collections.abc import Mapping, Sequence
from itertools import accumulate

from cutsetviz.figures.notation import Scene, from_log, text_width
from cutsetviz.model.network import Network

ROWS = 9
CHAIN_CAPTION = "Each row is one sample. Marked values differ from the row above."
_ROOM_WITH_WEIGHTS, _ROOM = 260, 370
_FONT, _PADDING, _COUNT_COLUMN = 16, 18, 80


class Ledger:
    """It has columns for as many of the first `variables` as there is room for."""

    def __init__(self, network: Network, variables: Sequence[int], is_weighted: bool) -> None:
        room = _ROOM_WITH_WEIGHTS if is_weighted else _ROOM
        ends = list(accumulate(_column_width(network, v) for v in variables))
        # If all are shown, the column that counts the others gives up its room.
        room += _COUNT_COLUMN * (ends[-1] <= room + _COUNT_COLUMN)
        self.shown = variables[: max(sum(end <= room for end in ends), 1)]
        self._network, self._is_weighted = network, is_weighted
        self._hidden = len(variables) - len(self.shown)
        self._rows: deque[tuple[int, list[str], float]] = deque(maxlen=ROWS)

    def write(self, sample: int, values: Mapping[int, int], log_weight: float = 0.0) -> None:
        """Add this sample's row, or rewrite it. Sample 0 is a chain's first guess."""
        if self._rows and self._rows[-1][0] == sample:
            self._rows.pop()
        variables = self._network.variables
        cells = [variables[v].states[values[v]] if v in values else "" for v in self.shown]
        self._rows.append((sample, cells, log_weight))

    def scene(self, caption: str) -> Scene:
        """A chain's rows mark what has changed. A weight's bar is its share of the largest here."""
        heaviest = max(log_weight for _, _, log_weight in self._rows)
        rows, above = [], self._rows[0][1]
        for sample, cells, log_weight in self._rows:
            row: Scene = {"label": f"{sample:,}" if sample else "guess", "cells": cells}
            if self._is_weighted:
                share = math.exp(log_weight - heaviest) if log_weight > -math.inf else 0.0
                row |= {"weight": from_log(log_weight), "share": round(share, 3)}
            else:
                row["changed"] = [k for k, cell in enumerate(cells) if cell not in ("", above[k])]
            rows.append(row)
            above = cells
        columns = [self._network.names[v] for v in self.shown]
        return {"columns": columns, "hidden": self._hidden, "rows": rows, "caption": caption}


def _column_width(network: Network, v: int) -> float:
    variable = network.variables[v]
    return _PADDING + max(text_width(text, _FONT) for text in (variable.name, *variable.states))
