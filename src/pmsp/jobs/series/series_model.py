"""A job list's groups as the model that every method sees: one machine and one calendar for each."""

from collections import Counter
from collections.abc import Iterator, Sequence

import numpy as np

from pmsp.base import limits
from pmsp.jobs.resources import Resources
from pmsp.jobs.rules_in_force import RulesInForce
from pmsp.jobs.series.groups import Group, Grouping
from pmsp.model.problem import Calendars, Floats, Ints, Model, offsets_of, runs

# Groups are expanded this many at a time, which bounds the index arrays.
_BATCH = 2_000


def build_model(
    grouping: Grouping, resources: Resources, rules: RulesInForce, *, keeps_agreed: bool
) -> Model:
    """The model in which each group takes one of its options, or `keeps_agreed` days if it has any."""
    groups, periods = grouping.groups, rules.horizon.periods
    limits.require_plant_size(len(groups), len(resources.names), periods)
    visits = np.zeros(len(resources.craft))
    for group in groups:
        # Which agreed visits are stood in for is not known yet, and the objective must not depend on a guess.
        visits[group.rows] = [len(each.on if keeps_agreed else each.days) for each in group.options[0]]
    # A current option that breaks a rule is the last one.
    allowed = [
        [group.current]
        if keeps_agreed and group.is_agreed
        else range((len(group.options) - 1) * group.must_move)
        for group in groups
    ]
    return Model(
        resource_names=resources.names,
        units=resources.units,
        period=rules.horizon.period,
        weights=resources.weights(visits, rules.alpha, power=2),
        peak_weights=resources.weights(visits, rules.alpha, power=1),
        base=np.zeros((len(resources.names), periods)),
        capacity=resources.capacity(rules),
        calendars=_calendars(grouping, resources, periods),
        machine_names=tuple(_distinct_names(groups)),
        patterns=np.arange(len(groups), dtype=np.int32),
        scales=np.ones(len(groups)),
        allowed=np.array([option for options in allowed for option in options], np.int32),
        allowed_offsets=offsets_of([len(options) for options in allowed]),
        current=np.array([group.current for group in groups], np.int32),
    )


def _distinct_names(groups: Sequence[Group]) -> Iterator[str]:
    used: Counter[str] = Counter()
    for group in groups:
        name = f"{group.asset} / {group.job}" if group.job else group.asset
        while used[name]:
            used[name] += 1
            name = f"{name} ({used[name] - 1})"
        used[name] += 1
        yield name


def _calendars(grouping: Grouping, resources: Resources, periods: int) -> Calendars:
    groups, footprints = grouping.groups, grouping.calendar.footprints
    starts = offsets_of([len(footprint) for footprint in footprints])
    period, visits = np.array([pair for each in footprints for pair in each], np.int32).reshape(-1, 2).T
    columns = 1 + resources.has_cost
    sizes: list[int] = []
    cells: list[Ints] = []
    amounts: list[Floats] = []
    for begin in range(0, len(groups), _BATCH):
        batch = groups[begin : begin + _BATCH]
        # A piece is one job in one option.
        prints = np.array([series.footprint for g in batch for option in g.options for series in option])
        rows = np.array([row for group in batch for row in group.rows * len(group.options)])
        lengths = starts[prints + 1] - starts[prints]
        ends = offsets_of(lengths)
        limits.require_at_most("visits", sum(map(len, cells)) + columns * ends[-1], limits.PATTERN_CELLS)
        pieces = offsets_of([len(group.rows) for group in batch for _ in group.options])
        sizes += (columns * np.diff(ends[pieces])).tolist()
        entry = runs(starts[prints], lengths)
        row = np.repeat(rows, lengths)
        cell = [resources.craft[row] * periods, np.full(len(row), len(resources.crafts) * periods, np.int32)]
        amount = [resources.labour[row], resources.cost[row]]
        cells.append((np.stack(cell[:columns], 1) + period[entry, None]).ravel())
        amounts.append((np.stack(amount[:columns], 1) * visits[entry, None]).ravel())
    options = offsets_of([len(group.options) for group in groups])
    return Calendars(options, offsets_of(sizes), np.concatenate(cells), np.concatenate(amounts))
