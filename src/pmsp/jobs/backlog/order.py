"""One row of a backlog."""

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

OrderState = Literal["ready", "waiting", "finished"]


class BacklogOrder(msgspec.Struct, frozen=True, omit_defaults=True, gc=False):
    """One craft's part of a work order that does not repeat. Rows with the same `order` begin on one day.

    Attributes:
        order: The planner's own number for it.
        asset: As the job list names it, from which it takes its line, standby group and area.
        job: What is done.
        hours: Man-hours, of all people together. With none it cannot be planned.
        craft: Who does it.
        crew: How many people work on it at once, which decides how many days it takes.
        priority: The lowest number comes first, and None last.
        state: "ready", "waiting" (for parts, approval or release) or "finished".
        earliest: It does not begin before this day.
        latest: It should be done by this day.
        downtime: Hours for which it takes the asset down. With None, as long as the work lasts.
        needs_shutdown: It lies wholly inside one of `Rules.shutdown`.
        certificate: What everyone on it must hold. Several are separated by ";".
        technician: The person who must be one of those who do it.
        area: The part of the site.
        status: The system's own word for its state, which is shown.
        priority_name: The system's own name for its priority, which is shown.
        record_id: Its record in a system, where that is not `order`.
        record_version: That record's last change when it was read.

    Raises:
        InputError: A value is of the wrong kind or out of range. The message names the order and the field.
    """

    order: str
    asset: str
    job: str
    hours: float
    craft: str = ""
    crew: float = 1.0
    priority: float | None = None
    state: OrderState = "ready"
    earliest: datetime.date | None = None
    latest: datetime.date | None = None
    downtime: float | None = None
    needs_shutdown: bool = False
    certificate: str = ""
    technician: str = ""
    area: str = ""
    status: str = ""
    priority_name: str = ""
    record_id: str = ""
    record_version: str = ""

    def __post_init__(self) -> None:
        with naming(f"order {self.order!r}"):
            convert_fields(self, _CONVERTERS)
            if not self.order:
                raise InputError("order: it is empty")
            require_choice("state", self.state, ("ready", "waiting", "finished"))
            require_range("hours", self.hours, 0, limits.MAGNITUDE, optional=False)
            require_range("crew", self.crew, 0.01, limits.PEOPLE, optional=False)
            require_range("priority", self.priority, -limits.MAGNITUDE, limits.MAGNITUDE)
            require_range("downtime", self.downtime, 0, limits.MAGNITUDE)


_CONVERTERS = dict.fromkeys(("order", "asset", "job", "craft"), text_of) | {
    "earliest": as_date,
    "latest": as_date,
}
