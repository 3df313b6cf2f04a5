"""The command line's output for people: tables, a trace in words, and a progress bar."""

from collections.abc import Callable, Container, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any, TextIO

from cutsetviz.api.results import Distributions, Inference, Trace

_BAR_WIDTH = 30
_MOST_ENTRIES_SHOWN = 8


def inference_lines(result: Inference, method: str, observed: Container[str]) -> Iterator[str]:
    yield f"Method: {method}"
    if method not in ("exact", "ibp"):
        yield _cutset_line(result.cutset)
    if result.explanation:
        yield f"Choice: {result.explanation}"
    if result.samples:
        yield f"Samples: {result.samples:,} in {result.seconds:.3g} s"
    if result.log_p_evidence is not None:
        half_width = result.log_p_evidence_interval
        margin = " (estimated)" if result.samples and result.cutset else ""
        margin = f" +/- {half_width:.2g}" if margin and half_width else margin
        yield f"ln P(evidence): {result.log_p_evidence:.6f}{margin}"
    yield ""
    yield from _marginal_table(result.marginals, result.interval, observed)


def trace_lines(result: Trace) -> Iterator[str]:
    yield _cutset_line(result.cutset)
    for number, cluster in enumerate(result.clusters):
        yield f"Cluster {number}: {', '.join(cluster)}"
    yield ""
    for event in result.events:
        yield from _event_lines(event)


@contextmanager
def progress_bar(stream: TextIO | None) -> Iterator[Callable[[float], None] | None]:
    """A function that draws the fraction done, or None if the stream is not a terminal."""
    if stream is None or not stream.isatty():
        yield None
        return

    def draw(fraction: float) -> None:
        bar = "#" * int(fraction * _BAR_WIDTH)
        print(f"\r[{bar:{_BAR_WIDTH}}] {fraction:4.0%}", end="", file=stream, flush=True)

    try:
        yield draw
    finally:
        print("\r" + " " * (_BAR_WIDTH + len("[] 100%")), end="\r", file=stream, flush=True)


def _cutset_line(cutset: tuple[str, ...]) -> str:
    return f"Cutset ({len(cutset)}): {', '.join(cutset) or 'empty, so inference is exact'}"


def _marginal_table(
    marginals: Distributions, interval: Distributions | None, observed: Container[str]
) -> Iterator[str]:
    rows = [("Variable", "State", "Probability", "90% interval" if interval else "")]
    for name, distribution in marginals.items():
        for position, (state, p) in enumerate(distribution.items()):
            if name in observed:
                remark = "observed" if p else ""
            else:
                remark = _half_width(interval[name][state]) if interval else ""
            rows.append(("" if position else name, state, _probability(p), remark))
    return aligned(rows)


def aligned(rows: Sequence[Sequence[str]]) -> Iterator[str]:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        yield "  ".join(map(str.ljust, row, widths)).rstrip()


def _half_width(value: float) -> str:
    return f"+/- {_probability(value)}" if value else "exact"


def _probability(p: float) -> str:
    """Only zero is shown as zero."""
    return f"{p:.2e}" if 0 < p < 1e-4 else f"{p:.6f}"


def _event_lines(event: Mapping[str, Any]) -> Iterator[str]:
    match event["kind"]:
        case "start":
            yield f"Start: {_assignment(event['state'])}"
        case "assign":
            yield f"Try {event['variable']}={event['value']}"
        case "message":
            scale = f" times exp({event['log_scale']:.6g})" if event["log_scale"] else ""
            yield (
                f"  message {event['source']} -> {event['target']} over "
                f"{', '.join(event['separator'])}: {_entries(event['table'])}{scale}"
            )
        case "joint":
            log = "-inf" if event["log_probability"] is None else f"{event['log_probability']:.6f}"
            line = f"ln P({event['variable']}={event['value']}, rest of cutset, evidence) = {log}"
            yield f"Known: {line}" if event["reused"] else f"  {line}"
        case "draw":
            yield (
                f"Draw {event['variable']}={event['value']} from {_shares(event['distribution'])} "
                f"with the random number {event['uniform']:.4f}"
            )
        case "estimate":
            yield f"Sample {event['sample']}: {_assignment(event['state'])}. Estimates so far:"
            yield from (f"  {name}: {_shares(each)}" for name, each in event["estimates"].items())


def _assignment(state: Mapping[str, str]) -> str:
    return ", ".join(f"{name}={value}" for name, value in state.items()) or "nothing to draw"


def _shares(distribution: Mapping[str, float]) -> str:
    return _bracketed(f"{state} {p:.4g}" for state, p in distribution.items())


def _entries(table: list[float]) -> str:
    shown = [f"{entry:.4g}" for entry in table[:_MOST_ENTRIES_SHOWN]]
    hidden = len(table) - len(shown)
    return _bracketed([*shown, f"and {hidden:,} more"] if hidden else shown)


def _bracketed(items: Iterable[str]) -> str:
    return f"({', '.join(items)})"
