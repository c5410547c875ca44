"""Sites that are planned week by week from completions and a backlog, with a slow check of each week."""

import random
from collections import defaultdict

import pmsp
from pmsp import Completion, Crew
from tests.visits import histories
from tests.visits.histories import WEEK
from tests.visits.random_lists import listed
from tests.visits.reference import DAY, NAMED_DAYS, Site
from tests.week.backlogs import WeekToFill, random_backlog


class WeeklyLife(histories.Life):
    """The list is never exported again. Rows name their visits by id, by name or by the job's ID."""

    def __init__(self, seed):
        rng = random.Random(-seed)
        self.naming, self.gives_all = rng.choice(["id", "id", "name", "record"]), rng.random() < 0.5
        self.rows, self.new_rows, self.backlog, self.compliance = [], [], None, None
        super().__init__(seed)

    def solve(self, before):
        if self.rules.get("crew") and (before is None or before.rules.start != self.rules["start"]):
            self.rules["crew"] = [
                *(row for row in self.rules["crew"] if row.craft == "Fitter"),
                Crew("Electrician", 2),
            ]
            self.backlog = random_backlog(self.rng, Site(self.jobs, self.rules), 10)
        self.listed = listed(self.jobs, self.rules)
        done = self.rows if self.gives_all else self.new_rows
        return pmsp.plan_week(
            self.listed, before, inherit=False, done=done, backlog=self.backlog, iterations=40, threads=1
        )

    def _work(self, start):
        by_job, ordered = defaultdict(list), self.under_way | self.visits(self.plan)
        self.under_way = {name: each for name, each in ordered.items() if each[1].date < start <= each[1].end}
        for number, order in ordered.values():
            by_job[number] += [order] * (order.end < start)
        self.new_rows, count = [], sum(map(len, by_job.values()))
        for job in {job.record_id: job for job in self.jobs}.values():
            passed, luck = by_job[job.record_id], 1 if self.is_calm else self.rng.random()
            if passed and luck < 0.25:
                self.missed.add(job.record_id)
                del passed[self.rng.randrange(len(passed)) :]
            for order in passed:
                day = order.date
                if order is passed[-1] and 0.25 <= luck < 0.45 and job.interval not in NAMED_DAYS:
                    day = min(day + self.rng.randint(1, 3) * DAY, start - DAY)
                    self.upset.add(job.record_id)
                names = {"id": {"id": order.id}, "record": {"id": job.record_id}}
                self.new_rows.append(
                    Completion(done=day, **names.get(self.naming, {"asset": job.asset, "job": job.name}))
                )
                self.finished.add(order.id)
        if start > self.rules["start"]:
            self.compliance = len(self.new_rows) / count if count else None
        self.rows += self.new_rows
        self.upset |= self.missed


def complaints(seed, steps=6):
    """Pairs of what is wrong with some week of this seed's site, and the details."""
    return histories.complaints(seed, steps, WeeklyLife, (_the_week, _the_scorecard))


def _the_week(life, site, before, was, now):
    week, end = life.plan.week, site.start + WEEK
    expected = {(name, order.date) for name, (_, order) in now.items() if order.date < end}
    if expected != {(work.id, work.date) for work in week.orders if work.kind == "pm" and work.part == 1}:
        yield "the week is not the plan's", week.orders
    if life.backlog and life.plan.feasible and not site.rules["freeze"]:
        yield from WeekToFill(site, life.backlog, week.orders).faults(week)
    again = life.solve(life.plan).week
    if life.plan.feasible and (again.orders, again.scorecards) != (week.orders, week.scorecards):
        yield "the same week again is another", (again.scorecard, week.scorecard)


def _the_scorecard(life, site, before, was, now):
    card = life.plan.week.scorecard
    if not life.backlog and card.schedule_compliance != life.compliance:
        yield "schedule compliance", (card, life.compliance)
    # Old rows may have a name that the job had only in between.
    if unsaid := [note for note in life.plan.week.notes if "priority" not in note and "/ Job " not in note]:
        yield "a completion is in doubt", unsaid
    for name, (_, order) in now.items():
        job = next((job for job in site.jobs if (job.asset, job.name) == (order.asset, order.job)), None)
        if job and order.overdue and order.due and not job.route:
            is_over = order.due + site.tolerance(job)[1] * (not job.statutory) * DAY < site.start
            if is_over != (name in {visit.id for visit in life.plan.week.overdue}):
                yield "overdue", order
