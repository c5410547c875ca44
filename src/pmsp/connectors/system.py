"""What a maintenance system must offer, for its jobs to be pulled and its dates pushed."""

from abc import ABC, abstractmethod
from collections.abc import Collection, Sequence
from datetime import date
from typing import Self

import msgspec

from pmsp.base.errors import InputError
from pmsp.connectors.reports import Drift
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
    ends_on: date | None
    locked: bool
    record: Record


class PlannedJob(msgspec.Struct, frozen=True):
    """A job of a plan that was pulled from a system."""

    asset: str
    name: str
    dates: JobDates


class Target(msgspec.Struct, frozen=True, kw_only=True):
    """Where a job's open record belongs.

    Attributes:
        record: As it is now. It may be a later one than was pulled.
        known_version: The version that the plan stands on. Another one is someone's change.
        day: The day that the plan gives it.
        fields: What to write, to put it there.
        drift: The first later record that the system will then make on another day than the plan's.
    """

    record: Record
    known_version: str
    day: date
    fields: DateFields
    drift: Drift | None = None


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

    @abstractmethod
    def targets(
        self, jobs: Sequence[PlannedJob], last_day: date
    ) -> tuple[list[Target | str | None], list[str]]:
        """For each job of a plan that ends on `last_day`, its target or why it has none; and notes.

        None stands for a job whose work is all done.

        Raises:
            InputError: The jobs were not pulled from this database.
        """

    @abstractmethod
    def read(self, ids: Collection[str]) -> dict[str, Record]:
        """The records as they are now, less those that are gone."""

    @abstractmethod
    def write(self, record_id: str, fields: DateFields) -> None:
        """Set one record's dates, all or none. Writing the same again does no harm."""

    @abstractmethod
    def close(self) -> None:
        """End the connection."""

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def __repr__(self) -> str:
        return f"{type(self).__name__}({self.url!r}, {self.database!r})"
