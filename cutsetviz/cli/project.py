"""From the options of `export` or `race` to a project, and running its experiments."""

import sys
from argparse import Namespace
from dataclasses import replace
from pathlib import Path
from typing import Any, TypeVar

from cutsetviz.api import projects
from cutsetviz.api.inputs import open_network
from cutsetviz.api.options import check_whole
from cutsetviz.cli.problem import cutset_names, read_findings
from cutsetviz.cli.text import progress_bar
from cutsetviz.errors import CutsetvizError
from cutsetviz.experiments.line_up import (
    require_something_to_sample,
)
from cutsetviz.experiments.race import Race
from cutsetviz.experiments.sweep import Sweep
from cutsetviz.figures.layout import completed_positions
from cutsetviz.formats.disk import read_bytes
from cutsetviz.formats.opening import open_project
from cutsetviz.inference.support import require_possible
from cutsetviz.model.project import LARGEST_SEED, CutsetChoice, Project
from cutsetviz.model.settings import RANGES
from cutsetviz.model.titles import Directory

_Experiment = TypeVar("_Experiment", Race, Sweep)


def chosen_project(options: Namespace) -> tuple[Project, tuple[str, ...]]:
    """A saved project brings its own evidence, cutset and settings, which the options replace."""
    file = open_network(options.network)
    network = file.network
    findings, likelihoods = read_findings(options, network)
    path = Path(options.network)
    project = (
        open_project(read_bytes(path), path.name).project if path.is_file() else Project(network)
    )
    notices = list(file.notices)
    positions = completed_positions(network, file.positions, notices.append)
    changes: dict[str, Any] = {"positions": positions}
    if options.evidence or options.evidence_file or options.likelihood:
        changes["findings"] = findings
        changes["likelihoods"] = {network.names[v]: each for v, each in likelihoods.items()}
    if options.seed is not None:
        check_whole("seed", options.seed, 0, LARGEST_SEED)
        changes["seed"] = options.seed
    if options.loop:
        changes["cutset"] = CutsetChoice()
    elif options.w is not None:
        check_whole("w", options.w, 0)
        changes["cutset"] = CutsetChoice("w", options.w)
    elif (typed := cutset_names(network, options.cutset)) is not None:
        names = [network.names[v] for v in map(Directory.of_variables(network).index, typed)]
        changes["cutset"] = CutsetChoice("own", own=tuple(names))
        if observed := [
            name for name in names if name in changes.get("findings", project.findings)
        ]:
            raise CutsetvizError(f"'{observed[0]}' is observed, so it cannot be in the cutset.")
    project = replace(project, **changes)
    require_possible(project.network, project.evidence)
    return project, tuple(notices)


def with_settings(project: Project, options: Namespace) -> Project:
    require_something_to_sample(project)
    names = ("seconds", "samples", "repeats", "chains", "measure")
    given = {name: value for name in names if (value := getattr(options, name)) is not None}
    for name in given.keys() & RANGES:
        least, most = RANGES[name]
        if not least <= given[name] <= most:
            raise CutsetvizError(f"--{name} must be from {least:,} to {most:,}, not {given[name]}.")
    for budget in given.keys() & {"seconds", "samples"}:
        given["budget"] = budget
    project = replace(project, settings=replace(project.settings, **given))
    if options.racers is None:
        return project
    return projects.with_racers(project, projects.racers_by_key(options.racers.split(",")))


def finished(experiment: _Experiment) -> _Experiment:
    with progress_bar(sys.stderr) as progress:
        return projects.finished(experiment, progress or (lambda _: None))
