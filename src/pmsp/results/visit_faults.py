"""What each visit's day says against its limits: the rules that it breaks, and those that gave way for it."""

from collections.abc import Iterator
from datetime import date
from typing import NamedTuple

import numpy as np

from pmsp.base.findings import Finding
from pmsp.base.wording import counted
from pmsp.calendars.recurrence import OnDays
from pmsp.jobs.job import label_of
from pmsp.jobs.visits import visit_rules as rules
from pmsp.jobs.visits.placed import Placed
from pmsp.jobs.visits.visit_rules import Rule
from pmsp.model.visits import BEGINS
from pmsp.results.schedule import BrokenRule


class VisitFaults(NamedTuple):
    """By entry of the plan's table."""

    broken: list[tuple[int, BrokenRule]]
    waived: list[tuple[int, str]]  # the code of what to say


def visit_faults(placed: Placed) -> VisitFaults:
    """The windows and gaps of every job. Only the entries that are in doubt are looked at one by one."""
    table, days, faults = placed.table, placed.days, VisitFaults([], [])
    is_closed = table.calendars[table.calendar, days - table.planning.workdays.start] & BEGINS == 0
    is_outside = (days < table.low) | (days > table.high) | is_closed
    for entry in np.flatnonzero(
        (is_outside | table.has_waiver) & (table.is_order | table.moves_alone)
    ).tolist():
        _judge_window(placed, entry, faults, is_allowed=not is_outside[entry])
    faults.broken.extend(_gaps(placed))
    faults.broken.extend(_legal_gaps(placed))
    return faults


def broken_at(placed: Placed, entry: int, rule: str, code: str, **arguments: object) -> BrokenRule:
    """A rule that the entry's visit breaks."""
    job, day = placed.table.planning.jobs[placed.table.row[entry]], as_date(placed.days[entry])
    message = Finding("visit_breaks", job=label_of(job), day=day, what=Finding(code, **arguments))
    return BrokenRule(rule, job.asset, job.name, day, message)


def as_date(day: int | np.integer) -> date:
    """A day as a date."""
    return date.fromordinal(int(day))


def _judge_window(placed: Placed, entry: int, faults: VisitFaults, *, is_allowed: bool) -> None:
    table = placed.table
    limits, place, day = table.limits[table.row[entry]], int(table.place[entry]), int(placed.days[entry])
    waived, is_in_series = limits.waived.get(place, []), not table.moves_alone[entry]
    broken: list[Rule] = []
    for rule in limits.against(place, day):
        follows_its_series = is_in_series and day == table.on[entry] and rule.bends
        if not rule.is_firm and ((rule in waived and is_allowed) or follows_its_series):
            faults.waived.append((entry, _waiver(placed, entry, rule)))
        elif rule.is_firm or not broken or (rule is rules.TOLERANCE and broken == [rules.CLOSED_DAY]):
            broken.append(rule)
    if not is_allowed and not broken and not is_in_series:
        broken = [rules.TOLERANCE]
    faults.broken.extend((entry, _broken(placed, entry, rule)) for rule in broken)
    if place in limits.widened and not any(
        rules.TOLERANCE in limits.waived.get(n, ()) for n in (place - 1, place)
    ):
        code = "waives_tolerance_agreed" if day == table.agreed[entry] else "waives_gap"
        faults.waived.append((entry, "waives_tolerance_pinned" if limits.job.pins else code))


def _waiver(placed: Placed, entry: int, rule: Rule) -> str:
    table, day, workdays = placed.table, int(placed.days[entry]), placed.table.planning.workdays
    is_pinned, is_frozen = table.is_pinned[entry], day < workdays.freeze
    if rule is rules.CLOSED_DAY and (is_pinned or not table.limits[table.row[entry]].job.terms.timing.locked):
        return "waives_closed_day_pinned" if is_pinned else "waives_closed_day_frozen"
    if rule is rules.CLOSED_DAY and workdays.has(workdays.no_work, day):
        return "waives_closed_day_no_work"
    if rule is rules.TOLERANCE and (is_pinned or day == table.agreed[entry]):
        return "waives_tolerance_pinned" if is_pinned else "waives_tolerance_agreed"
    is_held_off = is_frozen or table.due[entry] < workdays.freeze > workdays.start
    return "waives_gap" if rule is rules.TOLERANCE and is_held_off else f"waives_{rule.code}"


