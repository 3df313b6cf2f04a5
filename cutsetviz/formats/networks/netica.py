"""Netica (.dne, .dnet), from the layout of 1995 on."""

import bisect
import dataclasses
import itertools
from array import array
from collections.abc import Mapping, Sequence
from functools import partial

import numpy as np

from cutsetviz.formats.networks.netica_syntax import IMPOSSIBLE, Block, read_blocks
from cutsetviz.formats.parsing.draft import Draft, TableMaker, missing_table
from cutsetviz.formats.parsing.limits import check_state_count, check_variable_count
from cutsetviz.formats.parsing.nested_lists import NestedNumbers
from cutsetviz.formats.parsing.numerals import to_floats
from cutsetviz.formats.parsing.problems import LineError, shown, unsupported_node
from cutsetviz.formats.parsing.tables import Family
from cutsetviz.model.names import first_repeat
from cutsetviz.model.network import Floats

_FINDINGS_NOTICE = "The findings stored for {} were not loaded. Enter them as evidence."
_OLD_LAYOUT_NOTICE = "Rows of {} leave out their last probability; it was taken to be the rest."
_NO_PRIOR_NOTICE = "The file gives no table for {}, so all states are equally likely, as in Netica."
_SUBTRACTION_NOISE = 1e-15


def read(text: str) -> Draft:
    draft, blocks = Draft(), read_blocks(text)
    draft.name = next(blocks).name
    templates: dict[str, Block] = {}
    for block in blocks:
        if block.kind == "define node":
            check_variable_count(len(templates) + 1, block.line)
            templates[block.name] = _with_inherited(block, templates)
        elif block.kind in ("node", "param"):
            _read_node(_with_inherited(block, templates), draft)
        elif block.probs or "states" in block.fields:
            raise LineError(block.line, f"Expected 'node', but found {shown(block.kind)}.")
    return draft


def _with_inherited(node: Block, templates: Mapping[str, Block]) -> Block:
    """The node, with the fields that it leaves open taken from its `define node` templates."""
    for base in node.bases:
        if base not in templates:
            raise LineError(
                node.line, f"{shown(node.name)} inherits from {shown(base)}, which is not defined."
            )
        fields = templates[base].fields | node.fields
        node = dataclasses.replace(node, fields=fields, probs=node.probs or templates[base].probs)
    return node


def _read_node(node: Block, draft: Draft) -> None:
    kind = node.word("kind") or "nature"
    if kind in ("constant", "assume"):  # titles, and parameters of equations
        return
    if kind != "nature":
        raise unsupported_node(node.line, node.name, kind)
    if any(to_floats([delay]) != [0] for delay in node.fields.get("delays", []) if delay):
        raise unsupported_node(node.line, node.name, "time-delayed")
    states = _state_names(node)
    draft.declare(node.name, states, node.line)
    draft.entitle(node.name, "".join(node.fields.get("title", [])))
    for state, title in enumerate(node.fields.get("statetitles", [])[: len(states)]):
        draft.entitle(node.name, title, state)
    line = node.probs.line if node.probs else node.line
    draft.add_table(node.name, node.fields.get("parents", []), line, _table_maker(node, draft))
    draft.place(node.name, to_floats(node.fields.get("center", [])))
    if node.fields.keys() & {"evidence", "likelihood"}:
        draft.note(node.name, _FINDINGS_NOTICE)


def _state_names(node: Block) -> Sequence[str]:
    """Names, else titles, else levels, else numbers. A continuous node counts if it is cut up."""
    levels = node.fields.get("levels", [])
    if node.word("discrete") == "false":
        if not levels:
            raise unsupported_node(node.line, node.name, "continuous")
        levels = [f"{low} to {high}" for low, high in itertools.pairwise(levels)]
    if states := node.fields.get("states"):
        return states
    titles = [title.strip() for title in node.fields.get("statetitles", [])]
    for names in (titles, levels):
        if names and all(names) and first_repeat(names) is None:
            return names
    stated = node.word("numstates")
    count = int(stated) if stated.isdecimal() and len(stated) < 10 else len(levels or titles)
    check_state_count(node.name, count, node.line)
    return [str(number) for number in range(count)]


