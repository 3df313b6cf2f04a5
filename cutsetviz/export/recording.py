"""All that the Step page would ask the server for about a run, worked out beforehand."""

import json
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from cutsetviz.export.moments import Moment, extent_of, moments
from cutsetviz.figures.arithmetic import cluster_details, message_details
from cutsetviz.figures.notation import Scene
from cutsetviz.figures.playback import Run
from cutsetviz.inference.budget import table_entries
from cutsetviz.sampling.plan import Plan

_MOST_SAMPLES, _MOST_FRAMES = 100, 2500
_MOST_FRAME_CHARACTERS, _MOST_TABLE_CHARACTERS = 1_500_000, 1_500_000
_BRIEF_SAMPLES, _BRIEF_CHARACTERS = 3, 100_000
# Work is counted in table entries, so that the file does not depend on the computer's speed.
_MOST_WORK, _WORK_OF_A_CLUSTER = 150_000_000, 12_000

_Request = tuple[tuple[int, ...], tuple[int, ...]]
"""The cutset's values, and a cluster or the two ends of a message."""


class Recording(NamedTuple):
    """`extent` says how much of the run the frames hold."""

    frames: list[Scene]
    extent: str
    requests: list[_Request]


def record(run: Run, is_brief: bool = False) -> Recording:
    """Whole samples, unless even the first is too long."""
    last = run.origin + (_BRIEF_SAMPLES if is_brief else _MOST_SAMPLES)
    room = _BRIEF_CHARACTERS if is_brief else _MOST_FRAME_CHARACTERS
    most = min(_MOST_FRAMES, _MOST_WORK // max(run.dearest_plan.largest_table, 1))
    told: list[Moment] = []
    characters = whole = 0
    for moment in moments(run):
        characters += len(json.dumps(moment.frame))
        is_full = len(told) == most or (told and characters > room)
        if is_full or (moment.frame["sample"] > last and (is_brief or run.mode != "conditioning")):
            break
        told.append(moment)
        whole = len(told) if moment.frame["kind"] == "estimate" else whole
    told = told[:whole] or told
    frames = [moment.frame for moment in told]
    return Recording(
        frames, extent_of(run, frames[-1], len(frames)), list(_requests(run.plan, told))
    )


def is_near(run: Run) -> bool:
    """Whether the run's origin is soon reached."""
    plan = run.dearest_plan
    steps = _WORK_OF_A_CLUSTER * (len(plan.tree.clusters) + len(plan.network) // 10)
    return run.origin * (plan.entries_per_sample + steps) <= _MOST_WORK


def tables(plan: Plan, requests: Iterable[_Request]) -> tuple[dict[str, Scene], bool]:
    """The details of messages and clusters by "values/subject", and whether all had room."""
    clusters = plan.tree.clusters
    cost = sum(_WORK_OF_A_CLUSTER + table_entries(plan.network, each) for each in clusters)
    found: dict[str, Scene] = {}
    characters = 0
    for values, subject in dict.fromkeys(requests):
        if characters > _MOST_TABLE_CHARACTERS or len(found) * cost > _MOST_WORK:
            return found, False
        details = _first_page(plan, dict(zip(plan.cutset, values, strict=True)), subject)
        found["/".join(",".join(map(str, part)) for part in (values, subject))] = details
        characters += len(json.dumps(details))
    return found, True


def _requests(plan: Plan, told: Sequence[Moment]) -> Iterator[_Request]:
    """Sample by sample: first the messages as they are sent, then whatever else can be clicked."""
    subjects: list[tuple[int, ...]] = [(c,) for c in range(len(plan.tree.clusters))]
    subjects += [ends for a, b in plan.tree.edges for ends in ((a, b), (b, a))]
    waiting: dict[tuple[int, ...], None] = {}
    done: set[tuple[int, ...]] = set()
    for moment in told if subjects else ():
        values = tuple(moment.values[v] for v in plan.cutset)
        waiting[values] = None
        if send := moment.frame.get("send"):
            yield values, send
        if moment.frame["kind"] == "estimate" or moment is told[-1]:
            yield from (
                (each, subject) for each in waiting if each not in done for subject in subjects
            )
            done.update(waiting)
            waiting.clear()


def _first_page(plan: Plan, state: Mapping[int, int], subject: tuple[int, ...]) -> Scene:
    if len(subject) == 1:
        details = cluster_details(plan, state, subject[0], 0)
    else:
        details = message_details(plan, state, subject[0], subject[1], 0)
    if (shown := len(details["rows"])) < details["rowCount"]:
        note = f"This file holds the first {shown} of {details['rowCount']:,} rows."
        details |= {"note": f"{note} {details['note']}", "rowCount": shown}
    return details
