"""What we know of one maintenance system's exports."""

from collections.abc import Callable, Mapping, Set
from dataclasses import dataclass, field

from pmsp.jobs.job import Job
from pmsp.jobs.rules_in_force import RulesInForce
from pmsp.readers.tables.columns.contents import Test
from pmsp.readers.tables.headers import name_key
from pmsp.readers.tables.job_cells import JobCells
from pmsp.readers.tables.layout import Row

Made = list[tuple[Row, Job]]


@dataclass(frozen=True, kw_only=True)
class System:
    """A system's own headers, and the meaning that it gives to its rows.

    Lists of headers are texts with commas. Case, accents, spaces and punctuation do not matter.

    Attributes:
        key: As `Layout.system` has it.
        name: As its users know it.
        signs: A table is its export if, for any one of these, it has a header of each list.
        names: Its headers by field, the best first. They come before the names that any list may use.
        fits: By field, what some cell must look like for one of `names` to count.
        passed_over: Its headers that look like a field, or like a change to the plan, and are none.
        fills_down: A blank asset is the one above.
        adjust_rows: Drops the rows that are no work to plan, and changes cells to say what they mean.
        adjust_jobs: The same for what only whole jobs can show.
    """

    key: str
    name: str
    signs: tuple[tuple[str, ...], ...] = ()
    names: Mapping[str, str] = field(default_factory=dict)
    fits: Mapping[str, Test] = field(default_factory=dict)
    passed_over: str = ""
    fills_down: bool = False
    adjust_rows: Callable[[list[Row], JobCells], list[Row]] = lambda rows, _: rows
    adjust_jobs: Callable[[Made, JobCells, RulesInForce], Made] = lambda made, _, __: made

    def wrote(self, keys: Set[str]) -> bool:
        """Whether a table with these header keys is an export of this system."""
        return any(
            all(not keys.isdisjoint(map(name_key, names.split(","))) for names in sign) for sign in self.signs
        )


def make_one_off(row: Row) -> None:
    """Makes the row a job that is done once."""
    row.cells.update(interval="once", interval_unit="", ends_on="")


def name_by_job(row: Row, cells: JobCells) -> None:
    """A job that is for no asset is its own."""
    if not row.text("asset") and row.text("job"):
        row.cells["asset"] = row.cells["job"]
        cells.doubts.note(row, "no asset, so the job's name stands for it")
