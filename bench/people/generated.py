"""Invented task lists and rosters: like the published families, and at real sizes."""

import random
from collections.abc import Callable
from datetime import date, timedelta
from functools import partial
from itertools import accumulate

from pmsp import Person, Task
from pmsp.solving.people.week import WeekJob

Instance = tuple[list[Task], list[Person]]
START = "2027-08-09 00:00"
MONDAY = date(2027, 8, 9)
CRAFTS = ("Fitter", "Electrician", "Welder", "Rigger", "Instrument", "Scaffolder", "Inspector", "Insulator")
_CRAFT_SHARES = (32, 14, 12, 10, 10, 10, 5, 7)


def _network(rng: random.Random, jobs: int, links_per_job: float) -> list[set[int]]:
    """Three first and three last jobs, at most three links in and out, and none that others imply."""
    before: list[set[int]] = [set() for _ in range(jobs)]
    out = [0] * jobs

    def link(first: int, later: int, most: int = 3) -> bool:
        if len(before[later]) >= most or out[first] >= most:
            return False
        reach = [1 << job for job in range(jobs)]
        for job in range(jobs):
            for each in before[job]:
                reach[job] |= reach[each]
        spans = (job for job in range(jobs) if reach[job] >> later & 1)
        if reach[later] >> first & 1 or any(
            reach[first] >> each & 1 for job in spans for each in before[job]
        ):
            return False
        before[later].add(first)
        out[first] += 1
        return True

    for job in range(3, jobs):
        first = rng.choice([each for each in range(min(job, jobs - 3)) if out[each] < 3])
        before[job].add(first)
        out[first] += 1
    for job in range(jobs - 3):
        later = rng.sample(range(max(job + 1, 3), jobs), jobs - max(job + 1, 3))
        if not out[job]:
            any(link(job, each) for each in later)
    for _ in range(20 * jobs):
        if sum(out) + 6 < links_per_job * (jobs + 2):
            link(first := rng.randrange(jobs - 3), rng.randrange(max(first + 1, 3), jobs))
    return before


def _tasks(before: list[set[int]], lengths: list[int], crews: list[dict[int, int]]) -> list[Task]:
    return [
        Task(
            f"T{job}",
            f"Task {job}",
            f"S{skill}",
            crew * lengths[job],
            crew,
            after=[f"T{n}" for n in sorted(own)],
        )
        for job, own in enumerate(before)
        for skill, crew in sorted(crews[job].items())
    ]


def pools(seed: int, jobs: int = 120) -> Instance:
    """Four pools of one skill each, by PSPLIB's recipe: network complexity, resource factor and strength."""
    rng = random.Random(seed)
    before = _network(rng, jobs, rng.choice((1.5, 1.8, 2.1)))
    lengths, used = [rng.randint(1, 10) for _ in before], 4 - seed % 4
    crews = [{skill: rng.randint(1, 10) for skill in rng.sample(range(4), used)} for _ in before]
    strength, ends = (0.1, 0.2, 0.3)[seed % 3] * (1 if jobs > 60 else 2), []
    for length, own in zip(lengths, before, strict=True):
        ends.append(length + max((ends[first] for first in own), default=0))
    people = []
    for skill in range(4):
        changes = [0] * (max(ends) + 1)
        for end, length, crew in zip(ends, lengths, crews, strict=True):
            changes[end - length] += crew.get(skill, 0)
            changes[end] -= crew.get(skill, 0)
        least = max(crew.get(skill, 1) for crew in crews)
        size = least + round(strength * (max(accumulate(changes)) - least))
        people.append(Person(f"Pool {'ABCD'[skill]}", (f"S{skill}",), size))
    return _tasks(before, lengths, crews), people


def _can_seat(crew: dict[int, int], people: list[set[int]]) -> bool:
    taken: dict[int, int] = {}

    def seat(skill: int, seen: set[int]) -> bool:
        for person, own in enumerate(people):
            if skill in own and person not in seen:
                seen.add(person)
                if person not in taken or seat(taken[person], seen):
                    taken[person] = skill
                    return True
        return False

    return all(seat(skill, set()) for skill, count in crew.items() for _ in range(count))


def _skilled(
    rng: random.Random, jobs: int, longest: int, people: list[set[int]], draw: Callable[[], dict[int, int]]
) -> Instance:
    before = _network(rng, jobs, rng.choice((1.5, 1.8, 2.1)))
    crews = [next(crew for crew in iter(draw, None) if _can_seat(crew, people)) for _ in before]
    rows = [Person(f"P{n}", tuple(f"S{skill}" for skill in sorted(own))) for n, own in enumerate(people)]
    return _tasks(before, [rng.randint(1, longest) for _ in before], crews), rows


