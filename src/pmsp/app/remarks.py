"""What must be said beside a rule that is valid, and yet does nothing or cannot be levelled."""

import datetime
import re
import unicodedata
from collections.abc import Iterable, Iterator
from typing import Any

import msgspec

import pmsp
from pmsp.app.models.scenarios import Remark
from pmsp.app.store.sites import Options
from pmsp.app.wording import for_the_page
from pmsp.base.wording import counted, day, listed

_WEEKS = 52
_SHEETS = {"crew": "crews", "production": "costs", "readings": "readings"}


def remarks_on(jobs: pmsp.JobList, given: Options, sheets: dict[str, tuple[Any, ...]]) -> list[Remark]:
    """On the list under its rules. The scenario's `given` rules may replace the workbook's `sheets`."""
    found = [*_on_calendar(jobs, given), *_on_crews(jobs), *_on_names(jobs)]
    if jobs.rules.budget is not None and not any(job.cost for job in jobs.jobs):
        found.append(Remark(rule="budget", text="No job has a cost, so no budget can hold.", blocks=True))
    if jobs.rules.downtime_weight is not None and not jobs.rules.production:
        found.append(Remark(rule="downtime_weight", text="No line has a cost yet, so this changes nothing."))
    for kind, rows in sheets.items():
        if kind in given and msgspec.convert(given[kind], list[type(rows[0])]) != list(rows):  # type: ignore[misc]
            text = (
                f"The list has a sheet of other {_SHEETS[kind]}. It is not used, as they were changed here."
            )
            found.append(Remark(rule=kind, text=text, offer="Use the sheet", changes={kind: None}))
    return found


def _on_calendar(jobs: pmsp.JobList, given: Options) -> Iterator[Remark]:
    start = datetime.date.fromisoformat(given["start"])
    last = start + datetime.timedelta(7 * given.get("periods", _WEEKS) - 1)
    needing = len({(job.asset, job.name) for job in jobs.jobs if job.needs_shutdown})
    if given.get("shutdown") and not needing:
        text = "No job needs a shutdown, so this changes nothing. To keep days free of work, add a closure."
        yield Remark(rule="shutdown", text=text)
    elif needing and not given.get("shutdown"):
        yield Remark(rule="shutdown", text=f"{counted(needing, 'job needs', 'jobs need')} a shutdown.")
    for rule in ("shutdown", "no_work"):
        # One that has passed was right in its time.
        if late := [span[:10] for span in given.get(rule, ()) if _iso(span[:10]) > last]:
            days = listed([day(_iso(each)) for each in late])
            yield Remark(rule=rule, text=f"The plan ends on {day(last)}, before {days}.")
    if given.get("freeze") and _iso(given["freeze"]) > last:
        yield Remark(rule="freeze", text=f"The plan ends on {day(last)}, so nothing could move.")
    try:
        pmsp.holidays_of(given.get("holidays", ""), start, start)
    except pmsp.InputError as error:
        yield Remark(rule="holidays", text=for_the_page(error))


def _on_crews(jobs: pmsp.JobList) -> Iterator[Remark]:
    crews = jobs.rules.crew
    if not crews and re.search("[1-9]", str(jobs.rules.reserve)):
        yield Remark(rule="reserve", text="This is a share of the crews' hours. Add a crew.", blocks=True)
    if crews and not any(job.hours for job in jobs.jobs):
        yield Remark(rule="crew", text="No job has hours, so no crew can be planned for.", blocks=True)
    crafts = {_folded(job.craft) for job in jobs.jobs}
    # A list that names no craft is the work of every crew.
    key = (lambda _: "") if crafts == {""} else _folded
    staffed = {key(row.craft) for row in crews if row.people >= 0}
    for craft in {key(row.craft): row.craft for row in crews if key(row.craft) in crafts - staffed}.values():
        text = f"How many people has {craft or 'the crew'}? With only an absence, it has nobody all year."
        yield Remark(rule="crew", text=text, blocks=True, craft=craft)


def _on_names(jobs: pmsp.JobList) -> Iterator[Remark]:
    """A new export may spell a name in another way, or no longer have it."""
    for rule, field in (("crew", "craft"), ("production", "line"), ("readings", "asset")):
        if rows := getattr(jobs.rules, rule):
            known = set(map(_folded, _values(jobs.jobs, field)))
            unknown = [f"'{name}'" for name in _values(rows, field) if _folded(name) not in known]
            if unknown and (rule, known) != ("crew", {""}):
                yield Remark(
                    rule=rule, text=f"No job has the {field} {listed(unknown)}, so that changes nothing."
                )


def _values(rows: Iterable[object], field: str) -> list[str]:
    return sorted({getattr(row, field) for row in rows})


def _folded(name: str) -> str:
    letters = (
        each for each in unicodedata.normalize("NFKD", name.casefold()) if not unicodedata.combining(each)
    )
    return " ".join("".join(letters).split()).rstrip(".")


def _iso(text: str) -> datetime.date:
    """A program may have given a day in another form, which is then passed over."""
    try:
        return datetime.date.fromisoformat(text)
    except ValueError:
        return datetime.date.min
