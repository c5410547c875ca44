"""Days for a plan's new visits, from a plan that goes on past its end.

Alone, a plan's last weeks lose work to earlier ones and gain none from later ones, and so they sag.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date
from statistics import median
from typing import TypeVar

import msgspec

from pmsp.base import limits
from pmsp.calendars.horizon import YEARS, Horizon
from pmsp.jobs.crews import craft_key
from pmsp.jobs.history.closing import JobHistory
from pmsp.jobs.history.history import History
from pmsp.jobs.history.saved import COLUMNS, STOOD_IN, VALID, SavedVisit
from pmsp.jobs.planning import Planning
from pmsp.jobs.rules_in_force import RulesInForce
from pmsp.jobs.side_tables import Crew
from pmsp.jobs.visits.placed import Placed
from pmsp.jobs.visits.visit_rules import IN_VIEW
from pmsp.model.visits import NONE
from pmsp.people.clock import parse_shift
from pmsp.people.person import Person
from pmsp.results.plan import Plan
from pmsp.solving.visits.stages import place_job_list
from pmsp.solving.watch import Watch
from pmsp.values.options import Limit

# Beyond the end. Most work can come no more than a quarter early, and the new end sags too.
_PERIODS = {"day": 140, "week": 20, "month": 5}

_Row = TypeVar("_Row", Crew, Person)


def look_ahead(history: History, rules: RulesInForce, before: Plan, watch: Watch) -> None:
    """Add the new visits that lie within the `rules`' days to the history, as if they had been agreed."""
    stop, further = rules.horizon.days.stop, _further(rules)
    planning = Planning(history.listed, further, history, end_in_view=stop)
    if further is rules or not planning.is_single.any():
        return
    placed = place_job_list(planning, before, watch)
    for row, own in history.planned.items():
        if planning.is_single[row]:
            own.visits += _proposals(placed, row, own, stop)


def _proposals(placed: Placed, row: int, own: JobHistory, stop: int) -> Iterator[SavedVisit]:
    """The job's new visits before `stop`, as far as they follow its agreed ones and keep every rule."""
    table, limits = placed.table, placed.table.limits[row]
    terms, visits, first = limits.job.terms, limits.job.visits, int(table.offsets[row])
    days = placed.days[first : first + len(visits)].tolist()
    old = [place for place, visit in enumerate(visits) if visit.place != NONE]
    settled = old if terms.counts_from_the_last else old[-1:]
    if (
        not terms.past
        or terms.past.is_redated
        or terms.is_statutory
        or terms.timing.needs_shutdown
        or any(days[place] != visits[place].agreed or not visits[place].is_valid for place in settled)
        or any(visit.day >= stop for visit in own.open)
    ):
        return
    for place in range(old[-1] + 1 if old else 0, len(visits)):
        visit, waived = visits[place], limits.waived.get(place, [IN_VIEW])
        if (
            placed.last_days[first + place] >= stop
            or visit.makes_up
            or waived != [IN_VIEW]
            or place in limits.widened
        ):
            return
        marks = VALID | STOOD_IN * (not table.is_order[first + place])
        values = {"due": visit.due, "turn": visit.turn, "day": days[place], "marks": marks}
        yield SavedVisit(**dict.fromkeys(COLUMNS, 0) | values)


def _further(rules: RulesInForce) -> RulesInForce:
    """The rules for a longer plan, in which crews and limits go on as they were. The same if none can be."""
    horizon, more = rules.horizon, _PERIODS[rules.horizon.period]
    if horizon.periods + more > limits.PERIODS or date.fromordinal(horizon.days.stop).year + 1 not in YEARS:
        return rules

    def padded(limit: Limit) -> Limit:
        return (*limit, *[median(limit)] * more) if isinstance(limit, tuple) else limit

    return replace(
        rules,
        horizon=Horizon(horizon.start, horizon.period, horizon.periods + more),
        capacity={craft: padded(limit) for craft, limit in rules.capacity.items()},
        budget=None if rules.budget is None else padded(rules.budget),
        crew=tuple(_staying(rules.crew, horizon.days.stop)),
        people=tuple(_staying(rules.people, horizon.days.stop)),
    )


def _staying(rows: Sequence[_Row], stop: int) -> Iterator[_Row]:
    """A craft that is only given up to some day after the plan has its last people from then on."""
    crafts = list(map(_craft_brought, rows))
    ends: dict[str | None, date] = {}
    for craft, row in zip(crafts, rows, strict=True):
        ends[craft] = max(ends.get(craft, date.min), row.last_day or date.max)
    for craft, row in zip(crafts, rows, strict=True):
        is_last = craft is not None and row.last_day == ends[craft]
        stays = is_last and row.last_day and row.last_day.toordinal() >= stop - 1
        yield msgspec.structs.replace(row, last_day=None) if stays else row


def _craft_brought(row: Crew | Person) -> str | None:
    """None for an absence or a change of shift."""
    if isinstance(row, Crew):
        return craft_key(row.craft) if row.people > 0 else None
    return craft_key(row.skills[0]) if row.skills and (not row.shift or parse_shift(row.shift)) else None
