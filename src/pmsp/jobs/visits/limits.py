"""The rules of one job, compiled into the days that each visit may take and the gaps between them."""

from collections.abc import Iterator, Sequence
from functools import cached_property, lru_cache

from pmsp.calendars.recurrence import EveryMonths, OnDays
from pmsp.jobs.visits.visit_rules import RULES, TOLERANCE, JobVisits, Rule, gap
from pmsp.jobs.workdays import ANY_DAY, Days

_MONTHS_DIFFER = 3


class Limits:
    """The engine, the shifts of rigid series and the judge all read these. Lists have an item for each visit.

    A job alone always has a placing within its limits, since rules give way and gaps widen until it has.

    Attributes:
        by_rule: What each rule that has a say allows.
        allowed: What they allow together.
        calendars: The same without the windows, which the first and last of `allowed` give.
        least: The least days since the visit before; `most` is the most.
        reach: The allowed days that some placing of all the visits takes.
        waived: The rules that gave way, by visit.
        widened: The visits whose gap is wider than the tolerance.
        stays: Whether the agreed days keep every rule, so that nothing about the job moves them.
        nearest: The placing that comes nearest to the visits' homes.
    """

    def __init__(self, job: JobVisits, rules: Sequence[Rule] = RULES) -> None:
        self.job, self._days = job, job.calendar.workdays
        count = len(job.visits)
        self.allowed, self.calendars = [self._days.all] * count, [self._days.all] * count
        self.waived: dict[int, list[Rule]] = {}
        self.widened: set[int] = set()
        self._masks: dict[Rule, Days] = {}
        self.by_rule = dict(self._ask(rules))
        for rule in (rule for rule in self.by_rule if not rule.yields_to_gaps):
            for visit, own in enumerate(self._bent(rule)):
                self._narrow(rule, visit, own, self.allowed[visit])
        self.least, self.most = self._gaps(is_judged=bool(rules))
        self.stays = self._keeps_agreed_days()
        self._connect(self._as_agreed() if self.stays else self.allowed)
        self.reach = self._reachable(self.allowed)
        is_rigid = job.terms.schedule == "rigid"
        self.nearest = self._nearest() if is_rigid else []
        for rule in (rule for rule in self.by_rule if rule.yields_to_gaps):
            self._narrow_within_gaps(rule)
        self.nearest = self.nearest if is_rigid else self._nearest()

    def misses(self, rule: Rule, days: Sequence[int]) -> int:
        """How many of a series' days the rule does not allow."""
        start = self._days.start
        return len(
            [1 for own, day in zip(self._lenient[rule], days, strict=True) if not own >> day - start & 1]
        )

    def against(self, visit: int, day: int) -> list[Rule]:
        """The rules that do not allow the visit on that day, the strongest first."""
        return [rule for rule, own in self.by_rule.items() if not self._days.has(own[visit], day)]

    def _ask(self, rules: Sequence[Rule]) -> Iterator[tuple[Rule, list[Days]]]:
        for rule in rules:
            allowed = rule.allows(self.job, self._days)
            if isinstance(allowed, int):
                self._masks[rule], allowed = allowed, [allowed] * len(self.job.visits)
            if allowed is not None:
                yield rule, allowed

    @cached_property
    def _lenient(self) -> dict[Rule, list[Days]]:
        return {rule: self._bent(rule) for rule in self.by_rule}

    def _bent(self, rule: Rule) -> list[Days]:
        days, allowed = self._days, self.by_rule[rule]
        for place, visit in enumerate(self.job.visits if rule.bends and self.job.terms.past else ()):
            if visit.is_valid and not days.has(own := allowed[place], visit.agreed):
                if rule not in (waived := self.waived.setdefault(place, [])):
                    waived.append(rule)
                edges = (visit.agreed, *days.ends(own)) if own else (visit.agreed,)
                allowed = [*allowed[:place], days.span(min(edges), max(edges)), *allowed[place + 1 :]]
        return allowed

    def _narrow(self, rule: Rule, visit: int, own: Days, possible: Days) -> Days:
        """Apply the rule to the visit if it leaves any of the `possible` days. Returns those left."""
        if possible & own:
            self.allowed[visit] &= own
            if own == self._masks.get(rule):
                self.calendars[visit] &= own
            return possible & own
        self.waived.setdefault(visit, []).append(rule)
        due = self.job.visits[visit]
        stays = not rule.bends and self._days.has(possible, due.agreed)
        self.allowed[visit] = self._days.only(
            due.agreed if stays else self._days.nearest(possible, due.usual)
        )
        return self.allowed[visit]

    @cached_property
    def reach_as_agreed(self) -> list[Days]:
        """The same as `reach`, where the agreed visits stay if they can."""
        reach = self._reachable(self._as_agreed()) if self.stays else []
        return reach if reach and all(reach) else self.reach

    def _as_agreed(self) -> list[Days]:
        """The allowed days where the agreed visits stay, so that a new one bends to them."""
        return [
            self._days.only(v.agreed) or own for v, own in zip(self.job.visits, self.allowed, strict=True)
        ]

    def _narrow_within_gaps(self, rule: Rule) -> None:
        if all(own & reach == reach for own, reach in zip(self.by_rule[rule], self.allowed, strict=True)):
            return
        reached, reach = ANY_DAY, self._reachable(self._as_agreed()) if self.stays and rule.bends else []
        reach = reach if reach and all(reach) else self.reach
        for visit, own in enumerate(self._bent(rule)):
            following = _stepped(reached, self.least[visit], self.most[visit]) if visit else ANY_DAY
            reached = self._narrow(rule, visit, own, following & reach[visit])
        self.reach = self._reachable(self.allowed)

    def _gaps(self, *, is_judged: bool) -> tuple[list[int], list[int]]:
        job, longest = self.job, self._days.stop - self._days.start
        # No gap can be asked of a visit that closed days have put where its calendar does not want it.
        displaced = {
            place + step
            for place, rules in self.waived.items()
            if rules == [TOLERANCE] and place not in job.pins and job.visits[place].home >= self._days.freeze
            if not job.visits[place].is_valid
            for step in (0, 1)
        }
        least, most, timing = [], [], job.terms.timing
        slack = _MONTHS_DIFFER * isinstance(timing.recurrence, EveryMonths)
        for place, visit in enumerate(job.visits):
            low, high = gap(job, visit._replace(gap=0) if place in displaced else visit, longest)
            if place and visit.is_valid and (before := job.visits[place - 1].agreed):
                # The plan that agreed the gap may have counted it in a longer or a shorter month.
                if (
                    not low - min(slack, timing.early)
                    <= visit.agreed - before
                    <= high + min(slack, timing.late)
                ):
                    self.widened.add(place)
                low, high = min(low, visit.agreed - before), max(high, visit.agreed - before)
            least.append(low if is_judged else -longest)
            most.append(high)
        return least, most

    def _keeps_agreed_days(self) -> bool:
        agreed = [(place, visit) for place, visit in enumerate(self.job.visits) if visit.agreed]
        masks = [own for rule, own in self.by_rule.items() if rule.yields_to_gaps and not rule.bends]
        return bool(agreed) and all(
            visit.is_valid
            and visit.home == visit.agreed
            and all(self._days.has(own[place], visit.agreed) for own in (self.allowed, *masks))
            for place, visit in agreed
        )

    def _connect(self, allowed: list[Days]) -> None:
        """Widen gaps, each by as few days as will do, until the visits can be placed on these days."""
        days, reached = self._days, allowed[0] if allowed else 0
        for visit in range(1, len(allowed)):
            least, most = self.least[visit], self.most[visit]
            floor = min(least, 1)
            if floor >= 0 and not allowed[visit] & (
                later := days.span(days.ends(reached)[0] + floor, days.stop)
            ):
                later &= self.calendars[visit] & days.span(days.freeze, days.stop)
                due = self.job.visits[visit]
                if later and visit not in self.job.pins and not days.start <= due.agreed < days.freeze:
                    allowed[visit] = self.allowed[visit] = later & -later
                    self.waived.setdefault(visit, []).append(TOLERANCE)
                else:
                    # Pins have changed the order of the visits.
                    least = floor = days.start - days.stop
                    most = -1 if allowed[visit] & (1 << reached.bit_length() - 1) - 1 else 0
            while not (found := _stepped(reached, least, most) & allowed[visit]):
                least, most = max(least - 1, floor), most + 1
            if (least, most) != (self.least[visit], self.most[visit]):
                self.least[visit], self.most[visit] = least, most
                self.widened.add(visit)
            reached = found

    def _reachable(self, allowed: list[Days]) -> list[Days]:
        reach = allowed.copy()
        for visit in range(1, len(reach)):
            reach[visit] &= _stepped(reach[visit - 1], self.least[visit], self.most[visit])
        for visit in range(len(reach) - 1, 0, -1):
            reach[visit - 1] &= _stepped(reach[visit], -self.most[visit], -self.least[visit])
        return reach

    def _nearest(self) -> list[int]:
        terms, days, placed = self.job.terms, self._days, list[int]()
        recurrence, is_rigid = terms.timing.recurrence, terms.schedule == "rigid"
        for place, (visit, possible) in enumerate(zip(self.job.visits, self.reach, strict=True)):
            if placed:
                possible &= days.span(placed[-1] + self.least[place], placed[-1] + self.most[place])
                if terms.has_legal_gaps and not isinstance(recurrence, OnDays):
                    possible = possible & days.span(days.start, recurrence.step(placed[-1], 1)) or possible
            wanted = visit.usual if is_rigid and not days.has(possible, visit.home) else visit.home
            placed.append(days.nearest(possible, wanted, terms.timing.early * is_rigid))
        return placed


@lru_cache(maxsize=2**15)
def _stepped(days: Days, least: int, most: int) -> Days:
    """The days that lie `least` to `most` after any of `days`; either may be negative."""
    width = 1
    while width <= most - least:
        step = min(width, most - least + 1 - width)
        days |= days << step
        width += step
    return days << least if least >= 0 else days >> -least
