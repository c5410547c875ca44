"""Run the studies behind docs/results/study.md, and rewrite the page's tables and figures."""

import argparse
import csv
import re
import shutil
import sys
from collections.abc import Callable, Iterator
from dataclasses import replace
from pathlib import Path
from statistics import fmean, geometric_mean, median

from pmsp.cli.commands.study import experiment_from
from pmsp.cli.main import build_parser, main
from pmsp.cli.many_runs import watching
from pmsp.study import figures, report
from pmsp.study.conduct import conduct
from pmsp.study.designs import MACHINES
from pmsp.study.dispatch import Where
from pmsp.study.findings import Findings
from pmsp.study.measures import NEAR_OBJECTIVE, SAME_OBJECTIVE
from pmsp.study.tables import markdown

ROOT = Path(__file__).parents[1]
PAGE = ROOT / "docs/results/study.md"
IMAGES = ROOT / "docs/images"
WORK = ROOT / "build/study"

Run = dict[str, str]


class Part:
    """One stretch of the page: the commands that it ran, and then what they found."""

    def __init__(self, name: str, resume: bool) -> None:
        self.name, self.folder = name, WORK / name
        self.commands: list[str] = []
        if not resume:
            shutil.rmtree(self.folder, ignore_errors=True)

    def arguments(self, command: str, out: str) -> list[str]:
        self.commands.append(f"pmsp-fast {command} --out {out}")
        return [*command.split(), "--out", str(self.folder / out)]

    def study(self, flags: str, out: str) -> Findings:
        args = build_parser().parse_args(self.arguments(f"study {flags}", out))
        with watching(f"runs of {out}") as watch:
            return conduct(experiment_from(args), Path(args.out), Where(), watch)[0]

    def runs(self, out: str) -> list[Run]:
        with (self.folder / out / "runs.csv").open(encoding="utf-8") as file:
            return [run for run in csv.DictReader(file) if run["objective"]]

    def write(self, paragraphs: list[str]) -> None:
        text = "\n\n".join(["\n".join(["```console", *self.commands, "```"]), *paragraphs])
        stretch = re.compile(rf"(<!-- {self.name} -->\n).*?(<!-- end -->)", re.S)
        page, found = stretch.subn(lambda old: f"{old[1]}\n{text}\n\n{old[2]}", PAGE.read_text("utf-8"))
        if found != 1:
            sys.exit(f"{PAGE}: expected one stretch marked <!-- {self.name} -->")
        PAGE.write_text(page, "utf-8")


def figure(draw: Callable[[Findings, Path], None], findings: Findings, caption: str) -> str:
    name = f"study-{draw.__name__.replace('_', '-')}.png"
    draw(findings, IMAGES / name)
    return f"![{caption}](../images/{name})"


def cpu_given(runs: list[Run]) -> str:
    """A busy machine gives a run less than its time limit."""
    seconds = median(float(run["cpu_seconds"]) for run in runs if run["optimal"] == "False")
    return f"A one-second run got {seconds:.2f} s of CPU."


def rows(part: Part) -> Iterator[str]:
    plants = "--designs 72-100 --replicates 5"
    ga = part.study(f"{plants} --methods ga --runs 20", "rows-ga")
    auto = part.study(f"{plants} --methods auto --runs 1 --time 1", "rows-auto")
    both = replace(
        ga,
        experiment=replace(ga.experiment, methods=("ga", "auto")),
        by_design={design: found | auto.by_design[design] for design, found in ga.by_design.items()},
    )
    yield figure(figures.results, both, "The paper's rows beside ours")
    yield from report.beside_paper(both)
    ratios = [found["auto"].mean / found["ga"].mean for found in both.by_design.values()]
    yield (
        f"On the same plants, `auto`'s objective is {median(ratios):.2f} times `ga`'s mean in the median "
        f"row, and {max(ratios):.2f} times in its worst. {cpu_given(part.runs('rows-auto'))}"
    )


def regression(part: Part) -> Iterator[str]:
    ga = part.study("--methods ga --runs 50", "ga")
    # With one method, the best found is its own.
    yield report.regression_table([fit for fit in ga.fits if fit.against == ga.fits[0].against])
    found = ga.of_method("ga")
    yield (
        f"Averaged over the designs, {fmean(row.reliability for row in found):.0%} of our `ga`'s runs reach "
        f"its own best, and a run takes {1000 * fmean(row.cpu_seconds for row in found):.0f} ms of CPU and "
        f"at most {max(row.memory_bytes for row in found) / 1000:.0f} kB."
    )
    yield figure(figures.reliability, ga, "Reliability by size")


def reliability(part: Part) -> Iterator[str]:
    part.study("--methods auto --runs 5 --time 1", "auto")
    part.study("--methods ga,memetic,anneal,tabu,exact --runs 1 --time 0.5", "rivals")
    ours, best = part.runs("auto"), {}
    for run in sorted([*ours, *part.runs("rivals")], key=lambda run: float(run["objective"])):
        best.setdefault(run["design"], float(run["objective"]))

    def record(label: object, runs: list[Run]) -> dict[str, object]:
        ratios = [float(run["objective"]) / best[run["design"]] for run in runs]
        return {
            "Machines": label,
            "Reached the best found": f"{fmean(ratio <= 1 + SAME_OBJECTIVE for ratio in ratios):.0%}",
            "Within 1%": f"{fmean(ratio <= 1 + NEAR_OBJECTIVE for ratio in ratios):.0%}",
            "Objective / best found": f"{geometric_mean(ratios):.3f}",
            "Proven optimal": f"{fmean(run['optimal'] == 'True' for run in runs):.0%}",
            "CPU s a run": f"{fmean(float(run['cpu_seconds']) for run in runs):.2f}",
        }

    by_size = [record(size, [run for run in ours if int(run["machines"]) == size]) for size in MACHINES]
    yield markdown([*by_size, record("**All**", ours)])
    yield cpu_given(ours)


def race(part: Part) -> Iterator[str]:
    findings = part.study("--designs 79,91-94 --runs 2 --time 1", "race")
    yield report.race_table(findings)
    yield cpu_given([run for run in part.runs("race") if run["method"] == "anneal"])
    yield figure(figures.equal_time, findings, "All methods at equal time")
    yield figure(figures.scatter, findings, "Plans against the stagger rule")


def tune(part: Part) -> Iterator[str]:
    if status := main(part.arguments("tune --runs 2", "tune")):
        sys.exit(status)
    _title, answer, *_ = (part.folder / "tune/report.md").read_text("utf-8").split("\n\n")
    yield answer
    shutil.copy(part.folder / "tune/main-effects.png", IMAGES / "study-main-effects.png")
    yield "![Main effects](../images/study-main-effects.png)"


PARTS = {part.__name__: part for part in (rows, regression, reliability, race, tune)}


def rewrite() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="+", choices=PARTS)
    parser.add_argument("--resume", action="store_true", help="keep the runs saved in build/study")
    args = parser.parse_args()
    IMAGES.mkdir(exist_ok=True)
    for name in args.parts:
        part = Part(name, args.resume)
        part.write(list(PARTS[name](part)))


if __name__ == "__main__":
    rewrite()
