"""A whole study: run what is missing, then write its tables and figures."""

from dataclasses import asdict
from pathlib import Path

from pmsp.base.files import staged
from pmsp.study import figures
from pmsp.study.campaign import complete
from pmsp.study.dispatch import Usage, Watcher, Where
from pmsp.study.experiment import Experiment
from pmsp.study.findings import Findings, read_findings, run_table
from pmsp.study.journal import open_journal
from pmsp.study.report import report
from pmsp.study.tables import write_csv
from pmsp.study.trials import Result


def conduct(experiment: Experiment, folder: Path, where: Where, watch: Watcher) -> tuple[Findings, Usage]:
    """Run what the journal in `folder` lacks, then write the study's tables and figures there.

    Raises:
        InputError: The folder holds work under other settings, or is in use.
    """
    with open_journal(folder, {"command": "study", **asdict(experiment)}, Result) as journal:
        usage = complete(experiment.trials(), journal, where, watch)
        findings = read_findings(experiment, journal)
        tables = {
            "results.csv": map(asdict, findings.rows),
            "runs.csv": run_table(experiment, journal),
            "paper-table.csv": findings.paper_table(),
            "regression.csv": map(asdict, findings.fits),
            "scatter.csv": findings.scatter_table(),
            "equal-time.csv": findings.race_table(),
        }
        drawings = {
            "results.png": figures.results,
            "reliability.png": figures.reliability,
            "scatter.png": figures.scatter,
            "equal-time.png": figures.equal_time,
        }
        with staged() as staging:
            for name, records in tables.items():
                write_csv(staging.path(folder / name), records)
            for name, draw in drawings.items():
                draw(findings, staging.path(folder / name))
            staging.path(folder / "report.md").write_text(report(findings), "utf-8")
    return findings, usage
