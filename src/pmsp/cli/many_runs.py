"""What `study`, `tune` and `batch` share: where to run, progress with the time left, and the summary."""

import argparse
import sys
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from time import monotonic
from typing import TYPE_CHECKING

from pmsp.base.wording import counted, figure, percent
from pmsp.cli.streams import for_progress

if TYPE_CHECKING:
    from pmsp.study.dispatch import Usage, Watcher

# Between lines of progress in a log.
_LOG_SECONDS = 10


def add_worker_flags(parser: argparse.ArgumentParser) -> None:
    """Add `--out`, `--workers` and `--scheduler`."""
    add = parser.add_argument
    add("--out", required=True, metavar="DIR", help="work is saved here; the same command resumes it")
    add("--workers", type=int, metavar="N", help="processes on this machine (default: one per core)")
    add("--scheduler", metavar="ADDRESS", help="run on this Dask cluster, such as tcp://10.0.0.5:8786")


class Pace:
    """Progress in words. Work that was saved earlier does not count towards the speed."""

    def __init__(self, unit: str) -> None:
        self._unit = unit
        self._first: tuple[float, int] | None = None

    def describe(self, now: float, done: int, total: int, cores: int) -> str:
        """Such as "40 of 100 runs, about 0:01:30 left". `now` is in seconds, on any steady clock."""
        began, before = self._first = self._first or (now, done)
        text = f"{done:,} of {total:,} {self._unit}"
        if not cores:
            return f"{text}, waiting for workers"
        if done in (before, total):
            return text
        minutes, seconds = divmod(round((total - done) * (now - began) / (done - before)), 60)
        return f"{text}, about {minutes // 60}:{minutes % 60:02}:{seconds:02} left"


@contextmanager
def watching(unit: str) -> Iterator["Watcher"]:
    """A watcher that shows progress on standard error: a bar in a terminal, a line now and then in a log."""
    from rich import progress
    from rich.console import Console

    pace, in_terminal, next_line = Pace(unit), sys.stderr.isatty(), 0.0
    bar = progress.Progress(
        progress.BarColumn(),
        progress.TextColumn("{task.description}"),
        console=Console(file=for_progress(), quiet=not in_terminal),
        transient=True,
        redirect_stdout=False,
        refresh_per_second=4,
        disable=not in_terminal,
    )
    task = bar.add_task("starting workers", total=None)

    def watch(done: int, total: int, cores: int) -> None:
        nonlocal next_line
        text = pace.describe(monotonic(), done, total, cores)
        bar.update(task, completed=done, total=total, description=text if done < total else "writing results")
        if not in_terminal and (monotonic() >= next_line or done == total):
            print(text, file=sys.stderr)
            next_line = monotonic() + _LOG_SECONDS

    try:
        with bar:
            yield watch
    except KeyboardInterrupt:
        print("Finished work is saved: the same command resumes it.", file=sys.stderr)
        raise


def print_table(records: Sequence[Mapping[str, object]], *, text_columns: int = 1) -> None:
    """Print one or more records as a table. Columns after the first `text_columns` are set to the right."""
    from rich import box
    from rich.console import Console
    from rich.table import Table

    table = Table(box=box.SIMPLE_HEAD, pad_edge=False, show_edge=False, collapse_padding=True)
    for column, heading in enumerate(records[0]):
        table.add_column(heading, justify="left" if column < text_columns else "right", overflow="fold")
    for record in records:
        table.add_row(*map(str, record.values()))
    console = Console(markup=False, highlight=False, emoji=False)
    with console.capture() as text:
        console.print(table)
    print(text.get())


def print_usage(usage: "Usage", unit: str, folder: str) -> None:
    """Print how long the tasks took, and where the results are. `unit` names the tasks, such as "runs"."""
    if usage.tasks:
        print(
            f"{usage.tasks:,} {unit} in {counted(usage.batches, 'batch', 'batches')} "
            f"took {figure(usage.seconds)} s; "
            f"scheduling and waiting were {percent(usage.overhead)} of the workers' time."
        )
    else:
        print("Nothing was left to run.")
    print(f"Results are in {folder}")
