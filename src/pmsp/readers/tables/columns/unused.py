"""Unused columns that look as if they would change the plan."""

from collections.abc import Callable
from typing import NamedTuple

from pmsp.readers.tables.columns.contents import (
    FITS,
    Test,
    is_bare_number,
    is_flag,
    is_name,
    is_reading,
    is_worded_interval,
    is_written_date,
)
from pmsp.readers.tables.columns.picks import Picks
from pmsp.readers.tables.fields import DATE_FIELDS, WORK_FIELDS
from pmsp.readers.tables.header_hints import word_list
from pmsp.readers.tables.headers import header_words
from pmsp.readers.tables.questions import Choice, Question
from pmsp.values.cells import text_of


class _Suspect(NamedTuple):
    words: str  # the list of header words that give it away, or empty for any header
    fits: Test
    noun: str
    field: str = ""  # as which it could be read
    matters: Callable[[set[str]], bool] = lambda _: True  # given the fields that are read


_SUSPECTS = (
    _Suspect("end", is_written_date, "an end date", "ends_on"),
    _Suspect("override", is_written_date, "a date that overrides the due date", "next_due"),
    _Suspect("status", lambda cell: is_name(cell) or is_flag(cell), "a status", "status"),
    _Suspect("reading", is_reading, "a meter reading", "current_reading"),
    _Suspect("sequence", is_bare_number, "a sequence of jobs that replace each other"),
    _Suspect("season", bool, "a season", "active_months"),
    _Suspect("downtime", bool, "a standstill, which must be given in hours"),
    _Suspect("work", FITS["hours"], "hours of work", "hours", lambda read: read.isdisjoint(WORK_FIELDS)),
    _Suspect(
        "",
        is_written_date,
        "a due date",
        "next_due",
        lambda read: read.isdisjoint((*DATE_FIELDS, "cycle_start")),
    ),
    _Suspect("repeat", lambda cell: is_bare_number(cell) or is_worded_interval(cell), "part of the interval"),
)


def question_unused(picks: Picks) -> None:
    """Adds a question that does not block for each such column."""
    layout = picks.layout
    for column in picks.free():
        title, words = layout.titles[column], header_words(layout.titles[column])
        if not word_list("harmless").isdisjoint(words):
            continue
        for suspect in _SUSPECTS:
            if suspect.words and word_list(suspect.words).isdisjoint(words):
                continue
            if suspect.matters(set(layout.columns)) and picks.contents.mostly(column, suspect.fits):
                example = text_of(picks.contents.filled(column)[0])[:30]
                text = f"'{title}' (such as '{example}') is not used, though it looks like {suspect.noun}."
                choices = (Choice("Use it", {"column": {suspect.field: title}}),) * bool(suspect.field)
                layout.questions.append(Question(text, choices, blocking=False))
                break
