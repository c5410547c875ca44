"""Sites that live through some weeks, and a slow check of each plan against the one before.

The check knows a job only by its `record_id`, and shares no code with the product.
"""

import random
from collections import defaultdict
from itertools import pairwise

import msgspec

import pmsp
from tests.visits.random_lists import listed, random_list
from tests.visits.reference import DAY, NAMED_DAYS, Site, length_of, one_interval_after, rhythm

WEEK = 7 * DAY
replace = msgspec.structs.replace


class Life:
    """A list, its rules and its plan. `upset` holds the jobs to which something has just happened."""

    def __init__(self, seed):
        self.rng = rng = random.Random(seed)
        jobs, self.rules = random_list(seed)
        self.rules |= {"period": "week", "periods": rng.choice([9, 13, 26])}
        numbers = {key: str(n) for n, key in enumerate(dict.fromkeys((job.asset, job.name) for job in jobs))}
        extras = {number: self._extras() for number in numbers.values()}
        self.jobs = [replace(job, record_id=(n := numbers[job.asset, job.name]), **extras[n]) for job in jobs]
        self.gives_last_done = rng.random() < 0.5
        self.owner, self.finished, self.missed, self.upset = {}, set(), set(), set()
        self.under_way = {}
        self.plan = self.solve(None)

    def _extras(self):
        earliest = self.rules["start"] + self.rng.randrange(40) * DAY
        return self.rng.choice([{}] * 8 + [{"statutory": True}, {"earliest": earliest}])

    def solve(self, before):
        self.listed = listed(self.jobs, self.rules)
        return pmsp.solve(self.listed, initial=before, keep_dates=True, iterations=60, threads=1)

    def visits(self, plan):
        """By id: the job, and the work order."""
        known = {
            (asset, name): own.record_id for asset, jobs in plan.dates.items() for name, own in jobs.items()
        }
        return {order.id: (known[order.asset, order.job], order) for order in plan.work_orders}

    def live_on(self):
        """Work some weeks, and change some things. In one step of three all goes as planned."""
        rng, rules = self.rng, self.rules
        self.is_calm = rng.random() < 0.35
        self.upset, self.missed, self.closed = set(), set(), None
        start = rules["start"] + rng.choice([0, 1, 1, 1, 2, 4]) * WEEK
        self._work(start)
        rules["start"] = start
        rng.shuffle(self.jobs)
        if rng.random() < 0.3:
            rules["freeze"] = max(start + rng.randrange(1, 22) * DAY, rules.get("freeze", start))
        if rng.random() < 0.2:
            number = rng.choice(self.jobs).record_id
            self._change(number, name=f"Job {number} of {start}")
        if rng.random() < 0.2 and (
            ahead := [order for order in self.plan.work_orders if order.date >= start]
        ):
            order = rng.choice(ahead)
            rules["pins"] = [*self.plan.rules.pins, pmsp.Pin(order.asset, order.job, 1, order.date, order.id)]
        if not self.is_calm:
            self._upset(start)

    def _upset(self, start):
        rng = self.rng
        if rng.random() < 0.25:
            number = f"new {len(self.owner)} {rng.random()}"
            due = rng.choice([None, start + rng.randrange(-10, 40) * DAY])
            model = rng.choice(self.jobs)
            self.jobs.append(
                replace(model, record_id=number, name=number, next_due=due, last_done=None, active_months=())
            )
        if rng.random() < 0.2 and len({job.record_id for job in self.jobs}) > 2:
            self.upset.add(gone := rng.choice(self.jobs).record_id)
            self.jobs = [job for job in self.jobs if job.record_id != gone]
        if rng.random() < 0.25:
            first = start + rng.randrange(40) * DAY
            self.closed = (first, first + rng.randrange(5) * DAY)
            self.rules["no_work"] = [*self.rules.get("no_work", []), self.closed]

    def _change(self, number, **changes):
        self.jobs = [replace(job, **changes) if job.record_id == number else job for job in self.jobs]

    def _work(self, start):
        """The list's dates move on as those of a maintenance system would. An undated job tells nothing."""
        by_job = defaultdict(list)
        ordered = self.under_way | self.visits(self.plan)
        self.under_way = {name: each for name, each in ordered.items() if each[1].date < start <= each[1].end}
        for number, order in ordered.values():
            by_job[number].append(order)
        for job in {job.record_id: job for job in self.jobs}.values():
            orders, number = by_job[job.record_id], job.record_id
            passed = [order for order in orders if order.end < start]
            luck = 1 if self.is_calm or not job.next_due else self.rng.random()
            if passed and luck < 0.25:
                self.missed.add(number)
                del passed[self.rng.randrange(len(passed)) :]
            self.finished.update(order.id for order in passed)
            if not passed or not job.next_due:
                continue
            done = passed[-1].date
            if 0.25 <= luck < 0.45 and len(orders) > len(passed) and job.interval not in NAMED_DAYS:
                done = min(done + self.rng.randint(1, 3) * DAY, start - DAY)
                self.upset.add(number)
            following = orders[len(passed) :]
            dates = next(own for own in self.plan.dates[job.asset].values() if own.record_id == number)
            if dates.schedule == "floating" or (job.statutory and dates.schedule == "fixed"):
                due = one_interval_after(job, done)
            elif following:
                due = following[0].due
            else:
                due = next(day for day in rhythm(job, job.next_due) if day > max(passed[-1].due, done))
            self._change(number, next_due=due, **({"last_done": done} if self.gives_last_done else {}))
        self.upset |= self.missed


