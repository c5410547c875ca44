"""From a sheet to its layout."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence

from pmsp.readers.formats.book import Sheet
from pmsp.readers.systems import System, system_of
from pmsp.readers.tables.columns import lookalikes
from pmsp.readers.tables.columns.contents import (
    FITS,
    is_bare_number,
    is_interval,
    is_time_unit,
    is_worded_interval,
)
from pmsp.readers.tables.columns.labels import pick_area, pick_record_id, pick_team
from pmsp.readers.tables.columns.meters import pick_readings
from pmsp.readers.tables.columns.picks import Picks
from pmsp.readers.tables.columns.rivals import question_rivals
from pmsp.readers.tables.columns.subjects import pick_asset, pick_job, pick_site
from pmsp.readers.tables.columns.unused import question_unused
from pmsp.readers.tables.fields import COST_FIELDS, READING_FIELDS, WORK_FIELDS
from pmsp.readers.tables.headers import (
    fields,
    header_keys,
    is_hinted,
    is_total,
    is_unit_word,
    name_key,
    read_header,
)
from pmsp.readers.tables.layout import Layout, columns_headed, header_score, likeliest_header
from pmsp.readers.tables.questions import Question, column_choices
from pmsp.values import words
from pmsp.values.cells import Cell, folded, says_nothing, text_of
from pmsp.values.intervals import is_unit

_FEWEST_TICKS = 3
_VALUE = set("value every no. valor wert valeur".split())
_CURRENCY = re.compile("[$€£]|R[$]|EUR|USD|GBP|CHF")
_PICKED_APART = {
    "asset",
    "item",
    "job",
    "interval",
    "interval_unit",
    "reading_date",
    "record_id",
    *READING_FIELDS,
}


def layout_of(sheet: Sheet, chosen: Mapping[str, str], *, register: bool = False) -> Layout:
    """The sheet's header and fields. It may lack any field, an interval too.

    Args:
        sheet: It holds at least one cell.
        chosen: The user's own choice of header by field. An empty one leaves the field unread.
        register: The sheet lists assets, and not jobs.
    """
    layout = find_header(sheet, chosen)
    picks, system = Picks(layout, chosen), system_of(layout.titles)
    for field, wanted in chosen.items():
        if columns := columns_headed(wanted, layout.titles):
            layout.columns[field] = columns[0]
            layout.added |= {field: columns[1:]} if field in (*WORK_FIELDS, *COST_FIELDS) else {}
            picks.settled.add(field)
    by_user = set(picks.settled)
    lookalikes.set_aside_identifiers(picks)
    if not register:
        _pick_system_names(picks, system)
        _pick_interval(picks)
    lookalikes.set_aside(picks)
    pick_readings(picks, register=register)
    pick_asset(picks, register=register)
    _pick_others(picks, by_user)
    if not register:
        pick_job(picks)
        pick_site(picks)
        pick_record_id(picks)
        pick_team(picks)
    pick_area(picks)
    if not register:
        question_rivals(picks, by_user)
        question_unused(picks)
    spoken = Counter(read_header(layout.titles[column]).language for column in layout.columns.values())
    layout.language = max(spoken.keys() - {""}, key=lambda each: (spoken[each], each), default="en")
    return layout


def find_header(sheet: Sheet, chosen: Mapping[str, str]) -> Layout:
    """A layout with its header found, and no columns picked."""
    (complete, known), at = likeliest_header(sheet.rows, chosen)
    if not complete and known < 2:
        # A title has fewer cells than the header under it.
        top = next(index for index, row in enumerate(sheet.rows) if _width(row))
        widest = max(range(top, min(at + 10, len(sheet.rows))), key=lambda index: _width(sheet.rows[index]))
        at = at if known and _width(sheet.rows[at]) >= _width(sheet.rows[widest]) - 1 > 0 else widest
    titles = [text_of(cell) for cell in sheet.rows[at]]
    joined = _with_second_row(titles, sheet.rows[at + 1]) if at + 1 < len(sheet.rows) else None
    return Layout(sheet, at, at + 1 + bool(joined), joined or titles, {})


def _width(row: Sequence[Cell]) -> int:
    return sum(cell != "" for cell in row)


def _with_second_row(titles: Sequence[str], row: Sequence[Cell]) -> list[str] | None:
    """The header joined with the row below, if that only holds units or parts: "[min]", "Value", "Unit"."""
    joined, above = list(titles), ""
    for column, (title, cell) in enumerate(zip(titles, row, strict=False)):
        part, above = text_of(cell).strip("()[]").removeprefix("in "), title or above
        if says_nothing(part) or folded(part) in _VALUE:
            continue
        if "asset" in read_header(title).ranks:
            return None
        if is_unit_word(folded(part)) or _CURRENCY.fullmatch(part):
            joined[column] = f"{above} ({part})"
        elif read_header(part).ranks and not is_hinted(part) and not re.search(r"\d", part):
            joined[column] = part
        else:
            return None
    return joined if joined != titles and header_score(joined, {})[0] else None


def _pick_system_names(picks: Picks, system: System) -> None:
    layout = picks.layout
    layout.system, keys = system.key, [header_keys(title) for title in layout.titles]

    def headed(names: str) -> list[int]:
        wanted = [name_key(name) for name in names.split(",") if name.strip()]
        # A whole header comes before one that has the name in part.
        return [at for part in (0, 1) for key in wanted for at, own in enumerate(keys) if own[part] == key]

    for field, names in system.names.items():
        overruled = field in WORK_FIELDS and not picks.settled.isdisjoint(WORK_FIELDS)
        if not overruled and picks.assign(field, headed(names), system.fits.get(field)):
            picks.settled.add(field)
    picks.passed_over = set(picks.free(headed(system.passed_over)))


def _pick_interval(picks: Picks) -> None:
    layout, share = picks.layout, picks.contents.share
    repeats, units = picks.candidates("interval"), picks.candidates("interval_unit")
    ticks = (
        [] if "interval" in layout.columns or "interval" in picks.settled else _tick_columns(layout.titles)
    )
    if ticks and not picks.free(set(repeats) - set(ticks)):
        layout.columns["interval"], layout.ticks = ticks[0], ticks
        return
    metered = [column for column in repeats if read_header(layout.titles[column]).unit in words.METERS]
    if len(metered) < len(repeats) or "interval" in layout.columns:
        picks.assign("meter_interval", metered, is_bare_number)
    # "Interval 3" beside "Frequency MONTHLY" is a value and its unit.
    if any(share(column, is_unit) == 1 for column in repeats + units):
        picks.assign("interval", [column for column in repeats if share(column, is_bare_number) == 1])
    picks.assign("interval", repeats, is_interval)
    picks.assign("interval", [at for at in repeats if not picks.contents.bears_out(at, "schedule")])
    if "interval" not in layout.columns:
        picks.assign("interval", picks.candidates("meter_interval"))
        _guess_interval(picks)
    if (column := layout.columns.get("interval")) is not None and share(column, is_bare_number):
        beside = [at for at in (column + 1,) if at < len(layout.titles) and share(at, is_unit) == 1]
        # SAP calls both the cycle's unit and the work's "Unit".
        picks.assign("interval_unit", [*beside, *units, *repeats], is_unit)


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


def _tick_columns(titles: Sequence[str]) -> list[int]:
    found = [
        column
        for column, title in enumerate(titles)
        if (is_worded_interval(title) or folded(title).replace("-", "") in words.TWO_WAYS)
        and not (read_header(title).ranks or folded(title) in words.WEEKDAYS or folded(title) in words.MONTHS)
    ]
    return found if len(found) >= _FEWEST_TICKS else []


def _pick_others(picks: Picks, by_user: set[str]) -> None:
    layout, columns = picks.layout, picks.layout.columns
    for field in fields():
        if field in _PICKED_APART or (field == "man_hours" and "hours" in columns.keys() & picks.settled):
            continue
        found = picks.candidates(field)
        ambiguous = any(len(read_header(layout.titles[at]).ranks) > 1 for at in found)
        doubtful = ambiguous or field in ("hours_unit", "parts_cost")
        picks.assign(field, found, FITS.get(field) if doubtful else None)
    work = columns.get("man_hours", columns.get("hours", len(layout.titles)))
    if work + 1 < len(layout.titles) and picks.contents.share(work + 1, is_time_unit) == 1:
        picks.assign("hours_unit", [work + 1])
    # Our own pair of headers, "Hours" and "Crew", gives man-hours and the people who share them.
    if {"hours", "crew"} <= columns.keys() and "man_hours" not in columns and "hours" not in by_user:
        pair = [header_keys(layout.title(field))[1] for field in ("hours", "crew")]
        if pair == ["hours", "crew"] or is_total(layout.title("hours")):
            columns["man_hours"] = columns.pop("hours")
    for field, needless in (("man_hours", ("hours",)), ("cost", ("labour_cost", "parts_cost"))):
        for other in needless if field in columns else ():
            columns.pop(other, None)
