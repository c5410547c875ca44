"""Looking at a plan: as a whole, by week, by day and by job."""

import datetime
from typing import Annotated, Any

import msgspec
from fastapi import APIRouter, Depends

import pmsp
from pmsp.app.models.base import Library
from pmsp.app.models.orders import Day, OrderFilter, OrderPage
from pmsp.app.models.plans import PlanFigures, PlanOverview, StatutoryVisits, VisitChanges
from pmsp.app.refusals import NotFoundError
from pmsp.app.routes.given import Paged, TheBook, TheScenario, Work
from pmsp.app.store.scenarios import StoredPlan
from pmsp.app.wording import without_flags
from pmsp.app.workspace import Workspace, plan_of

router = APIRouter(prefix="/scenarios/{scenario_id}/plan", tags=["Plans"])

_MOST_LISTED = 200
_Filter = Annotated[OrderFilter, Depends()]


@router.get("")
def get_plan(work: Work, scenario: TheScenario, book: TheBook) -> PlanOverview:
    """The figures before and after, the loads per week, the notes and the rules that the plan breaks."""
    plan, schedule = book.plan, book.plan.schedule
    # Only a plan file of a list that the app never had is still in the command's words.
    worded = list if plan_of(scenario).source.files else without_flags
    return PlanOverview(
        **dict(figures_of(work, plan_of(scenario))),
        notes=worded([*plan.notes, *schedule.warnings]),
        broken_rules=[
            msgspec.structs.replace(each, message="".join(worded([each.message])))
            for each in plan.broken_rules[:_MOST_LISTED]
        ],
        shortfalls=schedule.shortfalls[:_MOST_LISTED],
        shortfall_count=len(schedule.shortfalls),
        early_work=schedule.early_work,
        single_visits=any(job.schedule != "rigid" for jobs in plan.dates.values() for job in jobs.values()),
        hand_moves=book.hand_moves,
        objective=plan.objective,
        trade_off=plan.details.get("trade_off", []),
        line_count=len(schedule.lines),
        trend_count=len(schedule.trends),
        headline=book.headline,
        change_count=None if schedule.visit_changes is None else len(schedule.visit_changes),
        statutory_count=len(schedule.statutory),
        off_series=book.off_series,
    )


@router.get("/loads")
def get_loads(book: TheBook, wanted: _Filter) -> list[float]:
    """The load of the matching work orders, each in the week in which it begins."""
    return book.weekly_loads(wanted)


@router.get("/weeks/{week}")
def get_week(book: TheBook, week: int, wanted: _Filter) -> list[Day]:
    """The days of a week, counted from 1, each with its load and its longest work orders."""
    return book.week(week, wanted)


@router.get("/orders")
def get_orders(book: TheBook, wanted: _Filter, page: Paged, day: datetime.date | None = None) -> OrderPage:
    """A page of the work orders of the whole plan, or of one day."""
    orders = book.matching(wanted, day)
    return OrderPage(count=len(orders), orders=list(orders[page]))


@router.get("/job")
def get_job(book: TheBook, asset: str, job: str) -> list[Library[pmsp.WorkOrder]]:
    """Every work order of one job, with its window and why it is where it is."""
    return book.of_job(asset, job)


@router.get("/lines")
def get_lines(book: TheBook) -> list[Library[pmsp.LineStops]]:
    """Each production line's cost of standstill by day, and its stops before and after."""
    return book.plan.schedule.lines


@router.get("/trends")
def get_trends(book: TheBook) -> list[Library[pmsp.Trend]]:
    """The readings and the trend behind each job that has a limit."""
    return book.plan.schedule.trends


@router.get("/changes")
def get_changes(book: TheBook, page: Paged) -> VisitChanges:
    """The visits that moved, went or are new against the plan before, each with why."""
    changes = book.plan.schedule.visit_changes or []
    return VisitChanges(count=len(changes), rows=changes[page])


@router.get("/statutory")
def get_statutory(book: TheBook, page: Paged) -> StatutoryVisits:
    """The visits of statutory jobs, each with its margin in days."""
    visits = sorted(book.plan.schedule.statutory, key=lambda visit: visit.margin)
    return StatutoryVisits(count=len(visits), rows=visits[page])


@router.get("/charts")
def get_charts(book: TheBook) -> list[pmsp.Chart]:
    """The report's charts of production and condition."""
    return pmsp.plan_charts(book.plan)


@router.get("/charts/load")
def get_load_chart(book: TheBook, wanted: _Filter, alone: bool = False) -> dict[str, Any]:
    """The load per week as a Plotly figure. With a `search`, or `alone`, it lacks the load before."""
    schedule = book.plan.schedule
    loads = [
        each
        for each in schedule.resources
        if wanted.craft == each.name or not (wanted.craft or each.unit == "cost")
    ]
    if not loads:
        raise NotFoundError(f"The plan has no craft '{wanted.craft}'.")
    if wanted.search:
        after = book.weekly_loads(wanted)
        loads = [msgspec.structs.replace(loads[0], after=after, capacity=[None] * len(after))]
    if alone or wanted.search:
        loads = [msgspec.structs.replace(each, before=[]) for each in loads]
    return pmsp.load_chart(loads, schedule.period_starts)


def figures_of(work: Workspace, plan: StoredPlan) -> PlanFigures:
    """The answer that sums a plan up."""
    return work.figures.get(plan.id, lambda: _figures(work.book(plan).plan))


def _figures(plan: pmsp.Plan) -> PlanFigures:
    return PlanFigures(
        figures=pmsp.key_figures(plan),
        weeks=plan.schedule.period_starts,
        loads=plan.schedule.resources,
        feasible=plan.feasible,
        broken_count=len(plan.broken_rules),
    )
