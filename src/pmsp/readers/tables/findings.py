"""What reading found, gathered so that each thing is said once, with all its rows."""

import re
from collections import Counter
from collections.abc import Sequence

from pmsp.base.errors import InputError
from pmsp.base.wording import counted

REFUSAL_LINES = 10
_MOST_RUNS = 10


class Findings:
    """Sentences about rows. A sentence that holds for several rows is kept once."""

    def __init__(self) -> None:
        self._lines: dict[tuple[str, str], dict[int, None]] = {}

    def __bool__(self) -> bool:
        return bool(self._lines)

    def add(self, place: str, line: int, finding: str) -> None:
        """`place` is what goes before the row's number, such as "line"."""
        self._lines.setdefault((place, finding), {})[line] = None

    def sentences(self, most_runs: int = _MOST_RUNS) -> list[str]:
        """Each finding behind its rows, of which `most_runs` runs are named and the rest counted."""
        return [
            f"{place}{'s' * (len(lines) > 1)} {_runs(sorted(lines), most_runs)}: {finding}"
            for (place, finding), lines in self._lines.items()
        ]

    def refusal(self, most_lines: int = REFUSAL_LINES) -> str:
        """The findings in at most `most_lines` lines, each kind of fault before any second of a kind."""
        found, room = self.sentences(), most_lines - 1
        if len(found) > room:
            seen: Counter[str] = Counter()
            turns = []
            for _, finding in self._lines:
                seen[kind := re.sub(r"""'.*?'|".*?\"""", "", finding)] += 1
                turns.append(seen[kind])
            shown = sorted(sorted(range(len(found)), key=turns.__getitem__)[: room - 1])
            found = [*(found[at] for at in shown), f"... and {len(found) - len(shown):,} more"]
        rows = len({(place, line) for (place, _), lines in self._lines.items() for line in lines})
        return "\n  ".join([f"{counted(rows, 'row needs', 'rows need')} a decision:", *found])

    def refuse_if_any(self) -> None:
        """Raises `InputError` with the `refusal`, if there is any finding."""
        if self:
            raise InputError(self.refusal())


def _runs(lines: Sequence[int], most: int) -> str:
    runs: list[list[int]] = []
    for line in lines:
        if runs and runs[-1][-1] == line - 1:
            runs[-1].append(line)
        else:
            runs.append([line])
    shown = [f"{run[0]}-{run[-1]}" if len(run) > 9 else ", ".join(map(str, run)) for run in runs[:most]]
    return ", ".join(shown) + (f" and {sum(map(len, runs[most:])):,} more" if runs[most:] else "")
