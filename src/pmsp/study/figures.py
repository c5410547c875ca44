"""A study's figures."""

import math
import statistics
from collections.abc import Sequence
from pathlib import Path

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import PercentFormatter

from pmsp.study.findings import Findings
from pmsp.study.measures import Row, Sample
from pmsp.study.regression import FACTORS, PRINTED, fit_method
from pmsp.study.style import BEST, MUTED, OURS, PAPER, drawing, plain_log_ticks

_Range = tuple[float | None, float | None, float | None]


def _ranges(axes: Axes, places: Sequence[float], ranges: Sequence[_Range], colour: str, label: str) -> None:
    """A dot at each mean, on a line from best to worst."""
    best, mean, worst = np.array(ranges, float).T
    axes.hlines(places, best, worst, color=colour, linewidth=1.5)
    axes.plot(mean, places, "o", color=colour, markersize=4.5, label=label, clip_on=False, zorder=3)


def results(findings: Findings, path: Path) -> None:
    """Draw the objectives by design: the paper's rows beside ours, or ours alone if the study has none."""
    drawn = findings.experiment.featured
    printed = [row for row, _ in findings.beside_paper]
    ours = [rows for _, rows in findings.beside_paper] or list(findings.by_design.values())
    series: dict[str, tuple[str, list[_Range]]] = {}
    if printed:
        series["the paper's GA, on its own plants"] = (PAPER, [(r.best, r.mean, r.worst) for r in printed])
    for method in drawn:
        rows = [of_design[method] for of_design in ours]
        series[f"our {method}"] = (
            BEST if method == "auto" else OURS,
            [(r.best, r.mean, r.worst) for r in rows],
        )
    with drawing(
        path, "Objective by design: mean, and best to worst run", 8, 2.2 + 0.24 * len(ours)
    ) as figure:
        axes = figure.subplots()
        places = np.arange(len(ours))
        for order, (label, (colour, ranges)) in enumerate(series.items()):
            _ranges(axes, list(places + 0.24 * (order - (len(series) - 1) / 2)), ranges, colour, label)
        for place in places[::2].tolist():
            axes.axhspan(place - 0.5, place + 0.5, color="#f5f5f5", zorder=0, linewidth=0)
        firsts = [of_design[drawn[0]] for of_design in ours]
        axes.set_yticks(
            places, [f"{r.machines} × {r.periods} × {r.operations}  ({r.design})" for r in firsts]
        )
        axes.set(ylim=(len(ours) - 0.5, -0.5), xlim=(0, None), xlabel="objective (lower is better)")
        axes.set_ylabel("machines × periods × operations  (row)" if len(ours) > 8 else "")
        axes.xaxis.set_major_formatter("{x:,.0f}")
        axes.locator_params(axis="x", nbins=6)
        axes.grid(axis="y", visible=False)
        axes.tick_params(axis="y", length=0)
        figure.legend(loc="outside lower center", ncols=3)


def reliability(findings: Findings, path: Path) -> None:
    """Draw reliability against each factor. Each fitted line holds the other two factors at their means."""
    method = findings.experiment.featured[0]
    rows = findings.of_method(method)
    refitted = fit_method(rows, method)
    centre = [statistics.fmean(getattr(row, factor) for row in rows) for factor in FACTORS]
    title = f"Reliability of {method}: the share of its {rows[0].runs} runs that reach their own best"
    with drawing(path, title, 9, 3.9) as figure:
        panels = figure.subplots(1, 3, sharey=True)
        for index, (axes, factor) in enumerate(zip(panels, FACTORS, strict=True)):
            levels = sorted({getattr(row, factor) for row in rows})
            _dots(axes, rows, factor, levels)
            for fit, colour, label in (
                (PRINTED, PAPER, "the paper's regression"),
                (refitted, OURS, "refitted"),
            ):
                if fit:
                    line = [fit.predict([*centre[:index], level, *centre[index + 1 :]]) for level in levels]
                    axes.plot(levels, line, color=colour, linewidth=2, label=label)
            axes.set(xlabel=factor, xticks=levels, ylim=(-0.03, 1.05))
            axes.grid(axis="x", visible=False)
            axes.yaxis.set_major_formatter(PercentFormatter(1))
        figure.legend(*panels[0].get_legend_handles_labels(), loc="outside lower center", ncols=3)


