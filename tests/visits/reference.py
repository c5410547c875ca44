"""The rules of a job list's plan, judged slowly and day by day. It shares no code with the product.

`jobs` are read as plain records, `rules` are the arguments of `Rules` as Python values, and a plan is
`{(asset, job): [the first day of each visit]}`.
"""

import calendar
import itertools
import math
from collections import Counter, defaultdict
from datetime import date, timedelta
from typing import NamedTuple

DAY = timedelta(1)
UNITS = {"days": 1, "weeks": 7, "months": 30}
NAMED_DAYS = {
    "first Wednesday": (30, lambda day: day.weekday() == 2 and day.day <= 7),
    "Mon, Wed, Fri": (7 / 3, lambda day: day.weekday() in (0, 2, 4)),
}
# All of 2027, for the one place that the tests use.
HOLIDAYS = {
    date(2027, *day)
    for day in [(1, 1), (1, 6), (3, 26), (3, 29), (5, 1), (5, 6), (5, 17), (5, 27), (10, 3), (11, 1)]
} | {date(2027, 12, 25), date(2027, 12, 26)}
STRICTEST_FIRST = ["rigid", "fixed", "floating"]


class Fault(NamedTuple):
    rule: str
    asset: str
    job: str = ""
    day: date | None = None


def key_of(job):
    return job.asset, job.name


def length_of(job):
    if job.interval in NAMED_DAYS:
        return NAMED_DAYS[job.interval][0]
    count, unit = job.interval.split()
    return 365 if job.interval == "12 months" else int(count) * UNITS[unit]


def months_on(day, months):
    year, month = divmod(day.year * 12 + day.month - 1 + months, 12)
    return date(year, month + 1, min(day.day, calendar.monthrange(year, month + 1)[1]))


def rhythm(job, first):
    """The job's due dates from `first` on, without end."""
    if job.interval in NAMED_DAYS:
        return filter(NAMED_DAYS[job.interval][1], (first + n * DAY for n in itertools.count()))
    count, unit = job.interval.split()
    if unit == "months":
        return (months_on(first, n * int(count)) for n in itertools.count())
    return (first + n * int(count) * UNITS[unit] * DAY for n in itertools.count())


def one_interval_after(job, day):
    return next(each for each in itertools.islice(rhythm(job, day), 2) if each > day)


def covers(row, day):
    return (row.first_day or day) <= day <= (row.last_day or day)


