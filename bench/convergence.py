"""The convergence plot: best feasible objective against time."""

import math
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure

from bench.race import Trace
from bench.worker import OURS

COLUMNS = 2


def plot(traces: dict[str, dict[str, list[Trace]]], path: Path) -> None:
    """A panel per plant: each contestant's median over seeds, in a band from best to worst."""
    columns = min(COLUMNS, len(traces))
    rows = math.ceil(len(traces) / columns)
    figure = Figure(figsize=(5.5 * columns, 3.6 * rows + 0.6), layout="constrained")
    for index, (plant, contestants) in enumerate(traces.items(), 1):
        axes = figure.add_subplot(rows, columns, index)
        times = sorted({time for runs in contestants.values() for run in runs for time, _ in run.points})
        for name, runs in contestants.items():
            curves = np.sort([_best_by(run, times) for run in runs], axis=0)
            width = 2.5 if name == OURS else 1.3
            (line,) = axes.step(times, curves[len(runs) // 2], where="post", label=name, linewidth=width)
            axes.fill_between(times, curves[0], curves[-1], step="post", color=line.get_color(), alpha=0.15)
        axes.set(title=plant, xscale="log", yscale="log", xlabel="seconds", ylabel="best feasible objective")
        axes.grid(alpha=0.3)
    figure.legend(*axes.get_legend_handles_labels(), loc="outside lower center", ncols=4, frameon=False)
    path.parent.mkdir(parents=True, exist_ok=True)
    figure.savefig(path, dpi=110)


def _best_by(run: Trace, times: list[float]) -> list[float]:
    feasible = [(found, objective) for found, (overload, objective) in run.points if not overload]
    return [min((value for found, value in feasible if found <= time), default=math.nan) for time in times]
