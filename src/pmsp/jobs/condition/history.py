"""Each asset's readings by meter, and which meter a job follows."""

import re
from collections.abc import Iterable, Mapping
from typing import NamedTuple

from pmsp.base.errors import InputError
from pmsp.base.wording import listed
from pmsp.jobs.side_tables import Reading
from pmsp.values import words
from pmsp.values.cells import folded

_COUNTS = {
    "h": re.compile(r"hour|run ?time|stunden|laufzeit|hor[oi]met|horaire"),
    "distance": re.compile(r"odom|mileage|[kq]u?ilomet|distance"),
    "cycles": re.compile(r"cycle|zykl|ciclo"),
}
_WORSE_HIGH = re.compile(r"vibra|schwing|\bwear|verschlei|desgaste|usure|noise|differen|mm/s")
_WORSE_LOW = re.compile(r"thick|dicke|wandstark|espes|epaiss|insulation|isola|aislam|tread|remaining")
_SENSOR = re.compile(r"temp(?!s\b|o\b)|press|druck|presion|level|current|flow")


class History(NamedTuple):
    """One meter's readings, oldest first. Days are ordinals."""

    meter: str
    days: list[int]
    values: list[float]

    @property
    def counts(self) -> str:
        """What the meter's name says it counts: "h", "km", "miles", "distance" or "cycles". Else empty."""
        name = folded(self.meter)
        if self.worse or _SENSOR.search(name):
            return ""
        units = [words.METERS[word] for word in re.findall(r"[a-z]+", name) if word in words.METERS]
        return next(iter(units + [unit for unit, named in _COUNTS.items() if named.search(name)]), "")

    @property
    def worse(self) -> int:
        """1 if the meter's name says that high readings are bad, -1 if low ones are, and else 0."""
        name = folded(self.meter)
        return 1 if _WORSE_HIGH.search(name) else -1 if _WORSE_LOW.search(name) else 0

    @property
    def is_sensor(self) -> bool:
        """Whether the name is that of a measurement, which counts no use."""
        return bool(self.worse or _SENSOR.search(folded(self.meter)))

    def counts_in(self, unit: str) -> bool:
        """Whether the name fits a meter interval in that unit."""
        return self.counts == unit or (self.counts == "distance" and unit in ("km", "miles"))


# By the meter's name, as `folded` gives it.
Meters = Mapping[str, History]


def histories_of(readings: Iterable[Reading]) -> dict[str, Meters]:
    """By the asset's name, as `folded` gives it. Readings of one day keep their order."""
    assets: dict[str, dict[str, History]] = {}
    for reading in sorted(readings, key=lambda each: each.date):
        meters = assets.setdefault(folded(reading.asset), {})
        if (key := folded(reading.meter)) not in meters:
            meters[key] = History(reading.meter, [], [])
        meters[key].days.append(reading.date.toordinal())
        meters[key].values.append(reading.value)
    return dict(assets)


def counter_for(meters: Meters, wanted: str, unit: str) -> History | None:
    """The meter that a meter interval in `unit` follows: the `wanted` one, or else the only one that fits.

    Raises:
        InputError: Several fit, or the wanted one counts something else.
    """
    if folded(wanted) in meters and wanted:
        found = meters[folded(wanted)]
        if found.is_sensor or (found.counts and not found.counts_in(unit)):
            raise InputError(f"the interval counts {unit}, and the meter '{found.meter}' does not")
        return found
    if wanted:
        return _unnamed(meters)
    fitting = [each for each in meters.values() if each.counts_in(unit)]
    return _only(fitting or [each for each in meters.values() if not each.counts and not each.is_sensor])


def sensor_for(meters: Meters, wanted: str, job_name: str, limit: float) -> History | None:
    """The meter that a limit applies to. Raises `InputError` if it may be one of several."""
    if wanted:
        found = meters.get(folded(wanted)) or _unnamed(meters)
        return found and found._replace(meter=found.meter or wanted)
    sensors = [each for each in meters.values() if not each.counts]
    if not sensors:
        # A limit far below every reading of a counter is meant for some other measurement.
        return _only([each for each in meters.values() if each.values[0] < 2 * limit])
    named = [each for each in sensors if each.meter and folded(each.meter) in folded(job_name)]
    return _only(named or sensors)


def _unnamed(meters: Meters) -> History | None:
    return meters[""] if list(meters) == [""] else None


def _only(candidates: list[History]) -> History | None:
    if len(candidates) > 1:
        names = listed([repr(each.meter) for each in candidates])
        raise InputError(
            f"its asset has readings of the meters {names}: name one in the job's column 'Meter'"
        )
    return candidates[0] if candidates else None
