"""Rows as the files that the outside check reads, and its verdict on a timetable."""

import csv
import tempfile
from pathlib import Path

from pmsp.base.files import staged
from pmsp.writers.people import write_timetable
from tests.people import outside_check


def write_tables(folder, tasks, people):
    """Writes tasks.csv and people.csv, and returns their paths."""
    tables = {
        "tasks.csv": [
            "Order,Job,Craft,Hours,Crew,Asset,After,Certificate,Technician,Earliest".split(","),
            *(
                [each.order, each.job, each.craft, each.hours, each.crew, each.asset]
                + [";".join(names) for names in (each.after, each.certificates, each.technicians)]
                + [each.earliest]
                for each in tasks
            ),
        ],
        "people.csv": [
            "Name,Skills,People,Days,Shift,From,To".split(","),
            *(
                [p.name, ";".join(p.skills), p.people, p.days, p.shift, p.first_day, p.last_day]
                for p in people
            ),
        ],
    }
    for name, rows in tables.items():
        with Path(folder, name).open("w", encoding="utf-8", newline="") as file:
            csv.writer(file).writerows(rows)
    return [Path(folder, name) for name in tables]


def judge(timetable, tasks, people):
    """The broken rules and the hours. Only the jobs that the timetable calls unseated may be left out."""
    unseated = {each.order for each in timetable.unseated}
    with tempfile.TemporaryDirectory() as folder:
        with staged() as staging:
            write_timetable(timetable, Path(folder), staging)
        tables = write_tables(folder, [task for task in tasks if task.order not in unseated], people)
        found = outside_check.check(*tables, Path(folder, "schedule.csv"), str(timetable.start))
    found["broken"] += [
        f"{each.order}: unseated, and has people" for each in timetable.stretches if each.order in unseated
    ]
    of_row = {}
    for each in timetable.stretches:
        of_row.setdefault((each.order, each.craft), []).append(each)
    for task in tasks:
        own = of_row.get((task.order, task.craft), [])
        for name in task.technicians if own else ():
            if abs(sum(each.hours for each in own if each.person == name) - task.hours / task.crew) > 1 / 60:
                found["broken"].append(f"{task.order}: {name} is not on all of it")
    return found
