"""Blocked Gibbs as frames: forget a block, solve it given the rest, and draw it (equation 19)."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import product as combinations

from cutsetviz.checkpoints import checkpoint
from cutsetviz.experiments.replay import blocked_events_after, sampled_tuples
from cutsetviz.figures.graph_scene import bar_lengths
from cutsetviz.figures.narration import MOST_ENTRIES_SHOWN, estimate_changes, new_frame
from cutsetviz.figures.notation import Scene, assignment, assignments, names, number, plural
from cutsetviz.figures.stepping.ledger import CHAIN_CAPTION, ROWS, Ledger
from cutsetviz.figures.tuple_map import walk_so_far
from cutsetviz.inference.budget import table_entries
from cutsetviz.inference.factor import product, table_factor
from cutsetviz.model.network import Floats, Network
from cutsetviz.sampling.blocking import Enter, Solved, block_order, block_plans
from cutsetviz.sampling.events import Draw, Estimate, Start
from cutsetviz.sampling.plan import Plan


def blocks_of(plan: Plan, w: int) -> list[tuple[int, ...]]:
    return [block_order(each) for each in block_plans(plan.network, plan.evidence, w)]


def blocked_frames(plan: Plan, w: int, seed: int, origin: int) -> Iterator[Scene]:
    """`plan` is Gibbs's. A block's messages are not told one by one."""
    network, blocks = plan.network, blocks_of(plan, w)
    ledger = Ledger(network, [v for block in blocks for v in block], is_weighted=False)
    skipped = max(origin - ROWS, 0)
    earlier = sampled_tuples(plan, seed, origin - skipped, skipped, w).tolist()
    for sample, states in enumerate(earlier, skipped + 1):
        ledger.write(sample, dict(zip(sorted(plan.cutset), states, strict=True)))
    sample, drawn = max(origin, 1), dict[int, int]()
    block: tuple[int, ...] = ()
    given: Mapping[int, int] = {}
    chances: Floats | None = None
    for event in blocked_events_after(plan, w, seed, sample - 1):
        checkpoint()
        frames = []
        match event:
            case Estimate() if sample == origin:
                text = f"These are the estimates after {plural(origin, 'sample')}."
                changes = estimate_changes(network, event) | walk_so_far(plan, seed, origin, w)
                changes |= {"values": dict(event.state), "ledger": ledger.scene(CHAIN_CAPTION)}
                frames = [new_frame("arrival", "average", text, **changes)]
            case _ if sample == origin:
                pass
            case Start():
                ledger.write(0, event.state)
                changes = {"values": event.state, "ledger": ledger.scene(CHAIN_CAPTION)}
                frames = [new_frame("start", "start", _opening(len(blocks), w), **changes)]
            case Enter():
                block, given = blocks[event.number], event.given
                text = (
                    f"Block {event.number + 1} of {len(blocks)}: forget {names(network, block, 5)}"
                    f"{', and hold all else still' * bool(given)}."
                )
                changes = {"variable": None, "blanket": block, "pending": block, "board": None}
                frames = [new_frame("turn", "next", text, **changes)]
            case Solved():
                chances = _joint_chances(plan, block, given)
                frames = [_solved(network, block, chances, event.terms)]
            case Draw():
                drawn[event.variable] = event.value
                if chances is None or len(block) == 1:
                    frames = [_draw(network, block, event)]
                elif event.variable == block[-1]:
                    frames = [_joint_draw(network, block, chances, drawn)]
                if frames and frames[0]["values"].keys() & ledger.shown:
                    ledger.write(sample, drawn)
                    frames[0]["ledger"] = ledger.scene(CHAIN_CAPTION)
            case Estimate():
                text = (
                    f"Sample {sample:,} is done. Each variable adds its exact chances given the "
                    "other blocks."
                )
                frames = [
                    new_frame("estimate", "average", text, **estimate_changes(network, event))
                ]
        yield from (frame | {"sample": sample} for frame in frames)
        if isinstance(event, Estimate):
            sample, drawn = sample + 1, {}


def _opening(blocks: int, w: int) -> str:
    if blocks == 1:
        return (
            f"At w = {w} all the variables fit one block, so every sample is drawn afresh. Choose "
            "a smaller w to see several blocks."
        )
    return (
        f"Every unobserved variable gets a value, as in Gibbs. They are redrawn in {blocks} "
        f"blocks, each of width at most {w}."
    )


def _joint_chances(plan: Plan, block: Sequence[int], given: Mapping[int, int]) -> Floats | None:
    """None if the block has too many tuples to show."""
    network = plan.network
    if table_entries(network, block) > max(MOST_ENTRIES_SHOWN, network.sizes[block[0]]):
        return None
    fixed = {**plan.evidence, **given}
    owners = {v for member in block for v in (member, *network.children[member])}
    return product(table_factor(network, v, fixed) for v in sorted(owners)).normalised().ravel()


def _joint_board(network: Network, scope: Sequence[int], chances: Floats) -> Scene:
    tuples = combinations(*(network.variables[v].states for v in scope))
    return {
        "corner": names(network, scope, len(scope)),
        "columns": [", ".join(each) for each in tuples],
        "rows": [["chance", [number(p) for p in chances]]],
    }


def _joint_draw(
    network: Network, block: tuple[int, ...], chances: Floats, drawn: Mapping[int, int]
) -> Scene:
    """The engine draws it variable by variable, so there is no one random number to show."""
    values, column = {v: drawn[v] for v in sorted(block)}, 0
    for v, state in values.items():
        column = column * network.sizes[v] + state
    board = _joint_board(network, sorted(block), chances)
    board |= {"marked": column, "strip": {"shares": bar_lengths(chances)}}
    text = f"One column is drawn, by its chance: {assignments(network, values, 3)}, together."
    return new_frame("pick", "draw", text, values=values, board=board, pending=())


def _solved(
    network: Network, block: Sequence[int], chances: Floats | None, terms: Mapping[int, Floats]
) -> Scene:
    """A small block shows all its tuples, and a larger one each variable's own chance."""
    if chances is not None:
        text = "These are the block's exact chances, given all the values outside it."
        board = _joint_board(network, sorted(block), chances)
    else:
        shown = block[:MOST_ENTRIES_SHOWN]
        text = "Messages within the block give its exact chances, given all the values outside it."
        board = {
            "corner": "probability of",
            "columns": [assignment(network, v, 0) for v in shown],
            "rows": [["chance", [number(terms[v][0]) for v in shown]]],
            "hidden": len(block) - len(shown),
        }
    return new_frame("joint", "joint", text, board=board, pending=block)


def _draw(network: Network, block: tuple[int, ...], event: Draw) -> Scene:
    variable, place = network.variables[event.variable], block.index(event.variable)
    pending = block[place + 1 :]
    if place:
        given = f", given the new {names(network, block[:place], 3)}"
    else:
        given = ", with the rest of its block summed out" * bool(pending)
    text = (
        f"Draw {variable.name}{given}: {event.uniform:.3f} lands on "
        f"{assignment(network, event.variable, event.value)}."
    )
    board = {
        "corner": variable.name,
        "columns": variable.states,
        "rows": [["chance", [number(p) for p in event.distribution]]],
        "marked": event.value,
        "strip": {"shares": bar_lengths(event.distribution), "uniform": event.uniform},
    }
    changes = {"variable": event.variable, "blanket": block, "pending": pending}
    return new_frame(
        "pick", "draw", text, values={event.variable: event.value}, board=board, **changes
    )
