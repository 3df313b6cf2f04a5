"""The engine's results, with names in place of positions and plain numbers in place of arrays."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from cutsetviz.api.results import Distributions, Inference
from cutsetviz.errors import TooLargeError
from cutsetviz.model.likelihood import log_scale, virtual_children
from cutsetviz.model.network import Floats, Network
from cutsetviz.sampling.events import Assign, Draw, Estimate, Event, Joint, Message, Start

# A trace is held as Python objects, which take up to a gigabyte at this size.
_MOST_TRACE_ENTRIES = 5_000_000
_LOG_OF_TINY = math.log(1e-100)


def names(network: Network, variables: Iterable[int]) -> tuple[str, ...]:
    return tuple(network.names[v] for v in variables)


def distributions(network: Network, arrays: Iterable[tuple[int, Floats]]) -> Distributions:
    return {network.names[v]: _by_state(network, v, array) for v, array in arrays}


def as_asked(network: Network, result: Inference) -> Inference:
    """Without the virtual children, and with the likelihoods in P(e) as they were given."""
    hidden = set(names(network, virtual_children(network)))
    if not hidden:
        return result

    def real(every: Distributions) -> Distributions:
        return {name: each for name, each in every.items() if name not in hidden}

    log = result.log_p_evidence
    return replace(
        result,
        marginals=real(result.marginals),
        interval=result.interval and real(result.interval),
        log_p_evidence=None if log is None else log + log_scale(network),
    )


def named_events(network: Network, events: Iterable[Event]) -> tuple[dict[str, Any], ...]:
    named, entries, lacking = [], 0, log_scale(network)
    for event in events:
        entries += _entries(event)
        if entries > _MOST_TRACE_ENTRIES:
            raise TooLargeError(
                f"The trace would hold over {_MOST_TRACE_ENTRIES:,} numbers. "
                "Trace fewer samples, or choose a smaller w."
            )
        named.append({"kind": type(event).__name__.lower(), **_fields(network, event, lacking)})
    return tuple(named)


def _entries(event: Event) -> int:
    match event:
        case Message():
            return 7 + event.table.logs.size
        case Draw():
            return 7 + len(event.given)
        case Estimate():
            return 4 + sum(each.size for each in event.estimates.values())
    return 5


def _fields(network: Network, event: Event, lacking: float) -> dict[str, Any]:
    """`lacking` is the log of the factor that the likelihoods were divided by."""
    match event:
        case Start():
            return {"state": _states(network, event.state)}
        case Assign():
            return _setting(network, event) | {"stale": event.stale}
        case Message():
            peak = float(event.table.logs.max())
            log_scale = peak if -math.inf < peak < _LOG_OF_TINY else 0.0
            return {
                "source": event.source,
                "target": event.target,
                "separator": names(network, event.table.scope),
                "table": np.exp(event.table.logs - log_scale).ravel().tolist(),
                "log_scale": log_scale,
                "phase": event.phase,
            }
        case Joint():
            log = event.log_probability + lacking if event.log_probability > -math.inf else None
            return _setting(network, event) | {"log_probability": log, "reused": event.reused}
        case Draw():
            return _setting(network, event) | {
                "given": _states(network, event.given),
                "distribution": _by_state(network, event.variable, event.distribution),
                "uniform": event.uniform,
                "stale": event.stale,
            }
        case Estimate():
            return {
                "sample": event.number,
                "state": _states(network, event.state),
                "estimates": distributions(network, event.estimates.items()),
            }


def _setting(network: Network, event: Assign | Joint | Draw) -> dict[str, Any]:
    variable = network.variables[event.variable]
    return {"variable": variable.name, "value": variable.states[event.value]}


def _states(network: Network, state: Mapping[int, int]) -> dict[str, str]:
    return {network.names[v]: network.variables[v].states[s] for v, s in state.items()}


def _by_state(network: Network, variable: int, array: Floats) -> dict[str, float]:
    return dict(zip(network.variables[variable].states, array.tolist(), strict=True))
