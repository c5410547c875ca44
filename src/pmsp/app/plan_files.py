"""Opening a plan file, which the app or the command saved, in a scenario."""

import re
from typing import Any

import msgspec
from pydantic import ValidationError

import pmsp
from pmsp.app import files
from pmsp.app.models.scenarios import RuleValues
from pmsp.app.store.scenarios import NewPlan, StoredScenario
from pmsp.app.store.sites import Contents, NewFile, Options, Site
from pmsp.app.tables import READINGS, source_of
from pmsp.app.workspace import Workspace

_TEXTS = ("tolerance_early", "tolerance_late", "early_cost", "reserve")


def open_plan(work: Workspace, site: Site, scenario: StoredScenario, file: NewFile) -> StoredScenario:
    """Make the file's plan and rules those of the scenario. If the list has moved on, it is outdated.

    Raises:
        InputError: It is no plan by week for this list's jobs.
    """
    with files.as_file(*file) as path:
        plan, name = pmsp.Plan.load(path), path.name
    if not plan.dates or plan.schedule.period != "week":
        raise pmsp.InputError(f"{name} is not a job list's plan by week, and the app opens no other.")
    weeks = plan.schedule.period_starts
    given = plan.rules.to_dict() if plan.rules else {"start": str(weeks[0]), "periods": len(weeks)}
    rules = _as_the_page_has_them(name, given if plan.rules else scenario.rules | given)
    # A table that is the site's own anyway must go on following its exports.
    own = work.reader.sheets(site.contents, rules) | {
        READINGS: work.reader.table(site.contents, {}, READINGS)
    }
    rules = {key: each for key, each in rules.items() if key not in own or given.get(key) != _plain(own[key])}
    jobs = work.reader.jobs(site.contents, rules)
    if not shares_a_job(plan, jobs):
        raise pmsp.InputError(f"{name} has none of this site's jobs.")
    source = source_of(site.contents) if _is_plan_of(jobs, plan) else Contents()
    opened = NewPlan("opened", source, files.packed(plan), continues=True, is_worded=False)
    return work.scenarios.record(scenario, f"opening of {name}", rules, opened)


def shares_a_job(plan: pmsp.Plan, jobs: pmsp.JobList) -> bool:
    """Whether the list has any of the plan's jobs, by its name or by its ID."""
    if any(job.name in plan.dates.get(job.asset, ()) for job in jobs.jobs):
        return True
    gone = sum(change.kind == "gone" for change in pmsp.compare_lists(jobs, plan=plan))
    return gone < sum(map(len, plan.dates.values()))


def _is_plan_of(jobs: pmsp.JobList, plan: pmsp.Plan) -> bool:
    """Whether this list asks for the very work that the plan has."""

    def work(judged: pmsp.Plan) -> list[tuple[object, ...]]:
        return sorted((o.asset, o.job, o.date, o.craft, o.hours) for o in judged.work_orders)

    if pmsp.compare_lists(jobs, plan=plan):
        return False
    checked = pmsp.check(jobs, plan)
    return work(checked) == work(plan) and len(checked.broken_rules) <= len(plan.broken_rules)


def _plain(rows: object) -> object:
    return msgspec.json.decode(msgspec.json.encode(rows))


def _as_the_page_has_them(file_name: str, rules: Options) -> Options:
    """The library takes each rule in several forms, and the routes in one."""
    found = {name: _in_one_form(name, value) for name, value in rules.items() if name != "period"}
    try:
        RuleValues(**found)
    except ValidationError as error:
        rule = str(error.errors()[0]["loc"][0]).replace("_", " ")
        raise pmsp.InputError(
            f"{file_name} gives its {rule} in a form that only the command takes."
        ) from None
    return {name: value for name, value in found.items() if value not in (None, "", [], {})}


def _in_one_form(name: str, value: Any) -> Any:
    items = value if isinstance(value, list) else [value]
    if name in _TEXTS:
        return f"{100 * value:.10g}%" if isinstance(value, int | float) else value
    if name == "working_days":
        return ",".join(items)
    if name in ("shutdown", "no_work"):
        days = [re.findall(r"\d{4}-\d\d-\d\d", str(span)) for span in items]
        return [f"{ends[0]}..{ends[-1]}" if ends else span for ends, span in zip(days, items, strict=True)]
    if name == "capacity" and not isinstance(value, dict) and (len(items) == 1 or "=" in str(value)):
        pairs = (
            each.items() if isinstance(each, dict) else [str(each).rpartition("=")[::2]] for each in items
        )
        return {craft.strip(): hours for own in pairs for craft, hours in own}
    return value
