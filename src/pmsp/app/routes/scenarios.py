"""Scenarios: their rules, their history, and how they compare."""

import datetime
from contextlib import suppress
from functools import cache
from typing import Annotated

import holidays
from fastapi import APIRouter, Query

import pmsp
from pmsp.app.answers import remember_answers
from pmsp.app.models.plans import Compared
from pmsp.app.models.scenarios import Holidays, Named, PlanState, RuleValues, Scenario
from pmsp.app.refusals import ConflictError, DamagedError, StaleError
from pmsp.app.remarks import remarks_on
from pmsp.app.routes.given import ScenarioToChange, TheScenario, TheSite, Work
from pmsp.app.routes.plans import figures_of
from pmsp.app.store.history import Direction
from pmsp.app.store.scenarios import StoredScenario
from pmsp.app.store.sites import LIST, Options, SiteChange
from pmsp.app.tables import READINGS
from pmsp.app.workspace import Workspace, is_outdated
from pmsp.base import choices

router = APIRouter(tags=["Scenarios"])

_DEFAULTS = {"tolerance_early": choices.TOLERANCE_EARLY, "tolerance_late": choices.TOLERANCE_LATE}
_ListRevision = Annotated[
    int | None, Query(description="The site's revision last seen, as undo covers it too.")
]


@router.get("/lists/{list_id}/scenarios")
def compare_scenarios(work: Work, site: TheSite) -> list[Compared]:
    """A site's scenarios with the figures of their plans, the oldest first."""
    compared = []
    for scenario in work.scenarios.of_site(site.id):
        compared.append(Compared(scenario=view_of(work, scenario), plan=None))
        with suppress(DamagedError):
            compared[-1].plan = figures_of(work, scenario.plan) if scenario.plan else None
    return compared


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
    """Delete a scenario, unless it is its site's last."""
    if len(work.scenarios.of_site(scenario.list_id)) == 1:
        raise ConflictError("This is the site's only scenario. Delete the site instead.")
    work.scenarios.delete(scenario)


@router.patch("/scenarios/{scenario_id}/rules")
def change_rules(work: Work, scenario: ScenarioToChange, changes: RuleValues) -> Scenario:
    """Change the rules that are given, and keep the others. The plan stays, and is then outdated."""
    return with_rules(work, scenario, "change of rules", changes.model_dump(mode="json", exclude_unset=True))


@router.post("/scenarios/{scenario_id}/undo")
def undo(
    work: Work,
    scenario: ScenarioToChange,
    list_revision: _ListRevision = None,
    through: Annotated[
        int | None, Query(description="Go on to the change that was this `last_change`.")
    ] = None,
) -> Scenario:
    """Take back the last change to the scenario or to its site."""
    scenario = _step(work, scenario, -1, list_revision)
    while through is not None and scenario.undo and scenario.undo.serial >= through:
        scenario = _step(work, scenario, -1, None)
    return view_of(work, scenario)


@router.post("/scenarios/{scenario_id}/redo")
def redo(work: Work, scenario: ScenarioToChange, list_revision: _ListRevision = None) -> Scenario:
    """Make the change again that was last taken back."""
    return view_of(work, _step(work, scenario, 1, list_revision))


@router.get("/holidays")
@cache
def holiday_places() -> dict[str, list[str]]:
    """The countries whose public holidays are known, each with its regions."""
    return holidays.list_supported_countries(include_aliases=False)


@router.get("/holidays/{place}")
def get_holidays(place: str, first: datetime.date, last: datetime.date) -> Holidays:
    """The public holidays of a country or a region, such as GB-ENG, from one day to another."""
    return Holidays(days=pmsp.holidays_of(place, first, last), regions=pmsp.regions_of(place))


def view_of(work: Workspace, scenario: StoredScenario) -> Scenario:
    """The answer that shows a scenario."""
    site, plan, reader = work.sites.get(scenario.list_id), None, work.reader
    sheets, remarks = reader.sheets(site.contents, scenario.rules), []
    with suppress(ConflictError):  # the list has open questions
        remarks = remarks_on(reader.jobs(site.contents, scenario.rules), scenario.rules, sheets)
    if stored := scenario.plan:
        then, now = ((each.files.get(LIST), each.reading) for each in (stored.source, site.contents))
        plan = PlanState(
            id=stored.id,
            made=stored.made,
            outdated=is_outdated(scenario, site),
            list_changed=then != now,
            continues=stored.continues,
        )
    rules = {
        name: value for name, value in (sheets | scenario.rules).items() if name in RuleValues.model_fields
    }
    return Scenario(
        id=scenario.id,
        list_id=scenario.list_id,
        name=scenario.name,
        revision=scenario.revision,
        rules=RuleValues.model_validate(rules | {READINGS: None}),
        readings=len(reader.table(site.contents, scenario.rules, READINGS)),
        plan=plan,
        running=work.runs.is_running(scenario.id),
        undo=scenario.undo.label if scenario.undo else None,
        redo=scenario.redo.label if scenario.redo else None,
        last_change=scenario.undo.serial if scenario.undo else None,
        defaults=_DEFAULTS,
        remarks=remarks,
    )


def with_rules(
    work: Workspace, scenario: StoredScenario, label: str, changes: Options, site: SiteChange | None = None
) -> Scenario:
    """Record these changes to the rules, with any to the `site`. Raises `InputError` for a bad rule."""
    contents = work.sites.get(scenario.list_id).contents
    sheets = work.reader.sheets(contents, scenario.rules)
    # An empty table is kept only where it switches off a sheet of the workbook.
    rules = {
        name: value
        for name, value in (scenario.rules | changes).items()
        if value not in (None, "", [], {}) or (value == [] and name in sheets)
    }
    # The default start depends on today, and a saved scenario must not.
    rules["start"] = str(pmsp.Rules.from_dict(rules).start)
    work.reader.preview(contents, rules)
    if site or rules != scenario.rules:
        scenario = work.scenarios.record(scenario, label, rules, site=site)
    return view_of(work, scenario)


def _step(work: Workspace, scenario: StoredScenario, by: Direction, revision: int | None) -> StoredScenario:
    before = work.sites.get(scenario.list_id)
    if revision not in (None, before.revision):
        raise StaleError("site")
    scenario = work.scenarios.step(scenario, by)
    if (site := work.sites.get(before.id)).contents.reading != before.contents.reading:
        remember_answers(work, site, scenario.rules)
    return scenario
