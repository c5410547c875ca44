"""Picking the column that names the jobs, so that it tells an asset's jobs apart."""

import re

from pmsp.readers.tables.columns.contents import FITS, is_name
from pmsp.readers.tables.columns.picks import Picks
from pmsp.readers.tables.columns.subjects import IDENTIFIER, NAME, words_of
from pmsp.readers.tables.fields import DATE_FIELDS
from pmsp.readers.tables.header_hints import word_list
from pmsp.readers.tables.headers import header_words, is_hinted, read_header
from pmsp.readers.tables.questions import Choice, Question
from pmsp.values.cells import folded, text_of

_CODES = re.compile(r"[A-Z]{0,4}[-_]?\d+( ?[,;|] ?[A-Z]{0,4}[-_]?\d+)*")
# Such a header may stand over a mere "Inspect" or "Replace".
_KIND_OF_WORK = re.compile(
    r"a[ck][ct]i[ov]|operac?t?[ia]|\b(type|kind|tipo)\b|art$|intervention|massnahme|vorgang"
)
_PART = re.compile(r"compon|kompon|\b(part|item|point|punto|element\w*|organe)\b|bauteil|baugruppe|assembly")
_REMARKS = re.compile(r"note|comment|remark|observ|bemerk|remarque|status|state|respons|assign|\bby\b|who")


def pick_job(picks: Picks) -> None:
    """Picks a known name for a job, or else a column of names. Codes come last, and lists of codes never."""
    layout, contents = picks.layout, picks.contents
    named = picks.candidates("job")
    codes = [
        at
        for at in named
        if is_hinted(layout.titles[at])
        and (
            IDENTIFIER.search(words_of(picks, at))
            or contents.mostly(at, lambda cell: bool(_CODES.fullmatch(text_of(cell))))
        )
    ]
    ambiguous = any(len(read_header(layout.titles[at]).ranks) > 1 for at in named)
    picks.assign("job", [at for at in named if at not in codes], FITS["job"] if ambiguous else None)
    if "job" not in layout.columns:
        picks.assign("job", [at for at in picks.free() if _names_jobs(picks, at)])
        picks.assign(
            "job",
            [at for at in codes if not any(re.search("[,;]", text_of(cell)) for cell in contents.filled(at))],
        )


def _names_jobs(picks: Picks, column: int) -> bool:
    layout, contents = picks.layout, picks.contents
    words = header_words(layout.titles[column])
    asset = [layout.columns["asset"]] if "asset" in layout.columns else []
    if read_header(layout.titles[column]).ranks or not NAME.search(" ".join(words)):
        return False
    if not word_list("not_job").isdisjoint(words) or any(
        words[0] in header_words(layout.titles[at]) for at in asset
    ):
        return False
    # What never changes within an asset that has several rows describes the asset.
    rows = contents.distinct(*range(len(layout.titles)))
    describes_asset = asset and contents.distinct(*asset) == contents.distinct(*asset, column) < rows
    return contents.mostly(column, is_name) and not describes_asset


def tell_jobs_apart(picks: Picks) -> None:
    """Where the job's column holds a bare verb, another one takes its place, or says what it is done to."""
    layout, contents = picks.layout, picks.contents
    column = layout.columns.get("job")
    if column is None or "job" in picks.settled:
        return
    is_verb = contents.mostly(column, lambda cell: " " not in text_of(cell))
    dates = [layout.columns[field] for field in DATE_FIELDS if field in layout.columns]
    known = ("asset", "asset_type", "site", "location", "interval", "interval_unit", "craft")
    same = [column, *layout.ticks, *(layout.columns[field] for field in known if field in layout.columns)]
    named = picks.candidates("job")
    others = [
        at
        for at in picks.free()
        if read_header(layout.titles[at]).ranks.keys() <= {"item", "job"}
        and not (IDENTIFIER.search(words_of(picks, at)) or _REMARKS.search(words_of(picks, at)))
    ]
    for other in dict.fromkeys([*named, *others]):
        if not contents.mostly(other, lambda cell: is_name(cell) and not _CODES.fullmatch(text_of(cell))):
            continue
        pairs = [tuple(map(folded, pair)) for pair in contents.side_by_side(column, other) if pair[0] != ""]
        says_more = contents.distinct(other, column) > contents.distinct(column)
        in_full = all(name for _, name in pairs) and 2 * sum(verb in name for verb, name in pairs) > len(
            pairs
        )
        is_part = _PART.search(words_of(picks, other))
        # A job's visits may also differ, in a column such as "Result", but then their dates do too.
        alike = same if is_part or other in named else [*same, *dates]
        needed = (is_verb or is_part) and contents.distinct(other, *alike) > contents.distinct(*alike)
        if needed or (is_verb and in_full and says_more and _KIND_OF_WORK.search(words_of(picks, column))):
            title = layout.titles[column]
            if in_full:
                layout.columns["job"] = other
            else:
                layout.added["job"] = [other]
            text = f"'{title}' does not tell the jobs apart, so they are named by '{layout.title('job')}'."
            layout.questions.append(
                Question(text, (Choice(title, {"column": {"job": title}}),), blocking=False)
            )
            return
