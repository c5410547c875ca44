"""Tables as CSV and as Markdown."""

import csv
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path

Record = Mapping[str, object]


def write_csv(path: Path, records: Iterable[Record]) -> None:
    """Write `records` as UTF-8. The first record's keys are the header, and None is an empty cell."""
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.writer(file, lineterminator="\n")
        for number, record in enumerate(records):
            if number == 0:
                writer.writerow(record)
            writer.writerow(record.values())


def shown(value: float | None, style: str) -> str:
    """A table's cell in the format `style`, which keeps a column's decimals aligned. None is a dash."""
    return "–" if value is None else format(value, style)


def markdown(records: Sequence[Record], *, text_columns: int = 1) -> str:
    """A Markdown table. The first `text_columns` hold text; the others hold numbers, set to the right."""
    header = list(records[0])
    rule = ["---" if column < text_columns else "--:" for column in range(len(header))]
    lines = (header, rule, *(record.values() for record in records))
    return "\n".join(f"| {' | '.join(map(str, line))} |" for line in lines)
