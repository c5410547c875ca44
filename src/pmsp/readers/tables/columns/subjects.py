"""Picking the columns that name the asset and its site, also under a site's own words."""

import re

from pmsp.base.findings import Finding
from pmsp.readers.tables.columns.contents import is_bare_number, is_name, is_worded_interval
from pmsp.readers.tables.columns.picks import Picks
from pmsp.readers.tables.header_hints import word_list
from pmsp.readers.tables.headers import header_words, is_hinted, read_header
from pmsp.readers.tables.questions import Choice, Question, column_choices
from pmsp.values.cells import text_of

IDENTIFIER = re.compile(r"\b(tag|ids?|code|codigo|no|nr|num|number|reg|ref)\b|nummer")
NAME = re.compile(r"\b(name|title|description|desc|text|nom|nombre|nome)\b|(name|bezeichnung)$")
_LONGEST_NAME = 60


def pick_asset(picks: Picks, *, register: bool) -> None:
    """Picks a known name for an asset, or else the site's own word, or else what can stand in."""
    layout, contents = picks.layout, picks.contents
    named = picks.candidates("asset")
    # Two pumps may both be called "Pump": a tag that tells more assets apart comes before the name.
    finer = [
        at
        for at in named
        if contents.distinct(at) > contents.distinct(named[0])
        and IDENTIFIER.search(words_of(picks, at))
        and not is_hinted(layout.titles[at])
    ]
    picks.assign("asset", [at for at in (*finer, *named) if contents.filled(at)])
    if "asset" in layout.columns or "asset" in picks.settled:
        return
    own, items = _own_words(picks), picks.candidates("item")
    places = picks.candidates("location")
    if register:
        options = sorted(
            [*own, *items, *places], key=lambda at: (-contents.distinct(at), contents.counts_rows(at))
        )
    else:
        options = _by_likelihood(picks, own, [*places, *items])
    if picks.assign("asset", [*options, *named]):
        column = layout.columns["asset"]
        if column not in (*places, *items, *named):
            layout.guessed.add("asset")
            others = column_choices("asset", (layout.titles[at] for at in options if at != column))
            choices = (*others[:2], Choice("The list is for one asset", {"column": {"asset": ""}}))
            text = f"'{layout.titles[column]}' is taken as the asset."
            if column in picks.named.get("asset_type", []):
                text = Finding("types_as_assets", note=text)
            layout.questions.append(Question(text, choices, blocking=False))


def _by_likelihood(picks: Picks, own: list[int], stand_ins: list[int]) -> list[int]:
    """A column that tells equal jobs apart comes first. A word of the site's must also look like a name."""
    contents, columns = picks.contents, picks.layout.columns
    jobs = [at for at in picks.candidates("job") if at not in stand_ins][:1]
    work = [*jobs, *(columns[field] for field in ("interval", "interval_unit") if field in columns)]
    first = min(work, default=len(picks.layout.titles))
    labelled = [
        at for at in own if IDENTIFIER.search(words_of(picks, at)) or NAME.search(words_of(picks, at))
    ]
    leading = [at for at in own if at < first and all(at < other for other in stand_ins)]
    numbers = [
        at
        for at in picks.free(range(first))
        if _is_unknown(picks, at)
        and contents.mostly(at, is_bare_number)
        and not contents.counts_rows(at)
        and contents.distinct(at, *work) > contents.distinct(*work)
    ]
    telling = [
        at
        for at in (*own, *picks.candidates("asset_type"), *picks.candidates("site"))
        if at < first or contents.distinct(at, *work) > contents.distinct(*work)
    ]
    options = list(dict.fromkeys([*labelled, *leading, *stand_ins, *telling, *numbers]))
    options = [
        at for at in options if not contents.holds_answers(at) and not (jobs and _numbers_rows(picks, at))
    ]
    keys = {*stand_ins} & {*picks.named.get("record_id", []), *filter(contents.counts_rows, stand_ins)}
    places = [at for at in stand_ins if at in options and at not in keys]
    keys.update(at for at in options if any(_is_key_beside(picks, at, place, work) for place in places))
    keys.update(picks.candidates("site") if labelled else ())
    return sorted(options, key=lambda at: (at in keys, -contents.distinct(at, *work)))


def _is_of_a_row(picks: Picks, column: int) -> bool:
    generic = word_list("of_a_row") | word_list("number") | word_list("key")
    return generic.issuperset(words_of(picks, column).split())


def _numbers_rows(picks: Picks, column: int) -> bool:
    """`Lift No` 1, 2, 3 are lifts, and `Item` 1, 2, 3 are rows."""
    return _is_of_a_row(picks, column) and picks.contents.counts_rows(column)


def _is_key_beside(picks: Picks, column: int, place: int, work: list[int]) -> bool:
    """Whether the column is new in each row, while the place has several jobs and tells most rows apart."""
    contents = picks.contents
    pairs = [tuple(map(text_of, pair)) for pair in contents.side_by_side(column, place) if pair[1] != ""]
    if column == place or not contents.distinct(place) < len(pairs) <= contents.distinct(column):
        return False
    if all(name in key for key, name in pairs):
        return True
    is_aside = column > min(work, default=column) or _is_of_a_row(picks, column)
    return is_aside and 2 * contents.distinct(place, *work) > len(pairs)


def _is_unknown(picks: Picks, column: int) -> bool:
    words = header_words(title := picks.layout.titles[column])
    is_key = set(words) <= {"ref", "no", "nr", "num", "number", "s", "n"}
    return not (is_key or read_header(title).ranks) and word_list("not_asset").isdisjoint(words)


def _own_words(picks: Picks) -> list[int]:
    """The free columns of short names, under a header that means nothing else to us."""
    found = []
    for column in picks.free():
        title, cells = picks.layout.titles[column], picks.contents.filled(column)
        if not _is_unknown(picks, column):
            continue
        numbered = IDENTIFIER.search(words_of(picks, column)) and len(header_words(title)) > 1
        named = picks.contents.mostly(
            column, lambda cell: is_name(cell) and len(text_of(cell)) <= _LONGEST_NAME
        )
        spelt = picks.contents.mostly(
            column, lambda cell: len(text_of(cell)) > 4 and is_worded_interval(cell)
        )
        if (named and not spelt) or (cells and numbered and picks.contents.mostly(column, is_bare_number)):
            found.append(column)
    return found


def pick_site(picks: Picks) -> None:
    """Picks a column of places, or of names before the asset's, if it tells equal jobs apart."""
    columns, distinct = picks.layout.columns, picks.contents.distinct
    same_job = [
        columns[field] for field in ("asset", "job", "interval", "craft", "location") if field in columns
    ]
    before = [at for at in _own_words(picks) if at < columns.get("asset", 0) and not _is_of_a_row(picks, at)]
    named = [
        at
        for at in before
        if picks.contents.mostly(at, is_name) and not IDENTIFIER.search(words_of(picks, at))
    ]
    named += [
        at for at in picks.free() if not word_list("place").isdisjoint(header_words(picks.layout.titles[at]))
    ]
    picks.assign("site", [at for at in named if distinct(at, *same_job) > distinct(*same_job)])


def words_of(picks: Picks, column: int) -> str:
    """The words of the column's header, with spaces between them."""
    return " ".join(header_words(picks.layout.titles[column].replace("#", " no")))
