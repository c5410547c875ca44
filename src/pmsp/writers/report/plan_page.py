"""What the plan's report shows."""

import numpy as np

from pmsp.results.plan import Plan
from pmsp.results.schedule import ResourceLoad
from pmsp.results.views import loads
from pmsp.results.views.charts import fitted_load_chart
from pmsp.results.views.headline import headline
from pmsp.results.views.peaks import remaining_peaks
from pmsp.results.views.wording import period_name, title_of
from pmsp.writers.report.packed import pack_lists
from pmsp.writers.report.pages import render_page


def render_report(plan: Plan, hours_per_person: float | None = None) -> str:
    schedule = plan.schedule
    hours = loads.person_hours(schedule.period, hours_per_person)
    staffed = loads.staffed(schedule.resources)
    charted = loads.with_total(schedule.resources)
    charted = [r for r in charted if r.unit != "cost" or any(r.before + r.after)] or charted

    def crews(resource: ResourceLoad) -> list[ResourceLoad]:
        """The total of all crafts needs the people of each."""
        return [c for c in staffed if c is resource] if resource in schedule.resources else staffed

    return render_page(
        "report.html",
        plan=plan,
        schedule=schedule,
        top=headline(schedule, plan, hours),
        rows=[_row(resource, hours, crews(resource)) for resource in charted],
        charts=[fitted_load_chart(schedule, resource) for resource in charted],
        busiest=int(np.argmax(charted[0].after)) + 1,
        peaks=remaining_peaks(schedule, plan.details.get("max_moves")),
        overdue=len({(order.asset, order.job) for order in schedule.work_orders if order.overdue}),
        period_name=lambda period: period_name(schedule, period),
        lists=pack_lists(schedule),
    )


def _row(resource: ResourceLoad, hours_per_person: float, crews: list[ResourceLoad]) -> dict[str, object]:
    """A chart's figures, each as (before, after), for those who cannot see or hover over it."""
    both = (resource.before, resource.after)
    limited = any(limit is not None for limit in resource.capacity)
    return {
        "name": title_of(resource),
        "unit": resource.unit,
        "average": float(np.mean(resource.after)),
        "peak": [max(load) for load in both],
        "spread": [float(np.std(load)) for load in both],
        "people": loads.people_before_and_after(crews, hours_per_person) if crews else None,
        "over": [float(loads.excess(resource, load).sum()) for load in both] if limited else None,
    }
