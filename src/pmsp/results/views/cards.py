"""The figures on the report's first screen, each with a sentence."""

from dataclasses import dataclass

import numpy as np

from pmsp.base.wording import amount, counted, figure, percent
from pmsp.results.schedule import EarlyWork, ResourceLoad, Schedule
from pmsp.results.views import loads
from pmsp.results.views.judged import Judged
from pmsp.results.views.key_figures import KeyFigures
from pmsp.results.views.nearness import nearness


@dataclass(frozen=True)
class Card:
    """A figure (`value`), what it was `before` if that is known, and a sentence of `detail`."""

    key: str
    label: str
    value: str
    detail: str
    before: str = ""
    alarm: bool = False


def cards_of(plan: Judged, figures: KeyFigures, least_people: int) -> list[Card]:
    """Those that apply to the plan, the weightiest first. `least_people` is a proven bound, or 0."""
    schedule = plan.schedule
    work, cost = loads.total_work(schedule.resources), loads.total_cost(schedule.resources)
    cards = [
        work and _people(figures, least_people),
        work and _peak(schedule, work),
        work and _peak_day(schedule, figures),
        work and _over_capacity(schedule, figures),
        _lost_production(schedule, figures),
        cost and any(cost.after + cost.before) and _peak(schedule, cost),
        _moved(schedule, figures),
        schedule.early_work and _early_work(schedule.early_work),
        Card("near", "How near the best possible", *nearness(plan)),
    ]
    return [card for card in cards if card]


def _people(figures: KeyFigures, least: int) -> Card:
    label, total = "People needed", figures.total
    if total.after.people is None:
        return Card("people", label, "Not known", "The list gives no hours, so jobs were counted instead.")
    detail = f"Assumes {figures.people_assume}."
    if total.people_available is not None:
        detail = f"The crews have {figure(total.people_available)}. {detail}"
    if (total.after.people_on_peak_day or 0) > total.after.people:
        detail = f"The busiest days take {total.after.people_on_peak_day:,}. {detail}"
    elif 0 < least == total.after.people:
        detail = f"No plan needs fewer. {detail}"
    return Card("people", label, f"{total.after.people:,}", detail, f"{total.before.people:,}")


def _change(before: float, after: float) -> str:
    if before <= 0 or figure(before) == figure(after):
        return ""
    return f"{percent(abs(after / before - 1))} {'lower' if after < before else 'higher'}. "


def _peak(schedule: Schedule, total: ResourceLoad) -> Card:
    before, after, unit = max(total.before), max(total.after), total.unit
    detail = f"{_change(before, after)}The average {schedule.period} has "
    detail += f"{amount(float(np.mean(total.after)), unit)}."
    if unit != "cost":
        return Card("peak", f"Busiest {schedule.period}", amount(after, unit), detail, amount(before, unit))
    if loads.limited(total):
        over = float(loads.excess(total, total.after).sum())
        detail += f" Over budget by {figure(over)} in all." if over else " Always within budget."
    return Card("cost", f"Cost in the dearest {schedule.period}", figure(after), detail, figure(before))


def _peak_day(schedule: Schedule, figures: KeyFigures) -> Card | None:
    total, daily = figures.total, schedule.daily
    before, after = total.before.peak_day, total.after.peak_day
    if daily is None or before is None or after is None or schedule.period == "day":
        return None
    days = sum(daily.working)
    mean = sum(sum(craft.after) for craft in daily.crafts) / (days or 1)
    kind = "day" if days == len(daily.working) else "working day"
    detail = f"{_change(before, after)}The average {kind} has {amount(mean, total.unit)}."
    return Card("day", "Busiest day", amount(after, total.unit), detail, amount(before, total.unit))


def _over_capacity(schedule: Schedule, figures: KeyFigures) -> Card | None:
    crafts, noun, total = loads.crafts_of(schedule.resources), schedule.period, figures.total
    if schedule.daily and any(map(loads.limited, schedule.daily.crafts)):
        by_period = any(loads.excess(craft, craft.after).any() for craft in crafts)
        if schedule.shortfalls or not by_period:
            crafts, noun = schedule.daily.crafts, "day"
    if not any(map(loads.limited, crafts)):
        return None
    before, after = (
        int(np.any([loads.excess(craft, getattr(craft, when)) for craft in crafts], axis=0).sum())
        for when in ("before", "after")
    )
    now = counted(after, noun) if after else f"No {noun}"
    return Card(
        "over",
        f"{total.unit.capitalize()} over capacity",
        amount(total.after.over_capacity, total.unit),
        f"{now} over capacity, against {before or 'none'} before.",
        amount(total.before.over_capacity, total.unit),
        alarm=bool(after),
    )


def _lost_production(schedule: Schedule, figures: KeyFigures) -> Card | None:
    before, after = figures.lost_production_before, figures.lost_production_after
    if before is None or after is None:
        return None
    saving = f"{figure(before - after)} saved" if after <= before else f"{figure(after - before)} more"
    old, new = (sum(len(getattr(line, when)) for line in schedule.lines) for when in ("before", "after"))
    detail = f"{saving}. {counted(new, 'line stop')}, against {old:,} before."
    return Card("production", "Lost production", figure(after), detail, figure(before))


def _moved(schedule: Schedule, figures: KeyFigures) -> Card:
    assets, moved = figures.assets, figures.assets_moved
    undated = {change.asset for change in schedule.changes if change.old is None}
    if figures.visits_moved is not None:
        detail = f"On {moved:,} of {counted(assets, 'asset')}." if moved else "Nothing needs to change."
        if undated:
            detail = f"{counted(len(undated), 'asset')} had a job with no due date, which now has one."
        return Card("moved", "Visits moved", f"{figures.visits_moved:,} of {figures.visits:,}", detail)
    detail = f"The other {assets - moved:,} stay as they were."
    if moved in (0, assets):
        detail = "Every asset moves." if moved else "Nothing needs to change."
    elif moved == assets - 1:
        detail = "The other one stays as it was."
    if undated := undated - {change.asset for change in schedule.changes if change.old is not None}:
        detail = f"{len(undated):,} of them had no due date, and only get one."
    return Card("moved", "Assets moved", f"{moved:,} of {assets:,}", detail)


def _early_work(early: EarlyWork) -> Card:
    label = "Interval lost to early work"
    if not early.hours and not early.cost:
        return Card("early", label, "None", "No hours or cost go to work done before its time.")
    if not early.hours:
        return Card("early", label, f"{figure(early.cost)} a year", "In cost: the list gives no hours.")
    cost = f", and {figure(early.cost)} in cost" if early.cost else ""
    return Card(
        "early", label, f"{figure(early.hours)} h a year", f"{percent(early.share)} of all hours{cost}."
    )
