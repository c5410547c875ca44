"""What the views need of a plan, so that they do not depend on the class that shows itself through them."""

# ruff: noqa: D102

from typing import Any, Protocol

from pmsp.jobs.rules import Rules
from pmsp.model.problem import Objective
from pmsp.model.scoring import Overload
from pmsp.results.schedule import BrokenRule, Schedule


class Judged(Protocol):
    """A `Plan`, which describes these members."""

    @property
    def schedule(self) -> Schedule: ...
    @property
    def rules(self) -> Rules | None: ...
    @property
    def objective(self) -> float: ...
    @property
    def minimised(self) -> Objective: ...
    @property
    def feasible(self) -> bool: ...
    @property
    def optimal(self) -> bool: ...
    @property
    def lower_bound(self) -> float | None: ...
    @property
    def overloads(self) -> tuple[Overload, ...]: ...
    @property
    def broken_rules(self) -> tuple[BrokenRule, ...]: ...
    @property
    def details(self) -> dict[str, Any]: ...
