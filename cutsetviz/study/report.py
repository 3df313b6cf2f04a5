"""The study as one HTML page with its figures, and a CSV file for each table and figure."""

import base64
import math
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from html import escape
from itertools import groupby
from pathlib import Path

from cutsetviz.experiments.racers import label_of
from cutsetviz.export.writers.charts import chart_file
from cutsetviz.export.writers.spreadsheet import csv_file
from cutsetviz.figures.charts import Chart
from cutsetviz.figures.notation import number, plural
from cutsetviz.formats.disk import write_atomically
from cutsetviz.inference.budget import MEMORY_BUDGET, readable_bytes
from cutsetviz.sampling.kernel.sampler import SECONDS
from cutsetviz.study import paper
from cutsetviz.study.charts import benchmark_figures
from cutsetviz.study.claims import LEVEL_FACTOR, Claim, Outcome, outcomes
from cutsetviz.study.machine import machine_description
from cutsetviz.study.records import CHAINS, Design, Trial
from cutsetviz.study.summary import Summary
from cutsetviz.study.tables import Cell, Table, interval_coverage, study_tables

_METHOD = (
    f"As in the paper, a Markov chain sampler runs {CHAINS} chains with no burn-in, starts them "
    "from the IBP marginals, and is charged for that start. The memo of repeated tuples, which "
    "the paper does not have, is off. Blocked Gibbs and Auto have w = 2.",
    "We do not have the paper's evidence or random networks, so ours are drawn anew. On the CPCS "
    "networks, random leaves get uniformly random states, since forward samples give a far higher "
    "P(e) than the paper reports. Compare the P(e) column below. Other findings come from a "
    "forward sample. Every coding instance has its own network, and errors cover all its "
    "unobserved variables.",
    "Every error is measured against an exact answer. A network that needs more than "
    f"{readable_bytes(MEMORY_BUDGET)} as a whole is solved by parts: each leaf with its ancestors "
    "and those of the evidence, which is exact too. If a part does not fit, the instance is drawn "
    "again and counted as too wide.",
    "A curve is a mean over the instances, with its 90% interval. It starts where every instance "
    "has an estimate, and leaves out an infinite KL distance. AIS-BN's learning counts.",
)


def write_report(design: Design, trials: Mapping[str, Sequence[Trial]], output: Path) -> Path:
    summaries = {key: Summary(key, each, design.seconds) for key, each in trials.items()}
    tables, tested = study_tables(summaries), list(outcomes(summaries))
    files = {f"{table.name}.csv": _table_csv(table) for table in tables}
    files["findings.csv"] = _findings_csv(tested)
    sections = {"findings": ("The paper's findings", _findings(tested, tables))}
    for table in tables:
        sections[table.name] = table.title, _table_html(table)
    for key, summary in summaries.items():
        figures = benchmark_figures(summary)
        files[f"{key}.csv"] = chart_file([c for charts in figures for c in charts], "csv").data
        sections[key] = f"{key}: after {summary.benchmark.figures}", "".join(map(_image, figures))
    files["index.html"] = _page(design, sections).encode()
    for name, data in files.items():
        write_atomically(output / name, data)
    return output / "index.html"


def _page(design: Design, sections: Mapping[str, tuple[str, str]]) -> str:
    instances = plural(design.instances, "instance") if design.instances else "the paper's count"
    style = Path(__file__).with_name("report.css").read_text(encoding="utf-8")
    links = (f'<a href="#{key}">{title.split(":")[0]}</a> ' for key, (title, _) in sections.items())
    body = (
        f'<h2 id="{key}">{title}</h2>\n{content}\n<p><a href="{key}.csv">{key}.csv</a></p>\n'
        for key, (title, content) in sections.items()
    )
    return f"""<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Cutset sampling, rerun</title>
<style>{style}</style>
<h1>Cutset sampling, rerun</h1>
<p>The experiments of Bidyuk and Dechter, <cite>Cutset Sampling for Bayesian Networks</cite>,
section 4. Each sampler had {design.seconds:g} {SECONDS} on each instance, with {instances}
of each benchmark and seed {design.seed}. Hardware: {escape(machine_description())}.</p>
<nav>{"".join(links)}</nav>
<ul>{"".join(f"<li>{sentence}</li>" for sentence in _METHOD)}</ul>
{"".join(body)}</html>
"""


def _image(charts: Sequence[Chart]) -> str:
    picture = base64.b64encode(chart_file(charts, "svg").data).decode()
    titles = "; ".join(chart.title for chart in charts)
    return f'<img alt="{titles}" src="data:image/svg+xml;base64,{picture}">'


