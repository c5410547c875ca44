"""Replacement ages from a table of failures. Nothing is kept, and no job's interval is changed."""

import json
from pathlib import Path

from fastapi import APIRouter

import pmsp
from pmsp.app import files
from pmsp.app.examples import example_named
from pmsp.app.models.intervals import Intervals, TypeAdvice
from pmsp.app.refusals import NotFoundError
from pmsp.app.routes.given import FILE_BODY, Answers, Upload
from pmsp.app.store.sites import Options

router = APIRouter(tags=["Intervals"])


@router.post("/intervals", openapi_extra=FILE_BODY)
def advise_intervals(upload: Upload, planned_cost: float, failure_cost: float, given: Answers) -> Intervals:
    """A Weibull fit and the cheapest replacement age for each type in a table of Type, Age and Failed."""
    with files.as_file(upload.name, upload.content) as path:
        return _advised(path, planned_cost, failure_cost, given)


@router.get("/examples/{name}/intervals")
def advise_example_intervals(
    name: str, planned_cost: float | None = None, failure_cost: float | None = None
) -> Intervals:
    """The same for an example's failures, by default under its own costs."""
    example = example_named(name)
    if "failures" not in example.tables:
        raise NotFoundError(f"The example '{name}' has no failures.")
    given = {"planned_cost": planned_cost, "failure_cost": failure_cost}
    costs = {name: example.costs[name] if cost is None else cost for name, cost in given.items()}
    return _advised(example.tables["failures"], **costs, given={})


def _advised(path: Path, planned_cost: float, failure_cost: float, given: Options) -> Intervals:
    table = pmsp.read_side_table(path, "failures", **given)
    types = [
        TypeAdvice(
            advice=advice,
            charts={
                name: json.loads(chart.to_json()) for name, chart in pmsp.interval_charts(advice).items()
            },
        )
        for advice in pmsp.advise_intervals(table.rows, planned_cost=planned_cost, failure_cost=failure_cost)
    ]
    return Intervals(planned_cost=planned_cost, failure_cost=failure_cost, types=types, notes=[*table.notes])
