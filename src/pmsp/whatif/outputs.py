"""The files that `whatif --out` writes."""

import csv
import io
from collections.abc import Mapping
from pathlib import Path

from pmsp.base import documents
from pmsp.base.files import PathLike, staged
from pmsp.results import plan
from pmsp.results.schedule import Schedule
from pmsp.whatif.answer import Answer, plan_path
from pmsp.whatif.page import render_answers
from pmsp.whatif.trials import Trial
from pmsp.writers.safe_text import as_csv_text

FILES = ("whatif.html", "whatif.csv")


def write_answers(schedule: Schedule, answers: Mapping[str, Answer], directory: PathLike) -> None:
    texts = dict(zip(FILES, (render_answers(schedule, answers), _as_csv(answers)), strict=True))
    for answer in answers.values():
        texts |= {plan_path(name): _plan_file(trial) for name, trial in answer.plans.items()}
    with staged() as staging:
        for name, text in texts.items():
            staging.path(Path(directory, name)).write_bytes(text.encode())


def _plan_file(trial: Trial) -> str:
    """Only the starts: what they score depends on the variant, and `run` works that out again."""
    return documents.encode({"format": plan.FORMAT, "version": plan.VERSION, "starts": trial.starts}).decode()


def _as_csv(answers: Mapping[str, Answer]) -> str:
    """One figure to a line, since the questions have different columns."""
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(["question", "variant", "measure", "value"])
    for question, answer in answers.items():
        for label, row in zip(answer.labels, answer.rows, strict=True):
            writer.writerows(
                [question, as_csv_text(label), name, f"{row[name]:.10g}"] for name in answer.headings[1:]
            )
    return text.getvalue()
