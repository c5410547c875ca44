"""Generated job lists, each from a seed."""

import random
from collections import Counter
from datetime import date, timedelta
from importlib import resources
from pathlib import Path

from pmsp import Crew, Job, JobList, LineCost, Rules

START = date(2027, 1, 4)
EXAMPLE = Path(str(resources.files("pmsp") / "examples" / "plant-500.csv"))
# An asset's jobs, as intervals in weeks.
_PROGRAMMES = ((4, 12, 48), (13, 52), (26, 52), (52,), (13,), (8, 24))
_CRAFTS = ("Mechanical", "Mechanical", "Electrical")


def _rules(**given: object) -> Rules:
    return Rules.from_dict(
        {"start": START, "working_days": "Mon-Fri", "schedule": "fixed", "alpha": 1} | given
    )


def production_list(assets: int, lines: int, seed: int, weeks: int = 52) -> JobList:
    """Lines with a high season, a blocked fortnight and two cheap weeks; a tenth of the assets are pairs."""
    rng = random.Random(seed)
    costs = []
    for line in (f"L{number}" for number in range(lines)):
        rate = rng.randrange(10, 80) * 100
        costs.append(LineCost(line, rate))
        for length, factor in ((weeks // 4, 2), (1, 0.25), (1, 0.5), (2, None)):
            first = START + timedelta(weeks=rng.randrange(2, weeks - length))
            last = first + timedelta(7 * length - 1)
            costs.append(LineCost(line, rate * (factor or 0), first, last, blocked=factor is None))
    jobs = []
    for asset in range(assets):
        programme = rng.choice(_PROGRAMMES)
        first = 7 * rng.randrange(programme[0]) + rng.randrange(5)
        pair = f"Pair {asset // 2}" if asset % 20 < 2 else ""
        line, craft = f"L{asset // 2 % lines}", rng.choice(_CRAFTS)
        for interval in programme:
            first += 7 * programme[0] * rng.randrange((interval - first // 7 - 1) // programme[0] + 1)
            hours = round(rng.uniform(0.5, 1.5) * interval / 2) / 2 + 0.5
            jobs.append(
                Job(
                    asset=f"A{asset}",
                    name=f"{interval}-weekly",
                    interval=f"{interval} weeks",
                    hours=hours,
                    craft=craft,
                    next_due=START + timedelta(first),
                    line=line,
                    standby_group=pair,
                    downtime=0 if interval < 8 else rng.randint(1, max(2, interval // 6)),
                )
            )
    return JobList.from_jobs(jobs, _rules(production=costs, periods=weeks))


def planted_crew_list(assets: int, slack: float, seed: int, weeks: int = 26) -> JobList:
    """A list with a hidden plan that keeps every rule. Each day has a crew for its load, plus `slack`."""
    rng = random.Random(seed)
    jobs, load = [], Counter[tuple[str, int]]()
    for asset in range(assets):
        interval, craft = 7 * rng.choice((4, 8, 13, 26)), rng.choice(_CRAFTS)
        early, late, hours = interval // 2, interval // 10, rng.randint(2, 16) / 2
        dues = range(7 * rng.randrange(interval // 7) + rng.randrange(5), 7 * weeks, interval)
        shift = None
        for due in dues:
            allowed = [
                move
                for move in range(-early, late + 1)
                if 0 <= due + move < 7 * weeks
                and (due + move) % 7 < 5
                and (shift is None or -early <= move - shift <= late)
            ]
            shift = rng.choice(allowed)
            load[craft, due + shift] += hours
        jobs.append(
            Job(
                asset=f"A{asset}",
                name="Service",
                interval=f"{interval} days",
                hours=hours,
                craft=craft,
                next_due=START + timedelta(dues[0]),
            )
        )
    crew = [
        Crew(craft, hours * (1 + slack) / 8, 8, START + timedelta(day), START + timedelta(day))
        for (craft, day), hours in load.items()
    ]
    return JobList.from_jobs(jobs, _rules(crew=crew, periods=weeks))
