"""A timetable's files, written together or not at all."""

import json
from collections.abc import Iterable, Sequence
from functools import cache
from pathlib import Path

from pmsp.base.files import PathLike, Staging, staged
from pmsp.people.timetable import Shutdown, Timetable
from pmsp.writers.csv_columns import quoted
from pmsp.writers.outputs import require_room
from pmsp.writers.people.calendars import write_calendars
from pmsp.writers.people.ms_project import write_ms_project
from pmsp.writers.people.page import render_shutdown

SCHEDULE, CALENDARS = "schedule.csv", "calendars"
_SHUTDOWN_FILES = (SCHEDULE, "report.html", "shutdown.xml", "shutdown.json")


def require_shutdown_room(directory: PathLike, keep: Iterable[PathLike] = ()) -> None:
    """Raise `InputError` now if `write_shutdown` would refuse the folder."""
    require_room(directory, _SHUTDOWN_FILES, keep)
    require_room(Path(directory, CALENDARS), (), ())


def write_shutdown(
    shutdown: Shutdown,
    directory: PathLike,
    *,
    name: str = "Shutdown",
    notes: Sequence[str] = (),
    keep: Iterable[PathLike] = (),
) -> list[Path]:
    """Write `schedule.csv`, `report.html`, `shutdown.xml` for MS Project, `shutdown.json` and `calendars/`.

    The files take their names together, so a failure leaves an earlier schedule's files as they were.

    Args:
        shutdown: From `plan_shutdown`.
        directory: Made if it is missing.
        name: For the headings.
        notes: Sentences for the end of the report, such as those from reading the tables.
        keep: Files that must not be replaced.

    Returns:
        The files that were written, and the folder with a calendar for each person.

    Raises:
        InputError: The folder cannot take the files, or one of them would replace one to keep.
    """
    folder = Path(directory)
    require_shutdown_room(folder, keep)
    with staged() as staging:
        write_timetable(shutdown.timetable, folder, staging)
        report, project, figures = (staging.path(folder / each) for each in _SHUTDOWN_FILES[1:])
        report.write_bytes(render_shutdown(shutdown, name, notes).encode())
        write_ms_project(shutdown, name, project)
        figures.write_text(json.dumps(shutdown.to_dict()) + "\n", "utf-8")
    return [folder / each for each in (*_SHUTDOWN_FILES, CALENDARS)]


def write_timetable(timetable: Timetable, folder: Path, staging: Staging) -> None:
    """Add `schedule.csv` and each person's calendar to the files that are being written to a folder."""
    text, time = cache(quoted), cache("{:%Y-%m-%d %H:%M}".format)
    with staging.path(folder / SCHEDULE).open("w", encoding="utf-8", newline="") as file:
        file.write("id,asset,job,craft,person,start,end\n")
        for each in timetable.stretches:
            names = map(text, (each.order, each.asset, each.job, each.craft, each.person))
            file.write(",".join([*names, time(each.start), time(each.end)]) + "\n")
    write_calendars(timetable, folder / CALENDARS, staging)
