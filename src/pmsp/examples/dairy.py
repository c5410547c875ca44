"""An invented dairy that has lived with its plan for four weeks."""

import csv
import random
from collections.abc import Iterator, Sequence
from datetime import date, timedelta
from pathlib import Path

from pmsp.jobs.history.completion import Completion
from pmsp.readers import read_jobs
from pmsp.readers.side_tables import read_side_table
from pmsp.results.plan import Plan
from pmsp.results.week import Week
from pmsp.solving.week.plan_week import plan_week

_FILES = {kind: Path(__file__).with_name(f"dairy{suffix}.csv") for kind, suffix in
          {"jobs": "", "crew": ".crew", "backlog": ".backlog"}.items()}  # fmt: skip
_STARTS = [date(2027, 1, 4) + timedelta(weeks=n) for n in range(5)]
# The shares of a week's orders that are not done, and that are done on its Friday.
_MISSED, _PUT_OFF = 0.1, 0.1


def lived_weeks() -> tuple[Plan, date, dict[str, Sequence[Sequence[object]]]]:
    """Its last plan, the start of its next week, and its tables as they stand then, by kind."""
    tables = {kind: list(csv.reader(file.read_text("utf-8").splitlines())) for kind, file in _FILES.items()}
    header, *raised = tables["backlog"]
    orders = list(zip(raised, read_side_table(_FILES["backlog"], "backlog").rows, strict=True))
    plan, done, luck = None, list[Completion](), random.Random(0)
    for start in _STARTS:
        finished = {row.id for row in done}
        waiting = [
            (cells, order) for cells, order in orders if cells[-1] < str(start) and cells[0] not in finished
        ]
        if start < _STARTS[-1]:
            jobs = read_jobs(_FILES["jobs"], start=start, crew=_FILES["crew"], reserve="15%")
            plan = plan_week(jobs, plan, done=done, backlog=[order for _, order in waiting], iterations=200)
            assert plan.week is not None
            done += _worked(plan.week, luck)
    assert plan is not None
    history = [
        ("ID", "Asset", "Job", "Done", "Hours"),
        *((r.id, r.asset, r.job, r.done, r.hours) for r in done),
    ]
    backlog = [header[:-1], *(cells[:-1] for cells, _ in waiting)]
    return (
        plan,
        _STARTS[-1],
        {"jobs": tables["jobs"], "crew": tables["crew"], "done": history, "backlog": backlog},
    )


def _worked(week: Week, luck: random.Random) -> Iterator[Completion]:
    for order in (order for order in week.orders if order.part == order.parts):
        if (chance := luck.random()) >= _MISSED:
            day = week.start + timedelta(4) if chance < _MISSED + _PUT_OFF else order.date
            # The filler's jobs always take longer than the list says.
            hours = order.hours * order.parts * (1.5 if order.asset == "Bottle filler" else 1)
            yield Completion(id=order.id, asset=order.asset, job=order.job, done=day, hours=hours)
