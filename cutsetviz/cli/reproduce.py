"""`cutsetviz reproduce`: the paper's study, as an HTML report with CSV files."""

import argparse
import math
import sys
import time
from pathlib import Path
from typing import TYPE_CHECKING

from cutsetviz.cli.arguments import Commands, new_command
from cutsetviz.errors import CutsetvizError
from cutsetviz.inference.resources import worker_processes
from cutsetviz.model.names import suggestion

if TYPE_CHECKING:
    from cutsetviz.study.records import Design, Task

_FULL_SECONDS = 5.0
_QUICK_SECONDS, _QUICK_INSTANCES = 0.25, 4
# Each job may hold an exact answer of 2 GB.
_MOST_JOBS_BY_DEFAULT = 4


def add_command(commands: Commands) -> None:
    purpose = "rerun the paper's experiments and write a report"
    command = new_command(commands, "reproduce", purpose, _reproduce)
    command.epilog = "After an interruption, the same command goes on where it stopped."
    add = command.add_argument
    add("-o", "--output", required=True, type=Path, metavar="DIR", help="the report's folder")
    quick = f"{_QUICK_INSTANCES} instances of each benchmark, {_QUICK_SECONDS} s for each sampler"
    add("--quick", action="store_true", help=quick)
    networks = "has the CPCS and Hailfinder files (default: course folder, cache, or download)"
    add("--networks", type=Path, metavar="DIR", help=networks)
    seconds = f"CPU time for each sampler on each instance (default: {_FULL_SECONDS:g})"
    add("--seconds", type=float, metavar="S", help=seconds)
    add("--instances", type=int, metavar="N", help="of each benchmark (default: as in the paper)")
    add("--only", metavar="A,B", help="these benchmarks alone, such as cpcs54,coding")
    add("--seed", type=int, default=0, metavar="N", help="default: 0")
    jobs = min(worker_processes(), _MOST_JOBS_BY_DEFAULT)
    add("--jobs", type=int, default=jobs, metavar="N", help="processes (default: %(default)s)")


def _reproduce(options: argparse.Namespace) -> int:
    from cutsetviz.study.benchmarks import network_files  # late, so that --help answers at once
    from cutsetviz.study.report import write_report
    from cutsetviz.study.runner import run_study

    design = _design(options)
    files = network_files(design.benchmarks, options.networks)
    trials = run_study(design, files, options.output, options.jobs, _ProgressLines())
    print(write_report(design, trials, options.output))
    return 0


def _design(options: argparse.Namespace) -> "Design":
    from cutsetviz.study.benchmarks import BENCHMARKS
    from cutsetviz.study.records import Design

    for name, least in (("instances", 1), ("jobs", 1), ("seed", 0)):
        if (value := getattr(options, name)) is not None and value < least:
            raise CutsetvizError(f"--{name} must be at least {least}, not {value}.")
    if options.seconds is not None and not 0 < options.seconds < math.inf:
        raise CutsetvizError(f"--seconds must be a positive number, not {options.seconds}.")
    wanted = [*BENCHMARKS] if options.only is None else [*map(str.strip, options.only.split(","))]
    for key in wanted:
        if key not in BENCHMARKS:
            raise CutsetvizError(f"There is no benchmark '{key}'. {suggestion(key, [*BENCHMARKS])}")
    return Design(
        seconds=options.seconds or (_QUICK_SECONDS if options.quick else _FULL_SECONDS),
        instances=options.instances or (_QUICK_INSTANCES if options.quick else None),
        seed=options.seed,
        benchmarks=tuple(key for key in BENCHMARKS if key in wanted),
    )


class _ProgressLines:
    """A line for each instance, which suits a log file as well as a terminal."""

    def __init__(self) -> None:
        self._began, self._resumed = time.monotonic(), 0

    def __call__(self, done: int, total: int, task: "Task | None") -> None:
        if task is None:
            self._resumed = done
            line = f"{total - done} instances to run; {done} saved earlier with these settings."
        else:
            each = (time.monotonic() - self._began) / (done - self._resumed)
            line = f"[{done}/{total}] {task.benchmark}, instance {task.number + 1}"
            if done < total:
                line += f"; about {math.ceil(each * (total - done) / 60)} min left"
        print(line, file=sys.stderr, flush=True)
