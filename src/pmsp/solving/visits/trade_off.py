"""Level work against lost production: the weight between them, and the curve."""

from dataclasses import replace
from typing import Any

import numpy as np

from pmsp.jobs.visits.placed import Placed
from pmsp.model.problem import Objective
from pmsp.model.visits import VisitModel
from pmsp.solving.visits.visit_search import Aims, VisitSearch
from pmsp.solving.watch import Watch

# None puts lost production first.
_WEIGHTS = (None, 3.0, 0.3, 0.03, 0.0)
# Of the solve's time or sweeps.
CURVE_SHARE = 0.15


def production_weight(weight: float | None, model: VisitModel, placed: Placed) -> float | None:
    """The user's weight in the model's units.

    At 1, a hundredth of today's lost production counts as much as a spread of a tenth of the mean load. In
    a list so small that single visits stand out, their size takes the place of the mean.
    """
    if weight is None:
        return None
    squares = model.period_weights @ np.square(model.period_targets).sum(axis=1)
    lumps = model.period_weights[model.craft] @ np.square(model.hours)
    lost = placed.before.lost_production or float(model.line_rates.max(initial=0) * model.downtime.max()) or 1
    return weight * (float(max(squares, lumps)) or 1) / lost


def trade_off(
    search: VisitSearch, model: VisitModel, placed: Placed, aims: Aims, objective: Objective, watch: Watch
) -> list[dict[str, Any]]:
    """The plan's own point, and those of short searches under other weights that no other point beats."""
    own = placed.table.planning.rules.downtime_weight

    def point(weight: float | None, plan: Placed) -> dict[str, Any]:
        return {
            "weight": weight,
            "objective": plan.score(objective).objective,
            "lost_production": plan.after.lost_production,
        }

    points, last = [point(own, placed)], placed
    weights = [weight for weight in _WEIGHTS if weight != own]
    sweeps = search.usual_sweeps()
    for done, weight in enumerate(weights):
        if watch.over:
            break
        days = search.run(
            last.days,
            replace(aims, production_weight=production_weight(weight, model, placed)),
            seconds=None if watch.remaining is None else watch.remaining / (len(weights) - done),
            sweeps=None if sweeps is None else sweeps * CURVE_SHARE / len(weights),
            progress=None,
        )
        last = replace(placed, days=days)
        points.append(point(weight, last))

    def beats(one: dict[str, Any], two: dict[str, Any]) -> bool:
        return bool(one["objective"] <= two["objective"] and one["lost_production"] <= two["lost_production"])

    kept = points[:1]
    for candidate in points[1:]:
        if not any(beats(other, candidate) for other in kept):
            kept = [kept[0], *(other for other in kept[1:] if not beats(candidate, other)), candidate]
    return sorted(kept, key=lambda each: each["lost_production"])
