"""Opening any file that can be levelled."""

from collections.abc import Mapping, Sequence
from typing import Any, Literal

from pmsp.base.files import PathLike
from pmsp.jobs.job_list import JobList
from pmsp.jobs.rules import Rules
from pmsp.plants.plant import Plant
from pmsp.readers.attempt import Attempt, attempt, attempt_list
from pmsp.readers.frames import Frame
from pmsp.readers.tables.findings import refused

# A dict, or the flag's own NAME=VALUE texts.
Pairs = Mapping[str, Any] | str | Sequence[str]


def read_jobs(
    path: PathLike | Frame,
    *,
    rules: Rules | None = None,
    column: Pairs | None = None,
    default: Pairs | None = None,
    unit: Pairs | None = None,
    means: Pairs | None = None,
    usage: str | None = None,
    critical: str | Sequence[str] | None = None,
    date_order: Literal["dmy", "mdy", "ymd"] | None = None,
    decimal: Literal["point", "comma"] | None = None,
    encoding: str | None = None,
    sheet: str | Sequence[str] | None = None,
    assets: PathLike | None = None,
    mapping: PathLike | None = None,
    save_mapping: PathLike | None = None,
    **options: Any,
) -> JobList:
    """Read a job list from a spreadsheet, a text file, JSON records or a data frame, ready for `solve`.

    Nothing is guessed in silence: the list's `notes` say what was assumed, and `describe()` which column
    became what. `preview_jobs` shows the same without raising.

    Args:
        path: A file, whose content decides its format, or a pandas `DataFrame`.
        rules: The calendar, tolerances, crews and limits.
        column: Headers by field, such as `{"hours": "Est. time"}`. An empty header leaves the field
            unread, and "A + B" adds two columns of hours or cost.
        default: Values by field for a missing column or an empty cell, such as `{"interval": "1 year"}`.
        unit: What bare numbers count, for "interval", "hours", "tolerance" or "usage".
        means: What a cell's whole text stands for, such as `{"biannual": "6 months"}`. A key may name its
            column, as in "Hours:1 shift", and its row, as in "Hours@Pump/Oil:tbc". One that names none is for
            the columns in which its text is in doubt. "skip" leaves the rows out.
        usage: The rate of use for meter intervals that have none, such as "40 h/week".
        critical: The criticality classes that count as the highest. The default is A, High or 1.
        date_order: For dates such as 04/05/2027, where no other date settles it.
        decimal: For numbers such as 1,234, where no other number settles it.
        encoding: That of a text file. The default is to detect it.
        sheet: The sheets to read. The default is all visible ones that hold jobs.
        assets: A register of assets in a file of its own, for tasks that are given per type.
        mapping: A file of answers that `save_mapping` wrote. Arguments given here win over it.
        save_mapping: Where to keep the answers from `column` to `sheet`, once the list is read.
        **options: Arguments of `Rules` one by one, such as `start="2027-01-04"`. They win over `rules`.
            Here `crew`, `people`, `production` and `readings` may also be files. `done` and `backlog`, each a
            file or `Completion` or `BacklogOrder` rows, fill the list's fields of those names, for a week.

    Raises:
        InputError: An argument is wrong, the file is no job list, or a column or a cell is in doubt.
            The message names the file, the rows, the cause and the flag that settles it.
    """
    reading = {
        "column": column,
        "default": default,
        "unit": unit,
        "means": means,
        "usage": usage,
        "critical": critical,
        "date_order": date_order,
        "decimal": decimal,
        "encoding": encoding,
        "sheet": sheet,
        "assets": assets,
        "mapping": mapping,
        "save_mapping": save_mapping,
    }
    return _list_of(attempt_list(path, rules, reading | options))


def load_source(path: PathLike | Frame, *, rules: Rules | None = None, **options: Any) -> Plant | JobList:
    """Open whatever `pmsp-fast run` takes: a job list, a plant file or a plant workbook.

    Args:
        path: A file, whose content decides what it is, or a pandas `DataFrame` of jobs.
        rules: As for `read_jobs`.
        **options: Those of `read_jobs`. A plant takes only `periods` and `alpha`, which change it, and
            `start` and `period`, which are checked here and give it dates in `write_outputs`.

    Returns:
        A `JobList` or a `Plant`. `solve` takes either.

    Raises:
        InputError: As `read_jobs` does, or a plant is given an option that is for job lists.
    """
    found = attempt(path, rules, options)
    return found if isinstance(found, Plant) else _list_of(found)


def _list_of(found: Attempt) -> JobList:
    if found.jobs is None:
        raise refused(found.refusal, found.found.doubts.questions.values())
    return found.jobs
