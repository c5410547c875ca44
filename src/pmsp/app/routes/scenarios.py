"""Scenarios: their rules, their history, and how they compare."""

from functools import cache
from typing import Literal

import holidays
import msgspec
from fastapi import APIRouter

import pmsp
from pmsp.app import files
from pmsp.app.models.plans import Compared
from pmsp.app.models.scenarios import Named, PlanState, RuleValues, Scenario, TableLoaded
from pmsp.app.refusals import ConflictError
from pmsp.app.routes.given import FILE_BODY, ScenarioToChange, TheList, TheScenario, Upload, Work
from pmsp.app.routes.plans import figures_of
from pmsp.app.store.lists import Options
from pmsp.app.store.scenarios import StoredScenario
from pmsp.app.workspace import Workspace, is_outdated, readings_in

router = APIRouter(tags=["Scenarios"])

SideTable = Literal["crew", "production", "readings"]


@router.get("/lists/{list_id}/scenarios")
def compare_scenarios(work: Work, stored: TheList) -> list[Compared]:
    """A list's scenarios with the figures of their plans, the oldest first."""
    return [
        Compared(
            scenario=view_of(work, scenario), plan=figures_of(work, scenario.plan) if scenario.plan else None
        )
        for scenario in work.scenarios.of_list(stored.id)
    ]


@router.get("/scenarios/{scenario_id}")
def get_scenario(work: Work, scenario: TheScenario) -> Scenario:
    """A scenario as it stands."""
    return view_of(work, scenario)


@router.post("/scenarios/{scenario_id}/copies", status_code=201)
def copy_scenario(work: Work, scenario: TheScenario, named: Named) -> Scenario:
    """A new scenario with the same rules and plan."""
    return view_of(work, work.scenarios.add(scenario.list_id, named.name, scenario.rules, scenario.plan))


@router.put("/scenarios/{scenario_id}/name")
def rename_scenario(work: Work, scenario: ScenarioToChange, named: Named) -> Scenario:
    """Give a scenario another name."""
    return view_of(work, work.scenarios.rename(scenario, named.name))


@router.delete("/scenarios/{scenario_id}", status_code=204)
def delete_scenario(work: Work, scenario: ScenarioToChange) -> None:
    """Delete a scenario, unless it is its list's last."""
    if len(work.scenarios.of_list(scenario.list_id)) == 1:
        raise ConflictError("This is the list's only scenario. Delete the list instead.")
    work.scenarios.delete(scenario)


@router.patch("/scenarios/{scenario_id}/rules")
def change_rules(work: Work, scenario: ScenarioToChange, changes: RuleValues) -> Scenario:
    """Change the rules that are given, and keep the others. The plan stays, and is then outdated."""
    return _with_rules(work, scenario, "change of rules", changes.model_dump(mode="json", exclude_unset=True))


@router.put("/scenarios/{scenario_id}/tables/{table}", openapi_extra=FILE_BODY)
def load_table(
    work: Work,
    scenario: ScenarioToChange,
    table: SideTable,
    upload: Upload,
    date_order: Literal["dmy", "mdy", "ymd"] | None = None,
    decimal: Literal["point", "comma"] | None = None,
) -> TableLoaded:
    """Replace the crews, the production calendar or the readings with those in a file."""
    stored = work.lists.get(scenario.list_id)
    with files.as_file(upload.name, upload.content) as path, files.hiding(work.path_of(stored).parent):
        if date_order or decimal or work.preview(stored, stored.reading, scenario.rules).jobs is None:
            alone = pmsp.read_side_table(path, table, date_order=date_order, decimal=decimal)
            rows, notes = alone.rows, alone.notes
        else:
            # With the list, a craft, line or asset that it lacks is named with its row.
            options: Options = {**readings_in(scenario.rules), **stored.reading, table: path}
            jobs = pmsp.read_jobs(work.path_of(stored), **options)
            rows, notes = getattr(jobs.rules, table), tuple(note for note in jobs.notes if path.name in note)
    changed = _with_rules(work, scenario, f"new {table} table", {table: msgspec.to_builtins(list(rows))})
    return TableLoaded(scenario=changed, rows=len(rows), notes=list(notes))


@router.post("/scenarios/{scenario_id}/undo")
def undo(work: Work, scenario: ScenarioToChange) -> Scenario:
    """Take back the last change of rules, run, move or lock."""
    return view_of(work, work.scenarios.step(scenario, -1))


@router.post("/scenarios/{scenario_id}/redo")
def redo(work: Work, scenario: ScenarioToChange) -> Scenario:
    """Make the change again that was last taken back."""
    return view_of(work, work.scenarios.step(scenario, 1))


@router.get("/holidays")
@cache
def holiday_places() -> dict[str, list[str]]:
    """The countries whose public holidays are known, each with its regions."""
    return holidays.list_supported_countries(include_aliases=False)


def view_of(work: Workspace, scenario: StoredScenario) -> Scenario:
    """The answer that shows a scenario."""
    stored, plan = work.lists.get(scenario.list_id), scenario.plan
    rules = work.own_rules(stored, scenario.rules) | scenario.rules
    readings = rules.pop("readings", ())
    return Scenario(
        id=scenario.id,
        list_id=scenario.list_id,
        name=scenario.name,
        revision=scenario.revision,
        rules=RuleValues(**rules),
        readings=len(readings),
        plan=PlanState(id=plan.id, made=plan.made, outdated=is_outdated(scenario, stored)) if plan else None,
        running=work.runs.is_running(scenario.id),
        undo=scenario.undo,
        redo=scenario.redo,
    )


def _with_rules(work: Workspace, scenario: StoredScenario, label: str, changes: Options) -> Scenario:
    own = work.own_rules(work.lists.get(scenario.list_id), scenario.rules)
    # An empty table is kept only where it switches off a sheet of the workbook.
    rules = {
        name: value
        for name, value in (scenario.rules | changes).items()
        if value not in (None, "", [], {}) or (value == [] and name in own)
    }
    # The default start depends on today, and a saved scenario must not.
    rules["start"] = str(pmsp.Rules.from_dict(rules).start)
    return view_of(
        work, scenario if rules == scenario.rules else work.scenarios.record(scenario, label, rules)
    )
