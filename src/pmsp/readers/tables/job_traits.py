"""The words of the columns that say how a job is scheduled and how critical it is."""

import re
from collections.abc import Iterable
from functools import lru_cache

from pmsp.jobs.job import ScheduleKind
from pmsp.readers.answer_keys import SKIP
from pmsp.readers.tables.headers import header_words
from pmsp.values import words
from pmsp.values.cells import Cell, UnclearError, folded, says_nothing, text_of

_SCHEDULES: dict[ScheduleKind, str] = {
    "rigid": r"rigid[oae]?|starr",
    "fixed": r"fi(xed?|j[oa]|x[oa]?)|fest|(scheduled?|due|target|planned)( date)?|calendar",
    "floating": r"float(ing)?|flo?t+(ante?)|flutuante|gleitend|(from |after )?complet(ed|ion)( date)?",
}
# Each scale from the top. A list that has none of a scale's first classes has no critical job.
_TOP_CLASSES = (
    "aa, a+",
    "safety critical, very high, highest, extreme, muy alta, sehr hoch, tres haute, muito alta",
    "critical, vital, critico, critica, kritisch, critique",
    "high, h, alta, alto, hoch, haute, elevee, eleve",
    "a",
    "1",
)
_STATUTORY = re.compile(
    r"(?:(non|not?|nicht|nao)[- ]?)?"
    r"(?:statutory|legale?|regulatory|mandatory|gesetzlich|reglementaire|reglamentari[oa]|obrigatori[oa])"
)
_LIVE = set(
    "active enabled ok good open planned scheduled pending due overdue upcoming released approved current "
    "operational operating running service use progress started crtd rel activo activa aktiv actif "
    "ativo ativa offen geplant programado pendiente".split()
)
# Under such a header, yes means that the job is off.
_NEGATIVE_HEADERS = set("paused inactive disabled archived suspended cancelled deleted obsolete".split())
_MOST_CLASSES = 5
_CLASS = re.compile(r"(?:class |cat |category |p(?=\d))?(\d+|[a-e]\+?)(?: ?[-:(=] ?.*| [a-z]{3}.*)?")


def parse_flag(cell: Cell, field: str = "") -> bool:
    """Yes or no. "Statutory" and "Paused" say so in their own columns. Raises `UnclearError`."""
    text = folded(cell)
    if field == "statutory" and (found := _STATUTORY.fullmatch(text)):
        return not found[1]
    if field == "paused" and text not in words.YES | words.NO and (live := is_live(text, "")) is not None:
        return not live
    if text not in words.YES and text not in words.NO:
        raise UnclearError("is not yes or no", "yes", "no")
    return text in words.YES


def parse_schedule(cell: Cell, title: str) -> ScheduleKind:
    """The kind of schedule that a cell under `title` names. Maximo's tick box counts from the due date."""
    text = folded(cell).replace("_", " ")
    if re.search("start|target", folded(title)) and text in words.YES | words.NO:
        return "fixed" if text in words.YES else "floating"
    for kind, pattern in _SCHEDULES.items():
        if re.fullmatch(pattern, text):
            return kind
    raise UnclearError("is not rigid, fixed or floating", *_SCHEDULES)


@lru_cache(maxsize=2**10)
def is_live(status: str, title: str) -> bool | None:
    """Whether a status under that header lets its job be planned. None if it does not say."""
    text, tokens = folded(status), set(re.findall(r"\w+", folded(status)))
    if text in words.YES or text in words.NO:
        return (text in words.YES) == _NEGATIVE_HEADERS.isdisjoint(header_words(title))
    if text == SKIP or tokens & words.RETIRED:
        return False
    return True if tokens & _LIVE and tokens.isdisjoint({"not", "out", "no", "non", "nicht"}) else None


def highest_classes(cells: Iterable[Cell]) -> list[str]:
    """Those of a criticality column's values that name the highest class of its scale, as written."""
    classes = {text_of(cell): _class_of(cell) for cell in cells if not says_nothing(cell)}
    if set(classes.values()) <= words.YES | words.NO:
        return sorted(text for text, name in classes.items() if name in words.YES)
    if any(name.isdigit() and int(name) > _MOST_CLASSES for name in classes.values()):
        return []  # a score, which has no classes
    for names in _TOP_CLASSES:
        if found := sorted(text for text, name in classes.items() if name in names.split(", ")):
            return found
    return []


def _class_of(cell: Cell) -> str:
    """ "A - vital" and "Class A" are class "a"."""
    return found[1] if (found := _CLASS.fullmatch(folded(cell))) else folded(cell)
