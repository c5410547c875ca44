"""Invented plants that come with the package, to try it on."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from pmsp.jobs.job_list import JobList

_FOLDER = Path(__file__).parent
# A boiler house's shutdown, by the kind of table.
SHUTDOWN_FILES = {"tasks": _FOLDER / "shutdown.csv", "people": _FOLDER / "shutdown.people.csv"}


@dataclass(frozen=True, kw_only=True)
class Example:
    """A job list with its side tables, and the options that it is meant for.

    Attributes:
        name: Its key in `list_examples`.
        title: For a heading.
        description: One sentence on what it shows.
        jobs: The job list's CSV file, inside the package. Copy it before changing it.
        tables: The side tables' files, by kind: "crew", "production", "readings" and "failures".
        options: Of `read_jobs`, without the side tables.
        costs: The arguments `planned_cost` and `failure_cost` of `advise_intervals`, if it has failures.
    """

    name: str
    title: str
    description: str
    jobs: Path
    tables: Mapping[str, Path] = field(default_factory=dict)
    options: Mapping[str, Any] = field(default_factory=dict)
    costs: Mapping[str, float] = field(default_factory=dict)

    def read(self, **changes: Any) -> "JobList":
        """The list with its side tables and options, and any other options of `read_jobs`."""
        from pmsp.readers import read_jobs

        tables = {kind: path for kind, path in self.tables.items() if kind != "failures"}
        return read_jobs(self.jobs, **{**self.options, **tables, **changes})


def list_examples() -> dict[str, Example]:
    """The examples by name: "bottling" and "plant-500"."""
    options = {"start": "2027-01-04", "schedule": "fixed", "working_days": "Mon-Fri"}
    kinds = ("crew", "production", "readings", "failures")
    found = [
        Example(
            name="bottling",
            title="Bottling plant",
            description="Three lines with a high season, a small crew, standby pumps and a vibration trend.",
            jobs=_FOLDER / "bottling.csv",
            tables={kind: _FOLDER / f"bottling.{kind}.csv" for kind in kinds},
            options=dict(options),
            costs={"planned_cost": 400, "failure_cost": 3000},
        ),
        Example(
            name="plant-500",
            title="Plant of 500 assets",
            description="A whole plant's job list, whose work piles up in a few weeks of the year.",
            jobs=_FOLDER / "plant-500.csv",
            options=dict(options),
        ),
    ]
    return {example.name: example for example in found}
