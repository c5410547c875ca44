"""Run pmsp-fast beside the Cython baselines and the general libraries, on the same plants and seeds."""

import argparse
import itertools
from pathlib import Path
from statistics import median_high

from bench import convergence
from bench.markdown import NO_PLAN, duration, quality, table
from bench.measure import ROOT, hardware, plant_path
from bench.race import Entry, Trace, race
from bench.worker import CONTESTANTS, LIBRARIES, OURS

Traces = dict[str, dict[str, list[Trace]]]  # by plant, then contestant, then seed


def quality_table(traces: Traces, names: list[str]) -> str:
    def cell(runs: list[Trace]) -> str:
        ranks = sorted(run.final for run in runs)
        best, worst = quality(ranks[0]), quality(ranks[-1])
        return quality(median_high(ranks)) + (f" [{best} to {worst}]" if best != worst else "")

    return table(["Plant", *names], ([plant, *map(cell, runs.values())] for plant, runs in traces.items()))


def time_table(traces: Traces, names: list[str]) -> str:
    """The goal is the best library's median result; with no library, the best other contestant's."""
    setters = [n for n in names if n in LIBRARIES] or [n for n in names if n != OURS] or names
    rows = []
    for plant, runs in traces.items():
        goal, setter = min((median_high(run.final for run in runs[name]), name) for name in setters)
        times = [duration(median_high(run.time_to(goal) for run in runs[name])) for name in names]
        rows.append([plant, quality(goal) + ("" if goal == NO_PLAN else f", by {setter}"), *times])
    return table(["Plant", "Goal", *names], rows)


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m bench.compare", description=__doc__)
    add = parser.add_argument
    add("--plants", nargs="+", default=["paper-30x52", "plant-500x52"], help="files, or reference plants")
    add("--seeds", type=int, nargs="+", default=[0, 1, 2], metavar="N")
    add("--seconds", type=float, default=22, help="each contestant's time (default: 22)")
    add("--only", nargs="+", choices=CONTESTANTS, default=list(CONTESTANTS), metavar="NAME")
    add("--jobs", type=int, default=1, help="one-thread contestants to run at a time (default: 1)")
    add("--plot", type=Path, default=ROOT / "build" / "convergence.png", metavar="FILE")
    args = parser.parse_args()
    paths = [plant_path(name) for name in args.plants]
    if missing := [str(path) for path in paths if not path.is_file()]:
        parser.error(f"no such plant: {', '.join(missing)}")

    entries = list(itertools.starmap(Entry, itertools.product(args.only, paths, args.seeds)))
    results = race(entries, args.seconds, args.jobs)
    traces = {
        path.stem: {name: [results[Entry(name, path, seed)] for seed in args.seeds] for name in args.only}
        for path in paths
    }
    print(f"{hardware()}. Medians over seeds {', '.join(map(str, args.seeds))}.\n")
    print(f"Objective after {args.seconds:g} s [best to worst seed]:\n\n{quality_table(traces, args.only)}\n")
    print(f"Time to equal quality:\n\n{time_table(traces, args.only)}\n")
    convergence.plot(traces, args.plot)
    print(f"Convergence plot: {args.plot}")


if __name__ == "__main__":
    main()
