"""Why each visit is on its day, in a few words."""

import numpy as np
from numpy.typing import NDArray

from pmsp.calendars.recurrence import OnDays
from pmsp.jobs.visits.job_visits import Hold
from pmsp.jobs.visits.placed import Placed
from pmsp.model.scoring import is_over
from pmsp.model.visits import BLOCKED, NONE


def reasons_of(placed: Placed) -> NDArray[np.object_]:
    """For each entry of the plan's table, the first reason that applies."""
    table, days, planning = placed.table, placed.days, placed.table.planning
    facts, row, windows = planning.facts, table.row, planning.grouping.windows
    as_due, due = table.as_due, table.listed_due
    moved, period = days != as_due, planning.rules.horizon.period
    craft, line = planning.resources.craft[row], facts.production.line[row]
    rates = np.vstack([facts.production.rates, np.zeros(facts.days)])  # the last row is that of NONE
    sharing = np.vstack([placed.after.line_stops[1], np.zeros(facts.days)])
    with_it = placed.after.day_loads[craft, as_due] + (planning.resources.labour / facts.span)[row]
    stops = facts.asset[row].astype(np.int64) * facts.days + days
    order = np.lexsort((-planning.resources.labour[row], stops))
    rides = np.zeros(len(row), np.bool_)
    rides[order[1:]] = (np.diff(stops[order]) == 0) & (np.diff(table.visit[order]) != 0)
    in_round = np.zeros(len(windows), np.bool_)
    in_round[[member for rows in planning.shared.rounds for member in rows]] = True
    reasons = {
        "pinned": table.hold == Hold.PINNED,
        "overdue": table.hold == Hold.OVERDUE,
        "frozen": (table.hold == Hold.FROZEN) & ~moved,
        "locked": np.array([window.locked for window in windows])[row] & (days == due),
        "named day": np.array([isinstance(window.recurrence, OnDays) for window in windows])[row]
        & (days == due),
        "shutdown": (facts.needs_shutdown[row] == 1) & facts.calendars.shutdown[days],
        "no due date": ~facts.is_dated[row],
        "as due": days == due,
        "with its route": in_round[row] & (due != table.due),
        "due on a closed day": ~moved,
        "line may not stop when due": rates[line, as_due] == BLOCKED,
        "cheaper stop": rates[line, days] < rates[line, as_due],
        "shares a line stop": sharing[line, days] > 1,
        "crew is full when due": is_over(with_it, facts.crews.hours[craft, as_due]),
        "with its series": ~table.is_single[row],
        "with the asset's other work": rides,
        "standby asset or level work": facts.production.standby[row] != NONE,
        "levels the days": (facts.period_of[days] == facts.period_of[as_due]) | (period == "day"),
        "levels the months" if period == "month" else "levels the weeks": moved,
    }
    words: NDArray[np.object_] = np.array(list(reasons), object)
    return np.asarray(words[np.argmax(list(reasons.values()), axis=0)])