def _dots(axes: Axes, rows: Sequence[Row], factor: str, levels: Sequence[int]) -> None:
    """Spread sideways, since many designs share a value."""
    nudges = 0.05 * (levels[-1] - levels[0]) * (np.arange(len(rows)) * 0.618 % 1 - 0.5)
    across = np.array([getattr(row, factor) for row in rows]) + nudges
    axes.scatter(
        across, [row.reliability for row in rows], 14, OURS, alpha=0.4, linewidths=0, label="a design"
    )


def scatter(findings: Findings, path: Path) -> None:
    """Draw the objectives of random plans and of ours against those of the stagger rule."""

    def thousands(samples: Sequence[Sample]) -> list[float]:
        return [min(sample.objectives, default=math.nan) / 1000 for sample in samples]

    by_method = {samples[0].method: thousands(samples) for samples in zip(*findings.scatter, strict=True)}
    stagger = by_method.pop("stagger")
    with drawing(path, "Random plans and ours against the stagger rule", 6.5, 5) as figure:
        axes = figure.subplots()
        axes.set_title("15 plants of 10 machines and 12 periods; objectives in thousands", loc="left")
        axes.scatter(stagger, by_method.pop("random"), 30, PAPER, marker="s", label="random")
        for method, values in by_method.items():
            # Rings, since two methods often find the same plan.
            size, face, edge = (18, BEST, BEST) if method == "auto" else (70, "none", OURS)
            axes.scatter(stagger, values, size, facecolors=face, edgecolors=edge, label=method)
        axes.axline(
            (0, 0), slope=1, color=MUTED, linewidth=1, linestyle="--", label="equal to stagger", zorder=0.9
        )
        axes.set(
            xlim=(0, None),
            ylim=(0, None),
            xlabel="the stagger rule's objective",
            ylabel="the plan's objective (lower is better)",
        )
        for axis in (axes.xaxis, axes.yaxis):
            axis.set_major_formatter("{x:,.0f}")
        figure.legend(loc="outside lower center", ncols=4)


def equal_time(findings: Findings, path: Path) -> None:
    """Draw each method's objective over the best found at equal time, with the best method on top."""

    def ratios(sample: Sample) -> list[float]:
        return [value / sample.best_found for value in sample.objectives if sample.best_found]

    def log_ratio_sum(of_method: Sequence[Sample]) -> float:
        return sum(math.log(statistics.fmean(ratios(sample) or [math.inf])) for sample in of_method)

    ranked = sorted(zip(*findings.race, strict=True), key=log_ratio_sum)
    widest = max((max(ratios(sample), default=1) for plant in findings.race for sample in plant), default=1)
    title = f"All methods at equal time: {findings.experiment.race_seconds:g} s a run on one core"
    with drawing(path, title, max(6.5, 1 + 1.8 * len(findings.race)), 1.8 + 0.3 * len(ranked)) as figure:
        panels = figure.subplots(1, len(findings.race), sharex=True, sharey=True, squeeze=False)[0]
        for axes, plant in zip(panels, zip(*ranked, strict=True), strict=True):
            for place, sample in enumerate(plant):
                if values := ratios(sample):
                    colour = BEST if sample.method == "auto" else OURS
                    mean = statistics.fmean(values)
                    _ranges(axes, [place], [(min(values), mean, max(values))], colour, "")
                    _label(axes, f"{mean:,.2f}", max(values), place)
                else:
                    _label(axes, "no plan", 1, place)
            span = max(widest, 2)
            axes.set(xscale="log", xlim=(span**-0.07, span**1.35), ylim=(len(ranked) - 0.5, -0.5))
            axes.set_title(f"{plant[0].instance.machines} machines\n{plant[0].instance.periods} periods")
            axes.grid(axis="y", visible=False)
            axes.set_yticks(range(len(ranked)), [sample.method for sample in plant])
            axes.tick_params(axis="y", length=0)
            plain_log_ticks(axes.xaxis, 5)
        figure.supxlabel("objective ÷ best found (log scale): mean, and best to worst run")


def _label(axes: Axes, text: str, after: float, place: int) -> None:
    axes.annotate(text, (after, place), (6, 0), textcoords="offset points", va="center", fontsize="small")
