"""A row's marks under intervals, months or quarters, as the text that they stand for."""

from collections.abc import Mapping

from pmsp.readers.tables.columns.contents import is_written_date, names_months
from pmsp.readers.tables.layout import Layout
from pmsp.values import dates, words
from pmsp.values.cells import Cell, folded, says_nothing
from pmsp.values.named_days import parse_months

_MONTHS = words.MONTH_NAMES["en"]


def ticked(layout: Layout, row: list[Cell]) -> str:
    """What the marks say. Several intervals, or an unknown mark, make a text that is refused."""
    cells = ((at, row[at]) for at in layout.ticks if at < len(row))
    marks = {at: cell for at, cell in cells if not says_nothing(cell) and folded(cell) not in words.NO}
    if layout.tick_months and (when := _times_of_year(marks, layout.tick_months)) is not None:
        return when
    return " + ".join(
        layout.titles[at] + f": {folded(mark)}" * (folded(mark) not in words.YES)
        for at, mark in marks.items()
    )


def _times_of_year(marks: Mapping[int, Cell], spans: Mapping[int, range]) -> str | None:
    # Any one sign will do as a tick, but several may stand for several jobs.
    alike = len(set(map(folded, marks.values()))) == 1
    parts = []
    for column, mark in marks.items():
        span, text = spans[column], folded(mark)
        if names_months(mark) and parse_months(mark) <= set(span):
            parts += [_MONTHS[month - 1] for month in sorted(parse_months(mark))]
        elif is_written_date(mark) and (
            days := [d for d in dates.readings(mark).values() if d.month in span]
        ):
            parts.append(f"{days[0].day} {_MONTHS[days[0].month - 1]}")
        elif text in words.YES or (alike and len(text) <= 2 and not text.isdigit()):
            parts.append(_MONTHS[span[0] - 1] if len(span) == 1 else f"Q{span[-1] // 3}")
        else:
            return None
    if sorted(parts) == sorted(_MONTHS):
        return "Monthly"
    return "every year in each of " * any(part[0] == "Q" for part in parts) + ", ".join(parts)
