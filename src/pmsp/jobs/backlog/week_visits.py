"""The visits of a plan's first seven days."""

from collections.abc import Iterator, Mapping, Sequence
from datetime import date
from typing import NamedTuple, Protocol

import numpy as np

from pmsp.jobs.history.saved import visit_id
from pmsp.jobs.planning import Planning
from pmsp.model.backlog import WEEK


class _Dates(Protocol):
    @property
    def visits(self) -> Sequence[date]: ...
    @property
    def ids(self) -> Sequence[str]: ...


class WeekVisit(NamedTuple):
    """One row's work on a visit: its `days` in the week, after `days_before` days of work on it."""

    row: int
    id: str
    days: list[int]
    days_before: int = 0


def week_visits(planning: Planning, dates: Mapping[str, Mapping[str, _Dates]]) -> Iterator[WeekVisit]:
    """Those that go on from the week before, and those that the plan's `dates` begin in it."""
    history, columns, stop = planning.history, planning.columns, planning.workdays.start + WEEK
    for row, visit in history.under_way() if history else ():
        assert history is not None
        name = visit_id(history.planned[planning.names.leader[row]].job.tag, visit.number)
        left = columns.days_until(row, visit.day + visit.lasts)
        if days := [day for day in left if day < stop]:
            yield WeekVisit(row, name, days, int(columns.span[row]) - len(left))
    for row, (asset, key) in enumerate(planning.names.keys):
        own = dates[asset][key]
        for first, name in zip(map(date.toordinal, own.visits), own.ids, strict=True):
            if first >= stop:
                break
            days = [first]
            if columns.span[row] > 1:
                days = columns.working_days(np.array([row]), np.array([first], np.int32))[1].tolist()
            yield WeekVisit(row, name, [day for day in days if day < stop])
