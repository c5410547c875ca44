"""A finished study, read back from its journal as tables."""

import statistics
from collections.abc import Iterator
from dataclasses import asdict, dataclass

from pmsp.study.experiment import Experiment
from pmsp.study.journal import Journal
from pmsp.study.measures import Row, Sample, average, design_rows, ratio, samples
from pmsp.study.paper import PaperRow, paper_rows
from pmsp.study.regression import Fit, all_fits
from pmsp.study.tables import Record
from pmsp.study.trials import Instance, Result

_PAPER_COLUMNS = (
    "best_to_bound",
    "mean_to_bound",
    "worst_to_bound",
    "reliability",
    "memory_bytes",
    "cpu_seconds",
)


@dataclass(frozen=True)
class Findings:
    """What a study found.

    Attributes:
        experiment: What was run.
        by_design: The figures by design number, then by method.
        scatter: For each plant of the scatter plot, one sample per method.
        race: The same for the comparison at equal time.
    """

    experiment: Experiment
    by_design: dict[int, dict[str, Row]]
    scatter: list[list[Sample]]
    race: list[list[Sample]]

    @property
    def rows(self) -> list[Row]:
        """The rows of results.csv: one per design and method."""
        return [row for of_design in self.by_design.values() for row in of_design.values()]

    @property
    def fits(self) -> list[Fit]:
        """The regressions of reliability: the paper's, then those of each search."""
        return all_fits(self.rows, self.experiment.searches)

    @property
    def beside_paper(self) -> list[tuple[PaperRow, dict[str, Row]]]:
        """The paper's rows that this study covers, smallest plant first, each with ours by method."""
        covered = [row for row in paper_rows().values() if row.design in self.by_design]
        covered.sort(key=lambda row: (row.machines, row.periods, row.operations))
        return [(row, self.by_design[row.design]) for row in covered]

    def of_method(self, method: str) -> list[Row]:
        """One method's row for each design."""
        return [of_design[method] for of_design in self.by_design.values()]

    def paper_table(self) -> Iterator[Record]:
        """The paper's layout: a row per design, the methods side by side, as ratios to one reference."""
        for design in self.experiment.chosen_designs:
            rows = self.by_design[design.number]
            # A method that found no plan on some plants has the bound of the others only.
            fullest = min(rows.values(), key=lambda row: row.runs_without_plan)
            yield {
                "design": design.number,
                **dict(zip(("machines", "periods", "operations"), design.size, strict=True)),
                "lower_bound": fullest.lower_bound,
                **{
                    f"{name}_{key}": getattr(row, key) for name, row in rows.items() for key in _PAPER_COLUMNS
                },
                "population": design.population,
                "generations": design.generations,
            }

    def scatter_table(self) -> Iterator[Record]:
        """The rows of scatter.csv: each plant, with each method's objective."""
        for plant in self.scatter:
            yield _plant(plant[0].instance) | {s.method: min(s.objectives, default=None) for s in plant}

    def race_table(self) -> Iterator[Record]:
        """The rows of equal-time.csv: one per plant and method."""
        for sample in (sample for plant in self.race for sample in plant):
            values = sample.objectives
            mean = statistics.fmean(values) if values else None
            yield _plant(sample.instance) | {
                "method": sample.method,
                "seconds": self.experiment.race_seconds,
                "runs": len(sample.results),
                "best": min(values, default=None),
                "mean": mean,
                "worst": max(values, default=None),
                "mean_to_best_found": ratio(mean, sample.best_found),
                "cpu_seconds": average(result.cpu_seconds for result in sample.results),
            }


def read_findings(experiment: Experiment, journal: Journal[Result]) -> Findings:
    """The figures of `experiment`, from a journal that holds all of its runs."""
    return Findings(
        experiment,
        {
            design.number: {row.method: row for row in design_rows(experiment, design, journal)}
            for design in experiment.chosen_designs
        },
        [samples(plant, journal) for plant in experiment.scatter()],
        [samples(plant, journal) for plant in experiment.race()],
    )


def run_table(experiment: Experiment, journal: Journal[Result]) -> Iterator[Record]:
    """Every run, with the seeds that repeat it through `generate` and `run`."""
    for design in experiment.chosen_designs:
        for replicate in range(1, experiment.replicates + 1):
            for trial in experiment.on_plant(design, replicate):
                fixed = {"design": design.number, **_plant(trial.instance), "method": trial.method}
                for run, result in journal.results(trial.key).items():
                    figures = {name: getattr(result, name) for name in result.__struct_fields__}
                    yield {**fixed, "run": run, "seed": trial.seed(run), **figures}


def _plant(instance: Instance) -> dict[str, object]:
    fields = asdict(instance)
    del fields["study_seed"]
    return fields | {"plant_seed": instance.seed}
