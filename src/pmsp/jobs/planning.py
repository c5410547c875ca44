"""What is worked out from a job list and its rules, each part once and only when needed."""

from collections.abc import Sequence
from functools import cached_property

from pmsp.jobs.job import Job
from pmsp.jobs.resources import Resources
from pmsp.jobs.rules_in_force import RulesInForce
from pmsp.jobs.series.groups import Grouping
from pmsp.jobs.series.series_model import build_model
from pmsp.jobs.series.work_days import Series
from pmsp.model.problem import Ints, Model


class Planning:
    """The models of one job list."""

    def __init__(self, jobs: Sequence[Job], rules: RulesInForce) -> None:
        self.jobs = jobs
        self.rules = rules

    def share_series(self, other: "Planning") -> None:
        """Take over the series of the same jobs under other weights and limits."""
        self.grouping = other.grouping

    @cached_property
    def grouping(self) -> Grouping:
        """The jobs that shift as one, and their options."""
        return Grouping(self.jobs, self.rules)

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

    def carry_over(self, other: "Planning", starts: dict[str, int]) -> dict[str, int]:
        """The starts here that come nearest to a plan of the same jobs under `other` rules."""
        carried = {}
        names, groups = self.series_model.machine_names, self.grouping.groups
        for name, group, theirs in zip(names, groups, other.grouping.groups, strict=True):
            wanted = theirs.options[starts[name] - 1]
            gaps = [
                sum(
                    (one.days != two.days) + abs(one.first - two.first)
                    for one, two in zip(option, wanted, strict=True)
                )
                for option in group.options[: len(group.options) - group.must_move]
            ]
            carried[name] = gaps.index(min(gaps)) + 1
        return carried
