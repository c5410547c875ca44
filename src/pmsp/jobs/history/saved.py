"""The table of visits that a plan saves: every visit that it or an earlier plan has had, with its name."""

import hashlib
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from enum import IntEnum
from itertools import chain, filterfalse, repeat
from typing import Any, Self

import msgspec
import numpy as np
from numpy.typing import NDArray

from pmsp.base import documents
from pmsp.base.errors import InputError
from pmsp.jobs.history.week_log import WeekLog
from pmsp.jobs.workdays import NO_DAY
from pmsp.model.problem import offsets_of

# A visit's number is the day on which it was first due, plus this for each earlier visit of that day.
TURN = 1_000_000


class State(IntEnum):
    """Where a visit stands. Up to `PINNED` it is still to be done."""

    OPEN = 0
    ISSUED = 1  # in the frozen days
    PINNED = 2
    DONE = 3
    SKIPPED = 4
    CANCELLED = 5
    MISSED = 6  # another visit has made up for it
    DROPPED = 7  # its job has left the list, or is no longer due then


# The bits of a visit's `marks`.
MAKES_UP = 1
STOOD_IN = 2  # another visit is done in its place
VALID = 4  # its day keeps the tolerances
WAS_STOOD_IN, WAS_VALID = 8, 16  # the same for `was`
FROM_LIST = 32  # the list's dates closed it
ASSUMED = 64  # nothing says on which day, so `done` is the planned one
HAS_PIN = 128  # now or when it was closed


class SavedJob(msgspec.Struct, frozen=True, array_like=True, gc=False):
    """A job as a plan knew it."""

    asset: str
    key: str  # its name in `Plan.dates`
    name: str
    record_id: str
    interval: str
    tag: str = ""  # begins the ids of its visits
    first_name: tuple[str, str] | None = None  # its asset and name when it got the tag, if they have changed
    schedule: str = ""
    rhythm: str = ""  # all that decides its due dates
    terms: str = ""  # all that decides how far they may move
    length: float = 0.0  # of its interval, in days
    origin: int = NO_DAY
    first: int = NO_DAY  # its next due day
    next_due: int = NO_DAY  # as the list gave it
    last_done: int = NO_DAY
    next_gap: int = 0  # from its last visit to the first after the plan
    crafts: int = 1  # the work orders of a visit
    visits: int = 0  # how many rows of the table are its own
    since: int = NO_DAY  # the start of the first plan that had it

    @property
    def stems(self) -> list[str]:
        """What other systems know the orders of each of its crafts by."""
        return [job_stem(*self.first_name or (self.asset, self.name), rank) for rank in range(self.crafts)]


class SavedVisit(msgspec.Struct, eq=False, gc=False):
    """One row of the table. A day that it does not have is `NO_DAY`."""

    due: int
    number: int
    turn: int  # its day in the job's rhythm: shifted for a rigid job, and counted on for a floating one
    opens: int  # the first day of its tolerance; `closes` is the last
    closes: int
    day: int
    was: int  # its day in the plan before
    done: int
    state: int
    marks: int
    event: int  # 1 + its number in a calendar, if a first plan gave it one
    gap: int  # this and `usual`, less `due`, as a later plan found them
    usual: int
    hours: float  # really worked, or 0
    lasts: int = 0  # the days from its first to its last

    @property
    def is_open(self) -> bool:
        """Whether it is still to be done."""
        return self.state <= State.PINNED

    def is_under_way(self, start: int) -> bool:
        """Whether it has begun before `start`, and is not yet to have ended."""
        return self.state <= State.PINNED and self.day < start <= self.day + self.lasts


COLUMNS = SavedVisit.__struct_fields__
# The file has these less `due`, which keeps it small.
_NEAR_DUE = ("number", "turn", "opens", "closes")

Columns = dict[str, NDArray[Any]]


class _Stored(msgspec.Struct):
    first_start: int
    start: int
    stop: int
    stop_before: int
    keeps_dates: bool
    jobs: list[SavedJob]
    columns: dict[str, list[int]]
    hours: list[float] = []
    log: WeekLog = WeekLog()


