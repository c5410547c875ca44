"""Which visits one job has in a plan: those left from the plan before, new ones, and one that makes up."""

from collections.abc import Iterator, Sequence
from itertools import chain, repeat, takewhile
from typing import NamedTuple

from pmsp.calendars.recurrence import OnDays
from pmsp.jobs.series.work_days import SeriesCalendar, due_days, in_season_from
from pmsp.jobs.terms import Agreed, JobTerms, Past
from pmsp.jobs.workdays import NO_DAY
from pmsp.model.visits import NONE

_WEEK = 7


class DueVisit(NamedTuple):
    """One visit, before the rules and the search have had their say."""

    due: int
    turn: int  # its day in the job's rhythm
    gap: int = 0  # the usual days since the visit before; 0 where that gap is not judged
    place: int = NONE  # among the job's saved visits
    agreed: int = NO_DAY  # its day in the plan before, unless that has passed
    is_valid: bool = False  # that day needs to keep no tolerance afresh
    makes_up: bool = False  # for visits that could not be done when due
    is_stood_in: bool = False  # in the plan before
    usual: int = NO_DAY  # the day on which it is done if nothing is levelled
    home: int = NO_DAY  # the agreed day, as far as the visit before allows; else the usual one


class DueVisits(NamedTuple):
    """A job's visits, from its next due day `first` in the rhythm through `origin`."""

    first: int
    origin: int
    visits: list[DueVisit]
    next_gap: int  # from the last visit to the first one after the plan; 0 if there is none


def due_visits(terms: JobTerms, calendar: SeriesCalendar) -> DueVisits:
    """The visits of a job that has a due date."""
    if not terms.past or terms.past.next_gap is None:
        return _Rhythm(terms, calendar).visits()
    visits = []
    for old in terms.past.visits:
        agreed = old.day if old.day >= calendar.workdays.start else NO_DAY
        home = agreed if old.is_valid and not old.is_stood_in else old.usual
        marks = old.is_valid, old.makes_up, old.is_stood_in
        visits.append(DueVisit(old.due, old.turn, old.gap, old.place, agreed, *marks, old.usual, home))
    return DueVisits(terms.due, terms.origin, visits, terms.past.next_gap)


