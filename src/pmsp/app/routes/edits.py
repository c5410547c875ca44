"""Overruling a plan by hand. The library judges each change."""

import datetime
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
    plan = pmsp.move_visit(_jobs(work, scenario, scenario.rules), book.plan, **dict(move))
    rules = _with_pins(scenario, [_gone_along(pin, book.plan, plan, move.to) for pin in _pins(scenario)])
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
    visit, day = (lock.asset, lock.job, lock.visit), _order(book, lock).date
    pins = [pin for pin in _pins(scenario) if (pin.asset, pin.job, pin.visit) != visit]
    rules = _with_pins(scenario, [*pins, pmsp.Pin(*visit, day)] if lock.locked and day else pins)
    plan = marked(pmsp.check(_jobs(work, scenario, rules), book.plan), book.hand_moves)
    return _record(work, scenario, f"{'lock' if lock.locked else 'unlock'} of {lock.asset}", rules, plan)


def _order(book: TheBook, visit: Visit) -> pmsp.WorkOrder:
    for order in book.of_job(visit.asset, visit.job):
        if order.visit == visit.visit:
            return order
    raise NotFoundError(f"The job '{visit.job}' on '{visit.asset}' has no visit {visit.visit}.")


def _gone_along(pin: pmsp.Pin, old: pmsp.Plan, new: pmsp.Plan, to: datetime.date) -> pmsp.Pin:
    """The pin on the same visit after a move, which may have changed that visit's day or its number."""
    was, now = (plan.dates.get(pin.asset, {}).get(pin.job) for plan in (old, new))
    if not was or not now or was.visits == now.visits or pin.date not in was.visits:
        return pin
    day = pin.date if pin.date in now.visits else to
    return pmsp.Pin(pin.asset, pin.job, now.visits.index(day) + 1, day)


def _pins(scenario: StoredScenario) -> list[pmsp.Pin]:
    return msgspec.convert(scenario.rules.get("pins", []), list[pmsp.Pin])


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
