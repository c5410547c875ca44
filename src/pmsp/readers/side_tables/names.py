"""Checking a side table's crafts, lines and assets against the job list's."""

import re
from collections.abc import Iterable, Sequence
from difflib import SequenceMatcher

from pmsp.base.errors import did_you_mean
from pmsp.base.files import naming
from pmsp.base.findings import Finding
from pmsp.base.wording import listed
from pmsp.jobs.job import Job
from pmsp.people.person import Person, as_names
from pmsp.readers.answer_keys import SKIP
from pmsp.readers.side_tables.side_table import RUNS_IN_A_NOTE, TableFile, in_file
from pmsp.readers.tables.findings import Findings, sentence
from pmsp.readers.tables.questions import Question, either, meaning_choices
from pmsp.values.cells import folded

# What `means` may skip, for a table of readings that covers more assets than the list does.
UNKNOWN_ASSET = "unknown asset"

_FIELDS = {"crew": "craft", "people": "skill", "production": "line", "readings": "asset"}
_MOST_HINTS = 50


def review_names(
    table: TableFile, jobs: Sequence[Job], crafts: Iterable[str] = (), *, skip_unknown: bool = False
) -> list[str]:
    """Notes on the rows whose craft, line or asset no job has. A crew may also be of these `crafts`.

    Raises:
        InputError: Such a row is likely meant for a job, whose plan would be wrong without it.
    """
    field = _FIELDS[table.kind]
    known = {folded(name): name for name in {name for job in jobs for name in names_in(job, field)}}
    if table.kind == "crew" and list(known) == [""]:
        return []  # a list that names no craft is the work of every row
    if table.kind in ("crew", "people"):
        # A craft that is only a slip away from a job's is asked about all the same.
        of_jobs = list(filter(None, known.values()))
        known = {folded(name): name for name in crafts if name and not misspelt(name, of_jobs)} | known
    strangers: dict[str, list[tuple[str, int]]] = {}
    for row, place in zip(table.rows, table.places, strict=True):
        for name in (name for name in names_in(row, field) if folded(name) not in known):
            strangers.setdefault(name, []).append(place)
    names = sorted(filter(None, known.values()))
    problems, notes = Findings(), Findings()
    for number, (name, places) in enumerate(strangers.items()):
        meant = misspelt(name, names) if field != "asset" else ""
        hint = did_you_mean(name, [meant] if meant else names) if number < _MOST_HINTS else ""
        unknown = f"no job has the {field} '{name}'{hint}"
        if not name:
            findings, finding = problems, f"names no craft, and every job has one: {listed(names)}"
        elif meant:
            findings, finding = problems, asked(problems, unknown, name, {f"It is '{meant}'": meant})
        elif field == "skill":
            continue  # people can do more than the list asks for
        elif field != "asset":
            findings, finding = notes, f"{unknown}, so the row changes nothing"
        elif skip_unknown:
            findings, finding = notes, Finding("side_reading_left_out")
        else:
            findings, finding = problems, asked(problems, unknown, UNKNOWN_ASSET, {})
        for noun, line in sorted(places):
            findings.add(noun, line, finding)
    with naming(table.path):
        problems.refuse_if_any()
    return in_file(table.path, map(sentence, notes.sentences(RUNS_IN_A_NOTE)))


def names_in(row: object, field: str) -> Sequence[str]:
    """A row's craft, line or asset. A person has skills instead, which are a job's craft and certificates."""
    if isinstance(row, Person):
        return row.skills
    if isinstance(row, Job) and field == "skill":
        return (row.craft, *as_names(row.certificate)) if row.certificate else (row.craft,)
    return (getattr(row, field),)


def asked(problems: Findings, unknown: str, key: str, meanings: dict[str, str]) -> str:
    """The finding for an `unknown` name. Its question is offered among the `problems`."""
    choices = meaning_choices(key, meanings | {"Leave it out": SKIP})
    text = f"N{unknown[1:]}." if meanings else "Some readings are of assets that no job has."
    problems.offer(Question(text, choices))
    return Finding("side_unknown_name", problem=unknown, flags=either(choices))


def misspelt(name: str, known: Iterable[str]) -> str:
    """The known name that differs only in spelling. "Line 4" is no slip for "Line 3"."""
    own = _tokens(name)
    for other in known:
        theirs = _tokens(other)
        if "".join(own) == "".join(theirs) or (len(own) == len(theirs) and all(map(_alike, own, theirs))):
            return other
    return ""


def _tokens(name: str) -> list[str]:
    return [token.lstrip("0") for token in re.findall(r"\d+|[^\W\d_]+", folded(name))]


def _alike(one: str, two: str) -> bool:
    if one == two or one.isdigit() or min(len(one), len(two)) < 4:
        return one == two
    return sorted(one) == sorted(two) or SequenceMatcher(None, one, two).ratio() >= 0.8
