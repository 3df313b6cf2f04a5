"""The processors and memory that this process may use: in a container, less than the machine's."""

import os
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path, PurePosixPath

FULL_BUDGET = 2 * 10**9
_LEAST_BUDGET = 10**8
# Python, the libraries and the compiled kernels, with room for a class's pages.
_OWN_BYTES = 500 * 10**6
_ROOT = Path("/")


def usable_cores() -> int:
    """The cores that the process may run on, or the whole cores of its CPU quota if fewer."""
    is_pinnable = hasattr(os, "sched_getaffinity")
    counts = [len(os.sched_getaffinity(0)) if is_pinnable else os.cpu_count() or 1]
    for group in _control_groups("cpu"):
        version_1 = _numbers(group, "cpu.cfs_quota_us", "cpu.cfs_period_us")
        match version_1 or _numbers(group, "cpu.max"):
            case [quota, period] if quota > 0 and period > 0:
                counts.append(max(quota // period, 1))
    return min(counts)


def memory_budget() -> int:
    """The server spends one budget on races and another on exact answers, so two must fit."""
    limit = _memory_limit()
    share = FULL_BUDGET if limit is None else (limit - _OWN_BYTES) // 2
    return max(min(share, FULL_BUDGET), _LEAST_BUDGET)


def worker_processes() -> int:
    """How many processes can work at once, each with a core and a whole budget."""
    cores, limit = usable_cores(), _memory_limit()
    fitting = cores if limit is None else limit // (memory_budget() + _OWN_BYTES)
    return max(min(cores, fitting), 1)


def _memory_limit() -> int | None:
    limits = (
        limit
        for group in _control_groups("memory")
        for name in ("memory.max", "memory.limit_in_bytes")
        for limit in _numbers(group, name)
    )
    return min(limits, default=None)


def _control_groups(controller: str) -> Iterator[Path]:
    """The folders of Linux's control groups, of either version, whose limits bind this process.

    A container may see its own group as the root, in which case the deeper folders do not exist.
    """
    with suppress(OSError, ValueError):
        for line in os.fsdecode((_ROOT / "proc/self/cgroup").read_bytes()).splitlines():
            _, controllers, path = line.split(":", 2)
            if not controllers or controller in controllers.split(","):
                mount = _ROOT / "sys/fs/cgroup" / (controller if controllers else "")
                own = PurePosixPath(path.lstrip("/"))
                yield from (mount / group for group in (own, *own.parents))


def _numbers(group: Path, *filenames: str) -> list[int]:
    """Nothing where a file is missing, or says "max"."""
    try:
        return [int(word) for name in filenames for word in (group / name).read_bytes().split()]
    except (OSError, ValueError):
        return []