def _table_maker(node: Block, draft: Draft) -> TableMaker:
    if "functable" in node.fields and (node.probs is None or node.word("chance") == "determin"):
        return partial(_function_table, node)
    if node.probs is not None:
        return partial(_probability_table, node.probs, draft)
    if "equation" in node.fields:
        raise LineError(
            node.line,
            f"'{node.name}' has only an equation, which is not supported. In Netica, choose "
            "'Equation to Table' and save again.",
        )
    if node.fields.get("parents"):
        raise missing_table(node.name, node.line)
    draft.note(node.name, _NO_PRIOR_NOTICE)
    return lambda family: np.full((1, family.width), 1 / family.width)


def _probability_table(probs: NestedNumbers, draft: Draft, family: Family) -> Floats:
    short = family.width - 1
    if probs.row_words:
        return _spelled_out(probs, family).rows(family)
    if short and probs.list_lengths == {short} and len(probs.numbers) == family.row_count * short:
        draft.note(family.child.name, _OLD_LAYOUT_NOTICE)
        given = probs.numbers.reshape(family.row_count, short)
        with np.errstate(over="ignore", invalid="ignore"):
            rest = 1 - given.sum(axis=1)
        return np.column_stack([given, np.where(rest > _SUBTRACTION_NOISE, rest, 0.0)])
    return probs.rows(family)


def _spelled_out(probs: NestedNumbers, family: Family) -> NestedNumbers:
    """The word "#k" is a row certain of state k, and "@imposs" is a zero or a row of zeros."""
    width = family.width
    certain = sum(word.startswith("#") for _, word in probs.row_words)
    impossible = len(probs.row_words) - certain
    lacking = family.row_count * width - len(probs.numbers) - certain * width
    zeros = width if lacking == impossible * width else 1
    if lacking < impossible * zeros:
        raise family.error(f"has more than its {family.row_count} rows.")
    numbers, start = array("d"), 0
    for offset, word in probs.row_words:
        numbers.extend(probs.numbers[start:offset])
        start = offset
        if not word.startswith("#"):
            if len(numbers) % zeros:
                raise family.error(f"has too few numbers in a row with '{IMPOSSIBLE}'.")
            numbers.extend([0] * zeros)
        elif int(word[1:]) >= width or len(numbers) % width:
            raise family.error("has a state number ('#') that is too large or not a whole row.")
        else:
            numbers.extend(state == int(word[1:]) for state in range(width))
    whole = np.concatenate([numbers, probs.numbers[start:]])
    return probs._replace(numbers=whole)


def _function_table(node: Block, family: Family) -> Floats:
    """Each entry is a state's name, its number after "#", or a value of the variable."""
    states = family.child.states
    named = {f"#{k}": state for k, state in enumerate(states)} | {state: state for state in states}
    levels = _levels(node)
    is_cut_up = node.word("discrete") == "false" and len(levels) == len(states) + 1
    by_level = dict(zip(levels, states, strict=True)) if len(levels) == len(states) else {}

    def state_of(entry: str) -> str | None:
        if entry.lower() == IMPOSSIBLE:
            return None
        if entry in named or (value := to_floats([entry])) is None:
            return named.get(entry, entry)
        if is_cut_up and (interval := _interval(levels, value[0])) is not None:
            return states[interval]
        return by_level.get(value[0], entry)

    return family.from_outcomes(list(map(state_of, node.fields["functable"])))


def _levels(node: Block) -> list[float]:
    words = [word.upper().replace("INFINITY", "1e999") for word in node.fields.get("levels", [])]
    return to_floats(words) or []


def _interval(bounds: Sequence[float], value: float) -> int | None:
    """An interval holds its lower bound, and the highest its upper bound too."""
    last = len(bounds) - 2
    if bounds[0] > bounds[-1]:
        from_below = _interval(bounds[::-1], value)
        return None if from_below is None else last - from_below
    if not bounds[0] <= value <= bounds[-1]:
        return None
    # Of repeated bounds the first counts, since they make an interval of that one value.
    above = bisect.bisect_left(bounds, value)
    return min(above if bounds[above] == value else above - 1, last)
