"""Columns whose header is a known name, but whose cells show that it means something else."""

import datetime
import re
from contextlib import suppress

from pmsp.readers.tables.columns.contents import FITS, is_flag
from pmsp.readers.tables.columns.picks import Picks
from pmsp.readers.tables.fields import COST_FIELDS, FACTOR_FIELDS, PLAIN, WORK_FIELDS
from pmsp.readers.tables.header_hints import word_list
from pmsp.readers.tables.headers import header_keys, header_words, is_exact, is_hinted, read_header
from pmsp.values import dates, words
from pmsp.values.cells import Cell, UnclearError, folded
from pmsp.values.numbers import parse_hours

# Common words, which many lists use in another sense.
_BY_CONTENT = ("schedule", "starts_on", "ends_on", "downtime", "limit", "meter", "meter_unit", "line", *PLAIN)
_AMOUNTS = ("interval", "meter_interval", "usage", *WORK_FIELDS, *COST_FIELDS, *FACTOR_FIELDS)
_CLOCK_HEADERS = ("time", "zeit", "hora", "heure", "tiempo", "tempo", "temps")
_LONGEST_GUESSED_JOB = 300  # hours
_LONGEST_VISIT = datetime.timedelta(days=21)


def set_aside(picks: Picks) -> None:
    """Takes such columns from the candidates of the field that they are named for."""
    for field in (*_BY_CONTENT, "hours", "man_hours"):
        if field not in picks.settled:
            picks.named[field] = [at for at in picks.named.get(field, []) if suits(picks, field, at)]


def set_aside_identifiers(picks: Picks) -> None:
    """An ID is no amount, as `Schedule ID` 2 is not two of anything. A date or an answer is no name."""
    for field in _AMOUNTS:
        if field not in picks.settled and field in picks.named:
            picks.named[field] = [at for at in picks.named[field] if not _identifies(picks, field, at)]
    for field in (*_AMOUNTS, "asset", "item", "location", "job"):
        if field not in picks.settled and field in picks.named:
            picks.named[field] = [
                at for at in picks.named[field] if not _says_when_or_whether(picks, field, at)
            ]


def _says_when_or_whether(picks: Picks, field: str, column: int) -> bool:
    """`Parts date` is no cost, `Service date` no job, and a `Machine` of yes and no is no asset."""
    if field in _AMOUNTS:
        return (
            not is_exact(picks.layout.titles[column])
            and picks.contents.holds_dates(column)
            and field != "interval"
        )
    return picks.contents.holds_dates(column) or picks.contents.holds_answers(column)


def _identifies(picks: Picks, field: str, column: int) -> bool:
    title = picks.layout.titles[column]
    *before, last = header_words(title.replace("#", " no")) or [""]
    named = not word_list("key").isdisjoint((*before, last))
    # "No. of people" counts them, and so may "Crew no.".
    if last in word_list("number") or before[:1] in (["code"], ["codigo"], ["ref"]):
        named = named or field not in FACTOR_FIELDS or picks.contents.counts_rows(column)
    return named and "(" not in title and picks.contents.share(column, _is_serial) == 1


def _is_serial(cell: Cell) -> bool:
    return bool(re.fullmatch(r"([a-z]{2,}[-_ ]?)?\d+", folded(cell)))


def suits(picks: Picks, field: str, column: int) -> bool:
    """Whether the column's cells show that it is the field for which it is named."""
    contents, title = picks.contents, picks.layout.titles[column]
    if not contents.filled(column):
        return True
    if field in ("hours", "man_hours"):
        is_clock = header_keys(title)[0] in _CLOCK_HEADERS or (is_hinted(title) and "time" in folded(title))
        if is_clock and contents.mostly(column, _is_time_of_day):
            return False
        in_hours = is_hinted(title) and read_header(title).unit in ("", *words.HOURS)
        return not (in_hours and contents.mostly(column, is_too_long_for_a_job))
    if field == "schedule" and re.search("start|target", folded(title)):
        return contents.mostly(column, is_flag)
    if field == "line" and contents.counts_rows(column) and "downtime" not in picks.named:
        return False
    if field in ("statutory", "earliest"):  # one such cell is a rule, so the others must be answered for
        return contents.share(column, FITS[field]) != 0
    if field == "starts_on":
        return contents.share(column, dates.is_date) != 0 or "date" in folded(title)
    if field == "ends_on" and "valid" in folded(title) and not picks.named.get("starts_on"):
        return False  # a certificate's end is when the job is next due
    if field == "ends_on":
        return contents.share(column, dates.is_date) != 0 and not _ends_one_visit(picks, column)
    return contents.bears_out(column, field)


def _is_time_of_day(cell: Cell) -> bool:
    clock = re.fullmatch(r"(\d\d?):\d\d(:\d\d)? ?([ap]m)?", folded(cell))
    return bool(clock and 6 <= int(clock[1]) < 24)


def is_too_long_for_a_job(cell: Cell) -> bool:
    """Whether so many hours are more likely those of a meter, or of a year."""
    with suppress(UnclearError):
        return parse_hours(cell, ".", "") > _LONGEST_GUESSED_JOB
    return False


def _ends_one_visit(picks: Picks, column: int) -> bool:
    """An end that comes within days of the start in most rows is that of one work order."""
    for start in (at for field in ("next_due", "starts_on") for at in picks.named.get(field, [])):
        pairs = [pair for pair in picks.contents.side_by_side(start, column) if dates.is_date(pair[0])]
        if pairs and sum(_are_close(*pair) for pair in pairs) > len(pairs) / 2:
            return True
    return False


def _are_close(start: Cell, end: Cell) -> bool:
    if not dates.is_date(end):
        return False
    starts, ends = dates.readings(start), dates.readings(end)
    return any(
        datetime.timedelta() <= last - first <= _LONGEST_VISIT
        for order, first in starts.items()
        for other, last in ends.items()
        if order == other or "" in (order, other)
    )