def _broken(placed: Placed, entry: int, rule: Rule) -> BrokenRule:
    table, planning = placed.table, placed.table.planning
    row, day, workdays = table.row[entry], int(placed.days[entry]), planning.workdays
    job, limits, due = planning.jobs[row], table.limits[row], int(table.due[entry])
    code, more = f"breaks_{rule.code}", dict[str, object]()
    if rule is rules.FREEZE and table.low[entry] >= workdays.freeze:
        code = "breaks_freeze_into"
    elif rule is rules.STATUTORY and day <= due:
        code = "breaks_statutory_early"
    elif rule is rules.BLOCKED:
        more = {"line": planning.columns.production.lines[planning.columns.production.line[row]]}
    elif rule is rules.CREW and planning.rules.people:
        code, more = "breaks_people", {"why": planning.columns.lack(planning.names.rows_of(row), day)}
    elif rule is rules.CREW:
        more = {
            "needs": counted(int(np.ceil(job.crew)), "person", "people"),
            "craft": job.craft or "the crew",
        }
    elif rule is rules.SHUTDOWN and rule in limits.waived.get(int(table.place[entry]), ()):
        usable = limits.by_rule[rule][0] & workdays.span(
            workdays.freeze, due if job.statutory else workdays.stop
        )
        code, more = "breaks_shutdown_none", {"span": limits.job.terms.timing.span}
        if usable and not table.is_pinned[entry] and not job.locked and day >= workdays.freeze:
            nearest = workdays.nearest(usable, due)
            code = "breaks_shutdown_out_of_reach"
            more = {
                "days": abs(nearest - due),
                "way": "late" if nearest > due else "early",
                "nearest": as_date(nearest),
            }
        elif usable:
            code = "breaks_shutdown"
    window = {"due": as_date(due), "low": as_date(table.low[entry]), "high": as_date(table.high[entry])}
    dates = {"freeze": planning.rules.freeze, "earliest": job.earliest, "not_after": job.not_after}
    return broken_at(placed, entry, rule.name, code, **window, **dates, **more)


def _gaps(placed: Placed) -> Iterator[tuple[int, BrokenRule]]:
    table, days = placed.table, placed.days
    gaps, orders = np.diff(days, prepend=0), np.flatnonzero(table.is_order)
    keys = table.row[orders].astype(np.int64) << 32 | days[orders]
    by_day = np.argsort(keys, kind="stable")
    twice = set(orders[by_day[1:][np.diff(keys[by_day]) == 0]].tolist())
    for entry in sorted(twice):
        yield entry, broken_at(placed, entry, "gap", "breaks_twice")
    wrong = ((gaps < table.least_gap) | (gaps > table.most_gap)) & ~table.is_first & table.moves_alone
    for entry in (entry for entry in np.flatnonzero(wrong).tolist() if entry not in twice):
        limits = {
            "gap": int(gaps[entry]),
            "least": int(table.least_gap[entry]),
            "most": int(table.most_gap[entry]),
        }
        code = "breaks_order" if gaps[entry] < 0 else "breaks_gap"
        yield entry, broken_at(placed, entry, "gap", code, before=as_date(days[entry - 1]), **limits)


def _legal_gaps(placed: Placed) -> Iterator[tuple[int, BrokenRule]]:
    table = placed.table
    for row, window in enumerate(table.planning.windows):
        if window.terms.has_legal_gaps and not isinstance(window.recurrence, OnDays):
            for entry in range(table.offsets[row] + 1, table.offsets[row + 1]):
                due = window.recurrence.step(int(placed.days[entry - 1]), 1)
                if due < placed.days[entry] <= table.due[entry]:
                    yield (
                        entry,
                        broken_at(placed, entry, "statutory", "breaks_statutory_gap", due=as_date(due)),
                    )
