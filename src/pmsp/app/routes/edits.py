"""Overruling a plan by hand. The library judges each change."""

from collections.abc import Iterable

import msgspec
from fastapi import APIRouter

import pmsp
from pmsp.app import files
from pmsp.app.models.orders import Lock, Move, Moved, Visit
from pmsp.app.models.scenarios import Scenario
from pmsp.app.orders import marked
from pmsp.app.refusals import NotFoundError
from pmsp.app.routes.given import ScenarioToChange, TheBook, Work
from pmsp.app.routes.scenarios import view_of
from pmsp.app.store.lists import Options
from pmsp.app.store.scenarios import NewPlan, StoredScenario
from pmsp.app.workspace import Workspace, plan_of, require_up_to_date

router = APIRouter(prefix="/scenarios/{scenario_id}/plan", tags=["Overruling"])


@router.post("/moves")
def move_visit(work: Work, scenario: ScenarioToChange, book: TheBook, move: Move) -> Moved:
    """Put a visit, with its asset's other work of that day, on another day. Their locks go along.

    A move that breaks a rule is made all the same, and the answer says which.
    """
    _order(book, move)
    pins = _pins(work, scenario, book)
    plan = pmsp.move_visit(_jobs(work, scenario, scenario.rules), book.plan, **dict(move))
    days = {order.id: order.date for order in plan.work_orders} if pins else {}
    rules = _with_pins(
        scenario, [msgspec.structs.replace(pin, date=days.get(pin.id) or pin.date) for pin in pins]
    )
    if rules != scenario.rules:
        plan = pmsp.check(_jobs(work, scenario, rules), plan)
    plan = marked(plan, [*book.hand_moves, (move.asset, move.to)])
    known = set(book.plan.broken_rules)
    loads = {(short.craft, short.date): short.load for short in book.plan.schedule.shortfalls}
    return Moved(
        scenario=_record(work, scenario, f"move of {move.asset}", rules, plan),
        broken_rules=[broken for broken in plan.broken_rules if broken not in known],
        shortfalls=[s for s in plan.schedule.shortfalls if s.load > loads.get((s.craft, s.date), 0)],
    )


@router.put("/locks")
def lock_visit(work: Work, scenario: ScenarioToChange, book: TheBook, lock: Lock) -> Scenario:
    """Lock a visit to its day, so that levelling plans the rest around it, or unlock it."""
    order = _order(book, lock)
    pins = [pin for pin in _pins(work, scenario, book) if pin.id != order.id]
    if lock.locked and order.date:
        pins.append(pmsp.Pin(lock.asset, lock.job, lock.visit, order.date, order.id))
    rules = _with_pins(scenario, pins)
    plan = marked(pmsp.check(_jobs(work, scenario, rules), book.plan), book.hand_moves)
    return _record(work, scenario, f"{'lock' if lock.locked else 'unlock'} of {lock.asset}", rules, plan)


def _order(book: TheBook, visit: Visit) -> pmsp.WorkOrder:
    for order in book.of_job(visit.asset, visit.job):
        if order.visit == visit.visit:
            return order
    raise NotFoundError(f"The job '{visit.job}' on '{visit.asset}' has no visit {visit.visit}.")


def _pins(work: Workspace, scenario: StoredScenario, book: TheBook) -> list[pmsp.Pin]:
    """The pins that hold a visit of the plan, each with its id. A plan from before ids is judged for them."""
    rules = book.plan.rules
    if rules and not all(pin.id for pin in rules.pins):
        rules = pmsp.check(_jobs(work, scenario, scenario.rules), book.plan).rules
    return list(rules.pins) if rules else []


def _with_pins(scenario: StoredScenario, pins: Iterable[pmsp.Pin]) -> Options:
    others = {name: value for name, value in scenario.rules.items() if name != "pins"}
    return others | {"pins": rows} if (rows := msgspec.to_builtins(list(pins))) else others


def _jobs(work: Workspace, scenario: StoredScenario, rules: Options) -> pmsp.JobList:
    stored = work.lists.get(scenario.list_id)
    require_up_to_date(scenario, stored)
    return work.jobs(stored, stored.reading, rules)


def _record(
    work: Workspace, scenario: StoredScenario, label: str, rules: Options, plan: pmsp.Plan
) -> Scenario:
    edited = NewPlan("edited", plan_of(scenario).reading, files.packed(plan))
    scenario = work.scenarios.record(scenario, label, rules, edited)
    work.book(plan_of(scenario), plan)
    return view_of(work, scenario)
