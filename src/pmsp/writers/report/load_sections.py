"""The report's table of people, and its charts of load by period and by day."""

import math
from dataclasses import dataclass

from pmsp.base.wording import amount, figure
from pmsp.results.plan import Plan
from pmsp.results.schedule import ResourceLoad, Schedule
from pmsp.results.views import details, loads
from pmsp.results.views.charts import Spec, Steps, fitted_load_chart
from pmsp.results.views.key_figures import CraftFigures, KeyFigures
from pmsp.results.views.order_table import OrderTable
from pmsp.results.views.people import HOURS_PER_DAY
from pmsp.results.views.wording import title_of

_CRAFTS_BY_DAY = 12
# The first chart is tall enough to show a plan beside a load before that is this much higher.
_SHARED_SCALE = 2.0


@dataclass(frozen=True)
class CraftRow:
    """A craft's figures, with the proven least people and peak as text, or empty where none was proven."""

    figures: CraftFigures
    least_people: str
    least_peak: str


@dataclass(frozen=True)
class LoadChart:
    """A chart with its title, its peaks in words, and whether "before" is in a strip of its own."""

    name: str
    peaks: str
    spec: Spec

    @property
    def split(self) -> bool:
        """Whether the load before has a scale of its own."""
        return "yaxis2" in self.spec["layout"]


def craft_rows(plan: Plan, figures: KeyFigures, hours_per_person: float | None) -> list[CraftRow]:
    """Each craft, then their total if there are several."""
    people, peaks = details.least_people(plan, hours_per_person), details.by_resource(plan, "least_peak")
    rows = []
    for craft in figures.crafts:
        peak = figure(peaks[craft.name], math.floor) if craft.name in peaks else ""
        rows.append(CraftRow(craft, figure(people[craft.name]) if craft.name in people else "", peak))
    if len(rows) > 1:
        staffed = [craft.name for craft in figures.crafts if craft.after.people]
        least = (
            figure(sum(people[name] for name in staffed)) if people and set(staffed) <= set(people) else ""
        )
        rows.append(CraftRow(figures.total, least, ""))
    return rows


def has_overlong_days(orders: OrderTable) -> bool:
    """Whether some job is more than a day's work, and yet is counted on one day."""
    daily = orders.schedule.daily
    if daily is None or any(craft.hours_per_day for craft in daily.crafts):
        return False
    return bool(orders.task_hours.max(initial=0) > HOURS_PER_DAY)


def period_charts(schedule: Schedule) -> list[LoadChart]:
    """All crafts together, then each craft and the cost."""
    charted = loads.with_total(schedule.resources)
    charted = [r for r in charted if r.unit != "cost" or any(r.before + r.after)] or charted
    steps = Steps(schedule.period, schedule.period_starts)
    return [_chart(steps, each, 0 if n else _SHARED_SCALE) for n, each in enumerate(charted)]


def day_charts(schedule: Schedule) -> list[LoadChart]:
    """Of very many crafts, those that are short and then the largest. Empty if the periods are days."""
    daily = schedule.daily
    if daily is None or schedule.period == "day" or not daily.crafts:
        return []
    short = {shortfall.craft for shortfall in schedule.shortfalls}
    ranked = sorted(daily.crafts, key=lambda craft: (craft.name not in short, -sum(craft.after)))
    left_out = {craft.name for craft in ranked[_CRAFTS_BY_DAY:]}
    steps = Steps("day", loads.dates_of(daily), daily.working)
    charts = [_chart(steps, each, 0) for each in loads.with_total(daily.crafts) if each.name not in left_out]
    # One day lies at the same place in all of them.
    for chart in charts:
        chart.spec["layout"]["margin"]["l"] = charts[0].spec["layout"]["margin"]["l"]
    return charts


def _chart(steps: Steps, resource: ResourceLoad, shared_up_to: float) -> LoadChart:
    before, after = (amount(max(load), resource.unit) for load in (resource.before, resource.after))
    spec = fitted_load_chart(steps, resource, shared_up_to=shared_up_to)
    return LoadChart(title_of(resource), f"peak {before} before, {after} after", spec)
