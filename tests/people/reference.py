"""Slow and obvious optima of tiny cases in whole hours. They share no code with the product."""

from collections import Counter
from datetime import timedelta
from functools import cache
from itertools import combinations, product

from tests.people.outside_check import is_at_work

HOUR = timedelta(hours=1)


def shortest_shutdown(tasks, people, start, most_hours):
    """The least hours to the last end, or None. It tries everything that may happen in each hour.

    `people` is as `outside_check.rosters` gives it. A state has each task's hours left and its present crew.
    """

    @cache
    def able(row, hour):
        begins = start + hour * HOUR
        return {
            name
            for name, rows in people.items()
            if is_at_work(rows, begins, begins + HOUR, tasks[row].skills)
        }

    def crews(row, hour):
        named = set(tasks[row].technicians)
        return [crew for crew in combinations(sorted(able(row, hour)), tasks[row].crew) if named <= set(crew)]

    lengths = [task.minutes // 60 for task in tasks]
    jobs = [
        [row for row, task in enumerate(tasks) if task.order == order]
        for order in dict.fromkeys(task.order for task in tasks)
    ]

    def choices(rows, state, hour):
        """For one job: each way to give its rows a crew, or None, for this hour."""
        if all(state[row][0] == lengths[row] for row in rows):
            after = {first for row in rows for first in tasks[row].after}
            is_ready = not any(
                left for task, (left, _) in zip(tasks, state, strict=True) if task.order in after
            )
            is_ready &= all((tasks[row].earliest or start) <= start + hour * HOUR for row in rows)
            return [[None] * len(rows), *(product(*(crews(row, hour) for row in rows)) if is_ready else ())]
        ways = []
        for row in rows:
            left, crew = state[row]
            goes_on = left and crew is not None and set(crew) <= able(row, hour)
            ways.append([crew] if goes_on else [None, *(crews(row, hour) if left else ())])
        return list(product(*ways))

    states = {tuple((length, None) for length in lengths)}
    for hour in range(most_hours + 1):
        if any(not any(left for left, _ in state) for state in states):
            return hour
        later = set()
        for state in states:
            for chosen in product(*(choices(rows, state, hour) for rows in jobs)):
                crew_of = {
                    row: crew
                    for rows, own in zip(jobs, chosen, strict=True)
                    for row, crew in zip(rows, own, strict=True)
                }
                busy = [name for crew in crew_of.values() for name in crew or ()]
                if len(busy) == len(set(busy)):
                    lefts = [left - (crew_of[row] is not None) for row, (left, _) in enumerate(state)]
                    later.add(tuple((left, crew_of[row] if left else None) for row, left in enumerate(lefts)))
        states = later
    return None


def week_grade(jobs, days):
    """For each rank, the required first: the minutes left out, and the prices. `days` is by order."""
    grade = Counter()
    for job in jobs:
        task, rank = job.tasks[0], -1 if job.rank is None else job.rank
        grade[rank, 0] += 0 if task.order in days else task.minutes + 1
        grade[rank, 1] += job.prices[days[task.order]] if task.order in days else 0
    return [grade[key] for key in sorted(grade)]


def best_week(jobs, people, hours):
    """The best `week_grade` of one-person jobs, for people who are in every day for so many hours."""
    places = [
        [
            None,
            *(
                (each.name, day)
                for each in people
                if set(job.tasks[0].skills) <= set(each.skills)
                for day in job.prices
            ),
        ]
        for job in jobs
    ]
    grades = []
    for chosen in product(*places):
        load = Counter()
        for job, place in zip(jobs, chosen, strict=True):
            load[place] += job.tasks[0].hours * bool(place)
        if max(load.values()) <= hours:
            grades.append(
                week_grade(
                    jobs,
                    {job.tasks[0].order: place[1] for job, place in zip(jobs, chosen, strict=True) if place},
                )
            )
    return min(grades)
