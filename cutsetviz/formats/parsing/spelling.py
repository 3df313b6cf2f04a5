"""Fitting names to what a format can spell."""

import re
import unicodedata
from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import zip_longest

from cutsetviz.formats.parsing.limits import MAX_NAME_LENGTH
from cutsetviz.model.names import listing
from cutsetviz.model.network import Network, Variable

# Gives a name that the format allows, and leaves such a name as it is.
Spelling = Callable[[str], str]

# Control characters, and code points that XML or UTF-8 cannot hold.
_UNWRITABLE = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028\u2029\ud800-\udfff\ufffe\uffff]")
_ROOM_FOR_SUFFIX = 10


def one_line(name: str) -> str:
    r"""The name as a line of text, without blanks around it.

    >>> one_line(" wet\ngrass")
    'wet grass'
    """
    return _UNWRITABLE.sub(" ", name).strip() or "_"


def quotable(name: str) -> str:
    """The name as it can stand between double quotes, in a format without escapes."""
    return one_line(name).replace('"', "'")


def identifier(name: str) -> str:
    """A letter, then letters, digits and underscores; the letters may be of any script.

    >>> identifier("Größe (cm)"), identifier("<5")
    ('Größe_cm_', 'x_5')
    """
    word = re.sub(r"\W+", "_", name)
    return word if word[:1].isalpha() else f"x{word}"


def c_identifier(name: str) -> str:
    """An identifier of the C language. Accented letters lose their accents.

    >>> c_identifier("Arrivée 2"), c_identifier("12")
    ('Arrivee_2', 'x12')
    """
    letters = (c for c in unicodedata.normalize("NFKD", name) if not unicodedata.combining(c))
    word = re.sub(r"[^A-Za-z0-9_]+", "_", "".join(letters))
    return word if re.match("[A-Za-z_]", word) else f"x{word}"


def respelled(network: Network, variable_name: Spelling, state_name: Spelling) -> Network:
    """The same network under names that the format allows, all still distinct.

    Whatever is renamed and has no title takes its old name as one, so it is shown as before.
    """
    names = _distinct(network.names, variable_name)
    states = [_distinct(variable.states, state_name) for variable in network.variables]
    variables = (
        replace(
            new,
            title=old.label,
            state_titles=tuple(
                title or state for state, title in zip_longest(old.states, old.state_titles)
            ),
        )
        for old, new in zip(
            network.variables, renamed(network, names, states).variables, strict=True
        )
    )
    return Network(variables, network.name)


def renamed(network: Network, names: Sequence[str], states: Sequence[Sequence[str]]) -> Network:
    """The network under these names, without titles."""
    return Network(
        (
            Variable(names[v], states[v], [names[p] for p in network.parents[v]], variable.table)
            for v, variable in enumerate(network.variables)
        ),
        network.name,
    )


def renaming_notices(before: Network, after: Network, format_title: str) -> list[str]:
    pairs = list(zip(before.variables, after.variables, strict=True))
    changes = {
        "variables": [f"'{old.name}' → '{new.name}'" for old, new in pairs if old.name != new.name],
        "states": [
            f"'{old_state}' → '{new_state}' in {old.name}"
            for old, new in pairs
            for old_state, new_state in zip(old.states, new.states, strict=True)
            if old_state != new_state
        ],
    }
    return [
        one_line(f"{format_title} cannot hold every name, so {kind} were renamed: {listing(each)}.")
        for kind, each in changes.items()
        if each
    ]


def _distinct(names: Sequence[str], spelling: Spelling) -> list[str]:
    # A name that is already legal has the first claim to itself.
    kept = {name for name in names if spelling(name) == name and len(name) <= MAX_NAME_LENGTH}
    taken, result = set(kept), []
    last_suffix: dict[str, int] = {}
    for name in names:
        candidate = name
        if name not in kept:
            candidate = stem = spelling(name)[: MAX_NAME_LENGTH - _ROOM_FOR_SUFFIX].rstrip()
            while candidate in taken:
                last_suffix[stem] = last_suffix.get(stem, 1) + 1
                candidate = f"{stem}_{last_suffix[stem]}"
            taken.add(candidate)
        result.append(candidate)
    return result
