"""What one header may stand for, from the table of names in column_names.toml."""

import re
from functools import cache, lru_cache
from typing import NamedTuple

from pmsp.readers.tables.fields import PLAIN
from pmsp.readers.tables.header_hints import HINTED, READING_OF, TOTAL, hinted, known_names, reading_in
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
_WORK = {"task", "tasks", "job", "pm", "maintenance"}


class Header(NamedTuple):
    """What a header says.

    Attributes:
        ranks: By each field that it may name, how well it fits: the lower, the better.
        language: Empty if it does not tell.
        unit: As in "Duration (min)".
        per: As in "Running hours per week".
    """

    ranks: dict[str, int]
    language: str
    unit: str
    per: str


def _key(tokens: list[str]) -> str:
    return "".join(token for token in tokens if token not in _LINKS)


def _tokens(text: str) -> list[str]:
    text = re.sub(r"\( ?\+ ?\)|(?<![/-])\+$", " plus ", text)
    text = re.sub(r"\( ?- ?\)| -$", " minus ", text)
    return re.findall(r"[^\W_]+|%", text)


@cache
def _names() -> dict[str, list[tuple[str, str, int]]]:
    """By key: the field, language and rank of each name."""
    names: dict[str, list[tuple[str, str, int]]] = {}
    for field, languages in known_names().items():
        for language, listed in languages.items() if field not in ("hints", "words") else ():
            for rank, name in enumerate(listed.split(",")):
                spellings = {name, name.replace("ä", "ae").replace("ö", "oe").replace("ü", "ue")}
                for key in {_key(_tokens(folded(spelling))) for spelling in spellings}:
                    names.setdefault(key, []).append((field, language, rank))
    return names


def _plain(title: str) -> str:
    return folded(re.sub(r"(?<=[a-z])(?=[A-Z][a-z])", " ", title[:200])).replace("_", " ").replace("œ", "oe")


def _bare(text: str) -> str:
    """ERPNext puts the child table in brackets, and database exports put the table first: PM.FREQUENCY."""
    return re.sub(r"^[a-z]+[.:](?=[a-z]{4})|[(\[](?! ?[+-] ?\)).*?[)\]]", " ", text)


def header_words(title: str) -> list[str]:
    """The header's words, in lower case and with no accents."""
    return _tokens(_plain(title))


def name_key(name: str) -> str:
    """A name in the form that is the same for all its spellings."""
    return _key(header_words(name))


def header_keys(title: str) -> tuple[str, str]:
    """The `name_key` of the whole header, and of the header less its brackets and its table's name."""
    return name_key(title), _key(_tokens(_bare(_plain(title))))


def is_hinted(title: str) -> bool:
    """Whether the header is no known name, and only holds a telling word."""
    return HINTED <= min(read_header(title).ranks.values(), default=0) < 2 * HINTED - _LOOSE


def is_exact(title: str) -> bool:
    """Whether the header is a known name as it stands, but for what it has in brackets."""
    return min(read_header(title).ranks.values(), default=HINTED) < 2 * _LOOSE


def is_total(title: str) -> bool:
    """Whether the header calls its column a total."""
    return not TOTAL.isdisjoint(header_words(title))


def fields() -> list[str]:
    """The fields that have known names, in the order in which they pick their columns."""
    return list(dict.fromkeys(field for entries in _names().values() for field, _, _ in entries))


def is_unit_word(token: str) -> bool:
    """Whether a word of a header gives the unit of its column."""
    known = token in words.UNITS or token in words.METERS or token in words.MINUTES
    return token in ("%", "h", "d") or (known and len(token) > 1)


@lru_cache(maxsize=4096)
def read_header(text: str) -> Header:
    """What the header may stand for."""
    text = _plain(text)
    spans = [found for found in _PER.finditer(text) if found[1] in words.UNITS]
    adverb = next((t for t in _tokens(text) if t in words.ADVERBS and len(t) > 3), "")
    per = spans[0][1] if spans else adverb
    rest = text.replace(spans[0][0], " ") if spans else text.replace(adverb, "")
    rest = re.sub(r"\bper (job|visit|task|unit|occurrence|service|person)\b", "", rest)
    bare = _bare(rest)
    quiet = [token for token in _tokens(bare) if token not in _NOISE]
    attempts = [_tokens(rest), _tokens(bare), quiet, [token for token in quiet if not is_unit_word(token)]]
    if "/" in bare:
        attempts += [_tokens(part) for part in bare.split("/")[:2] if "external" not in bare]
    ranks: dict[str, int] = {}
    languages = set()
    for looseness, tokens in enumerate(attempts):
        for field, language, rank in _names().get(_key([t for t in tokens if t != "%"]), ()):
            if field not in PLAIN or not any(map(is_unit_word, _tokens(rest))):  # "Contractor hours"
                ranks.setdefault(field, looseness * _LOOSE + rank)
                languages.add(language)
        if ranks:
            break
    if "count" in _tokens(rest) and not _WORK.isdisjoint(_tokens(rest)):
        ranks.pop("quantity", None)  # a count of tasks multiplies nothing
    if not ranks and quiet[-1:] in (["name"], ["description"], ["tag"], ["code"]):
        named = _names().get(_key(quiet[:-1]), ())
        ranks = {field: HINTED - _LOOSE + rank for field, _, rank in named[:1] if field == "asset"}
    ranks = ranks or hinted(_tokens(rest))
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
    unit = "tage" if re.search("(karenz|kulanz|puffer|toleranz)tage", rest) else unit
    if unit in words.METERS:
        ranks = {field: rank for field, rank in ranks.items() if field not in READING_OF}
    if not per and (not ranks or min(ranks.values()) >= HINTED) and "interval" not in ranks:
        ranks = reading_in(_tokens(rest), unit) or ranks
    return Header(ranks, "" if "en" in languages or len(languages) != 1 else languages.pop(), unit, per)
