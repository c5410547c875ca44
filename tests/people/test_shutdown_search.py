import os
import random
import signal
from datetime import timedelta

import numpy as np
import pytest
from msgspec import structs

from pmsp import Person, Task, _core, plan_shutdown
from tests.people import outside_check
from tests.people.judging import judge, write_tables
from tests.people.random_cases import CRAFTS, START, random_people, random_tasks
from tests.people.reference import HOUR, shortest_shutdown

pytestmark = pytest.mark.sanitize


def mixed(seed, jobs=25):
    """For each of the engine's placers in turn: shifts, skills alone, and pools of one skill."""
    rng = random.Random(seed)
    if seed % 4 < 2:
        people = random_people(rng, 7)
        return random_tasks(rng, jobs, people, (0.25, 1, 1.7, 3, 8, 13, 30)), people
    people = random_people(rng, 5, ())
    tasks = random_tasks(rng, jobs, people, (1, 2, 3, 5, 9, 17, 32), same_length=True)
    if seed % 4 == 2:
        return tasks, people
    pools = [Person(craft, (craft, "HV"), rng.choice((2, 3, 127))) for craft in CRAFTS]
    return [structs.replace(task, technicians=()) for task in tasks], pools


@pytest.mark.parametrize("seed", range(60))
def test_a_random_shutdown_keeps_every_rule(seed):
    tasks, people = mixed(seed)
    shutdown = plan_shutdown(tasks, people, start=START, iterations=60, seed=seed)
    table = shutdown.timetable
    assert judge(table, tasks, people) == {"broken": [], "hours": shutdown.hours}
    assert len(table.jobs) + len(table.unseated) == 25
    assert shutdown.fits == (not table.unseated)
    assert table.unseated or shutdown.bound <= table.end

    jobs, last = {job.order: job for job in table.jobs}, None
    for link in shutdown.chain:
        job = jobs[link.order]
        freed = job.start - timedelta(minutes=round(60 * link.idle_hours))
        if link.waits_for == "link":
            assert (last.order in job.after, last.end) == (True, freed)
        elif link.waits_for == "people":
            assert freed in [each.end for each in table.stretches if each.order == last.order]
        else:
            assert last is None
            assert freed == max(
                [START, *(task.earliest or START for task in tasks if task.order == job.order)]
            )
        last = job
    assert not jobs or last.end == table.end


def test_tiny_shutdowns_end_as_soon_as_an_exhaustive_search_finds(tmp_path):
    misses = []
    for seed in range(100):
        rng = random.Random(seed)
        shifts = ("06:00-09:00", "08:00-12:00", "09:00-14:00", "12:00-07:00") if seed % 2 else ("",)
        people = [Person("All", (*CRAFTS, "HV"), shift=rng.choice(shifts))]
        people += [
            Person(f"P{n}", rng.sample((*CRAFTS, "HV"), 3), shift=rng.choice(shifts)) for n in range(2)
        ]
        tasks = random_tasks(
            rng, 3 if seed % 2 else 4, people, (1, 2, 3), same_length=seed % 4 == 0, links=0.3
        )
        least = shortest_shutdown(
            tasks, outside_check.rosters(write_tables(tmp_path, tasks, people)[1]), START, 60
        )
        shutdown = plan_shutdown(tasks, people, start=START, iterations=300)
        if least is None:
            assert not shutdown.fits or shutdown.hours > 60
        else:
            assert (shutdown.bound - START) / HOUR <= least <= shutdown.hours, seed
            assert shutdown.fits
            assert seed % 2 or least == shutdown.hours, seed
            misses.append(shutdown.hours > least)
    # With shifts, the best schedule now and then holds a crew back, which the engine never does.
    assert len(misses) >= 60
    assert sum(misses) <= 3


@pytest.mark.parametrize("seed", [1, 2, 7])
def test_a_seed_gives_the_same_on_any_number_of_threads(seed):
    tasks, people = mixed(seed, 40)
    found = [plan_shutdown(tasks, people, start=START, iterations=400, seed=5, threads=n) for n in (1, 2, 3)]
    assert found[0] == found[1] == found[2]


def hard():
    rng = random.Random(1)
    tasks = [
        Task(f"T{n}", "", craft, crew * length, crew)
        for n in range(40)
        for length in [rng.randint(1, 9)]
        for craft in CRAFTS
        for crew in [rng.randint(1, 9)]
    ]
    return tasks, [Person(craft, (craft,), 14) for craft in CRAFTS]


def test_a_longer_search_ends_sooner_and_counts_its_iterations():
    short, long = (plan_shutdown(*hard(), start=START, iterations=n) for n in (0, 3000))
    assert (short.iterations, long.iterations) == (0, 3000)
    assert long.hours < 0.95 * short.hours


@pytest.mark.parametrize("how", ["callback", "ctrl-c"])
def test_a_search_that_is_stopped_gives_its_best(how):
    seen = []

    def stop(progress):
        seen.append(progress)
        return len(seen) > 1 and (how == "callback" or os.kill(os.getpid(), signal.SIGINT))

    tasks, people = hard()
    shutdown = plan_shutdown(tasks, people, start=START, time=600, progress=stop)
    assert shutdown.interrupted
    assert 0 <= seen[-1].done < 0.5
    assert shutdown.hours <= seen[-1].objective
    assert judge(shutdown.timetable, tasks, people)["broken"] == []


def test_no_time_at_all_still_gives_a_schedule():
    tasks, people = hard()
    assert judge(plan_shutdown(tasks, people, start=START, time=0).timetable, tasks, people)["broken"] == []


GOOD = {
    "spans": [0, 0, 600],
    "teams": [1, 0],
    "arcs": [0, 0, 0, 1],
    "jobs": [0, 600, 600, 0, 0, 600, 600, 1],
    "rows": [0, 60, 1, 60],
    "seats": [0, 0, 1, 1, 0, 1],
    "links": [1, 0],
}
WEEK = {"day_starts": [0, 1440], "ranks": [0, 0], "choices": [0, 0, 0, 1, 0, 0], "rivals": [0, 1]}


def test_damaged_tables_are_refused_or_harmless():
    limits = _core.PeopleLimits(
        seconds=None, iterations=20, work=None, seed=0, threads=1, report=lambda *_: False
    )
    refused = 0
    for name, cells in (GOOD | WEEK).items():
        changed = (
            [*cells[:at], value, *cells[at + 1 :]]
            for at in range(len(cells))
            for value in (-1, 0, 2, 2**29, 2**31 - 1)
        )
        for damaged in (cells[:-1], [], *changed):
            tables = GOOD | WEEK | {name: damaged}
            try:
                problem = _core.PeopleProblem(**{key: np.array(tables[key], np.int32) for key in GOOD})
                assert problem.earliest_end() >= 0
                problem.shutdown(limits, [], 0)
                problem.week(limits, **{key: tables[key] for key in WEEK})
            except ValueError:
                refused += 1
    assert refused > 100
