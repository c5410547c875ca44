"""The rules that a saved plan brings to `check`, and to a re-plan."""

import argparse
from datetime import date
from typing import TYPE_CHECKING, Any

from pmsp.base.errors import InputError
from pmsp.base.findings import Finding
from pmsp.cli.source_flags import source_options

if TYPE_CHECKING:
    from pmsp import JobList, Plan, Plant

# In release 0.1 a warm start brought no rules. That still holds for a plan that has none but these,
# unless days are frozen, which other rules would change.
_RULES_OF_SERIES = set(
    "start period periods alpha nesting move_alone tolerance_early tolerance_late capacity budget shutdown "
    "no_work working_days holidays".split()
)


def source_under(
    args: argparse.Namespace, plan: "Plan", *, replans: bool, **tables: Any
) -> tuple["Plant | JobList", list[str]]:
    """What `args.file` holds, under the flags and else the plan's rules; and the flags that the plan gave."""
    import pmsp

    given = source_options(args) | tables
    saved = plan.rules.to_dict() if plan.rules else {}
    if replans and saved.keys() <= _RULES_OF_SERIES and "freeze" not in given:
        saved = {}
    replaced = {*given, *(("crew", "people") if given.keys() & {"crew", "people"} else ())}
    taken = {name: value for name, value in saved.items() if name not in replaced}
    if plan.rules and taken and "start" in given:
        start = pmsp.Rules(start=given["start"]).start
        if isinstance(start, date) and start != plan.rules.start:
            _require_no_lists(taken)
    source = (
        pmsp.load_source(args.file, **given | taken)
        if not _tables_in(taken)
        else _with_tables(args, given, taken)
    )
    return source, [f"--{name.replace('_', '-')}" if name != "pins" else name for name in taken]


def _tables_in(rules: dict[str, Any]) -> list[str]:
    return [name for name in ("crew", "people", "production", "readings") if name in rules]


def _with_tables(args: argparse.Namespace, given: dict[str, Any], taken: dict[str, Any]) -> "Plant | JobList":
    """A sheet of the list's own workbook is newer than the table that the plan saved. People beat a crew."""
    import pmsp

    without = {
        name: value for name, value in taken.items() if name not in _tables_in(taken) and name != "reserve"
    }
    try:
        own = pmsp.load_source(args.file, **given | without)
    except InputError:
        own = None
    for name in _tables_in(taken):
        if isinstance(own, pmsp.JobList) and (
            getattr(own.rules, name) or (name == "crew" and own.rules.people)
        ):
            del taken[name]
    return pmsp.load_source(args.file, **given | taken)


def _require_no_lists(rules: dict[str, Any]) -> None:
    """Limits that are given period by period count from the plan's start."""
    for name in ("capacity", "budget"):
        if _has_list(rules.get(name)):
            raise InputError(Finding("limit_from_another_start", name=name))


def _has_list(limit: Any) -> bool:
    if isinstance(limit, dict):
        return any(map(_has_list, limit.values()))
    if isinstance(limit, list):
        return any(map(_has_list, limit)) or sum(isinstance(each, int | float) for each in limit) > 1
    return isinstance(limit, str) and "," in limit.rpartition("=")[2]
