"""The few things that a manager asks for, in plain words."""

from dataclasses import dataclass

import numpy as np

from pmsp.base.wording import amount, counted, day, figure, listed, rounded_up
from pmsp.results.schedule import Schedule
from pmsp.results.views import details, loads
from pmsp.results.views.cards import Card, cards_of
from pmsp.results.views.judged import Judged
from pmsp.results.views.key_figures import KeyFigures, key_figures
from pmsp.results.views.order_table import OrderTable, orders_of
from pmsp.results.views.wording import work_of

_NAMED = 3
_NOT_MET = "This plan does not meet every limit"


@dataclass(frozen=True)
class Headline:
    """The top of a report. `alarms` is empty when the plan meets every limit and rule."""

    title: str
    scope: str
    verdict: str
    alarms: list[str]
    cards: list[Card]


def headline(plan: Judged, hours_per_person: float | None = None) -> Headline:
    """The plan in a sentence, what is wrong with it, and its figures as text."""
    schedule, figures = plan.schedule, key_figures(plan, hours_per_person=hours_per_person)
    return Headline(
        title=schedule.name or "Maintenance plan",
        scope=scope_of(orders_of(plan)),
        verdict=_people_verdict(figures) + (_production_verdict(figures) or _peak_verdict(schedule)),
        alarms=[alarm for alarm in (_limits_alarm(plan), _rules_alarm(plan)) if alarm],
        cards=cards_of(plan, figures, sum(details.least_people(plan, hours_per_person).values())),
    )


def scope_of(orders: OrderTable) -> str:
    """Such as "8 assets, 9 work orders, 4 weeks from 4 Jan 2027"."""
    schedule = orders.schedule
    start = f" from {day(schedule.period_starts[0])}" if schedule.period_starts else ""
    return (
        f"{counted(len(orders.assets), 'asset')}, {counted(len(schedule.work_orders), 'work order')}, "
        f"{counted(loads.period_count(schedule), schedule.period)}{start}"
    )


def _people_verdict(figures: KeyFigures) -> str:
    before, after = figures.total.before.people, figures.total.after.people
    if not after:
        return ""
    against = "as before" if before == after else f"against {before:,} before"
    if (by_day := figures.total.after.people_on_peak_day or 0) > after:
        against += f", and {by_day:,} on its busiest days"
    return f"The plan needs {counted(after, 'person', 'people')}, {against}. "


def _production_verdict(figures: KeyFigures) -> str:
    before, after = figures.lost_production_before or 0, figures.lost_production_after or 0
    if figure(before) == figure(after):
        return ""
    return (
        f"Lost production {'falls' if after < before else 'rises'} from {figure(before)} to {figure(after)}."
    )


def _peak_verdict(schedule: Schedule) -> str:
    resources = schedule.resources
    total = loads.total_work(resources) or loads.total_cost(resources) or resources[0]
    before, after = max(total.before), max(total.after)
    subject = f"The {'dearest' if total.unit == 'cost' else 'busiest'} {schedule.period}"
    if figure(before) == figure(after):
        return f"{subject} stays at {amount(after, total.unit)}."
    verb = "falls" if after < before else "rises"
    return f"{subject} {verb} from {amount(before, total.unit)} to {amount(after, total.unit)}."


def _limits_alarm(plan: Judged) -> str:
    schedule = plan.schedule
    proof = " No plan can meet them all (proven)." if plan.details.get("infeasibility") == "proven" else ""
    if schedule.shortfalls:
        short = sum(each.load - each.available for each in schedule.shortfalls)
        crafts = list(dict.fromkeys(each.craft for each in schedule.shortfalls))
        who = "" if crafts == ["hours"] else f" ({listed(crafts, _NAMED)})"
        days = counted(len({each.date for each in schedule.shortfalls}), "day")
        return f"{_NOT_MET}: the crews are {figure(short)} h short on {days}{who}.{proof}"
    over = [(r, excess) for r in schedule.resources if (excess := loads.excess(r, r.after)).any()]
    if not over:
        return ""
    periods = counted(int(np.any([excess for _, excess in over], axis=0).sum()), schedule.period)
    amounts = listed([work_of(float(excess.sum()), resource) for resource, excess in over], _NAMED)
    return f"{_NOT_MET}: it is over capacity in {periods}, by {amounts} in all.{proof}{_remedy(plan)}"


def _remedy(plan: Judged) -> str:
    extra, schedule = details.by_resource(plan, "extra_capacity"), plan.schedule
    raises = [work_of(rounded_up(extra[r.name]), r) for r in schedule.resources if extra.get(r.name, 0) > 0]
    if not 0 < len(raises) <= _NAMED:
        return ""
    return f" A further {listed(raises)} in every {schedule.period} would be enough."


def _rules_alarm(plan: Judged) -> str:
    broken = plan.broken_rules
    if not broken:
        return ""
    kinds = listed(list(dict.fromkeys(each.rule for each in broken)), _NAMED)
    return f"This plan breaks a rule in {counted(len(broken), 'place')} ({kinds})."
