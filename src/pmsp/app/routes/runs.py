"""Levelling a scenario."""

from contextlib import nullcontext, suppress

from fastapi import APIRouter

import pmsp
from pmsp.app.models.runs import RunRequest, RunState
from pmsp.app.plan_files import shares_a_job
from pmsp.app.refusals import ConflictError
from pmsp.app.remarks import remarks_on
from pmsp.app.routes.given import ScenarioToChange, TheScenario, Work
from pmsp.app.store.scenarios import StoredPlan
from pmsp.app.store.sites import LIST, Contents, Options
from pmsp.app.tables import source_of
from pmsp.app.worker import Levelled, Task
from pmsp.app.workspace import Workspace, plan_of, with_pins

router = APIRouter(prefix="/scenarios/{scenario_id}/run", tags=["Levelling"])


@router.post("", status_code=202)
def level(work: Work, scenario: ScenarioToChange, asked: RunRequest | None = None) -> RunState:
    """Start levelling in a worker process. The scenario cannot be changed until that ends."""
    asked, site = asked or RunRequest(), work.sites.get(scenario.list_id)
    rules = scenario.rules | ({"start": str(asked.start)} if asked.start else {})
    source, jobs = source_of(site.contents), work.reader.jobs(site.contents, rules)
    if blocking := [each.text for each in remarks_on(jobs, rules, {}) if each.blocks]:
        raise ConflictError(f"The rules need a change first. {' '.join(blocking)}")
    before, plan = None, plan_of(scenario) if asked.few_moves else scenario.plan
    # A fresh plan can do without one that is damaged, or of other jobs.
    with nullcontext() if asked.few_moves else suppress(ConflictError):
        before = _to_go_on_from(work, plan, jobs) if plan else None
    if plan and not before and plan.source != source:
        rules = with_pins(rules, [])
    task = Task(
        path=work.reader.path_of(source),
        options=source.reading | work.reader.in_force(source, rules),
        source=source,
        asked=asked,
        before=before,
        continues=asked.few_moves or _has_a_past(plan, source, rules),
        is_current=plan is not None and (plan.source, plan.rules) == (source, rules),
    )

    def keep(levelled: Levelled) -> None:
        label = "update of the plan" if asked.few_moves else "levelling"
        work.scenarios.record(scenario, label, with_pins(rules, levelled.pins), levelled.plan)

    return work.runs.begin(scenario.id, task, keep).state


def _has_a_past(plan: StoredPlan | None, source: Contents, rules: Options) -> bool:
    """Whether even a fresh plan needs the one before: for what was done, locked or frozen."""
    return plan is not None and bool(
        plan.continues
        or plan.source.files.get(LIST) != source.files[LIST]
        or rules.keys() & {"pins", "freeze"}
    )


def _to_go_on_from(work: Workspace, plan: StoredPlan, jobs: pmsp.JobList) -> bytes:
    if not shares_a_job(work.book(plan).plan, jobs):
        raise ConflictError("The list has none of the plan's jobs, so no date can be kept. Level it afresh.")
    return work.packed(plan)


@router.get("")
def follow_run(work: Work, scenario: TheScenario) -> RunState:
    """How far the scenario's latest run has come, with the loads of its best plan so far."""
    state = work.runs.last(scenario.id).state.model_copy()
    if state.before:
        none = [0.0] * len(state.weeks)
        loads = [
            pmsp.ResourceLoad(name, state.unit, 0, before, state.loads.get(name, none), [None] * len(none))  # type: ignore[arg-type]
            for name, before in state.before.items()
        ]
        state.chart = pmsp.load_chart(loads, state.weeks)
    return state


@router.post("/stop")
def stop_run(work: Work, scenario: TheScenario) -> RunState:
    """End the search early, and keep the best plan so far, unless the scenario's own is better."""
    run = work.runs.last(scenario.id)
    run.stop()
    return run.state


@router.delete("")
def cancel_run(work: Work, scenario: TheScenario) -> RunState:
    """End the worker at once. The scenario keeps the plan that it had."""
    run = work.runs.last(scenario.id)
    run.cancel()
    return run.state
