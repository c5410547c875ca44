"""Headers under which a row has a mark: intervals, the months of the year, or its quarters."""

import re
from collections.abc import Sequence
from functools import lru_cache

from pmsp.readers.tables.columns.contents import is_worded_interval
from pmsp.readers.tables.headers import read_header
from pmsp.values import words
from pmsp.values.cells import folded

_FEWEST_MONTHS = 6
_INITIALS = re.compile("[je]fmamjjasond")
_QUARTER = re.compile(
    r"\b(?:[qt]|qtr|quarter|quartal|trim\w*)[ .]*([1-4])\b"
    r"|\b([1-4])(?:st|nd|rd|th|er|e|o)?[ .]*(?:qtr|quart|trim|[qt]\b)"
)


def interval_columns(titles: Sequence[str]) -> list[int]:
    """The columns headed "Weekly", "Monthly" and so on."""
    return [
        column
        for column, title in enumerate(titles)
        if (is_worded_interval(title) or folded(title).replace("-", "") in words.TWO_WAYS)
        and not (read_header(title).ranks or folded(title) in words.WEEKDAYS or folded(title) in words.MONTHS)
    ]


def year_columns(titles: Sequence[str]) -> dict[int, range]:
    """The months of each column, if the header goes through the year by months or by quarters."""
    spans = {column: span for column, title in enumerate(titles) if (span := _months_of(title))}
    for width, fewest in ((1, _FEWEST_MONTHS), (3, 4)):
        found = {column: span for column, span in spans.items() if len(span) == width}
        if len(set(found.values())) == len(found) >= fewest:
            return found
    if run := _INITIALS.search("".join(title.lower()[0] if len(title) == 1 else " " for title in titles)):
        return {run.start() + month: range(month + 1, month + 2) for month in range(12)}
    return {}


@lru_cache(maxsize=2**10)
def _months_of(title: str) -> range:
    text = folded(title[:60])
    if found := re.fullmatch(
        r"([a-z]+)\.?(?:[ '/-]*(?:20)?\d\d)?|20\d\d-(0[1-9]|1[0-2])(?:-01[ 0:]*)?", text
    ):
        month = int(found[2]) if found[2] else words.MONTHS.get(found[1], 0)
        return range(month, month + 1) if month else range(0)
    if found := _QUARTER.search(text.replace("_", " ")):
        first = 3 * int(found[1] or found[2]) - 2
        return range(first, first + 3)
    return range(0)
