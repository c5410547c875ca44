"""The rules that a job list's plan breaks, each as a sentence."""

from collections.abc import Iterator
from datetime import date

import numpy as np

from pmsp.base.wording import counted, listed
from pmsp.jobs.job import Job, label_of
from pmsp.jobs.visits.job_visits import Hold
from pmsp.jobs.visits.placed import Placed
from pmsp.model.visits import BEGINS, BLOCKED, NONE
from pmsp.results.schedule import BrokenRule


def broken_rules(placed: Placed) -> list[BrokenRule]:
    """All but those of rigid series, which the search cannot break and `read_back` checks."""
    return [
        *_limits(placed),
        *_windows(placed),
        *_gaps(placed),
        *_shared_days(placed),
        *_stops(placed),
        *_downtime(placed),
    ]


def broken_on(rule: str, job: Job, day: int, what: str) -> BrokenRule:
    """A rule that the job's visit on `day`, an ordinal, breaks. `what` ends the sentence."""
    when = date.fromordinal(day)
    return BrokenRule(rule, job.asset, job.name, when, f"{label_of(job)} on {when} {what}.")


def _on(placed: Placed, day: int | np.integer) -> date:
    return date.fromordinal(placed.table.start + int(day))


def _broken(placed: Placed, rule: str, entry: int, what: str) -> BrokenRule:
    table = placed.table
    return broken_on(rule, table.planning.jobs[table.row[entry]], table.start + int(placed.days[entry]), what)


def _limits(placed: Placed) -> Iterator[BrokenRule]:
    """Work that is past its limit before anything can be done about it is overdue, and breaks no rule."""
    table, planning = placed.table, placed.table.planning
    workdays, stop = planning.grouping.calendar.workdays, planning.rules.horizon.days.stop
    soonest = next(day for day in workdays.open if day >= workdays.freeze)
    for row, job in enumerate(planning.jobs):
        if job.not_after and soonest <= job.not_after.toordinal() < stop:
            entries = table.entries_of(row)[:1].tolist()
            what = f"comes after {job.not_after}, when its readings reach their limit"
            if entries and _on(placed, placed.days[entries[0]]) > job.not_after:
                yield _broken(placed, "limit", entries[0], what)
            elif not entries and not job.ends_on and table.offsets[row] == table.offsets[row + 1]:
                yield BrokenRule("limit", job.asset, job.name, None, f"{label_of(job)} {what}.")


def _windows(placed: Placed) -> Iterator[BrokenRule]:
    table, days, planning = placed.table, placed.days, placed.table.planning
    calendars = planning.facts.calendars
    if not table.is_single.any() or not len(days):
        return
    closed = calendars.table[table.calendar, days] & BEGINS == 0
    wrong = (days < table.low) | (days > table.high) | closed
    for entry in np.flatnonzero(wrong & table.is_single[table.row]).tolist():
        row, day, hold = table.row[entry], days[entry], table.hold[entry]
        low, high, timing = (
            _on(placed, table.low[entry]),
            _on(placed, table.high[entry]),
            planning.grouping.windows[row].timing,
        )
        if hold in (Hold.PINNED, Hold.FROZEN):
            rule, what = (
                ("pin", f"is pinned to {low}") if hold == Hold.PINNED else ("freeze", f"is frozen on {low}")
            )
        elif table.start + day < planning.grouping.calendar.workdays.freeze:
            rule, what = "freeze", f"is moved into the frozen days before {planning.rules.freeze}"
        elif (
            day < table.low[entry]
            and planning.facts.schedules[row] == "floating"
            and (not table.is_first[entry] or day >= table.due[entry] - timing.early)
        ):
            rule, what = (
                "visits",
                f"is so early that one more visit would fall due in the plan; it may go from {low}",
            )
        elif not table.low[entry] <= day <= table.high[entry]:
            rule, what = (
                "tolerance",
                f"is outside its tolerance: it is due {_on(placed, table.due[entry])}, and may go from "
                f"{low} to {high}",
            )
        elif hold == Hold.SHUTDOWN and not calendars.shutdown[day]:
            rule, what = "shutdown", "is outside the shutdown that it needs"
        elif not calendars.open[day] and hold != Hold.SHUTDOWN:
            rule, what = "closed day", "is not on a working day"
        elif not timing.in_season(table.start + int(day)):
            rule, what = "season", "is outside its active months"
        elif calendars.last_day(
            int(day), int(planning.facts.span[row]), needs_shutdown=timing.needs_shutdown
        ) >= len(calendars.open):
            rule, what = "visits", "runs on past the end of the plan"
        else:
            continue  # a blocked line, which `_downtime` names
        yield _broken(placed, rule, entry, what)


