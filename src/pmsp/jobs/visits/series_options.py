"""The options among which the second stage may shift each rigid series."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from itertools import chain

import numpy as np

from pmsp.base.errors import InputError
from pmsp.jobs.job import label_of
from pmsp.jobs.series.groups import Group
from pmsp.jobs.series.shifts import Option
from pmsp.jobs.series.work_days import Series
from pmsp.jobs.visits.table import VisitTable
from pmsp.model.problem import Ints, offsets_of, runs


@dataclass(frozen=True, eq=False)
class _Choices:
    options: list[Option]  # of the rigid jobs alone
    days: Ints  # (options, their visits)
    number_of: dict[bytes, int]  # by days


class SeriesOptions:
    """For each group with a choice, its rigid jobs' options as days.

    Args:
        table: The visits of the first stage's plan.
        chosen: That plan's option for each group.
        may_shift: For each group, whether it may have other options at all.
        keeps_periods: Offer only options that load the same periods as the chosen one.

    Attributes:
        entries: Those of the table that belong to a series, series after series.
        offsets: Where each series begins in `entries`.
        earliest: For each of `entries`, its first day in any option; `latest` is the last.

    Raises:
        InputError: No shift of a rigid job meets its pins.
    """

    def __init__(
        self, table: VisitTable, chosen: Sequence[int], may_shift: Sequence[bool], *, keeps_periods: bool
    ) -> None:
        self._table, self._keeps_periods = table, keeps_periods
        planning = table.planning
        is_single = table.is_single.tolist()
        known: dict[Hashable, _Choices] = {}
        self._series: list[tuple[list[int], _Choices]] = []
        for group, number, shifts in zip(planning.grouping.groups, chosen, may_shift, strict=True):
            rows = [row for row in group.rows if not is_single[row]]
            if not rows or not shifts:
                continue
            present = tuple(table.series[row] for row in rows)
            offered = self._offered(group, number)
            pins = tuple((n, *pin) for n, row in enumerate(rows) for pin in table.pinned.get(row, {}).items())
            if len(offered) == 1 and not pins:
                continue
            places = tuple(n for n, row in enumerate(group.rows) if not is_single[row])
            key = (*map(id, offered), present, places, pins)
            if key not in known:
                options = [tuple(option[place] for place in places) for option in offered]
                known[key] = self._choices(rows, present, options, pins)
            if known[key].days.size and (len(known[key].options) > 1 or pins):
                self._series.append((rows, known[key]))

        distinct = list(dict.fromkeys(choices for _, choices in self._series))
        numbers = {choices: number for number, choices in enumerate(distinct)}
        used = np.array([numbers[choices] for _, choices in self._series], np.int64)
        widths = np.array([choices.days.shape[1] for choices in distinct], np.int64)
        self.option_starts = offsets_of([choices.days.size for choices in distinct])[used]
        self.option_counts = np.array([len(choices.options) for choices in distinct], np.int32)[used]
        self.option_days = _joined([choices.days.ravel() for choices in distinct])
        self.offsets = offsets_of(widths[used])
        all_rows = np.array([row for rows, _ in self._series for row in rows], np.int64)
        self.entries = runs(table.offsets[all_rows], np.diff(table.offsets)[all_rows])
        columns = runs(offsets_of(widths)[used], widths[used])
        self._first = _joined([choices.days[0] for choices in distinct])[columns]
        self.earliest = _joined([choices.days.min(axis=0) for choices in distinct])[columns]
        self.latest = _joined([choices.days.max(axis=0) for choices in distinct])[columns]

    def _offered(self, group: Group, number: int) -> list[Option]:
        options = group.options[: len(group.options) - group.must_move]
        kept = group.options[number : number + 1] if self._keeps_periods else options
        return [*kept, *chain.from_iterable(group.same_periods.get(option, ()) for option in kept)]

    def _choices(
        self, rows: list[int], present: Option, options: list[Option], pins: tuple[tuple[int, int, int], ...]
    ) -> _Choices:
        start, counts = self._table.start, [len(series.days) for series in present]
        by_days: dict[tuple[int, ...], Option] = {}
        for option in (present, *options):
            if [len(series.days) for series in option] == counts and all(
                option[place].days[visit] - start == day for place, visit, day in pins
            ):
                by_days.setdefault(tuple(chain.from_iterable(series.days for series in option)), option)
        if not by_days:
            raise InputError(
                f"pins: {label_of(self._table.planning.jobs[rows[pins[0][0]]])} moves only as a whole "
                "series, "
                "and no shift of it meets the pin; a single visit can be pinned under --schedule fixed or "
                "floating, unless its job is locked, on named days or more frequent than weekly"
            )
        days = np.array(list(by_days), np.int32).reshape(len(by_days), -1) - np.int32(start)
        return _Choices(list(by_days.values()), days, {row.tobytes(): n for n, row in enumerate(days)})

    def start_in(self, days: Ints) -> None:
        """Put each series on its first option: its present one, unless a pin forbids that."""
        days[self.entries] = self._first

    def series_at(self, days: Ints) -> list[Series]:
        """Each row's series, once the entries have these days."""
        result, own = list(self._table.series), days[self.entries]
        changed = np.flatnonzero(np.add.reduceat(own != self._first, self.offsets[:-1])) if len(own) else own
        for number in range(len(self._series)) if self._table.pinned else changed.tolist():
            rows, choices = self._series[number]
            option = choices.number_of[own[self.offsets[number] : self.offsets[number + 1]].tobytes()]
            for row, series in zip(rows, choices.options[option], strict=True):
                result[row] = series
        return result


def _joined(arrays: list[Ints]) -> Ints:
    return np.concatenate([np.zeros(0, np.int32), *arrays])