def complaints(seed, steps=6, kind=Life, more=()):
    """Pairs of what is wrong with some plan of this seed's site, and the details."""
    try:
        life = kind(seed)
    except pmsp.InputError:
        return
    for step in range(steps):
        before, was = life.plan, life.under_way | life.visits(life.plan)
        life.owner |= {name: number for name, (number, _) in was.items()}
        life.live_on()
        try:
            life.plan = life.solve(before)
        except pmsp.InputError as error:
            if "cannot share a round" not in str(error) and "leaves no working day" not in str(error):
                yield "refused", (step, error)
            return
        site, now = Site(life.jobs, life.rules), life.visits(life.plan)
        for check in (_names, _moves, _frozen_days, _missed_work, _rules, _changes, _second_looks, *more):
            yield from ((what, (step, how)) for what, how in check(life, site, before, was, now))


def _names(life, site, before, was, now):
    for name, (number, order) in now.items():
        if life.owner.get(name, number) != number:
            yield "an id has passed to another job", order
        if name in life.finished:
            yield "finished work is ordered again", order
    if len({(number, order.date) for number, order in now.values()}) < len(now) and life.plan.feasible:
        yield "a job is done twice on one day", now
    if len({(order.id, order.date) for order in life.plan.work_orders}) > len(now):
        yield "one id has two dates", now


def _tied_to(site, numbers):
    """These jobs, and those that share their dates or stand in for them."""
    tied = [job for job in site.jobs if job.record_id in numbers]
    for job in tied:
        tied += [other for other in site.same_round(job) + site.same_sequence(job) if other not in tied]
    return {job.record_id for job in tied} | set(numbers)


def _moves(life, site, before, was, now):
    ahead = {name: each for name, each in was.items() if each[1].date >= site.start}
    causes = life.upset | {job.record_id for job in site.jobs if job.record_id not in life.owner.values()}
    if life.closed:
        causes |= {
            n for n, order in ahead.values() if order.date <= life.closed[1] and order.end >= life.closed[0]
        }
    has_limits = any(map(life.rules.get, ("crew", "capacity"))) or any(job.standby_group for job in site.jobs)
    retired = life.upset - {job.record_id for job in site.jobs}
    for name, (number, order) in ahead.items():
        if number in _tied_to(site, causes) or (name in now and now[name][1].date == order.date):
            continue
        if (
            name not in now
            and not (retired and site.rules["nesting"] == "replace")
            and number in {j.record_id for j in site.jobs}
        ):
            if not has_limits:
                yield "a visit is lost", order
        elif name in now and not has_limits and before.feasible:
            yield "a visit moves without a cause", (order, now[name][1])
        elif name in now and life.is_calm and before.feasible and site.start == before.rules.start:
            yield "a visit moves though nothing has happened", (order, now[name][1])


