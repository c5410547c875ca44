"""The first stage of planning: each asset's jobs shift as whole series."""

from typing import Any

from pmsp.old_paths import find_name


def __getattr__(name: str) -> Any:
    """In release 0.1 this was a module."""
    return find_name(name, ["jobs.series.work_days"])
