"""What reading found, gathered so that each thing is said once, with all its rows."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence

from pmsp.base.errors import InputError
from pmsp.base.findings import Finding
from pmsp.base.wording import counted, listed
from pmsp.readers.tables.questions import Question

REFUSAL_LINES = 10
MOST_QUESTIONS = 50
_MOST_RUNS = 10
_MOST_NAMES = 4


class Findings:
    """Sentences about rows. A sentence that holds for several rows is kept once.

    Attributes:
        questions: Those whose answers would settle them, by their text.
    """

    def __init__(self) -> None:
        self.questions: dict[str, Question] = {}
        self._lines: dict[tuple[str, str], dict[int, str]] = {}

    def __bool__(self) -> bool:
        return bool(self._lines)

    def add(self, place: str, line: int, finding: str, name: str = "") -> None:
        """`place` is what goes before the row's number, such as "line", and a `name` goes after it."""
        self._lines.setdefault((place, finding), {})[line] = name

    def offer(self, question: Question | None) -> None:
        """Keeps the question, unless there are too many."""
        if question and len(self.questions) < MOST_QUESTIONS:
            self.questions.setdefault(question.text, question)

    def sentences(self, most_runs: int = _MOST_RUNS, *, capital: bool = False) -> list[str]:
        """Each finding behind its rows, of which `most_runs` runs are named and the rest counted."""
        return [self._sentence(key, most_runs, capital) for key in self._lines]

    def _sentence(self, key: tuple[str, str], most_runs: int = _MOST_RUNS, capital: bool = False) -> str:
        (place, finding), lines = key, self._lines[key]
        names = listed(list(dict.fromkeys(filter(None, lines.values()))), _MOST_NAMES)
        rows = (
            f"{place}{'s' * (len(lines) > 1)} {_runs(sorted(lines), most_runs)}{f' ({names})' * bool(names)}"
        )
        return Finding("at", place=rows[0].upper() + rows[1:] if capital else rows, finding=finding)

    def refusal(self, most_lines: int = REFUSAL_LINES) -> str:
        """The findings in at most `most_lines` lines, each kind of fault before any second of a kind."""
        keys, room, rest = list(self._lines), most_lines - 1, []
        if len(keys) > room:
            seen: Counter[str] = Counter()
            turns = []
            for _, finding in keys:
                seen[kind := re.sub(r"""'.*?'|".*?\"""", "", finding)] += 1
                turns.append(seen[kind])
            shown = sorted(sorted(range(len(keys)), key=turns.__getitem__)[: room - 1])
            keys, rest = [keys[at] for at in shown], [f"... and {len(keys) - len(shown):,} more"]
        rows = len({(place, line) for (place, _), lines in self._lines.items() for line in lines})
        heading = f"{counted(rows, 'row needs', 'rows need')} a decision:"
        return Finding("indented", parts=[heading, *map(self._sentence, keys), *rest])

    def refuse_if_any(self) -> None:
        """Raises `InputError` with the `refusal` and the `questions`, if there is any finding."""
        if self:
            raise refused(self.refusal(), self.questions.values())


def sentence(note: str) -> str:
    """The note with a full stop."""
    return Finding("sentence", finding=note)


def refused(refusal: str, questions: Iterable[Question]) -> InputError:
    """The error for a table that is in doubt."""
    error = InputError(refusal)
    error.questions = tuple(question for question in questions if question.blocking)
    return error


def _runs(lines: Sequence[int], most: int) -> str:
    runs: list[list[int]] = []
    for line in lines:
        if runs and runs[-1][-1] == line - 1:
            runs[-1].append(line)
        else:
            runs.append([line])
    shown = [f"{run[0]}-{run[-1]}" if len(run) > 9 else ", ".join(map(str, run)) for run in runs[:most]]
    return ", ".join(shown) + (f" and {sum(map(len, runs[most:])):,} more" if runs[most:] else "")
