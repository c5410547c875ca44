"""A job list as groups of jobs that shift as one, each with its options."""

from collections import Counter, defaultdict
from collections.abc import Hashable, Mapping, Sequence
from typing import NamedTuple

from pmsp.base import limits
from pmsp.base.unions import Unions
from pmsp.jobs.job import Job
from pmsp.jobs.rules_in_force import RulesInForce
from pmsp.jobs.series.shifts import Option, Shifts, find_shifts, sampled
from pmsp.jobs.series.windows import Window
from pmsp.jobs.series.work_days import SeriesCalendar
from pmsp.jobs.terms import JobTerms, sequence_of
from pmsp.model.problem import NO_OPTION

# Visits over all options of all groups. A list large enough to pass this levels as well with fewer options.
_VISITS = 2_000_000
_FEWEST_OPTIONS = 4
_MOST_OPTIONS = 4_000
# The same where every job has a due date and moves by single visits, so that its series is only a start.
_VISITS_FOR_A_START = 100_000
# In a group with more jobs than this, such as a route's, equal ones are worked out once.
_FEW_JOBS = 12

# The windows of a group's jobs, and their sequences.
_Kind = tuple[tuple[Window, ...], tuple[int, ...]]


class Group(NamedTuple):
    """Jobs that shift as one: an asset's, and those of assets that share a route or a shift group."""

    asset: str
    job: str  # empty when all of the asset's jobs move together
    rows: list[int]  # into the list of jobs
    options: list[Option]  # by date
    current: int
    must_move: bool  # the current option breaks a rule, and is the last one
    is_agreed: bool  # the current option has days of the plan before
    held_by: str
    same_periods: Mapping[Option, list[Option]]


class Grouping:
    """A list's groups, and the window of each of its jobs. `shared` holds the rows that share their dates.

    Unless `agreed_may_shift`, a group with agreed days has no other option.
    """

    def __init__(
        self,
        jobs: Sequence[Job],
        all_terms: Sequence[JobTerms],
        shared: Sequence[Sequence[int]],
        calendar: SeriesCalendar,
        rules: RulesInForce,
        *,
        agreed_may_shift: bool,
    ) -> None:
        self.calendar, self._agreed_may_shift = calendar, agreed_may_shift
        known: dict[JobTerms, Window] = {}
        days, periods = len(rules.horizon.days), rules.horizon.periods
        visits = [1 + days / terms.timing.recurrence.length for terms in all_terms]
        limits.require_at_most("work orders", sum(visits) - len(jobs), limits.WORK_ORDERS)
        visits_in_an_option = sum(min(count, periods) for count in visits)
        self._most_options = min(max(int(_VISITS / visits_in_an_option), _FEWEST_OPTIONS), _MOST_OPTIONS)
        if all(terms.due and terms.schedule != "rigid" for terms in all_terms):
            self._most_options = min(max(int(_VISITS_FOR_A_START / visits_in_an_option), 1), _MOST_OPTIONS)
        self.windows = [
            known.get(terms) or known.setdefault(terms, Window(terms, self.calendar)) for terms in all_terms
        ]

        members = self._members(jobs, shared, rules)
        kinds = [
            (tuple(map(self.windows.__getitem__, rows)), sequences_of([jobs[row] for row in rows], rules))
            for rows in members
        ]
        shifts = {kind: self._shifts(kind, count) for kind, count in Counter(kinds).items()}
        dealt: dict[_Kind, Counter[int]] = defaultdict(Counter)
        self.groups: list[Group] = []
        for rows, kind in zip(members, kinds, strict=True):
            job = jobs[rows[0]]
            name = job.name if rules.move_alone else ""
            self.groups.append(self._group(job.asset, name, rows, shifts[kind], dealt[kind]))

    def _members(
        self, jobs: Sequence[Job], shared: Sequence[Sequence[int]], rules: RulesInForce
    ) -> list[list[int]]:
        has_sequences = rules.nesting == "replace" or any(job.sequence for job in jobs)

        def key_of(job: Job, window: Window) -> Hashable:
            if rules.move_alone:
                return job.asset, job.sequence or (job.name, window.recurrence, window.due)
            # A new job finds its place without moving the agreed ones, unless they stand in for each other.
            return job.asset, window.is_agreed and not has_sequences

        keys = list(map(key_of, jobs, self.windows))
        unions: Unions[Hashable] = Unions()
        for rows in shared:
            unions.join([keys[row] for row in rows])
        tied = [(key, (job.shift_group,)) for key, job in zip(keys, jobs, strict=True) if job.shift_group]
        for pair in tied:
            unions.join(pair)
        members: dict[Hashable, list[int]] = {}
        for row, key in enumerate(map(unions.root, keys) if shared or tied else keys):
            members.setdefault(key, []).append(row)
        return list(members.values())

    def _shifts(self, kind: _Kind, count: int) -> Shifts:
        windows, sequences = kind
        wanted = count * self._most_options if self._most_options > 1 else 0
        agreed = [window for window in windows if window.is_agreed]
        if agreed and not (self._agreed_may_shift and any(len(window.firsts) > 1 for window in agreed)):
            wanted = 0
        if len(windows) <= _FEW_JOBS or any(sequences):
            return find_shifts(windows, self.calendar, sequences, wanted)
        places = {window: place for place, window in enumerate(dict.fromkeys(windows))}
        few = find_shifts(list(places), self.calendar, (), wanted)

        def for_all(option: Option) -> Option:
            return tuple(option[places[window]] for window in windows)

        return Shifts(
            [list(map(for_all, options)) for options in few.sets],
            few.current and for_all(few.current),
            few.held_by,
            {for_all(key): list(map(for_all, others)) for key, others in few.same_periods.items()},
        )

    def _group(self, asset: str, name: str, rows: list[int], shifts: Shifts, dealt: Counter[int]) -> Group:
        # An undated five-monthly job comes two or three times a year. Were the search to choose, it could
        # flatten a plan by doing less; so alike assets are dealt out over the sets in fair proportion.
        pick = 0
        if len(shifts.sets) > 1:
            pick = min(range(len(shifts.sets)), key=lambda n: (dealt[n] + 0.5) / len(shifts.sets[n]))
            dealt[pick] += 1
        options, current = shifts.sets[pick], shifts.current
        must_move = current is not None and current not in options
        if len(options) > self._most_options:
            kept = set(sampled(range(len(options)), self._most_options, len(self.groups)))
            options = [option for n, option in enumerate(options) if n in kept or option == current]
        if current is not None and must_move:
            options = [*options, current]
        number = NO_OPTION if current is None else options.index(current)
        is_agreed = any(self.windows[row].is_agreed for row in rows)
        return Group(
            asset, name, rows, options, number, must_move, is_agreed, shifts.held_by, shifts.same_periods
        )


def sequences_of(jobs: Sequence[Job], rules: RulesInForce) -> tuple[int, ...]:
    """For each job, the number of the jobs among which the longest stands in for the rest; 0 for none.

    Empty if no job is in such a sequence.
    """
    keys, numbers = [sequence_of(job, rules) for job in jobs], dict[Hashable, int]()
    return tuple(numbers.setdefault(key, len(numbers) + 1) if key else 0 for key in keys) if any(keys) else ()
