"""Seeded task lists and rosters in which every feature meets the others."""

from datetime import datetime, timedelta

from pmsp import Person, Task

START = datetime(2027, 8, 9, 6)
MONDAY = START.date()
CRAFTS = ("Fitter", "Welder", "Rigger")
SHIFTS = (
    "06:00-14:00",
    "14:00-22:00",
    "22:00-06:00",
    "06:00-18:00",
    "18:00-06:00",
    "07:30-16:15",
    "00:00-24:00",
)


def random_people(rng, rows, shifts=SHIFTS):
    """Someone holds each skill. With `shifts`, there are days off, leave and certificates that run out."""
    people = [Person("All", (*CRAFTS, "HV"), rng.choice((1, 2, 3)), shift=rng.choice(shifts or [""]))]
    for n in range(rows):
        skills = (*rng.sample(CRAFTS, rng.choice((1, 1, 2))), *["HV"] * (rng.random() < 0.4))
        days, shift = (rng.choice(("", "", "Mon-Fri", "Thu-Mon")), rng.choice(shifts)) if shifts else ("", "")
        people.append(Person(f"P{n}", skills, rng.choice((1, 1, 2, 4)), days, shift))
        name, day = rng.choice(people[-1].names), MONDAY + timedelta(rng.randrange(3))
        if shifts and rng.random() < 0.3:
            people.append(Person(name, shift="off", first_day=day, last_day=day + timedelta(1)))
        elif shifts and rng.random() < 0.4:
            people.append(Person(name, skills[:1], 1, days, rng.choice((shift, rng.choice(shifts))), day))
    return people


def random_tasks(rng, jobs, people, lengths, *, same_length=False, links=0.6):
    names, tasks = [name for row in people for name in row.names], []
    for n in range(jobs):
        after = [f"T{each}" for each in rng.sample(range(n), min(n, rng.choice((1, 2))))] * (
            rng.random() < links
        )
        earliest = START + timedelta(hours=rng.randrange(-5, 12)) if rng.random() < 0.15 else None
        length, asset = rng.choice(lengths), f"A{rng.randrange(jobs // 2 + 1)}"
        for craft in rng.sample(CRAFTS, rng.choice((1, 1, 1, 2))):
            crew, held = rng.choice((1, 1, 2)), ("HV",) * (rng.random() < 0.15)
            named = (rng.choice(names if rng.random() < 0.2 else people[0].names),) * (rng.random() < 0.1)
            hours = crew * (length if same_length else rng.choice(lengths))
            tasks.append(Task(f"T{n}", "Work", craft, hours, crew, asset, after, held, named, earliest))
    rng.shuffle(tasks)
    return tasks
