"""The project's targets. Each is a function from the command's flags to a Result."""

from argparse import Namespace
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from bench.measure import REFERENCE, plant_path


@dataclass(frozen=True)
class Result:
    """Each row's last cell says whether it met its target, or is text where none applies."""

    header: Sequence[str]
    rows: Sequence[Sequence[object]]

    @property
    def met(self) -> bool:
        verdicts = [row[-1] for row in self.rows if isinstance(row[-1], bool)]
        return bool(verdicts) and all(verdicts)


def chosen_plants(flags: Namespace) -> list[Path]:
    """The plants named by --plants, or else every reference plant, smallest file first."""
    if flags.plants:
        return [plant_path(name) for name in flags.plants]
    return sorted(REFERENCE.glob("*.json"), key=lambda path: path.stat().st_size)
