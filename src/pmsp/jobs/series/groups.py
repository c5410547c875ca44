"""A job list as groups of jobs that move as one, each with its options."""

from collections import Counter, defaultdict
from collections.abc import Hashable, Sequence
from typing import NamedTuple

from pmsp.base import limits
from pmsp.jobs.job import Job, recurrence_of
from pmsp.jobs.rules_in_force import RulesInForce
from pmsp.jobs.series.shifts import Moves, Option, find_moves, scattered
from pmsp.jobs.series.windows import Leeway, Standing, standing_of
from pmsp.jobs.series.work_days import Almanac
from pmsp.model.problem import NO_OPTION

# Visits over all options of all groups. A list large enough to pass this levels as well with fewer options.
_VISITS = 8_000_000
_FEWEST_OPTIONS = 6
_MOST_OPTIONS = 4_000


class Group(NamedTuple):
    asset: str
    job: str  # empty when all of the asset's jobs move together
    rows: list[int]  # into the list of jobs
    options: list[Option]  # by date
    current: int
    must_move: bool
    held_by: str


class Grouping:
    def __init__(self, jobs: Sequence[Job], rules: RulesInForce) -> None:
        days, periods = len(rules.horizon.days), rules.horizon.periods
        visits = [1 + days / recurrence_of(job).length for job in jobs]
        limits.require_at_most("work orders", sum(visits) - len(jobs), limits.WORK_ORDERS)
        most = int(_VISITS / sum(min(count, periods) for count in visits))
        self._most_options = min(max(most, _FEWEST_OPTIONS), _MOST_OPTIONS)

        self.almanac = Almanac(rules)
        shared: dict[Standing, Leeway] = {}
        self.leeways = [
            shared.get(standing) or shared.setdefault(standing, Leeway(standing, self.almanac))
            for standing in (standing_of(job, rules) for job in jobs)
        ]
        members: dict[tuple[str, str, Hashable], list[int]] = {}
        for row, job in enumerate(jobs):
            # Rows that share out one job among crafts stay together even when jobs move alone.
            own = (job.asset, job.name, (recurrence_of(job), self.leeways[row].due))
            members.setdefault(own if rules.move_alone else (job.asset, "", None), []).append(row)

        kinds = [tuple(self.leeways[row] for row in rows) for rows in members.values()]
        replace = rules.nesting == "replace"
        moves = {
            kind: find_moves(kind, self.almanac, replace=replace, wanted=count * self._most_options)
            for kind, count in Counter(kinds).items()
        }
        dealt: dict[tuple[Leeway, ...], Counter[int]] = defaultdict(Counter)
        self.groups: list[Group] = []
        for ((asset, name, _), rows), kind in zip(members.items(), kinds, strict=True):
            self.groups.append(self._group(asset, name, rows, moves[kind], dealt[kind]))

    def _group(self, asset: str, name: str, rows: list[int], moves: Moves, dealt: Counter[int]) -> Group:
        # An undated five-monthly job comes two or three times a year. Were the search to choose, it could
        # flatten a plan by doing less; so alike assets are dealt out over the sets in fair proportion.
        pick = min(range(len(moves.sets)), key=lambda n: (dealt[n] + 0.5) / len(moves.sets[n]))
        dealt[pick] += 1
        options, current = moves.sets[pick], moves.current
        must_move = current is not None and current not in options
        if len(options) > self._most_options:
            kept = set(scattered(range(len(options)), self._most_options, len(self.groups)))
            options = [option for n, option in enumerate(options) if n in kept or option == current]
        if current is None:
            return Group(asset, name, rows, options, NO_OPTION, False, moves.held_by)
        if must_move:
            options = [*options, current]
        return Group(asset, name, rows, options, options.index(current), must_move, moves.held_by)
