"""Fit records of failures, and advise the replacement age that costs least."""

import argparse
import json
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from pmsp.base.errors import InputError, did_you_mean
from pmsp.base.wording import counted
from pmsp.cli import status

if TYPE_CHECKING:
    from pmsp import IntervalAdvice, Lifetime

_PAGE = "intervals.html"
_JSON_KEYS = (
    "type", "shape", "scale", "interval", "cost_rate",
    "shape_limits", "scale_limits", "interval_limits", "units", "failures", "warnings",
)  # fmt: skip


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Adds the command's flags."""
    add = parser.add_argument
    add("file", metavar="FAILURES", help="a table of Type, Age, Failed and Entry age")
    add("--planned-cost", type=float, required=True, metavar="P", help="of one planned replacement")
    add("--failure-cost", type=float, required=True, metavar="F", help="of one failure, all told")
    add("--type", action="append", metavar="NAME", help="only this type, as types differ in their costs")
    add("--json", action="store_true", help="print the figures as JSON, and nothing else")
    add("--out", metavar="DIR", help=f"write {_PAGE}, with the probability plots and cost curves")
    add = parser.add_argument_group("reading the table").add_argument
    add("--means", action="append", metavar="TEXT=MEANING", help='such as "worn out=yes" or "unknown=skip"')
    add("--decimal", choices=("point", "comma"), help="for numbers such as 1,234")
    add("--encoding", metavar="NAME", help="of a text file (default: detected)")
    add("--sheet", action="append", metavar="NAME", help="read this sheet (default: all that hold failures)")


def run(args: argparse.Namespace) -> int:
    """Prints the advice for each type. Raises `InputError` if no type can be fitted."""
    import pmsp

    options = {name: getattr(args, name) for name in ("means", "decimal", "encoding", "sheet")}
    table = pmsp.read_side_table(args.file, "failures", **options)
    if not table.rows:
        raise InputError(f"{args.file}: the table has no rows")
    advice = pmsp.advise_intervals(
        _of_types(table.rows, args.type), planned_cost=args.planned_cost, failure_cost=args.failure_cost
    )
    warnings = [f"{_name(each)}: {warning}" for each in advice for warning in each.warnings]
    if all(each.shape is None for each in advice):
        raise InputError("\n  ".join([f"{args.file}: no type can be fitted:", *warnings]))
    lines = [f"Note: {note}" for note in table.notes]
    if args.out is not None:
        page = Path(args.out) if Path(args.out).suffix.lower() == ".html" else Path(args.out, _PAGE)
        pmsp.write_intervals(advice, page, notes=table.notes)
        lines.append(f"Wrote {page}.")
    if args.json:
        print(json.dumps([{key: getattr(each, key) for key in _JSON_KEYS} for each in advice], indent=1))
        sys.stderr.writelines(f"{line}\n" for line in (*(f"Warning: {each}" for each in warnings), *lines))
    else:
        closing = "Ages are in the unit of the records. No job's interval has been changed."
        print(*(line for each in advice for line in _lines(each)), closing, *lines, sep="\n")
    return status.OK


def _of_types(rows: "Sequence[Lifetime]", wanted: Sequence[str] | None) -> "Sequence[Lifetime]":
    known = {row.type.casefold(): row.type for row in rows}
    for name in wanted or ():
        if name.casefold() not in known:
            raise InputError(f"--type: no record has the type '{name}'{did_you_mean(name, known.values())}")
    chosen = {name.casefold() for name in wanted or known}
    return [row for row in rows if row.type.casefold() in chosen]


def _name(advice: "IntervalAdvice") -> str:
    return advice.type or "All units"


def _lines(advice: "IntervalAdvice") -> list[str]:
    return [
        f"{_name(advice)}: {counted(advice.failures, 'failure')} among {counted(advice.units, 'unit')}",
        f"  {advice.verdict}",
        *(
            f"  {name:<25}{value:>14}{f'   95% confidence limits: {limits}' * bool(limits)}"
            for name, value, limits in advice.figures()
        ),
        *(f"  Warning: {warning}" for warning in advice.warnings),
        "",
    ]
