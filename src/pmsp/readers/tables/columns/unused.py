"""Unused columns whose header or cells look as if they would change the plan."""

import re
from collections.abc import Callable
from datetime import date
from typing import NamedTuple

from pmsp.readers.answer_keys import SKIP, key_of
from pmsp.readers.tables.columns.contents import (
    FITS,
    Test,
    is_bare_number,
    is_flag,
    is_name,
    is_reading,
    is_trade,
    is_weekday,
    is_worded_interval,
    is_written_date,
    names_months,
)
from pmsp.readers.tables.columns.picks import Picks
from pmsp.readers.tables.fields import DATE_FIELDS, LABELS, WORK_FIELDS
from pmsp.readers.tables.header_hints import word_list
from pmsp.readers.tables.headers import header_words
from pmsp.readers.tables.job_traits import is_live
from pmsp.readers.tables.questions import Choice, Question
from pmsp.values import dates, words
from pmsp.values.cells import Cell, folded, text_of

_LONGEST_WORD = 30
_MOST_TEXTS = 8


class _Suspect(NamedTuple):
    words: str  # the list of header words that give it away, or empty for any header
    fits: Test
    noun: str
    field: str = ""  # as which it could be read
    matters: Callable[[Picks, int], bool] = lambda *_: True
    rare: bool = False  # one such cell is enough


def _without(*fields: str) -> Callable[[Picks, int], bool]:
    return lambda picks, _: picks.layout.columns.keys().isdisjoint(fields)


def _headed_otherwise(name: str) -> Callable[[Picks, int], bool]:
    return lambda picks, column: word_list(name).isdisjoint(header_words(picks.layout.titles[column]))


def _days(picks: Picks, column: int) -> list[date]:
    cells = filter(is_written_date, picks.contents.filled(column))
    return [min(dates.readings(cell).values()) for cell in cells]


def _lies_ahead(picks: Picks, column: int) -> bool:
    """A date from before all that the list knows, such as that of a purchase, changes no plan."""
    columns = picks.layout.columns
    known = (max if field == "last_done" else min for field in DATE_FIELDS)
    marks = (
        pick(_days(picks, columns[field]), default=None)
        for field, pick in zip(DATE_FIELDS, known, strict=True)
        if field in columns
    )
    return max(_days(picks, column)) > (next(filter(None, marks), None) or date.min)


def _parts_the_rows(picks: Picks, column: int) -> bool:
    answers = {folded(cell) in words.YES for (cell,) in picks.contents.side_by_side(column)}
    letters = {folded(cell) for cell in picks.contents.filled(column)} <= set("fjost")
    return len(answers) == 2 and not letters and _headed_otherwise("needs")(picks, column)


def _is_off(cell: Cell) -> bool:
    tokens = re.findall(r"\w+", folded(cell))
    return (
        len(tokens) <= 3
        and not (words.RETIRED | words.LAID_UP).isdisjoint(tokens)
        and ("hold" not in tokens or "on" in tokens)
    )


def _is_spelt_out(test: Test) -> Test:
    return lambda cell: 2 < len(text_of(cell)) <= _LONGEST_WORD and test(cell)


