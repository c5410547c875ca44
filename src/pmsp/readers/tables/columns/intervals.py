"""Picking the columns that say how often a job is done."""

import re

from pmsp.readers.tables.columns.contents import (
    FITS,
    is_bare_number,
    is_flag,
    is_interval,
    is_worded_interval,
)
from pmsp.readers.tables.columns.picks import Picks
from pmsp.readers.tables.headers import header_words, read_header
from pmsp.readers.tables.questions import Question, column_choices
from pmsp.readers.tables.tick_headers import interval_columns, year_columns
from pmsp.values import words
from pmsp.values.cells import Cell, folded, text_of
from pmsp.values.intervals import DAYS_IN, is_unit

_FEWEST_TICKS = 3
# A number under such a header counts the "Monthly" beside it, as one under "Schedule" may not.
_COUNTS = re.compile(r"interval|every|freq|frecuen|period[iz]|repe|recurr|cada|alle|tous|turnus|value|haufig")


def pick_interval(picks: Picks) -> None:
    """Picks one column of intervals, a number and its unit, or columns of ticks."""
    layout, share = picks.layout, picks.contents.share
    repeats, units = picks.candidates("interval"), picks.candidates("interval_unit")
    if _pick_ticks(picks, repeats):
        return
    metered = [column for column in repeats if read_header(layout.titles[column]).unit in words.METERS]
    if len(metered) < len(repeats) or "interval" in layout.columns:
        picks.assign("meter_interval", metered, is_bare_number)
    # "Interval 3" beside "Frequency MONTHLY" is a value and its unit.
    if worded := [column for column in repeats + units if share(column, is_unit) == 1]:
        numbers = [column for column in repeats if share(column, is_bare_number) == 1]
        counting = [column for column in numbers if _counts(picks, column, worded[0])]
        if not picks.assign("interval", counting) and numbers:
            picks.assign("interval", worded)
    picks.assign("interval", repeats, is_interval)
    picks.assign("interval", [at for at in repeats if not picks.contents.bears_out(at, "schedule")])
    if "interval" not in layout.columns:
        picks.assign("interval", picks.candidates("meter_interval"))
        _guess_interval(picks)
    if "interval" not in layout.columns:
        _pick_ticks(picks, [], fewest=2)
    if (column := layout.columns.get("interval")) is not None and share(column, is_bare_number):
        beside = [at for at in (column + 1,) if at < len(layout.titles) and share(at, is_unit) == 1]
        # SAP calls both the cycle's unit and the work's "Unit".
        picks.assign(
            "interval_unit", [*beside, *units, *(at for at in repeats if share(at, is_unit))], is_unit
        )


def _counts(picks: Picks, column: int, unit: int) -> bool:
    """Whether the numbers count the units. "Monthly" needs none, so beside it they may be anything."""
    title, contents = picks.layout.titles[column], picks.contents
    if not contents.mostly(unit, lambda cell: folded(cell) in words.ADVERBS):
        return True
    header = read_header(title)
    if header.unit or header.per or not _COUNTS.search(" ".join(header_words(title))):
        return False
    pairs = {
        (text_of(one), words.ADVERBS.get(folded(two))) for one, two in contents.side_by_side(column, unit)
    }
    days = [
        (int(one), span[0] * DAYS_IN[span[1]])
        for one, span in pairs
        if span and re.fullmatch("[0-9]{1,5}", one)
    ]
    if "interval" not in read_header(picks.layout.titles[unit]).ranks or all(
        number < 2 for number, _ in days
    ):
        return True
    # 30 beside "Monthly" and 12 beside "Annual" say the same again, in days or in months.
    for size in (1, 7, DAYS_IN["months"]):
        if all(0.9 < number * size / length < 1.1 for number, length in days):
            picks.passed_over.add(column)
            return False
    # So may visits a year. As "12 monthly" is an interval too, that stays a rival, which gets a note.
    return len(days) == 1 or not all(0.9 < number * length / 365 < 1.1 for number, length in days)


def _pick_ticks(picks: Picks, repeats: list[int], fewest: int = _FEWEST_TICKS) -> bool:
    """Says whether ticks give the interval. Beside a column of intervals, those of a year give the month."""
    layout, contents = picks.layout, picks.contents
    if layout.ticks or layout.system:
        return False
    year = year_columns(layout.titles)
    if any(contents.mostly(at, lambda cell: is_bare_number(cell) and not is_flag(cell)) for at in year):
        year = {}  # hours or costs by month
    ticks = picks.free(year or interval_columns(layout.titles))
    if len(ticks) < fewest or (
        fewest < _FEWEST_TICKS and not all(contents.mostly(at, is_flag) for at in ticks)
    ):
        return False
    others = [at for at in repeats if at not in ticks and (not year or contents.filled(at))]
    field = "month" if others or "interval" in layout.columns else "interval"
    if field in picks.settled or field in layout.columns or (field == "month" and not year):
        return False
    layout.columns[field], layout.ticks, layout.ticked, layout.tick_months = ticks[0], ticks, field, year
    return field == "interval"


def _guess_interval(picks: Picks) -> None:
    """Under a header that we do not know, cells such as "Monthly" speak for themselves."""
    layout, contents = picks.layout, picks.contents

    def is_spelt_out(cell: Cell) -> bool:
        return len(text_of(cell)) > 4 and is_worded_interval(cell) and not FITS["next_due"](cell)

    unknown = [at for at in picks.free() if not read_header(layout.titles[at]).ranks]
    found = [at for at in unknown if contents.mostly(at, is_spelt_out)]
    if len(found) == 1 and picks.assign("interval", found):
        layout.guessed.add("interval")
        text = f"'{layout.title('interval')}' is taken as the interval, by its cells."
        layout.questions.append(Question(text, column_choices("interval", []), blocking=False))
