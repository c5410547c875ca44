"""An invented plant, whose work is bunched at the start of each month."""

import random
from contextlib import closing

from tests.connectors.office import Office
from tests.connectors.stand_in import REQUEST

MACHINES = ["Pump", "Conveyor", "Lathe", "Kühler", "Press"]
TEAMS = ["Mechanics", "Electricians"]
# Name, interval, the months in which it may next be due, and the least hours.
WORK = [
    ("Inspect", "1 month", (2,), 1),
    ("Grease", "4 week", (2,), 0.5),
    ("Change filter", "3 month", (2, 3), 3),
    ("Overhaul", "1 year", (3, 6, 9), 8),
    ("Calibrate", "90 day", (2, 3), 2),
]


def load_jobs(server, count, zone="Europe/Berlin"):
    """Put `count` recurrent requests, due in 2027 and two on each machine, into Odoo. Returns their IDs."""
    draw = random.Random(17)
    with closing(Office(server)) as office:
        office.set_zone(zone)
        requests = []
        for number in range(count):
            asset = f"{MACHINES[number // 2 % len(MACHINES)]} {number // 2 + 1}"
            name, every, months, hours = WORK[number % len(WORK)]
            at = f"2027-{draw.choice(months):02}-01 {draw.choice(['06:30', '08:00', '14:15'])}"
            requests.append(
                office.values(asset, name, at, every, hours * draw.choice([1, 1.5, 2]), draw.choice(TEAMS))
            )
        return office.call(REQUEST, "create", vals_list=requests)
