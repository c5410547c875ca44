"""What a maintenance system must offer, for its jobs to be pulled and its dates pushed."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Collection, Mapping, Sequence
from datetime import date
from typing import Self

import msgspec

from pmsp.base.errors import InputError
from pmsp.connectors.reports import Drift, Skip
from pmsp.results.schedule import JobDates

# A record's date fields in the system's own form, which is all that a push writes.
DateFields = dict[str, str | None]


class ConnectorError(InputError):
    """A maintenance system was out of reach, or turned a request down. The message never holds the key."""


class RefusedError(ConnectorError):
    """The system turned down one request, and may accept others."""


class Record(msgspec.Struct, frozen=True, kw_only=True):
    """The record that holds a job's next date.

    Attributes:
        id: The system's identifier.
        version: Differs after any change to the record.
        day: The day on which it is scheduled, as the user sees it.
        fields: The date fields that say so.
        closed: It is done or cancelled.
    """

    id: str
    version: str
    day: date | None
    fields: DateFields
    closed: bool = False


class OpenJob(msgspec.Struct, frozen=True, kw_only=True):
    """One row of a pulled job list. No two have the same `asset` and `name`."""

    asset: str
    name: str
    craft: str
    hours: float
    interval: str
    record: Record
    ends_on: date | None = None
    locked: bool = False
    schedule: str = ""


class FinishedOrder(msgspec.Struct, frozen=True, kw_only=True):
    """One row of pulled completions. `job_id` is its job's Record ID, where that outlasts an order."""

    id: str
    asset: str
    job: str
    day: date | None
    status: str
    due: date | None
    job_id: str
    is_preventive: bool


class OpenOrder(msgspec.Struct, frozen=True, kw_only=True):
    """One row of a pulled backlog, with its priority and status in words."""

    asset: str
    job: str
    craft: str
    hours: float
    priority: str
    status: str
    earliest: date | None
    record: Record


class Orders(msgspec.Struct, frozen=True):
    """What a week needs beside the jobs, and notes on it for the planner."""

    finished: list[FinishedOrder] = []
    backlog: list[OpenOrder] = []
    notes: list[str] = []


class PlannedJob(msgspec.Struct, frozen=True):
    """A job of a plan that was pulled from a system, and the day on which each of its visits was `due`.

    An order of the week's backlog is a job with one visit, which `lasts` so many hours.
    """

    asset: str
    name: str
    dates: JobDates
    due: list[date] = []
    lasts: float | None = None


class Target(msgspec.Struct, frozen=True, kw_only=True):
    """Where an open record belongs.

    Attributes:
        record: As it is now. It may be a later one than was pulled.
        is_known: Whether the plan stands on that version of it. Another one is someone's change.
        day: The day that the plan gives it.
        fields: What to write, to put it there.
        visit: Its place among the job's visits, from 0. The first record after the plan is past their end.
        drift: The first later record that the system will then make on another day than the plan's.
    """

    record: Record
    is_known: Callable[[str], bool]
    day: date
    fields: DateFields
    visit: int
    drift: Drift | None = None


# A record's target, or why it is left alone, or the same for its whole job. None if its work is done.
Outcome = Target | Skip | str | None


class System(ABC):
    """A connection to one database of a maintenance system. Use it in a `with` block, or close it.

    Any method but `close` may raise `ConnectorError`.

    Attributes:
        name: That of the product, for messages.
        url: The server's address.
        database: Its name on that server.
    """

    name: str
    url: str
    database: str

    @abstractmethod
    def open_jobs(self) -> tuple[list[OpenJob], list[str]]:
        """The jobs to be levelled, and notes for the planner."""

    def orders(self, jobs: Sequence[OpenJob], since: date) -> Orders:
        """The backlog, and what was finished `since` that day, named as in what `open_jobs` last gave."""
        return Orders()

    @abstractmethod
    def targets(
        self, jobs: Sequence[PlannedJob], last_day: date
    ) -> tuple[list[Outcome | list[Outcome]], list[str]]:
        """For each job of a plan that ends on `last_day`, the outcome for its open record; and notes.

        A job that has a record for each visit gets a list.

        Raises:
            InputError: The jobs were not pulled from this database.
        """

    @abstractmethod
    def read(self, ids: Collection[str]) -> dict[str, Record]:
        """The records as they are now, less those that are gone."""

    @abstractmethod
    def write_all(self, dates: Mapping[str, DateFields]) -> dict[str, str]:
        """Set the dates of these records, and give the reason for each one that is refused.

        Writing the same again does no harm.
        """

    @abstractmethod
    def close(self) -> None:
        """End the connection."""

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def __repr__(self) -> str:
        return f"{type(self).__name__}({self.url!r}, {self.database!r})"
