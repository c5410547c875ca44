"""What the plan's report shows."""

import numpy as np

from pmsp.results.plan import Plan
from pmsp.results.views import loads
from pmsp.results.views.headline import headline
from pmsp.results.views.key_figures import key_figures
from pmsp.results.views.moves import count_changes, moves_by_reason
from pmsp.results.views.order_table import orders_of
from pmsp.results.views.peaks import remaining_peaks
from pmsp.results.views.wording import period_title
from pmsp.writers.report import load_sections, production_sections
from pmsp.writers.report.packed import pack_lists
from pmsp.writers.report.pages import render_page
from pmsp.writers.report.rescoring import rescored


def render_report(plan: Plan, hours_per_person: float | None = None) -> str:
    """The plan's report as one HTML page that opens offline, as `write_outputs` writes it.

    Args:
        plan: From `solve`, `check` or `Plan.load`.
        hours_per_person: What one person works in a period, as in `key_figures`.

    Raises:
        InputError: The plan holds only starts, or `hours_per_person` is out of range.
    """
    plan = rescored(plan)
    schedule, orders = plan.schedule, orders_of(plan)
    figures = key_figures(plan, hours_per_person=hours_per_person)
    max_moves = plan.details.get("max_moves")
    return render_page(
        "report.html",
        plan=plan,
        schedule=schedule,
        top=headline(plan, hours_per_person),
        figures=figures,
        crafts=load_sections.craft_rows(plan, figures, hours_per_person),
        one_day_jobs=load_sections.has_overlong_days(orders),
        by_period=load_sections.period_charts(schedule),
        by_day=load_sections.day_charts(schedule),
        over_periods=any(overload.date is None for overload in plan.overloads),
        since=count_changes(schedule),
        moves=moves_by_reason(orders),
        lines=production_sections.lines_of(schedule),
        curve=production_sections.curve_of(plan, figures),
        trends=production_sections.trends_of(orders),
        busiest=int(np.argmax(loads.with_total(schedule.resources)[0].after)) + 1,
        peaks=remaining_peaks(orders, max_moves if isinstance(max_moves, int) else None),
        overdue=len({task[:2] for task in orders.tasks if task[5]}),
        period_name=lambda period: period_title(schedule, period),
        lists=pack_lists(orders, plan.broken_rules),
    )
