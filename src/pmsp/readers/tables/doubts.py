"""All that reading a job list has to say: refusals, questions and notes."""

import msgspec

from pmsp.base.findings import Finding, finding_of
from pmsp.readers.answer_keys import key_of, stands_in
from pmsp.readers.tables.fields import ONE_OFF_FIELDS
from pmsp.readers.tables.findings import REFUSAL_LINES, Findings, sentence
from pmsp.readers.tables.layout import Row
from pmsp.readers.tables.questions import Question, with_flags
from pmsp.readers.tables.unclear_cells import ROWS_ASKED_AT_ONCE, UnclearCell, option_question
from pmsp.values.cells import Cell, UnclearError, text_of

_MOST_BAD_CELLS = 1_000
_MOST_STOPS = 5
_RUNS_IN_A_NOTE = 12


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
        self.bad_cells: dict[BadCell, None] = {}
        self._stops: dict[str, None] = {}
        self._remarks: dict[str, None] = {}
        self._problems, self._row_notes = Findings(), Findings()
        self.questions = self._problems.questions
        self._unclear: dict[tuple[object, ...], tuple[str, int]] = {}  # the problem, and its rows so far

    def stop(self, finding: str) -> None:
        """Refuses the list as a whole."""
        self._stops[finding] = None

    def remark(self, finding: str) -> None:
        """Adds a note on the list as a whole."""
        self._remarks[finding] = None

    def ask(self, question: Question) -> None:
        """Puts the question, which is also a refusal if it blocks, and a note if not."""
        self.offer(question)
        (self.stop if question.blocking else self.remark)(with_flags(question))

    def offer(self, question: Question) -> None:
        """Puts a question whose refusal or note is worded elsewhere."""
        self._problems.offer(question)

    def note(self, row: Row, finding: str) -> None:
        """Adds a note on one row."""
        self._row_notes.add(row.layout.place, row.line, finding)

    def note_job(self, row: Row, finding: str) -> None:
        """Adds a note that names the row's job, for what drops or limits it."""
        name = " / ".join(filter(None, (row.text("asset") or row.text("asset_type"), row.text("job"))))
        self._row_notes.add(row.layout.place, row.line, finding, name)

    def refuse(self, row: Row, problem: str, field: str = "") -> None:
        """Refuses a row, or its cell of `field`."""
        row.refused, home = True, row.home_of(field)
        self._problems.add(home.layout.place, home.line, problem)
        if len(self.bad_cells) < _MOST_BAD_CELLS:
            layout = home.layout
            self.bad_cells[BadCell(layout.sheet.name, home.line, layout.column(field), problem)] = None

    def refuse_cell(self, row: Row, field: str, cell: Cell, error: UnclearError, unit: Cell = "") -> None:
        """Refuses a cell that cannot be read, and says what would settle it."""
        home = row.home_of(field)
        alike = (home.layout, field, text_of(cell), text_of(unit), str(error))
        problem, rows = self._unclear.get(alike, ("", 0))
        if not home.layout.title_of(field):
            cause = finding_of(error)
            problem = Finding("bad_default", field=field, value=text_of(cell), cause=cause)
            self._problems.offer(option_question(field, cause))
        elif rows < ROWS_ASKED_AT_ONCE:
            unclear = _unclear_cell(home, field, cell, error, unit)
            problem = problem or unclear.problem()
            self._problems.offer(unclear.question())
        self._unclear[alike] = problem, rows + 1
        self.refuse(row, problem, field)

    @property
    def blocked(self) -> bool:
        """Whether anything is refused."""
        return bool(self._stops or self._problems)

    def refusal(self) -> str:
        """All that is refused, in at most ten lines. Empty if nothing is."""
        lines = list(self._stops)[:_MOST_STOPS]
        if self._problems:
            lines.append(self._problems.refusal(REFUSAL_LINES - len(lines)))
        return Finding("lines", parts=lines)

    def notes(self) -> list[str]:
        """The notes on the list, then those on rows."""
        on_rows = self._row_notes.sentences(_RUNS_IN_A_NOTE, capital=True)
        return [*self._remarks, *map(sentence, on_rows)]


def _unclear_cell(row: Row, field: str, cell: Cell, error: UnclearError, unit: Cell) -> UnclearCell:
    layout, column = row.layout, row.layout.column(field)
    title, value = layout.title_of(field), f"{text_of(cell)} {text_of(unit)}".strip()
    unit_title = layout.title_of("interval_unit" if field == "interval" else "hours_unit")
    shown = f"{title} and {unit_title}" if text_of(unit) and unit_title else title
    unclear = UnclearCell(
        shown, value, error, layout.key_for(field, value), needed=field == row.interval_from
    )
    one_off = stands_in(cell) or (field.partition("+")[0] in ONE_OFF_FIELDS and not error.meanings)
    if not one_off or column is None or layout.sheet.cell(row.index, column) != cell:
        return unclear
    name = layout.row_names[row.index]
    return unclear._replace(key=key_of(value, title), row=name, row_key=key_of(cell, title, name))
