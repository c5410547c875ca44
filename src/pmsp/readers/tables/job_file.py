"""A job list that remembers the table it came from."""

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from pmsp.base.findings import Finding
from pmsp.base.wording import counted
from pmsp.jobs.job_list import JobList
from pmsp.jobs.rules import in_force
from pmsp.readers.formats.book import Book
from pmsp.readers.systems import SYSTEMS
from pmsp.readers.tables.layout import Layout
from pmsp.values.cells import Cell


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class JobFile(JobList):
    """A job list that was read from a file, and can be written back in its form.

    Attributes:
        layouts: Those of the sheets that hold jobs.
        rows: For each job, the number of its layout and the index of its row in that sheet.
            Several jobs may share a row, and a row may have none.
        later_rows: By one of `rows`, the indexes of that sheet's rows that are its later visits.
        timezone: The site's, for rows that name none, if the user gave it.
        date_order: That of the file's dates, if anything settled it.
        registers: The layouts of the sheets that list assets, maybe in another file.
        inputs: The absolute path of every file that was read for it, which no output may replace.
    """

    path: Path
    book: Book
    layouts: list[Layout]
    rows: list[tuple[int, int]]
    later_rows: dict[tuple[int, int], list[int]]
    timezone: str
    date_order: str
    registers: list[Layout]
    inputs: tuple[Path, ...]

    @property
    def joined(self) -> frozenset[int]:
        """The numbers of the layouts whose rows are tasks for a type, and gave a job for each asset."""
        return frozenset(number for number, layout in enumerate(self.layouts) if layout.by_type)

    def cell(self, job: int, field: str) -> Cell:
        """What the row of that job holds in the field's column. Empty if there is no such column."""
        number, index = self.rows[job]
        column, row = self.layouts[number].columns.get(field), self.layouts[number].sheet.rows[index]
        return row[column] if column is not None and column < len(row) else ""

    def describe(self) -> list[str]:
        """Lines that say what the list holds, which column became what, and which are unused."""
        return list(self._description())

    def _description(self) -> Iterator[str]:
        horizon, assets = in_force(self.rules).horizon, len({job.asset for job in self.jobs})
        system = next((f" ({SYSTEMS[each.system].name})" for each in self.layouts if each.system), "")
        yield (
            f"Read {counted(len(self.jobs), 'job')} on {counted(assets, 'asset')} "
            f"from {self.path.name}{system}. "
            f"Planning {counted(horizon.periods, horizon.period)} from {horizon.start}."
        )
        for layout in (*self.layouts, *self.registers):
            used = sorted(layout.columns, key=layout.columns.__getitem__)
            source = layout.place.rpartition(", ")[0]
            where = f" of {source}" if source else ""
            yield f"Columns{where}: " + ", ".join(f"{field} = '{layout.title(field)}'" for field in used)
            read = layout.fields_by_column()
            if unused := [title for at, title in enumerate(layout.titles) if title and at not in read]:
                yield Finding("columns_unused", titles=", ".join(unused))
