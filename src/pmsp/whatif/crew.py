"""What is the smallest crew per craft that can do the work?"""

from dataclasses import dataclass, replace

import numpy as np

from pmsp.model import Floats, Ints, Model
from pmsp.schedule import Schedule, Source
from pmsp.views import loads
from pmsp.views.wording import counted, figure
from pmsp.whatif.answer import Answer, Row
from pmsp.whatif.least_peak import least_peaks
from pmsp.whatif.trials import Trial, Trials

_MOST_ATTEMPTS = 8


@dataclass(frozen=True)
class _Limited:
    """A source under other capacities."""

    source: Source
    _model: Model

    def _schedule(self, options: Ints) -> Schedule:
        return self.source._schedule(options)


class _Staffing:
    """Crews, as one number for each craft, against loads and capacities."""

    def __init__(self, trials: Trials, crafts: list[int]) -> None:
        self.source, self.model, self.hours = trials.source, trials.source._model, trials.hours_per_person
        self.crafts = crafts
        self.presence = np.array([_presence(row) for row in self.model.capacity[crafts]])

    def people(self, full_time_peaks: Floats) -> Ints:
        return np.array([loads.people_for([peak], self.hours) for peak in full_time_peaks], np.int32)

    def needed(self, trial: Trial) -> Ints:
        present = np.where(self.presence > 0, self.presence, np.inf)
        return self.people((trial.score.loads[self.crafts] / present).max(axis=1))

    def variant(self, crew: Ints) -> _Limited:
        capacity = self.model.capacity.copy()
        capacity[self.crafts] = crew[:, None] * self.hours * self.presence
        return _Limited(self.source, replace(self.model, capacity=capacity))

    def other_overload(self, trial: Trial) -> float:
        """What no crew would mend: a broken budget, or work in a closed period."""
        capacity = self.model.capacity.copy()
        capacity[self.crafts] = np.where(self.presence > 0, np.inf, 0)
        return float(np.maximum(trial.score.loads - capacity, 0).sum())


def _presence(capacity: Floats) -> Floats:
    """The share of a crew at work in each period: below 1 where the user's capacity is below its usual."""
    working = capacity[np.isfinite(capacity) & (capacity > 0)]
    return np.minimum(1, capacity / (np.median(working) if len(working) else 1))


def ask(trials: Trials) -> Answer:
    resources = trials.schedule.resources
    crafts = loads.staffed(resources)
    if not crafts:
        return Answer("This does not apply: the work has no hours to turn into people.")
    staffing = _Staffing(trials, [resources.index(craft) for craft in crafts])
    floor = staffing.people(least_peaks(staffing.model, staffing.crafts, staffing.presence))
    best = _shrink(trials, staffing, floor)
    before, levelled, smallest = (staffing.needed(trial) for trial in (trials.before, trials.as_given, best))
    rows: list[Row] = [
        {
            "Craft": craft.name,
            "Before": int(before[n]),
            "Level plan": int(levelled[n]),
            "Smallest found": int(smallest[n]),
            "Proven least": int(floor[n]),
            "Its peak hours": float(best.score.loads[staffing.crafts[n]].max()),
        }
        for n, craft in enumerate(crafts)
    ]
    proof = "No smaller crew can." if smallest.sum() == floor.sum() else f"Fewer than {floor.sum():,} cannot."
    finding = (
        f"{counted(int(smallest.sum()), 'person', 'people')} can do the work, "
        f"against {before.sum():,} before. {proof}"
    )
    notes = [
        f"Assumes {figure(trials.hours_per_person)} h per person per {trials.schedule.period} on this work, "
        "that crafts do not cover for each other, and that a job can be shared among any number of people.",
        "The smallest crews found all belong to one plan. "
        "To get it, set each craft's capacity to its crew's hours.",
    ]
    if np.isfinite(staffing.model.capacity[staffing.crafts]).any():
        notes.append(
            "The crew takes the place of the capacities given. Where a capacity dips below its usual value, "
            "the same share of the crew is taken to be away."
        )
    if staffing.other_overload(best) > 1e-6:
        notes.append("This plan still breaks a budget, a closed period or another limit that no crew mends.")
    return Answer(finding, rows, ("Before", "Smallest found"), "People", tuple(notes))


def _shrink(trials: Trials, staffing: _Staffing, floor: Ints) -> Trial:
    """Try every craft's proven least at once; then halve the widest range that is still open."""
    best, low = trials.as_given, floor.copy()
    allowed_overload = staffing.other_overload(best) + 1e-6
    for attempt in range(max(_MOST_ATTEMPTS, 1 + len(floor))):
        crew = staffing.needed(best)
        if (crew <= low).all():
            break
        craft = int(np.argmax(crew - low))
        target = crew.copy() if attempt else floor.copy()
        if attempt:
            target[craft] = (low[craft] + crew[craft]) // 2
        trial = trials.solve(staffing.variant(target), best.starts)
        needed = staffing.needed(trial)
        if needed.sum() < crew.sum() and staffing.other_overload(trial) <= allowed_overload:
            best = trial
        one_craft_asked = np.count_nonzero(target < crew) == 1
        if one_craft_asked and staffing.needed(best)[craft] > target[craft]:
            low[craft] = target[craft] + 1
    return best
