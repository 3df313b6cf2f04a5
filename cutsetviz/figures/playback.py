"""An endless run as narrated frames, made a piece at a time as the player asks for them."""

import time
from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from itertools import groupby, islice

from cutsetviz.checkpoints import checkpoint, long_work
from cutsetviz.errors import TooLargeError
from cutsetviz.experiments.replay import events_after, sampled_tuples
from cutsetviz.figures.narration import Mode, Narrator
from cutsetviz.figures.notation import Scene, count, plural
from cutsetviz.figures.stepping.blocks import blocked_frames
from cutsetviz.figures.stepping.ledger import CHAIN_CAPTION, ROWS, Ledger
from cutsetviz.figures.stepping.propagation import propagation_frames
from cutsetviz.figures.stepping.weighting import weighting_frames
from cutsetviz.figures.tuple_map import walk_so_far
from cutsetviz.inference.budget import smaller_w, table_entries
from cutsetviz.sampling import events
from cutsetviz.sampling.blocking import block_plans
from cutsetviz.sampling.conditioning import conditioning_events
from cutsetviz.sampling.plan import Plan
from cutsetviz.sampling.stepper import MessageSchedule

LARGEST_TABLE = 2**20
_PIECE_FRAMES = 500
_PIECE_SECONDS = 0.4


@dataclass(frozen=True)
class Run:
    """What is played: the samples, tuples or rounds that follow the first `origin`.

    Only blocked Gibbs has a `w`, which bounds the width of its blocks.
    """

    plan: Plan
    mode: Mode
    schedule: MessageSchedule
    seed: int
    origin: int = 0
    w: int | None = None

    @property
    def dearest_plan(self) -> Plan:
        """The one with the largest table, of all that the run works through."""
        if self.w is None:
            return self.plan
        blocks = block_plans(self.plan.network, self.plan.evidence, self.w)
        return max(blocks, key=lambda block: block.largest_table)


class Playback:
    """Keeps only its latest piece, so memory does not grow with the length of the run."""

    def __init__(self, run: Run) -> None:
        if (plan := run.dearest_plan).largest_table > LARGEST_TABLE:
            raise TooLargeError(
                f"This cutset leaves a table of {count(plan.largest_table)} entries, too "
                f"large to step through. {smaller_w(plan.network, plan.tree)}"
            )
        self.run = run
        self._frames: Iterator[Scene] | None = None
        self._piece: Scene = {"offset": 0, "frames": [], "last": False}

    def piece(self, offset: int) -> Scene:
        """The frames from number `offset` on, and whether the run ends with them."""
        if offset == self._piece["offset"] and self._piece["frames"]:
            return self._piece
        return long_work("The run of the chain", (self, offset), partial(self._make_piece, offset))

    def _make_piece(self, offset: int) -> Scene:
        told = self._piece["offset"] + len(self._piece["frames"])
        # Taken out meanwhile, since a source that is stopped halfway cannot go on.
        source, self._frames = self._frames, None
        if source is None or offset < told:
            source, told = run_frames(self.run), 0
        deadline = time.perf_counter() + _PIECE_SECONDS
        frames, last = [], True
        for frame in islice(source, offset - told, None):
            frames.append(frame)
            if len(frames) == _PIECE_FRAMES or time.perf_counter() > deadline:
                last = False
                break
        self._frames, self._piece = source, {"offset": offset, "frames": frames, "last": last}
        return self._piece


def run_frames(run: Run) -> Iterator[Scene]:
    network, evidence = run.plan.network, run.plan.evidence
    if run.w is not None:
        return blocked_frames(run.plan, run.w, run.seed, run.origin)
    if run.mode == "weighting":
        return weighting_frames(network, evidence, run.seed, run.origin)
    if run.mode == "propagation":
        return propagation_frames(network, evidence, run.origin)
    return _with_ledger(run, _narrated(run)) if run.mode == "gibbs" else _folded(_narrated(run))


def _narrated(run: Run) -> Iterator[Scene]:
    narrator = Narrator(run.plan, run.mode, run.mode != "cutset" or run.schedule == "theorem")
    source = _events(run, run.schedule)
    tally = _Tally(run) if run.mode == "cutset" and run.plan.cutset else None
    for event in source if run.origin else ():
        checkpoint()
        counts = tally.after(event) if tally and narrator.done == run.origin - 1 else None
        narrator.follow(event)
        if isinstance(event, events.Estimate | events.Weigh) and event.number == run.origin:
            yield _arrival(run, narrator, event) | {"counts": counts}
            break
    for event in source:
        checkpoint()
        frames = narrator.tell(event)
        if tally and frames and frames[0]["line"] not in ("start", "prepare"):
            frames[0]["counts"] = frames[-1]["counts"] = tally.after(event)
        yield from frames


