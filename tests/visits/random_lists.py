"""Small seeded job lists that mix every rule."""

import random
from datetime import date

import msgspec

from pmsp import Crew, Job, JobList, LineCost, Rules
from tests.visits.reference import DAY, NAMED_DAYS, Site, key_of, length_of

INTERVALS = ["1 weeks", "2 weeks", "4 weeks", "4 weeks", "8 weeks", "10 days", "1 months", "3 months"]
RARE_INTERVALS = ["12 months", "3 days", *NAMED_DAYS]


def listed(jobs, rules):
    return JobList.from_jobs(jobs, Rules(**rules))


def days_of(plan):
    """The plan as the reference takes it: the visits, and the first due dates."""
    dates = {(asset, job): own for asset, jobs in plan.dates.items() for job, own in jobs.items()}
    return (
        {key: own.visits for key, own in dates.items()},
        {key: own.chosen_due or own.next_due for key, own in dates.items()},
    )


def random_list(seed):
    """Jobs and rules. How many of the rarer rules it has differs from seed to seed."""
    rng = random.Random(seed)
    density = rng.choice([0.3, 0.7, 1.3])

    def sometimes(chance, **choices):
        return {name: rng.choice(own) for name, own in choices.items() if rng.random() < chance * density}

    def some_days(longest):
        first = start + rng.randrange(80) * DAY
        return first, first + rng.randrange(longest) * DAY

    period = rng.choice(["week", "week", "week", "day", "month"])
    start = date(2027, 1, 1) if period == "month" else date(2027, 1, rng.choice([4, 4, 4, 6, 9]))
    rules = {"start": start, "period": period, "periods": {"week": 13, "day": 70, "month": 4}[period]}
    rules["schedule"] = rng.choice(["rigid", "fixed", "fixed", "floating", "floating"])
    rules |= sometimes(0.9, working_days=["Mon-Fri"])
    rules |= sometimes(
        0.2,
        holidays=["DE-BY"],
        no_work=[[some_days(9)]],
        shutdown=[[some_days(9)]],
        freeze=[start + rng.randrange(1, 30) * DAY],
        tolerance_early=["20%", "3 days", "0 days", "90%"],
        tolerance_late=["30%", "5 days", "0 days"],
        hours_per_day=[6, 8],
        early_cost=[0.3],
        alpha=[0, 1],
        downtime_weight=[0, 1],
    )
    rules |= sometimes(0.07, capacity=[30, 60])
    rules |= sometimes(0.15, move_alone=[True]) or sometimes(0.15, nesting=["replace"])
    if rng.random() < 0.35:
        crew = [Crew("Fitter", rng.randint(2, 4)), Crew("Fitter", -rng.randint(1, 2), None, *some_days(12))]
        rules |= {"crew": crew + [Crew("Electrician", 2)] * rng.randint(0, 1)} | sometimes(
            0.3, reserve=[0.25]
        )
    if rng.random() < 0.35:
        costs = [LineCost("L1", 100), LineCost("L2", 30), LineCost("L1", 10, *some_days(9))]
        rules["production"] = costs + [LineCost("L1", 0, *some_days(9), blocked=True)] * rng.randint(0, 1)

    jobs = []
    for number in range(rng.randint(1, 4)):
        asset = (
            {"asset": f"A{number}"} | sometimes(0.8, line=["L1", "L2"]) | sometimes(0.3, standby_group=["S"])
        )
        common = start + rng.randrange(14) * DAY
        for name in ["Inspect", "Service", "Overhaul"][: rng.randint(1, 3 if number < 2 else 1)]:
            fields = asset | {"name": name, "hours": rng.choice([1, 2, 3, 4, 6, 8, 8, 20])}
            fields |= {"craft": rng.choice(["Fitter", "Fitter", "Electrician"])}
            fields |= {"interval": rng.choice(INTERVALS)} | sometimes(0.12, interval=RARE_INTERVALS)
            fields |= {"next_due": common} | sometimes(0.4, next_due=[start + rng.randrange(50) * DAY])
            fields |= sometimes(0.5, downtime=[1, 2, 5]) | sometimes(0.3, cost=[50, 400])
            fields |= sometimes(0.1, next_due=[None, start - rng.randrange(1, 40) * DAY])
            fields |= sometimes(0.15, critical=[True], crew=[2], schedule=["rigid", "fixed", "floating"])
            fields |= sometimes(
                0.07,
                locked=[True],
                needs_shutdown=[True],
                tolerance_early=["0 days", "10 days"],
                tolerance_late=["0 days", "10 days"],
                ends_on=[start + rng.randrange(30, 80) * DAY],
                sequence=["" if rules.get("move_alone") else "Q"],
            )
            job = Job(**fields)
            if length_of(job) < 60 and job.next_due and job.next_due >= start:
                job = msgspec.structs.replace(job, **sometimes(0.07, active_months=[{2, 3}, {1, 3, 4}]))
            jobs.append(job)
            if rng.random() < 0.12 * density:
                jobs.append(msgspec.structs.replace(job, craft="Rigger", hours=rng.choice([2, 12])))
    if rng.random() < 0.25 * density:
        jobs = _with_route(jobs, rng.choice(jobs))
    return jobs, rules


def _with_route(jobs, chosen):
    """Another asset's job joins `chosen` on its round."""
    jobs = [msgspec.structs.replace(job, route="R") if key_of(job) == key_of(chosen) else job for job in jobs]
    return [*jobs, msgspec.structs.replace(chosen, asset="B", route="R", standby_group="", sequence="")]


def tiny_list(seed):
    """At most six visits in three weeks, under fixed or floating, so that every plan can be tried."""
    rng = random.Random(seed)
    start = date(2027, 1, 4)
    rules = {"start": start, "periods": 3, "working_days": "Mon-Fri", "tolerance_late": "2 days"}
    rules |= {"schedule": rng.choice(["fixed", "floating"]), "tolerance_early": "4 days"}
    rules |= rng.choice(
        [{}, {}, {"move_alone": True}, {"hours_per_day": 8}, {"capacity": rng.randint(8, 16)}]
    )
    if rng.random() < 0.4:
        rules["crew"] = [Crew("Fitter", rng.choice([1, 1, 1.5]))]
    if rng.random() < 0.5:
        days = [start + rng.randrange(19) * DAY for _ in range(3)]
        rules["production"] = [LineCost("L1", 100), LineCost("L1", 20, days[0], days[0] + 2 * DAY)]
        rules["production"] += [LineCost("L1", 0, day, day, blocked=True) for day in days[1:]]
    jobs = [
        Job(
            asset=f"A{rng.randrange(3)}",
            name=f"Job {number}",
            interval="2 weeks" if not number else "8 weeks",
            hours=rng.choice([2, 3, 5, 8, 12]),
            craft="Fitter",
            next_due=start + rng.choice([1, 2, 4, 7, 8, 10, 14, 15]) * DAY,
            line="L1",
            downtime=rng.choice([0, 1, 3]),
        )
        for number in range(rng.randint(3, 4))
    ]
    if rng.random() < 0.3:
        jobs = [msgspec.structs.replace(job, standby_group="S", downtime=job.downtime or 1) for job in jobs]
    return Site(jobs, rules), listed(jobs, rules)