class _Rhythm:
    def __init__(self, terms: JobTerms, calendar: SeriesCalendar) -> None:
        self._terms, self._timing, self._calendar, self._days = (
            terms,
            terms.timing,
            calendar,
            calendar.workdays,
        )
        self._past = terms.past or Past()
        self._next_gap = 0
        # No new visit joins the days that the plan before has frozen.
        frozen_until = NO_DAY if self._timing.locked else min(self._days.freeze, self._past.stop)
        self._new_from = max(terms.earliest, frozen_until if frozen_until > self._days.start else NO_DAY)

    def visits(self) -> DueVisits:
        terms, past = self._terms, self._past
        first, origin = terms.due, terms.origin
        saved = self._redated(past.visits, first, origin) if past.is_redated else past.visits
        visits = list(self._in_turn(saved, first, origin, NO_DAY if past.is_redated else past.resume))
        ahead = [visit for visit in visits if not self._is_behind(visit)]
        if behind := [visit for visit in visits if self._is_behind(visit)]:
            first, origin, ahead = self._made_up(behind[0], ahead)
        return DueVisits(first, origin, self._with_days(ahead, first), self._next_gap)

    def _is_frozen(self, day: int) -> bool:
        return self._days.start <= day < self._days.freeze

    def _is_behind(self, visit: DueVisit) -> bool:
        """Whether it was missed, is overdue, or is due before it may be done."""
        if self._is_frozen(visit.agreed) or visit.agreed >= max(self._days.start, self._terms.earliest):
            return False
        is_past = (visit.agreed or visit.turn) < self._days.start
        return is_past or visit.turn + self._timing.late < self._new_from

    def _redated(self, saved: Sequence[Agreed], first: int, origin: int) -> Sequence[Agreed]:
        if self._terms.counts_from_the_last:
            # Under another interval the visits keep their names, but their days mean nothing.
            return [
                each._replace(day=NO_DAY, is_valid=False)
                if self._past.is_reshaped and each.day >= self._days.freeze
                else each._replace(is_valid=each.is_valid and place > 0)
                for place, each in enumerate(saved)
            ]
        turns = due_days(self._timing, origin, first)
        if self._past.is_reshaped:
            by_turn = {visit.turn: visit for visit in saved}
            wanted = list(takewhile(max(self._days.stop, max(by_turn, default=0) + 1).__gt__, turns))
            if wanted and saved and wanted[0] not in by_turn and saved[0].turn not in wanted:
                by_turn[wanted[0]] = by_turn.pop(saved[0].turn)
            pairs = [(by_turn.get(turn, Agreed(NONE, turn, turn)), turn) for turn in wanted]
        else:
            pairs = list(zip(saved, turns, strict=False))
        found = [visit._replace(due=turn, turn=turn, is_valid=False, makes_up=False) for visit, turn in pairs]
        kept = {visit.place for visit in found}
        frozen = [visit for visit in saved if visit.place not in kept and self._is_frozen(visit.day)]
        return sorted(found + frozen, key=lambda visit: visit.day or visit.turn) if frozen else found

    def _in_turn(self, saved: Sequence[Agreed], first: int, origin: int, resume: int) -> Iterator[DueVisit]:
        """The saved visits and then new ones, as far as they lie in the plan."""
        terms, timing, days = self._terms, self._timing, self._days
        follows, is_rigid = terms.counts_from_the_last, terms.schedule == "rigid"
        since = first if follows else resume or (saved[-1].turn + 1 if saved else first)
        turns = due_days(timing, origin, since)
        if since == first < days.start and not saved:
            # An overdue date need not be one of the job's named days.
            turns = chain([first], due_days(timing, origin, days.start))
        before, shift, has_stayed, least = NO_DAY, 0, True, NO_DAY
        for old in chain(saved, repeat(None)):
            turn = old.turn if old and not follows else next(turns, NO_DAY)
            if not old and NO_DAY < turn < days.start and before:
                # One visit makes up for all that were missed.
                turn = next(turns := due_days(timing, origin, days.start), NO_DAY)
            if not old and NO_DAY < turn < least:
                turn = (
                    next(turns := due_days(timing, origin, least), days.stop)
                    if timing.active_months
                    else least
                )
            last = timing.ends_on or max(turn, days.stop)
            is_held = old and (self._is_frozen(old.day) or (old.is_valid and has_stayed and old.day <= last))
            if not is_held and not NO_DAY < turn <= last:
                self._next_gap = before and next(timing.recurrence.days(origin, before + 1)) - before
                return
            turn = turn or (old.turn if old else NO_DAY)
            visit = DueVisit(
                old.due if old and (old.makes_up or not follows) else turn - shift,
                turn,
                before and turn - before,
            )
            if old:
                is_valid = old.is_valid and (has_stayed or not follows)
                # A day that has passed means nothing to a visit that is now due later.
                is_missed = is_valid or turn < days.start or old.makes_up
                day = old.day if old.day >= days.start or is_missed else NO_DAY
                visit = DueVisit(*visit[:3], old.place, day, is_valid, old.makes_up, old.is_stood_in)
                shift = old.turn - old.due if is_rigid and not old.makes_up else 0
            visit = self._housed(visit, before)
            if (visit.home or turn) >= days.stop and (follows or visit.agreed or not old or is_rigid):
                self._next_gap = visit.gap
                return
            if not (old and old.is_closed) and (visit.home or turn) < days.stop:
                yield visit
            has_stayed = NO_DAY < visit.agreed == visit.home
            before = visit.home if follows and visit.home else turn
            if follows and visit.home:
                origin, turns = visit.home, due_days(timing, visit.home, visit.home + 1)
            # The plan before saw to it that no further visit was due within its days.
            least = self._past.stop if follows and visit.is_valid and not terms.is_statutory else NO_DAY

    def _housed(self, visit: DueVisit, before: int) -> DueVisit:
        """The visit with its home, where that is not just the day of work for its turn."""
        terms, timing, agreed, turn = self._terms, self._timing, visit.agreed, visit.turn
        is_legal = (
            not terms.is_statutory or agreed <= turn or visit.makes_up or not terms.counts_from_the_last
        )
        if terms.has_legal_gaps and self._days.freeze <= agreed < self._days.stop and not timing.locked:
            # The visits after one that must move are counted from its new day.
            usable = self._days.staffed if timing.needs_shutdown else self._days.open
            is_legal = is_legal and self._days.has(usable & terms.unblocked & terms.with_people, agreed)
        is_within = -timing.early <= agreed - turn <= timing.late
        if terms.is_statutory and terms.counts_from_the_last:
            visit = visit._replace(usual=self._legal_day(turn, before))
            if terms.schedule == "fixed" and is_legal and agreed > before and turn - agreed > timing.early:
                visit = visit._replace(is_valid=True)
        if visit.makes_up and agreed >= self._days.start:
            visit = visit._replace(usual=agreed)
        if not agreed:
            return visit._replace(home=visit.usual) if visit.usual else visit
        if agreed < self._days.freeze:
            return visit._replace(home=agreed)
        if terms.schedule == "rigid":
            return visit._replace(home=agreed) if visit.is_valid and not visit.is_stood_in else visit
        if is_legal and (
            visit.is_valid or is_within or (not terms.counts_from_the_last and turn < self._days.stop)
        ):
            return visit._replace(home=agreed)
        # From further than an interval, it would take many short gaps to get back to the agreed days.
        wanted = agreed if abs(agreed - turn) < timing.recurrence.length else turn
        nearest = visit.usual or min(max(wanted, turn - timing.early), turn + timing.late)
        return visit._replace(home=nearest, is_valid=False)

    def _legal_day(self, due: int, before: int) -> int:
        """The last day up to `due` on which the visit can be done, or else the first after it."""
        terms, timing, days = self._terms, self._timing, self._days
        if not days.start <= due < days.stop or timing.locked:
            return due
        usable = days.open & days.span(before + 1, days.stop)
        best = self._calendar.within_a_shutdown(timing.span) if timing.needs_shutdown else usable
        best &= terms.unblocked & terms.with_people & days.span(max(before + 1, due - timing.early), due)
        return days.before(best, due) or days.before(usable, due) or days.after(usable, due) or due

    def _made_up(self, missed: DueVisit, ahead: list[DueVisit]) -> tuple[int, int, list[DueVisit]]:
        """The job's next due day, its origin and its visits, once one of them makes up for the `missed`."""
        terms, timing, days = self._terms, self._timing, self._days
        is_named = timing.locked or isinstance(timing.recurrence, OnDays)
        restarts = (
            terms.schedule != "fixed"
            or terms.counts_from_the_last
            or (not terms.past and days.freeze > days.start)
        )
        restarts = restarts and not is_named and not self._past.keeps_calendar
        opening = self._opening(missed, is_named=is_named)
        day = opening and (
            next(due_days(timing, opening, opening), NO_DAY) if restarts else in_season_from(timing, opening)
        )
        if ahead and self._stands_for(ahead, missed, day):
            if terms.has_legal_gaps:
                # By the law it is as late as the one that it stands for.
                ahead[0] = ahead[0]._replace(
                    due=missed.due, makes_up=True, usual=ahead[0].home or ahead[0].usual
                )
            return ahead[0].turn, terms.origin, ahead
        if not NO_DAY < day < min(days.stop, (timing.ends_on or day) + 1):
            return (opening if restarts and opening else terms.due), terms.origin, ahead
        if restarts:
            saved = [
                Agreed(missed.place, day, day),
                *(self._saved(each) for each in ahead if each.place != NONE),
            ]
            self._past = self._past._replace(is_reshaped=False)
            visits = list(self._in_turn(self._redated(saved, opening, opening), opening, opening, NO_DAY))
            return opening, opening, [visits[0]._replace(due=missed.due, makes_up=True), *visits[1:]]
        if ahead and not ahead[0].agreed and ahead[0].turn <= day:
            del ahead[0]
        make_up = DueVisit(missed.due, missed.due, place=missed.place, makes_up=True, usual=day)
        return terms.due, terms.origin, [make_up, *ahead]

    def _opening(self, missed: DueVisit, *, is_named: bool) -> int:
        """The first day for making up. Missed work may join frozen days, but a first plan has none."""
        terms, days = self._terms, self._days
        is_past = (missed.agreed or missed.turn) < days.start
        soonest = max(terms.earliest, days.start if is_past else self._new_from)
        if terms.past or is_named or terms.is_statutory:
            return days.after(days.open, soonest)
        return days.opening if soonest <= days.opening else days.after(days.open, soonest)

    def _stands_for(self, ahead: list[DueVisit], missed: DueVisit, day: int) -> bool:
        """Whether the next visit comes so soon that none is made up on `day`."""
        days, following = self._days, ahead[0].home or ahead[0].turn
        if ahead[0].agreed >= days.freeze and not self._timing.locked:
            following = (
                days.after(days.staffed if self._timing.needs_shutdown else days.open, following) or following
            )
        if (missed.agreed or missed.turn) >= days.start:
            return self._is_frozen(ahead[0].agreed)
        return (bool(missed.agreed) and following < days.start + _WEEK) or NO_DAY < ahead[0].agreed <= day

    def _saved(self, visit: DueVisit) -> Agreed:
        return Agreed(
            visit.place, visit.due, visit.turn, visit.agreed, visit.is_valid, False, visit.is_stood_in
        )

    def _with_days(self, visits: list[DueVisit], first: int) -> list[DueVisit]:
        days, follows = self._days, self._terms.counts_from_the_last
        turns = [max(visit.usual or visit.turn, days.start) for visit in visits]
        usual = self._calendar.work_days(self._timing, turns, NO_DAY if self._terms.is_replan else first)
        found: list[DueVisit] = []
        for visit, day in zip(visits, usual, strict=True):
            is_judged = found and (follows or not found[-1].makes_up)
            home = visit.home if days.start <= visit.home and visit.agreed else day
            found.append(visit._replace(gap=visit.gap if is_judged else 0, usual=day, home=home))
        return found