class Site:
    """What follows from a list and its rules, before any plan."""

    def __init__(self, jobs, rules):
        self.jobs, self.rules, self.start = jobs, defaultdict(lambda: None, rules), rules["start"]
        period, periods = rules.get("period", "week"), rules["periods"]
        self.period_starts = [
            months_on(self.start, n) if period == "month" else self.start + n * UNITS[period + "s"] * DAY
            for n in range(periods + 1)
        ]
        self.end = self.period_starts.pop() - DAY
        self.days = [self.start + n * DAY for n in range((self.end - self.start).days + 1)]
        self.freeze = rules.get("freeze") or self.start
        self.crafts = list(dict.fromkeys(job.craft for job in jobs))

    def within(self, rule, day):
        return any(first <= day <= last for first, last in self.rules[rule] or ())

    def is_open(self, day, job=None):
        if self.within("no_work", day):
            return False
        if job and job.needs_shutdown and self.within("shutdown", day):
            return True
        weekend = self.rules["working_days"] == "Mon-Fri" and day.weekday() > 4
        return not weekend and not (self.rules["holidays"] and day in HOLIDAYS)

    def in_season(self, job, day):
        return not job.active_months or day.month in job.active_months

    def tolerance(self, job):
        """The days early and late."""

        def days(text):
            if text.endswith("%"):
                return math.floor(float(text[:-1]) / 100 * length_of(job) + 1e-9)
            return int(text.split()[0])

        usual_late = "0 days" if job.critical else self.rules["tolerance_late"] or "10%"
        early = job.tolerance_early or self.rules["tolerance_early"] or "50%"
        return days(early), days(job.tolerance_late or usual_late)

    def same_job(self, job):
        return [other for other in self.jobs if key_of(other) == key_of(job)]

    def same_round(self, job):
        return [o for o in self.jobs if job.route and (o.route, o.interval) == (job.route, job.interval)]

    def same_sequence(self, job):
        replaces = self.rules["nesting"] == "replace"
        return [
            other
            for other in self.jobs
            if other.asset == job.asset and (replaces or (job.sequence and other.sequence == job.sequence))
        ]

    def schedule(self, job):
        """Jobs that share their dates, or stand in for each other, take the strictest of their schedules."""
        tied = [job]
        for one in tied:
            others = self.same_job(one) + self.same_round(one) + self.same_sequence(one)
            tied += [other for other in others if other not in tied]
        if any(each.locked or each.interval in NAMED_DAYS or length_of(each) < 7 for each in tied):
            return "rigid"
        own = [each.schedule or self.rules["schedule"] or "rigid" for each in tied]
        return min(own, key=STRICTEST_FIRST.index)

    def due_from(self, job, first):
        last = min(self.end, job.ends_on or self.end)
        days = itertools.takewhile(lambda day: day <= last, rhythm(job, first))
        return [day for day in days if day >= self.start and self.in_season(job, day)]

    def is_overdue(self, job):
        return bool(job.next_due) and job.next_due < self.start

    def span(self, job):
        """The working days that one visit takes."""
        if not (self.rules["crew"] or self.rules["hours_per_day"]):
            return 1
        in_a_day = self.rules["hours_per_day"] or 8
        return max(math.ceil(row.hours / row.crew / in_a_day) or 1 for row in self.same_job(job))

    def work_days(self, job, first):
        later = (first + n * DAY for n in itertools.count(1))
        return [first, *itertools.islice((d for d in later if self.is_open(d, job)), self.span(job) - 1)]

    def people(self, craft, day):
        rows = [row for row in self.rules["crew"] or () if row.craft == craft]
        return max(sum(row.people for row in rows if covers(row, day)), 0) if rows else math.inf

    def available(self, craft, day):
        """Work on a closed day is a fault of its own, for which someone comes in."""
        staffed = self.is_open(day) or (self.within("shutdown", day) and not self.within("no_work", day))
        hours = (self.rules["hours_per_day"] or 8) * (1 - (self.rules["reserve"] or 0))
        return self.people(craft, day) * hours if staffed else math.inf

    def rate(self, line, day):
        """The cost of an hour of standstill, or None if the line is blocked."""
        rows = [row for row in self.rules["production"] or () if row.line == line and covers(row, day)]
        return 0 if not rows else None if rows[-1].blocked else rows[-1].cost_per_hour

    def period_of(self, day):
        return sum(first <= day for first in self.period_starts) - 1

    def parts(self, plan):
        """Each day of each work order. What runs past the plan's end falls on its last day there."""
        for job in self.jobs:
            for first in plan[key_of(job)]:
                days = self.work_days(job, first)
                last = max((day for day in days if day <= self.end), default=self.end)
                yield from ((job, min(day, last), 1 / len(days)) for day in days)

    def past_the_end(self, plan):
        """By craft and last day, the hours that fall on it but are worked after the plan."""
        hours = Counter()
        for job in self.jobs:
            for days in (self.work_days(job, first) for first in plan[key_of(job)]):
                last = max((day for day in days if day <= self.end), default=self.end)
                hours[job.craft, last] += job.hours * sum(day > self.end for day in days) / len(days)
        return hours

    def day_loads(self, plan):
        loads = Counter()
        for job, day, share in self.parts(plan):
            loads[job.craft, day] += job.hours * share
        return loads

    def period_loads(self, plan):
        loads = {craft: [0.0] * len(self.period_starts) for craft in self.crafts}
        for (craft, day), hours in self.day_loads(plan).items():
            loads[craft][self.period_of(day)] += hours
        return loads

    def lost_production(self, plan):
        stops = Counter()
        for job, day, share in self.parts(plan):
            stops[job.line, day] = max(stops[job.line, day], job.downtime * share)
        return sum(hours * (self.rate(*stop) or 0) for stop, hours in stops.items())


def faults_of(site, plan, firsts):
    """All that the plan breaks. `firsts` has the first due date that it chose for each undated job."""
    dues = {key_of(job): _due_dates(site, job, firsts) for job in site.jobs}
    faults = set(_shared_faults(site, plan, dues))
    for job in site.jobs:
        faults |= {Fault(rule, *key_of(job), day) for rule, day in _job_faults(site, job, plan, dues)}
    return faults


def legal_faults(site, job, days):
    """The deadlines that a statutory job misses: its due date, and an interval after each visit."""
    deadlines = [job.next_due or site.end, *(one_interval_after(job, day) for day in days)]
    # The day after the plan stands for the visit that follows it.
    return [
        due for due, day in zip(deadlines, [*days, site.end + DAY], strict=True) if day > due >= site.start
    ]


def keeps_shared_rules(site, plan):
    """Whether a plan of dated jobs keeps the rules that concern several of them."""
    return not any(_shared_faults(site, plan, {key_of(job): _due_dates(site, job, {}) for job in site.jobs}))


