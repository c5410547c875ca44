"""One row of a roster."""

import datetime
from collections.abc import Iterable, Mapping

import msgspec

from pmsp.base import limits
from pmsp.base.checks import require_range
from pmsp.base.errors import InputError
from pmsp.base.files import naming
from pmsp.people.clock import parse_days, parse_shift
from pmsp.values.cells import folded, text_of
from pmsp.values.options import Converter, as_date, converted, of_type


class Person(msgspec.Struct, frozen=True, forbid_unknown_fields=True, omit_defaults=True):
    """A person, or a pool of like people, with their skills and shift.

    A later row of the same name overrides the earlier ones on the days that it covers. That says leave, a
    change of shift, and a certificate that runs out.

    Attributes:
        name: In any case.
        skills: Crafts and certificates. The first is the person's own craft. With none, the row keeps those
            of the row that it overrides.
        people: Above 1 makes a pool, whose members are named "Name 1", "Name 2" and so on.
        days: Such as "Mon-Fri" or "Mon, Wed". Empty is every day.
        shift: Such as "06:00-14:00", or "off". A night shift belongs to the day on which it begins. Empty is
            round the clock in a shutdown, and else a usual working day.
        first_day: None is from the start.
        last_day: None is to the end.

    Raises:
        InputError: A value is of the wrong kind or out of range. The message names the person and the field.
    """

    name: str
    skills: tuple[str, ...] = ()
    people: int = 1
    days: str = ""
    shift: str = ""
    first_day: datetime.date | None = None
    last_day: datetime.date | None = None

    def __post_init__(self) -> None:
        with naming(f"person {self.name!r}"):
            convert_fields(self, _CONVERTERS)
            if not self.name:
                raise InputError("name: it is empty")
            require_range("people", self.people, 1, limits.PEOPLE, whole=True, optional=False)
            converted({"days": self.days, "shift": self.shift or None}, _PARSERS)
            if self.first_day and self.last_day and self.first_day > self.last_day:
                raise InputError(f"the last day, {self.last_day}, comes before the first")

    @property
    def names(self) -> list[str]:
        """The name of each person whom the row stands for."""
        return [self.name] if self.people == 1 else [f"{self.name} {n + 1}" for n in range(self.people)]


def key_of(name: str) -> str:
    """What the spellings of a skill or of a person's name have in common."""
    return folded(name).rstrip(".")


def as_names(value: str | Iterable[str]) -> tuple[str, ...]:
    """Names that come as a list, or as text with ";" between them: each once, and none empty."""
    parts = value if isinstance(value, Iterable) and not isinstance(value, str) else str(value).split(";")
    return tuple(dict.fromkeys(filter(None, map(text_of, parts))))


def convert_fields(row: msgspec.Struct, converters: Mapping[str, Converter]) -> None:
    """Put these fields of a new, frozen row through their converters. Raises `InputError` with the field."""
    for field, value in converted({field: getattr(row, field) for field in converters}, converters).items():
        msgspec.structs.force_setattr(row, field, value)


_as_text = of_type(str, "text")
_PARSERS = {"days": parse_days, "shift": parse_shift}
_CONVERTERS = {
    "name": lambda name: text_of(_as_text(name)),
    "skills": as_names,
    "days": _as_text,
    "shift": _as_text,
    "first_day": as_date,
    "last_day": as_date,
}
