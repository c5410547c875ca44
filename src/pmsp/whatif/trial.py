"""One variant's plan, cut down to what the questions compare."""

from collections.abc import Sequence
from dataclasses import dataclass

import msgspec

from pmsp.results.plan import Plan
from pmsp.results.schedule import ResourceLoad, Schedule
from pmsp.results.views import loads


@dataclass(frozen=True, eq=False, kw_only=True)
class Trial:
    """It holds no work orders, since a question keeps many of these at once.

    Attributes:
        plan: Only its starts, dates and rules, which are enough to start a search from.
        resources: Its load per period (`after`), under the variant's capacities.
        days: The same per day, for the crafts of a job list.
        lost_production: None where no line has costs.
        moved: The assets that leave their due dates or current starts.
        broken_rules: How many it breaks.
    """

    plan: Plan
    resources: list[ResourceLoad]
    days: Sequence[ResourceLoad] = ()
    lost_production: float | None = None
    moved: int = 0
    broken_rules: int = 0

    @classmethod
    def before(cls, schedule: Schedule) -> "Trial":
        """The list or plant as it stands."""

        def unmoved(resources: Sequence[ResourceLoad]) -> list[ResourceLoad]:
            return [msgspec.structs.replace(each, after=each.before) for each in resources]

        return cls(
            plan=Plan(starts={}, objective=0, feasible=False, method=""),
            resources=unmoved(schedule.resources),
            days=unmoved(schedule.daily.crafts if schedule.daily else []),
            lost_production=loads.lost_production(schedule, "before"),
        )

    @property
    def overload(self) -> float:
        """All the load that is beyond a capacity, a budget or a crew's hours."""
        return sum(loads.over_capacity(each, self.by_day(each.name), "after") for each in self.resources)

    def by_day(self, name: str) -> ResourceLoad | None:
        """That craft's load per day, if there is one."""
        return next((craft for craft in self.days if craft.name == name), None)

    def changes_from(self, other: "Trial") -> int:
        """The visits that are not on a day that `other` gives their job, or else the changed starts."""
        if not self.plan.dates:
            return sum(start != other.plan.starts[name] for name, start in self.plan.starts.items())
        return sum(
            len(set(dates.visits) - set(other.plan.dates[asset][job].visits))
            for asset, jobs in self.plan.dates.items()
            for job, dates in jobs.items()
        )
