"""Asking for a plan, and following the search."""

import datetime
from typing import Any, Literal

from pydantic import Field

from pmsp.app.models.base import Answer, Asked


class RunRequest(Asked):
    """How to level."""

    few_moves: bool = False
    """Start from the scenario's plan, and change little of it."""
    max_moves: int | None = Field(default=None, ge=0, le=10**9)
    """Change at most this many assets."""
    seconds: float | None = Field(default=None, gt=0, le=3600)
    """Search for this long, in place of the usual budget of work."""
    start: datetime.date | None = None
    """Begin on this day. It becomes a rule when the plan is saved, and one undo takes both back."""


class RunState(Answer):
    """How far a run has come. Once it is "finished", its plan is saved."""

    status: Literal["running", "finished", "failed", "cancelled"] = "running"
    stage: Literal["reading", "levelling", "saving"] = "reading"
    stopping: bool = False
    done: float = 0.0
    """The share of the search that is done."""
    unit: str = ""
    weeks: list[datetime.date] = Field(default_factory=list)
    before: dict[str, list[float]] = Field(default_factory=dict)
    """Each craft's load per week as the list stands."""
    loads: dict[str, list[float]] = Field(default_factory=dict)
    """The same in the best plan so far."""
    chart: dict[str, Any] | None = None
    """Both as a Plotly figure, once there are loads."""
    kept: bool = False
    """It was stopped before it found a better plan, so the scenario keeps its own."""
    error: str = ""
