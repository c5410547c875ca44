"""A check of work orders against the visit rules at the default tolerances, which shares no code with pmsp.

It reads lists shaped like the 500-asset example, and expects work on Monday to Friday from a Monday on.
"""

import csv
import datetime as dt
from collections import defaultdict
from pathlib import Path

import numpy as np
from dateutil.relativedelta import relativedelta

MONTHS = {"Monthly": 1, "Quarterly": 3, "6 months": 6, "Annual": 12}


def table(path):
    with Path(path).open(encoding="utf-8-sig") as file:
        return list(csv.DictReader(file))


def jobs_of(path, start, days):
    """Each job with today's due days: those in the plan, and one more."""
    for row in table(path):
        months = MONTHS.get(row["Frequency"], 0)
        step = 0 if months else 7 * int(row["Frequency"].split()[0])
        first, length, due = dt.date.fromisoformat(row["Next due"]), months * 365.25 / 12 + step, []
        while not due or due[-1] < days:
            due.append((first + relativedelta(months=months * len(due), days=step * len(due)) - start).days)
        yield {
            "asset": row["Asset"],
            "job": row["Job"],
            "craft": row["Craft"],
            "hours": float(row["Hours"]),
            "due": due,
            "early": int(length / 2),
            "late": int(length / 10),
        }


def broken_rule(job, dates, days, fixed):
    due = job["due"]

    def outside(by):
        return not -job["early"] - 1 <= by <= job["late"] + 1  # a day of slack for the length of a month

    if len(dates) != len(due) - 1:
        return "number of visits"
    if any(day % 7 > 4 for day in dates):
        return "weekend"
    if any(outside(day - wanted) for day, wanted in zip(dates if fixed else dates[:1], due, strict=False)):
        return "tolerance"
    if any(outside(by) for by in np.diff(dates) - np.diff(due[:-1])):
        return "gap"
    if dates and not fixed and dates[-1] + due[-1] - due[-2] < days - 3:
        return "work pushed past the end"
    return None


def judge(jobs, orders, days, fixed):
    """`orders` holds each (asset, job)'s days, counted from the start."""
    broken, load = [], defaultdict(lambda: np.zeros(days))
    for job in jobs:
        dates = sorted(orders.get((job["asset"], job["job"]), []))
        if rule := broken_rule(job, dates, days, fixed):
            broken.append(f"{job['asset']}/{job['job']}: {rule}")
        np.add.at(load[job["craft"]], dates, job["hours"])
    stops_today = {(job["asset"], day) for job in jobs for day in job["due"][:-1]}
    stops = {(asset, day) for (asset, _), dates in orders.items() for day in dates}
    daily = sum(load.values())
    weekly = {craft: hours.reshape(-1, 7).sum(1) for craft, hours in load.items()}
    total = sum(weekly.values())
    # Each craft's variance over its squared mean, weighted by its share of the hours.
    spread = total.mean() * sum(w.var() / w.mean() / total.mean() for w in weekly.values()) ** 0.5
    return {
        "broken": broken,
        "extra_stops": len(stops) - len(stops_today),
        "spread": round(float(spread), 1),
        "mean_week": round(float(total.mean())),
        "peak_week": round(float(total.max())),
        "peak_day": round(float(daily.max())),
        "people": int(sum(np.ceil(w.max() / 40) for w in weekly.values())),
    }


def judge_plan(path, plan, start, schedule, weeks=52):
    orders = defaultdict(list)
    for order in plan.work_orders:
        orders[order.asset, order.job].append((order.date - start).days)
    return judge(list(jobs_of(path, start, 7 * weeks)), orders, 7 * weeks, schedule == "fixed")
