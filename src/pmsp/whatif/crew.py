"""What is the smallest crew per craft that can do the work?"""

import shlex

import numpy as np

from pmsp.base.wording import counted, figure
from pmsp.model.problem import Ints
from pmsp.plants.plant import Plant
from pmsp.results.views import loads
from pmsp.whatif.answer import Answer
from pmsp.whatif.staffing import Staffing
from pmsp.whatif.trials import Row, Trial, Trials

_SPARE_ATTEMPTS = 6


def ask(trials: Trials) -> Answer:
    resources = trials.schedule.resources
    crafts = loads.staffed(resources)
    if not crafts:
        return Answer("This does not apply: the work has no hours to turn into people.")
    staffing = Staffing(trials, [resources.index(craft) for craft in crafts])
    before, levelled = staffing.needed(trials.before), staffing.needed(trials.as_given)
    proofs = [staffing.proven_least(n, enough) for n, enough in enumerate(levelled.tolist())]
    floor = np.array([least for least, _ in proofs], np.int32)
    best = _shrink(trials, staffing, floor)
    smallest = staffing.needed(best)
    rows: list[Row] = [
        {
            "Craft": craft.name,
            "Before": int(before[n]),
            "Level plan": int(levelled[n]),
            "Smallest found": int(smallest[n]),
            "Proven least": int(floor[n]),
            "Peak hours": float(best.score.loads[staffing.crafts[n]].max()),
        }
        for n, craft in enumerate(crafts)
    ]
    proof = f"Fewer than {floor.sum():,} cannot." if smallest.sum() > floor.sum() else "No smaller crew can."
    finding = (
        f"{counted(int(smallest.sum()), 'person', 'people')} can do the work, "
        f"against {before.sum():,} before. {proof}"
    )
    notes = [
        f"{craft.name}, why not {least - 1:,}: {why}"
        for craft, (least, why) in zip(crafts, proofs, strict=True)
        if least > 1
    ]
    notes += _assumptions(trials, staffing, best)
    charted = ("Before", "Smallest found")
    return Answer(finding, rows, charted, "People", tuple(notes), {"crew": best}, _recipe(staffing, smallest))


def _shrink(trials: Trials, staffing: Staffing, floor: Ints) -> Trial:
    """Try every craft's proven least at once; then halve the widest range that is still open."""
    best, low = trials.as_given, floor.copy()
    allowed_overload = staffing.other_overload(best) + 1e-6
    for attempt in range(len(floor) + _SPARE_ATTEMPTS):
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


def _assumptions(trials: Trials, staffing: Staffing, best: Trial) -> list[str]:
    notes = [
        f"Assumes {figure(trials.hours_per_person)} h per person per {trials.schedule.period} on this work, "
        "that crafts do not cover for each other, and that a job can be shared among any number of people."
    ]
    if len(staffing.crafts) > 1:
        notes.append("The smallest crews found all belong to one plan.")
    if np.isfinite(staffing.model.capacity[staffing.crafts]).any():
        notes.append(
            "The crew takes the place of the capacities given. Where a capacity dips below its usual value, "
            "the same share of the crew is taken to be away."
        )
    if staffing.other_overload(best) > 1e-6:
        notes.append("This plan still breaks a budget, a closed period or another limit that no crew mends.")
    return notes


def _recipe(staffing: Staffing, crew: Ints) -> str:
    if isinstance(staffing.source, Plant) or (staffing.presence < 1).any():
        return "set each craft's capacity to its crew's hours"
    limits = [
        f"{staffing.model.resource_names[craft]}={people * staffing.hours:.10g}"
        for craft, people in zip(staffing.crafts, crew.tolist(), strict=True)
    ]
    return "run with " + " ".join(f"--capacity {shlex.quote(limit)}" for limit in limits)
