"""What a planner is asked about a table, and the options that answer it."""

from collections.abc import Iterable, Mapping
from typing import Any

import msgspec

from pmsp.values import words
from pmsp.values.cells import UnclearError, folded

SKIP, BLANK = "skip", "blank"

_FLAGS_SHOWN = 3
_UNITS = {
    "interval": ("days", "weeks", "months", "years", "hours"),
    "tolerance": ("days", "%"),
    "usage": ("day", "week", "month", "year"),
}


class Choice(msgspec.Struct, frozen=True):
    """One answer to a question.

    Attributes:
        label: The answer in a planner's words.
        options: The arguments of `read_jobs` that give it, as JSON values. Add those that are
            dicts (`column`, `unit`, `means`, `default`) to earlier answers key by key.
    """

    label: str
    options: dict[str, Any]


class Question(msgspec.Struct, frozen=True):
    """A doubt about how to read a table.

    Attributes:
        text: Whole sentences.
        choices: The likely answers.
        blocking: The list cannot be read until this is answered. Otherwise `text` says what was
            assumed, and the choices change that.
        typed: The option that takes an answer in the user's own words, as a path such as
            `("means", "biannual")` or `("usage",)`. Empty if there is none.
    """

    text: str
    choices: tuple[Choice, ...] = ()
    blocking: bool = True
    typed: tuple[str, ...] = ()


def column_choices(field: str, titles: Iterable[str]) -> tuple[Choice, ...]:
    """A choice for each header that could be `field`."""
    return tuple(Choice(title, {"column": {field: title}}) for title in titles)


def with_flags(question: Question) -> str:
    """The question as the command prints it, with the flags that answer it."""
    flags = [_flags(choice.options) for choice in question.choices[:_FLAGS_SHOWN]]
    lead = "Add" if question.blocking else "To change that:"
    return f"{question.text} {lead} {' or '.join(flags)}" if flags else question.text


def _flags(options: Mapping[str, Any]) -> str:
    parts = []
    for name, value in options.items():
        flag = f"--{name.replace('_', '-')}"
        if name == "means":
            parts += [f'{flag} "{text}={meant}"' for text, meant in value.items()]
        elif isinstance(value, Mapping):
            parts += [f'{flag} {key}="{each}"' if each else f"{flag} {key}=" for key, each in value.items()]
        else:
            parts += [f'{flag} "{each}"' for each in ([value] if isinstance(value, str) else value)]
    return " ".join(parts)


def date_order_question() -> Question:
    """Asks which of day, month and year comes first."""
    orders = {"dmy": "Day first", "mdy": "Month first", "ymd": "Year first"}
    choices = tuple(Choice(label, {"date_order": order}) for order, label in orders.items())
    return Question("In which order are the dates written?", choices)


def question_about(field: str, title: str, value: str, error: UnclearError) -> Question:
    """The question that settles a refused cell. An error that names a flag is settled by that flag."""
    cause = str(error)
    if "--date-order" in cause:
        return date_order_question()
    if "--decimal" in cause:
        marks = {"point": "A point, as in 1.5", "comma": "A comma, as in 1,5"}
        choices = tuple(Choice(label, {"decimal": mark}) for mark, label in marks.items())
        return Question("Which is the decimal mark?", choices)
    if "--usage" in cause:
        return Question("How fast do the meters run? For example, 40 h/week.", typed=("usage",))
    for name, units in _UNITS.items():
        if f"--unit {name}" in cause:
            text = (
                "Rates of use are per what?"
                if name == "usage"
                else f"What do the numbers in '{title}' count?"
            )
            return Question(text, tuple(Choice(unit, {"unit": {name: unit}}) for unit in units))
    meanings = words.TWO_WAYS.get(folded(value).replace("-", "")) or [error.example] * bool(error.example)
    answers = [Choice(meaning, {"means": {value: meaning}}) for meaning in meanings]
    if field == "interval":
        answers.append(Choice("Leave these jobs out", {"means": {value: SKIP}}))
    else:
        answers.append(Choice("Nothing: take it as empty", {"means": {value: ""}}))
    return Question(f"What does '{value}' in '{title}' mean?", tuple(answers), typed=("means", value))
