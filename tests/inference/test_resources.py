import os

import pytest

from cutsetviz.inference import resources

GB = 10**9
UNLIMITED = 2**63 - 4096  # as version 1 of the control groups writes it
VERSION_1 = "5:cpu,cpuacct:/docker/abc\n4:memory:/docker/abc\n0::/"


def version_1(quota, memory):
    files = {"cpu/cpu.cfs_quota_us": quota, "cpu/cpu.cfs_period_us": 100_000}
    return files | {"memory/memory.limit_in_bytes": memory}


@pytest.mark.parametrize(
    ("groups", "files", "cores", "budget", "workers"),
    [
        (None, {}, 8, 2 * GB, 8),
        ("nonsense", {}, 8, 2 * GB, 8),
        ("0::/", {"cpu.max": "max 100000", "memory.max": "max"}, 8, 2 * GB, 8),
        ("0::/", {"cpu.max": "250000 100000", "memory.max": 2 * GB}, 2, 0.75 * GB, 1),
        ("0::/", {"cpu.max": "50000 100000", "memory.max": 0.5 * GB}, 1, 0.1 * GB, 1),
        ("0::/a/b", {"a/b/memory.max": "max", "a/memory.max": 8 * GB}, 8, 2 * GB, 3),
        ("0::/a/b", {"a/b/cpu.max": "600 100", "a/cpu.max": "300 100"}, 3, 2 * GB, 3),
        (VERSION_1, version_1(400_000, 1.5 * GB), 4, 0.5 * GB, 1),
        (VERSION_1, version_1(-1, UNLIMITED), 8, 2 * GB, 8),
    ],
)
def test_a_containers_limits_bind(monkeypatch, tmp_path, groups, files, cores, budget, workers):
    tree = {f"sys/fs/cgroup/{name}": value for name, value in files.items()}
    for name, value in (tree | ({"proc/self/cgroup": groups} if groups else {})).items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(f"{value if isinstance(value, str) else int(value)}\n")
    monkeypatch.setattr(resources, "_ROOT", tmp_path)
    monkeypatch.setattr(os, "cpu_count", lambda: 64)
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: set(range(8)), raising=False)
    found = resources.usable_cores(), resources.memory_budget(), resources.worker_processes()
    assert found == (cores, budget, workers)
