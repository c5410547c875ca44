"""The weekly report."""

from datetime import timedelta

from pmsp.base.wording import week_number
from pmsp.model.backlog import WEEK
from pmsp.results.plan import Plan
from pmsp.results.views import weeks
from pmsp.results.views.moves import count_changes
from pmsp.results.views.week_summary import fullness, overdue_by_age, summarise_week, week_of
from pmsp.results.views.wording import craft_name
from pmsp.writers.report.pages import render_page

_WEEKS_OF_TREND = 13


def render_week_report(plan: Plan) -> str:
    """What needs a decision, the scorecard, the week's hours, overdue work, changes and statutory visits.

    Args:
        plan: From `plan_week`, or loaded from the file of one.

    Returns:
        An HTML page with no scripts.

    Raises:
        InputError: The plan has no week.
    """
    week, summary = week_of(plan), summarise_week(plan)
    crafts = [craft for craft in week.crafts if any([*craft.pm, *craft.backlog, *(craft.available or ())])]
    days = [
        day
        for day in range(WEEK)
        if any(
            each.pm[day] or each.backlog[day] or (each.available and each.available[day]) for each in crafts
        )
    ]
    return render_page(
        "week_report.html",
        name=plan.schedule.name or "Maintenance plan",
        title=weeks.Week(1, week.start).title,
        summary=summary,
        week=week,
        crafts=crafts,
        days={day: week.start + timedelta(day) for day in days},
        trend=week.scorecards[-_WEEKS_OF_TREND:],
        overdue=overdue_by_age(week),
        schedule=plan.schedule,
        since=count_changes(plan.schedule) if plan.schedule.visit_changes else None,
        fullness=fullness,
        craft_name=craft_name,
        week_number=week_number,
    )
