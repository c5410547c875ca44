"""Random lists and random plans, against slow and obvious statements of the rules."""

import random
from collections import Counter
from datetime import date, timedelta

import numpy as np
import pytest
from dateutil.relativedelta import relativedelta

from pmsp import check
from pmsp.jobs.job_list import planning_of
from pmsp.jobs.rules import in_force
from pmsp.readers import read_jobs
from pmsp.results.job_dates import dates_by_row
from pmsp.results.plan import Plan
from pmsp.results.sources import model_of
from pmsp.writers.own_table import write_own_table
from tests.jobs.helpers import dates_by_job, job_list

START = date(2027, 1, 4)
STEPS = {f"{n} days": relativedelta(days=n) for n in (1, 7, 10, 28, 91, 364)} | {
    f"{n} months": relativedelta(months=n) for n in (1, 3, 5, 6, 12, 24)
}


def random_plan(source, rng):
    model = model_of(source)
    options = np.array([rng.choice(model.allowed_options(m)) for m in range(model.machines)], np.int32)
    return options, Plan(
        starts=model.starts_of(options), objective=0, feasible=True, method="", source=source
    )


def repeats(first, step, end):
    return [each for n in range(800) if (each := first + n * step) < end][:400]


@pytest.mark.parametrize("seed", range(12))
def test_any_allowed_plan_keeps_every_visit_within_its_tolerance(tmp_path, seed):
    rng = random.Random(seed)
    jobs = {}
    for asset in range(6):
        visit = START + timedelta(rng.choice([rng.randrange(500), 26, 27, 55, 116]))
        for interval in rng.sample(list(STEPS), rng.randint(1, 3)):
            jobs[f"A{asset}", interval] = (
                visit if rng.random() < 0.6 else START + timedelta(rng.randrange(60))
            )
    rows = [f"{asset},{interval},{interval},2,7,{due}" for (asset, interval), due in jobs.items()]
    period = rng.choice(["day", "week", "month"])
    source = job_list(tmp_path, "\n".join(["Asset,Job,Frequency,Hours,Cost,Next due", *rows]), period=period)
    options, plan = random_plan(source, rng)
    end, dates = date.fromordinal(in_force(source.rules).horizon.days.stop), dates_by_job(plan)
    for (asset, interval), due in jobs.items():
        step, new = STEPS[interval], dates[f"{asset}/{interval}"]
        length = step.days + 30.44 * (step.months + 12 * step.years)
        for old, moved in zip(repeats(due, step, end), new, strict=True):
            assert -0.5 * length <= (moved - old).days <= 0.1 * length
        assert not new or new == repeats(new[0], step, end)
    visits = Counter(order.period - 1 for order in plan.work_orders)
    wanted = [[load * visits[t] for t in range(model_of(source).periods)] for load in (2, 7)]
    assert model_of(source).loads(options).tolist() == wanted


@pytest.mark.parametrize("seed", range(40))
def test_the_written_table_read_back_unmoved_gives_the_same_work_orders(tmp_path, seed):
    rng = random.Random(seed)
    intervals = [*STEPS, "last Friday", "every other Monday", "twice a week", "500 h", "5 years"]
    rows = ["Asset,Job,Frequency,Hours,Next due,Last done,Season,Shutdown,Locked"]
    for asset in range(8):
        visit = rng.choice(
            [START + timedelta(rng.randrange(-200, 400)), date(2026, 12, 31), date(2027, 2, 28)]
        )
        for job in range(rng.randint(1, 3)):
            when = visit if rng.random() < 0.6 else START + timedelta(rng.randrange(-30, 90))
            dates = rng.choice([f"{when},", f"{when},", f",{when}", ",", f"{when},2026-08-31"])
            extras = [value * (rng.random() < 0.15) for value in ("Apr-Oct", "yes", "x")]
            rows.append(",".join([f"A{asset}", f"J{job}", rng.choice(intervals), "1", dates, *extras]))
    rules = {
        "no_work": ["2027-01-01..2027-01-08", "2027-07-05..2027-07-25"],
        "shutdown": "2027-04-03..2027-04-11",
        "working_days": "Mon-Fri",
        "period": "month",
        rng.choice(["nesting", "move_alone"]): None,
    }
    rules = {
        k: v or {"nesting": "replace", "move_alone": True}[k] for k, v in rules.items() if rng.random() < 0.5
    }
    rules |= {"usage": "37 h/week", "start": START}
    source = job_list(tmp_path, "\n".join(rows), **rules)
    _, plan = random_plan(source, rng)
    written = tmp_path / "written.csv"
    write_own_table(source, dates_by_row(check(source, plan).dates, planning_of(source)), written)
    read_back = read_jobs(written, **rules)
    model = model_of(read_back)
    unmoved = model.starts_of(model.options_before())
    again = Plan(starts=unmoved, objective=0, feasible=True, method="", source=read_back)
    assert dates_by_job(again) == dates_by_job(plan)
