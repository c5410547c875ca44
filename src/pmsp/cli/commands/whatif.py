"""See what fewer moves, more tolerance, a smaller crew, a leaver or a lost week would give."""

import argparse

from pmsp.cli import status
from pmsp.cli.commands.report import add_hours_per_person
from pmsp.cli.search_flags import add_search_flags, solve_arguments
from pmsp.cli.source_flags import EVERYDAY_RULES, add_source_flags, source_options
from pmsp.whatif import QUESTIONS

EVERYDAY = ("--out", "--question", "--lost-week", *EVERYDAY_RULES)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """The flags of `whatif`."""
    add = parser.add_argument
    add("file", metavar="FILE", help="a job list or a plant file")
    add("--out", metavar="DIR", help="write whatif.html, whatif.csv and each row's plan here")
    add(
        "--question", action="append", choices=QUESTIONS, help="ask only this; may be repeated (default: all)"
    )
    add("--moves", type=_limits, metavar="N,N", help="limits on moves to try (default: 10,25,50,100)")
    add(
        "--lost-week",
        action="append",
        metavar="WEEK",
        help="a date, W9 or N; may be repeated (default: the busiest)",
    )
    add_hours_per_person(parser)
    add_source_flags(parser)
    add_search_flags(parser)


def _limits(text: str) -> list[int]:
    parts = [part.strip() for part in text.split(",")]
    if not all(part.isdecimal() and len(part) < 10 for part in parts):
        raise argparse.ArgumentTypeError(f"expected whole numbers with commas between, found '{text}'")
    return [int(part) for part in parts]


def run(args: argparse.Namespace) -> int:
    """Print the answers, write them if asked, and give the exit status."""
    from pmsp import load_source
    from pmsp.cli.progress_bar import progress_bar
    from pmsp.whatif.enquiry import Enquiry
    from pmsp.whatif.outputs import FILES
    from pmsp.whatif.terminal import print_answer

    options = source_options(args)
    weight = options.pop("alpha", None)
    enquiry = Enquiry(
        load_source(args.file, **options),
        solve_arguments(args),
        weight=weight,
        hours_per_person=args.hours_per_person,
        move_limits=args.moves,
        lost_weeks=args.lost_week or (),
    )
    if args.out is not None:
        enquiry.require_room(args.out, [args.file, *filter(None, [args.options])])
    try:
        enquiry.ask(args.question or list(QUESTIONS), progress_bar)
    finally:
        if enquiry.answers and args.out is not None:
            enquiry.write(args.out)
        for question, answer in enquiry.answers.items():
            print_answer(QUESTIONS[question], answer, saved=args.out is not None)
    for warning in enquiry.trials.schedule.warnings:
        print(f"Note: {warning}")
    if args.out is None:
        print("Nothing was written: add --out DIR for a page with these tables and charts.")
    else:
        print(f"Wrote to {args.out}: {', '.join(FILES)}, plans/")
    return status.OK
