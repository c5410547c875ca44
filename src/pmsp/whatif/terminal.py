"""An answer as text, with a table and bars."""

import textwrap
from collections.abc import Sequence

from rich import box
from rich.console import Console
from rich.table import Table

from pmsp.base.wording import figure
from pmsp.whatif.answer import Answer

_BAR_WIDTH = 40
_HEADING_WIDTH = 8
_GAP = 2


def print_answer(question: str, answer: Answer, *, saved: bool) -> None:
    """Print it on standard output. `saved` says whether its plans were written."""
    console = Console(markup=False, highlight=False, emoji=False)
    print(question, answer.finding, "", sep="\n")
    if not answer.rows:
        return
    grid = [answer.headings, *answer.cells]
    if _width(grid) > console.width:
        grid = min(grid, [list(column) for column in zip(*grid, strict=True)], key=_width)
    table = Table(box=box.SIMPLE_HEAD, pad_edge=False, padding=(0, 0, 0, 1), show_edge=False)
    for index, heading in enumerate(_headings(grid)):
        table.add_column("\n".join(heading), justify="right" if index else "left", overflow="fold")
    for row in grid[1:]:
        table.add_row(*row)
    with console.capture() as captured:
        console.print(table)
    bars = _bars(answer, "█░" if console.encoding.startswith("utf") else "#=")
    notes = [f"- {note}" for note in answer.notes(saved=saved)]
    print(captured.get(), *bars, "", *notes, "", sep="\n", flush=True)


def _headings(grid: Sequence[Sequence[str]]) -> list[list[str]]:
    """Each heading's lines. Headings give way first: a figure or a label on two lines is hard to read."""
    return [
        textwrap.wrap(heading, max(_HEADING_WIDTH, *map(len, cells)), break_long_words=False)
        for heading, *cells in zip(*grid, strict=True)
    ]


def _width(grid: Sequence[Sequence[str]]) -> int:
    columns = zip(_headings(grid), *grid[1:], strict=True)
    return sum(_GAP + max(map(len, [*lines, *cells])) for lines, *cells in columns) - _GAP


def _bars(answer: Answer, marks: str) -> list[str]:
    series = dict(zip(marks, answer.charted, strict=False))
    top = max(max(answer.bar_lengths(heading)) for heading in answer.charted) or 1
    width = min(24, max(map(len, answer.labels)))
    key = "".join(f"  {mark} {heading}" for mark, heading in series.items()) if len(series) > 1 else ""
    lines = [f"{answer.axis}{key}"]
    for row, label in enumerate(answer.labels):
        for mark, heading in series.items():
            bar = mark * round(_BAR_WIDTH * answer.bar_lengths(heading)[row] / top)
            name = label if mark == marks[0] else ""
            lines.append(f"{name:<{width}.{width}} {bar} {figure(answer.column(heading)[row])}")
    return lines
