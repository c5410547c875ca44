"""What a job list loads: each craft and the cost, with their weights and limits."""

from collections.abc import Sequence
from typing import Literal

import numpy as np

from pmsp.base import limits
from pmsp.base.errors import InputError, did_you_mean
from pmsp.base.findings import Finding
from pmsp.jobs.job import Job
from pmsp.jobs.rules_in_force import EVERY_CRAFT, RulesInForce
from pmsp.model.problem import Floats, Unit
from pmsp.values.options import Limit

COST = "cost"
NO_CRAFT = "(no craft)"


class Resources:
    """The crafts in order of appearance, then the cost if any job has one."""

    def __init__(self, jobs: Sequence[Job]) -> None:
        self.unit: Literal["hours", "jobs"] = "hours" if any(job.hours for job in jobs) else "jobs"
        index = {craft: n for n, craft in enumerate(dict.fromkeys(job.craft for job in jobs))}
        limits.require_at_most("crafts", len(index), limits.RESOURCES - 1)
        self.crafts = [self._name(craft, alone=len(index) == 1) for craft in index]
        self.has_cost = any(job.cost for job in jobs)
        self.names = (*self.crafts, COST) if self.has_cost else tuple(self.crafts)
        units: list[Unit] = [self.unit] * len(self.crafts)
        self.units: tuple[Unit, ...] = (*units, "cost") if self.has_cost else tuple(units)
        # Per job.
        self.craft = np.array([index[job.craft] for job in jobs], np.int32)
        self.labour = np.array([job.hours if self.unit == "hours" else 1.0 for job in jobs])
        self.cost = np.array([job.cost for job in jobs])

    def _name(self, craft: str, *, alone: bool) -> str:
        if not craft:
            return self.unit if alone else NO_CRAFT
        return f"{craft} (craft)" if craft == COST else craft

    def weights(self, visits: Floats, alpha: float, power: int) -> Floats:
        """Each load is measured against its own mean, so neither currency nor a craft's size decides.

        `power` is 2 for variances and 1 for peaks. One craft with no cost has weight 1.
        """
        totals = np.bincount(self.craft, visits * self.labour, len(self.crafts))
        labour, cost = totals.sum(), float(visits @ self.cost)
        if not labour:
            return np.ones(len(self.names))
        shares = totals / labour
        crafts: Floats = np.divide(shares, shares**power, out=np.zeros(len(shares)), where=shares > 1e-12)
        if not self.has_cost:
            return crafts
        if cost <= 1e-12 * labour:
            return np.append(crafts, 0.0)
        return np.append(alpha * crafts, (1 - alpha) * (labour / cost) ** power)

    def capacity(self, rules: RulesInForce) -> Floats:
        """The limit of each resource in each period. Raises `InputError` for a craft that the list lacks."""
        periods = rules.horizon.periods
        table = np.full((len(self.names), periods), np.inf)
        known = {name.casefold(): n for n, name in enumerate(self.crafts)}
        for craft, limit in sorted(rules.capacity.items()):
            if craft == EVERY_CRAFT:
                table[: len(self.crafts)] = _per_period("capacity", limit, periods)
            elif craft.casefold() in known:
                table[known[craft.casefold()]] = _per_period(f"capacity of {craft}", limit, periods)
            else:
                raise InputError(
                    f"capacity: the list has no craft '{craft}'{did_you_mean(craft, self.crafts)}; "
                    f"it has {', '.join(self.crafts)}"
                )
        if rules.budget is not None:
            if not self.has_cost:
                raise InputError(Finding("budget_needs_cost"))
            table[-1] = _per_period("budget", rules.budget, periods)
        return table


def _per_period(what: str, limit: Limit, periods: int) -> Limit:
    if isinstance(limit, tuple) and len(limit) != periods:
        raise InputError(f"{what}: {len(limit)} values for {periods} periods; give one, or one per period")
    return limit
