"""Which visit each pin of the rules holds."""

from collections.abc import Container, Mapping, Sequence

from pmsp.base.errors import InputError, did_you_mean
from pmsp.base.findings import Finding
from pmsp.jobs.job import label_of
from pmsp.jobs.planning import Planning
from pmsp.jobs.side_tables import Pin
from pmsp.jobs.visits.limits import Limits


def find_pins(
    planning: Planning, limits: Sequence[Limits], stand_ins: Mapping[int, Container[int]]
) -> dict[int, dict[int, int]]:
    """By row and place, the pinned days. A pin whose day has passed, or whose visit has gone, holds nothing.

    Raises:
        InputError: A pin names no visit.
    """
    history, days, names = planning.history, planning.workdays, planning.names
    pins = [pin for pin in planning.rules.pins if pin.date.toordinal() >= days.start]
    rows_by_name: dict[tuple[str, str], list[int]] = {}
    for row, job in enumerate(planning.jobs if pins else ()):
        for key in {(job.asset, job.name), names.keys[row]}:
            rows_by_name.setdefault(key, []).append(row)
    found: dict[int, dict[int, int]] = {}
    for pin in pins:
        day = pin.date.toordinal()
        if history and (saved := history.pinned(pin)):
            leaders = [row for row, own in history.planned.items() if own is saved[0] and day < days.stop]
            for row in (row for leader in leaders for row in rows_by_name[names.keys[leader]]):
                for place in (n for n, visit in enumerate(limits[row].job.visits) if visit.place == saved[1]):
                    found.setdefault(row, {})[place] = day
            continue
        for row in _rows_of(pin, rows_by_name.get((pin.asset, pin.job), []), planning):
            visits = limits[row].job.visits
            orders = [place for place in range(len(visits)) if place not in stand_ins.get(row, ())]
            if pin.id and orders:
                # With no plan before, the id's due day tells the visit, or else the pin's own.
                place = min(
                    orders,
                    key=lambda n: (not pin.id.endswith(f"_{visits[n].due}"), abs(visits[n].home - day)),
                )
            elif pin.visit <= len(orders):
                place = orders[pin.visit - 1]
            else:
                raise InputError(
                    Finding(
                        "pin_no_visit", job=label_of(planning.jobs[row]), count=len(orders), visit=pin.visit
                    )
                )
            found.setdefault(row, {})[place] = day
    return found


def _rows_of(pin: Pin, rows: list[int], planning: Planning) -> list[int]:
    name = f"{pin.asset} / {pin.job}"
    if not rows:
        raise InputError(
            Finding("pin_no_job", job=name, hint=did_you_mean(name, map(label_of, planning.jobs)))
        )
    if len(keys := dict.fromkeys(f"'{planning.names.keys[row][1]}'" for row in rows)) > 1:
        raise InputError(Finding("pin_several_jobs", asset=pin.asset, job=pin.job, names=list(keys)))
    if pin.date.toordinal() >= planning.workdays.stop:
        raise InputError(Finding("pin_outside", job=name, day=pin.date))
    return rows