@dataclass(frozen=True, eq=False)
class SavedVisits:
    """The table, job after job. A job's closed visits come first, and its open ones in order.

    Attributes:
        first_start: That of the first plan, before which nothing counts as done.
        start: That of the plan that saved it; `stop` is the day after its last.
        stop_before: The same for the plan before, or `NO_DAY` in a first plan.
        keeps_dates: Whether it kept that plan's dates.
        log: What its weeks have added.
    """

    first_start: int
    start: int
    stop: int
    stop_before: int
    keeps_dates: bool
    jobs: list[SavedJob]
    columns: Columns
    log: WeekLog

    def by_job(self) -> list[list[SavedVisit]]:
        """A copy of each job's rows."""
        rows = list(map(SavedVisit, *(self.columns[name].tolist() for name in COLUMNS)))
        ends = offsets_of([job.visits for job in self.jobs]).tolist()
        return [rows[ends[job] : ends[job + 1]] for job in range(len(self.jobs))]

    def named(self, rows: NDArray[np.intp]) -> Iterator[tuple[int, SavedJob, str]]:
        """Each of these rows with its job and its id."""
        jobs = np.searchsorted(offsets_of([job.visits for job in self.jobs]), rows, side="right") - 1
        for row, place, number in zip(
            rows.tolist(), jobs.tolist(), self.columns["number"][rows].tolist(), strict=True
        ):
            yield row, self.jobs[place], visit_id(self.jobs[place].tag, number)

    def require_ids(self, ids: Iterable[str]) -> None:
        """Raises `InputError` unless no two visits share an id, and the table has each of these."""
        tags = chain.from_iterable(repeat(job.tag, job.visits) for job in self.jobs)
        own = list(map(visit_id, tags, self.columns["number"].tolist()))
        if len(known := set(own)) < len(own):
            raise InputError(f"two visits have the id {Counter(own).most_common(1)[0][0]}")
        if lacking := next(filterfalse(known.__contains__, ids), None):
            raise InputError(f"there is no visit with the id {lacking}, which 'dates' has")

    def document(self) -> dict[str, Any]:
        """As the plan file holds it. A column of zeros is left out."""
        own = {
            name: values - self.columns["due"] if name in _NEAR_DUE else values
            for name, values in self.columns.items()
        }
        columns = {name: values for name, values in own.items() if values.any()}
        return vars(self) | {"hours": columns.pop("hours", []), "columns": columns}

    @classmethod
    def of_document(cls, content: msgspec.Raw) -> Self:
        """Raises `InputError` unless it is what `document` gave."""
        stored = documents.decode(content, _Stored)
        count = sum(job.visits for job in stored.jobs)
        given: dict[str, Sequence[float]] = {
            **stored.columns,
            **({"hours": stored.hours} if stored.hours else {}),
        }
        if any(len(values) != count for values in given.values()) or any(
            job.visits < 0 for job in stored.jobs
        ):
            raise InputError(f"each column must have a value for each of the {count} visits")
        if any(abs(max(values, key=abs, default=0)) >= 2**30 for values in given.values()):
            raise InputError("a value is out of range")
        columns: Columns = {
            name: np.array(given.get(name, np.zeros(count)), dtype_of(name)) for name in COLUMNS
        }
        for name in _NEAR_DUE:
            columns[name] += columns["due"]
        _require_sense(stored, columns)
        return cls(
            stored.first_start,
            stored.start,
            stored.stop,
            stored.stop_before,
            stored.keeps_dates,
            stored.jobs,
            columns,
            stored.log,
        )


def _require_sense(stored: _Stored, columns: Columns) -> None:
    """Refuse values that no plan could have saved, since they would give a wrong plan."""
    days = {name: columns[name] for name in ("due", "day", "was", "done")}
    days |= {
        name: np.array([getattr(stored, name)]) for name in ("first_start", "start", "stop", "stop_before")
    }
    days |= {
        name: np.array([getattr(job, name) for job in stored.jobs])
        for name in ("origin", "first", "next_due", "last_done", "since")
    }
    for name, values in days.items():
        given = values if name in ("due", "first_start", "start", "stop") else values[values != NO_DAY]
        if len(wrong := given[(given < 1) | (given > date.max.toordinal())]):
            raise InputError(f"{name}: {wrong[0]} is no day")
    if len(wrong := np.setdiff1d(columns["state"], list(State))):
        raise InputError(f"state: {wrong[0]} is unknown")


def dtype_of(column: str) -> type[np.float64 | np.int32]:
    """The kind of a column's values."""
    return np.float64 if column == "hours" else np.int32


def stem_of(text: str) -> str:
    """A short text that is the same for the same `text`, on any machine and in any release."""
    return hashlib.sha256(text.encode(errors="replace")).hexdigest()[:24]


def job_stem(asset: str, name: str, craft_rank: int = 0) -> str:
    """What other systems know a job's orders by. A craft counts by its rank, so another may take over."""
    return stem_of(f"{asset}\0{name}\0{craft_rank}")


def tags_for(names: Sequence[tuple[str, str]], taken: dict[str, tuple[str, str]]) -> list[str]:
    """The end of each asset and name's stem, or all of it where another job has `taken` or wants that."""
    stems = {name: job_stem(*name) for name in sorted(set(names))}
    tags = {
        name: stem[-8:] if taken.setdefault(stem[-8:], name) == name else stem for name, stem in stems.items()
    }
    return [tags[name] for name in names]


def visit_id(tag: str, number: int) -> str:
    """A visit's lasting name."""
    return f"{tag}_{number}"
