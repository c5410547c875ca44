"""How many threads this process can really use."""

import math
import os
from pathlib import Path

from pmsp.base import limits

_CGROUP = Path("/sys/fs/cgroup")


def available_threads() -> int:
    """The cores that we may run on, within the container's quota and OMP_NUM_THREADS."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    asked = os.environ.get("OMP_NUM_THREADS", "")
    wanted = int(asked) if asked.isdecimal() else cores
    return max(1, min(cores, wanted, quota_cores(_CGROUP) or cores, limits.THREADS))


def quota_cores(cgroup: Path) -> int | None:
    """The cores that a container's CPU quota comes to, rounded up; None if it has no quota."""
    for names in (["cpu.max"], ["cpu/cpu.cfs_quota_us", "cpu/cpu.cfs_period_us"]):
        try:
            quota, period = map(int, " ".join((cgroup / name).read_text() for name in names).split())
        except (OSError, ValueError):
            continue
        if quota > 0:
            return math.ceil(quota / period)
    return None
