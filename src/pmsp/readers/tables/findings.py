"""What reading found, gathered so that each thing is said once, with all its rows."""

from collections.abc import Sequence

from pmsp.base.errors import InputError

_MOST_FINDINGS = 1_000
_MOST_RUNS = 200


class Findings:
    def __init__(self) -> None:
        self._lines: dict[tuple[str, str], list[int]] = {}

    def add(self, place: str, line: int, finding: str) -> None:
        self._lines.setdefault((place, finding), []).append(line)

    def sentences(self, most_runs: int = _MOST_RUNS) -> list[str]:
        return [
            f"{place}{'s' * (len(lines) > 1)} {_runs(lines, most_runs)}: {finding}"
            for (place, finding), lines in self._lines.items()
        ]

    def refuse_if_any(self) -> None:
        found = self.sentences()
        if len(found) > _MOST_FINDINGS:
            found[_MOST_FINDINGS:] = [f"... and {len(found) - _MOST_FINDINGS:,} more"]
        if found:
            rows = len({(place, line) for (place, _), lines in self._lines.items() for line in lines})
            count = "1 row needs" if rows == 1 else f"{rows:,} rows need"
            raise InputError("\n  ".join([f"{count} a decision:", *found]))


def _runs(lines: Sequence[int], most: int) -> str:
    runs: list[list[int]] = []
    for line in lines:
        if runs and runs[-1][-1] == line - 1:
            runs[-1].append(line)
        else:
            runs.append([line])
    shown = [f"{run[0]}-{run[-1]}" if len(run) > 9 else ", ".join(map(str, run)) for run in runs[:most]]
    return ", ".join(shown) + (f" and {sum(map(len, runs[most:])):,} more" if runs[most:] else "")
