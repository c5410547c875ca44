"""The options among which the second stage may shift each rigid series."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from itertools import chain

import numpy as np

from pmsp.base.errors import InputError
from pmsp.base.findings import Finding
from pmsp.jobs.job import label_of
from pmsp.jobs.series.groups import Group
from pmsp.jobs.series.shifts import Option
from pmsp.jobs.series.work_days import Series
from pmsp.jobs.visits.table import VisitTable
from pmsp.model.problem import Ints, offsets_of, runs


@dataclass(frozen=True, eq=False)
class _Choices:
    options: list[Option]  # of the rigid jobs alone
    days: Ints  # (options, their work orders)
    number_of: dict[bytes, int]  # by days


class SeriesOptions:
    """For each group with a choice, its rigid jobs' options as days.

    Args:
        table: The visits of the first stage's plan.
        chosen: That plan's option for each group.
        may_shift: For each group, whether it may have other options at all.
        keeps_periods: Offer only options that load the same periods as the chosen one.

    Attributes:
        entries: The work orders of the table that belong to a series, series after series.
        offsets: Where each series begins in `entries`.
        earliest: For each of `entries`, its first day in any option; `latest` is the last.

    Raises:
        InputError: In a first plan, no shift of a rigid job meets its pins. A later plan bends the series.
    """

    def __init__(
        self, table: VisitTable, chosen: Sequence[int], may_shift: Sequence[bool], *, keeps_periods: bool
    ) -> None:
        self._table, self._keeps_periods = table, keeps_periods
        planning = table.planning
        is_apart = planning.is_single.copy()
        is_apart[table.row[table.moves_alone]] = True
        is_in_series = (~is_apart).tolist()
        known: dict[Hashable, _Choices | None] = {}
        self._series: list[tuple[list[int], _Choices]] = []
        for group, number, shifts in zip(planning.grouping.groups, chosen, may_shift, strict=True):
            if not (places := tuple(n for n, row in enumerate(group.rows) if is_in_series[row])):
                continue
            rows = [group.rows[place] for place in places]
            present = tuple(table.series[row] for row in rows)
            offered = self._offered(group, number) if shifts else []
            pins = tuple((n, *pin) for n, row in enumerate(rows) for pin in table.pins.get(row, {}).items())
            if len(offered) <= 1 and not pins:
                continue
            key = (*map(id, offered), present, places, pins)
            if key not in known:
                options = [tuple(option[place] for place in places) for option in offered]
                known[key] = _choices(present, options, pins)
            if (choices := known[key]) is None and not planning.history:
                raise InputError(Finding("pin_off_series", job=label_of(planning.jobs[rows[pins[0][0]]])))
            if choices and choices.days.size and (len(choices.options) > 1 or pins):
                self._series.append((rows, choices))

        distinct = list(dict.fromkeys(choices for _, choices in self._series))
        numbers = {choices: number for number, choices in enumerate(distinct)}
        used = np.array([numbers[choices] for _, choices in self._series], np.int64)
        widths = np.array([choices.days.shape[1] for choices in distinct], np.int64)
        self.option_starts = offsets_of([choices.days.size for choices in distinct])[used]
        self.option_counts = np.array([len(choices.options) for choices in distinct], np.int32)[used]
        self.option_days = _joined([choices.days.ravel() for choices in distinct])
        self.offsets = offsets_of(widths[used])
        all_rows = np.array([row for rows, _ in self._series for row in rows], np.int64)
        entries = runs(table.offsets[all_rows], np.diff(table.offsets)[all_rows])
        self.entries = entries[table.is_order[entries]]
        columns = runs(offsets_of(widths)[used], widths[used])
        self._first = _joined([choices.days[0] for choices in distinct])[columns]
        self.earliest = _joined([choices.days.min(axis=0) for choices in distinct])[columns]
        self.latest = _joined([choices.days.max(axis=0) for choices in distinct])[columns]

    def _offered(self, group: Group, number: int) -> list[Option]:
        options = group.options[: len(group.options) - group.must_move]
        kept = group.options[number : number + 1] if self._keeps_periods else options
        return [*kept, *chain.from_iterable(group.same_periods.get(option, ()) for option in kept)]

    def start_in(self, days: Ints) -> None:
        """Put each series on its first option: its present one, unless a pin forbids that."""
        days[self.entries] = self._first

    def series_at(self, days: Ints) -> list[Series]:
        """Each row's series, once the entries have these days."""
        result, own = list(self._table.series), days[self.entries]
        changed = np.flatnonzero(np.add.reduceat(own != self._first, self.offsets[:-1])) if len(own) else own
        for number in range(len(self._series)) if self._table.pins else changed.tolist():
            rows, choices = self._series[number]
            option = choices.number_of[own[self.offsets[number] : self.offsets[number + 1]].tobytes()]
            for row, series in zip(rows, choices.options[option], strict=True):
                result[row] = series
        return result


def _choices(
    present: Option, options: list[Option], pins: tuple[tuple[int, int, int], ...]
) -> _Choices | None:
    counts = [len(series.days) for series in present]
    by_days: dict[tuple[int, ...], Option] = {}
    for option in (present, *options):
        if [len(series.days) for series in option] == counts and all(
            option[job].on[place : place + 1] == (day,) and day in option[job].days
            for job, place, day in pins
        ):
            by_days.setdefault(tuple(chain.from_iterable(series.days for series in option)), option)
    if not by_days:
        return None
    days = np.array(list(by_days), np.int32).reshape(len(by_days), -1)
    return _Choices(list(by_days.values()), days, {row.tobytes(): n for n, row in enumerate(days)})


def _joined(arrays: list[Ints]) -> Ints:
    return np.concatenate([np.zeros(0, np.int32), *arrays])