_SUSPECTS = (
    _Suspect("end", is_written_date, "an end date", "ends_on"),
    _Suspect("override", is_written_date, "a date that overrides the due date", "extended_date"),
    _Suspect("status", lambda cell: is_name(cell) or is_flag(cell), "a status", "status"),
    _Suspect("reading", is_reading, "a meter reading", "current_reading"),
    _Suspect("sequence", is_bare_number, "a sequence of jobs that replace each other"),
    _Suspect("season", bool, "a season", "active_months"),
    _Suspect("downtime", bool, "a standstill, which must be given in hours"),
    _Suspect("work", FITS["hours"], "hours of work", "hours", _without(*WORK_FIELDS)),
    _Suspect("", is_written_date, "a due date", "next_due", _without(*DATE_FIELDS, "cycle_start")),
    _Suspect("repeat", lambda cell: is_bare_number(cell) or is_worded_interval(cell), "part of the interval"),
)
# A system's own columns are known, so only a planner's list is searched for these.
_IN_AN_OWN_LIST = (
    _Suspect("", is_written_date, "a date that ends or moves a job", "ends_on extended_date", _lies_ahead),
    _Suspect("", _is_spelt_out(_is_off), "a status", "status", rare=True),
    _Suspect("statutory", bool, "a mark of statutory jobs", "statutory", _without("statutory")),
    _Suspect(
        "",
        lambda cell: folded(cell) in word_list("statutory"),
        "a mark of statutory jobs",
        "statutory",
        _without("statutory"),
        rare=True,
    ),
    _Suspect("", _is_spelt_out(is_weekday), "days of the week", "weekdays"),
    _Suspect("", _is_spelt_out(names_months), "the month of a job", "month"),
    _Suspect(
        "",
        lambda cell: bool(re.match(r"(±|\+/?-) ?\d+ ?(%|[dwtj])", folded(cell))),
        "a tolerance",
        "tolerance",
    ),
    _Suspect("timing", is_bare_number, "a rule on when or how often", "", _headed_otherwise("reports")),
    _Suspect(
        "",
        lambda cell: len(text_of(cell)) > 4 and _is_spelt_out(is_worded_interval)(cell),
        "an interval",
        "",
        _headed_otherwise("reports"),
    ),
    _Suspect("", is_flag, "a switch for some jobs", "", _parts_the_rows),
    _Suspect(
        "",
        _is_spelt_out(is_trade),
        "a craft",
        "craft",
        _without("craft"),
    ),
)


def question_unused(picks: Picks) -> None:
    """Adds a question that does not block for each such column."""
    layout, contents = picks.layout, picks.contents
    # With no register, a type is not used either.
    for column in (*picks.free(), *(at for field, at in layout.columns.items() if field == "asset_type")):
        title, header = layout.titles[column], header_words(layout.titles[column])
        if not (word_list("harmless") | word_list("key")).isdisjoint(header):
            continue
        named = (
            [_Suspect("", bool, f"a rule ({LABELS[field].lower()})")]
            if (field := picks.doubtful.get(column))
            else []
        )
        for suspect in (*_SUSPECTS, *(() if layout.system else _IN_AN_OWN_LIST), *named):
            if suspect.words and word_list(suspect.words).isdisjoint(header):
                continue
            if column in layout.columns.values() and not suspect.rare:
                continue
            share = contents.share(column, suspect.fits) or 0
            if share > (0 if suspect.rare else 0.5) and suspect.matters(picks, column):
                example = text_of(next(filter(suspect.fits, contents.filled(column))))[:30]
                text = f"'{title}' (such as '{example}') is not used, though it looks like {suspect.noun}."
                layout.questions.append(Question(text, _choices(picks, column, suspect), blocking=False))
                break


def _choices(picks: Picks, column: int, suspect: _Suspect) -> tuple[Choice, ...]:
    """Only a field that has no column is offered, as the one that has would be lost."""
    title = picks.layout.titles[column]
    if suspect.field == "status" or suspect.fits is is_flag:
        texts = dict.fromkeys(map(text_of, picks.contents.filled(column)))
        off = [text for text in texts if suspect.fits is is_flag or is_live(text, title) is False]
        off = off or [text for text in texts if not is_live(text, title)]
        return tuple(
            Choice(f"Leave out '{text}'", {"means": {key_of(text, title): SKIP}})
            for text in off[:_MOST_TEXTS]
        )
    if suspect.field == "statutory":
        texts = dict.fromkeys(map(text_of, picks.contents.filled(column)))
        others = [text for text in texts if not FITS["statutory"](text)]
        means = {key_of(text, title): "yes" if suspect.words else "no" for text in others}
        return (Choice("Use it", {"column": {"statutory": title}, "means": means}),) * (
            len(means) <= _MOST_TEXTS
        )
    free = [field for field in suspect.field.split() if field not in picks.layout.columns]
    return tuple(Choice(f"Use it: {LABELS[field].lower()}", {"column": {field: title}}) for field in free)
