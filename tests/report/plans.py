"""Plans whose every figure can be worked out by hand, made without a search."""

import json
from datetime import date, timedelta

import msgspec

from pmsp import Plan, Plant
from pmsp.model.scoring import Overload, score
from pmsp.results.schedule import Change, Freedom, ResourceLoad, Schedule, WorkOrder
from pmsp.results.sources import model_of
from tests.support import PLANTS

MARKUP = "</script><b>x"
CRAFT = "<i>E&I</i> $a$ %{y}"
MONDAYS = [date(2027, 1, 4) + timedelta(weeks=week) for week in range(4)]


def workshop(**figures):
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
