"""The files that `whatif --out` writes."""

import csv
import io
from collections.abc import Mapping, Sequence
from pathlib import Path

from pmsp.base.files import PathLike, staged
from pmsp.results.plan import Plan
from pmsp.results.sources import Source
from pmsp.whatif import QUESTIONS
from pmsp.whatif.answer import Answer, plan_path
from pmsp.whatif.page import render_answers
from pmsp.writers.outputs import files_read, require_room
from pmsp.writers.safe_text import as_csv_text

FILES = ("whatif.html", "whatif.csv")


def require_folder(directory: PathLike, source: Source, inputs: Sequence[PathLike]) -> None:
    """Raise `InputError` if the folder cannot take the files, or they might replace an input."""
    # The plans' names are not known yet, so any of that kind counts.
    plans = [plan_path(path.stem) for path in Path(directory).glob(plan_path("*"))]
    ours = [name for name in plans if name.startswith(tuple(f"plans/{question}" for question in QUESTIONS))]
    require_room(directory, [*FILES, *ours], [*inputs, *files_read(source)])


def write_answers(given: Plan, answers: Mapping[str, Answer], directory: PathLike) -> None:
    """Write `FILES` and the rows' plans, all together or not at all. `given` is the source's own plan."""
    texts = dict(zip(FILES, (render_answers(given, answers), _as_csv(answers)), strict=True))
    for answer in answers.values():
        texts |= {plan_path(name): trial.plan.to_json() for name, trial in answer.plans.items()}
    with staged() as staging:
        for name, text in texts.items():
            staging.path(Path(directory, name)).write_bytes(text.encode())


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
