"""One row of a task list."""

import datetime
import math
from functools import partial

import msgspec

from pmsp.base import limits
from pmsp.base.checks import require_range
from pmsp.base.errors import InputError
from pmsp.base.files import naming
from pmsp.people.clock import parse_moment
from pmsp.people.person import as_names, convert_fields
from pmsp.values.cells import text_of


class Task(msgspec.Struct, frozen=True, forbid_unknown_fields=True, omit_defaults=True):
    """One craft's part of a job. Tasks with the same `order` are one job, and start together.

    Attributes:
        order: The job's identifier.
        job: What is done.
        craft: Who does it: anyone who has this among their skills. Empty is anyone.
        hours: Man-hours, of the whole crew together. With 0 it is a milestone.
        crew: How many people work on it at once. With 0 it is a wait of `hours`, such as for cooling.
        asset: Where it is done.
        after: The orders that must end before this one starts.
        certificates: Everyone in the crew holds all of these.
        technicians: Names from the roster. Each is one of the crew.
        earliest: The job does not start before this local time.
        latest_start: It starts by this one.
        latest_end: It ends by this one.

    Raises:
        InputError: A value is of the wrong kind or out of range. The message names the order and the field.
    """

    order: str
    job: str
    craft: str
    hours: float
    crew: int = 1
    asset: str = ""
    after: tuple[str, ...] = ()
    certificates: tuple[str, ...] = ()
    technicians: tuple[str, ...] = ()
    earliest: datetime.datetime | None = None
    latest_start: datetime.datetime | None = None
    latest_end: datetime.datetime | None = None

    def __post_init__(self) -> None:
        with naming(f"order {self.order!r}"):
            convert_fields(self, _CONVERTERS)
            if not self.order:
                raise InputError("order: it is empty")
            require_range("crew", self.crew, 0, limits.PEOPLE, whole=True, optional=False)
            require_range("hours", self.hours, 0, 24 * limits.TIMED_DAYS * max(self.crew, 1), optional=False)
            if len(self.technicians) > self.crew:
                raise InputError(f"technicians: {len(self.technicians)} are named for a crew of {self.crew}")

    @property
    def minutes(self) -> int:
        """How long the crew works, rounded up."""
        return math.ceil(60 * self.hours / max(self.crew, 1) - 1e-6)

    @property
    def skills(self) -> tuple[str, ...]:
        """The craft and the certificates."""
        return (self.craft, *self.certificates) if self.craft else self.certificates


_CONVERTERS = (
    dict.fromkeys(("order", "job", "craft", "asset"), text_of)
    | dict.fromkeys(("after", "certificates", "technicians"), as_names)
    | dict.fromkeys(("latest_start", "latest_end"), partial(parse_moment, ends_day=True))
    | {"earliest": parse_moment}
)
