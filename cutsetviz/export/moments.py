"""What the Step page holds after each frame, as web/player/timeline.js works it out."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace

from cutsetviz.figures.notation import Scene, plural
from cutsetviz.figures.playback import Playback, Run, run_frames
from cutsetviz.figures.stepping.modes import ALGORITHMS

_TRAIL = 8
_CARRIED = ("variable", "board", "estimates", "counts", "sum", "ledger")


@dataclass(frozen=True)
class Moment:
    """`messages` has each one's status. `visits` and `trail` are cells of the map of tuples.

    `arcs` has belief propagation's messages, and whether each brought news a second time.
    """

    frame: Scene = field(default_factory=dict)
    values: Mapping[int, int] = field(default_factory=dict)
    variable: int | None = None
    blanket: Sequence[int] = ()
    board: Scene | None = None
    estimates: Mapping[int, Sequence[float]] = field(default_factory=dict)
    counts: Mapping[str, int] | None = None
    messages: Mapping[tuple[int, int], str] = field(default_factory=dict)
    sum: Scene | None = None
    ledger: Scene | None = None
    arcs: Mapping[tuple[int, int], bool] = field(default_factory=dict)
    tags: Mapping[int, str] = field(default_factory=dict)
    last_sent: Sequence[int] = ()
    visits: Counter[int] = field(default_factory=Counter)
    trail: tuple[int, ...] = ()


def moments(run: Run) -> Iterator[Moment]:
    """Endless, unless the run is conditioning or belief propagation."""
    moment = Moment()
    for frame in _frames(run):
        changes: Scene = {key: frame[key] for key in _CARRIED if key in frame}
        if "variable" in frame:
            changes["blanket"] = frame.get("blanket", ())
        if "send" in frame or changes.get("variable") is not None:
            changes["last_sent"] = frame.get("send", ())
        if "beliefs" in frame:
            changes["estimates"] = {**moment.estimates, **frame["beliefs"]}
        changes["arcs"] = {
            **moment.arcs,
            **{(a, b): again for a, b, again in frame.get("arcs", ())},
        }
        changes["tags"] = {**moment.tags, **frame.get("tags", {})}
        values = {} if frame.get("clear") else {**moment.values, **frame.get("values", {})}
        moment = replace(
            moment, frame=frame, values=values, messages=_messages(moment, frame), **changes
        )
        if run.mode not in ("weighting", "propagation"):
            moment = _walked(moment, run)
        yield moment


def position_of(run: Run, kind: str, sample: int) -> int:
    """The first frame of this kind in this sample; failing that, the last of the sample or run."""
    kinds = (kind, "estimate", *(("pick",) if kind == "draw" else ()))
    position = 0
    for position, frame in enumerate(_frames(run)):
        if frame["sample"] == sample and frame["kind"] in kinds:
            return position
    return position


def extent_of(run: Run, last: Scene, steps: int) -> str:
    """In words, how much of the run this many steps show, if they end with the frame `last`."""
    noun = ALGORITHMS[run.mode].unit
    if last["kind"] != "estimate":
        return f"{plural(steps, 'step')} of one {noun}"
    amount = plural(last["sample"] - run.origin, noun)
    return f"all {amount}" if last["line"] == "end" and last["sample"] > 1 else amount


def _frames(run: Run) -> Iterator[Scene]:
    # A playback refuses a run whose tables are too large to step through.
    return run_frames(Playback(run).run)


def _messages(before: Moment, frame: Scene) -> dict[tuple[int, int], str]:
    messages = dict(before.messages)
    if frame["kind"] in ("turn", "candidate"):
        messages |= {edge: "held" for edge, status in messages.items() if status == "fresh"}
    messages |= dict.fromkeys(frame.get("held", ()), "held")
    messages |= dict.fromkeys(frame.get("stale", ()), "stale")
    return messages | ({frame["send"]: "fresh"} if "send" in frame else {})


def _walked(moment: Moment, run: Run) -> Moment:
    frame = moment.frame
    visits, trail = frame.get("visits", moment.visits), tuple(frame.get("trail", moment.trail))
    # A candidate is only tried, and a block may be half drawn: the chain is not there.
    if "values" in frame and frame["kind"] != "candidate" and not frame.get("pending"):
        cell = 0
        for v in sorted(run.plan.cutset):
            cell = cell * run.plan.network.sizes[v] + moment.values[v]
        trail += (cell,) * (trail[-1:] != (cell,))
    if frame["kind"] == "estimate":
        visits = visits + Counter(trail[-1:])
    return replace(moment, visits=visits, trail=trail[-_TRAIL:])
