"""The progress bar, on standard error and only in a terminal."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from pmsp import Progress
from pmsp.cli.streams import for_progress


@contextmanager
def progress_bar(
    label: str, unit: str = "", fault: str = "over capacity"
) -> Iterator[Callable[[Progress], None] | None]:
    """A callback for `solve` that draws the bar, or None where nobody would see it."""
    if not sys.stderr.isatty():
        yield None
        return
    from rich import progress
    from rich.console import Console

    columns = (
        progress.SpinnerColumn(),
        progress.TextColumn(label),
        # Short, so that the echo of Ctrl-C cannot wrap the line and leave it behind.
        progress.BarColumn(bar_width=12),
        progress.TaskProgressColumn(),
        progress.TextColumn("{task.description}"),
    )
    with progress.Progress(
        *columns, console=Console(file=for_progress()), transient=True, redirect_stdout=False
    ) as bar:
        task = bar.add_task("finding where each job may go", total=1)

        def show(state: Progress) -> None:
            best = f"best {state.objective:,.6g}{unit}{'' if state.feasible else f' ({fault})'}"
            bar.update(
                task, completed=state.done, description=f"{state.seconds:.1f} s  {best}  Ctrl-C keeps it"
            )

        yield show


@contextmanager
def working_on(label: str) -> Iterator[None]:
    """Show that a step of unknown length is running, and for how long."""
    if not sys.stderr.isatty():
        yield
        return
    from rich import progress
    from rich.console import Console

    columns = (progress.SpinnerColumn(), progress.TextColumn(label), progress.TimeElapsedColumn())
    with progress.Progress(
        *columns, console=Console(file=for_progress()), transient=True, redirect_stdout=False
    ) as bar:
        bar.add_task("", total=None)
        yield
