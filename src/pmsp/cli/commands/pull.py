"""Read a maintenance system's open preventive work as a job list, with what was done and the backlog."""

import argparse
import shlex
from pathlib import Path

from pmsp.base.errors import InputError
from pmsp.base.wording import counted
from pmsp.cli import status
from pmsp.cli.system_flags import add_system_flags, system_from


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Add the flags of `pmsp-fast pull`."""
    add_system_flags(parser)
    add = parser.add_argument
    add("--out", default="jobs.csv", metavar="FILE", help="the job list to write (default: jobs.csv)")
    add("--done", metavar="FILE", help="the completions to write (default: as the list, with .done.csv)")
    add("--backlog", metavar="FILE", help="the backlog to write (default: as the list, with .backlog.csv)")
    add("--since", metavar="DATE", help="how far back the completions go (default: 13 weeks)")


def run(args: argparse.Namespace) -> int:
    """Write the three tables, and say how to plan from them."""
    from pmsp import pull_jobs

    out = Path(args.out)
    paths = {
        name: getattr(args, name) or f"{out.parent / out.stem}.{name}.csv" for name in ("done", "backlog")
    }
    for name, path in {"out": args.out, **paths}.items():
        if Path(path).suffix.lower() not in (".csv", ""):
            raise InputError(f"--{name} {path}: the list is a CSV file, so its name must end in .csv")
    if len({Path(path).resolve() for path in (out, *paths.values())}) <= len(paths):
        raise InputError("--out, --done and --backlog must name three files")
    with system_from(args) as system:
        pulled = pull_jobs(system, since=args.since)
    notes, counts = (
        pulled.notes + pulled.week_notes,
        {"done": pulled.done_count, "backlog": pulled.backlog_count},
    )
    for name, path in list(paths.items()):
        if not getattr(args, name) and _is_another_file(Path(path)):
            notes.append(f"{paths.pop(name)} is not from a pull, and was left as it is: give --{name} FILE.")
    pulled.save(out, **paths)
    print(f"Wrote {counted(pulled.count, 'job')} from {system.name} to {args.out}.")
    for name, path in paths.items():
        print(
            f"Wrote {counted(counts[name], 'completion' if name == 'done' else 'backlog order')} to {path}."
        )
    for note in notes:
        print(f"Note: {note}")
    print(f"Level them with: pmsp-fast run {args.out} --out plan")
    tables = shlex.join([args.out, *(word for name, path in paths.items() for word in (f"--{name}", path))])
    print(f"Or plan the week: pmsp-fast week {tables} --crew CREW --plan LAST/plan.json --out week")
    return status.OK


def _is_another_file(path: Path) -> bool:
    """Whether something is there that lacks the column by which a pulled table is known."""
    if not path.exists():
        return False
    with path.open("rb") as file:
        return b"Record ID" not in file.readline(2**12)
