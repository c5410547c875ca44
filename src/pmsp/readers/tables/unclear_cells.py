"""A cell that cannot be read, in a list or a side table: what is said of it, and what is asked."""

from typing import NamedTuple

from pmsp.base.findings import Finding, finding_of
from pmsp.readers.answer_keys import SKIP
from pmsp.readers.tables.questions import Choice, Question, date_order_question, either, meaning_choices
from pmsp.values.cells import UNSAVED, UnclearError

# Of the rows that have one text and each need their own answer.
ROWS_ASKED_AT_ONCE = 5
_LONGEST_VALUE = 80
_LONGEST_ANSWERED = 300
_UNITS = {
    "cell_interval_unit": ("interval", "days weeks months years hours"),
    "cell_tolerance_unit": ("tolerance", "days %"),
    "cell_usage_unit": ("usage", "day week month year"),
    "cell_usage_too_high": ("usage", "day week month year"),
}


class UnclearCell(NamedTuple):
    """One such cell.

    Attributes:
        title: Its header.
        value: Its text.
        key: The key of `means` for that text in its column.
        row: The name of its row, if what it means holds for that row alone.
        row_key: The key for that row.
        needed: It cannot be left empty, so its row may be left out instead.
    """

    title: str
    value: str
    error: UnclearError
    key: str
    row: str = ""
    row_key: str = ""
    needed: bool = False

    def cause(self) -> str:
        """What is wrong with it."""
        value = self.value[:_LONGEST_VALUE]
        return Finding("bad_cell", title=self.title, value=value, cause=finding_of(self.error))

    def problem(self) -> str:
        """Its cause, and what settles it."""
        problem = self.cause()
        if option_question(self.title, finding_of(self.error)) or not self._can_be_answered():
            return problem
        if meanings := self.error.meanings:
            flags = either(meaning_choices(self.key, dict(zip(meanings, meanings, strict=True))))
            return Finding("bad_cell_answer", problem=problem, flags=flags)
        flags = either(meaning_choices(self.row_key or self.key, {"": "VALUE"}))
        if self.needed:
            skip = either(meaning_choices(self.row_key or self.key, {"": SKIP}))
            return Finding("bad_cell_needed", problem=problem, flags=flags, skip=skip)
        return Finding("bad_cell_row" if self.row else "bad_cell_answer", problem=problem, flags=flags)

    def question(self) -> Question | None:
        """What settles it. None if only correcting the file does."""
        if (question := option_question(self.title, finding_of(self.error))) or not self._can_be_answered():
            return question
        answers = {meaning: meaning for meaning in self.error.meanings}
        answers |= {"Leave it out": SKIP} if self.needed else {"Nothing: take it as empty": ""}
        key, where = self.row_key or self.key, f" for {self.row}" * bool(self.row)
        text = f"What does '{self.value[:_LONGEST_VALUE]}' in '{self.title}' mean{where}?"
        choices = meaning_choices(key, answers)
        if self.row and not self.needed:
            choices += meaning_choices(self.key, {"Take it as empty in every row": ""})
        return Question(text, choices, typed=("means", key))

    def _can_be_answered(self) -> bool:
        return len(self.value) <= _LONGEST_ANSWERED and not self.value.startswith(UNSAVED.strip())


def option_question(title: str, cause: str) -> Question | None:
    """The question for a cause that one option settles for the whole file."""
    code = cause.code if isinstance(cause, Finding) else ""
    if code in ("cell_date_order", "cell_other_order"):
        return date_order_question()
    if code == "cell_decimal":
        marks = {"point": "A point, as in 1.5", "comma": "A comma, as in 1,5"}
        choices = tuple(Choice(label, {"decimal": mark}) for mark, label in marks.items())
        return Question("Which is the decimal mark?", choices)
    if code == "cell_no_usage":
        return Question("How fast do the meters run? For example, 40 h/week.", typed=("usage",))
    if code not in _UNITS:
        return None
    name, units = _UNITS[code]
    text = "Rates of use are per what?" if name == "usage" else f"What do the numbers in '{title}' count?"
    return Question(text, tuple(Choice(unit, {"unit": {name: unit}}) for unit in units.split()))
