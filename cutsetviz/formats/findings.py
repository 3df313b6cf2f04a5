"""Evidence files: numbered findings (.evid), or a JSON object of names to states."""

import json

from cutsetviz.errors import CutsetvizError
from cutsetviz.formats.parsing.limits import MAX_VARIABLES
from cutsetviz.formats.parsing.number_stream import NumberStream
from cutsetviz.formats.parsing.problems import LineError, at_line, shown
from cutsetviz.model.evidence import Evidence
from cutsetviz.model.network import Network
from cutsetviz.model.titles import Directory

_MOST_NUMBERS = 2 * MAX_VARIABLES + 2
_JSON_SHAPE = 'Evidence in JSON must be one object of names to states, such as {"Rain": "yes"}.'


class _Members(list[tuple[str, object]]):
    """A JSON object with its repeated keys kept, so that a contradiction is not lost."""


def read(text: str, network: Network) -> Evidence:
    is_json = text.lstrip().startswith(("{", "["))
    return _read_json(text, network) if is_json else _read_numbered(text, network)


def _read_numbered(text: str, network: Network) -> Evidence:
    stream = NumberStream(text)
    numbers, lines = [stream.whole_number("the number of findings")], [stream.line]
    while not stream.at_end:
        numbers.append(stream.whole_number("a variable's or a state's number"))
        lines.append(stream.line)
        if len(numbers) > _MOST_NUMBERS:
            raise LineError(
                stream.line, f"The file is over the limit of {MAX_VARIABLES:,} findings."
            )
    states: dict[int, int] = {}
    for index in range(_first_pair(numbers, lines[0]), len(numbers), 2):
        variable, state = numbers[index : index + 2]
        with at_line(lines[index]):
            # Checked one by one, and against any earlier finding, so that an error has its line.
            Evidence(network, [(variable, states.setdefault(variable, state)), (variable, state)])
    return Evidence(network, states.items())


def _first_pair(numbers: list[int], line: int) -> int:
    """Where the pairs start: after their count, which a number of samples may precede."""
    if len(numbers) == 1 + 2 * numbers[0]:
        return 1
    if len(numbers) > 1 and numbers[0] == 1 and len(numbers) == 2 + 2 * numbers[1]:
        return 2
    if _is_several_samples(numbers):
        raise LineError(line, f"The file holds {numbers[0]} sets of evidence. Keep only one.")
    raise LineError(
        line,
        f"The {len(numbers)} numbers in the file are not a count followed by that many pairs of "
        "variable and state.",
    )


def _is_several_samples(numbers: list[int]) -> bool:
    index, samples = 1, 0
    while index < len(numbers):
        index, samples = index + 1 + 2 * numbers[index], samples + 1
    return index == len(numbers) and samples == numbers[0]


def _read_json(text: str, network: Network) -> Evidence:
    try:
        # Numbers stay as typed, since states are often named 0, 1 or 2.5.
        members = json.loads(text, object_pairs_hook=_Members, parse_int=str, parse_float=str)
    except json.JSONDecodeError as error:
        raise LineError(error.lineno, f"The file is not valid JSON: {error.msg}.") from None
    except RecursionError:
        raise CutsetvizError(_JSON_SHAPE) from None
    if not isinstance(members, _Members):
        raise CutsetvizError(_JSON_SHAPE)
    return Evidence.from_names(
        network, ((name, _state_name(network, name, value)) for name, value in members)
    )


def _state_name(network: Network, name: str, value: object) -> str:
    if isinstance(value, str):
        return value
    if isinstance(value, bool):
        word = json.dumps(value)
        states = network.variables[Directory.of_variables(network).index(name)].states
        matches = [state for state in states if state.lower() == word]
        return matches[0] if len(matches) == 1 else word
    raise CutsetvizError(f"The value of {shown(name)} is not a state's name. {_JSON_SHAPE}")
