"""An outside check of who does what and when. It shares no code with the product.

It reads clean tables with the manual's own headers, and gives the broken rules and the hours to the last end.
"""

import csv
import datetime as dt
from collections import defaultdict
from itertools import pairwise
from pathlib import Path

DAYS = "Mon Tue Wed Thu Fri Sat Sun".split()
HOUR, DAY, MINUTE = dt.timedelta(hours=1), dt.timedelta(days=1), dt.timedelta(minutes=1)


def table(path):
    with Path(path).open(encoding="utf-8-sig") as file:
        return [defaultdict(str, row) for row in csv.DictReader(file)]


def listed(cell):
    return [part.strip() for part in cell.split(";") if part.strip()]


def covers(row, day):
    first, _, last = (row["Days"] or "Mon-Sun").partition("-")
    first, last = DAYS.index(first), DAYS.index(last or first)
    return (day.weekday() - first) % 7 <= (last - first) % 7 and row["From"] <= str(day) <= (
        row["To"] or "9999"
    )


def rosters(path):
    """Each person's rows, in order. A pool of n gives 'Name 1' to 'Name n'."""
    rows = defaultdict(list)
    for row in table(path):
        count = int(row["People"] or 1)
        for name in [row["Name"]] if count == 1 else [f"{row['Name']} {n + 1}" for n in range(count)]:
            rows[name].append(row)
    return rows


def shift_on(rows, day):
    """The start, end and skills of the shift that begins on a day, or None."""
    rows = [row for row in rows if covers(row, day)]
    if not rows or rows[-1]["Shift"] == "off":
        return None
    midnight = dt.datetime.combine(day, dt.time())
    start, end = (
        midnight + int(t[:2]) * HOUR + int(t[3:]) * MINUTE
        for t in (rows[-1]["Shift"] or "00:00-24:00").split("-")
    )
    return (
        start,
        end + DAY * (end <= start),
        next((listed(row["Skills"]) for row in reversed(rows) if row["Skills"]), []),
    )


def shifts(rows, start, end):
    days = (start.date() + n * DAY for n in range(-1, (end.date() - start.date()).days + 1))
    return [shift for day in days if (shift := shift_on(rows, day))]


def is_at_work(rows, start, end, skills):
    for begins, ends, has in shifts(rows, start, end):
        if begins <= start < ends and set(skills) <= set(has):
            start = ends
    return start >= end


def faults_of_row(task, stretches, people):
    crew, skills = int(task["Crew"] or 1), [task["Craft"], *listed(task["Certificate"])]
    if abs(sum((end - start) / HOUR for start, end, _ in stretches) - float(task["Hours"])) > crew / 60:
        yield "its hours differ"
    moments = sorted({moment for start, end, _ in stretches for moment in (start, end)})
    if any(sum(start <= moment < end for start, end, _ in stretches) not in (0, crew) for moment in moments):
        yield "not its whole crew"
    for start, end, person in stretches:
        if not is_at_work(people.get(person, []), start, end, skills):
            yield f"{person} is away or not qualified"
    for moment in {end for _, end, _ in stretches} - {moments[-1]}:
        leaving = [person for _, end, person in stretches if end == moment]
        if all(is_at_work(people.get(person, []), moment, moment + MINUTE, skills) for person in leaving):
            yield "it stops before a shift ends"


def check(tasks_path, people_path, schedule_path, start, may_leave_out=False):
    start, people, when = dt.datetime.fromisoformat(start), rosters(people_path), dt.datetime.fromisoformat
    of_row, of_person, of_order, broken = defaultdict(list), defaultdict(list), defaultdict(list), []
    for row in table(schedule_path):
        stretch = when(row["start"]), when(row["end"]), row["person"]
        for group in of_row[row["id"], row["craft"]], of_person[row["person"]], of_order[row["id"]]:
            group.append(stretch)
    for task in table(tasks_path):
        order, stretches = task["Order"], of_row.get((task["Order"], task["Craft"]))
        if not stretches:
            broken += [] if may_leave_out and order not in of_order else [f"{order}: not scheduled"]
            continue
        faults, begins = list(faults_of_row(task, stretches, people)), min(stretches)[0]
        if begins != min(of_order[order])[0]:
            faults.append("its crafts start apart")
        if begins < max(start, when(task["Earliest"] or "0001-01-01")):
            faults.append("too early")
        faults += [
            f"starts before {first} ends"
            for first in listed(task["After"])
            if first not in of_order or begins < max(end for _, end, _ in of_order[first])
        ]
        broken += [f"{order}: {fault}" for fault in faults]
    broken += [
        f"{person} is in two places"
        for person, own in of_person.items()
        if any(b[0] < a[1] for a, b in pairwise(sorted(own)))
    ]
    return {
        "broken": broken,
        "hours": (max((end for own in of_person.values() for _, end, _ in own), default=start) - start)
        / HOUR,
    }
