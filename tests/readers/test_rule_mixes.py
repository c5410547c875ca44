"""Any mix of rule columns, odd cells and answers gives jobs that can be planned, or a refusal."""

import csv
import random
from datetime import date

import pytest

from pmsp import preview_jobs, solve, write_outputs
from tests.jobs.helpers import QUICK, YEAR_OF_WEEKS

DATES = "2026-11-10|2026-12-10|2027-01-31T23:00Z|2027-03-15|2199-12-31 23:00 UTC|1950-01-01T00:10Z|46461"
COLUMNS = {
    "Next due": DATES,
    "Last done": DATES,
    "Start date": "2026-11-10|2027-01-31T23:00Z",
    "Snoozed until": DATES,
    "Fecha de baja": DATES,
    "Paused": "yes|no|no",
    "Max visits": "3|0|0.5|9999|-1",
    "First interval": "2 weeks|50 h|once|first Monday",
    "Day of month": "10|31|last|first Monday|1 and 15",
    "Month": "March|2|Apr-Oct|Jan, Jul",
    "Weekday": "Fri|Mon-Fri",
    "Time zone": "Asia/Tokyo|UTC-05:00|America/Chicago",
    "Odometer": "0|400|90000",
    "Status": "Overdue|Done|Inactive",
}
INTERVALS = (
    "Monthly|Weekly +/- 2 days|Annual|100 years|500 h|once|3 x day|last Friday|"
    "FREQ=WEEKLY;UNTIL=20270329T0459Z"
)
ODD = ["", "", "", "tbc", "#N/A", "0", "a=b:c@d"]


@pytest.mark.parametrize("seed", range(40))
def test_a_mix_is_planned_once_its_questions_are_answered(tmp_path, seed):
    rng, path = random.Random(seed), tmp_path / "jobs.csv"
    columns = rng.sample(list(COLUMNS), rng.randint(1, 5))
    intervals = rng.sample(INTERVALS.split("|"), 2)
    rows = [
        [
            rng.choice("AB"),
            "Oil",
            rng.choice(intervals),
            *(rng.choice(rng.choice([*[COLUMNS[each].split("|")] * 3, ODD])) for each in columns),
        ]
        for _ in range(5)
    ]
    with path.open("w", newline="") as file:
        header, sure = ["Asset", "Job", "Frequency", *columns], ["C", "Wash", "Annual"]
        csv.writer(file).writerows([header, *rows, sure])
    means = {}
    for _ in range(4):
        preview = preview_jobs(path, usage="40 h/week", means=means, **YEAR_OF_WEEKS)
        for question in (each for each in preview.questions if each.blocking):
            means |= question.choices[-1].options["means"]
    assert preview.refusal == ""
    plan = solve(preview.jobs, **QUICK)
    assert write_outputs(plan, tmp_path / "out")[-1].exists()
    ends = {(job.asset, job.name): date.min for job in preview.jobs.jobs}
    for job in preview.jobs.jobs:
        ends[job.asset, job.name] = max(ends[job.asset, job.name], job.ends_on or date.max)
    assert [order for order in plan.work_orders if order.date > ends[order.asset, order.job]] == []
