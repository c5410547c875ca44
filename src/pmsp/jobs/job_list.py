"""A job list under its rules: what `solve` levels."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Self

from pmsp.base import limits
from pmsp.base.derived import Derived
from pmsp.base.errors import InputError
from pmsp.base.wording import counted
from pmsp.jobs.backlog.order import BacklogOrder
from pmsp.jobs.history.completion import Completion
from pmsp.jobs.job import Job
from pmsp.jobs.planning import Planning
from pmsp.jobs.rules import Rules, in_force, kept, replaced_by

# Rules that change neither the due dates nor where a series may shift to.
_SERIES_STAY = {"alpha", "capacity", "budget", "early_cost", "reserve", "downtime_weight", "pins", "overtime"}


@dataclass(frozen=True, eq=False, repr=False)
class JobList:
    """Jobs and the rules for levelling them. `from_jobs` and `read_jobs` make one, and `solve` takes it.

    Attributes:
        name: The title of its report and calendar.
        jobs: In the order given.
        rules: The calendar, tolerances, crews and limits.
        notes: What was assumed on reading the list, in whole sentences.
        done: The completions that were read with it, if any were. Only `plan_week` uses them.
        backlog: The same for the backlog. If either is a sheet of the list's workbook that cannot be read,
            using it raises `InputError`.
        week_notes: What was assumed on reading such sheets, which only a week needs to tell.
    """

    name: str
    jobs: Sequence[Job]
    rules: Rules = field(default_factory=Rules)
    notes: Sequence[str] = ()
    done: Sequence[Completion] | None = field(default=None, kw_only=True)
    backlog: Sequence[BacklogOrder] | None = field(default=None, kw_only=True)
    week_notes: Sequence[str] = field(default=(), kw_only=True)

    def __post_init__(self) -> None:
        if not self.jobs:
            raise InputError("the list has no jobs")

    @classmethod
    def from_jobs(cls, jobs: Iterable[Job], rules: Rules | None = None, *, name: str = "") -> Self:
        """A list of `jobs` under `rules`, by default a year of weeks from next Monday.

        Raises:
            InputError: There are no jobs or too many, or one is not a `Job`.
        """
        listed = tuple(jobs)
        limits.require_at_most("jobs", len(listed), limits.ROWS)
        for number, job in enumerate(listed, 1):
            if not isinstance(job, Job):
                raise InputError(f"jobs: item {number} is a {type(job).__name__}, and not a Job")
        if not isinstance(rules, Rules | None):
            raise InputError(f"rules: expected Rules, found a {type(rules).__name__}")
        return cls(name, listed, rules or Rules())

    def with_rules(self, **changes: Any) -> Self:
        """The same jobs, with some arguments of `Rules` changed. Raises `InputError` as `Rules` does.

        A new `crew` or `people` takes the place of both.
        """
        changes = {name: kept(value) for name, value in changes.items()}
        other = replace(
            self, rules=Rules.from_dict(vars(self.rules) | dict.fromkeys(replaced_by(changes)) | changes)
        )
        if changes.keys() <= _SERIES_STAY:
            planning_of(other).share_series(planning_of(self))
        return other

    def with_alpha(self, alpha: float) -> Self:
        """The list with labour weighted by `alpha` and cost by 1 - alpha."""
        return self.with_rules(alpha=alpha)

    def describe(self) -> list[str]:
        """Lines that say what the list holds and, if it came from a file, which column became what."""
        horizon, assets = in_force(self.rules).horizon, len({job.asset for job in self.jobs})
        return [
            f"{counted(len(self.jobs), 'job')} on {counted(assets, 'asset')}. "
            f"Planning {counted(horizon.periods, horizon.period)} from {horizon.start}."
        ]

    def __repr__(self) -> str:
        horizon = in_force(self.rules).horizon
        return f"JobList({self.name!r}, {len(self.jobs)} jobs, {horizon.periods} {horizon.period}s)"


@Derived
def planning_of(job_list: JobList) -> Planning:
    """All that is worked out from the list and its rules, before any search."""
    return Planning(job_list.jobs, in_force(job_list.rules))
