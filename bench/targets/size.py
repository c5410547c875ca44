"""Targets for memory and for very large plants."""

from argparse import Namespace
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

from bench import memory as figures
from bench.markdown import duration
from bench.measure import Process, run_command, say
from bench.plants import huge
from bench.targets import Result

PERIODS = 365
SWEEPS = 20
# Ten times the machines may cost this many times as much, and still count as about linear.
GROWTH_LIMIT = 15


def memory(_flags: Namespace) -> Result:
    """Memory at 50 x 52: one search state under 2 KB, the engine under 1 MB."""
    rows: list[list[object]] = []
    for kind in figures.STATES:
        size = figures.state_bytes(kind)
        rows.append([f"One search state, holding {kind}", f"{size:,}", size < figures.STATE_LIMIT])
    for method in ("ga", "auto"):
        size = figures.engine_bytes(method)
        rows.append([f"The engine, `{method}`", f"{size:,}", size < figures.ENGINE_LIMIT])
    rows.append(["The process", f"{figures.process_bytes():,}", "none"])
    return Result(["What", "Bytes", "Target"], rows)


def scale(flags: Namespace) -> Result:
    """5,000 and 50,000 machines over 365 periods: about linear growth, and 50,000 in a minute and 1 GB.

    Growth is measured at the same sweeps per machine, and the limits on the default budget of work.
    """
    rows: list[list[object]] = []
    for family in flags.families:
        with _plant_file(family, round(5000 * flags.share)) as path:
            small = run_command(path, "--iterations", SWEEPS)
        with _plant_file(family, round(50000 * flags.share)) as path:
            large, default = run_command(path, "--iterations", SWEEPS), run_command(path)
        growth = large.seconds / small.seconds, large.peak_bytes / small.peak_bytes
        met = default.seconds <= 60 and default.peak_bytes <= 10**9 and max(growth) <= GROWTH_LIMIT
        ratios = ", ".join(f"{ratio:.1f}" for ratio in growth)
        rows.append([family, _cost(small), _cost(large), ratios, _cost(default), default.objective, met])
    fixed = [f"{machines} machines, {SWEEPS} sweeps" for machines in ("5,000", "50,000")]
    return Result(["Cycles", *fixed, "Growth", "50,000, default budget", "Its objective", "Target"], rows)


@contextmanager
def _plant_file(family: str, machines: int) -> Iterator[Path]:
    say(f"{family}, {machines:,} machines")
    with TemporaryDirectory() as folder:
        path = Path(folder, "plant.json")
        huge(family, machines, PERIODS, seed=0).save(path)
        yield path


def _cost(run: Process) -> str:
    return f"{duration(run.seconds)}, {run.peak_bytes / 1e6:,.0f} MB"
