"""From a sheet to its layout."""

from collections import Counter
from collections.abc import Mapping

from pmsp.readers.formats.book import Sheet
from pmsp.readers.systems import System, system_of
from pmsp.readers.tables.columns import lookalikes
from pmsp.readers.tables.columns.contents import FITS, is_time_unit
from pmsp.readers.tables.columns.header_rows import find_header
from pmsp.readers.tables.columns.intervals import pick_interval
from pmsp.readers.tables.columns.job_names import pick_job, tell_jobs_apart
from pmsp.readers.tables.columns.labels import pick_area, pick_record_id, pick_team
from pmsp.readers.tables.columns.meters import pick_readings
from pmsp.readers.tables.columns.picks import Picks
from pmsp.readers.tables.columns.rivals import question_rivals
from pmsp.readers.tables.columns.rules import pick_rules
from pmsp.readers.tables.columns.subjects import pick_asset, pick_site
from pmsp.readers.tables.columns.unused import question_unused
from pmsp.readers.tables.fields import COST_FIELDS, READING_FIELDS, WORK_FIELDS
from pmsp.readers.tables.header_scores import columns_headed
from pmsp.readers.tables.headers import fields, header_keys, is_total, name_key, read_header
from pmsp.readers.tables.layout import Layout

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
            layout.added |= {field: columns[1:]} if field in (*WORK_FIELDS, *COST_FIELDS, "job") else {}
            picks.settled.add(field)
    by_user = set(picks.settled)
    lookalikes.set_aside_identifiers(picks)
    if not register:
        _pick_system_names(picks, system)
        pick_rules(picks)
        pick_interval(picks)
    lookalikes.set_aside(picks)
    pick_readings(picks, register=register)
    pick_asset(picks, register=register)
    _pick_others(picks, by_user)
    if not register:
        pick_job(picks)
        pick_site(picks)
        pick_record_id(picks)
        pick_team(picks)
        tell_jobs_apart(picks)
    pick_area(picks)
    if not register:
        question_rivals(picks, by_user)
        question_unused(picks)
    spoken = Counter(read_header(layout.titles[column]).language for column in layout.columns.values())
    layout.language = max(spoken.keys() - {""}, key=lambda each: (spoken[each], each), default="en")
    return layout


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