def _folded(frames: Iterator[Scene]) -> Iterator[Scene]:
    """The last of a run of messages of 1s speaks for all. The rest stay, as links count them."""
    for is_ones, group in groupby(frames, lambda frame: frame.pop("ones", False)):
        if not is_ones:
            yield from group
            continue
        *passed, last = group
        opening = (
            f"{len(passed) + 1:,} messages in a row are all 1s, and change nothing."
            if passed
            else "Cluster {} sends cluster {} all 1s, which change nothing.".format(
                *(cluster + 1 for cluster in last["send"])
            )
        )
        yield from (frame | {"folded": True} for frame in passed)
        reason = "Where nothing is observed, a table's probabilities just add up to 1."
        yield last | {"text": f"{opening} {reason}"}


def _with_ledger(run: Run, frames: Iterator[Scene]) -> Iterator[Scene]:
    """Gibbs's samples as rows, each filled in as its variables are redrawn."""
    plan = run.plan
    ledger, drawn = Ledger(plan.network, plan.cutset, is_weighted=False), dict[int, int]()
    skipped = max(run.origin - ROWS, 0)
    earlier = sampled_tuples(plan, run.seed, run.origin - skipped, skipped).tolist()
    for sample, states in enumerate(earlier, skipped + 1):
        ledger.write(sample, dict(zip(sorted(plan.cutset), states, strict=True)))
    for frame in frames:
        if frame["kind"] == "start":
            ledger.write(0, frame["values"])
        elif frame["kind"] == "draw" and frame["values"].keys() & ledger.shown:
            drawn = ({} if plan.cutset[0] in frame["values"] else drawn) | frame["values"]
            ledger.write(frame["sample"], drawn)
        elif frame["kind"] != "arrival":
            yield frame
            continue
        yield frame | {"ledger": ledger.scene(CHAIN_CAPTION)}


def _events(
    run: Run, schedule: MessageSchedule
) -> Iterator[events.Event | events.ConditioningEvent]:
    if run.mode == "conditioning":
        return conditioning_events(run.plan)
    return events_after(run.plan, run.seed, schedule, _skipped(run))


def _skipped(run: Run) -> int:
    """The origin's sample is run for its messages, and the one before so that they count true."""
    return max(run.origin - (2 if run.mode == "cutset" else 1), 0)


def _arrival(run: Run, narrator: Narrator, event: events.Estimate | events.Weigh) -> Scene:
    """The first frame of a run that starts in the middle."""
    noun = "tuple" if run.mode == "conditioning" else "sample"
    text = f"These are the estimates after {plural(run.origin, noun)}."
    if noun == "tuple" and run.origin == table_entries(run.plan.network, run.plan.cutset):
        text = "Every tuple has been added in, so the answer is exact."
    frame = {
        "kind": "arrival",
        "line": "average",
        "sample": run.origin,
        "text": text,
        "values": dict(narrator.values),
        "held": sorted(narrator.held),
        **narrator.changes(event),
    }
    return frame | walk_so_far(run.plan, run.seed, run.origin) if noun == "sample" else frame


class _Tally:
    """The messages of the current sample under both schedules, compared at each joint."""

    def __init__(self, run: Run) -> None:
        self._played = run.schedule
        self._edges = len(run.plan.tree.edges)
        self._counts = {"theorem": 0, "plain": 0}
        self._finished = False
        self._theorem_counts = _theorem_counts(run)

    def after(self, event: events.Event | events.ConditioningEvent) -> dict[str, int]:
        if self._finished:
            self._counts = dict.fromkeys(self._counts, 0)
        self._finished = isinstance(event, events.Estimate)
        if isinstance(event, events.Message) and event.phase != "inward":
            self._counts[self._played] += 1
        elif isinstance(event, events.Joint | events.Estimate):
            if self._played == "plain":
                self._counts["theorem"] = next(self._theorem_counts)
            else:
                # Running the plain schedule would be slow, and needless: it sends a message
                # along every edge for each joint, and both ways for the marginals.
                self._counts["plain"] += self._edges * (2 if self._finished else 1)
        return dict(self._counts)


def _theorem_counts(run: Run) -> Iterator[int]:
    sent, done = 0, _skipped(run)
    for event in _events(run, "theorem"):
        sent += isinstance(event, events.Message) and event.phase != "inward"
        if isinstance(event, events.Joint | events.Estimate) and done >= run.origin - 1:
            yield sent
        if isinstance(event, events.Estimate):
            sent, done = 0, event.number
