"""The progress bar, on standard error and only in a terminal."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager

from pmsp.solving.request import Progress, ProgressCallback


@contextmanager
def progress_bar(label: str) -> Iterator[ProgressCallback | None]:
    if not sys.stderr.isatty():
        yield None
        return
    from rich import progress
    from rich.console import Console

    columns = (
        progress.TextColumn(label),
        # Short, so that the echo of Ctrl-C cannot wrap the line and leave it behind.
        progress.BarColumn(bar_width=12),
        progress.TaskProgressColumn(),
        progress.TextColumn("{task.description}"),
    )
    with progress.Progress(
        *columns, console=Console(stderr=True), transient=True, redirect_stdout=False
    ) as bar:
        task = bar.add_task("", total=1)

        def show(state: Progress) -> None:
            best = f"best {state.objective:,.6g}{'' if state.feasible else ' (over capacity)'}"
            bar.update(
                task, completed=state.done, description=f"{state.seconds:.1f} s  {best}  Ctrl-C keeps it"
            )

        yield show
