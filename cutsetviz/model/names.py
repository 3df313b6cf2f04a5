"""Looking up names that a user typed."""

import difflib
from collections import Counter
from collections.abc import Iterable, Sequence

_MOST_LISTED = 8


def listing(names: Iterable[str]) -> str:
    """Names for a message, cut short when there are many.

    >>> listing("ABCDEFGHIJ")
    'A, B, C, D, E, F, G, H and 2 more'
    """
    every = list(names)
    shown = ", ".join(every[:_MOST_LISTED])
    hidden = len(every) - _MOST_LISTED
    return f"{shown} and {hidden} more" if hidden > 0 else shown


def suggestion(typed: str, names: Sequence[str]) -> str:
    """A sentence that offers the closest of `names`, or lists them if none is close.

    >>> suggestion("smok", ["Smoker", "Cancer"])
    "Did you mean 'Smoker'?"
    """
    by_folded = {name.casefold(): name for name in reversed(names)}
    close = difflib.get_close_matches(typed.casefold(), by_folded, n=1)
    if close:
        return f"Did you mean '{by_folded[close[0]]}'?"
    return f"The choices are {listing(names)}."


def first_repeat(names: Iterable[str]) -> str | None:
    """The first name that occurs twice, if any."""
    seen: set[str] = set()
    for name in names:
        if name in seen:
            return name
        seen.add(name)
    return None


def distinct_labels(names: Sequence[str], titles: Sequence[str]) -> tuple[str, ...]:
    """Each title, or else the name. A title that would look like another label gets its name.

    >>> distinct_labels(["A", "B", "C", "D"], ["Rain", "Rain", "Sun", ""])
    ('Rain (A)', 'Rain (B)', 'Sun', 'D')
    """
    if not any(titles):
        return tuple(names)
    counts = Counter(title or name for name, title in zip(names, titles, strict=True))
    taken = set(counts)
    labels = []
    for name, title in zip(names, titles, strict=True):
        label = title or name
        if title and counts[title] > 1:
            while label in taken:
                label = f"{label} ({name})"
            taken.add(label)
        labels.append(label)
    return tuple(labels)


def in_words(names: Sequence[str], most: int | None = None) -> str:
    """
    >>> in_words("A"), in_words("ABC"), in_words("ABCDE", 3)
    ('A', 'A, B and C', 'A, B and 3 more')
    """
    items = list(names)
    if most and len(items) > most:
        items[most - 1 :] = [f"{len(items) - most + 1} more"]
    return " and ".join(filter(None, [", ".join(items[:-1]), *items[-1:]]))
