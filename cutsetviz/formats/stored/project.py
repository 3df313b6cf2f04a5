"""The project file: versioned JSON that holds all of a `Project`.

A file saved by any release must open in every later one. A change of layout needs a new VERSION,
a migration from the old one, and a sample in tests/projects.

Version 2 adds "likelihoods". A project without any is written as version 1, which older releases
open. They pass over titles, but must refuse likelihoods, or they would show wrong posteriors.
"""

import json
import math
import re
from dataclasses import asdict, replace
from typing import Any, TypeVar, get_args, get_type_hints

import numpy as np

from cutsetviz.errors import CutsetvizError
from cutsetviz.formats.parsing import limits
from cutsetviz.formats.parsing.problems import LineError, in_file, shown
from cutsetviz.formats.parsing.text import decode_text
from cutsetviz.model.evidence import Evidence, located_likelihoods
from cutsetviz.model.network import Network, Variable
from cutsetviz.model.project import LARGEST_SEED, CutsetChoice, CutsetKind, Project
from cutsetviz.model.settings import RANGES, Settings

FORMAT = "cutsetviz project"
VERSION = 2
# What a file that leaves a setting out has always meant. New projects start without the memo.
_VERSION_1_DEFAULTS = Settings(memo=True)
EXTENSION = "cutsetviz.json"

_Value = TypeVar("_Value")
_MARKER = re.compile(rf'"format"\s*:\s*"{FORMAT}"')
_KINDS = {dict: "an object", list: "a list", str: "text", int: "a whole number", bool: "a boolean"}


def is_project(text: str) -> bool:
    return text.lstrip().startswith("{") and _MARKER.search(text) is not None


def format_project(project: Project) -> str:
    return join_project(format_setup(project), format_variables(project.drawn))


def format_setup(project: Project) -> str:
    """All but the variables, which are large and change less often."""
    setup = {
        "format": FORMAT,
        "version": VERSION if project.likelihoods else 1,
        "name": project.drawn.name,
        "story": project.story,
        "evidence": dict(project.findings),
        **({"likelihoods": dict(project.likelihoods)} if project.likelihoods else {}),
        "cutset": asdict(project.cutset),
        "settings": asdict(project.settings),
        "seed": project.seed,
        "positions": dict(project.positions),
    }
    return ",\n".join(f"{_json(key)}: {_json(value)}" for key, value in setup.items())


def format_variables(network: Network) -> str:
    entries = (
        {
            "name": v.name,
            "states": v.states,
            **({"title": v.title} if v.title else {}),
            **({"state_titles": v.state_titles} if v.state_titles else {}),
            "parents": v.parents,
            "table": v.table.ravel().tolist(),
        }
        for v in network.variables
    )
    return ",\n".join(map(_json, entries))


def join_project(setup: str, variables: str) -> str:
    return f'{{\n{setup},\n"variables": [\n{variables}\n]\n}}\n'


def parse_project(data: bytes, filename: str) -> Project:
    text = decode_text(data, filename).text
    with in_file(filename):
        document = expect(_load(text), dict, "The file")
        if document.get("format") != FORMAT:
            raise CutsetvizError("This is not a cutsetviz project file.")
        version = _field(document, "version", int)
        if not 1 <= version <= VERSION:
            raise CutsetvizError(
                f"The project has format version {version}, and this cutsetviz reads versions "
                f"1 to {VERSION}. Upgrade cutsetviz to open it."
            )
        return _project(document)


def _json(value: object) -> str:
    return json.dumps(value, ensure_ascii=False)


def _load(text: str) -> object:
    try:
        return json.loads(text, object_pairs_hook=_without_repeats)
    except json.JSONDecodeError as error:
        raise LineError(error.lineno, f"The JSON is broken: {error.msg}.") from None
    except RecursionError:
        raise CutsetvizError("The JSON is nested too deeply.") from None
    except CutsetvizError:
        raise
    except ValueError:
        raise CutsetvizError("The JSON holds a number that is too long.") from None


def _without_repeats(pairs: list[tuple[str, object]]) -> dict[str, object]:
    entries: dict[str, object] = {}
    for key, value in pairs:
        if key in entries:
            raise CutsetvizError(f"The key {shown(key)} occurs twice in one object.")
        entries[key] = value
    return entries


def _project(document: dict[str, Any]) -> Project:
    network = Network(
        _variables(_field(document, "variables", list)), _field(document, "name", str)
    )
    findings = _field(document, "evidence", dict)
    _texts(list(findings.values()), "'evidence'")
    given = expect(document.get("likelihoods", {}), dict, "'likelihoods' in the file")
    likelihoods = located_likelihoods(network, given.items())
    positions = {}
    for name, point in _field(document, "positions", dict).items():
        network.index(name)
        place = f"The position of '{name}'"
        if len(expect(point, list, place)) != 2:
            raise CutsetvizError(f"{place} must be two numbers.")
        x, y = (
            _number(each, -limits.MAX_COORDINATE, limits.MAX_COORDINATE, place) for each in point
        )
        positions[name] = (x, y)
    return Project(
        drawn=network,
        positions=positions,
        findings=Evidence.from_names(network, findings.items()).named(network),
        cutset=_cutset(_field(document, "cutset", dict), network),
        settings=parse_settings(_field(document, "settings", dict), _VERSION_1_DEFAULTS),
        seed=int(_number(_field(document, "seed", int), 0, LARGEST_SEED, "'seed'")),
        story=_field(document, "story", str),
        likelihoods={network.names[v]: each for v, each in likelihoods.items()},
    )


