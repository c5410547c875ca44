"""Level a plant's periodic maintenance. The names in `__all__` are the whole public interface."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from pmsp import old_paths

if TYPE_CHECKING:
    from pmsp.base.errors import InputError, NoPlanError
    from pmsp.jobs.job import Job
    from pmsp.jobs.job_list import JobList
    from pmsp.jobs.rules import Rules
    from pmsp.jobs.side_tables import Crew, LineCost, Pin, Reading
    from pmsp.plants.file_format import Machine, Resource
    from pmsp.plants.generator import generate
    from pmsp.plants.plant import Plant
    from pmsp.readers import read_jobs
    from pmsp.results.plan import Plan
    from pmsp.results.schedule import Schedule, WorkOrder
    from pmsp.solving.request import GaSettings, Progress
    from pmsp.solving.solve import solve
    from pmsp.writers import write_outputs

__all__ = [
    "Crew",
    "GaSettings",
    "InputError",
    "Job",
    "JobList",
    "LineCost",
    "Machine",
    "NoPlanError",
    "Pin",
    "Plan",
    "Plant",
    "Progress",
    "Reading",
    "Resource",
    "Rules",
    "Schedule",
    "WorkOrder",
    "generate",
    "read_jobs",
    "solve",
    "write_outputs",
]

# Loaded on first use, so that the command starts quickly.
_HOMES = {
    "Crew": "jobs.side_tables",
    "GaSettings": "solving.request",
    "InputError": "base.errors",
    "Job": "jobs.job",
    "JobList": "jobs.job_list",
    "LineCost": "jobs.side_tables",
    "Machine": "plants.file_format",
    "NoPlanError": "base.errors",
    "Pin": "jobs.side_tables",
    "Plan": "results.plan",
    "Plant": "plants.plant",
    "Progress": "solving.request",
    "Reading": "jobs.side_tables",
    "Resource": "plants.file_format",
    "Rules": "jobs.rules",
    "Schedule": "results.schedule",
    "WorkOrder": "results.schedule",
    "generate": "plants.generator",
    "read_jobs": "readers",
    "solve": "solving.solve",
    "write_outputs": "writers",
}

old_paths.install()


def __getattr__(name: str) -> Any:
    if name == "__version__":
        return import_module("importlib.metadata").version("pmsp-fast")
    if name not in _HOMES:
        raise AttributeError(f"module 'pmsp' has no attribute '{name}'")
    return getattr(import_module(f"pmsp.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return __all__
