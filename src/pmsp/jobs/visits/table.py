"""All work orders of a list with their rules, as arrays. Days count from the plan's start."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from datetime import date
from functools import cached_property
from itertools import chain

import numpy as np

from pmsp.base.errors import InputError, did_you_mean
from pmsp.base.unions import Unions
from pmsp.base.wording import counted
from pmsp.jobs.job import label_of
from pmsp.jobs.planning import Planning
from pmsp.jobs.series.groups import sequences_of
from pmsp.jobs.series.work_days import Series
from pmsp.jobs.visits.job_visits import BlockedError, SingleVisits, VisitRule
from pmsp.model.problem import Ints, Offsets, offsets_of, runs

# By row, then by the number of the work order from 0: a day.
DaysByRow = Mapping[int, Mapping[int, int]]


def flattened(day_lists: Sequence[Sequence[int]], start: int) -> tuple[Ints, Ints]:
    """For lists of ordinals by row: the row of each, and its day from the ordinal `start`."""
    rows = np.repeat(np.arange(len(day_lists), dtype=np.int32), [len(days) for days in day_lists])
    return rows, np.fromiter(chain.from_iterable(day_lists), np.int32, len(rows)) - np.int32(start)


class VisitTable:
    """An entry for each visit of each row, row after row. Each field of `VisitRule` is an array here.

    Args:
        planning: The list.
        series: For each row, the series that gives a rigid job its days and an undated one its due dates.
        rigid: Rows to take as rigid, whatever their schedule.
        issued: Where the plan before had the visits that a freeze concerns.

    Attributes:
        series: For each row, that series, or the one that holds a dated job's due dates.
        is_single: For each row, whether each of its visits has a day of its own.
        offsets: Where each row's entries begin.
        row: The row of each entry.
        is_order: False where a longer job stands in, so that the entry is no work order.
        visit: Entries with the same number share their day.
        pinned: The pins of the rules.

    Raises:
        InputError: A pin names no visit, or a line's blocked days leave a visit no day.
    """

    def __init__(
        self,
        planning: Planning,
        series: Sequence[Series],
        *,
        rigid: Iterable[int] = (),
        issued: DaysByRow | None = None,
    ) -> None:
        self.planning, self.start = planning, planning.rules.horizon.days.start
        self.issued = issued or {}
        self.is_single = planning.facts.is_single.copy()
        self.is_single[list(rigid)] = False
        self.series = list(series)
        windows, schedules = planning.grouping.windows, planning.facts.schedules
        for row in np.flatnonzero(self.is_single).tolist():
            window = windows[row]
            if window.due:
                self.series[row] = planning.visit_rules.due_series(
                    window, is_floating=schedules[row] == "floating"
                )
            elif len(series[row].days) != len(series[row].due):
                self.series[row] = planning.grouping.calendar.series(window.timing, series[row].first)
        self._stand_ins = self._find_stand_ins()
        self.pinned = self._read_pins()
        rules, lengths = self._rules()
        (self.due, self.as_due, self.low, self.high, self.earliest, self.latest, self.calendar,
         self.least_gap, self.most_gap, self.hold, self.is_waived) = rules  # fmt: skip
        self.offsets = offsets_of(lengths)
        self.row = np.repeat(np.arange(len(lengths), dtype=np.int32), lengths)
        self.is_first = np.arange(len(self.row)) == self.offsets[self.row]
        self.is_order = np.ones(len(self.row), np.bool_)
        for row, replaced in self._stand_ins.items():
            self.is_order[self.offsets[row] + list(replaced)] = False
        self.visit = self._visits()

    def entries_of(self, row: int) -> Offsets:
        """The entries of the row that are work orders."""
        entries = np.arange(self.offsets[row], self.offsets[row + 1])
        return entries[self.is_order[entries]]

    def with_stand_ins(self, days: Ints) -> Ints:
        """`days`, in which each entry that is no work order has the day of the one that stands in for it."""
        for row, replaced in self._stand_ins.items():
            for visit, (other, its_visit) in replaced.items():
                days[self.offsets[row] + visit] = days[self.offsets[other] + its_visit]
        return days

    @cached_property
    def listed_due(self) -> Ints:
        """Each entry's due day as the list gives it, which a round may have moved."""
        windows = self.planning.grouping.windows
        shifts = np.zeros(len(windows), np.int32)
        for row, due in self.planning.listed_due.items():
            shifts[row] = due - own if due and (own := windows[row].due) and not windows[row].overdue else 0
        return np.asarray(self.due + shifts[self.row])

    def stops_by_asset(self, rows: Ints, days: Ints) -> Offsets:
        """On how many of these days each asset has work."""
        facts, low = self.planning.facts, int(days.min(initial=0))
        width = int(days.max(initial=0)) - low + 1
        pairs = np.sort(facts.asset[rows].astype(np.int64) * width + (days - low))
        return np.bincount(pairs[np.diff(pairs, prepend=-1) != 0] // width, minlength=len(facts.assets))

    @cached_property
    def stops_today(self) -> Offsets:
        """For each asset, the days on which it has work due as the list stands."""
        planning = self.planning
        dated = planning.facts.is_dated
        undated = [
            () if known else each.due for known, each in zip(dated, planning.series_before, strict=True)
        ]
        rows, days = flattened(undated, self.start)
        kept = dated[self.row]
        return self.stops_by_asset(np.append(self.row[kept], rows), np.append(self.listed_due[kept], days))

    def _find_stand_ins(self) -> dict[int, dict[int, tuple[int, int]]]:
        """By row and visit, the row and visit of the longer job that is done in its place."""
        planning, found = self.planning, {}
        windows = planning.grouping.windows
        has_sequences = planning.rules.nesting == "replace" or any(job.sequence for job in planning.jobs)
        for group in planning.grouping.groups if has_sequences and self.is_single.any() else ():
            sequences = sequences_of([planning.jobs[row] for row in group.rows], planning.rules)
            members = [
                (own, row)
                for own, row in zip(sequences, group.rows, strict=False)
                if own and self.is_single[row]
            ]
            taken: dict[tuple[int, int], tuple[int, int]] = {}
            for sequence, row in sorted(members, key=lambda member: -windows[member[1]].recurrence.length):
                replaced = {}
                for visit, day in enumerate(self.series[row].days):
                    other = taken.setdefault((sequence, day), (row, visit))
                    if windows[other[0]].recurrence.length > windows[row].recurrence.length:
                        replaced[visit] = other
                if replaced:
                    found[row] = replaced
        return found

    def _read_pins(self) -> DaysByRow:
        planning = self.planning
        pinned: dict[int, dict[int, int]] = {}
        rows_by_name: dict[tuple[str, str], list[int]] = {}
        for row, job in enumerate(planning.jobs if planning.rules.pins else ()):
            for key in {(job.asset, job.name), planning.keys[row]}:
                rows_by_name.setdefault(key, []).append(row)
        for pin in planning.rules.pins:
            name, rows = f"{pin.asset} / {pin.job}", rows_by_name.get((pin.asset, pin.job), [])
            if not rows:
                raise InputError(
                    f"pins: the list has no job {name}{did_you_mean(name, map(label_of, planning.jobs))}"
                )
            if len({planning.keys[row] for row in rows}) > 1:
                names = " or ".join(dict.fromkeys(f"'{planning.keys[row][1]}'" for row in rows))
                raise InputError(f"pins: {pin.asset} has several jobs called '{pin.job}'; name {names}")
            if pin.date.toordinal() not in planning.rules.horizon.days:
                raise InputError(f"pins: {name} is pinned to {pin.date}, which is outside the plan")
            for row in rows:
                count = len(self.series[row].days) - len(self._stand_ins.get(row, ()))
                if pin.visit > count:
                    raise InputError(
                        f"pins: {name} has {counted(count, 'visit')} in the plan, and no visit {pin.visit}"
                    )
                pinned.setdefault(row, {})[pin.visit - 1] = pin.date.toordinal() - self.start
        return pinned

    def _by_visit(self, row: int, by_order: Mapping[int, int] | None) -> tuple[tuple[int, int], ...]:
        if not by_order:
            return ()
        replaced = self._stand_ins.get(row, ())
        orders = [visit for visit in range(len(self.series[row].days)) if visit not in replaced]
        return tuple((orders[order], day) for order, day in sorted(by_order.items()) if order < len(orders))

    def _rules(self) -> tuple[Ints, Offsets]:
        planning, facts = self.planning, self.planning.facts
        spans, lines, before = facts.span.tolist(), facts.production.line.tolist(), planning.series_before
        numbers: dict[Hashable, int] = {}
        kinds: list[list[VisitRule]] = []
        kind_of = []
        held = self.pinned.keys() | self.issued.keys()
        rows = zip(
            planning.grouping.windows, self.series, self.is_single.tolist(), facts.schedules, strict=True
        )
        for row, (window, series, is_single, schedule) in enumerate(rows):
            key: Hashable = (window, series, before[row])
            if is_single:
                key = row if row in held else (window, series, schedule, spans[row], lines[row])
            number = numbers.setdefault(key, len(kinds))
            if number == len(kinds):
                kinds.append(self._rules_of(row))
            kind_of.append(number)
        sizes = np.array([len(kind) for kind in kinds], np.int64)
        table = np.fromiter(chain.from_iterable(chain.from_iterable(kinds)), np.int32)
        entries = runs(offsets_of(sizes)[kind_of], sizes[kind_of])
        return table.reshape(-1, len(VisitRule._fields)).T[:, entries].copy(), sizes[kind_of]

    def _rules_of(self, row: int) -> list[VisitRule]:
        planning, facts = self.planning, self.planning.facts
        window, series = planning.grouping.windows[row], self.series[row]
        if not self.is_single[row]:
            return planning.visit_rules.of_series(window, series, planning.series_before[row])
        pinned, issued = (self._by_visit(row, days.get(row)) for days in (self.pinned, self.issued))
        span, line = int(facts.span[row]), int(facts.production.line[row])
        job = SingleVisits(window, series, facts.schedules[row] == "floating", span, line, pinned, issued)
        try:
            return planning.visit_rules.of_single_visits(job)
        except BlockedError as error:
            raise InputError(
                f"{label_of(planning.jobs[row])} stops {planning.facts.production.lines[line]}, which is "
                "blocked on every day that its tolerance allows for the visit due "
                f"{date.fromordinal(self.start + error.due)}; "
                "free a day in the production table, or widen the job's tolerance"
            ) from None

    def _visits(self) -> Ints:
        unions: Unions[int] = Unions()
        for row, replaced in self._stand_ins.items():
            for visit, (other, its_visit) in replaced.items():
                unions.join([int(self.offsets[other]) + its_visit, int(self.offsets[row]) + visit])
        shared = self.planning.shared
        for rows in (*shared.crafts, *shared.rounds):
            first: dict[int, int] = {}
            for row in (row for row in rows if self.is_single[row]):
                for entry, due in enumerate(self.series[row].due, int(self.offsets[row])):
                    unions.join([first.setdefault(due, entry), entry])
        visits = np.arange(len(self.row), dtype=np.int32)
        if not unions.parents:
            return visits
        joined = list(unions.parents)
        visits[joined] = [unions.root(entry) for entry in joined]
        return np.unique(visits, return_inverse=True)[1].astype(np.int32)
