"""What keeps a visit in a busy period."""

from bisect import bisect_right
from collections.abc import Sequence

import numpy as np

from pmsp.base.wording import amount, counted
from pmsp.model.scoring import CAPACITY_TOLERANCE
from pmsp.results.schedule import Freedom, ResourceLoad, WorkOrder
from pmsp.results.views import loads
from pmsp.results.views.order_table import OrderTable
from pmsp.results.views.wording import days_named

# A visit with this share of a period's load is large in itself.
_LARGE = 0.2
_HELD_TO_A_DAY = ("pinned", "frozen", "overdue", "named day", "shutdown")
_FOR_PRODUCTION = ("cheaper stop", "shares a line stop", "line may not stop when due")
_LOCKED = "locked", "Locked: it may not move"

Hold = tuple[str, str]  # a cause in a word or two, and in a sentence


class Room:
    """What the other periods could take from a peak without becoming as high."""

    def __init__(self, resource: ResourceLoad, period: int, noun: str) -> None:
        self.unit, self.noun, self.load = resource.unit, noun, resource.after[period - 1]
        others, capacity = (
            np.delete(row, period - 1)
            for row in (np.array(resource.after, float), loads.capacity_of(resource))
        )
        self.quietest = float(others[capacity > 0].min(initial=np.inf))
        self.spare = float((capacity - others).max(initial=0))
        self.overloaded = loads.excess(resource, resource.after)[period - 1] > 0
        self.most_capacity = float(loads.capacity_of(resource).max())

    def lacking(self, size: float) -> Hold | None:
        """Why no other period is a better place for that much work. None if one may be."""
        lifted = self.quietest + size
        if size > self.most_capacity * (1 + CAPACITY_TOLERANCE):
            return "size", f"Too large: alone it is over the capacity of every {self.noun}"
        # Work over capacity gains from any move to spare capacity, however busy the period.
        if not self.overloaded and self.load <= lifted < np.inf:
            effect = f"it would lift even the quietest {self.noun} to {amount(lifted, self.unit)}"
            if size >= _LARGE * self.load:
                return "size", f"Too large: {effect}"
            return f"no quieter {self.noun}", f"Moving is no help: {effect}"
        if size > self.spare * (1 + CAPACITY_TOLERANCE):
            return "capacity", f"No other {self.noun} has the spare capacity for it"
        return None


class Windows:
    """How far the rules let work move: by whole series, or visit by visit where the plan does that."""

    def __init__(self, orders: OrderTable, max_moves: int | None) -> None:
        self.schedule = schedule = orders.schedule
        self.freedoms = {(freedom.asset, freedom.job): freedom for freedom in schedule.freedoms}
        self.moved = orders.moved_assets
        self.moves_spent = max_moves is not None and len(self.moved) >= max_moves

    def series_of(self, order: WorkOrder) -> tuple[str, str]:
        """The asset, and the job if that moves without the asset's others."""
        return order.asset, order.job if (order.asset, order.job) in self.freedoms else ""

    def none(self, visit: Sequence[WorkOrder]) -> Hold | None:
        """Why these orders of one series are held in their period. None if no rule or stop holds them."""
        nowhere = f"It has no other {self.schedule.period} to go to"
        freedom = self._freedom(visit)
        if (freedom and freedom.held_by == "locked") or all(order.why == "locked" for order in visit):
            return _LOCKED
        if any(order.why in _FOR_PRODUCTION for order in visit):
            return "production", "Here for production: the line's stop is cheaper, shared or allowed"
        if not self.schedule.single_visits:
            if freedom and freedom.choices == 1:
                why = f" ({freedom.held_by})" if freedom.held_by else ""
                return freedom.held_by or "its interval", nowhere + why
            return None
        starts = self.schedule.period_starts
        windows = [(order.earliest, order.latest) for order in visit]
        if all(a and b and bisect_right(starts, a) == bisect_right(starts, b) for a, b in windows):
            cause = next((order.why for order in visit if order.why in _HELD_TO_A_DAY), "tolerance")
            return cause, f"{nowhere} ({cause})"
        return None

    def some(self, visit: Sequence[WorkOrder]) -> Hold:
        """What limits orders that could go elsewhere."""
        if self.moves_spent and visit[0].asset not in self.moved:
            return "limit on moves", "The limit on moves is used up by other assets"
        largest, freedom = max(visit, key=lambda order: order.hours), self._freedom(visit)
        if self.schedule.single_visits and largest.earliest and largest.latest:
            window = days_named(largest.earliest, largest.latest)
            return "no better day found", f"Its tolerance allows {window}; the search found no better day"
        if freedom and freedom.held_by:
            choices = counted(
                freedom.choices, f"possible {'date' if self.schedule.period_starts else 'start'}"
            )
            return freedom.held_by, f"Held by {freedom.held_by} to {choices}"
        return "free to move", "No rule holds it; the search found no better place"

    def _freedom(self, visit: Sequence[WorkOrder]) -> Freedom | None:
        return self.freedoms.get(self.series_of(visit[0]))
