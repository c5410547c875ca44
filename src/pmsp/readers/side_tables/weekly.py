"""The completions and the backlog that come with a job list. Only a week needs them."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any, NoReturn

from msgspec import structs

from pmsp.base.errors import InputError
from pmsp.base.findings import finding_of
from pmsp.base.wording import counted
from pmsp.jobs.backlog.order import BacklogOrder
from pmsp.jobs.history.completion import Completion
from pmsp.jobs.job import Job
from pmsp.jobs.side_tables import Crew
from pmsp.people.person import Person
from pmsp.readers.side_tables.columns import Kind
from pmsp.readers.side_tables.orders.fitting import fitted
from pmsp.readers.side_tables.side_table import TableFile
from pmsp.readers.tables.findings import refused
from pmsp.readers.tables.questions import Question

_ROW_TYPES = {"done": Completion, "backlog": BacklogOrder}


class RefusedRows(Sequence[Any]):
    """Stands for a sheet that cannot be read, and raises its `InputError` at whatever would use it."""

    def __init__(self, error: InputError) -> None:
        self.refusal, self.questions = finding_of(error), error.questions

    def __len__(self) -> NoReturn:
        raise refused(self.refusal, self.questions)

    def __getitem__(self, _: object) -> NoReturn:
        raise refused(self.refusal, self.questions)


class WeeklyTables:
    """The two tables, as they are gathered. A fault in a sheet stops only what uses that sheet."""

    def __init__(self) -> None:
        self._rows: dict[Kind, Sequence[Any]] = {}
        self._tables: dict[Kind, TableFile] = {}
        self._sheets: dict[Kind, str] = {}

    def take(self, kind: Kind, given: object) -> None:
        """Adds a table that was read from a file, or given as rows. Raises `InputError` for anything else."""
        if isinstance(given, TableFile):
            self._tables[kind], self._rows[kind] = given, given.rows
            return
        wanted = _ROW_TYPES[kind]
        rows = tuple(given) if isinstance(given, Iterable) else (given,)
        if strays := [row for row in rows if not isinstance(row, wanted)]:
            found = type(strays[0]).__name__
            raise InputError(f"{kind}: expected a file or {wanted.__name__} rows, found a {found}")
        self._rows[kind] = rows

    def take_sheets(self, kind: Kind, names: str, read: Callable[[], TableFile]) -> None:
        """Adds the table that `read` gives, from the sheets of these `names`."""
        self._sheets[kind] = names
        try:
            self.take(kind, read())
        except InputError as error:
            self._refuse(kind, error)

    @property
    def crafts(self) -> set[str]:
        """Those of the backlog."""
        return crafts_in(self._rows.get("backlog"))

    def review(self, jobs: Sequence[Job], crews: Sequence[Crew | Person]) -> list[str]:
        """Checks the tables against the list, and gives the notes for any use of it.

        Raises:
            InputError: A file's craft is likely a slip.
        """
        for kind, table in list(self._tables.items()):
            try:
                self.take(kind, fitted(table, jobs, crews))
            except InputError as error:
                self._refuse(kind, error)
        notes = [
            note for kind, each in self._tables.items() if kind not in self._sheets for note in each.notes
        ]
        for kind, names in self._sheets.items():
            rows = counted(len(self._rows[kind]), "row") if kind in self._tables else "with rows in doubt"
            notes.append(f"{names}: the {kind} table, {rows}. Only a week's plan uses it.")
        return notes

    @property
    def fields(self) -> dict[str, Any]:
        """The tables, as arguments of `JobList`."""
        notes = (note for kind, each in self._tables.items() if kind in self._sheets for note in each.notes)
        return {"week_notes": tuple(notes), **{str(kind): rows for kind, rows in self._rows.items()}}

    @property
    def questions(self) -> list[Question]:
        """Those on sheets that cannot be read. They do not block the list."""
        unread = [rows for rows in self._rows.values() if isinstance(rows, RefusedRows)]
        return [structs.replace(question, blocking=False) for rows in unread for question in rows.questions]

    def _refuse(self, kind: Kind, error: InputError) -> None:
        if kind not in self._sheets:
            raise error
        self._rows[kind] = RefusedRows(error)
        self._tables.pop(kind, None)


def crafts_in(backlog: Sequence[BacklogOrder] | None) -> set[str]:
    """The crafts of a backlog that could be read."""
    return set() if backlog is None or isinstance(backlog, RefusedRows) else {row.craft for row in backlog}
