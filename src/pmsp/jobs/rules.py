"""The rules under which a job list is levelled."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date

from pmsp.errors import InputError
from pmsp.jobs.horizon import Horizon
from pmsp.jobs.job import Tolerance
from pmsp.request import require_choice, require_range

# One number for every period, or one for each.
Limit = float | tuple[float, ...]
# The first and the last day.
Span = tuple[date, date]

EVERY_CRAFT = ""


@dataclass(frozen=True, kw_only=True)
class Rules:
    horizon: Horizon = field(default_factory=Horizon.of)
    nesting: str = "add"
    move_alone: bool = False
    tolerance_early: Tolerance = field(default=Tolerance(share=0.5))
    tolerance_late: Tolerance = field(default=Tolerance(share=0.1))
    alpha: float = 0.5
    capacity: Mapping[str, Limit] = field(default_factory=dict)  # by craft, or for EVERY_CRAFT
    budget: Limit | None = None
    shutdown: tuple[Span, ...] = ()
    no_work: tuple[Span, ...] = ()
    working_days: frozenset[int] = frozenset(range(7))  # Monday is 0
    holidays: str = ""  # a country, or country-region

    def __post_init__(self) -> None:
        require_choice("nesting", self.nesting, ("add", "replace"))
        require_range("alpha", self.alpha, 0, 1)
        if self.move_alone and self.nesting == "replace":
            raise InputError(
                "--nesting replace needs an asset's jobs to move together: leave out --move-alone"
            )
