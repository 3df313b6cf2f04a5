"""The choices and limits that the Python API and the command line share."""

import math
import sys
from collections.abc import Collection, Mapping
from numbers import Integral, Real
from typing import cast, get_args

from cutsetviz.errors import CutsetvizError
from cutsetviz.model.names import suggestion
from cutsetviz.sampling.methods import METHODS
from cutsetviz.sampling.options import DEFAULT_OPTIONS, Estimator, Options, Scan, StartRule

MOST_CHAINS = 10_000


def check_choice(name: str, value: object, choices: Collection[str]) -> None:
    if not isinstance(value, str) or value not in choices:
        raise CutsetvizError(f"There is no {name} '{value}'. {suggestion(str(value), [*choices])}")


def check_options(options: Options) -> None:
    check_whole("chains", options.chains, 1, MOST_CHAINS)
    check_whole("burn_in", options.burn_in, 0)
    check_choice("scan", options.scan, get_args(Scan))
    check_choice("estimator", options.estimator, get_args(Estimator))
    check_choice("start", options.start, get_args(StartRule))
    if not isinstance(options.memo, bool):
        raise CutsetvizError(f"'memo' must be True or False, not {options.memo!r}.")


def ignored_settings(method: str, given: Mapping[str, object], options: Options) -> list[str]:
    """A warning for each setting that is not at its default, and that the method does not use."""
    changed = [name for name, value in given.items() if value is not None]
    changed += [
        name
        for name, value in vars(options).items()
        if name != "chains" and value != getattr(DEFAULT_OPTIONS, name)
    ]
    return [
        f"The method {method} does not use '{name}', so it was ignored."
        for name in changed
        if name not in METHODS[method].uses
    ]


def check_whole(name: str, value: object, least: int, most: float = math.inf) -> None:
    if (
        isinstance(value, bool)
        or not isinstance(value, Integral)
        or not least <= int(value) <= most
    ):
        bounds = f"of {least} or more" if most == math.inf else f"from {least} to {most:,}"
        raise CutsetvizError(f"'{name}' must be a whole number {bounds}, not {value!r}.")


def check_duration(samples: object, seconds: object) -> None:
    if samples is not None and seconds is not None:
        raise CutsetvizError("Give 'samples' or 'seconds', not both.")
    if samples is not None:
        check_whole("samples", samples, 1)
    # Not through float(), which fails on a huge whole number.
    is_usable = isinstance(seconds, Real) and 0 < cast(float, seconds) <= sys.float_info.max
    if seconds is not None and not is_usable:
        raise CutsetvizError(f"'seconds' must be a finite number above 0, not {seconds!r}.")
