"""Side tables from files: those among a scenario's rules, and those that the whole site keeps."""

from typing import Literal

import msgspec
from fastapi import APIRouter

import pmsp
from pmsp.app import answers, files
from pmsp.app.models.scenarios import Scenario, TableLoaded
from pmsp.app.routes.given import FILE_BODY, Answers, ScenarioToChange, Upload, Work
from pmsp.app.routes.scenarios import view_of, with_rules
from pmsp.app.store.scenarios import StoredScenario
from pmsp.app.store.sites import NewFile, Options, SiteChange
from pmsp.app.tables import TABLES, as_file
from pmsp.app.workspace import Workspace

router = APIRouter(prefix="/scenarios/{scenario_id}/tables", tags=["Side tables"])

RuleTable = Literal["crew", "production", "readings"]
# The keys of `TABLES`.
SiteTable = Literal["readings"]

# The list's answers that hold for its tables too, unless a table's own say otherwise.
_SHARED = ("date_order", "decimal", "means")


@router.put("/{table}", openapi_extra=FILE_BODY)
def load_table(
    work: Work, scenario: ScenarioToChange, table: RuleTable, upload: Upload, given: Answers
) -> TableLoaded:
    """Replace the scenario's crews, production calendar or readings with those in a file."""
    read = _read(work, scenario, table, upload, given)
    changed = with_rules(work, scenario, f"new {table} table", {table: msgspec.to_builtins(list(read.rows))})
    return TableLoaded(scenario=changed, rows=len(read.rows), notes=list(read.notes))


@router.post("/{table}", openapi_extra=FILE_BODY)
def add_to_table(
    work: Work, scenario: ScenarioToChange, table: SiteTable, upload: Upload, given: Answers
) -> TableLoaded:
    """Add a file's rows to those of the whole site. A reading replaces one of the same meter and day."""
    site, kind = work.sites.get(scenario.list_id), TABLES[table]
    read, old = (
        _read(work, scenario, table, upload, given),
        work.reader.table(site.contents, scenario.rules, table),
    )
    known = set(old)
    if new := [row for row in read.rows if row not in known]:
        rows = kind.merged(work.reader.rows(site.contents, table), read.rows)
        work.sites.record(SiteChange(site, {table: as_file(rows)}), f"addition of {table}")
    return TableLoaded(
        scenario=view_of(work, work.scenarios.get(scenario.id)),
        rows=len(new),
        notes=list(read.notes),
        replaced=len(old) - len(kind.without(old, new)),
    )


@router.delete("/{table}")
def empty_table(work: Work, scenario: ScenarioToChange, table: SiteTable) -> Scenario:
    """Take away the site's rows, and those that the scenario has from its rules or the workbook."""
    site = SiteChange(work.sites.get(scenario.list_id), {table: None})
    return with_rules(work, scenario, f"removal of the {table}", {table: []}, site)


def _read(
    work: Workspace, scenario: StoredScenario, table: RuleTable, upload: NewFile, given: Options
) -> pmsp.SideTable:
    """With the list, a craft, line or asset that it lacks is named with its row."""
    contents = work.sites.get(scenario.list_id).contents
    shared = {name: value for name, value in contents.reading.items() if name in _SHARED}
    jobs = work.reader.preview(contents, scenario.rules).jobs
    with files.as_file(*upload) as path:
        return pmsp.read_side_table(path, table, jobs=jobs, **answers.merged(shared, given))
