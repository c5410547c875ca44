"""Measure shutdowns and weeks of named people, and say which targets are met."""

import argparse
import sys
from pathlib import Path

from bench.extras import require
from bench.measure import hardware
from bench.people.published import published
from bench.people.sizes import large_shutdown, large_week


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m bench.people", description=__doc__)
    parser.add_argument(
        "--published", type=Path, metavar="FOLDER", help="also these instances, which best.csv lists"
    )
    parser.add_argument(
        "--no-peer", action="store_true", help="leave out CP-SAT, which takes ten times as long"
    )
    parser.add_argument("--seed", type=int, default=0)
    args = parser.parse_args()
    if args.published and not args.no_peer:
        require("ortools")
    results = [large_shutdown(args.seed), large_week(args.seed)]
    if args.published:
        results.append(published(args.published, args.seed, not args.no_peer))
    print(hardware(), *(text for text, _ in results), sep="\n\n")
    sys.exit(0 if all(met for _, met in results) else "A target is missed.")


if __name__ == "__main__":
    main()
