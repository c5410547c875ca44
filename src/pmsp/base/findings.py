"""What the library tells a planner, as a code with arguments, and its wording for the command or the page.

The wordings are in `messages/*.toml`, by code. An entry is one template, or a table of up to three: `text`,
and the `command` and `page` that follow it in each voice. Only a `command` may name a flag. A template is a
Python format string, with these further formats:

| Field | Gives |
|---|---|
| `{names:listed}`, `{names:listed 8}` | "A, B and C", with at most 6 or 8 names |
| `{parts:joined ; }` | The parts, with what follows "joined " between them |
| `{n:counted job}`, `{n:counted person/people}` | "1 job", "1,200 people" |
| `{x:figure}`, `{x:percent}`, `{date:day}`, `{date:week}` | As the functions of `wording` |
"""

import string
import tomllib
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache, partial
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal, Self

from pmsp.base import wording

if TYPE_CHECKING:
    import msgspec

Voice = Literal["command", "page"]

_voice: ContextVar[Voice] = ContextVar("voice", default="command")


class Finding(str):
    """A note, a refusal or a broken rule. As text it has the command's wording, or that of `speaking`.

    An argument is text, a number, a date, another finding, or a list of those. Joining a finding to other
    text gives plain text, so put it into another finding instead.
    """

    code: str
    arguments: Mapping[str, Any]

    def __new__(cls, code: str, /, **arguments: Any) -> Self:
        """Raises `KeyError` if there is no such code, or an argument is missing."""
        finding = super().__new__(cls, _Speaker(_voice.get()).say(code, arguments))
        finding.code, finding.arguments = code, arguments
        return finding

    def __reduce__(self) -> tuple[Any, ...]:
        return partial(Finding, self.code, **self.arguments), ()


def worded(message: str | BaseException, voice: Voice) -> str:
    """A finding, or the one that an error carries, in this voice. Plain text stays as it is."""
    found = finding_of(message) if isinstance(message, BaseException) else message
    return _Speaker(voice).say(found.code, found.arguments) if isinstance(found, Finding) else found


def finding_of(error: BaseException) -> str:
    """The finding that the error was raised with, or else its text."""
    return error.args[0] if len(error.args) == 1 and isinstance(error.args[0], Finding) else str(error)


@contextmanager
def speaking(voice: Voice) -> Iterator[None]:
    """Word all findings that are made inside in this voice."""
    token = _voice.set(voice)
    try:
        yield
    finally:
        _voice.reset(token)


def as_plain_text(record: "msgspec.Struct", *fields: str) -> None:
    """Replace the findings in these fields by their text, since msgspec encodes no subclass of `str`."""
    from msgspec.structs import force_setattr

    for field in fields:
        value = getattr(record, field)
        force_setattr(record, field, str(value) if isinstance(value, str) else list(map(str, value)))


@cache
def templates() -> dict[str, dict[Voice, str]]:
    """Every code's template in each voice."""
    found: dict[str, dict[Voice, str]] = {}
    for path in sorted(Path(__file__).with_name("messages").glob("*.toml")):
        for code, entry in tomllib.loads(path.read_text("utf-8")).items():
            assert code not in found, f"{path.name} repeats the code {code}"
            parts = {"text": entry} if isinstance(entry, str) else entry
            text = parts.get("text", "")
            found[code] = {"command": text + parts.get("command", ""), "page": text + parts.get("page", "")}
    return found


class _Speaker(string.Formatter):
    def __init__(self, voice: Voice) -> None:
        self._voice = voice

    def say(self, code: str, arguments: Mapping[str, Any]) -> str:
        return self.vformat(templates()[code][self._voice], (), arguments)

    def format_field(self, value: Any, format_spec: str) -> str:
        name, _, rest = format_spec.partition(" ")
        if name in ("listed", "joined"):
            parts = [self.format_field(each, "") for each in value]
            return rest.join(parts) if name == "joined" else wording.listed(parts, int(rest or 6))
        if name == "counted":
            return wording.counted(value, *rest.split("/"))
        if name in ("figure", "percent", "day", "week"):
            return str(getattr(wording, name)(value))
        if isinstance(value, Finding):
            value = self.say(value.code, value.arguments)
        return format(value, format_spec)