def _due_dates(site, job, firsts):
    if not site.is_overdue(job):
        first = job.next_due or (site.start if job.interval in NAMED_DAYS else firsts[key_of(job)])
        return site.due_from(job, first)
    first = next(day for day in site.days if not site.within("no_work", day))
    if site.freeze > site.start:
        first = next(day for day in site.days if day >= site.freeze and site.is_open(day))
    keeps_calendar = site.schedule(job) == "fixed" and site.freeze == site.start
    if job.locked or job.interval in NAMED_DAYS or keeps_calendar:
        return sorted({site.start, *site.due_from(job, job.next_due)})
    return site.due_from(job, first)


def _job_faults(site, job, plan, dues):
    days = plan[key_of(job)]
    schedule, (early, late), due = site.schedule(job), site.tolerance(job), dues[key_of(job)]
    pins = {
        pin.visit - 1: pin.date for pin in site.rules["pins"] or () if (pin.asset, pin.job) == key_of(job)
    }
    yield from (("pin", day) for visit, day in pins.items() if days[visit : visit + 1] != [day])
    for day in days:
        if not site.start <= day <= site.end:
            yield "visits", day
            return
        if not site.is_open(day, job):
            yield "closed day", day
        if job.ends_on and day > job.ends_on:
            yield "end date", day
        if job.downtime and any(site.rate(job.line, part) is None for part in site.work_days(job, day)):
            yield "blocked", day
        if job.needs_shutdown and not all(site.within("shutdown", part) for part in site.work_days(job, day)):
            yield "shutdown", day
        worked = [part for part in site.work_days(job, day) if part <= site.end]
        if job.crew > 1 and any(
            math.ceil(min(site.people(job.craft, part), 99)) < job.crew for part in worked
        ):
            yield "people", day
    if len(set(days)) < len(days):
        yield "twice", None
    if length_of(job) < 7:
        return  # a frequent round is not made up for after a closed day
    longer = [other for other in site.same_sequence(job) if length_of(other) > length_of(job)]
    stand_ins = [day for other in longer for day in plan[key_of(other)]]
    if len(days) < len(due) <= len(days) + len(stand_ins):
        for own in due if schedule != "floating" else ():
            if site.is_open(own) and not any(-early <= (day - own).days <= late for day in days + stand_ins):
                yield "tolerance", own
        return
    if len(days) != len(due):
        yield "visits", None
        return
    for visit, (day, own) in enumerate(zip(days, due, strict=True)):
        made_up = site.is_overdue(job) and not visit
        anywhere = schedule == "floating" and visit
        if not (-early <= (day - own).days <= late or anywhere or made_up):
            yield "tolerance", day
        if made_up and (day - own).days > max(late, 13) + 7:
            yield "overdue", day
        if site.is_open(own, job) and day != own:
            in_shutdown = job.needs_shutdown and site.within("shutdown", day)
            if job.locked or (job.interval in NAMED_DAYS and not in_shutdown):
                yield "lock", day
            if min(day, own) < site.freeze:
                yield "freeze", day
            if schedule != "rigid" and not site.in_season(job, day):
                yield "season", day
        if visit and schedule != "rigid" and not (site.is_overdue(job) and visit == 1):
            gap = (day - days[visit - 1]) - (own - due[visit - 1])
            if not -early <= gap.days <= late:
                yield "gap", day
    if schedule == "floating" and days and not (job.active_months or job.ends_on or site.is_overdue(job)):
        following = next(day for day in rhythm(job, due[0]) if day > due[-1])
        if days[-1] + (following - due[-1]) <= site.end and site.is_open(due[-1], job):
            yield "visits", days[-1]


def _shared_faults(site, plan, dues):
    down = defaultdict(set)
    for job, day, _ in site.parts(plan):
        group = [other for other in site.jobs if other.standby_group == job.standby_group]
        if job.standby_group and (job.downtime or not any(other.downtime for other in group)):
            down[job.standby_group, day].add(job.asset)
    yield from (
        Fault("standby", min(assets), day=day) for (_, day), assets in down.items() if len(assets) > 1
    )
    for (craft, day), hours in (site.day_loads(plan) - site.past_the_end(plan)).items():
        if hours > site.available(craft, day) + 1e-6:
            yield Fault("crew", craft, day=day)
    for craft, loads in site.period_loads(plan).items():
        if max(loads) > (site.rules["capacity"] or math.inf) + 1e-6:
            yield Fault("capacity", craft)
    for job in site.jobs:
        whole = [other for other in site.same_round(job) if len(site.same_sequence(other)) < 2]
        if job in whole and any(plan[key_of(other)] != plan[key_of(job)] for other in whole):
            yield Fault("route", *key_of(job))
    for asset in () if site.rules["move_alone"] else {job.asset for job in site.jobs}:
        own = [job for job in site.jobs if job.asset == asset]
        today = {day for job in own for day in dues[key_of(job)]}
        stops = {day for job in own for day in plan[key_of(job)]}
        if all(job.next_due for job in own) and len(stops) > len(today):
            yield Fault("stops", asset)
