"""Measure plans of single visits beside their peers, and say which targets are met."""

import argparse
import sys
from collections.abc import Callable
from time import perf_counter

import pmsp
from bench.extras import require
from bench.markdown import table
from bench.measure import hardware
from bench.visits.annealer import anneal
from bench.visits.lists import EXAMPLE, START, planted_crew_list, production_list
from bench.visits.shared_model import SharedModel
from bench.visits.solvers import cp_sat, scip_cheapest_stops
from tests.visits.outside_check import judge_plan

SECONDS = 3
# The most spread, peak week, peak day and people.
LEVEL_TARGETS = {"fixed": (71, 470, 150, 13), "floating": (65, 455, 150, 13)}
_FIGURES = ("spread", "peak_week", "peak_day", "people")

# Its tables, and whether its targets are met.
Result = tuple[str, bool]


def level(seeds: int) -> Result:
    """The 500-asset example, judged by the outside check."""
    rows, met = [], True
    for schedule in ("rigid", *LEVEL_TARGETS):
        jobs = pmsp.read_jobs(EXAMPLE, start=START, working_days="Mon-Fri", alpha=1, schedule=schedule)
        ours = [
            pmsp.solve(jobs, time=SECONDS, seed=seed)
            for seed in range(min(seeds, 3) if schedule != "rigid" else 1)
        ]
        plans: list[tuple[str, pmsp.Plan | None]] = [
            (f"pmsp-fast, {SECONDS} s, seed {plan.seed}", plan) for plan in ours
        ]
        if schedule in LEVEL_TARGETS:
            shared = SharedModel(jobs)
            plans += [
                ("Plain annealer, 10 s", anneal(shared, 10)),
                ("CP-SAT, 20 s", cp_sat(shared, "level", 20)),
            ]
        for name, plan in plans:
            if plan is None:
                rows.append([schedule, name, "no plan", *[""] * 6])
                continue
            found = judge_plan(EXAMPLE, plan, START, "floating" if schedule == "floating" else "fixed")
            figures = [found[key] for key in _FIGURES]
            bound = "" if plan.lower_bound is None else round(plan.lower_bound**0.5, 1)
            rows.append([schedule, name, len(found["broken"]), found["extra_stops"], *figures, bound])
            if schedule in LEVEL_TARGETS and any(plan is each for each in ours):
                within = all(own <= most for own, most in zip(figures, LEVEL_TARGETS[schedule], strict=True))
                met &= within and not found["broken"] and found["extra_stops"] <= 0
    header = [
        "Schedule",
        "Solver",
        "Broken rules",
        "Extra stops",
        "Spread",
        "Peak week",
        "Peak day",
        "People",
        "Bound",
    ]
    return table(header, rows), met


def _lost(plan: pmsp.Plan | None) -> float:
    return (pmsp.key_figures(plan).lost_production_after or 0) if plan and plan.feasible else float("inf")


def production(seeds: int) -> Result:
    """Lost production: small lists against SCIP's proof, and a large one against CP-SAT."""
    small = []
    for seed in range(101, 101 + seeds):
        jobs = production_list(10, 2, seed, weeks=26)
        small.append(
            [seed, _lost(scip_cheapest_stops(SharedModel(jobs), 30)), _lost(pmsp.solve(jobs, time=1))]
        )
    jobs = production_list(500, 20, seed=101)
    ours, theirs = pmsp.solve(jobs, time=SECONDS), cp_sat(SharedModel(jobs), "production", 60)
    large = [[pmsp.key_figures(ours).lost_production_before, _lost(theirs), _lost(ours)]]
    tables = (
        table(["Seed", "SCIP's optimum", "pmsp-fast, 1 s"], small),
        table(["As due", "CP-SAT, 60 s", f"pmsp-fast, {SECONDS} s"], large),
    )
    return "\n\n".join(tables), all(best == own for _, best, own in small) and _lost(ours) <= _lost(theirs)


def crews(seeds: int) -> Result:
    """How often a plan is found where one was planted, and the crews have little more than its hours."""
    rows, met = [], True
    for assets in (100, 400):
        for percent in (0, 1, 2, 5):
            ours = theirs = 0
            short = 0.0
            for seed in range(101, 101 + seeds):
                jobs = planted_crew_list(assets, percent / 100, seed)
                plan = pmsp.solve(
                    jobs, time=SECONDS, progress=lambda state: bool(state.loads) and state.feasible
                )
                ours += plan.feasible
                short = max(short, sum(overload.amount for overload in plan.overloads))
                theirs += cp_sat(SharedModel(jobs), "fit", SECONDS) is not None
            rows.append(
                [assets, f"{percent}%", f"{ours} of {seeds}", round(short, 1), f"{theirs} of {seeds}"]
            )
            met &= percent < 2 or ours == seeds
    return table(["Assets", "To spare", "pmsp-fast", "Most hours short", "CP-SAT"], rows), met


BENCHMARKS: dict[str, Callable[[int], Result]] = {"level": level, "production": production, "crews": crews}


def main() -> int:
    """Run the benchmarks that are named, or all. The status is 1 if a target is missed."""
    parser = argparse.ArgumentParser(prog="python -m bench.visits", description=__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME", help=f"of {', '.join(BENCHMARKS)}")
    parser.add_argument("--seeds", type=int, default=10)
    args = parser.parse_args()
    if unknown := set(args.names) - set(BENCHMARKS):
        parser.error(f"no benchmark is called {', '.join(unknown)}")
    require("ortools", "Cython", "setuptools")
    print(hardware())
    missed = False
    for name in args.names or BENCHMARKS:
        began = perf_counter()
        tables, met = BENCHMARKS[name](args.seeds)
        print(
            f"\n{name}: targets {'met' if met else 'MISSED'} ({perf_counter() - began:.0f} s)\n\n{tables}",
            flush=True,
        )
        missed |= not met
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())
