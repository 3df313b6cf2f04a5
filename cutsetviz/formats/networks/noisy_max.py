"""The full table of a noisy-MAX variable, from its parameters as GeNIe stores them."""

from collections.abc import Sequence

import numpy as np

from cutsetviz.formats.parsing.draft import Draft
from cutsetviz.formats.parsing.tables import LOWEST_ZERO, MOST_ROUNDING, Family, row_errors
from cutsetviz.model.network import Floats


def noisy_max_table(
    family: Family, strengths: Sequence[float] | None, numbers: Floats, draft: Draft
) -> Floats:
    """Each parent and the leak draw a state; the variable takes the one that is listed first.

    `numbers` has a distribution for each state of each parent, then one for the leak. `strengths`
    says for each parent which state each distribution belongs to; None means in order.
    """
    *sizes, width = family.shape
    causes = draft.without_negatives(family.child.name, _distributions(family, numbers))
    orders = strengths if strengths is not None else [s for size in sizes for s in range(size)]
    if len(orders) != sum(sizes):
        raise family.error(f"has {len(orders)} strengths for {sum(sizes)} states of its parents.")
    table, start = causes[-1:], 0
    for parent, size in zip(family.parents, sizes, strict=True):
        order = orders[start : start + size]
        if sorted(order) != list(range(size)):
            raise family.error(
                f"has strengths that do not list each state of '{parent.name}' once."
            )
        by_state = causes[start : start + size][np.argsort(order)]
        table = _first_of_two(table[:, None], by_state[None]).reshape(-1, width)
        start += size
    return table


def _distributions(family: Family, numbers: Floats) -> Floats:
    needed = (sum(family.shape[:-1]) + 1) * family.width
    if len(numbers) != needed:
        raise family.error(f"has {len(numbers)} noisy-MAX parameters but needs {needed}.")
    causes = numbers.reshape(-1, family.width)
    wrong = (causes < LOWEST_ZERO).any(axis=1) | ~(row_errors(causes) <= MOST_ROUNDING)
    if wrong.any():
        listed = " ".join(f"{each:g}" for each in causes[wrong.argmax()][:8])
        raise family.error(f"has the noisy-MAX parameters {listed}, which are not a distribution.")
    return causes


def _first_of_two(one: Floats, other: Floats) -> Floats:
    """The distribution of the lower of two independent draws.

    Subtracting cumulative sums would be shorter, but would lose small entries and exact zeros.
    """
    return one * other + one * _later(other) + _later(one) * other


def _later(distributions: Floats) -> Floats:
    """For each state, the probability of the states after it."""
    later = np.zeros_like(distributions)
    later[..., :-1] = distributions[..., :0:-1].cumsum(axis=-1)[..., ::-1]
    return later
