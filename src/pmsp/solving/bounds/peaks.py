"""How low each resource's peak can be, and so how few people can do the work, whatever the objective."""

import math
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from pmsp import _core
from pmsp.base.wording import counted, figure, listed
from pmsp.model.problem import Floats, Model
from pmsp.model.scoring import CAPACITY_TOLERANCE
from pmsp.solving import engine
from pmsp.solving.verdicts import Wording
from pmsp.solving.watch import Watch

# A person's hours in a period. A cycle plant does not say how long its periods are: they count as weeks.
_HOURS_PER_PERSON = {"day": 8, "week": 40, "month": 173, "period": 40}
# Estimated seconds to compile a model, and more for each of its entries.
_SECONDS_TO_COMPILE, _SECONDS_PER_ENTRY = 1e-3, 3e-8


def crafts_of(model: Model) -> list[int]:
    """The resources whose hours mean people. One with no weight is a pure limit, unless all are."""
    hours = [r for r, unit in enumerate(model.units) if unit == "hours"]
    return [r for r in hours if model.weights[r]] or hours


def relaxed_peaks(model: Model, known: Floats, seconds: float, watch: Watch) -> Floats:
    """`known` bounds on each resource's peak, raised for each craft by the convex relaxation.

    The result holds for feasible plans. `seconds` sizes the work, for all crafts together.
    """
    peaks, crafts = known.copy(), crafts_of(model)
    entries = len(model.calendars.amounts) + len(model.cycles.steps) * len(known) + len(model.allowed)
    work = seconds / max(1, len(crafts)) - (_SECONDS_TO_COMPILE + _SECONDS_PER_ENTRY * entries)
    for craft in crafts if work > 0 else ():
        alone = replace(model, objective="peak", weights=np.eye(len(known))[craft])
        bound, _ = _core.relax(
            engine.compile_model(alone),
            limits_only=False,
            known=known[craft],
            work=work,
            seconds=watch.remaining,
            report=watch.quietly,
        )
        peaks[craft] = max(known[craft], bound)
    return peaks


@dataclass(frozen=True, eq=False)
class PeakBounds:
    """Per resource, the least peak of any feasible plan (0 if none is known) and the peak of one plan."""

    model: Model
    least: Floats
    reached: Floats

    @property
    def details(self) -> dict[str, Any]:
        """The plan file's `least_peak` and `least_people` by resource, and the `hours_per_person` assumed."""
        names, crafts = self.model.resource_names, self._crafts
        peaks = {name: peak for name, peak in zip(names, self.least.tolist(), strict=True) if peak > 0}
        people = {names[r]: self._people(self.least[r]) for r in crafts}
        return ({"least_peak": peaks} if peaks else {}) | (
            {"least_people": people, "hours_per_person": self._hours} if crafts else {}
        )

    def notes(self, wording: Wording) -> tuple[str, ...]:
        """The same for the planner, in one note. There is none if no craft has a bound."""
        if not (crafts := self._crafts):
            return ()
        names = self.model.resource_names
        named = len(crafts_of(self.model)) > 1
        peaks = [
            f"{figure(self.least[r], math.floor)} h" + (f" for {names[r]}" if named else "") for r in crafts
        ]
        least = sum(self._people(self.least[r]) for r in crafts)
        needed = sum(self._people(self.reached[r]) for r in crafts_of(self.model))
        note = (
            f"No plan has a {wording.adjective} peak below {listed(peaks)}, and none needs fewer than "
            f"{counted(least, 'person', 'people')} at {self._hours} h a {wording.period}; "
            f"this one needs {needed:,}."
        )
        return (note,)

    @property
    def _crafts(self) -> list[int]:
        return [r for r in crafts_of(self.model) if self.least[r] > 0]

    @property
    def _hours(self) -> int:
        return _HOURS_PER_PERSON[self.model.period]

    def _people(self, peak: float) -> int:
        return math.ceil(peak / self._hours * (1 - CAPACITY_TOLERANCE))
