"""Why each visit is on its day, in a few words."""

import numpy as np
from numpy.typing import NDArray

from pmsp.calendars.recurrence import OnDays
from pmsp.jobs.visits.placed import Placed
from pmsp.model.scoring import is_over
from pmsp.model.visits import BLOCKED, NONE


def reasons_of(placed: Placed) -> NDArray[np.object_]:
    """For each entry of the plan's table, the first reason that applies."""
    table, days, planning = placed.table, placed.days, placed.table.planning
    columns, row, windows, workdays = planning.columns, table.row, planning.windows, planning.workdays
    due, moved, period = table.listed_due, days != table.usual, planning.rules.horizon.period
    on, as_due = days - workdays.start, table.usual - workdays.start
    craft, line = planning.resources.craft[row], columns.production.line[row]
    rates = np.vstack([columns.production.rates, np.zeros(columns.days)])  # the last row is that of NONE
    sharing = np.vstack([placed.after.line_stops[1], np.zeros(columns.days)])
    with_it = placed.after.day_loads[craft, as_due] + (planning.resources.labour / columns.span)[row]
    stops = columns.asset[row].astype(np.int64) * columns.days + on
    order = np.lexsort((-planning.resources.labour[row], stops))
    rides = np.zeros(len(row), np.bool_)
    rides[order[1:]] = (np.diff(stops[order]) == 0) & (np.diff(table.visit[order]) != 0)
    on_route = np.isin(range(len(windows)), [member for rows in planning.shared.routes for member in rows])
    reasons = {
        "pinned": table.is_pinned,
        "overdue": table.makes_up & (due < workdays.start),
        "made up": table.makes_up,
        "frozen": (days < workdays.freeze) & (table.low == days) & (table.high == days),
        "locked": np.array([window.timing.locked for window in windows])[row] & (days == due),
        "named day": np.array([isinstance(window.recurrence, OnDays) for window in windows])[row]
        & (days == due),
        "shutdown": columns.needs_shutdown[row] & workdays.flags(workdays.shutdown)[on],
        "no due date": ~planning.is_dated[row],
        "as due": days == due,
        "as agreed": days == table.agreed,
        "with its route": on_route[row] & (due != table.due),
        "due on a closed day": ~moved & (table.turn == due),
        "line may not stop when due": rates[line, as_due] == BLOCKED,
        "cheaper stop": rates[line, on] < rates[line, as_due],
        "shares a line stop": sharing[line, on] > 1,
        "crew is full when due": is_over(with_it, columns.crews.hours[craft, as_due]),
        "with its series": ~table.moves_alone,
        "with the asset's other work": rides,
        "standby asset or level work": columns.production.standby[row] != NONE,
        "levels the days": (columns.period_of[on] == columns.period_of[as_due]) | (period == "day"),
        "levels the months" if period == "month" else "levels the weeks": moved,
    }
    words: NDArray[np.object_] = np.array(list(reasons), object)
    return np.asarray(words[np.argmax(list(reasons.values()), axis=0)])
