"""See what fewer moves, more tolerance, a smaller crew or another alpha would give."""

import argparse
import textwrap
from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

from pmsp.cli import status
from pmsp.cli.commands.report import add_hours_per_person
from pmsp.cli.search_flags import add_search_flags, solve_arguments
from pmsp.cli.source_flags import add_source_flags, source_options
from pmsp.whatif import QUESTIONS

if TYPE_CHECKING:
    from pmsp.whatif.answer import Answer

_BAR_WIDTH = 40
_HEADING_WIDTH = 8


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("file", metavar="FILE", help="a job list or a plant file")
    add("--out", metavar="DIR", help="write whatif.html, whatif.csv and each row's plan here")
    add(
        "--question", action="append", choices=QUESTIONS, help="ask only this; may be repeated (default: all)"
    )
    add("--moves", type=_limits, metavar="N,N", help="limits on moves to try (default: 10,25,50,100)")
    add_hours_per_person(parser)
    add_source_flags(parser)
    add_search_flags(parser)


def _limits(text: str) -> list[int]:
    parts = [part.strip() for part in text.split(",")]
    if not all(part.isdecimal() and len(part) < 10 for part in parts):
        raise argparse.ArgumentTypeError(f"expected whole numbers with commas between, found '{text}'")
    return [int(part) for part in parts]


def run(args: argparse.Namespace) -> int:
    from pmsp.cli.progress_bar import progress_bar
    from pmsp.readers import load_source
    from pmsp.readers.options import checked
    from pmsp.whatif import alpha, crew, moves, outputs, tolerance
    from pmsp.whatif.trials import Trials
    from pmsp.writers.outputs import require_room

    # Weighting a plant twice is not weighting it once, so the alpha question needs it as it was read.
    options = source_options(args)
    weighting = checked({"alpha": options.pop("alpha")}) if "alpha" in options else {}
    unweighted = load_source(args.file, **options)
    source = unweighted.with_alpha(**weighting) if weighting else unweighted
    if args.out is not None:
        require_room(args.out, outputs.FILES, [args.file])
    trials = Trials(source, solve_arguments(args), args.hours_per_person)
    askers: dict[str, Callable[[Trials], Answer]] = {
        "moves": partial(moves.ask, limits=args.moves),
        "tolerance": tolerance.ask,
        "crew": crew.ask,
        "alpha": partial(alpha.ask, unweighted=unweighted),
    }
    questions = list(dict.fromkeys(args.question or QUESTIONS))
    answers: dict[str, Answer] = {}
    answered_at: dict[str, int] = {}
    try:
        # A question that betters the plan as given makes the earlier answers stale.
        while stale := [each for each in questions if answered_at.get(each) != trials.improvements]:
            with progress_bar(f"Trying {stale[0]}") as trials.progress:
                answers[stale[0]] = askers[stale[0]](trials)
            answered_at[stale[0]] = trials.improvements
    finally:
        # Answers that are done outlast a Ctrl-C in a later one.
        if answers and args.out is not None:
            outputs.write_answers(trials.schedule, answers, args.out)
        for question, answer in answers.items():
            _print_answer(QUESTIONS[question], answer, saved=args.out is not None)
    for warning in trials.schedule.warnings:
        print(f"Note: {warning}")
    if args.out is None:
        print("Nothing was written: add --out DIR for a page with these tables and charts.")
    else:
        print(f"Wrote to {args.out}: {', '.join(outputs.FILES)}, plans/")
    return status.OK


def _print_answer(question: str, answer: "Answer", *, saved: bool) -> None:
    from rich import box
    from rich.console import Console
    from rich.table import Table

    console = Console(markup=False, highlight=False, emoji=False)
    print(question, answer.finding, "", sep="\n")
    if not answer.rows:
        return
    table = Table(box=box.SIMPLE_HEAD, pad_edge=False, padding=(0, 0, 0, 1), show_edge=False)
    for index, heading in enumerate(answer.headings):
        # Headings give way first: a figure or a label on two lines is hard to read.
        width = max(_HEADING_WIDTH, *(len(row[index]) for row in answer.cells))
        wrapped = textwrap.fill(heading, width, break_long_words=False)
        table.add_column(wrapped, justify="right" if index else "left", overflow="fold")
    for row in answer.cells:
        table.add_row(*row)
    with console.capture() as captured:
        console.print(table)
    bars = _bars(answer, "█░" if console.encoding.startswith("utf") else "#=")
    notes = [f"- {note}" for note in answer.notes(saved=saved)]
    print(captured.get(), *bars, "", *notes, "", sep="\n", flush=True)


def _bars(answer: "Answer", marks: str) -> list[str]:
    from pmsp.base.wording import figure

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
