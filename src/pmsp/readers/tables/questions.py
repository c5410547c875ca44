"""What a planner is asked about a table, and the options that answer it."""

import re
import shlex
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import msgspec

from pmsp.base.findings import Finding

_FLAGS_SHOWN = 3
# What a shell would not leave alone between double quotes.
_UNSAFE = re.compile(r'["`]|\$[^ )\]=]|![^= ]|\\(?!=)')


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


def meaning_choices(key: str, meanings: Mapping[str, str]) -> tuple[Choice, ...]:
    """A choice for each of the `meanings`, by label, of the cells that `key` names."""
    return tuple(Choice(label, {"means": {key: meant}}) for label, meant in meanings.items())


def with_flags(question: Question) -> str:
    """The question as a note or a refusal, which in the command has the flags that answer it."""
    if not question.choices:
        return question.text
    code = "reading_question" if question.blocking else "reading_assumption"
    return Finding(code, question=question.text, flags=either(question.choices))


def either(choices: Sequence[Choice]) -> str:
    """The flags of the first choices, as alternatives."""
    return " or ".join(flags_of(choice.options) for choice in choices[:_FLAGS_SHOWN])


def flags_of(options: Mapping[str, Any]) -> str:
    """The flags that give these options, to be typed as they stand."""
    parts = []
    for name, value in options.items():
        flag = f"--{name.replace('_', '-')}"
        if name == "means":
            texts = (key.replace("=", "\\=") + f"={meant}" for key, meant in value.items())
            parts += [f"{flag} {_quoted(text)}" for text in texts]
        elif isinstance(value, Mapping):
            parts += [f"{flag} {key}={_quoted(each) if each else ''}" for key, each in value.items()]
        else:
            parts += [f"{flag} {_quoted(each)}" for each in ([value] if isinstance(value, str) else value)]
    return " ".join(parts)


def _quoted(text: str) -> str:
    return shlex.quote(text) if _UNSAFE.search(text) else f'"{text}"'


def date_order_question() -> Question:
    """Asks which of day, month and year comes first."""
    orders = {"dmy": "Day first", "mdy": "Month first", "ymd": "Year first"}
    choices = tuple(Choice(label, {"date_order": order}) for order, label in orders.items())
    return Question("In which order are the dates written?", choices)
