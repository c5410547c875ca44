"""changes.csv and statutory.csv"""

from collections.abc import Iterable, Sequence
from pathlib import Path

import msgspec

from pmsp.writers.csv_columns import quoted

CHANGES, STATUTORY = "changes.csv", "statutory.csv"


def write_rows(kind: type[msgspec.Struct], rows: Iterable[msgspec.Struct], path: Path) -> None:
    """A column for each field of `kind`, in UTF-8 with ISO dates."""
    write_table(kind.__struct_fields__, map(msgspec.structs.astuple, rows), path)


def write_table(header: Sequence[str], rows: Iterable[Sequence[object]], path: Path) -> None:
    """The same for plain rows. None is an empty cell."""
    with path.open("w", encoding="utf-8", newline="") as file:
        file.writelines(",".join(map(_cell, row)) + "\n" for row in (header, *rows))


def _cell(value: object) -> str:
    if isinstance(value, str):
        return quoted(value)
    return "" if value is None else f"{value:.15g}" if isinstance(value, float) else str(value)
