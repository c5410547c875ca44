"""A week's first screen: the verdict, what needs a decision, its hours and the scorecard."""

from collections.abc import Iterator

import msgspec

from pmsp.base.errors import InputError
from pmsp.base.findings import Finding
from pmsp.base.wording import figure, percent
from pmsp.results.views.judged import Judged
from pmsp.results.views.moves import count_changes
from pmsp.results.views.summary import Summary, summarise
from pmsp.results.views.wording import craft_name
from pmsp.results.week import CraftWeek, OverdueVisit, Week

# The most days of each group of overdue work but the last.
_AGES = (7, 14, 28, 91)


def week_of(plan: Judged) -> Week:
    """Raises `InputError` unless `plan_week` made the plan."""
    if plan.week is None:
        raise InputError(Finding("plan_has_no_week"))
    return plan.week


def summarise_week(plan: Judged) -> Summary:
    """As `summarise`, with the week's decisions and figures in place of the year's.

    Args:
        plan: From `plan_week`, or loaded from the file of one.

    Raises:
        InputError: The plan has no week.
    """
    week, year = week_of(plan), summarise(plan)
    return msgspec.structs.replace(
        year,
        verdict=Finding("week_verdict", start=week.start, verdict=year.verdict),
        decisions=[*(Finding("sentences", parts=[each]) for each in week.decisions), *year.decisions],
        figures=[*_work(week), *_scores(week), *_changes(plan)],
        notes=[*week.notes, *year.notes],
    )


def fullness(craft: CraftWeek) -> float | None:
    """The share of its hours that is planned. None if it has none, or no crew."""
    available = sum(craft.available or ())
    return (sum(craft.pm) + sum(craft.backlog)) / available if available else None


def overdue_by_age(week: Week) -> dict[str, list[OverdueVisit]]:
    """The groups that have any, the oldest first."""
    groups: dict[str, list[OverdueVisit]] = {}
    for visit in week.overdue:
        least = max((age for age in _AGES if age < visit.days), default=0)
        most = min((age for age in _AGES if age >= visit.days), default=None)
        groups.setdefault(f"{least + 1} to {most} days" if most else f"Over {least} days", []).append(visit)
    return groups


def _work(week: Week) -> Iterator[Finding]:
    counts = {kind: len({o.id for o in week.orders if o.kind == kind}) for kind in ("pm", "backlog")}
    ready = sum(order.is_ready for order in week.left_out)
    if counts["backlog"] or week.left_out:
        others = len(week.left_out) - ready
        yield Finding(
            "week_with_backlog", visits=counts["pm"], orders=counts["backlog"], ready=ready, others=others
        )
    else:
        yield Finding("week_of_visits", visits=counts["pm"])
    for craft in (craft for craft in week.crafts if any(craft.pm) or any(craft.backlog) or craft.available):
        pm, backlog, share = sum(craft.pm), sum(craft.backlog), fullness(craft)
        parts = [f"{figure(pm)} h of visits", *[f"{figure(backlog)} h of backlog"] * bool(backlog)]
        room = "" if share is None else f", {percent(share)} of {figure(sum(craft.available or ()))} h"
        yield Finding("craft_week", craft=craft_name(craft.craft), parts=parts, room=room)


def _scores(week: Week) -> Iterator[Finding]:
    card = week.scorecard
    shares = {"schedule_compliance": card.schedule_compliance, "pm_compliance": card.pm_compliance}
    parts = [Finding(code, share=share) for code, share in shares.items() if share is not None]
    yield Finding("sentences", parts=[*parts, Finding("overdue_visits", count=card.overdue)])
    if weeks := [f"{craft_name(craft)} {own:.1f}" for craft, own in card.backlog_weeks.items() if own]:
        yield Finding("backlog_weeks", crafts=weeks)


def _changes(plan: Judged) -> list[Finding]:
    changes = count_changes(plan.schedule)
    return [Finding("sentences", parts=[changes.sentence])] if changes and plan.schedule.visit_changes else []
