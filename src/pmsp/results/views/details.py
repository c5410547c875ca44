"""What a search left in a plan's `details`. A plan file may hold anything there, so each part is checked."""

import math
from typing import Annotated

import msgspec

from pmsp.results.views import loads
from pmsp.results.views.judged import Judged
from pmsp.results.views.key_figures import workforce_of

_Amount = Annotated[float, msgspec.Meta(ge=0)]


class TradeOff(msgspec.Struct, frozen=True):
    """A plan on the curve between level work and lost production. No `weight` is the cheapest stops first."""

    objective: _Amount
    lost_production: _Amount
    weight: _Amount | None = None


def by_resource(plan: Judged, key: str) -> dict[str, float]:
    """The finite numbers under `key`, such as "least_peak", by the name of their craft or cost."""
    found = plan.details.get(key)
    items = found.items() if isinstance(found, dict) else ()
    return {name: value for name, value in items if isinstance(value, int | float) and math.isfinite(value)}


def least_people(plan: Judged, hours_per_person: float | None = None) -> dict[str, int]:
    """By craft, the people with fewer of whom no plan exists, counted as `key_figures` counts them."""
    workforce, peaks = workforce_of(plan, hours_per_person), by_resource(plan, "least_peak")
    # A count of heads holds only at the hours that the search assumed, while its peaks hold at any.
    other_hours = hours_per_person or "hours_per_person" in plan.details
    counted = {} if other_hours else by_resource(plan, "least_people")
    least = {}
    for craft in loads.staffed(plan.schedule.resources):
        if craft.name in peaks or craft.name in counted:
            proven = max(workforce.needed(craft, [peaks.get(craft.name, 0)]), int(counted.get(craft.name, 0)))
            least[craft.name] = min(proven, workforce.needed(craft, craft.after))
    return least


def trade_off(plan: Judged) -> list[TradeOff]:
    """The curve's points, from the least lost production to the most. Empty if none was worked out."""
    try:
        points = msgspec.convert(plan.details.get("trade_off", []), list[TradeOff])
    except msgspec.ValidationError:
        return []
    return sorted(points, key=lambda point: (point.lost_production, point.objective))