def _frozen_days(life, site, before, was, now):
    last = min(site.freeze - DAY, before.rules.start + before.rules.periods * WEEK - DAY)
    old, new = (
        {(name, o.date) for name, (_, o) in each.items() if site.start <= o.date <= last}
        for each in (was, now)
    )
    yield from (("a visit has left the frozen days", was[name]) for name, _ in old - new)
    locked = {job.record_id for job in site.jobs if any(o.locked for o in [*site.same_round(job), job])}
    for name, _ in new - old:
        number, order = now[name]
        if not order.overdue and number not in _tied_to(site, life.missed | locked):
            yield "a visit has joined the frozen days", order


def _missed_work(life, site, before, was, now):
    for job in (job for job in site.jobs if job.record_id in life.missed):
        own = [(name, order) for name, (number, order) in now.items() if number == job.record_id]
        is_made_up = any(name in was and was[name][1].date < site.start for name, _ in own)
        is_stood_for = any(order.date < site.start + WEEK for _, order in own)
        may_lapse = job.active_months or job.ends_on or len(site.same_sequence(job)) > 1
        goes_on = any(number == job.record_id for number, _ in life.under_way.values())
        if not (is_made_up or is_stood_for or may_lapse or goes_on):
            yield "missed work is forgotten", job


def _rules(life, site, before, was, now):
    """Over the whole life of a job: open days, no gap in its calendar, and the law."""
    said = " ".join(life.plan.schedule.warnings)
    for job in site.jobs if life.plan.feasible else ():
        orders = [order for number, order in now.values() if number == job.record_id]
        is_noted = f"{job.asset} / {job.name} (" in said or "more." in said
        if any(not site.is_open(order.date, job) for order in orders) and not is_noted:
            yield "work on a closed day", job
        if job.earliest and any(order.date < job.earliest for order in orders) and not is_noted:
            yield "work before its earliest day", job
        if job.interval in NAMED_DAYS or length_of(job) < 7 or job.active_months or job.ends_on:
            continue
        days = sorted(order.date for order in orders)
        if job.statutory and any(
            b > one_interval_after(job, a) for a, b in pairwise([*days, site.end + DAY])
        ):
            yield "a statutory visit is late", (job, days)
        if is_noted or len(site.same_sequence(job)) > 1 or job.earliest:
            continue
        early, late = site.tolerance(job)
        # Rigid visits go round closed days, and a fixed job's last may lie early in its window.
        most = length_of(job) + early + late + 4
        if any((b - a).days > most for a, b in pairwise([*days, site.end])):
            yield "a visit is missing", (job, days)
        if not job.statutory and any(
            (b - a).days < length_of(job) - early - late - 4 for a, b in pairwise(days[1:])
        ):
            yield "a visit is doubled", (job, days)


def _changes(life, site, before, was, now):
    old_end = before.rules.start + before.rules.periods * WEEK
    listed_jobs = {job.record_id for job in site.jobs}
    # Nothing tells what was done of a job that has left the list.
    unknown = {name for name, (number, o) in was.items() if number not in listed_jobs and o.date < site.start}
    old = {
        name: order.date
        for name, (_, order) in was.items()
        if name not in life.finished | unknown | life.under_way.keys()
    }
    new = {name: order.date for name, (_, order) in now.items() if name in old or order.date < old_end}
    expected = {(name, old.get(name), new.get(name)) for name in old | new if old.get(name) != new.get(name)}
    found = {
        (change.id, change.was, change.now)
        for change in life.plan.schedule.visit_changes
        if change.id not in unknown
    }
    if found != expected:
        yield "the changes are not those of the plan", (found - expected, expected - found)


def _verdict(plan):
    dates = {
        (a, name): (own.visits, own.ids, own.next_due)
        for a, jobs in plan.dates.items()
        for name, own in jobs.items()
    }
    return plan.feasible, dates


def _second_looks(life, site, before, was, now):
    checked = pmsp.check(life.listed, life.plan)
    if _verdict(checked) != _verdict(life.plan):
        yield "check judges it otherwise", (checked.broken_rules, life.plan.broken_rules)
    elif checked.schedule.visit_changes and len(checked.schedule.visit_changes) != len(
        life.plan.schedule.visit_changes
    ):
        yield "check finds other changes", checked.schedule.visit_changes
    if life.plan.feasible and (again := life.solve(life.plan)).schedule.visit_changes:
        yield "planning it again changes it", again.schedule.visit_changes
