"""The numeric models that the searches see, and their scorers."""

from typing import Any

from pmsp.old_paths import find_name


def __getattr__(name: str) -> Any:
    """In release 0.1 this was a module."""
    return find_name(name, ["model.problem"])
