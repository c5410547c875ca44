"""Level a plant's periodic maintenance. The names in `__all__` are the whole public interface."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from pmsp.errors import InputError, NoPlanError
    from pmsp.generator import generate
    from pmsp.jobs.job_list import JobList
    from pmsp.plan import Plan
    from pmsp.plant import Plant
    from pmsp.plant_file import Machine, Resource
    from pmsp.readers import read_jobs
    from pmsp.request import GaSettings, Progress
    from pmsp.solver import solve
    from pmsp.writers import write_outputs

__all__ = [
    "GaSettings",
    "InputError",
    "JobList",
    "Machine",
    "NoPlanError",
    "Plan",
    "Plant",
    "Progress",
    "Resource",
    "generate",
    "read_jobs",
    "solve",
    "write_outputs",
]

# Loaded on first use, so that the command starts quickly.
_HOMES = {
    "GaSettings": "request",
    "InputError": "errors",
    "JobList": "jobs.job_list",
    "Machine": "plant_file",
    "NoPlanError": "errors",
    "Plan": "plan",
    "Plant": "plant",
    "Progress": "request",
    "Resource": "plant_file",
    "generate": "generator",
    "read_jobs": "readers",
    "solve": "solver",
    "write_outputs": "writers",
}


def __getattr__(name: str) -> Any:
    if name == "__version__":
        return import_module("importlib.metadata").version("pmsp-fast")
    if name not in _HOMES:
        raise AttributeError(f"module 'pmsp' has no attribute '{name}'")
    return getattr(import_module(f"pmsp.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return __all__
