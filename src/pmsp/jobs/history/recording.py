"""Which visit each row of completions closes."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import cache, cached_property

from pmsp.base.findings import Finding
from pmsp.jobs.history.closing import JobHistory
from pmsp.jobs.history.completion import Completion
from pmsp.jobs.history.history import History
from pmsp.jobs.history.saved import ASSUMED, FROM_LIST, STOOD_IN, SavedVisit, State
from pmsp.jobs.history.week_log import WeekLog
from pmsp.jobs.terms import day_of
from pmsp.jobs.workdays import NO_DAY
from pmsp.model.backlog import WEEK
from pmsp.values.cells import folded

_STATES = {"done": State.DONE, "skipped": State.SKIPPED, "cancelled": State.CANCELLED, "open": State.OPEN}
# One-off orders are known by this, the stem of their job and craft, and their visit's number.
_ONE_OFF = "pmsp_"


class Recording:
    """Closes the history's visits by the `rows`. A row that was seen before changes nothing.

    Args:
        history: Not yet closed.
        rows: In the order of their file, in which a later one corrects an earlier.
        start: The first day of the week that is being planned.
        log: What the weeks before have had.
        orders: The numbers of the backlog's orders.

    Attributes:
        of_orders: The last row of each backlog order that has one.
    """

    def __init__(
        self, history: History, rows: Iterable[Completion], start: int, log: WeekLog, orders: Iterable[str]
    ) -> None:
        self._history, self._log = history, log
        self.of_orders: dict[str, Completion] = {}
        self._faults: dict[str, list[Completion]] = defaultdict(list)
        self._early: list[Completion] = []
        self._corrected: list[Completion] = []
        self._days: dict[JobHistory, set[int]] = defaultdict(set)
        self._repeated, self._placed = 0, [*log.scheduled_backlog, *log.backlog]
        known_orders = {*orders, *self._log.finished, *(each.order for each in self._placed)}
        named: dict[str, list[Completion]] = defaultdict(list)
        unnamed: dict[tuple[JobHistory, ...], list[Completion]] = defaultdict(list)
        by_id, self._jobs_of = history.by_id, cache(self._find_jobs)
        for row in rows:
            day = day_of(row.done)
            if NO_DAY < day < history.saved.first_start:
                self._faults["done_before_the_first_plan"].append(row)
            elif day >= start + WEEK:
                self._faults["done_after_the_week"].append(row)
            elif (name := row.id if row.id in by_id else self._visit_named(row.id)) in by_id:
                named[name].append(row)
            elif row.id in known_orders:
                self.of_orders[row.id] = row
            elif row.corrective:
                continue
            elif jobs := self._jobs_of(row.record_id or row.id, bool(row.record_id), row.asset, row.job):
                unnamed[jobs].append(row)
            elif order := self._order_like(row):
                self.of_orders[order] = row
            else:
                self._faults["done_matches_nothing"].append(row)
        for name, own in named.items():
            self._close(*by_id[name], own)
        for jobs, own in unnamed.items():
            self._close_in_turn(jobs, own)

    def notes(self) -> Iterator[str]:
        """What became of the rows that did not simply close their visit."""
        others = {"done_very_early": self._early, "done_corrected": self._corrected}
        for code, rows in (self._faults | others).items():
            if rows:
                newest = sorted(rows, key=lambda row: -day_of(row.done))
                yield Finding(code, count=len(rows), rows=list(map(_described, newest)))
        if dropped := self._no_longer_given():
            yield Finding("done_no_longer_given", count=len(dropped), jobs=dropped)

    def _close(self, job: JobHistory, visit: SavedVisit, rows: Sequence[Completion]) -> None:
        """The last row decides. Each craft of a job may have its own."""
        last = rows[-1]
        state, day = _STATES[last.status], day_of(last.done)
        self._days[job].add(day)
        if state == State.OPEN:
            if State.DONE <= visit.state <= State.CANCELLED and not visit.marks & FROM_LIST:
                job.close(visit, state, NO_DAY)
            return
        if (visit.state, visit.done) == (state, day):
            self._repeated += 1
        elif State.DONE <= visit.state <= State.CANCELLED and not visit.marks & ASSUMED:
            self._corrected.append(last)
        elif state == State.DONE and day < min(visit.opens, visit.day) - WEEK:
            self._early.append(last)
        hours = last.hours if len(rows) == 1 else sum(row.hours for row in rows[-job.job.crafts :])
        job.close(visit, state, day, hours=hours or visit.hours * (state == State.DONE))

    def _close_in_turn(self, jobs: Sequence[JobHistory], rows: Sequence[Completion]) -> None:
        """Rows that name no visit go by their days. An asset may have several `jobs` of one name."""
        by_day: dict[int, list[Completion]] = defaultdict(list)
        for row in rows:
            by_day[day_of(row.done or row.due)].append(row)
        if undated := by_day.pop(NO_DAY, None):
            self._faults["done_needs_a_day"] += undated
        seen: dict[int, list[tuple[JobHistory, SavedVisit]]] = defaultdict(list)
        for job in jobs:
            for visit in job.visits:
                if State.DONE <= visit.state <= State.CANCELLED:
                    seen[visit.done or visit.day].append((job, visit))
        for day, own in sorted(by_day.items()):
            found = seen.get(day, [])
            # Rows of one day are one visit, unless they are for different jobs or different due dates.
            groups = _by_due(own) if len(own) > 1 else [own]
            if len(groups) == 1 < len(jobs) and all(job.job.crafts == 1 for job in jobs):
                groups = [[row] for row in own[-len(jobs) :]]
            for group in groups:
                if found and (pair := _nearest(found, day_of(group[-1].due) or day)):
                    found = [each for each in found if each is not pair]
                    self._close(*pair, group)
                elif group[-1].status != "open":
                    self._close_next(jobs, group, day, by_day.keys())

    def _close_next(
        self, jobs: Sequence[JobHistory], rows: Sequence[Completion], day: int, given: Iterable[int]
    ) -> None:
        saved, due = self._history.saved, day_of(rows[-1].due)
        known = [job for job in jobs if day > job.job.last_done and day >= job.job.since]
        found = [
            (job, visit)
            for job in known
            if (visit := job.visit_for(day, due, saved.start, {*given, *self._days[job]}))
        ]
        if pair := _nearest(found, due or day):
            self._close(*pair, rows)
        elif known:
            self._faults["done_has_no_visit"] += rows[-1:]

    def _no_longer_given(self) -> list[str]:
        """Where a file repeats most of the history, what it lacks has probably been taken back."""
        if not self._repeated:
            return []
        first = min(filter(None, set().union(*self._days.values())), default=NO_DAY)
        lacking = [
            f"{job.job.asset} / {job.job.name}"
            for job in self._history.jobs
            for days in [self._days.get(job, set())]
            for visit in job.visits
            if visit.state == State.DONE and first <= visit.done and visit.done not in days
            if not visit.marks & (FROM_LIST | ASSUMED | STOOD_IN)
        ]
        return lacking if len(lacking) < self._repeated else []

    def _visit_named(self, text: str) -> str:
        """The id within a one-off order's name, before which a system may have put its own."""
        stem, _, number = text.rpartition(_ONE_OFF)[2].partition("_")
        return f"{self._tags.get(stem, stem)}_{number}" if _ONE_OFF in text else text.lower()

    @cached_property
    def _tags(self) -> dict[str, str]:
        return {stem: own.job.tag for own in self._history.jobs for stem in own.job.stems}

    @cached_property
    def _names(self) -> dict[tuple[str, ...], list[JobHistory]]:
        """The jobs by their own IDs, and by today's names, or else by those that they once had."""
        history, today, earlier = self._history, defaultdict(list), defaultdict(list)
        for row, own in history.planned.items():
            job = history.listed[row]
            for key in {(job.record_id,), (job.asset, job.name), history.names.keys[row]}:
                today[tuple(map(folded, key))].append(own)
        for own in history.jobs:
            for key in {(own.job.record_id,), (own.job.asset, own.job.name), own.job.first_name or ("",)}:
                earlier[tuple(map(folded, key))].append(own)
        counts = Counter(folded(own.job.asset) for own in history.planned.values())
        alone = {
            (asset, ""): [own]
            for own in history.planned.values()
            if counts[asset := folded(own.job.asset)] == 1
        }
        return {key: jobs for key, jobs in (alone | earlier | today).items() if any(key)}

    def _find_jobs(self, record_id: str, is_sure: bool, asset: str, job: str) -> tuple[JobHistory, ...]:
        by_record = self._names.get((folded(record_id),), [])
        by_name = self._names.get((folded(asset), folded(job)), [])
        # The assets of a route may share an ID, and an order's number may be some job's by chance.
        of_asset = [own for own in by_record if not asset or folded(own.job.asset) == folded(asset)]
        found = [own for own in by_name if own in by_record] or (
            by_record if len(by_record) == 1 and is_sure else of_asset
        )
        return tuple(found or by_name)

    def _order_like(self, row: Completion) -> str:
        """The last week's backlog order of that asset and job, for a row with no number."""
        if row.id or day_of(row.done) < self._log.since:
            return ""
        return next(
            (
                each.order
                for each in self._placed
                if (folded(each.asset), folded(each.job)) == (folded(row.asset), folded(row.job))
                and each.order not in self.of_orders
            ),
            "",
        )


def _by_due(rows: Sequence[Completion]) -> list[list[Completion]]:
    groups: dict[object, list[Completion]] = defaultdict(list)
    for row in rows:
        groups[row.due].append(row)
    return list(groups.values())


def _nearest(
    found: Sequence[tuple[JobHistory, SavedVisit]], day: int
) -> tuple[JobHistory, SavedVisit] | None:
    return min(found, key=lambda pair: min(abs(pair[1].day - day), abs(pair[1].due - day)), default=None)


def _described(row: Completion) -> str:
    details = ", ".join(filter(None, [str(row.done or ""), row.place]))
    return f"{row.label} ({details})" if details else row.label
