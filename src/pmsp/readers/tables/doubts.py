"""All that reading a job list has to say: refusals, questions and notes."""

import msgspec

from pmsp.readers.tables.findings import REFUSAL_LINES, Findings
from pmsp.readers.tables.layout import Row
from pmsp.readers.tables.questions import SKIP, Question, question_about, with_flags
from pmsp.values.cells import Cell, UnclearError, fault_of, text_of

_MOST_BAD_CELLS = 1_000
_MOST_QUESTIONS = 50
_MOST_STOPS = 5
_RUNS_IN_A_NOTE = 12
_LONGEST_VALUE = 80


class BadCell(msgspec.Struct, frozen=True):
    """A cell or a row that cannot be read.

    Attributes:
        sheet: The sheet's name. It is empty in a text file.
        row: Its number, as the user's program shows it.
        column: Its place among the headers, from 0. None if the whole row is at fault.
        message: The cause and the remedy.
    """

    sheet: str
    row: int
    column: int | None
    message: str


class Doubts:
    """Collects them without raising, so that one reading shows all that is wrong."""

    def __init__(self) -> None:
        self.questions: dict[str, Question] = {}
        self.bad_cells: dict[BadCell, None] = {}
        self._stops: dict[str, None] = {}
        self._remarks: dict[str, None] = {}
        self._problems, self._row_notes = Findings(), Findings()

    def stop(self, sentence: str) -> None:
        """Refuses the list as a whole."""
        self._stops[sentence] = None

    def remark(self, sentence: str) -> None:
        """Adds a note on the list as a whole."""
        self._remarks[sentence] = None

    def ask(self, question: Question) -> None:
        """Puts the question, which is also a refusal if it blocks, and a note if not."""
        self.offer(question)
        (self.stop if question.blocking else self.remark)(with_flags(question))

    def offer(self, question: Question) -> None:
        """Puts a question whose refusal or note is worded elsewhere."""
        if len(self.questions) < _MOST_QUESTIONS:
            self.questions.setdefault(question.text, question)

    def note(self, row: Row, finding: str) -> None:
        """Adds a note on one row."""
        self._row_notes.add(row.layout.place, row.line, finding)

    def refuse(self, row: Row, problem: str, field: str = "") -> None:
        """Refuses a row, or its cell of `field`."""
        row.refused, home = True, row.home_of(field)
        self._problems.add(home.layout.place, home.line, problem)
        if len(self.bad_cells) < _MOST_BAD_CELLS:
            layout = home.layout
            self.bad_cells[BadCell(layout.sheet.name, home.line, layout.columns.get(field), problem)] = None

    def refuse_cell(self, row: Row, field: str, cell: Cell, error: UnclearError, unit: Cell = "") -> None:
        """Refuses a cell that cannot be read, and says what would settle it."""
        title = row.home_of(field).layout.title(field)
        value = f"{text_of(cell)} {text_of(unit)}".strip()[:_LONGEST_VALUE]
        example = error.example or (SKIP if field == "interval" else "...")
        fix = f': correct it, or add --means "{value}={example}"'
        if "--" in str(error) or text_of(cell).startswith("#UNSAVED") or title.startswith("--"):
            fix = ""
        self.refuse(row, f"{title} '{value}' {error}{fix}", field)
        if len(self.questions) < _MOST_QUESTIONS and (fix or not fault_of(cell)):
            self.offer(question_about(field, title, value, error))

    @property
    def blocked(self) -> bool:
        """Whether anything is refused."""
        return bool(self._stops or self._problems)

    def refusal(self) -> str:
        """All that is refused, in at most ten lines. Empty if nothing is."""
        lines = list(self._stops)[:_MOST_STOPS]
        if self._problems:
            lines.append(self._problems.refusal(REFUSAL_LINES - len(lines)))
        return "\n".join(lines)

    def notes(self) -> list[str]:
        """The notes on the list, then those on rows."""
        on_rows = self._row_notes.sentences(_RUNS_IN_A_NOTE)
        return [*self._remarks, *(f"{note[0].upper()}{note[1:]}." for note in on_rows)]
