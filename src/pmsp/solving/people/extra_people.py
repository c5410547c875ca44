"""The fewest extra people with whom a shutdown is found to fit its deadline."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from itertools import combinations_with_replacement, count, product

import msgspec
import numpy as np

from pmsp.base import limits
from pmsp.people.clock import parse_shift
from pmsp.people.person import Person, key_of
from pmsp.people.roster import Roster
from pmsp.people.task import Task
from pmsp.solving.people.model import Model
from pmsp.solving.people.search import Found
from pmsp.solving.people.trials import Trials
from pmsp.solving.watch import Watch

_ROUND_THE_CLOCK = (("", "06:00-18:00"), ("", "18:00-06:00"))


def extra_people(
    people: Sequence[Person],
    roster: Roster,
    model: Model,
    end: int,
    watch: Watch,
    tell: Callable[[float], object],
) -> tuple[tuple[Person, ...], Found | None]:
    """Rows to add to `people`, and the schedule that fits with them, or None. It may turn out to need none.

    They are on the shifts that their craft has, or failing that on others. The arguments are as `Trials`
    takes them.
    """
    for more_shifts in ((), _ROUND_THE_CLOCK):
        if not (plain := dict(_kinds(model.tasks, people, more_shifts))):
            break
        kinds = list(dict.fromkeys([*plain, *plain.values()]))
        trials = Trials(kinds, roster, model, end, watch, tell)
        if trials.fit(np.array([limits.PEOPLE * (kind in plain) for kind in kinds], np.int32)):
            _narrow(trials, {kinds.index(kind): kinds.index(other) for kind, other in plain.items()})
            return tuple(_named(trials, roster)), trials.found
    return (), None


def _kinds(
    tasks: Sequence[Task], people: Sequence[Person], more_shifts: Sequence[tuple[str, str]]
) -> Iterator[tuple[Person, Person]]:
    """For each craft and shift: one with all the certificates that its work asks for, and one with none."""
    crafts: dict[str, dict[str, str]] = {}
    for task in tasks:
        if task.crew and task.minutes:
            own = crafts.setdefault(key_of(task.craft), {key_of(task.craft): task.craft or "Helper"})
            own |= {key_of(each): each for each in task.certificates if key_of(each) not in own}
    working = [row for row in people if row.skills and (not row.shift or parse_shift(row.shift))]
    for key, spelt in crafts.items():
        rows = [row for row in working if not key or key in map(key_of, row.skills)]
        craft, *held = spelt.values()
        for days, shift in dict.fromkeys([*((row.days, row.shift) for row in rows), *more_shifts]):
            yield (
                Person("Extra", (craft, *sorted(held)), 1, days, shift),
                Person("Extra", (craft,), 1, days, shift),
            )


def _narrow(trials: Trials, plain: dict[int, int]) -> None:
    """All crafts together, then kind by kind, then two for one, and last their certificates.

    `plain` has each kind with all certificates, and its like with none.
    """
    _by_load(trials)
    everyone = np.repeat(np.arange(len(trials.kinds)), trials.best).tolist()
    trials.change(everyone, [plain[kind] for kind in everyone])
    steps = (trials.best + 1) // 2
    while (steps := np.minimum(steps, trials.best)).any():
        for kind in np.argsort(-trials.best, kind="stable").tolist():
            if steps[kind] and not trials.change([kind] * min(steps[kind], trials.best[kind])):
                steps[kind] //= 2
    while any(
        trials.used < 0.8 and trials.change(two, [one])
        for two, one in product(combinations_with_replacement(trials.best.nonzero()[0].tolist(), 2), plain)
    ):
        pass
    for kind, other in plain.items():
        step = trials.best[kind] * (kind != other)
        while step := min(step, trials.best[kind]):
            if not trials.change([kind] * step, [other] * step):
                step //= 2


def _by_load(trials: Trials) -> None:
    """Gives each craft people for the same multiple of its work, and halves the range of that multiple."""
    model, most = trials.model, trials.best
    crafts = [next((own[0] for own in team.skill_sets if own), "") for team in model.teams]
    usual = len(crafts) - len(most)
    # In minutes, by craft: its work, its people's time, and the time of one more on each shift.
    work, supply, step = (defaultdict[str, float](float) for _ in range(3))
    for task in model.tasks:
        work[key_of(task.craft or "Helper")] += task.crew * task.minutes
    for team, craft in enumerate(crafts):
        minutes = np.diff(np.minimum(model.shifts(team), trials.end)).sum()
        supply[craft] += minutes * model.sizes[team] * (team < usual)
        step[craft] += minutes * (team >= usual and most[team - usual] > 0)
    low, high = 0.5, 32.0
    while high / low > 1.02:
        factor = (low * high) ** 0.5
        wanted = [(factor * work[craft] - supply[craft]) / max(step[craft], 1) for craft in crafts[usual:]]
        choice = np.clip(np.ceil(wanted), 0, most).astype(np.int32)
        if choice.sum() >= trials.best.sum() or trials.fit(choice):
            high = factor
        else:
            low = factor


def _named(trials: Trials, roster: Roster) -> Iterator[Person]:
    """The best choice, under names that the roster does not have."""
    taken = set(map(key_of, roster.names))
    for kind, people in zip(trials.kinds, trials.best.tolist(), strict=True):
        names = (f"Extra {kind.skills[0]}" + f" ({n})" * (n > 1) for n in count(1))
        if people:
            name = next(name for name in names if taken.isdisjoint([key_of(name), key_of(f"{name} 1")]))
            taken.add(key_of(name))
            yield msgspec.structs.replace(kind, name=name, people=people)
