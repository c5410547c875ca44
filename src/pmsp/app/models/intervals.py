"""Advice on intervals from a table of failures."""

from typing import Any

import pmsp
from pmsp.app.models.base import Answer, Library


class TypeAdvice(Answer):
    """The advice for one type of part, and its charts as Plotly figures: "probability" and "cost"."""

    advice: Library[pmsp.IntervalAdvice]
    charts: dict[str, dict[str, Any]]


class Intervals(Answer):
    """The advice for each type under these two costs."""

    planned_cost: float
    failure_cost: float
    types: list[TypeAdvice]
    notes: list[str]
