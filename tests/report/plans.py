"""Plans whose every figure can be worked out by hand, made without a search."""

import json
from datetime import date, timedelta

import msgspec

from pmsp import Plan, Plant
from pmsp.jobs.condition.trend import Trend
from pmsp.model.scoring import Overload, score
from pmsp.results.schedule import (
    Change,
    DailyLoads,
    EarlyWork,
    Freedom,
    LineStop,
    LineStops,
    ResourceLoad,
    Schedule,
    Shortfall,
    WorkOrder,
)
from pmsp.results.sources import model_of
from tests.support import PLANTS

MARKUP = "</script><b>x"
CRAFT = "<i>E&I</i> $a$ %{y}"
MONDAYS = [date(2027, 1, 4) + timedelta(weeks=week) for week in range(4)]


def small_plan(**figures):
    """Four weeks. Week 2 has the peak of Mechanical: 90 h against a capacity of 80."""

    def order(asset, job, week, craft, hours, cost, overdue=False):
        return WorkOrder(asset, job, MONDAYS[week - 1] + timedelta(1), week, craft, hours, cost, overdue)

    orders = [
        order("Fan", "Belts", 1, "Mechanical", 20, 100, overdue=True),
        order(MARKUP, "<!--<script>", 1, CRAFT, 5, 0),
        order("Boiler", "Survey", 2, "Mechanical", 50, 900),
        order("Crane", "Ropes", 2, "Mechanical", 30, 0),
        order("Pump", "Seals", 2, "Mechanical", 6, 50),
        order("Mixer", "Grease", 2, "Mechanical", 4, 0),
        order("Pump", "Motor", 2, CRAFT, 3, 0),
        order("Mixer", "Gearbox", 3, "Mechanical", 60, 200),
        order("Séchoir", "Filter", 4, "Mechanical", 70, 0),
    ]
    schedule = Schedule(
        name=f"Works {MARKUP}",
        period="week",
        period_starts=MONDAYS,
        before_is="today's due dates",
        resources=[
            ResourceLoad("Mechanical", "hours", 1, [20, 220, 0, 0], [20, 90, 60, 70], [80] * 4),
            ResourceLoad(CRAFT, "hours", 0.5, [0, 8, 0, 0], [5, 3, 0, 0], [None] * 4),
            ResourceLoad("cost", "cost", 0, [100, 1150, 0, 0], [100, 950, 200, 0], [None] * 4),
        ],
        work_orders=orders,
        changes=[
            Change(MARKUP, "<!--<script>", date(2027, 1, 12), date(2027, 1, 5)),
            Change("Mixer", "Gearbox", date(2027, 1, 12), date(2027, 1, 19)),
            Change("Séchoir", "Filter", date(2027, 1, 12), date(2027, 1, 26)),
        ],
        freedoms=[
            Freedom("Fan", "", 1, "overdue"),
            Freedom(MARKUP, "", 4, ""),
            Freedom("Boiler", "", 1, "locked"),
            Freedom("Crane", "", 2, "tolerance"),
            Freedom("Pump", "", 4, ""),
            Freedom("Mixer", "", 3, "tolerance"),
            Freedom("Séchoir", "", 4, ""),
            Freedom("Spare", "", 4, ""),
        ],
        warnings=[f"Line 3: '{MARKUP}' was read as weeks."],
    )
    as_floats = msgspec.json.decode(msgspec.json.encode(schedule), type=Schedule)
    given = {"objective": 652.25, "feasible": False, "overloads": (Overload("Mechanical", 2, 90, 80),)}
    return Plan(starts={}, method="auto", _saved_schedule=as_floats, **given | figures)


def plan_for(plant, starts):
    result = score(model_of(plant), model_of(plant).options_of(starts))
    figures = {"objective": result.objective, "feasible": result.feasible, "overloads": result.overloads}
    return Plan(starts=starts, method="auto", source=plant, **figures)


def best_known(name):
    starts = json.loads((PLANTS / "best" / f"{name}.json").read_text())["starts"]
    return plan_for(Plant.load(PLANTS / f"{name}.json"), starts)


def crewed(**changes):
    """Two weeks, Monday to Friday. Two fitters, one of them away in week 2; the electricians have no crew.

    The kiln's overhaul takes Thursday, Friday and Monday, and leaves the fitter 4 h short on that Monday.
    """

    def on(day):
        return MONDAYS[0] + timedelta(day)

    def order(asset, job, day, craft, hours, due, why, end=None, visit=1):
        period, last = day // 7 + 1, on(end or day)
        return WorkOrder(asset, job, on(day), period, craft, hours, 0, False, last, visit, on(due), why=why)

    def days(**hours):
        return [hours.get(f"d{day}", 0) for day in range(14)]

    crew = [16] * 5 + [0, 0] + [8] * 4 + [16, 0, 0]
    fitter = ResourceLoad(
        "Fitter", "hours", 1, days(d3=26, d4=12, d7=12), days(d1=14, d3=12, d4=12, d7=12), crew, 8
    )
    wiring = ResourceLoad(CRAFT, "hours", 1, days(d3=6, d10=2), days(d1=6, d9=2), [None] * 14)
    schedule = Schedule(
        name="Kiln house",
        period="week",
        period_starts=MONDAYS[:2],
        before_is="today's due dates",
        resources=[
            ResourceLoad("Fitter", "hours", 1, [38, 12], [38, 12], [80, 48], 8),
            ResourceLoad(CRAFT, "hours", 1, [6, 2], [6, 2], [None, None]),
        ],
        work_orders=[
            order("Pump", "Service", 1, "Fitter", 14, 3, "shares a stop"),
            order("Pump", "Service", 1, CRAFT, 6, 3, "shares a stop"),
            order("Kiln", "Overhaul", 3, "Fitter", 36, 3, "locked", end=7),
            order(MARKUP, "=1+1", 9, CRAFT, 2, 10, "levels the week"),
        ],
        changes=[Change("Pump", "Service", on(3), on(1))],
        freedoms=[
            Freedom("Pump", "", 9, "tolerance"),
            Freedom("Kiln", "", 1, "locked"),
            Freedom(MARKUP, "", 9, ""),
        ],
        warnings=[],
        daily=DailyLoads(on(0), [day % 7 < 5 for day in range(14)], [fitter, wiring]),
        single_visits=True,
        shortfalls=[Shortfall("Fitter", on(7), 12, 8)],
        early_work=EarlyWork(52, 300, 0.034, 2, "Pump / Service"),
        lines=[
            LineStops(
                MARKUP,
                [100] * 3 + [500] * 9 + [None] * 2,
                [LineStop(on(3), 4, 2000, 1), LineStop(on(10), 1, 500, 1)],
                [LineStop(on(1), 4, 400, 1), LineStop(on(9), 1, 500, 1)],
            )
        ],
        trends=[
            Trend(
                asset="Pump",
                job="Service",
                meter="Vibration",
                limit=7,
                dates=[on(-28), on(-14), on(-7)],
                readings=[3.9, 5.4, 6],
                fitted=3.9,
                per_day=0.1,
                reaches=on(3),
            ),
        ],
    )
    as_floats = msgspec.json.decode(msgspec.json.encode(schedule), type=Schedule)
    fields = {name: changes.pop(name) for name in Schedule.__struct_fields__ if name in changes}
    given = {"objective": 173.0, "feasible": False} | changes
    return Plan(
        starts={}, method="auto", _saved_schedule=msgspec.structs.replace(as_floats, **fields), **given
    )
