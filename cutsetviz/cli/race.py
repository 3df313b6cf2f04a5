"""`cutsetviz race`: the Race page's measurements and verdicts."""

from argparse import Namespace
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from cutsetviz.cli.arguments import Commands, add_cutset_choice, add_problem_arguments, new_command
from cutsetviz.cli.output import report
from cutsetviz.cli.text import aligned


@dataclass(frozen=True)
class _Outcome:
    mse: dict[str, float | None] | None
    samples: int | None
    ranking: dict[str, list[list[str]]]
    verdicts: list[str]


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
    from cutsetviz.cli.project import chosen_project, finished, racer_names, with_settings
    from cutsetviz.experiments.curves import error_at
    from cutsetviz.experiments.line_up import new_race
    from cutsetviz.experiments.verdict import standing
    from cutsetviz.figures.race_scene import COSTS, RaceScene, is_estimated

    project, notices = chosen_project(options)
    race = finished(new_race(with_settings(project, options)))
    scene = RaceScene(race, "mse")
    name = {lane.racer.key: lane.racer.key for lane in race.entries}
    name |= racer_names(options.racers) if options.racers else {}
    samplers = {
        lane.racer.key: lane.points for lane in race.entries if lane.racer.method.is_sampler
    }
    reached = standing(samplers, "mse", "samples")
    samples = int(reached.amount) if reached else None
    errors = {
        name[lane.racer.key]: error_at(lane.points, "mse", "samples", samples or float("inf"))
        for lane in race.entries
    }
    mse = {racer: error.mean if error else None for racer, error in errors.items()}
    result = _Outcome(
        None if is_estimated(race.instances) else mse,
        samples,
        {cost: [[name[key] for key in place] for place in scene.places(cost)] for cost in COSTS},
        scene.verdicts(),
    )
    refusals = [
        f"{each.racer.label} was not run. {each.refusal}" for each in race.entries if each.refusal
    ]
    lines = _lines(scene.table(), [*result.verdicts, *scene.notes()])
    return report(options, result, lines, [*notices, *scene.warnings(), *refusals * options.json])


def _lines(table: dict[str, Any], sentences: list[str]) -> Iterator[str]:
    yield from aligned([table["header"], *(row["cells"] for row in table["rows"])])
    yield ""
    yield from sentences
