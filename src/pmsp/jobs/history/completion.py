"""One row of what was done."""

import datetime
from typing import Literal

import msgspec

from pmsp.base import limits
from pmsp.base.checks import require_choice, require_range
from pmsp.base.errors import InputError
from pmsp.base.files import naming
from pmsp.people.person import convert_fields
from pmsp.values.cells import text_of
from pmsp.values.options import as_date

Outcome = Literal["done", "skipped", "cancelled", "open"]
_OUTCOMES = ("done", "skipped", "cancelled", "open")


class Completion(msgspec.Struct, frozen=True, kw_only=True, omit_defaults=True, gc=False):
    """What became of a visit or a backlog order. It has an `id`, a `record_id`, or an `asset` and a `job`.

    Attributes:
        id: A visit's `WorkOrder.id`, a one-off order's ID, a backlog order's number or a job's own ID.
        record_id: The job's own ID, where `id` is the system's number for this one order.
        asset: As the job list names it.
        job: The job's name.
        done: The day on which it was finished, skipped or cancelled. Work that is done must have one.
        status: "done", "skipped" or "cancelled". "open" takes an earlier completion back.
        hours: Man-hours really worked, or 0 if they are not known.
        due: The day for which the system had ordered it, which tells the job's visits apart.
        corrective: The system says that no periodic job made it, so it can only be a backlog order.
        place: Where the row stood, such as "done.csv, line 7", for notes.

    Raises:
        InputError: A value is of the wrong kind or out of range. The message names the row and the field.
    """

    id: str = ""
    record_id: str = ""
    asset: str = ""
    job: str = ""
    done: datetime.date | None = None
    status: Outcome = "done"
    hours: float = 0.0
    due: datetime.date | None = None
    corrective: bool = False
    place: str = ""

    def __post_init__(self) -> None:
        # Years of history come every week, so a row that is plainly right is not looked at further.
        if (
            type(self.done) is datetime.date
            and (self.due is None or type(self.due) is datetime.date)
            and self.status in _OUTCOMES
            and type(self.hours) is float
            and 0 <= self.hours <= limits.MAGNITUDE
            and type(self.id) is type(self.asset) is type(self.job) is type(self.record_id) is str
            and (self.id or self.asset)
        ):
            return
        with naming(self.place or f"completion of {self.label}"):
            convert_fields(self, _CONVERTERS)
            require_choice("status", self.status, _OUTCOMES)
            require_range("hours", self.hours, 0, limits.MAGNITUDE, optional=False)
            if not (self.id or self.record_id or self.asset):
                raise InputError("it names no id and no asset")
            if self.status == "done" and not self.done:
                raise InputError("done: the day is missing")

    @property
    def label(self) -> str:
        """The work as messages name it."""
        return f"{self.asset} / {self.job}".removesuffix(" / ") if self.asset else self.id or self.record_id


_CONVERTERS = dict.fromkeys(("id", "record_id", "asset", "job"), text_of) | {"done": as_date, "due": as_date}
