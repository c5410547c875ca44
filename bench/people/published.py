"""The published instances, through the command, beside their published figures and CP-SAT."""

import csv
import json
import subprocess
import sys
import tempfile
from datetime import datetime, timedelta
from itertools import groupby
from pathlib import Path
from statistics import fmean
from typing import NamedTuple

import pmsp
from bench.markdown import table
from bench.people.cp_sat import cp_sat
from bench.people.generated import START
from tests.people import outside_check

SECONDS, PEER_SECONDS = 2, 20
LEAST_OPTIMA_SHARE = 27 / 29
# The most that a family's mean may be above the published figures.
MOST_EXCESS = {"skills-1b": -0.05, "j120": 0.02}


class Row(NamedTuple):
    family: str
    published: float
    proven: bool
    ours: float
    bound: float
    peer: float | None


def _measured(folder: Path, best: dict[str, str], seed: int, with_peer: bool) -> Row:
    tasks, people = folder / f"{best['name']}.csv", folder / f"{best['name']}.people.csv"
    with tempfile.TemporaryDirectory() as out:
        flags = [
            "--people",
            people,
            "--start",
            START,
            "--time",
            SECONDS,
            "--seed",
            seed,
            "--out",
            out,
            "--json",
        ]
        command = [sys.executable, "-m", "pmsp", "shutdown", tasks, *flags]
        said = json.loads(subprocess.run(list(map(str, command)), capture_output=True, check=True).stdout)
        found = outside_check.check(tasks, people, Path(out, "schedule.csv"), START)
    bound = (datetime.fromisoformat(said["bound"]) - datetime.fromisoformat(START)) / timedelta(hours=1)
    if found["broken"] or bound > float(best["hours"]):
        sys.exit(f"{best['name']}: the bound is {bound} h, and these rules are broken: {found['broken'][:5]}")
    peer = None
    if with_peer:
        rows = pmsp.read_side_table(tasks, "tasks").rows, pmsp.read_side_table(people, "people").rows
        peer = cp_sat(*rows, PEER_SECONDS) or float("inf")
    print(
        f"{best['name']}: published {best['hours']}, ours {found['hours']:g}, bound {bound:g}, CP-SAT {peer}",
        file=sys.stderr,
    )
    return Row(best["family"], float(best["hours"]), best["proven"] == "yes", found["hours"], bound, peer)


def published(folder: Path, seed: int, with_peer: bool) -> tuple[str, bool]:
    """Its tables, and whether its targets are met. `folder` holds `best.csv` and its instances."""
    with (folder / "best.csv").open(encoding="utf-8") as file:
        rows = [_measured(folder, best, seed, with_peer) for best in csv.DictReader(file)]

    def excess(own: list[Row], field: str) -> float:
        return fmean(getattr(row, field) / row.published - 1 for row in own)

    def reached(own: list[Row], field: str) -> str:
        return f"{sum(getattr(row, field) <= row.published for row in own)} of {len(own)}"

    fields, lines = ("ours", "peer")[: 1 + with_peer], []
    for family, group in groupby(rows, lambda row: row.family):
        own = list(group)
        most = min([MOST_EXCESS.get(family, 1), *(excess(own, field) for field in fields[1:])])
        figures = [f"{excess(own, field):+.1%}" for field in (*fields, "bound")]
        lines.append([family, *figures, excess(own, "ours") <= most + 1e-9])
    proven = [row for row in rows if row.proven]
    optima = sum(row.ours <= row.published for row in proven)
    lines.append(
        [
            "Proven optima reached",
            *(reached(proven, field) for field in fields),
            "",
            optima >= LEAST_OPTIMA_SHARE * len(proven) - 1e-9,
        ]
    )
    met = all(line[-1] for line in lines)
    lines.append(["Published figures reached", *(reached(rows, field) for field in fields), "", ""])
    header = [
        "Above the published figure",
        f"pmsp-fast, {SECONDS} s",
        *[f"CP-SAT, {PEER_SECONDS} s"] * with_peer,
        "Our bound",
        "Target",
    ]
    return table(header, lines), met
