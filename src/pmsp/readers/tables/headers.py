"""What one header may stand for, from the table of names in column_names.toml."""

import re
import tomllib
from functools import cache, lru_cache
from importlib import resources
from typing import NamedTuple

from pmsp.values import words
from pmsp.values.cells import folded

_LINKS = set("of the de del da do du des d l la le el a".split())
_NOISE = set(
    "est estd estimated estimate planned plan standard avg average approx expected typical pm preventive "
    "maintenance maint in en em each required no nr num number n id ref date fecha datum data estimada "
    "estimado estimadas estimados prevista previsto previstas estimee estime prevue prevu geschatzte "
    "geplante geplant soll mantenimiento manutencao usd eur gbp brl mxn chf cad aud r task job tasks pct "
    "percent y yes".split()
)
_PER = re.compile(r"(?:/|\b(?:per|por|pro|par|al|je|a) ) ?([a-z]+)")
_LOOSE = 1_000
# The rank of a header that only holds a telling word; its column's cells must bear it out.
HINTED = 5 * _LOOSE
_LONGEST_HINTED = 6


class Header(NamedTuple):
    ranks: dict[str, int]  # by field; the lower, the better the name fits
    language: str  # empty if it does not tell
    unit: str  # as in "Duration (min)"
    per: str  # as in "Running hours per week"


def _key(tokens: list[str]) -> str:
    return "".join(token for token in tokens if token not in _LINKS)


def _tokens(text: str) -> list[str]:
    text = re.sub(r"\( ?\+ ?\)|(?<![/-])\+$", " plus ", text)
    text = re.sub(r"\( ?- ?\)| -$", " minus ", text)
    return re.findall(r"[^\W_]+|%", text)


@cache
def _table() -> dict[str, dict[str, str]]:
    return tomllib.loads(resources.files(__package__).joinpath("column_names.toml").read_text("utf-8"))


@cache
def _hints() -> dict[str, re.Pattern[str]]:
    """A long word may also end a German compound."""
    listed = {field: folded(text).split() for field, text in _table()["hints"].items()}
    return {
        field: re.compile("|".join((r"\b" if len(word) < 6 else "") + rf"{word}\b" for word in hints))
        for field, hints in listed.items()
    }


def _hinted(tokens: list[str]) -> dict[str, int]:
    found = [field for field, hint in _hints().items() if hint.search(" ".join(tokens))]
    return {found[0]: HINTED} if found and found[0] != "never" and len(tokens) <= _LONGEST_HINTED else {}


@cache
def _names() -> dict[str, list[tuple[str, str, int]]]:
    """By key: the field, language and rank of each name."""
    names: dict[str, list[tuple[str, str, int]]] = {}
    for field, languages in _table().items():
        for language, listed in languages.items() if field != "hints" else ():
            for rank, name in enumerate(listed.split(",")):
                spellings = {name, name.replace("ä", "ae").replace("ö", "oe").replace("ü", "ue")}
                for key in {_key(_tokens(folded(spelling))) for spelling in spellings}:
                    names.setdefault(key, []).append((field, language, rank))
    return names


def fields() -> list[str]:
    return list(dict.fromkeys(field for entries in _names().values() for field, _, _ in entries))


def is_unit_word(token: str) -> bool:
    known = token in words.UNITS or token in words.METERS or token in words.MINUTES
    return token in ("%", "h", "d") or (known and len(token) > 1)


@lru_cache(maxsize=4096)
def read_header(text: str) -> Header:
    text = folded(re.sub(r"(?<=[a-z])(?=[A-Z][a-z])", " ", text[:200])).replace("_", " ").replace("œ", "oe")
    spans = [found for found in _PER.finditer(text) if found[1] in words.UNITS]
    adverb = next((t for t in _tokens(text) if t in words.ADVERBS and len(t) > 3), "")
    per = spans[0][1] if spans else adverb
    rest = text.replace(spans[0][0], " ") if spans else text.replace(adverb, "")
    rest = re.sub(r"\bper (job|visit|task|unit|occurrence|service|person)\b", "", rest)
    # ERPNext puts the child table in brackets, and database exports put the table first: PM.FREQUENCY.
    bare = re.sub(r"^[a-z]+[.:](?=[a-z]{4})|[(\[](?! ?[+-] ?\)).*?[)\]]", " ", rest)
    quiet = [token for token in _tokens(bare) if token not in _NOISE]
    attempts = [_tokens(rest), _tokens(bare), quiet, [token for token in quiet if not is_unit_word(token)]]
    if "/" in bare:
        attempts += [_tokens(part) for part in bare.split("/")[:2] if "external" not in bare]
    ranks: dict[str, int] = {}
    languages = set()
    for looseness, tokens in enumerate(attempts):
        for field, language, rank in _names().get(_key([t for t in tokens if t != "%"]), ()):
            ranks.setdefault(field, looseness * _LOOSE + rank)
            languages.add(language)
        if ranks:
            break
    ranks = ranks or _hinted(_tokens(rest))
    if per:
        # Hours per year are a total, never the hours of one job.
        in_use = "hours" in ranks and words.UNITS.get(per) in (words.DAY, words.WEEK)
        ranks = (
            {"usage": 9 * _LOOSE}
            if in_use
            else {f: r for f, r in ranks.items() if f in ("usage", "interval")}
        )
    unit = next((token for token in reversed(_tokens(rest.replace("pct", "%"))) if is_unit_word(token)), "")
    # A lone letter is a unit only in brackets: "Duration (m)", "Interval [W]".
    unit = letter[1] if (letter := re.search(r" [(\[]([mwys]|sec|seconds)[)\]]", rest)) else unit
    if unit in words.METERS:
        # "Last service (km)" holds readings, which might pass for a spreadsheet's day numbers.
        ranks = {field: rank for field, rank in ranks.items() if field not in ("next_due", "last_done")}
    return Header(ranks, "" if "en" in languages or len(languages) != 1 else languages.pop(), unit, per)
