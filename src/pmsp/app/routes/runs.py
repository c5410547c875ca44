"""Levelling a scenario."""

from fastapi import APIRouter

from pmsp.app.models.runs import RunRequest, RunState
from pmsp.app.routes.given import ScenarioToChange, TheScenario, Work
from pmsp.app.store.scenarios import NewPlan
from pmsp.app.worker import Task
from pmsp.app.workspace import plan_of

router = APIRouter(prefix="/scenarios/{scenario_id}/run", tags=["Levelling"])


@router.post("", status_code=202)
def level(work: Work, scenario: ScenarioToChange, asked: RunRequest | None = None) -> RunState:
    """Start levelling in a worker process. The scenario cannot be changed until that ends."""
    asked, stored = asked or RunRequest(), work.lists.get(scenario.list_id)
    work.jobs(stored, stored.reading, scenario.rules)
    # Only the plan before can tell which visits are pinned.
    has_pins = scenario.plan and scenario.rules.get("pins")
    task = Task(
        path=work.path_of(stored),
        reading=stored.reading,
        rules=scenario.rules,
        initial=work.scenarios.packed_plan(plan_of(scenario).id) if asked.few_moves or has_pins else None,
        keep_dates=None if asked.few_moves else False,
        max_moves=asked.max_moves,
        seconds=asked.seconds,
    )

    def keep(plan: NewPlan) -> None:
        work.scenarios.record(scenario, "levelling", scenario.rules, plan)

    return work.runs.begin(scenario.id, task, keep).state


@router.get("")
def follow_run(work: Work, scenario: TheScenario) -> RunState:
    """How far the scenario's latest run has come, with the loads of its best plan so far."""
    return work.runs.last(scenario.id).state


@router.post("/stop")
def stop_run(work: Work, scenario: TheScenario) -> RunState:
    """End the search early, and keep the best plan so far."""
    run = work.runs.last(scenario.id)
    run.stop()
    return run.state


@router.delete("")
def cancel_run(work: Work, scenario: TheScenario) -> RunState:
    """End the worker at once. The scenario keeps the plan that it had."""
    run = work.runs.last(scenario.id)
    run.cancel()
    return run.state
