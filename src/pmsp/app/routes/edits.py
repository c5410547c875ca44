"""Overruling a plan by hand. The library judges each change."""

import msgspec
from fastapi import APIRouter

import pmsp
from pmsp.app import files
from pmsp.app.models.orders import Lock, Move, Moved, Visit
from pmsp.app.models.scenarios import Scenario
from pmsp.app.orders import OrderBook, marked
from pmsp.app.plan_files import open_plan
from pmsp.app.refusals import ConflictError, NotFoundError, UnconfirmedError
from pmsp.app.routes.given import FILE_BODY, ScenarioToChange, TheBook, Upload, Work
from pmsp.app.routes.scenarios import view_of
from pmsp.app.store.scenarios import NewPlan, StoredScenario
from pmsp.app.store.sites import Options
from pmsp.app.workspace import Workspace, judged_again, plan_of, require_up_to_date, with_pins
from pmsp.base.wording import day, listed

router = APIRouter(prefix="/scenarios/{scenario_id}/plan", tags=["Overruling"])


@router.post("/moves")
def move_visit(work: Work, scenario: ScenarioToChange, book: TheBook, move: Move) -> Moved:
    """Put a visit, with its asset's other work of that day, on another day. Their locks go along.

    A move that breaks a rule is made all the same, and the answer says which.
    """
    order, visit = _order(book, move), move.model_dump(exclude={"with_locks"})
    plan = pmsp.move_visit(_jobs(work, scenario, scenario.rules), book.plan, **visit)
    rules = _with_pins(scenario, _pins_after(book, OrderBook(plan), order, may_change=move.with_locks))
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
    if lock.locked and (order.asset, order.job) in book.off_series:
        raise ConflictError(
            f"{order.asset}, {order.job} moves only as a whole series, so a visit that has left it cannot be "
            "locked. Undo the move, or choose in the rules that visits move around their due dates."
        )
    pins = [pin for pin in _pins(book) if pin.id != order.id]
    if lock.locked and order.date:
        pins.append(pmsp.Pin(lock.asset, lock.job, lock.visit, order.date, order.id))
    rules = _with_pins(scenario, pins)
    plan = judged_again(_jobs(work, scenario, rules), book.plan)
    return _record(work, scenario, f"{'lock' if lock.locked else 'unlock'} of {lock.asset}", rules, plan)


@router.put("/file", openapi_extra=FILE_BODY)
def open_plan_file(work: Work, scenario: ScenarioToChange, upload: Upload) -> Scenario:
    """Take a saved plan with its rules and history. It is outdated if the list has changed since."""
    return view_of(work, open_plan(work, work.sites.get(scenario.list_id), scenario, upload))


def _order(book: TheBook, visit: Visit) -> pmsp.WorkOrder:
    for order in book.of_job(visit.asset, visit.job):
        if order.visit == visit.visit:
            return order
    raise NotFoundError(f"The job '{visit.job}' on '{visit.asset}' has no visit {visit.visit}.")


def _pins(book: OrderBook) -> list[pmsp.Pin]:
    """Unlike the scenario's own, which an earlier release may have made, each has its visit's id."""
    return list(book.plan.rules.pins) if book.plan.rules else []


def _pins_after(
    before: OrderBook, after: OrderBook, moved: pmsp.WorkOrder, *, may_change: bool
) -> list[pmsp.Pin]:
    """A lock follows its visit, unless that leaves a rigid series, where no later plan could keep it."""
    days, pins, told = {order.id: order.date for order in after.plan.work_orders}, [], []
    for pin in _pins(before):
        new, name = days.get(pin.id) or pin.date, f"{pin.asset}, {pin.job} (locked to {day(pin.date)})"
        if new != pin.date and (pin.asset, pin.job) in after.off_series:
            told.append(f"unlocks {name}, as that job moves only as a whole series")
            continue
        told += [f"takes {name} along"] * (new != pin.date and pin.id != moved.id)
        pins.append(msgspec.structs.replace(pin, date=new))
    if told and not may_change:
        raise UnconfirmedError(f"This move {listed(told)}.")
    return pins


def _with_pins(scenario: StoredScenario, pins: list[pmsp.Pin]) -> Options:
    return with_pins(scenario.rules, msgspec.to_builtins(pins))


def _jobs(work: Workspace, scenario: StoredScenario, rules: Options) -> pmsp.JobList:
    site = work.sites.get(scenario.list_id)
    require_up_to_date(scenario, site)
    return work.reader.jobs(site.contents, rules)


def _record(
    work: Workspace, scenario: StoredScenario, label: str, rules: Options, plan: pmsp.Plan
) -> Scenario:
    edited = NewPlan("edited", plan_of(scenario).source, files.packed(plan), plan_of(scenario).continues)
    scenario = work.scenarios.record(scenario, label, rules, edited)
    work.book(plan_of(scenario), plan)
    return view_of(work, scenario)
