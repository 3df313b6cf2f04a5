"""The report's tables: our numbers beside the paper's."""

import math
from collections.abc import Callable, Iterator, Mapping
from statistics import fmean
from typing import NamedTuple

from cutsetviz.model.settings import Measure
from cutsetviz.sampling.kernel.sampler import SECONDS
from cutsetviz.study import paper
from cutsetviz.study.summary import Summary

_ERROR_ROWS: dict[str, tuple[Measure, paper.PaperTable]] = {
    "Δ": ("absolute", paper.ABSOLUTE_ERRORS),
    "Δ90": ("interval", paper.INTERVALS),
}


class Cell(NamedTuple):
    """`paper` has two values for a range, and none if the paper gives no number."""

    ours: float | None
    paper: tuple[float, ...] = ()


class Row(NamedTuple):
    """`cells` are by column. `quantity` tells apart several rows of one benchmark."""

    benchmark: str
    quantity: str
    cells: Mapping[str, Cell]


class Table(NamedTuple):
    name: str
    title: str
    explanation: str
    rows: list[Row]

    @property
    def columns(self) -> list[str]:
        return list(dict.fromkeys(column for row in self.rows for column in row.cells))


def study_tables(summaries: Mapping[str, Summary]) -> list[Table]:
    def rows(make: Callable[[Summary], Iterator[Row]]) -> list[Row]:
        return [row for summary in summaries.values() for row in make(summary)]

    return [
        Table(
            "instances",
            "The instances",
            "Means over the instances; P(e) is the arithmetic mean. Widths are those of a min-fill "
            "order with the evidence removed. “Too wide” counts the draws that were replaced "
            "because no exact answer fitted in memory.",
            rows(_instances),
        ),
        Table(
            "table1",
            "Table 1: size of the sampling set",
            "The w-cutsets are nested, as in 4.4.",
            rows(_sizes),
        ),
        Table(
            "table2",
            "Table 2: samples per second",
            f"Ours are per {SECONDS[:-1]} on one core, time to start included. The paper's "
            "are from a 1.8 GHz processor.",
            rows(_speeds),
        ),
        Table(
            "table4",
            "Table 4: error and interval at the paper's chain lengths",
            "Δ is the mean absolute error, and Δ90 the mean half-width of the 90% interval from "
            "20 chains. Each chain is exactly as long as in the paper's Table 3, so these numbers "
            "do not depend on the hardware. For w = 2 to 6 the paper prints the same values for "
            "“random” as for the grids.",
            rows(_errors_at_paper_lengths),
        ),
        Table(
            "table4-equal-time",
            "Table 4 at equal time today",
            "The paper chose its chain lengths to give every sampler the same time. These are the "
            "same measures when this run's time is up. The last row of each benchmark is the "
            "share of instances on which the chains clearly disagree.",
            rows(_errors_at_equal_time),
        ),
    ]


def interval_coverage(table: Table) -> Iterator[tuple[str, str, bool]]:
    """For each benchmark and sampler of a Table 4, whether Δ is below Δ90, as 4.5 finds."""
    by_name = {(row.benchmark, row.quantity): row.cells for row in table.rows}
    for benchmark, quantity in by_name:
        if quantity == "Δ":
            for key, (error, _) in by_name[benchmark, "Δ"].items():
                interval = by_name[benchmark, "Δ90"][key].ours
                if error is not None and interval is not None:
                    yield benchmark, key, error < interval


def _instances(summary: Summary) -> Iterator[Row]:
    key, trials = summary.benchmark.key, summary.trials
    probability = fmean(math.exp(trial.log_p_evidence) for trial in trials)
    cells = {
        "instances": Cell(len(trials), (summary.benchmark.instances,)),
        "variables": Cell(fmean(trial.variables for trial in trials)),
        "findings": Cell(fmean(trial.findings for trial in trials)),
        "P(e)": Cell(probability, paper.EVIDENCE_PROBABILITIES.get(key, ())),
        "width": _cell(fmean(trial.width for trial in trials), paper.INDUCED_WIDTHS.get(key)),
        "width left by the loop-cutset": _cell(
            summary.mean("loop", lambda run: run.width), paper.LOOP_WIDTHS.get(key)
        ),
        f"{SECONDS} for the exact answer": Cell(fmean(trial.exact_seconds for trial in trials)),
        "solved by parts": Cell(sum(trial.solved_by_parts for trial in trials)),
        "too wide": Cell(sum(trial.too_wide for trial in trials)),
    }
    yield Row(key, "", cells)


def _sizes(summary: Summary) -> Iterator[Row]:
    yield _row(summary, "", lambda key: summary.mean(key, lambda run: run.size), paper.SET_SIZES)


def _speeds(summary: Summary) -> Iterator[Row]:
    yield _row(summary, "", summary.samples_per_second, paper.SAMPLES_PER_SECOND)


def _errors_at_paper_lengths(summary: Summary) -> Iterator[Row]:
    benchmark = summary.benchmark.key
    for quantity, (measure, printed) in _ERROR_ROWS.items():
        if benchmark in printed:
            cells = {
                key: _cell(summary.error_at_paper_length(key, measure), printed[benchmark].get(key))
                for key in paper.COLUMNS
                if key in printed[benchmark] or key in paper.CHAIN_LENGTHS[benchmark]
            }
            yield Row(benchmark, quantity, cells)


def _errors_at_equal_time(summary: Summary) -> Iterator[Row]:
    benchmark = summary.benchmark
    for quantity, (measure, _) in _ERROR_ROWS.items():
        cells = {key: Cell(summary.error_at_end(key, measure)) for key in benchmark.chain_keys}
        yield Row(benchmark.key, quantity, cells)
    yield _row(summary, "disagree", lambda key: summary.mean(key, lambda r: r.chains_disagree), {})


def _row(
    summary: Summary, quantity: str, ours: Callable[[str], float | None], table: paper.PaperTable
) -> Row:
    benchmark = summary.benchmark
    printed = table.get(benchmark.key, {})
    cells = {key: _cell(ours(key), printed.get(key)) for key in benchmark.chain_keys}
    return Row(benchmark.key, quantity, cells)


def _cell(ours: float | None, printed: float | None) -> Cell:
    return Cell(ours, () if printed is None else (printed,))
