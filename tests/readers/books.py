"""Small workbooks from lines of text, and what tests ask of a list that was read."""

from pmsp import read_jobs
from tests.jobs.helpers import YEAR_OF_WEEKS
from tests.readers.tables import save


def workbook(folder, **sheets):
    """Each sheet is lines of cells with | between them."""
    rows = {
        name: [line.strip().split("|") for line in text.strip().splitlines()] for name, text in sheets.items()
    }
    return save(folder / "jobs.xlsx", rows.pop("Jobs", []), **rows)


def read_workbook(folder, options=None, **sheets):
    return read_jobs(workbook(folder, **sheets), **YEAR_OF_WEEKS | (options or {}))


def names(source):
    return [f"{job.asset}/{job.name}" for job in source.jobs]


def noted(source, *parts):
    """Whether one note holds all the parts."""
    return any(all(part in note for part in parts) for note in source.notes)