def _findings(tested: Sequence[Outcome], tables: Sequence[Table]) -> str:
    tally = ", ".join(f"{n} “{v}”" for v, n in Counter(o.verdict for o in tested).most_common())
    groups = (
        "".join(_outcome_row(outcome, is_first=not k) for k, outcome in enumerate(group))
        for _, group in groupby(tested, key=lambda outcome: outcome.claim)
    )
    header = '<th class="words">Claim<th class="words">on<th>MSE ratio<th>90% interval'
    coverage = (_coverage(table) for table in tables if table.name.startswith("table4"))
    return (
        "<p>The ratio is the second sampler's MSE over the first's, as a geometric mean over the "
        "instances: above 1, the first is better. A finding holds if the whole interval agrees "
        "with it. The paper plots mean MSEs, which the hardest instances dominate; their ratio is "
        f"given too. “Level” means within a factor of {LEVEL_FACTOR}. Against IBP, which does "
        "not improve, and AIS-BN, which has to learn first, the outcome depends on the time "
        "allowed. “Not measured” means that a sampler had no estimate in time on some instance. "
        f"Verdicts: {tally}.</p>"
        + _grid(f'{header}<th>ratio of means<th>first wins<th class="words">Here', groups)
        + "".join(coverage)
    )


def _outcome_row(outcome: Outcome, is_first: bool) -> str:
    ratio = interval = of_means = wins = "–"
    if outcome.advantage and outcome.ratio_of_means:
        of_means = _written(outcome.ratio_of_means)
        ratio, low, high = map(_written, outcome.advantage)
        interval, wins = f"{low} to {high}", f"{outcome.wins} of {outcome.instances}"
    return (
        f'<tr><td class="words">{_statement(outcome.claim) if is_first else ""}'
        f'<td class="words">{outcome.benchmark}<td>{ratio}<td>{interval}<td>{of_means}<td>{wins}'
        f'<td class="words {outcome.verdict.replace(" ", "-")}">{outcome.verdict}'
    )


def _statement(claim: Claim) -> str:
    relation = "is level with" if claim.is_level else "beats"
    pair = f"{label_of(claim.winner)} {relation} {label_of(claim.loser)}"
    return f"{pair} per {claim.cost.removesuffix('s')} ({claim.section})"


def _coverage(table: Table) -> str:
    cells = list(interval_coverage(table))
    missed = ", ".join(f"{label_of(key)} on {name}" for name, key, holds in cells if not holds)
    return (
        f"<p>In “{table.title}”, the error is below the interval, as 4.5 finds, in "
        f"{sum(holds for *_, holds in cells)} of {len(cells)} cells"
        f"{f'. It is not for {missed}' if missed else ''}.</p>"
    )


def _findings_csv(tested: Iterable[Outcome]) -> bytes:
    ratios = ("MSE ratio", "low", "high", "ratio of means")
    header = ("finding", "benchmark", *ratios, "wins", "instances", "verdict")
    rows = (
        (_statement(claim), benchmark, *(advantage or [None] * 3), *rest)
        for claim, benchmark, advantage, *rest in tested
    )
    return csv_file(header, rows).data


def _table_html(table: Table) -> str:
    columns = table.columns

    def lines(benchmark: str) -> Iterator[str]:
        for k, row in enumerate(row for row in table.rows if row.benchmark == benchmark):
            cells = "".join(f"<td>{_cell_html(row.cells.get(column))}" for column in columns)
            yield f'<tr><th class="words">{"" if k else benchmark}<th>{row.quantity}{cells}'

    is_compared = any(cell.paper for row in table.rows for cell in row.cells.values())
    key = ' Under each number is <span class="paper">the paper\'s</span>.' if is_compared else ""
    header = "<th><th>" + "".join(f"<th>{_heading(column)}" for column in columns)
    groups = ("".join(lines(name)) for name in dict.fromkeys(row.benchmark for row in table.rows))
    return f"<p>{table.explanation}{key}</p>{_grid(header, groups)}"


def _grid(header: str, groups: Iterable[str]) -> str:
    bodies = "".join(f"<tbody>{group}</tbody>\n" for group in groups)
    return f"<table><thead><tr>{header}</thead>\n{bodies}</table>"


def _cell_html(cell: Cell | None) -> str:
    if cell is None:
        return ""
    printed = " to ".join(_written(value, digits=4) for value in cell.paper)
    return (
        f'{"–" if cell.ours is None else _written(cell.ours)}<span class="paper">{printed}</span>'
    )


def _table_csv(table: Table) -> bytes:
    rows = (
        (row.benchmark, row.quantity, _heading(column), ours, " to ".join(f"{p:g}" for p in theirs))
        for row in table.rows
        for column, (ours, theirs) in row.cells.items()
    )
    return csv_file(("benchmark", "quantity", "column", "ours", "paper"), rows).data


def _heading(column: str) -> str:
    return label_of(column) if column in paper.COLUMNS else column


def _written(value: float, digits: int = 3) -> str:
    """
    >>> [_written(x) for x in (1_234_567, 16.0, 0.00030, 0.000174, 4e-17, 0, math.inf)]
    ['1,230,000', '16', '0.0003', '0.000174', '4×10⁻¹⁷', '0', '∞']
    """
    if value == math.inf:
        return "∞"
    if not 1e-5 <= value < 1e8:
        return number(value).replace(".00×", "×")
    return f"{float(f'{value:.{digits}g}'):,.8f}".rstrip("0").rstrip(".")
