"""Completions and a backlog under the names of their job list."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import compress

from msgspec import structs

from pmsp.base.files import naming
from pmsp.base.wording import listed
from pmsp.jobs.crews import craft_key
from pmsp.jobs.job import Job
from pmsp.jobs.side_tables import Crew
from pmsp.people.person import Person
from pmsp.readers.side_tables.names import asked, misspelt, names_in
from pmsp.readers.side_tables.side_table import TableFile, in_file
from pmsp.readers.tables.findings import Findings
from pmsp.values.cells import folded


def fitted(table: TableFile, jobs: Sequence[Job], crews: Sequence[Crew | Person]) -> TableFile:
    """The table with the list's assets and crafts. Raises `InputError` for a craft that is likely a slip."""
    table = _with_known_assets(table, jobs)
    if table.kind == "done":
        return table
    crafts = [job.craft for job in jobs] + [name for row in crews for name in names_in(row, "craft")]
    return _with_known_crafts(_without_listed_jobs(table, jobs), crafts)


def _with_known_assets(table: TableFile, jobs: Sequence[Job]) -> TableFile:
    """Where one name stands at several sites, the list has added the site, as in "Boiler (North)"."""
    placed = {folded(asset): asset for asset in {job.asset for job in jobs} if asset.endswith(")")}
    if not (placed and table.sites):
        return table
    rows = []
    for row, (site, location) in zip(table.rows, table.sites, strict=True):
        names = (f"{row.asset} ({site}) ({location})", f"{row.asset} ({site})", f"{row.asset} ({location})")
        asset = next(filter(None, map(placed.get, map(folded, names))), None)
        rows.append(structs.replace(row, asset=asset) if asset else row)
    return replace(table, rows=tuple(rows))


def _without_listed_jobs(table: TableFile, jobs: Sequence[Job]) -> TableFile:
    """Where an export does not say what made an order, one that is named as a job is that job's."""
    own = {(folded(job.asset), folded(job.name)) for job in jobs}
    is_job = [row.state != "finished" and (folded(row.asset), folded(row.job)) in own for row in table.rows]
    if not any(is_job):
        return table
    orders = listed(list(dict.fromkeys(row.order for row in compress(table.rows, is_job))))
    if table.is_extra_work:
        note = f"Planned as further work, though the list has a job of that asset and name: {orders}."
        return replace(table, notes=(*table.notes, *in_file(table.path, [note])))
    note = f"Left out of the backlog, as the list plans a job of that asset and name: {orders}."
    kept = [not each for each in is_job]
    rows, places = tuple(compress(table.rows, kept)), tuple(compress(table.places, kept))
    return replace(
        table, rows=rows, places=places, sites=(), notes=(*table.notes, *in_file(table.path, [note]))
    )


def _with_known_crafts(table: TableFile, crafts: Sequence[str]) -> TableFile:
    """The backlog with each craft spelt as the jobs or the crews have it. Raises `InputError` for a slip."""
    known = {craft_key(craft): craft for craft in reversed(list(dict.fromkeys(crafts))) if craft}
    names, problems = sorted(known.values()), Findings()
    spelt, slips = {}, {}
    for craft in dict.fromkeys(row.craft for row in table.rows if row.state != "finished"):
        if craft_key(craft) not in known and (meant := misspelt(craft, names)):
            unknown = f"no job or crew has the craft '{craft}' (did you mean '{meant}'?)"
            slips[craft] = asked(problems, unknown, craft, {f"It is '{meant}'": meant})
        spelt[craft] = known.setdefault(craft_key(craft), craft)
    for row, place in zip(table.rows, table.places, strict=True):
        if row.craft in slips and row.state != "finished":
            problems.add(*place, slips[row.craft])
    with naming(table.path):
        problems.refuse_if_any()
    rows = (
        row if spelt.get(row.craft, row.craft) == row.craft else structs.replace(row, craft=spelt[row.craft])
        for row in table.rows
    )
    return replace(table, rows=tuple(rows))