def _variables(entries: list[Any]) -> list[Variable]:
    if len(entries) > limits.MAX_VARIABLES:
        raise CutsetvizError(f"The file is over the limit of {limits.MAX_VARIABLES:,} variables.")
    states = {}
    for number, entry in enumerate(entries, start=1):
        name = _field(expect(entry, dict, f"Variable {number}"), "name", str, f"variable {number}")
        states[name] = _texts(_field(entry, "states", list, f"'{name}'"), f"A state of '{name}'")
        _check_sizes(name, states[name])
    return [_variable(entry, states) for entry in entries]


def _check_sizes(name: str, states: list[str]) -> None:
    if not 0 < len(states) <= limits.MAX_STATES:
        raise CutsetvizError(f"{shown(name)} must have from 1 to {limits.MAX_STATES:,} states.")
    limits.check_name_lengths(name, states)


def _variable(entry: dict[str, Any], states: dict[str, list[str]]) -> Variable:
    name = entry["name"]
    parents = _texts(_field(entry, "parents", list, f"'{name}'"), f"A parent of '{name}'")
    if len(parents) > limits.MAX_PARENTS:
        raise CutsetvizError(f"'{name}' is over the limit of {limits.MAX_PARENTS} parents.")
    for parent in parents:
        if parent not in states:
            raise CutsetvizError(f"'{name}' has the parent '{parent}', which is not a variable.")
    shape = [*(len(states[parent]) for parent in parents), len(entry["states"])]
    numbers = _field(entry, "table", list, f"'{name}'")
    if len(numbers) != math.prod(shape):
        raise CutsetvizError(
            f"The table of '{name}' has {len(numbers):,} numbers, not {math.prod(shape):,}."
        )
    if not all(type(number) in (int, float) and 0 <= number <= 1 for number in numbers):
        raise CutsetvizError(f"The table of '{name}' holds something that is not a probability.")
    return Variable(name, entry["states"], parents, np.reshape(numbers, shape), *_titles(entry))


def _titles(entry: dict[str, Any]) -> tuple[str, list[str]]:
    place = f"A title of '{entry['name']}'"
    of_states = expect(entry.get("state_titles", []), list, f"'state_titles' in '{entry['name']}'")
    return expect(entry.get("title", ""), str, place), _texts(of_states, place)


def _cutset(entry: dict[str, Any], network: Network) -> CutsetChoice:
    kind = _field(entry, "kind", str, "'cutset'")
    if kind not in get_args(CutsetKind):
        raise CutsetvizError(f"The cutset's kind must be one of {', '.join(get_args(CutsetKind))}.")
    own = _texts(_field(entry, "own", list, "'cutset'"), "A variable of the cutset")
    for name in own:
        network.index(name)
    w = int(_number(_field(entry, "w", int, "'cutset'"), 0, limits.MAX_VARIABLES, "'w'"))
    return replace(CutsetChoice(w=w, own=tuple(own)), kind=entry["kind"])


def parse_settings(entry: dict[str, Any], defaults: Settings) -> Settings:
    """A setting that the file lacks has its default, so adding one needs no new version."""
    kinds = get_type_hints(Settings)
    given = {
        name: _setting(name, entry[name], kind) for name, kind in kinds.items() if name in entry
    }
    return replace(defaults, **given)


def _setting(name: str, value: Any, kind: Any) -> Any:
    place = f"The setting '{name}'"
    if name == "racers":
        return (
            None
            if value is None
            else tuple(dict.fromkeys(_texts(expect(value, list, place), place)))
        )
    if name in RANGES:
        return kind(
            _number(expect(value, int, place) if kind is int else value, *RANGES[name], place)
        )
    if kind is bool:
        return expect(value, bool, place)
    if value not in get_args(kind):
        raise CutsetvizError(f"{place} must be one of {', '.join(get_args(kind))}.")
    return value


def _field(entry: dict[str, Any], key: str, kind: type[_Value], owner: str = "the file") -> _Value:
    if key not in entry:
        raise CutsetvizError(f"The key '{key}' is missing from {owner}.")
    return expect(entry[key], kind, f"'{key}' in {owner}")


def expect(value: object, kind: type[_Value], place: str) -> _Value:
    if type(value) is not kind:
        raise CutsetvizError(f"{place} must be {_KINDS[kind]}.")
    if isinstance(value, str) and re.search("[\ud800-\udfff]", value):
        raise CutsetvizError(f"{place} holds half of a character.")
    return value


def _texts(values: list[Any], place: str) -> list[str]:
    return [expect(value, str, place) for value in values]


def _number(value: Any, lowest: float, highest: float, place: str) -> float:
    if type(value) not in (int, float) or not lowest <= value <= highest:
        raise CutsetvizError(f"{place} must be a number from {lowest:.10g} to {highest:.10g}.")
    return float(value)
