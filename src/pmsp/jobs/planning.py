"""What is worked out from a job list and its rules, each part once and only when needed."""

from collections.abc import Sequence
from functools import cached_property

from pmsp.calendars.holidays import regional_notes
from pmsp.jobs.condition import apply_readings
from pmsp.jobs.job import Job
from pmsp.jobs.resources import Resources
from pmsp.jobs.rules_in_force import RulesInForce
from pmsp.jobs.series.groups import Grouping
from pmsp.jobs.series.series_model import build_model
from pmsp.jobs.series.work_days import Series
from pmsp.jobs.shared_dates import share_dates
from pmsp.jobs.undated import later_due_dates
from pmsp.jobs.visits.job_facts import JobFacts
from pmsp.jobs.visits.job_keys import job_keys
from pmsp.jobs.visits.job_visits import VisitRules
from pmsp.model.problem import Ints, Model


class Planning:
    """The jobs as they are planned, and their models.

    Attributes:
        jobs: Those of the list, in its order, after readings and shared dates have had their say.
        shared: Which rows share their dates.
        listed_due: By row, the list's own due date (None if it gave none), where planning uses another.
        trends: The readings behind each job that has a limit.
        notes: What was assumed, in whole sentences.
    """

    def __init__(self, jobs: Sequence[Job], rules: RulesInForce) -> None:
        self.rules = rules
        jobs, self.notes, self.trends = apply_readings(jobs, rules.readings, rules.horizon.start)
        later = later_due_dates(jobs, rules.horizon) if rules.undated == "spread" else {}
        self.shared = share_dates([later.get(row, job) for row, job in enumerate(jobs)], rules)
        self.jobs = self.shared.jobs
        self.listed_due = self.shared.listed_due | dict.fromkeys(later)
        self.notes = [*self.notes, *self.shared.notes]
        self.notes += regional_notes(rules.holidays, rules.horizon.days, rules.working_days)
        if later:
            self.notes.append(
                f"Undated jobs with long intervals are spread over their cycles, so {len(later):,} of them "
                "fall due after this plan. Nothing says when they were last done: check those that matter."
            )

    def share_series(self, other: "Planning") -> None:
        """Take over the series of the same jobs under other weights and limits."""
        self.grouping = other.grouping

    @cached_property
    def grouping(self) -> Grouping:
        """The jobs that shift as one, and their options."""
        return Grouping(self.jobs, [*self.shared.crafts, *self.shared.rounds], self.rules)

    @cached_property
    def facts(self) -> JobFacts:
        """What the second stage needs of each job, as arrays."""
        return JobFacts(self.jobs, self.shared, self.grouping, self.resources, self.rules)

    @cached_property
    def keys(self) -> list[tuple[str, str]]:
        """The asset and name under which a plan keeps each row's dates."""
        return job_keys(self.jobs, self.shared.crafts)

    @cached_property
    def visit_rules(self) -> VisitRules:
        """Works out where each visit may go."""
        return VisitRules(self.facts, self.grouping.calendar, self.rules)

    @cached_property
    def series_before(self) -> list[Series]:
        """Each job's series as the list stands."""
        return self.series(self.series_model.options_before())

    @cached_property
    def resources(self) -> Resources:
        """The crafts and the cost."""
        return Resources(self.jobs)

    @cached_property
    def series_model(self) -> Model:
        """The first stage's model: a machine for each group, and an option for each shift."""
        return build_model(self.grouping, self.resources, self.rules)

    def series(self, options: Ints) -> list[Series]:
        """Each job's series in a plan of the first stage."""
        chosen: dict[int, Series] = {}
        for group, option in zip(self.grouping.groups, options.tolist(), strict=True):
            chosen.update(zip(group.rows, group.options[option], strict=True))
        return [chosen[row] for row in range(len(self.jobs))]
