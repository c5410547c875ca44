"""All visits of a list with their limits, as arrays."""

from collections.abc import Mapping, Sequence
from functools import cached_property
from itertools import chain

import numpy as np

from pmsp.jobs.planning import Planning
from pmsp.jobs.series.work_days import Series
from pmsp.jobs.visits.due_visits import DueVisit
from pmsp.jobs.visits.limits import Limits
from pmsp.jobs.visits.pins import find_pins
from pmsp.jobs.visits.ties import find_stand_ins, find_ties
from pmsp.jobs.workdays import Days, Flags
from pmsp.model.problem import Ints, Offsets, offsets_of, runs
from pmsp.model.visits import BEGINS, GOES_ON, NONE

_COLUMNS = 16


def flattened(day_lists: Sequence[Sequence[int]]) -> tuple[Ints, Ints]:
    """For lists of days by row: the row of each, and the days end to end."""
    rows = np.repeat(np.arange(len(day_lists), dtype=np.int32), [len(days) for days in day_lists])
    return rows, np.fromiter(chain.from_iterable(day_lists), np.int32, len(rows))


class VisitTable:
    """An *entry* for each visit of each row, row after row. `DueVisit` and `Limits` describe its columns.

    Args:
        planning: The list.
        series: For each row, the series that gives a rigid job its days and an undated one its due dates.
        given: By row, days to take as they are, with no limits, since they are not the visits that are due.

    Attributes:
        series: For each row, that series, or the one that holds a dated job's due dates.
        limits: Those of each row.
        offsets: Where each row's entries begin.
        row: The row of each entry; `place` is its place there.
        on: The day that its series gives a rigid entry, and for another the nearest to its home.
        low: The first day that it is allowed; `high` is the last.
        earliest: The first of those that its gaps leave; `latest` is the last.
        calendar: Its row of `calendars`.
        moves_alone: Whether it has a day of its own.
        is_order: False where another visit stands in, so that the entry is no work order.
        visit: Entries with the same number share their day.
        off_route: The entries that cannot share their day with the rest of their route.
        pins: By row and place, the days of the rules' pins.

    Raises:
        InputError: A pin names no visit.
    """

    def __init__(
        self, planning: Planning, series: Sequence[Series], given: Mapping[int, Sequence[int]] | None = None
    ) -> None:
        self.planning, self.given, windows = planning, given or {}, planning.windows
        rows = zip(windows, series, planning.is_single.tolist(), strict=True)
        self.series = [
            window.as_due if is_single and window.terms.due else own for window, own, is_single in rows
        ]
        self.limits = [window.limits(own.first) for window, own in zip(windows, self.series, strict=True)]
        for row, days in self.given.items():
            self._take_as_given(row, days)
        self._stand_ins = find_stand_ins(planning, self.series, self.limits, self.given)
        self.pins = find_pins(planning, self.limits, self._stand_ins)
        for row in self.pins.keys() - self.given.keys():
            self.limits[row] = Limits(self.limits[row].job._replace(pins=self.pins[row]))

        self._calendars: dict[tuple[Days, bool], int] = {}
        numbers: dict[tuple[Limits, Series], int] = {}
        kind_of = [
            numbers.setdefault(key, len(numbers)) for key in zip(self.limits, self.series, strict=True)
        ]
        sizes = np.array([len(limits.allowed) for limits, _ in numbers], np.int64)
        known: dict[Limits, list[tuple[int, ...]]] = {}
        for limits, _ in numbers:
            known[limits] = known.get(limits) or self._entries(limits)
        columns = np.fromiter(
            chain.from_iterable(chain.from_iterable(known[limits] for limits, _ in numbers)), np.int32
        )
        entries = runs(offsets_of(sizes)[kind_of], sizes[kind_of])
        (self.due, self.gap, self.agreed, self.usual, self.nearest, self.low, self.high, self.earliest,
         self.latest, self.calendar, self.least_gap, self.most_gap, *flags
         ) = columns.reshape(-1, _COLUMNS).T[:, entries]  # fmt: skip
        self.makes_up, self.was_valid, self.stays, self.has_waiver = (each.astype(np.bool_) for each in flags)
        self.turn = flattened([own.due for _, own in numbers])[1][entries]
        self.offsets = offsets_of(sizes[kind_of])
        self.row = np.repeat(np.arange(len(kind_of), dtype=np.int32), sizes[kind_of])
        self.place = (np.arange(len(self.row)) - self.offsets[self.row]).astype(np.int32)
        self.is_first = self.place == 0

        self.is_pinned = self._marked(self.pins)
        self.is_order = ~self._marked(self._stand_ins)
        is_single = (planning.is_single & ~np.isin(range(len(kind_of)), list(self.given)))[self.row]
        self.on = np.where(is_single, self.nearest, flattened([own.on for _, own in numbers])[1][entries])
        self.moves_alone = is_single | (
            self.makes_up & np.array([w.terms.may_wait for w in windows])[self.row]
        )
        self.visit, self.off_route = find_ties(self, self._stand_ins)

    def _take_as_given(self, row: int, days: Sequence[int]) -> None:
        job, own = self.limits[row].job, self.series[row]
        places = chain((visit.place for visit in job.visits), [NONE] * len(days))
        visits = [
            DueVisit(day, day, place=place, usual=day, home=day)
            for day, place in zip(days, places, strict=False)
        ]
        self.limits[row] = Limits(job._replace(visits=visits), rules=())
        self.series[row] = job.calendar.on_days(own.first, own.origin, days, days)

    def _entries(self, limits: Limits) -> list[tuple[int, ...]]:
        ends, in_shutdown, numbers = (
            self.planning.workdays.ends,
            limits.job.terms.timing.needs_shutdown,
            self._calendars,
        )
        return [
            (visit.due, visit.gap, visit.agreed, visit.usual, limits.nearest[n], *ends(limits.allowed[n]),
             *ends(limits.reach[n]), numbers.setdefault((limits.calendars[n], in_shutdown), len(numbers)),
             limits.least[n], limits.most[n], visit.makes_up, visit.is_valid, limits.stays,
             n in limits.waived or n in limits.widened)
            for n, visit in enumerate(limits.job.visits)
        ]  # fmt: skip

    def _marked(self, places_by_row: Mapping[int, Mapping[int, object]]) -> Flags:
        marked = np.zeros(len(self.row), np.bool_)
        marked[[self.offsets[row] + place for row, places in places_by_row.items() for place in places]] = (
            True
        )
        return marked

    @cached_property
    def calendars(self) -> Ints:
        """(calendars, days), as in `VisitModel`. The last two allow any day, without and with a shutdown."""
        days = self.planning.workdays
        kinds = [*self._calendars, (days.all, False), (days.all, True)]
        rows = [
            days.flags(own) * BEGINS | days.flags(days.staffed if stops else days.open) * GOES_ON
            for own, stops in kinds
        ]
        return np.array(rows, np.int32)

    def entries_of(self, row: int) -> Offsets:
        """The entries of the row that are work orders."""
        entries = np.arange(self.offsets[row], self.offsets[row + 1])
        return entries[self.is_order[entries]]

    def with_stand_ins(self, days: Ints) -> Ints:
        """`days`, in which each entry that is no work order has the day of the one that stands in for it."""
        for row, replaced in self._stand_ins.items():
            for place, (other, its_place) in replaced.items():
                days[self.offsets[row] + place] = days[self.offsets[other] + its_place]
        return days

    @cached_property
    def listed_due(self) -> Ints:
        """Each entry's due day as the list gives it, which a route may have moved."""
        planning = self.planning
        shifts = np.zeros(len(planning.jobs), np.int32)
        for row, due in planning.shared.listed_due.items():
            terms = planning.windows[row].terms
            is_planned = (
                planning.history is not None and planning.names.leader[row] in planning.history.planned
            )
            shifts[row] = (
                due - terms.due if due and terms.due >= planning.workdays.start and not is_planned else 0
            )
        return np.asarray(self.due + shifts[self.row])

    def stops_by_asset(self, rows: Ints, days: Ints) -> Offsets:
        """On how many of these days each asset has work."""
        columns = self.planning.columns
        pairs = np.sort(columns.asset[rows].astype(np.int64) << 32 | days)
        return np.bincount(pairs[np.diff(pairs, prepend=-1) != 0] >> 32, minlength=len(columns.assets))

    def as_it_stands(self, days: Ints) -> tuple[Ints, Ints]:
        """Rows and days: these for the dated jobs, and for the others those of their series before."""
        planning = self.planning
        dated, before = planning.is_dated.tolist(), planning.series_before
        rows, others = flattened(
            [() if known else own.days for known, own in zip(dated, before, strict=True)]
        )
        kept = planning.is_dated[self.row]
        return np.append(self.row[kept], rows), np.append(days[kept], others)

    @cached_property
    def stops_as_due(self) -> Offsets:
        """For each asset, on how many days it has work due."""
        return self.stops_by_asset(
            *self.as_it_stands(np.maximum(self.listed_due, self.planning.workdays.start))
        )

    @cached_property
    def usual_stops(self) -> Offsets:
        """The same, or with agreed days only as many more than those as its new visits need."""
        if not (agreed := self.agreed > 0).any():
            return self.stops_as_due
        with_new = self.stops_by_asset(self.row, np.where(agreed, self.agreed, self.usual))
        return np.clip(
            self.stops_as_due, self.stops_by_asset(self.row[agreed], self.agreed[agreed]), with_new
        )

    @cached_property
    def fallback(self) -> Ints:
        """Days that keep each job's own rules, and are as near to the list's as those allow."""
        planning = self.planning
        rows = zip(planning.windows, self.series, planning.is_single.tolist(), strict=True)
        series = [
            own if is_single or not window.terms.due else window.fallback.series
            for window, own, is_single in rows
        ]
        on = [self.given.get(row, own.on) for row, own in enumerate(series)]
        return np.where(planning.is_single[self.row], self.on, flattened(on)[1])

    @cached_property
    def most_stops(self) -> Offsets:
        """For each asset, the most stops that a plan may give it: the usual, or what its rules force."""
        planning = self.planning
        is_limited = np.isin(range(len(self.usual_stops)), planning.columns.asset[planning.is_single])
        if planning.rules.move_alone or planning.keeps_dates or not is_limited.any():
            return np.full(len(is_limited), planning.columns.days)
        forced = self.stops_by_asset(self.row, self.fallback)
        # Overdue jobs may find room on different days, and a pinned one leaves its companions behind.
        apart = (self.makes_up & (self.earliest < self.latest)) | self.is_pinned
        forced += np.bincount(planning.columns.asset[self.row[apart]], minlength=len(forced))
        return np.where(is_limited, np.maximum(self.usual_stops, forced), planning.columns.days)