def few_skills(seed: int, jobs: int = 40) -> Instance:
    """Four skills, one to three to a person, and large crews."""
    rng = random.Random(seed)
    used = (2, 3, 4, 0)[seed % 4]
    size = round((used or 3) * jobs * rng.choice((0.25, 0.31, 0.38)))
    people = [set(rng.sample(range(4), rng.randint(1, 3))) for _ in range(size)]

    def draw() -> dict[int, int]:
        return {skill: rng.randint(1, jobs // 6) for skill in rng.sample(range(4), used or rng.randint(2, 4))}

    return _skilled(rng, jobs, 10, people, draw)


def many_skills(seed: int, jobs: int = 60) -> Instance:
    """Up to 15 skills among a few people, and small crews. With an odd seed, skills come in families."""
    rng = random.Random(seed)
    skills, size = rng.choice((5, 8, 12, 15)), rng.randint(6, 18)
    people = []
    for _ in range(size):
        first, count = rng.randrange(skills), rng.randint(1, skills // 2)
        people.append(
            {(first + n) % skills for n in range(count)}
            if seed % 2
            else set(rng.sample(range(skills), count))
        )

    def draw() -> dict[int, int]:
        return {skill: rng.choice((1, 1, 1, 2)) for skill in rng.sample(range(skills), rng.randint(1, 4))}

    return _skilled(rng, jobs, 6, people, draw)


def _staff(rng: random.Random, size: int, days: str, shifts: tuple[str, ...]) -> list[Person]:
    crafts = [
        craft
        for craft, share in zip(CRAFTS, _CRAFT_SHARES, strict=True)
        for _ in range(max(2 * len(shifts), round(size * share / 100)))
    ]
    people = []
    for n, craft in enumerate(crafts):
        second = [rng.choice(CRAFTS)] * (rng.random() < 0.25)
        held = [name for name, share in (("Confined space", 0.4), ("Height", 0.3)) if rng.random() < share]
        if crafts[:n].count(craft) < 2 * len(shifts):
            held = ["Confined space", "Height"]
        people.append(
            Person(
                f"{craft} {crafts[: n + 1].count(craft)}",
                (craft, *second, *held),
                1,
                days,
                shifts[n % len(shifts)],
            )
        )
    return people


def _rows(
    rng: random.Random,
    order: str,
    asset: str,
    lengths: tuple[float, ...],
    crews: tuple[int, ...],
    after: list[str],
) -> list[Task]:
    rows = []
    for craft in dict.fromkeys(rng.choices(CRAFTS, _CRAFT_SHARES, k=rng.choice((1, 1, 1, 1, 2)))):
        crew = rng.choice(crews)
        held = (rng.choice(("Confined space", "Height")),) * (rng.random() < 0.12 and crew <= 2)
        rows.append(Task(order, f"Job {order}", craft, crew * rng.choice(lengths), crew, asset, after, held))
    return rows


def turnaround(
    seed: int, jobs: int = 5000, people: int = 300, shifts: tuple[str, ...] = ("06:00-18:00", "18:00-06:00")
) -> Instance:
    """Work packages of 4 to 16 jobs, between the isolation and the start-up of their units, on two shifts."""
    rng = random.Random(seed)
    units, tasks = max(1, jobs // 250), []
    crews, lengths = (
        (1, 1, 2, 2, 2, 3, 4)[: 7 if people >= 100 else 5],
        (0.5, 1, 1.5, 2, 2, 3, 4, 4, 6, 8, 12, 16),
    )
    last: list[list[str]] = [[] for _ in range(units)]
    for unit in range(units):
        tasks.append(Task(f"U{unit}-in", "Isolate", "Fitter", 8, 2, f"Unit {unit}"))
    left, package = jobs - 2 * units, 0
    while left:
        size, unit, package = min(left, rng.randint(4, 16)), rng.randrange(units), package + 1
        orders, loose = [f"U{unit}-in"], {}
        for step in range(size):
            after = rng.sample(orders[-3:], min(len(orders), rng.choice((1, 1, 2))))
            orders.append(f"W{package}-{step}")
            loose = {order: None for order in (*loose, orders[-1]) if order not in after}
            tasks += _rows(rng, orders[-1], f"Asset {package}", lengths, crews, after)
        last[unit] += loose
        left -= size
    for unit in range(units):
        tasks.append(Task(f"U{unit}-out", "Start up", "Electrician", 4, 1, f"Unit {unit}", last[unit]))
    return tasks, _staff(rng, people, "", shifts)


def week(
    seed: int, jobs: int = 2000, people: int = 100, load: float = 1.1
) -> tuple[list[WeekJob], list[Person]]:
    """Visits with a day or two of tolerance, and as many backlog orders of five priorities, on two shifts."""
    rng = random.Random(seed)
    staff = _staff(rng, people, "Mon-Fri", ("06:00-14:00", "14:00-22:00"))
    days = [MONDAY + timedelta(n) for n in range(5)]
    # A job is about 1.4 people for this long.
    usual = load * 40 * len(staff) / jobs / 1.4
    lengths = tuple(max(0.25, round(4 * usual * share) / 4) for share in (0.3, 0.5, 0.5, 0.7, 1, 1, 1.5, 2.5))
    found, day_of = [], {}
    for n in range(jobs):
        asset = f"Asset {rng.randrange(max(jobs // 3, 1))}"
        rows, day = (
            _rows(rng, f"W{n}", asset, lengths, (1, 1, 1, 1, 1, 2), []),
            day_of.setdefault(asset, rng.choice(days)),
        )
        if n % 2:
            found.append(WeekJob(rows, day, dict.fromkeys(days, 0), rank=rng.randint(1, 5)))
        else:
            reach = rng.choice((0, 1, 2))
            found.append(
                WeekJob(
                    rows,
                    day,
                    {each: abs((each - day).days) for each in days if abs((each - day).days) <= reach},
                )
            )
    return found, staff


FAMILIES: dict[str, Callable[[int], Instance]] = {
    "pools-30": partial(pools, jobs=30),
    "pools-60": partial(pools, jobs=60),
    "pools-120": pools,
    "few-skills-20": partial(few_skills, jobs=20),
    "few-skills-40": few_skills,
    "many-skills-30": partial(many_skills, jobs=30),
    "many-skills-60": many_skills,
    "shifts-100": partial(turnaround, jobs=100, people=32),
    "shifts-5000": turnaround,
}
