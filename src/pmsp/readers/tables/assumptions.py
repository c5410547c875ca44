"""The notes on what was assumed about a list as a whole."""

import re
from collections.abc import Sequence

from pmsp.base.findings import Finding
from pmsp.base.wording import listed
from pmsp.jobs.job import Job
from pmsp.readers.tables.doubts import Doubts
from pmsp.readers.tables.fields import FACTOR_FIELDS
from pmsp.readers.tables.job_cells import JobCells
from pmsp.readers.tables.job_traits import highest_classes
from pmsp.readers.tables.layout import Layout, Row
from pmsp.readers.tables.questions import Choice, Question
from pmsp.values.cells import folded, says_nothing, text_of

_MOST_CLASSES = 8
_EXPONENT = re.compile(r"\d([.,]\d+)?E\+\d+")


def critical_classes(rows: Sequence[Row], cells: JobCells) -> set[str]:
    """The criticality cells, as written, that make a job critical. A note says which they are."""
    reading, doubts = cells.reading, cells.doubts
    rated = {row.cells["criticality"]: row for row in rows if "criticality" in row.cells}
    meant = {text_of(cells.meant(cell, "criticality")) for cell in rated if not says_nothing(cell)}
    if not meant:
        return set()
    title = next(iter(rated.values())).home_of("criticality").layout.title("criticality")
    if reading.critical:
        top = sorted(each for each in meant if folded(each) in map(folded, reading.critical))
        if not top:
            doubts.remark(f"No job has {listed(reading.critical)} in '{title}', so none is critical.")
        return set(top)
    top = highest_classes(meant)
    others = sorted(meant - set(top), reverse=True)[:_MOST_CLASSES]
    text = (
        f"In '{title}', {listed(top)} is taken as the highest class, which is never late."
        if top
        else f"'{title}' has no class that is known to be the highest, so no job is critical."
    )
    # Only numbers can run either way.
    doubtful = not top or top[0][0].isdigit()
    choices = tuple(Choice(f"{each} is the highest", {"critical": [each]}) for each in others * doubtful)
    doubts.ask(Question(text, choices[: 1 if top else None], blocking=False))
    return set(top)


def note_loads(jobs: Sequence[Job], layouts: Sequence[Layout], doubts: Doubts) -> None:
    """Says how the hours were worked out, and if there are none, or no dates."""
    fields = {field for layout in layouts for field in layout.columns}
    if not any(job.hours for job in jobs):
        doubts.remark(Finding("no_hours_column"))
    else:
        for layout in (each for each in layouts if "crew" in each.columns):
            _note_crew(layout, doubts)
        if factors := [field for field in FACTOR_FIELDS if field in fields and field != "crew"]:
            doubts.remark(f"A job's load is its hours x {' x '.join(factors)}.")
    if not any(job.next_due or job.last_done or job.starts_on for job in jobs):
        doubts.remark("The list gives no due dates, so each job may begin anywhere in its first interval.")


def _note_crew(layout: Layout, doubts: Doubts) -> None:
    crew = layout.title("crew")
    if "man_hours" in layout.columns:
        title = layout.title("man_hours")
        text = f"'{title}' is taken as man-hours, which the people in '{crew}' share."
        choice = Choice("They are each person's hours", {"column": {"hours": title}})
    elif "hours" in layout.columns:
        title = layout.title("hours")
        text = f"A job's load is its hours x crew: '{title}' is taken as the time of each person in '{crew}'."
        choice = Choice("They are man-hours", {"column": {"man_hours": title}})
    else:
        return
    doubts.ask(Question(text, (choice,), blocking=False))


def note_spoilt_numbers(made: Sequence[tuple[Row, Job]], doubts: Doubts) -> None:
    """Notes asset numbers that a spreadsheet has so rounded that several may have become one."""
    for row, job in made:
        if "E+" in job.asset and _EXPONENT.fullmatch(job.asset):
            doubts.note(
                row, "a spreadsheet has turned the asset's number into one like 1E+07, and may have cut it"
            )
