"""A study's tables for reading: report.md."""

import statistics
from collections.abc import Iterator, Sequence

from pmsp.study import paper
from pmsp.study.findings import Findings
from pmsp.study.measures import Row, average, ratio
from pmsp.study.regression import Fit
from pmsp.study.tables import Record, markdown, shown


def report(findings: Findings) -> str:
    """The text of report.md."""
    return "\n\n".join(_sections(findings)) + "\n"


def _sections(findings: Findings) -> Iterator[str]:
    experiment = findings.experiment
    limit = f", at most {experiment.time:g} s a search" if experiment.time else ""
    yield "# Study"
    yield (
        f"Designs {len(experiment.designs)}, replicates {experiment.replicates}, runs {experiment.runs}, "
        f"seed {experiment.seed}{limit}."
    )
    yield "## Methods"
    yield (
        "Averages over the designs. Ratios are medians over those where the method has a plan, since "
        "some objectives and bounds are nearly 0. "
        f"The paper's GA reached its own best in {paper.MEAN_RELIABILITY:.0%} of runs. "
        "One run always reaches a method's own best, so few runs flatter that figure."
    )
    yield markdown(method_table(findings))
    yield "## Runs that reached the best found, by size"
    yield markdown(list(_by_machines(findings)))
    if findings.beside_paper:
        yield "## Beside the paper's rows"
        yield (
            "Objectives in thousands; the paper's are its ratio times its reference. Its plants were not "
            "published, so ours differ. ± is the standard deviation over replicates."
        )
        yield from beside_paper(findings)
    yield "![Objective by design](results.png)"
    yield "## Reliability regression"
    yield regression_table(findings.fits)
    yield "![Reliability by size](reliability.png)"
    yield "## Random plans, the stagger rule and ours"
    yield "![Plans against the stagger rule](scatter.png)"
    yield f"## Equal time: {experiment.race_seconds:g} s a run"
    yield "Mean objective over the best found, by machines x periods."
    yield race_table(findings)
    yield "![All methods at equal time](equal-time.png)"


def beside_paper(findings: Findings) -> Iterator[str]:
    """Markdown paragraphs that set our objectives beside those of the paper's rows."""
    yield markdown([_beside(printed, ours) for printed, ours in findings.beside_paper], text_columns=2)
    yield from _agreement(findings)


def regression_table(fits: Sequence[Fit]) -> str:
    """The coefficients of each fit, as a Markdown table."""
    return markdown(list(_regression(fits)), text_columns=2)


def race_table(findings: Findings) -> str:
    """Each method's mean objective over the best found at equal time, as a Markdown table."""
    return markdown(list(_race(findings)))


def method_table(findings: Findings) -> list[Record]:
    """One record for each method, with its figures over all designs as text."""
    return [_method(method, findings.of_method(method)) for method in findings.experiment.methods]


def _method(method: str, rows: Sequence[Row]) -> Record:
    memory = max((row.memory_bytes for row in rows if row.memory_bytes is not None), default=None)
    return {
        "Method": method,
        "Mean / best found": _median([row.mean_to_best_found for row in rows]),
        "Mean / bound": _median([row.mean_to_bound for row in rows]),
        "Reached own best": shown(average(row.reliability for row in rows), ".0%"),
        "Reached best found": shown(average(row.reliability_best_found for row in rows), ".0%"),
        "Runs without plan": f"{sum(row.runs_without_plan for row in rows):,}",
        "CPU s": shown(average(row.cpu_seconds for row in rows), ".3f"),
        "Peak kB": shown(ratio(memory, 1000), ",.0f"),
    }


def _median(values: Sequence[float | None]) -> str:
    known = [value for value in values if value]
    return shown(statistics.median(known) if known else None, ",.3f")


def _by_machines(findings: Findings) -> Iterator[Record]:
    for method in findings.experiment.methods:
        rows = findings.of_method(method)
        yield {"Method": method} | {
            f"{machines} machines": shown(
                average(row.reliability_best_found for row in rows if row.machines == machines), ".0%"
            )
            for machines in sorted({row.machines for row in rows})
        }


def _thousands(value: float | None, spread: float | None = None) -> str:
    if value is not None and value < 50:
        return "<0.1"
    style = ",.0f" if value is None or value >= 9950 else ".1f"
    text = shown(ratio(value, 1000), style)
    return text if spread is None else f"{text} ± {spread / 1000:{style}}"


def _beside(printed: paper.PaperRow, ours: dict[str, Row]) -> Record:
    record = {
        "Row": str(printed.design),
        "M x T x O": f"{printed.machines} x {printed.periods} x {printed.operations}",
        "Paper best": _thousands(printed.best),
        "Paper mean": _thousands(printed.mean),
        "Paper reliability": f"{printed.ga_reliability:.0%}",
    }
    for method in ("ga", "auto"):
        if row := ours.get(method):
            record[f"`{method}` best" if row.runs > 1 else f"`{method}`"] = _thousands(row.best, row.best_sd)
            if row.runs > 1:
                record[f"`{method}` mean"] = _thousands(row.mean, row.mean_sd)
                record[f"`{method}` reliability"] = f"{row.reliability:.0%}"
    return record


def _agreement(findings: Findings) -> Iterator[str]:
    pairs = findings.beside_paper
    for method in findings.experiment.searches:
        ratios = [mean / printed.mean for printed, ours in pairs if (mean := ours[method].mean) is not None]
        if ratios:
            yield (
                f"`{method}`'s mean objective is {statistics.median(ratios):.2f} times the paper's in the "
                f"median row (from {min(ratios):.2f} to {max(ratios):.2f}), and lower in "
                f"{sum(value < 1 for value in ratios)} of {len(ratios)} rows."
            )


def _regression(fits: Sequence[Fit]) -> Iterator[Record]:
    for fit in fits:
        yield {
            "Source": fit.source,
            "Against": fit.against,
            "Designs": fit.designs,
            "Intercept": f"{fit.intercept:.3f}",
            "Machines": f"{fit.machines:.5f}",
            "Periods": f"{fit.periods:.5f}",
            "Operations": f"{fit.operations:.5f}",
            "R²": shown(fit.r_squared, ".2f"),
        }


def _race(findings: Findings) -> Iterator[Record]:
    for of_method in zip(*findings.race, strict=True):
        yield {"Method": of_method[0].method} | {
            f"{sample.instance.machines} x {sample.instance.periods}": shown(
                ratio(average(sample.objectives), sample.best_found), ",.3f"
            )
            for sample in of_method
        }
