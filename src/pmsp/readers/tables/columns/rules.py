"""Picking the columns that carry a rule, under whatever words a site has for it."""

import re
import tomllib
from contextlib import suppress
from functools import cache
from importlib import resources

from pmsp.readers.tables.columns import lookalikes
from pmsp.readers.tables.columns.contents import (
    Test,
    is_bare_number,
    is_day_of_month,
    is_interval,
    is_time_unit,
    is_weekday,
    is_written_date,
    is_zone,
    names_months,
)
from pmsp.readers.tables.columns.meters import is_likely_day
from pmsp.readers.tables.columns.picks import Picks
from pmsp.readers.tables.headers import header_words, is_exact, read_header
from pmsp.readers.tables.job_traits import is_live
from pmsp.values.cells import Cell, UnclearError, folded, text_of
from pmsp.values.rates import parse_tolerance

_IN_SERVICE = re.compile(r"install|commission|in service|inbetrieb|instala|puesta en|mise en service")


def _is_tolerance(cell: Cell) -> bool:
    with suppress(UnclearError):
        return bool(parse_tolerance(cell, ".", "days"))
    return False


_CELLS: dict[str, Test] = {
    "paused": lambda cell: is_live(text_of(cell), "") is not None,
    **dict.fromkeys(("extended_date", "ends_on"), lambda cell: is_written_date(cell) or is_likely_day(cell)),
    "max_visits": is_bare_number,
    "first_interval": is_interval,
    "day_of_month": is_day_of_month,
    "weekdays": is_weekday,
    "month": lambda cell: (
        names_months(cell) or folded(cell).lstrip("0").removesuffix(".0") in map(str, range(1, 13))
    ),
    **dict.fromkeys(("tolerance_early", "tolerance_late", "tolerance"), _is_tolerance),
    "timezone": is_zone,
}
_PLAINLY_HEADED = ("extended_date", "ends_on", "max_visits")
_NAMED_SURELY = ("paused", "max_visits", "first_interval")
# These only change what another column says.
_BESIDE = {
    "extended_date": ("next_due", "last_done", "starts_on"),
    **dict.fromkeys(
        ("first_interval", "max_visits", "day_of_month", "month"), ("interval", "meter_interval")
    ),
}


@cache
def _patterns() -> dict[str, list[list[re.Pattern[str]]]]:
    known = tomllib.loads(resources.files(__package__).joinpath("rule_headers.toml").read_text("utf-8"))
    return {
        field: [[re.compile(each.replace("\n", "")) for each in patterns] for patterns in alternatives]
        for field, alternatives in known.items()
    }


def pick_rules(picks: Picks) -> None:
    """A rule needs a header that suggests it, and cells that fit. Known names are left to their fields."""
    layout = picks.layout
    headers = {at: " ".join(header_words(layout.titles[at])) for at in picks.free()}
    for field, alternatives in _patterns().items():
        if (layout.system and field != "timezone") or any(
            is_exact(layout.titles[at]) for at in picks.named.get(field, ()) if field != "weekdays"
        ):
            continue
        for column, text in headers.items():
            suggested = any(all(each.search(text) for each in patterns) for patterns in alternatives)
            if suggested and _bears_out(picks, field, column):
                picks.assign(field, [column])
            elif suggested and field in _NAMED_SURELY and not picks.contents.mostly(column, is_written_date):
                picks.doubtful.setdefault(column, field)
    if "first_interval" in layout.columns:  # it counts from the day on which the asset began to work
        began = [at for at, text in headers.items() if _IN_SERVICE.search(text)]
        picks.assign("cycle_start", [*picks.candidates("starts_on"), *began], is_written_date)


def _means_something_else(picks: Picks, field: str, column: int) -> bool:
    title, header = picks.layout.titles[column], read_header(picks.layout.titles[column])
    numbers = picks.contents.mostly(column, is_bare_number)
    if field in ("day_of_month", "weekdays", "month"):
        # "Days" may count an interval, and in English "Tag" is a name and "Dia" a size.
        spoken = any(read_header(other).language for other in picks.layout.titles)
        english = title.lower().rstrip(".") in ("tag", "dia", "dag") and not spoken
        return (
            english
            or (numbers and "interval" in header.ranks)
            or (is_exact(title) and "active_months" in header.ranks)
        )
    if field == "first_interval" and numbers and not header.unit:
        return "interval" not in header.ranks and "interval" not in folded(title)
    return (
        is_exact(title) or bool(header.per) or (field.startswith("tolerance") and is_time_unit(header.unit))
    )


def _bears_out(picks: Picks, field: str, column: int) -> bool:
    others = [at for each in _BESIDE.get(field, ()) for at in picks.named.get(each, ()) if at != column]
    alone = field == "extended_date" and "next_due" not in read_header(picks.layout.titles[column]).ranks
    if (field in _BESIDE and not (others or alone)) or _means_something_else(picks, field, column):
        return False
    # Under a header that is plain, one cell that fits is a rule, and the others must be answered for.
    enough = 0 if field in _PLAINLY_HEADED else 0.5
    fits = (picks.contents.share(column, _CELLS[field]) or 0) > enough
    return fits and (field != "ends_on" or lookalikes.suits(picks, field, column))
