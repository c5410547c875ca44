"""What the searches for a shutdown and for a week share: their limits, and their answer."""

from collections.abc import Callable
from typing import NamedTuple, Self

from pmsp import _core
from pmsp.base.threads import available_threads
from pmsp.solving.people.model import Model, Table
from pmsp.solving.request import Request

Report = Callable[[float, float, float, bool], object]


class Found(NamedTuple):
    """The engine's answer, as `_core.PeopleProblem` describes it."""

    starts: Table
    ends: Table
    stretches: Table
    days: Table
    iterations: int
    interrupted: bool

    @classmethod
    def of(cls, answer: tuple[Table, Table, Table, Table, int, bool]) -> Self:
        """With a row for each stretch."""
        return cls(*answer)._replace(stretches=answer[2].reshape(-1, 5))

    @property
    def end(self) -> int:
        """When the last job that has people ends."""
        return int(self.ends[self.starts >= 0].max(initial=0))

    @property
    def unseated(self) -> int:
        """How many jobs have no people."""
        return int((self.starts < 0).sum())

    def grade(self, model: Model) -> tuple[int, int, int]:
        """Lower is better: the jobs with no people, the minutes by which jobs are late, and the end."""
        return self.unseated, int(model.lateness(self.starts, self.ends).sum()), self.end

    def fits(self, model: Model, end: int) -> bool:
        """Whether it has no fault, and ends by then."""
        return self.grade(model) <= (0, 0, end)


def limits_of(
    request: Request, report: Report, *, seconds: float | None, iterations: float | None, work: float | None
) -> _core.PeopleLimits:
    """These limits, with the request's seed and threads."""
    threads = request.threads or available_threads()
    return _core.PeopleLimits(
        seconds=seconds, iterations=iterations, work=work, seed=request.seed, threads=threads, report=report
    )


def own_limits(
    request: Request, report: Report, seconds: float | None, *, iterations: float, work: float
) -> _core.PeopleLimits:
    """The request's limits, of which `seconds` are left. If it has none, these apply."""
    if request.time is None and request.iterations is None:
        return limits_of(request, report, seconds=None, iterations=iterations, work=work)
    return limits_of(request, report, seconds=seconds, iterations=request.iterations, work=None)
