"""Short searches that tell whether a shutdown fits its deadline with some extra people."""

from collections.abc import Callable, Sequence

import numpy as np

from pmsp.people.person import Person
from pmsp.people.roster import Roster
from pmsp.solving.people.model import Model, Table
from pmsp.solving.people.search import Found, limits_of
from pmsp.solving.watch import Watch

# In about nanoseconds on one thread, over all trials.
_USUAL_WORK = 4e9


class Trials:
    """Tries choices of extra people. A choice says how many there are of each kind.

    Args:
        kinds: Rows of one person each.
        roster: The people who are there anyway.
        usual: The model with those alone.
        end: The deadline.
        watch: The time that is left.
        tell: Takes the share of the trials that is used.

    Attributes:
        model: With a team for each kind, after the usual ones.
        best: The last choice that fitted, less any who got no work.
        found: Its schedule.
    """

    def __init__(
        self,
        kinds: Sequence[Person],
        roster: Roster,
        usual: Model,
        end: int,
        watch: Watch,
        tell: Callable[[float], object],
    ) -> None:
        teams = [Roster([kind], roster.days).teams[0] for kind in kinds]
        self.model = Model(usual.network, roster.teams, roster.days, usual.origin, last_resort=teams)
        self.kinds, self.end, self.best = kinds, end, np.zeros(len(kinds), np.int32)
        self.found: Found | None = None
        self._usual, self._watch, self._tell = usual, watch, tell
        self._tried: set[bytes] = set()
        jobs, given = len(usual.jobs), watch.request.iterations
        self._most = min(max(300_000 // jobs, 40), 400)
        # About half of the trials end early, at a fit or by the bound.
        self._work = 2 * (_USUAL_WORK if watch.remaining is None else 1e9 * watch.remaining) / self._most
        self._iterations = 100 + 30 * jobs**2 if given is None else given

    @property
    def used(self) -> float:
        """The share of the trials that is used; 1 when the time is up. The first is always allowed."""
        return 1.0 if self._tried and self._watch.over else len(self._tried) / self._most

    def fit(self, choice: Table) -> bool:
        """Whether a fit is found with a new choice, while there are trials left."""
        if self.used >= 1 or choice.min() < 0 or choice.tobytes() in self._tried:
            return False
        self._tried.add(choice.tobytes())
        self._tell(self.used)
        problem, watch = self.model.compiled(np.append(self._usual.sizes, choice)), self._watch
        if problem.earliest_end() > self.end:
            return False
        limits = limits_of(
            watch.request,
            watch.quietly,
            seconds=watch.remaining,
            iterations=self._iterations,
            work=self._work,
        )
        found = Found.of(problem.shutdown(limits, self.found.starts.tolist() if self.found else [], self.end))
        if not found.fits(self.model, self.end):
            return False
        teams = range(len(self._usual.teams), len(self.model.teams))
        self.found, self.best = found, np.array([_most_at_once(found, team) for team in teams], np.int32)
        return True

    def change(self, fewer: Sequence[int], more: Sequence[int] = ()) -> bool:
        """Tries the best choice with one fewer, or one more, of each of these kinds."""
        lost, added = (np.bincount(np.array(each, int), minlength=len(self.kinds)) for each in (fewer, more))
        return self.fit((self.best - lost + added).astype(np.int32))


def _most_at_once(found: Found, team: int) -> int:
    _, _, counts, begins, ends = found.stretches[found.stretches[:, 1] == team].T
    changes = np.append(-counts, counts)
    return int(changes[np.argsort(np.append(ends, begins), kind="stable")].cumsum().max(initial=0))
