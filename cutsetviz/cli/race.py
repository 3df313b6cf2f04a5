"""`cutsetviz race`: the Race page's measurements and verdicts."""

import sys
from argparse import Namespace
from collections.abc import Iterator
from dataclasses import asdict
from typing import Any

from cutsetviz.cli.arguments import Commands, add_cutset_choice, add_problem_arguments, new_command
from cutsetviz.cli.output import report
from cutsetviz.cli.text import aligned, progress_bar


def add_command(commands: Commands) -> None:
    command = new_command(commands, "race", "race samplers against the exact answer", _run)
    add_problem_arguments(command)
    add = command.add_argument
    add("--racers", metavar="A,B", help="such as gibbs,loop,w2,own,lw (default: as on the page)")
    add_cutset_choice(command, by_name=True, required=False)
    length = command.add_mutually_exclusive_group().add_argument
    length("--samples", type=int, metavar="N", help="for each run of each sampler")
    length("--seconds", type=float, metavar="S", help="the same in time (default: 0.25)")
    add("--repeats", type=int, metavar="N", help="runs of each sampler (default: 10)")
    add("--chains", type=int, metavar="N", help="in each run (default: 20)")
    add("--seed", type=int, metavar="N", help="default: 0")
    command.set_defaults(measure="mse")


def _run(options: Namespace) -> int:
    from cutsetviz.api.projects import racers_by_key
    from cutsetviz.api.racing.functions import run_race
    from cutsetviz.api.racing.outcomes import contest_of
    from cutsetviz.cli.project import chosen_project, with_settings
    from cutsetviz.experiments.race import Race
    from cutsetviz.figures.race_scene import RaceScene

    project, notices = chosen_project(options)
    typed = racers_by_key(options.racers.split(",")) if options.racers else {}
    with progress_bar(sys.stderr) as progress:
        result = run_race(with_settings(project, options), typed, progress or (lambda _: None))
    race = contest_of(result).experiment
    assert isinstance(race, Race)
    scene = RaceScene(race, "mse")
    lines = _lines(scene.table(), [*result.verdicts, *scene.notes()])
    # The notes already name the racers that were not run.
    warnings = result.warnings if options.json else scene.warnings()
    return report(options, Namespace(**asdict(result)), lines, [*notices, *warnings])


def _lines(table: dict[str, Any], sentences: list[str]) -> Iterator[str]:
    yield from aligned([table["header"], *(row["cells"] for row in table["rows"])])
    yield ""
    yield from sentences