def _gaps(placed: Placed) -> Iterator[BrokenRule]:
    table = placed.table
    gaps = np.diff(placed.days, prepend=0)
    wrong = (
        ((gaps < table.least_gap) | (gaps > table.most_gap)) & ~table.is_first & table.is_single[table.row]
    )
    for entry in np.flatnonzero(wrong).tolist():
        yield _broken(
            placed,
            "gap",
            entry,
            f"comes {counted(int(gaps[entry]), 'day')} after its visit of "
            f"{_on(placed, placed.days[entry - 1])}, and the "
            f"gap must be {table.least_gap[entry]} to {table.most_gap[entry]} days",
        )


def _shared_days(placed: Placed) -> Iterator[BrokenRule]:
    table = placed.table
    leaders = np.unique(table.visit, return_index=True)[1][table.visit]
    for entry in np.flatnonzero((placed.days != placed.days[leaders]) & table.is_order).tolist():
        other = label_of(table.planning.jobs[table.row[leaders[entry]]])
        yield _broken(
            placed,
            "route",
            entry,
            f"must share its day with {other}, on {_on(placed, placed.days[leaders[entry]])}",
        )


def _stops(placed: Placed) -> Iterator[BrokenRule]:
    """Stops that closed days, shutdowns, pins or routes add are for a note to name."""
    table, planning = placed.table, placed.table.planning
    facts = planning.facts
    if planning.rules.move_alone or not table.is_single.any():
        return
    stops = table.stops_by_asset(placed.after.rows, placed.after.days)
    held = np.isin(table.hold, (Hold.PINNED, Hold.SHUTDOWN, Hold.CLOSED_DAYS, Hold.OVERDUE))
    allowed = np.maximum(table.stops_today, table.stops_by_asset(table.row, table.as_due))
    allowed += np.bincount(facts.asset[table.row[held]], minlength=len(allowed))
    judged = np.isin(np.arange(len(stops)), facts.asset[table.is_single])
    for asset in np.flatnonzero((stops > allowed) & judged).tolist():
        name = facts.assets[asset]
        message = (
            f"{name} stops on {counted(int(stops[asset]), 'day')}, against {table.stops_today[asset]} as "
            "due; "
            "its jobs' tolerances, or blocked or closed days, keep them apart. --move-alone allows that."
        )
        yield BrokenRule("stops", name, "", None, message)


def _downtime(placed: Placed) -> Iterator[BrokenRule]:
    table, facts = placed.table, placed.table.planning.facts
    production, jobs = facts.production, table.planning.jobs
    down = (production.line != NONE) | (production.standby != NONE)
    entries = np.flatnonzero(down[table.row] & table.is_order)
    orders, days = facts.working_days(table.row[entries], placed.days[entries])
    blocked: dict[int, int] = {}
    together: dict[tuple[int, int], dict[str, int]] = {}
    lines, groups = production.line.tolist(), production.standby.tolist()
    for entry, row, day in zip(
        entries[orders].tolist(), table.row[entries[orders]].tolist(), days.tolist(), strict=True
    ):
        if lines[row] != NONE and production.rates[lines[row], day] == BLOCKED:
            blocked.setdefault(entry, day)
        if groups[row] != NONE:
            together.setdefault((groups[row], day), {}).setdefault(jobs[row].asset, row)
    for entry, day in blocked.items():
        line = production.lines[lines[table.row[entry]]]
        yield _broken(placed, "blocked", entry, f"stops {line}, which is blocked on {_on(placed, day)}")
    for (group, day), rows in together.items():
        if len(rows) > 1:
            clashing, when = [jobs[row] for row in rows.values()], _on(placed, day)
            message = (
                f"{listed(list(map(label_of, clashing)))} take assets of the standby group "
                f"'{production.standby_groups[group]}' down together on {when}."
            )
            yield BrokenRule("standby", clashing[0].asset, clashing[0].name, when, message)
