"""The many spellings of an interval, rewritten as a count and a unit or as named days."""

import re
from collections.abc import Callable

from pmsp.values import words
from pmsp.values.cells import UnclearError

_SPANS = "|".join(words.UNITS)
_ORDINALS = "|".join(word for word, position in words.POSITIONS.items() if position > 1)
_CLOCK = r"(?:[01]?\d|2[0-4]):[0-5]\d(?::\d\d)?(?: ?(?:[ap]\.?m\b\.?|uhr|h(?:rs)?\b))?"
_HOUR = r"\d\d?(?:\.\d\d)? ?(?:[ap]\.?m\b\.?|uhr)(?! (?:\d|[a-z]+tag))"
_TIME = re.compile(
    rf"(?:,| and| und| y| et| e| &)? (?:(?:at|um|a las?|as?) |@ ?)?\(?(?:{_CLOCK}|{_HOUR}|noon|midnight)"
    rf"(?: ?(?:-|to) ?(?:{_CLOCK}|{_HOUR}))?\)?| a \d\d?h(?:\d\d)?$"
)
_REWRITES: dict[str, str | Callable[[re.Match[str]], str]] = {
    r"_": " ",
    r"\b(?:(?:work(?:ing)?|business|factory(?:[- ]calendar)?)[- ]?days?|(?:arbeits|werk)tag(?:en?)?"
    r"|dias? (?:habil(?:es)?|laborables?|util|uteis)|jours? ouvr(?:e|able)s?)\b"
    r"|(?<![a-z])wd\b": f" {words.WORKDAY}",
    r"^ +| +(?= )": "",
    r"^(first|last) weekday of (?:the |each |every )?month$": lambda found: (
        f"freq=monthly;byday=mo,tu,we,th,fr;bysetpos={words.POSITIONS[found[1]]}"
    ),
    r"\b(?:second|2nd|next)[- ](?:to[- ])?last\b|\bavant[- ]derniere?\b": "penultimate",
    r"(jahr|monat|wochent|tag)l\b\.?": r"\1lich",
    r"^(?:1/2|half an?)[ -]?(?=(?:year|yr|yearly|jahr|jahrlich|ano|an|month)$)": "half ",
    r"^(?:1/4|quarter)[ -]?(?:year|yearly|jahr|jahrlich)$": "3 months",
    r"\b(semi|bi|tri|half)[- ](?=annu|year|anu|mens)": r"\1",
    r"\b(semi|bi|tri)[- ](?=month|week)": r"\1",
    r"\bsemi(month|week)ly\b": r"2 x \1",
    r"\bhalbmonatlich\b": "2 x month",
    r"\b(monat|quartal|halbjahr|jahr)e?s(anfang|beginn|ende|erster?|letzter?)\b": r"\2 \1",
    r"\b(monat|quartal|halbjahr|jahr)e?s\b": r"\1",
    r"\b(month|quarter|halfyear|year)[- ](start|end)\b": r"\2 \1",
    rf"^({'|'.join(words.COUNTS)})(?=(?:monat|woch|jahr|tag)(?:ig|lich|entlich)$)": r"\1 ",
    r"\b(twice|zweimal)\b": "2 x",
    r"\b(thrice|dreimal)\b": "3 x",
    r"\bviermal\b": "4 x",
    r"\b(once|einmal)\b(?! every| in|$)": "1 x",
    r"\btwenty[- ](four|six)\b": lambda found: f"{20 + words.COUNTS[found[1]]:g}",
    r"^p(?=(\d+[dwmy])+$)|^a (?=cada)|\(s\)|,? ?\(?whichever.*|;$": "",
    r"^q(?=\d+[dwmy]$)|^de (\d+) em (?=\1 )": "",
    r"\bp\. ?a\.?$": "per year",
    r"^everyday$": "daily",
    r"^([dwmy])(\d{1,3})$": r"\2\1",
    r"^(\d\d?) ?y[a-z]*,? ?(?:and )?(\d\d?) ?m(?:o[a-z]*)?$": lambda f: (
        f"{12 * int(f[1]) + int(f[2])} months"
    ),
    # "Every third month" counts months, and "every third day of the month" names a day.
    rf"^(?:every|each|jede[nrs]?) (?:(\d+)(?:st|nd|rd|th|\.)|({_ORDINALS})) "
    rf"(?=(?:{_SPANS}|{words.WORKDAY})(?:$| on | am | in (?!the|each|every)))": lambda found: (
        f"every {found[1] or words.POSITIONS[found[2]]} "
    ),
}
_COMPILED = [(re.compile(pattern), plain) for pattern, plain in _REWRITES.items()]


def plainly(text: str) -> str:
    """The folded text of an interval in the few spellings that the parsers know."""
    for pattern, plain in _COMPILED:
        text = pattern.sub(plain, text)
    return text


def without_time_of_day(text: str) -> str:
    """The folded text less "at 21:00". Raises `UnclearError` for several times, unless the job is daily."""
    rest, times = _TIME.subn("", text)
    if times <= 1:
        return rest
    if rest not in ("daily", "every day"):
        raise UnclearError("names several times of day: give each its own row")
    return f"{times} x day"
